//! Choosing with a judge who may be wrong, among rows or over criteria.
//!
//! No answer rules anything out. Each reweighs a posterior over the weights and over how the judge errs.
//! The next question is the one that says most about which option is best, and the search stops once one
//! is best with the wanted probability.

mod doubts;
mod judge;
mod posterior;
pub(crate) mod rows;
mod standings;

use std::cmp::Ordering;

use cmpopt_core::Candidate;
use cmpopt_core::driver::{Ask, Between, Halt, Memory, is_same_pair};
use cmpopt_core::order::ask_all;
use fastrand::Rng;

use crate::Estimate;
use crate::model::{WIDEST, fill_batch};
use posterior::Posterior;
pub use posterior::Prior;
use standings::Standings;

/// A question is worth an answer if it says this many bits about the winner, times the allowed doubt.
const LEAST_INFORMATION: f64 = 0.12;
/// The particles are too few to show more.
const SUREST: f64 = 0.999;
/// An answer is reported as doubted from this probability on.
const DOUBTED: f64 = 0.25;
/// The most runners-up that are reported.
const MOST_RUNNERS_UP: usize = 5;
/// The least probability of one that is.
const LEAST_RUNNER_UP: f64 = 0.001;
/// How many weights are optimised at a time.
const EXPLORED_AT_ONCE: usize = 16;

/// The options to choose from, which may be too many to list. Those met so far are its *members*.
pub trait Alternatives {
    /// Makes the optimum under each of `weights` a member.
    fn explore(&mut self, weights: &[&[f64]]) -> Result<(), Halt>;

    /// The most weights that are worth exploring before a question.
    fn effort(&self) -> usize;

    /// The members, in units in which all weights are alike.
    fn members(&self) -> &[Vec<f64>];

    /// A member as the judge is shown it.
    fn candidate(&self, member: usize) -> Candidate;

    /// An option from a record in the same units, unless it is none of these.
    fn locate(&self, candidate: &Candidate) -> Option<Vec<f64>>;

    /// By how much a member may miss the least cost under some weights, if at all.
    fn slack(&self) -> Option<impl Fn(usize, &[f64]) -> f64> {
        None::<fn(usize, &[f64]) -> f64>
    }
}

/// Leaves the member that is likeliest to be best in `leader`, also after a halt.
pub fn search(
    oracle: &mut dyn Ask,
    alternatives: &mut impl Alternatives,
    prior: Prior,
    confidence: f64,
    seed: u64,
    leader: &mut usize,
) -> Result<Estimate<usize, [Candidate; 2]>, Halt> {
    if !(confidence > 0.0 && confidence < 1.0 && (0.0..0.5).contains(&prior.error_rate)) {
        return Err(Halt::invalid(
            "the confidence must be between 0 and 1, and the error rate from 0 to below 0.5",
        ));
    }
    let mut rounds_left = 25 + 15 * prior.signs.len();
    let mut rng = Rng::with_seed(seed);
    let posterior = Posterior::new(prior, &mut rng);
    let mut search = Search { alternatives, posterior, pairs: Vec::new(), rng };
    let mut memory = Memory::with_repeats(oracle);
    loop {
        let confidence = with_margin(confidence, search.pairs.len());
        let standings = search.standings(confidence)?;
        let (likeliest, probability) = standings.leader();
        *leader = likeliest;
        let mut planned = Vec::new();
        if probability < confidence && rounds_left > 0 {
            planned = search.plan(&standings, 1.0 - confidence, oracle.width().min(WIDEST));
        }
        let outcome = if let Some(recorded) = memory.replay_instead(&planned) {
            // One at a time, since a pair may be among them twice.
            recorded.chunks(1).try_for_each(|pair| search.ask(oracle, pair, probability))
        } else if planned.is_empty() {
            return Ok(search.estimate(&standings));
        } else {
            rounds_left -= 1;
            search.ask(oracle, &planned, probability)
        };
        if outcome.is_err() {
            // Part of the batch may have been answered.
            *leader = search.count_winners().leader().0;
        }
        outcome?;
    }
}

/// The probability to stop at, once so many `pairs` have been asked.
///
/// An estimate is a sample, and to stop at its first crossing would favour the lucky ones. The margin is
/// widest at first, while the estimate leans most on the prior and a further question is least of a burden.
fn with_margin(confidence: f64, pairs: usize) -> f64 {
    let share_of_doubt = (0.2 + 0.05 * pairs as f64).min(0.85);
    1.0 - share_of_doubt * (1.0 - confidence)
}

struct Search<'f, F> {
    alternatives: &'f mut F,
    posterior: Posterior,
    /// The pair of each piece of the posterior's evidence.
    pairs: Vec<[Candidate; 2]>,
    rng: Rng,
}

impl<F: Alternatives> Search<'_, F> {
    /// Explores for winners until they repeat, and further before the search would end.
    fn standings(&mut self, confidence: f64) -> Result<Standings, Halt> {
        let particles = &self.posterior.particles;
        let effort = self.alternatives.effort().clamp(1, particles.len() / 4);
        let weights = Vec::from_iter(particles.iter().map(|particle| &particle.weights[..]));
        let mut repeats = 0;
        for some in weights[..effort].chunks(EXPLORED_AT_ONCE) {
            let before = self.alternatives.members().len();
            self.alternatives.explore(some)?;
            if self.alternatives.members().len() == before {
                repeats += 1;
            }
            if repeats == 2 {
                break;
            }
        }
        let mut standings = self.count_winners();
        if standings.leader().1 >= confidence {
            self.alternatives.explore(&weights[effort..3 * effort])?;
            standings = self.count_winners();
        }
        let leader = &self.alternatives.members()[standings.leader().0];
        let has_moved = self.posterior.centre_on(leader, &mut self.rng);
        Ok(if has_moved { self.count_winners() } else { standings })
    }

    /// How often each member is the best, over the particles.
    fn count_winners(&self) -> Standings {
        Standings::new(
            &self.posterior.particles,
            self.alternatives.members(),
            self.alternatives.slack(),
        )
    }

    /// The next batch, which is empty if no question would help.
    fn plan(
        &mut self,
        standings: &Standings,
        allowed_doubt: f64,
        width: usize,
    ) -> Vec<[Candidate; 2]> {
        let members = self.alternatives.members();
        let posterior = &self.posterior;
        let earlier = |[a, b]: [usize; 2]| posterior.evidence_on(&members[a], &members[b]);
        let answers_if_askable = |pair| match earlier(pair) {
            None => Some([0; 3]),
            Some((evidence, tally)) if posterior.is_worth_checking(evidence, allowed_doubt) => {
                Some(tally)
            }
            Some(_) => None,
        };
        let particles = &posterior.particles;
        let best = standings.best_question(particles, members, answers_if_askable, &mut self.rng);
        let Some((pair, information)) = best else { return Vec::new() };
        if information < LEAST_INFORMATION * allowed_doubt {
            return Vec::new();
        }
        let mut batch = vec![pair];
        fill_batch(&mut batch, width, standings.random_pairs(), |&pair| earlier(pair).is_none());
        let shown = |pair: [usize; 2]| pair.map(|member| self.alternatives.candidate(member));
        batch.into_iter().map(shown).collect()
    }

    /// Asks a batch, and reweighs the posterior by each answer. A person is shown the `confidence`.
    fn ask(
        &mut self,
        oracle: &mut dyn Ask,
        batch: &[[Candidate; 2]],
        confidence: f64,
    ) -> Result<(), Halt> {
        let mut questions = Vec::new();
        // For each question, its place in the evidence and whether it is asked the other way round.
        let mut places = Vec::new();
        for pair in batch {
            let [Some(a), Some(b)] = pair.each_ref().map(|side| self.alternatives.locate(side))
            else {
                continue;
            };
            let known = self.pairs.iter().position(|other| is_same_pair(pair, other));
            let place = known.unwrap_or(self.pairs.len());
            if known.is_none() {
                self.posterior.open([a, b]);
                self.pairs.push(pair.clone());
            }
            let is_reversed = !pair[0].is_same(&self.pairs[place][0]);
            places.push((place, is_reversed));
            questions.push(Between::new(pair).remarking(known.is_some(), confidence));
        }
        let mut answers = Vec::new();
        let outcome = ask_all(oracle, questions, &mut answers);
        for ((place, is_reversed), answer) in places.into_iter().zip(answers) {
            let answer = if is_reversed { answer.reverse() } else { answer };
            let entry_of_tally = match answer {
                Ordering::Less => 0,
                Ordering::Equal => 1,
                Ordering::Greater => 2,
            };
            self.posterior.learn(place, entry_of_tally, &mut self.rng);
        }
        outcome
    }

    fn estimate(&self, standings: &Standings) -> Estimate<usize, [Candidate; 2]> {
        let mut doubted = Vec::new();
        for ([a, b], evidence) in self.pairs.iter().zip(&self.posterior.evidence) {
            let claims = [[a, b], [b, a]];
            for (claim, doubt) in claims.into_iter().zip(self.posterior.doubts(evidence)) {
                if let Some(doubt) = doubt.filter(|&doubt| doubt >= DOUBTED) {
                    doubted.push((claim.map(Candidate::clone), doubt));
                }
            }
        }
        let others = standings.ranking[1..].iter().copied().take(MOST_RUNNERS_UP);
        let runners_up = others.filter(|&(_, chance)| chance >= LEAST_RUNNER_UP).collect();
        let (_, probability) = standings.leader();
        Estimate { probability: probability.min(SUREST), runners_up, doubted }
    }
}
