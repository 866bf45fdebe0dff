//! Which arcs are offered to the tree, and in what order.
//!
//! A first sweep offers every arc once. Then passes of [contests](super::contest) follow until one changes
//! nothing. With forbidden cells, further sweeps take their place. All along, a share of the questions
//! goes to a [`Shortlist`], which makes most changes far more cheaply than a pass would.

use bitvec::prelude::*;
use cmpopt_oracle::driver::{Ask, Halt, Offers};
use fastrand::Rng;

use super::contest::Contests;
use super::exchange::Step;
use super::shortlist::Shortlist;
use super::tree::{Tree, Verdict};

/// The shortlist's credit is counted in visits to its entries. A question costs this many.
const QUESTION: isize = 32;
/// What it earns for each question of a pass.
const EARNED_PER_QUESTION: isize = 9;
/// What it earns for each arc that a pass enters.
const EARNED_PER_ENTRY: isize = 6 * QUESTION;
/// A promising arc joins the shortlist as if it had failed this often.
const HANDICAP: u8 = 2;
/// Contests that share batches cannot learn from each other, so at most this share of all do.
const CONTESTS_TOGETHER: usize = 4;

/// Offers arcs until none enters, or `allowance` offers are spent.
///
/// Every negative cycle that is left passes one of the agents whose bit is set in the result.
pub(super) fn insert_cells(
    oracle: &mut dyn Ask,
    tree: &mut Tree<'_>,
    allowance: usize,
) -> Result<BitVec, Halt> {
    let mut insertion = Insertion {
        shortlist: Shortlist::new(tree.exchange.nodes(), tree.exchange.tasks),
        offers: Offers::new(oracle),
        doubted: Vec::new(),
        credit: 0,
        allowance,
        oracle,
        tree,
    };
    if insertion.tree.exchange.is_complete() {
        insertion.sweep(false)?;
        insertion.hold_contests()?;
    } else {
        insertion.sweep(true)?;
    }
    let is_spent = insertion.allowance == 0;
    let mut is_doubted = BitVec::repeat(is_spent, insertion.tree.exchange.agents);
    for agent in insertion.doubted {
        is_doubted.set(agent, true);
    }
    Ok(is_doubted)
}

#[derive(Clone, Copy)]
struct Offer {
    step: Step,
    /// Whether it comes from the shortlist.
    is_retry: bool,
}

struct Insertion<'i, 'a> {
    oracle: &'i mut dyn Ask,
    tree: &'i mut Tree<'a>,
    shortlist: Shortlist,
    offers: Offers<Offer>,
    /// The heads of the arcs that no question could price, since the last entry.
    doubted: Vec<usize>,
    credit: isize,
    allowance: usize,
}

/// `0..len` in an order that has nothing to do with any pattern in the costs.
fn shuffled(len: usize, seed: u64) -> Vec<usize> {
    let mut order = Vec::from_iter(0..len);
    Rng::with_seed(seed).shuffle(&mut order);
    order
}

impl Insertion<'_, '_> {
    /// Offers each arc, in diagonals of which no two arcs share a row or column. With `until_quiet`, it
    /// goes on until every arc has been offered since the last entry.
    fn sweep(&mut self, until_quiet: bool) -> Result<(), Halt> {
        let tasks = self.tree.exchange.tasks;
        let first_diagonal = shuffled(tasks, 0);
        let mut shifts = shuffled(tasks, 1).into_iter().cycle();
        let mut diagonals_left = tasks;
        while diagonals_left > 0 && self.allowance > 0 {
            let clock = self.tree.clock;
            let shift = shifts.next().unwrap_or(0);
            for (node, first) in first_diagonal[..self.tree.exchange.nodes()].iter().enumerate() {
                let step = Step { node, task: (first + shift) % tasks };
                if self.tree.is_usable(step) {
                    self.credit += EARNED_PER_QUESTION;
                    self.offer(Offer { step, is_retry: false })?;
                }
            }
            self.revisit()?;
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

    /// Goes round the tasks until each has had a contest since the last entry.
    fn hold_contests(&mut self) -> Result<(), Halt> {
        let nodes = self.tree.exchange.nodes();
        let order = shuffled(self.tree.exchange.tasks, 0);
        let together = self.oracle.width().min(order.len() / CONTESTS_TOGETHER).max(1);
        let mut contests = Contests::new(nodes, order.len());
        let mut quiet = 0;
        for tasks in order.chunks(together).cycle() {
            if quiet >= order.len() || self.allowance == 0 {
                break;
            }
            let clock = self.tree.clock;
            let results = contests.hold(self.oracle, self.tree, tasks)?;
            self.allowance = self.allowance.saturating_sub(results.matches);
            self.credit += results.matches as isize * EARNED_PER_QUESTION;
            for step in results.promising {
                self.shortlist.add(step, HANDICAP, self.tree);
            }
            for step in results.winners {
                self.offer(Offer { step, is_retry: false })?;
            }
            self.revisit()?;
            self.flush()?;
            quiet = if self.tree.clock == clock { quiet + tasks.len() } else { 0 };
        }
        Ok(())
    }

    /// Spends the shortlist's credit.
    fn revisit(&mut self) -> Result<(), Halt> {
        while self.credit > 0 {
            self.credit -= 1;
            if let Some(step) = self.shortlist.visit(self.tree) {
                self.credit -= QUESTION;
                self.offer(Offer { step, is_retry: true })?;
            }
        }
        Ok(())
    }

    fn offer(&mut self, offer: Offer) -> Result<(), Halt> {
        self.queue(offer);
        while self.offers.is_full() {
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

    fn queue(&mut self, offer: Offer) {
        self.allowance = self.allowance.saturating_sub(1);
        if self.tree.offer(offer.step, offer, &mut self.offers) == Verdict::Open {
            self.doubted.push(self.tree.exchange.head(offer.step));
        }
    }

    /// Asks one batch. A gain that an earlier one has outdated joins the next.
    fn ask(&mut self) -> Result<(), Halt> {
        self.offers.ask(self.oracle, &self.tree.exchange.cells)?;
        let mut outdated = Vec::new();
        for (offer, gain) in self.offers.drain() {
            match gain.map(|asked| self.tree.enter(offer.step, asked)) {
                Some(Some(displaced)) => {
                    self.doubted.clear();
                    self.shortlist.add(offer.step, 0, self.tree);
                    self.shortlist.add(displaced, 0, self.tree);
                    self.credit += if offer.is_retry { 0 } else { EARNED_PER_ENTRY };
                }
                Some(None) => outdated.push(offer),
                None if offer.is_retry => self.shortlist.demote(offer.step),
                None => {}
            }
        }
        for offer in outdated {
            self.queue(offer);
        }
        Ok(())
    }
}
