//! The model of the weights, in the units of the criteria.

use cmpopt_conic::model::{Belief, Poll, View, random_pairs, rank_pairs};
use cmpopt_kernels::dense::dot;
use fastrand::Rng;

use crate::pool::{Member, Pool};
use crate::weighting::Weighting;
use crate::{Integer, Sign};

/// The bits to which a guess is rounded for the optimiser.
const PRECISION: i32 = 30;
/// A rounded sample is trusted to this many bits.
const TRUSTED: i32 = 24;
/// How many samples are polled for a question, times the criteria if those are over eight.
const POLLED: usize = 640 * 8;
/// How many of the model's favourite solutions a question may be about.
const FAVOURITES: usize = 200;

pub(crate) struct Guide {
    belief: Belief,
    signs: Vec<Sign>,
    /// The model sees each total divided by this.
    ranges: Vec<f64>,
    rng: Rng,
}

impl Guide {
    /// A model for which each criterion matters alike over its range in `pool`.
    pub fn new(pool: &Pool<'_>, seed: u64) -> Self {
        let signs: Vec<Sign> = pool.criteria().iter().map(|criterion| criterion.sign).collect();
        let range = |criterion: usize| {
            let offsets = || pool.members.iter().map(|member| member.offsets[criterion]);
            offsets().fold(0.0, f64::max) - offsets().fold(0.0, f64::min)
        };
        let mut ranges: Vec<f64> = (0..signs.len()).map(range).collect();
        let widest = ranges.iter().copied().reduce(f64::max).filter(|&widest| widest > 1e-150);
        for range in ranges.iter_mut().filter(|range| **range <= 1e-150) {
            *range = widest.unwrap_or(1.0);
        }
        // A slight random lean ranks the solutions before anything is known.
        let mut rng = Rng::with_seed(seed);
        let mut belief = Belief::new(signs.iter().map(|_| (rng.f64() - 0.5) * 1e-3).collect());
        for (criterion, sign) in signs.iter().enumerate() {
            if let &[direction] = sign.directions() {
                belief.learn(&Weighting::axis(signs.len(), criterion, direction).rough, false);
            }
        }
        Self { belief, signs, ranges, rng }
    }

    pub fn learn(&mut self, better: &Member, worse: &Member, tie: bool) {
        self.belief.learn(&self.difference(worse, better), tie);
    }

    /// The expected weights.
    pub fn mean(&self) -> Weighting {
        self.round(&self.belief.mean)
    }

    /// Up to `count` random weights that fit the answers.
    pub fn sample(&mut self, count: usize) -> Vec<Weighting> {
        let samples = self.belief.sample(count, &mut self.rng);
        samples.iter().map(|sample| self.round(sample)).collect()
    }

    /// Whole weights that are close to the model's `guess`, and keep to the signs.
    fn round(&self, guess: &[f64]) -> Weighting {
        let largest = |all: &[f64]| all.iter().fold(f64::MIN_POSITIVE, |most, x| most.max(x.abs()));
        let (heaviest, widest) = (largest(guess), largest(&self.ranges));
        // What the heaviest weight of the guess would come to on each criterion.
        let full_scales = self.ranges.iter().map(|range| libm::ldexp(widest / range, PRECISION));
        let scaled = |((weight, full_scale), sign): ((&f64, f64), &Sign)| match sign {
            Sign::Lower => weight.max(0.0) / heaviest * full_scale,
            Sign::Higher => weight.min(0.0) / heaviest * full_scale,
            Sign::Either => weight / heaviest * full_scale,
        };
        let scaled: Vec<f64> =
            guess.iter().zip(full_scales.clone()).zip(&self.signs).map(scaled).collect();
        let whole = scaled.iter().map(|&weight| Integer::from_f64(weight).unwrap_or_default());
        let unit = largest(&scaled);
        let blur = full_scales.map(|full_scale| libm::ldexp(full_scale / unit, -TRUSTED));
        Weighting { blur: Some(blur.collect()), ..Weighting::new(whole.collect()) }
    }

    fn difference(&self, a: &Member, b: &Member) -> Vec<f64> {
        let entries = a.offsets.iter().zip(&b.offsets).zip(&self.ranges);
        entries.map(|((a, b), range)| (a - b) / range).collect()
    }

    /// Pairs to ask about in a batch of `width`, best first. The last ones are the `leader` with each of its `rivals`.
    pub fn propose(
        &mut self,
        pool: &Pool<'_>,
        leader: usize,
        rivals: &[usize],
        width: usize,
    ) -> Vec<[usize; 2]> {
        if let &[rival] = rivals {
            return vec![[leader, rival]];
        }
        let samples = self.belief.sample(POLLED / self.ranges.len().max(8), &mut self.rng);
        let above_leader =
            |member: usize| self.difference(&pool.members[member], &pool.members[leader]);
        let gaps: Vec<f64> = (0..pool.members.len())
            .map(|member| dot(&above_leader(member), &self.belief.mean))
            .collect();
        let by_promise = |mut members: Vec<usize>| {
            members.sort_by(|&a, &b| gaps[a].total_cmp(&gaps[b]));
            members.truncate(FAVOURITES);
            members
        };
        let contenders = by_promise([&[leader], rivals].concat());
        let rivals = by_promise(rivals.to_vec());

        let poll = Poll::new(&samples, contenders.iter().copied().map(above_leader));
        let telling = poll.telling_pairs().into_iter().map(|pair| pair.map(|at| contenders[at]));
        let mut pairs: Vec<[usize; 2]> = telling.collect();
        let view = |&member: &usize| View {
            point: member as u32,
            gap: gaps[member],
            white: self.belief.whiten(&above_leader(member)),
        };
        let favourites = || Vec::from_iter(by_promise((0..gaps.len()).collect()).iter().map(view));
        let members = |pair: [u32; 2]| pair.map(|member| member as usize);
        // So few rivals are best met one by one.
        if pairs.is_empty() && rivals.len() > 2 {
            pairs.extend(
                rank_pairs(favourites(), rivals.iter().map(view).collect())
                    .into_iter()
                    .map(members),
            );
        }
        if width > 1 {
            // The best few are alike, so one of them is enough.
            pairs.truncate(1);
            let drawn = random_pairs(&favourites(), width / 2, &mut self.rng.clone());
            pairs.extend(drawn.into_iter().map(members));
        }
        pairs.extend(rivals.into_iter().map(|rival| [leader, rival]));
        pairs
    }
}
