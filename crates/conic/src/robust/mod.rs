//! Choosing with a judge who may be wrong, among rows or over criteria.
//!
//! No answer rules anything out. Each reweighs a posterior over the weights and over how the judge errs.
//! The next question is the one that says most about which option is best, and the search stops once one
//! is best with the wanted probability.

mod judge;
mod posterior;
pub(crate) mod rows;
mod standings;

use std::cmp::Ordering;

use cmpopt_oracle::Candidate;
use cmpopt_oracle::driver::{Ask, Between, Halt, Memory, is_same_pair};
use cmpopt_oracle::order::ask_all;
use fastrand::Rng;

use crate::Estimate;
use crate::model::{WIDEST, fill_batch};
use judge::Tally;
pub use posterior::Prior;
use posterior::{Evidence, Posterior};
use standings::Standings;

/// A question is worth an answer if it says this many bits about the winner, times the allowed doubt.
const LEAST_INFORMATION: f64 = 0.12;
/// A pair is asked again only if its answer is in more doubt than is allowed, and only so often in all.
const MOST_ASKINGS: u32 = 4;
/// The particles are too few to show more.
const SUREST: f64 = 0.999;
/// An answer is reported as doubted from this probability on.
const DOUBTED: f64 = 0.25;
/// The runners-up that are reported: at most so many, with at least this probability.
const RUNNERS_UP: (usize, f64) = (5, 0.001);
/// How many weights are optimised at a time.
const EXPLORED_AT_ONCE: usize = 16;

/// The options to choose from, which may be too many to list. Those met so far are its *members*.
pub trait Field {
    /// Makes the optimum under each of `weights` a member.
    fn explore(&mut self, weights: &[&[f64]]) -> Result<(), Halt>;

    /// The most weights that are worth exploring before a question.
    fn effort(&self) -> usize;

    /// The members, in units in which all weights are alike.
    fn members(&self) -> &[Vec<f64>];

    /// A member as the judge is shown it.
    fn candidate(&self, member: usize) -> Candidate;

    /// An option from a record in the same units, unless it is none of this field.
    fn locate(&self, candidate: &Candidate) -> Option<Vec<f64>>;

    /// By how much a member may miss the least cost under some weights, if at all.
    fn slack(&self) -> Option<impl Fn(usize, &[f64]) -> f64> {
        None::<fn(usize, &[f64]) -> f64>
    }
}

/// Leaves the member that is likeliest to be best in `leader`, also after a halt.
pub fn search(
    oracle: &mut dyn Ask,
    field: &mut impl Field,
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
    let mut search = Search { field, posterior, pairs: Vec::new(), rng };
    let mut memory = Memory::with_repeats(oracle);
    loop {
        let confidence = with_margin(confidence, search.pairs.len());
        let standings = search.standings(confidence)?;
        let probability;
        (*leader, probability) = standings.leader();
        let is_open = probability < confidence && rounds_left > 0;
        let planned = if is_open {
            search.plan(&standings, 1.0 - confidence, oracle.width().min(WIDEST))
        } else {
            Vec::new()
        };
        let outcome = match memory.detour(&planned) {
            // One at a time, since a pair may be among them twice.
            Some(recorded) => {
                recorded.chunks(1).try_for_each(|pair| search.ask(oracle, pair, probability))
            }
            None if planned.is_empty() => return Ok(search.estimate(&standings)),
            None => search.ask(oracle, &planned, probability).map(|()| rounds_left -= 1),
        };
        if outcome.is_err() {
            // Part of the batch may have been answered.
            *leader = search.tally().leader().0;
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
    field: &'f mut F,
    posterior: Posterior,
    /// The pair of each piece of the posterior's evidence.
    pairs: Vec<[Candidate; 2]>,
    rng: Rng,
}

impl<F: Field> Search<'_, F> {
    /// Explores for winners until they repeat, and further before the search would end.
    fn standings(&mut self, confidence: f64) -> Result<Standings, Halt> {
        let particles = &self.posterior.particles;
        let effort = self.field.effort().clamp(1, particles.len() / 4);
        let weights = Vec::from_iter(particles.iter().map(|particle| &particle.weights[..]));
        let mut repeats = 0;
        for some in weights[..effort].chunks(EXPLORED_AT_ONCE) {
            let before = self.field.members().len();
            self.field.explore(some)?;
            repeats += usize::from(self.field.members().len() == before);
            if repeats == 2 {
                break;
            }
        }
        let mut standings = self.tally();
        if standings.leader().1 >= confidence {
            self.field.explore(&weights[effort..3 * effort])?;
            standings = self.tally();
        }
        let leader = &self.field.members()[standings.leader().0];
        let has_moved = self.posterior.centre_on(leader, &mut self.rng);
        Ok(if has_moved { self.tally() } else { standings })
    }

    fn tally(&self) -> Standings {
        Standings::new(&self.posterior.particles, self.field.members(), self.field.slack())
    }

    /// The next batch, which is empty if no question would help.
    fn plan(
        &mut self,
        standings: &Standings,
        allowed_doubt: f64,
        width: usize,
    ) -> Vec<[Candidate; 2]> {
        let members = self.field.members();
        let evidence = &self.posterior.evidence;
        let earlier = |[a, b]: [usize; 2]| {
            let is = |options: &[Vec<f64>; 2], way: [usize; 2]| {
                options.each_ref() == way.map(|at| &members[at])
            };
            let turned = |[less, equal, greater]: Tally| [greater, equal, less];
            evidence.iter().find_map(|pair| {
                match [[a, b], [b, a]].map(|way| is(&pair.options, way)) {
                    [true, _] => Some((pair, pair.tally)),
                    [_, true] => Some((pair, turned(pair.tally))),
                    _ => None,
                }
            })
        };
        let history = |pair| match earlier(pair) {
            Some((pair, tally)) => {
                self.posterior.is_worth_checking(pair, allowed_doubt).then_some(tally)
            }
            None => Some([0; 3]),
        };
        let best =
            standings.best_question(&self.posterior.particles, members, history, &mut self.rng);
        let Some((best, _)) = best.filter(|best| best.1 >= LEAST_INFORMATION * allowed_doubt)
        else {
            return Vec::new();
        };
        let mut batch = vec![best];
        fill_batch(&mut batch, width, standings.random_pairs(), |&pair| earlier(pair).is_none());
        batch.into_iter().map(|pair| pair.map(|member| self.field.candidate(member))).collect()
    }

    fn ask(
        &mut self,
        oracle: &mut dyn Ask,
        batch: &[[Candidate; 2]],
        confidence: f64,
    ) -> Result<(), Halt> {
        let mut asked = Vec::new();
        for pair in batch {
            let [Some(a), Some(b)] = pair.each_ref().map(|side| self.field.locate(side)) else {
                continue;
            };
            let known = self.pairs.iter().position(|other| is_same_pair(pair, other));
            asked.push((pair, known.unwrap_or(self.pairs.len()), known.is_some()));
            if known.is_none() {
                self.posterior.open([a, b]);
                self.pairs.push(pair.clone());
            }
        }
        let questions = asked
            .iter()
            .map(|&(pair, _, is_repeat)| Between::new(pair).remarking(is_repeat, confidence));
        let mut answers = Vec::new();
        let outcome = ask_all(oracle, questions, &mut answers);
        for ((pair, at, _), answer) in asked.into_iter().zip(answers) {
            let answer: Ordering =
                if pair[0].is_same(&self.pairs[at][0]) { answer } else { answer.reverse() };
            self.posterior.learn(at, (answer as i8 + 1) as usize, &mut self.rng);
        }
        outcome
    }

    fn estimate(&self, standings: &Standings) -> Estimate<usize, [Candidate; 2]> {
        let mut doubted = Vec::new();
        for ([a, b], evidence) in self.pairs.iter().zip(&self.posterior.evidence) {
            let doubts = self.posterior.doubts(evidence).into_iter().zip([[a, b], [b, a]]);
            let claims =
                doubts.filter_map(|(doubt, claim)| Some((claim.map(Clone::clone), doubt?)));
            doubted.extend(claims.filter(|&(_, doubt)| doubt >= DOUBTED));
        }
        let (most, least) = RUNNERS_UP;
        let others = standings.ranking[1..].iter().copied().take(most);
        let runners_up = others.filter(|&(_, probability)| probability >= least).collect();
        Estimate { probability: standings.leader().1.min(SUREST), runners_up, doubted }
    }
}

impl Posterior {
    /// The probabilities that the first of a pair is not better, and that the second is not, where the
    /// judge has said that it is.
    fn doubts(&self, Evidence { difference, tally, .. }: &Evidence) -> [Option<f64>; 2] {
        let against = |sign: f64| {
            let count = self.particles.iter().filter(|p| sign * p.lead(difference) < 0.0).count();
            count as f64 / self.particles.len() as f64
        };
        [(tally[0] > 0).then(|| against(1.0)), (tally[2] > 0).then(|| against(-1.0))]
    }

    fn is_worth_checking(&self, evidence: &Evidence, allowed_doubt: f64) -> bool {
        let is_settled =
            self.doubts(evidence).into_iter().flatten().any(|doubt| doubt < allowed_doubt);
        !is_settled && evidence.tally.iter().sum::<u32>() < MOST_ASKINGS
    }
}
