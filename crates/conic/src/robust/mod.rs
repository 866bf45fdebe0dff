//! Choosing with a judge who may be wrong and need not be linear, among rows or over criteria. docs/judges.md
//! describes the method.
//!
//! No answer rules anything out, but the `record` of who lost to whom has the last word. Few options play a
//! `knockout`. Among many, a `posterior` over the judge's costs picks the questions of a `modelled` search.

mod judge;
mod knockout;
mod modelled;
mod posterior;
mod record;
pub(crate) mod rows;
mod standings;
mod tuning;
mod unrelated;

use cmpopt_core::driver::{Ask, Between, Halt, Memory};
use cmpopt_core::order::ask_all;
use cmpopt_core::{Candidate, Remark};
use fastrand::Rng;

use crate::Estimate;
use crate::model::WIDEST;
use knockout::Knockout;
use modelled::Modelled;
pub use posterior::Prior;
use record::Record;

/// The samples are too few to show more.
const SUREST: f64 = 0.999;
/// An answer is reported as doubted from this probability on.
const DOUBTED: f64 = 0.25;
/// The most runners-up that are reported.
const MOST_RUNNERS_UP: usize = 5;
/// The least probability of one that is.
const LEAST_RUNNER_UP: f64 = 0.001;

/// The options to choose from, which may be too many to list. Those met so far are its *members*.
pub trait Alternatives {
    /// Whether all options are members from the start, and so few that a knockout is cheapest.
    fn are_few(&self) -> bool {
        false
    }

    /// How many options there are, if that is known.
    fn count(&self) -> Option<usize> {
        None
    }

    /// Starts a round: it may now forget contenders that were never shown, and add those that are good under the
    /// expected `weights`.
    fn shortlist(&mut self, _weights: &[f64]) {}

    /// Makes the optimum under each of `weights` a contender.
    fn explore(&mut self, weights: &[&[f64]]) -> Result<(), Halt>;

    /// The most weights that are worth exploring before a question.
    fn effort(&self) -> usize;

    /// The members, in units in which all weights are alike.
    fn members(&self) -> &[Vec<f64>];

    /// The members that may be asked about and may win, ascending.
    fn contenders(&self) -> Vec<usize>;

    /// A member as the judge is shown it.
    fn candidate(&self, member: usize) -> Candidate;

    /// The member that the judge was shown as `candidate`, unless that is none of these options.
    fn admit(&mut self, candidate: &Candidate) -> Option<usize>;

    /// By how much a member may miss the least cost under some weights, if at all.
    fn slack(&self) -> Option<impl Fn(usize, &[f64]) -> f64> {
        None::<fn(usize, &[f64]) -> f64>
    }
}

/// A way to choose questions.
trait Strategy<A> {
    /// Takes in the latest answer of the `record`, which was about this `duel`.
    fn learn(&mut self, _duel: usize, _alternatives: &A, _record: &Record) {}

    /// Where the search stands, with up to `width` questions to ask next.
    fn view(&mut self, alternatives: &mut A, record: &Record, width: usize) -> Result<View, Halt>;
}

struct View {
    /// A member that has not lost.
    leader: usize,
    /// Members with their probability of being the best.
    chances: Vec<(usize, f64)>,
    /// For each duel, the probability that the judge truly prefers its first option, and its second.
    perceived: Vec<[f64; 2]>,
    /// Empty once the search is over.
    batch: Vec<[usize; 2]>,
}

/// Leaves the member that is likeliest to be best in `leader`, also after a halt. There is no estimate if the judge
/// has set no two options apart.
pub fn search<A: Alternatives>(
    oracle: &mut dyn Ask,
    alternatives: &mut A,
    prior: Prior,
    confidence: f64,
    seed: u64,
    leader: &mut usize,
) -> Result<Option<Estimate<usize, [usize; 2]>>, Halt> {
    if !(confidence > 0.0 && confidence < 1.0 && (0.0..0.5).contains(&prior.error_rate)) {
        return Err(Halt::invalid(
            "the confidence must be between 0 and 1, and the error rate from 0 to below 0.5",
        ));
    }
    let strategy: Box<dyn Strategy<A>> = match alternatives.are_few() {
        true => Box::new(Knockout::new(alternatives.members().len(), prior.error_rate, confidence)),
        false => Box::new(Modelled::new(prior, confidence, seed)),
    };
    let mut search = Search { alternatives, strategy, record: Record::default() };
    let mut memory = Memory::with_repeats(oracle);
    let mut rng = Rng::with_seed(!seed).fork();
    loop {
        let view = search.view(oracle.width().min(WIDEST))?;
        *leader = view.leader;
        let planned = Vec::from_iter(view.batch.iter().map(|&pair| search.pose(pair, &mut rng)));
        let outcome = if let Some(recorded) = memory.replay_instead(&planned) {
            // One at a time, since a pair may be among them twice.
            recorded.chunks(1).try_for_each(|pair| search.ask(oracle, pair, &view))
        } else if planned.is_empty() {
            return Ok(search.estimate(view));
        } else {
            search.ask(oracle, &planned, &view)
        };
        if outcome.is_err() && planned.len() > 1 {
            // Part of the batch may have been answered.
            *leader = search.view(1).map_or(view.leader, |view| view.leader);
        }
        outcome?;
    }
}

struct Search<'a, A> {
    alternatives: &'a mut A,
    strategy: Box<dyn Strategy<A>>,
    record: Record,
}

impl View {
    fn chance_of_leader(&self) -> f64 {
        let own = self.chances.iter().find(|(member, _)| *member == self.leader);
        own.map_or(0.0, |(_, chance)| chance.min(SUREST))
    }
}

impl<A: Alternatives> Search<'_, A> {
    fn view(&mut self, width: usize) -> Result<View, Halt> {
        self.strategy.view(self.alternatives, &self.record, width)
    }

    /// A new pair gets its sides at random, so that a judge who favours one side favours no option.
    fn pose(&self, mut pair: [usize; 2], rng: &mut Rng) -> [Candidate; 2] {
        if self.record.find(pair).is_none() && rng.bool() {
            pair.reverse();
        }
        pair.map(|member| self.alternatives.candidate(member))
    }

    /// Asks a batch and takes in its answers. A person is shown how the search stands in `view`.
    fn ask(
        &mut self,
        oracle: &mut dyn Ask,
        batch: &[[Candidate; 2]],
        view: &View,
    ) -> Result<(), Halt> {
        let leader = self.alternatives.candidate(view.leader);
        let mut pairs = Vec::new();
        let mut questions = Vec::new();
        for sides in batch {
            let [Some(a), Some(b)] = sides.each_ref().map(|side| self.alternatives.admit(side))
            else {
                continue;
            };
            if a != b {
                let is_repeat = self.record.find([a, b]).is_some();
                pairs.push([a, b]);
                questions.push(Between::new(sides).remarking(Remark::new(
                    is_repeat,
                    leader.clone(),
                    view.chance_of_leader(),
                )));
            }
        }
        let mut answers = Vec::new();
        let outcome = ask_all(oracle, questions, &mut answers);
        for (pair, answer) in pairs.into_iter().zip(answers) {
            let duel = self.record.add(pair, answer);
            self.strategy.learn(duel, self.alternatives, &self.record);
        }
        outcome
    }

    fn estimate(&self, view: View) -> Option<Estimate<usize, [usize; 2]>> {
        if self.record.shows_no_preference() {
            return None;
        }
        let mut doubted = Vec::new();
        for (duel, [first_is_better, second_is_better]) in
            self.record.duels.iter().zip(&view.perceived)
        {
            let [first, second] = duel.pair;
            let claims = [
                ([first, second], duel.tally[0], second_is_better),
                ([second, first], duel.tally[2], first_is_better),
            ];
            let in_doubt =
                claims.into_iter().filter(|&(_, times, &doubt)| times > 0 && doubt >= DOUBTED);
            doubted.extend(in_doubt.map(|(claim, _, &doubt)| (claim, doubt)));
        }
        let probability = view.chance_of_leader();
        let mut runners_up = view.chances;
        runners_up.retain(|&(member, chance)| member != view.leader && chance >= LEAST_RUNNER_UP);
        runners_up.sort_by(|a, b| b.1.total_cmp(&a.1));
        runners_up.truncate(MOST_RUNNERS_UP);
        Some(Estimate { probability, runners_up, doubted })
    }
}
