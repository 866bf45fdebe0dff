//! Which option is best under each particle, and which question says most about that.

use std::cmp::Reverse;

use cmpopt_cancel::checkpoint;
use cmpopt_kernels::dense::dot;
use fastrand::Rng;

use super::judge::{Tally, remoteness};
use super::posterior::Particle;

/// How many of the likeliest winners a question may be about, and how many other options.
const FAVOURITES: usize = 18;
const OUTSIDERS: usize = 10;
/// How many particles are polled for a question.
const POLLED: usize = 1000;

pub(super) struct Standings {
    /// The best option under each particle.
    winners: Vec<usize>,
    /// Each option with the share of particles that it wins, the likeliest first.
    pub ranking: Vec<(usize, f64)>,
}

impl Standings {
    /// `slack` is by how much an option may miss the least cost under some weights, and still be chosen.
    pub fn new(
        particles: &[Particle],
        options: &[Vec<f64>],
        slack: Option<impl Fn(usize, &[f64]) -> f64>,
    ) -> Self {
        let best = |particle: &Particle| {
            checkpoint();
            let costs = options.iter().map(|option| dot(option, &particle.weights)).enumerate();
            costs.fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best })
        };
        let (mut winners, least): (Vec<usize>, Vec<f64>) = particles.iter().map(best).unzip();
        if let Some(slack) = slack {
            let will_do = |option: usize, at: usize| {
                let weights = &particles[at].weights;
                dot(&options[option], weights) - least[at] <= slack(option, weights)
            };
            let reach =
                |&option: &usize| (0..particles.len()).filter(|&at| will_do(option, at)).count();
            let favourites = rank(&winners, options.len()).into_iter().take(FAVOURITES);
            let leader = favourites.map(|(option, _)| option).max_by_key(reach).unwrap_or(0);
            for at in (0..particles.len()).filter(|&at| will_do(leader, at)) {
                winners[at] = leader;
            }
        }
        Self { ranking: rank(&winners, options.len()), winners }
    }

    pub fn leader(&self) -> (usize, f64) {
        self.ranking[0]
    }

    /// The pair whose next answer has the most mutual information with the winner, and that in bits.
    /// `history` has a pair's answers so far, or `None` if it may not be asked.
    pub fn best_question(
        &self,
        particles: &[Particle],
        options: &[Vec<f64>],
        history: impl Fn([usize; 2]) -> Option<Tally>,
        rng: &mut Rng,
    ) -> Option<([usize; 2], f64)> {
        let polled = &particles[..POLLED];
        let mut pool = Vec::from_iter(self.ranking.iter().take(FAVOURITES).map(|entry| entry.0));
        // Options far apart are told apart surely, even by a judge who blurs near ties.
        pool.extend((0..OUTSIDERS).map(|_| rng.u32(..options.len() as u32) as usize));
        pool.sort_unstable();
        pool.dedup();
        let costs =
            |&option: &usize| Vec::from_iter(polled.iter().map(|p| p.lead(&options[option])));
        let costs = Vec::from_iter(pool.iter().map(costs));
        let mut sizes = vec![0.0; options.len()];
        for &winner in self.winners[..POLLED].iter() {
            sizes[winner] += 1.0;
        }
        let winning = Vec::from_iter((0..options.len()).filter(|&option| sizes[option] > 0.0));

        let mut best: Option<([usize; 2], f64)> = None;
        // For each winner, the expected number of its particles whose judge favours the first option.
        let mut favouring = vec![0.0; options.len()];
        for (j, &b) in pool.iter().enumerate() {
            for (i, &a) in pool[..j].iter().enumerate() {
                let Some(tally) = history([a, b]) else { continue };
                let remoteness = remoteness([&options[a], &options[b]], &options[self.leader().0]);
                for (at, particle) in polled.iter().enumerate() {
                    favouring[self.winners[at]] +=
                        particle.judge.at(remoteness).favours(costs[j][at] - costs[i][at], tally);
                }
                let mut in_all = 0.0;
                let mut given_winner = 0.0;
                for &winner in &winning {
                    let some = std::mem::take(&mut favouring[winner]);
                    in_all += some;
                    given_winner += sizes[winner] * entropy(some / sizes[winner]);
                }
                let information = entropy(in_all / POLLED as f64) - given_winner / POLLED as f64;
                if information > best.map_or(0.0, |best| best.1) {
                    best = Some(([a, b], information));
                }
            }
        }
        best
    }

    /// Pairs of the winners under two particles, which cut the likely weights in all directions.
    pub fn random_pairs(&self) -> impl Iterator<Item = [usize; 2]> {
        let pairs = self.winners.chunks_exact(2).map(|pair| [pair[0], pair[1]]);
        pairs.filter(|[a, b]| a != b)
    }
}

fn rank(winners: &[usize], options: usize) -> Vec<(usize, f64)> {
    let mut votes = vec![0usize; options];
    for &winner in winners.iter() {
        votes[winner] += 1;
    }
    let mut ranked = Vec::from_iter((0..options).filter(|&option| votes[option] > 0));
    ranked.sort_by_key(|&option| Reverse(votes[option]));
    ranked.into_iter().map(|option| (option, votes[option] as f64 / winners.len() as f64)).collect()
}

/// In bits.
fn entropy(p: f64) -> f64 {
    [p, 1.0 - p].into_iter().filter(|&p| p > 0.0).map(|p| -p * libm::log2(p)).sum()
}
