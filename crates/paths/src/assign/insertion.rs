//! Which arcs are offered to the tree, and in what order.
//!
//! A first *sweep* offers every arc. Then each task in turn has a [`tournament()`], until all have had one
//! with no pivot. With forbidden cells, further sweeps take their place. All along, a share of the
//! questions goes to a [`Shortlist`], which finds most pivots far more cheaply.

use std::cell::RefCell;
use std::cmp::Ordering;

use bitvec::prelude::*;
use cmpopt_cancel::checkpoint;
use cmpopt_core::driver::{Ask, Halt, Lockstep, Pose};
use fastrand::Rng;
use smallvec::SmallVec;

use super::closing::Closer;
use super::exchange::Step;
use super::recall::Recall;
use super::shortlist::Shortlist;
use super::tournament::{Defeats, tournament};
use super::tree::Tree;
use super::tuning::{
    AssignMechanism, HANDICAP, RETRIES_PER_NEW_ARC, TOURNAMENTS_ONE_IN, VISITS_PER_QUESTION,
};

/// Pivots until no arc gains, or `allowance` arcs have been priced.
///
/// Every negative cycle that is left passes one of the agents whose bit is set in the result.
pub(super) fn insert_cells(
    oracle: &mut Recall<'_>,
    tree: &mut Tree<'_>,
    allowance: u32,
    without: Option<AssignMechanism>,
) -> Result<BitVec, Halt> {
    let mut insertion = Insertion {
        shortlist: Shortlist::new(&tree.exchange),
        offers: Vec::new(),
        answers: Vec::new(),
        closer: Closer::default(),
        doubted: BitVec::repeat(false, tree.exchange.agents),
        visits: 0,
        allowance,
        without,
        oracle,
        tree,
    };
    let has_tournaments =
        insertion.tree.exchange.is_complete() && without != Some(AssignMechanism::Tournaments);
    insertion.sweep(!has_tournaments)?;
    if has_tournaments {
        insertion.hold_tournaments()?;
    }
    if insertion.allowance == 0 {
        insertion.doubted.fill(true);
    }
    Ok(insertion.doubted)
}

struct Insertion<'i, 'o, 'a> {
    oracle: &'i mut Recall<'o>,
    tree: &'i mut Tree<'a>,
    shortlist: Shortlist,
    /// The batch that is being filled.
    offers: Vec<Step>,
    answers: Vec<Ordering>,
    closer: Closer,
    /// The heads of the arcs that no question could price, since the last pivot.
    doubted: BitVec,
    /// How many visits the shortlist has earned.
    visits: usize,
    allowance: u32,
    without: Option<AssignMechanism>,
}

/// `0..len` in an order that has nothing to do with any pattern in the costs.
fn shuffled(len: usize, seed: u64) -> Vec<usize> {
    let mut order = Vec::from_iter(0..len);
    Rng::with_seed(seed).shuffle(&mut order);
    order
}

impl Insertion<'_, '_, '_> {
    /// Takes the arcs by diagonals, once or `until_quiet`: until all have passed with no pivot. No two arcs
    /// of a diagonal share a row or a column, so they suit a batch.
    fn sweep(&mut self, until_quiet: bool) -> Result<(), Halt> {
        let tasks = self.tree.exchange.tasks;
        let first_diagonal = &shuffled(tasks, 0)[..self.tree.exchange.nodes()];
        let mut diagonals_left = tasks;
        for shift in shuffled(tasks, 1).into_iter().cycle() {
            if diagonals_left == 0 || self.allowance == 0 {
                break;
            }
            let clock = self.tree.clock;
            for (node, first) in first_diagonal.iter().enumerate() {
                let step = Step { node, task: (first + shift) % tasks };
                if self.tree.is_usable(step) {
                    self.visits += 1;
                    self.offer(step)?;
                }
            }
            self.retry_shortlist()?;
            diagonals_left -= 1;
            if diagonals_left == 0 {
                self.flush()?;
            }
            if until_quiet && self.tree.clock != clock {
                diagonals_left = tasks;
            }
        }
        Ok(())
    }

    /// Goes round the tasks until each has had a tournament since the last pivot.
    fn hold_tournaments(&mut self) -> Result<(), Halt> {
        let order = shuffled(self.tree.exchange.tasks, 0);
        let together = self.oracle.width().min(order.len() / TOURNAMENTS_ONE_IN).max(1);
        let mut defeats = vec![Defeats::default(); order.len()];
        let mut quiet_tasks = 0;
        for start in (0..order.len()).step_by(together).cycle() {
            if quiet_tasks >= order.len() || self.allowance == 0 {
                break;
            }
            let clock = self.tree.clock;
            let tasks = &order[start..order.len().min(start + together)];
            for winner in self.winners(tasks, &mut defeats[start..])? {
                self.offer(winner)?;
            }
            self.retry_shortlist()?;
            self.flush()?;
            quiet_tasks = if self.tree.clock == clock { quiet_tasks + tasks.len() } else { 0 };
        }
        Ok(())
    }

    /// Holds the tournaments of `tasks`, each with its `defeats`, in shared batches.
    fn winners(&mut self, tasks: &[usize], defeats: &mut [Defeats]) -> Result<Vec<Step>, Halt> {
        let downward = self.tree.downward();
        let lockstep = Lockstep::default();
        let compare = async |steps| lockstep.ask(self.tree.question(steps)).await;
        let all_standings = RefCell::new(Vec::new());
        let tournaments = tasks.iter().zip(defeats).map(async |(&task, defeats)| {
            let standings = tournament(self.tree, &downward, task, defeats, &compare).await;
            all_standings.borrow_mut().push(standings);
            Ok(())
        });
        lockstep.run(self.oracle, tournaments)?;
        let mut winners = Vec::new();
        for standings in all_standings.into_inner() {
            self.allowance = self.allowance.saturating_sub(standings.matches as u32);
            self.visits += standings.matches;
            for step in standings.promising {
                self.shortlist.add(step, HANDICAP);
            }
            winners.extend(standings.winners);
        }
        Ok(winners)
    }

    /// Spends the visits that the shortlist has earned.
    fn retry_shortlist(&mut self) -> Result<(), Halt> {
        while self.visits > VISITS_PER_QUESTION && self.without != Some(AssignMechanism::Shortlist)
        {
            self.visits -= 1;
            if let Some(step) = self.shortlist.visit(self.tree) {
                self.visits -= VISITS_PER_QUESTION;
                self.offer(step)?;
            }
        }
        Ok(())
    }

    fn offer(&mut self, step: Step) -> Result<(), Halt> {
        self.queue(step);
        while self.offers.len() >= self.oracle.width() {
            self.ask()?;
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Halt> {
        while !self.offers.is_empty() {
            self.ask()?;
        }
        Ok(())
    }

    fn queue(&mut self, step: Step) {
        if self.allowance == 0 || self.tree.has(step) {
            return;
        }
        self.allowance -= 1;
        self.offers.push(step);
    }

    /// Asks one batch. If an earlier pivot of the batch has changed an arc's question, it joins the next.
    fn ask(&mut self) -> Result<(), Halt> {
        // Lies can make pivots cycle among questions that are all remembered, and never reach the judge.
        checkpoint();
        let Self { oracle, tree, offers, answers, closer, doubted, .. } = self;
        offers.retain(|&step| !tree.has(step));
        if !tree.exchange.is_complete() {
            offers.retain(|&step| {
                let steps = tree.against_holder(step);
                let is_known = oracle.answer(tree.fork(steps)).is_some();
                let has_question = is_known || tree.cycles(steps, closer).is_some();
                if !has_question {
                    doubted.set(steps[1].node, true);
                }
                has_question
            });
        }
        let question = |&step: &Step| tree.question(tree.against_holder(step));
        let questions = SmallVec::<[_; 1]>::from_iter(offers.iter().map(question));
        answers.clear();
        oracle
            .ask_batch(&SmallVec::<[_; 1]>::from_iter(questions.iter().map(Pose::pose)), answers)?;
        drop(questions);

        let gains = offers.drain(..).zip(answers).filter(|(_, answer)| answer.is_lt());
        for step in Vec::from_iter(gains.map(|(step, _)| step)) {
            // The memory has the whole batch, so it knows the gain exactly if the question still stands.
            let fork = self.tree.fork(self.tree.against_holder(step));
            if self.tree.has(step) || self.oracle.answer(fork) != Some(Ordering::Less) {
                self.queue(step);
                continue;
            }
            let former = self.tree.pivot(step);
            self.doubted.fill(false);
            if self.shortlist.add(step, 0) {
                self.visits += RETRIES_PER_NEW_ARC * VISITS_PER_QUESTION;
            }
            self.shortlist.add(former, 0);
        }
        Ok(())
    }
}
