//! What the answers suggest of the judge's costs, under each of several explanations.
//!
//! An *explanation* is a shape of cost, a size of residuals and a rate of lapses. Each has a Gaussian belief in the
//! weights, fitted by expectation propagation, and gains or loses credit by how well it foresaw each answer.

use cmpopt_kernels::Backend;
use cmpopt_kernels::dense::{add_multiple, dot, squared_distance};
use fastrand::Rng;

use super::judge::{Lapse, lapses, normal_below};
use super::record::Record;
use super::tuning::{LEAST_CREDIT, REFIT_PRODUCTS, ROUGHNESSES, Roughness, SWEEPS};
use super::unrelated::log_of_sum;
use crate::model::{Belief, Factor};

/// What is assumed before any answer. Weights are standard normal, and options have coordinates of about that size.
pub struct Prior {
    /// For each weight: 1 if it is at least zero, -1 if at most, and 0 if either.
    pub signs: Vec<i8>,
    /// For each shape of cost, how many of the weights it has and its prior odds. The first is the linear one.
    pub shapes: Vec<(usize, f64)>,
    /// How often the judge is expected to lapse.
    pub error_rate: f64,
}

pub(super) struct Explanation {
    roughness: Roughness,
    lapse: Lapse,
    belief: Belief,
    log_credit: f64,
    /// One for each duel.
    fits: Vec<Fit>,
}

/// What one explanation makes of one duel.
#[derive(Clone, Copy, Default)]
struct Fit {
    factor: Factor,
    /// The probability of its tally, given all other duels.
    probability: Option<f64>,
    /// The probability that the judge perceives the first option as better, and that it does as worse.
    perceived: [f64; 2],
    /// The same by the Gaussian alone, which reaches past an answer's boundary however sure that is.
    gaussian: [f64; 2],
}

/// The options of a duel.
struct Evidence {
    /// The second less the first.
    difference: Vec<f64>,
    /// The squared distances of both from the leader, added up.
    remoteness: f64,
}

/// A judge drawn from the posterior.
pub(super) struct Sample<'p> {
    /// Every weight, with zero for those that its shape lacks.
    pub weights: Vec<f64>,
    pub explanation: &'p Explanation,
}

pub(super) struct Posterior {
    prior: Prior,
    explanations: Vec<Explanation>,
    evidence: Vec<Evidence>,
    /// The leader, which distances are measured from.
    centre: Option<usize>,
    /// The duel that is to be fitted again next, where there is no time for all.
    turn: usize,
}

/// Close to a standard normal number: the sum of four uniform ones.
#[inline]
pub(super) fn roughly_normal(rng: &mut Rng) -> f64 {
    let bits = rng.u64(..);
    let sum: u32 = [0, 16, 32, 48].into_iter().map(|shift| u32::from((bits >> shift) as u16)).sum();
    (f64::from(sum) / 65535.0 - 2.0) * 3f64.sqrt()
}

impl Explanation {
    /// The variance of the residuals of so many `options`, which have this `remoteness` together.
    #[inline]
    pub fn residual_variance(&self, options: f64, remoteness: f64) -> f64 {
        let Roughness { blur, drift } = self.roughness;
        options * blur * blur * self.belief.mean.len() as f64 + drift * drift * remoteness
    }

    /// If a sample has the `loser` of a duel cost less than its winner, the probability that it really does.
    pub fn upholds_upset(&self, duel: usize, record: &Record, loser: usize) -> f64 {
        let side = usize::from(record.duels[duel].pair[1] == loser);
        let Fit { perceived, gaussian, .. } = self.fits[duel];
        perceived[side] / gaussian[side].max(1e-12)
    }

    /// Fits one duel again.
    #[inline(always)]
    fn refit(&mut self, duel: usize, evidence: &Evidence, record: &Record) {
        let variance = self.residual_variance(2.0, evidence.remoteness);
        let Self { lapse, belief, fits, .. } = self;
        let Fit { factor, probability, perceived, gaussian } = &mut fits[duel];
        let direction = &evidence.difference[..belief.mean.len()];
        belief.refit(direction, factor, |lead| {
            let weighed = lapse.weigh(record.duels[duel].tally, lead, variance);
            let is_sound = lead.variance > 0.0
                && weighed.lead.mean.is_finite()
                && weighed.lead.variance.is_normal();
            if !is_sound {
                return None;
            }
            *probability = Some(weighed.probability);
            *perceived = weighed.perceived;
            let z = weighed.lead.mean / (weighed.lead.variance + variance).sqrt();
            *gaussian = [normal_below(z), normal_below(-z)];
            Some(weighed.lead)
        });
    }
}

impl Posterior {
    pub fn new(prior: Prior, rng: &mut Rng) -> Self {
        let mut explanations = Vec::new();
        let all_odds: f64 = prior.shapes.iter().map(|(_, odds)| odds).sum();
        for &(dimension, odds) in &prior.shapes {
            let belief = Belief::new(&prior.signs[..dimension], rng);
            for (roughness, share) in ROUGHNESSES {
                explanations.extend(lapses(prior.error_rate).map(|(lapse, prior)| Explanation {
                    roughness,
                    lapse,
                    belief: belief.clone(),
                    log_credit: libm::log(odds / all_odds * share * prior),
                    fits: Vec::new(),
                }));
            }
        }
        Self { prior, explanations, evidence: Vec::new(), centre: None, turn: 0 }
    }

    /// The squared distance of an `option` from the leader.
    pub fn remoteness(&self, option: usize, members: &[Vec<f64>]) -> f64 {
        let (linear, _) = self.prior.shapes[0];
        self.centre
            .map_or(0.0, |centre| squared_distance(&members[option][..linear], &members[centre]))
    }

    /// Measures distances from `leader` from now on.
    pub fn centre_on(&mut self, leader: usize, members: &[Vec<f64>], record: &Record) {
        if self.centre.replace(leader) != Some(leader) {
            for (position, duel) in record.duels.iter().enumerate() {
                self.evidence[position].remoteness =
                    duel.pair.iter().map(|&side| self.remoteness(side, members)).sum();
            }
        }
    }

    /// Takes in the latest answer, which was about the `duel` at this position.
    pub fn learn(&mut self, duel: usize, members: &[Vec<f64>], record: &Record) {
        if duel == self.evidence.len() {
            let pair = record.duels[duel].pair;
            let difference =
                members[pair[1]].iter().zip(&members[pair[0]]).map(|(b, a)| b - a).collect();
            let remoteness = pair.iter().map(|&side| self.remoteness(side, members)).sum();
            self.evidence.push(Evidence { difference, remoteness });
        }
        for explanation in &mut self.explanations {
            explanation.fits.resize(self.evidence.len(), Fit::default());
            let before = explanation.fits[duel].probability.unwrap_or(1.0);
            explanation.refit(duel, &self.evidence[duel], record);
            // A pair that the model cannot tell apart is a toss-up.
            let after = explanation.fits[duel].probability.unwrap_or(0.5);
            explanation.log_credit += libm::log(after / before);
        }
    }

    /// Fits the earlier answers again in the light of the later ones, as far as time allows.
    pub fn settle(&mut self, record: &Record) {
        let credits = self.credits();
        let dimension = self.prior.signs.len();
        let affordable = REFIT_PRODUCTS / (self.explanations.len() * dimension * dimension);
        let count = affordable.clamp(1, SWEEPS * self.evidence.len().max(1));
        let duels = (0..self.evidence.len()).cycle().skip(self.turn).take(count);
        for (explanation, credit) in self.explanations.iter_mut().zip(credits) {
            if credit < LEAST_CREDIT {
                continue;
            }
            Backend::best().vectorise(
                #[inline(always)]
                || {
                    for duel in duels.clone() {
                        explanation.refit(duel, &self.evidence[duel], record);
                    }
                },
            );
            if dimension <= affordable {
                explanation.belief.sweep();
            }
        }
        self.turn = (self.turn + count) % self.evidence.len().max(1);
    }

    /// The logarithm of the probability of all answers.
    pub fn log_evidence(&self) -> f64 {
        log_of_sum(self.explanations.iter().map(|explanation| explanation.log_credit))
    }

    /// The probability of each explanation.
    fn credits(&self) -> Vec<f64> {
        let evidence = self.log_evidence();
        self.explanations
            .iter()
            .map(|explanation| libm::exp(explanation.log_credit - evidence))
            .collect()
    }

    /// `count` judges in random order, of which each explanation has its share.
    pub fn sample(&self, count: usize, rng: &mut Rng) -> Vec<Sample<'_>> {
        let mut samples = Vec::with_capacity(count + 1);
        let mut due = rng.f64();
        for (explanation, credit) in self.explanations.iter().zip(self.credits()) {
            due += credit * count as f64;
            while due >= 1.0 {
                due -= 1.0;
                let mut weights = explanation.belief.draw(|| roughly_normal(rng));
                weights.resize(self.prior.signs.len(), 0.0);
                for (weight, &sign) in
                    weights.iter_mut().zip(&self.prior.signs).filter(|(_, sign)| **sign != 0)
                {
                    *weight = weight.abs() * f64::from(sign);
                }
                samples.push(Sample { weights, explanation });
            }
        }
        // Shuffled alike on 32-bit and 64-bit machines.
        for at in 1..samples.len() as u32 {
            samples.swap(at as usize, rng.u32(..=at) as usize);
        }
        samples
    }

    /// The expected weights, each explanation's scaled to the same length.
    pub fn mean(&self) -> Vec<f64> {
        let mut mean = vec![0.0; self.prior.signs.len()];
        for (explanation, credit) in self.explanations.iter().zip(self.credits()) {
            let own = &explanation.belief.mean;
            add_multiple(&mut mean, credit / dot(own, own).sqrt().max(1e-100), own);
        }
        mean
    }

    /// The expected rate of lapses.
    pub fn lapse(&self) -> f64 {
        self.explanations
            .iter()
            .zip(self.credits())
            .map(|(explanation, credit)| credit * explanation.lapse.0)
            .sum()
    }

    /// For each duel, the probability that the judge perceives its first option as better, and that it does as worse.
    pub fn perceived(&self) -> Vec<[f64; 2]> {
        let mut all = vec![[0.0; 2]; self.evidence.len()];
        for (explanation, credit) in self.explanations.iter().zip(self.credits()) {
            for (sum, fit) in all.iter_mut().zip(&explanation.fits) {
                *sum = [0, 1].map(|side| sum[side] + credit * fit.perceived[side]);
            }
        }
        all
    }
}
