//! Which pair says most about the winner, by a poll of sampled weights.

use std::cmp::Reverse;

use cmpopt_kernels::dense::dot;

/// How many of the points that win most often a question may be about.
const CANDIDATES: usize = 40;
/// How many pairs are proposed, in case the first are implied already.
const PROPOSALS: usize = 4;
/// A pair that says fewer bits than this is no use. What is then left to do is to rule out unlikely
/// rivals, which a poll cannot see.
const LEAST_INFORMATION: f64 = 0.7;

/// The cost of some points under each of some sampled weights.
pub struct Poll {
    /// Point by point.
    costs: Vec<Vec<f64>>,
    /// The best point under each sample.
    winners: Vec<usize>,
    /// How many samples each point wins.
    votes: Vec<usize>,
}

impl Poll {
    /// Polls `samples` on `points`.
    pub fn new(samples: &[Vec<f64>], points: impl Iterator<Item = Vec<f64>>) -> Self {
        let costs_of = |point: Vec<f64>| samples.iter().map(|sample| dot(sample, &point)).collect();
        let costs: Vec<Vec<f64>> = points.map(costs_of).collect();
        let mut winners = vec![0; samples.len()];
        let mut least = vec![f64::INFINITY; samples.len()];
        for (point, costs) in costs.iter().enumerate() {
            for (sample, &cost) in costs.iter().enumerate() {
                if cost < least[sample] {
                    least[sample] = cost;
                    winners[sample] = point;
                }
            }
        }
        let mut votes = vec![0; costs.len()];
        for &winner in &winners {
            votes[winner] += 1;
        }
        Self { costs, winners, votes }
    }

    /// The pairs of positions whose answer has the most mutual information with the winner, best first.
    pub fn telling_pairs(&self) -> Vec<[usize; 2]> {
        let samples = self.winners.len();
        let n_log_n: Vec<f64> =
            (0..=samples).map(|n| n as f64 * libm::log2(n.max(1) as f64)).collect();
        // The entropy of an answer that `some` of `all` samples give, times `all`.
        let entropy = |some: usize, all: usize| n_log_n[all] - n_log_n[some] - n_log_n[all - some];

        let mut ranked: Vec<usize> = (0..self.costs.len()).collect();
        ranked.sort_by_key(|&point| Reverse(self.votes[point]));
        let winning = &ranked[..ranked.partition_point(|&point| self.votes[point] > 0)];
        let mut pairs = Vec::new();
        // For each winner, how many of its samples prefer the first of the pair.
        let mut for_first = vec![0; self.costs.len()];
        for (rank, &b) in ranked.iter().enumerate().take(CANDIDATES) {
            for &a in &ranked[..rank] {
                for ((a, b), &winner) in self.costs[a].iter().zip(&self.costs[b]).zip(&self.winners)
                {
                    for_first[winner] += usize::from(a < b);
                }
                let mut in_all = 0;
                let mut given_winner = 0.0;
                for &winner in winning {
                    let some = std::mem::take(&mut for_first[winner]);
                    in_all += some;
                    given_winner += entropy(some, self.votes[winner]);
                }
                let information = (entropy(in_all, samples) - given_winner) / samples as f64;
                if information >= LEAST_INFORMATION {
                    pairs.push((information, [a, b]));
                }
            }
        }
        pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
        pairs.into_iter().take(PROPOSALS).map(|(_, pair)| pair).collect()
    }
}
