//! Calibration: comparisons among the coins' cuts bound each unknown, as a share of their sum.

use ahash::AHashSet;
use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::order::ask_all;
use cmpopt_kernels::dense::dot;
use fastrand::Rng;
use smallvec::smallvec;

use super::coins::{Coins, Purse};
use super::level::Level;
use super::polytope::{Extreme, Polytope};
use super::proof::{ONE, Unknown, Weighings};
use super::tuning::{MOST_ROUNDS, SAMPLED_CUTS};

/// A question must cut off at least this much on each side, which is more than rounding does.
const LEAST_DEPTH: f64 = 1e-9;

pub(super) struct Scale {
    pub coins: Coins,
    polytope: Polytope,
    /// The lighter and the heavier side of each of its rows.
    answers: Vec<[Purse; 2]>,
    asked: AHashSet<[Purse; 2]>,
}

impl Scale {
    pub fn new(coins: Coins, rng: &mut Rng) -> Self {
        let polytope = Polytope::new(coins.unknowns.len(), rng);
        let mut scale = Self { coins, polytope, answers: Vec::new(), asked: AHashSet::new() };
        // The coins have been sorted.
        for coin in 1..scale.coins.count {
            scale.learn([1 << (coin - 1), 1 << coin]);
        }
        scale.polytope.solve();
        scale
    }

    fn learn(&mut self, [lighter, heavier]: [Purse; 2]) {
        let entries = self.coins.crossed(heavier).zip(self.coins.crossed(lighter));
        self.polytope.cut(entries.map(|(heavier, lighter)| heavier - lighter).collect());
        self.answers.push([lighter, heavier]);
    }

    /// Asks until each unknown's range is within this `tolerance` of itself or of the lightest coin, or no
    /// question would narrow it.
    pub fn calibrate(
        &mut self,
        oracle: &mut dyn Ask,
        level: &Level,
        tolerance: f64,
        rng: &mut Rng,
    ) -> Result<(), Halt> {
        for _ in 0..MOST_ROUNDS {
            let pairs = self.questions(tolerance, rng);
            if pairs.is_empty() {
                break;
            }
            let mut answers = Vec::new();
            let sides = pairs.iter().map(|pair| pair.map(|purse| self.coins.set(purse)));
            ask_all(oracle, sides.map(|sides| level.compare(sides)), &mut answers)?;
            for ([a, b], answer) in pairs.into_iter().zip(answers) {
                if answer.is_le() {
                    self.learn([a, b]);
                }
                if answer.is_ge() {
                    self.learn([b, a]);
                }
            }
            self.polytope.solve();
        }
        Ok(())
    }

    /// For each unknown with too wide a range, two cuts that are level at the centre and part its two corners.
    fn questions(&mut self, tolerance: f64, rng: &mut Rng) -> Vec<[Purse; 2]> {
        let lightest = -self.least(&[(1, -1)]);
        let is_wide = |[least, most]: &&[Extreme; 2]| {
            (most.bound - least.bound) as f64 > tolerance * most.bound.max(lightest) as f64
        };
        let wide = Vec::from_iter(self.polytope.extremes.iter().filter(is_wide));
        if wide.is_empty() {
            return Vec::new();
        }
        let cuts = self.sorted_sample(rng);
        let mut pairs = Vec::new();
        for extremes in wide {
            let values =
                |(_, cut): &(Purse, Vec<f64>)| extremes.each_ref().map(|it| dot(cut, it.corner()));
            let values = Vec::from_iter(cuts.iter().map(values));
            let mut best = None;
            let mut deepest = LEAST_DEPTH;
            // Neighbours in the order are the most nearly level, but where weights are alike they differ only in details.
            for distance in (0..cuts.len().ilog2()).step_by(2).map(|power| 1 << power) {
                for (at, (near, far)) in values.iter().zip(&values[distance..]).enumerate() {
                    let [first, second] = [far[0] - near[0], far[1] - near[1]];
                    let depth = first.max(second).min(-first.min(second));
                    if depth > deepest {
                        let [a, b] = [cuts[at].0, cuts[at + distance].0];
                        let has_same_hubs = (a ^ b) >> self.coins.movable == 0;
                        if has_same_hubs && !self.asked.contains(&[a.min(b), a.max(b)]) {
                            deepest = depth;
                            best = Some([a.min(b), a.max(b)]);
                        }
                    }
                }
            }
            pairs.extend(best.filter(|&pair| self.asked.insert(pair)));
        }
        pairs
    }

    /// Some cuts with the unknowns that they cross, by their hubs and then by their weight at the centre. Half are of
    /// light coins alone.
    fn sorted_sample(&self, rng: &mut Rng) -> Vec<(Purse, Vec<f64>)> {
        let coins = self.coins.count;
        let mut purses = Vec::new();
        for hubs in 0..1 << self.coins.hubs().len() {
            let draw = |at: usize| {
                Coins::draw(if at.is_multiple_of(2) { coins } else { rng.usize(4..=coins) }, rng)
            };
            let drawn = (0..SAMPLED_CUTS).map(draw).filter(|&purse| purse != 0);
            purses.extend(drawn.map(|purse| purse | hubs << coins));
        }
        purses.sort_unstable();
        purses.dedup();
        let centre = self.polytope.centre();
        let weighed = |purse: Purse| {
            let cut = Vec::from_iter(self.coins.crossed(purse));
            (dot(&cut, &centre), (purse, cut))
        };
        let mut cuts = Vec::from_iter(purses.into_iter().map(weighed));
        cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
        cuts.sort_by_key(|(_, (purse, _))| purse >> self.coins.movable);
        cuts.into_iter().map(|(_, cut)| cut).collect()
    }

    /// A proved lower bound on a sum of the coins' cuts, each times its factor, in units of 1 / [`ONE`].
    #[inline]
    pub fn least(&self, terms: &[(Purse, i64)]) -> i64 {
        let term = |(ends, [least, most]): (&Purse, &[Extreme; 2])| {
            let crossed = |&(purse, factor): &(Purse, i64)| {
                factor * i64::from((ends & purse).count_ones() & 1)
            };
            let factor: i64 = terms.iter().map(crossed).sum();
            factor * if factor > 0 { least.bound } else { most.bound }
        };
        self.coins.unknowns.iter().zip(&self.polytope.extremes).map(term).sum()
    }

    /// The same for the unknown with these `ends`.
    pub fn least_between(&self, ends: Purse) -> Option<i64> {
        let unknown = self.coins.unknowns.binary_search(&ends).ok()?;
        Some(self.polytope.extremes[unknown][0].bound)
    }

    /// The width of the lightest coin's range.
    pub fn lightest_range(&self) -> f64 {
        -(self.least(&[(1, 1)]) + self.least(&[(1, -1)])) as f64
    }

    /// About what one edge of the hidden graph weighs at the lighter coins.
    pub fn typical_edge(&self, degree: impl Fn(u32) -> f64) -> f64 {
        let lighter = || self.coins.singles().take(self.coins.count * 3 / 4);
        let twice = |(_, coin)| self.least(&[(coin, 1)]) - self.least(&[(coin, -1)]);
        let weight: i64 = lighter().map(twice).sum();
        let edges: f64 = lighter().map(|(vertex, _)| degree(vertex)).sum();
        (weight as f64 / 2.0 / edges).clamp(1.0, ONE as f64)
    }

    pub fn certify(&self, level: &Level, proof: &mut Weighings) {
        proof.coins = self.coins.sets.iter().map(|coin| level.named(coin)).collect();
        let mut numbers = vec![None; self.answers.len()];
        for (&ends, extremes) in self.coins.unknowns.iter().zip(&self.polytope.extremes) {
            let mut term = |&(row, multiplier): &(usize, u64)| {
                let record = || proof.record(self.answers[row].map(|purse| smallvec![purse]));
                (*numbers[row].get_or_insert_with(record) as usize, multiplier)
            };
            let sums = extremes.each_ref().map(|it| it.proof.iter().map(&mut term).collect());
            let range = extremes.each_ref().map(|extreme| extreme.bound as u64);
            proof.unknowns.push(Unknown {
                coins: [ends.trailing_zeros(), ends.ilog2()],
                range,
                sums,
            });
        }
    }
}
