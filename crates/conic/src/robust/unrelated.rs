//! The explanation that needs no model: each option has a cost of its own, whatever its columns hold.
//!
//! A model with many weights fits some answers of any judge. This explanation keeps its credit unless the model has
//! also foreseen them.

use std::collections::BTreeMap;

use super::judge::{Lapse, lapses, normal_below};
use super::record::{Duel, Record};
use crate::model::Moments;

/// The variance with which two such costs are perceived to differ, where each has the variance 1.
const BLUR: f64 = 1e-3;

pub(super) struct Unrelated {
    /// One for each rate of lapses.
    ratings: Vec<Ratings>,
}

struct Ratings {
    lapse: Lapse,
    /// Of the members that were shown.
    costs: BTreeMap<usize, Moments>,
    /// For each duel, the lead of its first option before the two met.
    leads: Vec<Moments>,
    /// For each duel, the probability of its tally.
    probabilities: Vec<f64>,
    prior: f64,
}

impl Unrelated {
    pub fn new(error_rate: f64) -> Self {
        let ratings = |(lapse, prior)| {
            let (costs, leads, probabilities) = Default::default();
            Ratings { lapse, costs, leads, probabilities, prior }
        };
        Self { ratings: lapses(error_rate).map(ratings).collect() }
    }

    /// Takes in the latest answer, which was about the `duel` at this position.
    pub fn learn(&mut self, duel: usize, record: &Record) {
        for ratings in &mut self.ratings {
            ratings.learn(duel, record);
        }
    }

    /// The probability that the first of two members costs less.
    pub fn favours_first(&self, pair: [usize; 2]) -> f64 {
        let [first, second] = self.ratings[0].costs_of(pair);
        normal_below((second.mean - first.mean) / (first.variance + second.variance + BLUR).sqrt())
    }

    /// The logarithm of the probability of all answers.
    pub fn log_evidence(&self) -> f64 {
        let own = |ratings: &Ratings| {
            let all = ratings.probabilities.iter().chain([&ratings.prior]);
            all.map(|&probability| libm::log(probability)).sum()
        };
        log_of_sum(self.ratings.iter().map(own))
    }
}

impl Ratings {
    fn costs_of(&self, pair: [usize; 2]) -> [Moments; 2] {
        let unknown = Moments { mean: 0.0, variance: 1.0 };
        pair.map(|member| *self.costs.get(&member).unwrap_or(&unknown))
    }

    /// A repeated answer changes the probability of its duel, and leaves the costs as they are.
    fn learn(&mut self, duel: usize, record: &Record) {
        let Duel { pair, tally, .. } = record.duels[duel];
        if let Some(&lead) = self.leads.get(duel) {
            self.probabilities[duel] = self.lapse.weigh(tally, lead, BLUR).probability;
            return;
        }
        let [first, second] = self.costs_of(pair);
        let lead =
            Moments { mean: second.mean - first.mean, variance: first.variance + second.variance };
        let weighed = self.lapse.weigh(tally, lead, BLUR);
        for (member, cost, sign) in [(pair[0], first, -1.0), (pair[1], second, 1.0)] {
            let share = cost.variance / lead.variance;
            let mean = cost.mean + sign * share * (weighed.lead.mean - lead.mean);
            let variance = cost.variance - share * share * (lead.variance - weighed.lead.variance);
            self.costs.insert(member, Moments { mean, variance });
        }
        self.leads.push(lead);
        self.probabilities.push(weighed.probability);
    }
}

/// The logarithm of the sum of the numbers with these `logarithms`.
pub(super) fn log_of_sum(logarithms: impl Iterator<Item = f64> + Clone) -> f64 {
    let greatest = logarithms.clone().fold(f64::NEG_INFINITY, f64::max);
    greatest + libm::log(logarithms.map(|log| libm::exp(log - greatest)).sum())
}
