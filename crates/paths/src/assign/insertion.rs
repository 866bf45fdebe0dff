//! Which arcs are offered to the tree, and in what order.

use std::collections::VecDeque;

use bitvec::prelude::*;
use cmpopt_oracle::driver::{Ask, Halt, Offers};

use super::exchange::Step;
use super::tree::{Tree, Verdict};

/// How many recent entrants per node are offered again.
const SHORTLIST: usize = 8;
/// How many offers go to the shortlist for each one that enters.
const RETRIES_PER_ENTRY: usize = 12;

/// Sweeps over all arcs until none enters, or `allowance` offers are spent. Arcs that entered once
/// are the likeliest to enter again, so each entry earns some offers to a shortlist of them.
///
/// Every negative cycle that is left passes one of the agents whose bit is set in the result.
pub(super) fn insert_cells(
    oracle: &mut dyn Ask,
    tree: &mut Tree<'_>,
    mut allowance: usize,
) -> Result<BitVec, Halt> {
    let nodes = tree.exchange.nodes();
    let tasks = tree.exchange.tasks;
    // Diagonal by diagonal, so that consecutive offers share no row or column.
    let diagonal = |shift| (0..nodes).map(move |node| Step { node, task: (node + shift) % tasks });
    let mut sweep = (0..tasks).cycle().flat_map(diagonal);
    let mut schedule =
        Schedule { nodes, tasks, is_listed: bitvec![0; nodes * tasks], ..Schedule::default() };
    let mut offers = Offers::new(oracle);
    // Gains that an earlier one of their batch has outdated.
    let mut outdated = Vec::new();
    loop {
        while !offers.is_full() {
            let Some(offer) = outdated.pop().or_else(|| schedule.next(&mut sweep)) else { break };
            if !tree.is_usable(offer.step) && !offer.is_retry {
                continue;
            }
            let Some(left) = allowance.checked_sub(1) else {
                return Ok(bitvec![1; tree.exchange.agents]);
            };
            allowance = left;
            if let Some(verdict) = tree.offer(offer.step, offer, &mut offers) {
                schedule.settle(offer, verdict, tree);
            }
        }
        if offers.is_empty() {
            break;
        }
        offers.ask(oracle, &tree.exchange.cells)?;
        for (offer, gain) in offers.drain() {
            match gain {
                None => schedule.settle(offer, Verdict::Declined, tree),
                Some(asked) if tree.enter(offer.step, asked) => {
                    schedule.settle(offer, Verdict::Entered, tree)
                }
                Some(_) => outdated.push(offer),
            }
        }
    }
    let mut is_doubted = bitvec![0; tree.exchange.agents];
    schedule.doubted.into_iter().for_each(|agent| is_doubted.set(agent, true));
    Ok(is_doubted)
}

#[derive(Clone, Copy)]
struct Offer {
    step: Step,
    /// Whether it comes from the shortlist.
    is_retry: bool,
}

#[derive(Default)]
struct Schedule {
    nodes: usize,
    tasks: usize,
    shortlist: VecDeque<Step>,
    is_listed: BitVec,
    /// The heads of the arcs that no question could price, since the last entry.
    doubted: Vec<usize>,
    /// The arcs that the sweep has given since then.
    swept_in_vain: usize,
    retries_owed: usize,
}

impl Schedule {
    fn next(&mut self, sweep: &mut impl Iterator<Item = Step>) -> Option<Offer> {
        if self.swept_in_vain >= self.nodes * self.tasks {
            return None;
        }
        if self.retries_owed > 0
            && let Some(step) = self.shortlist.pop_front()
        {
            self.retries_owed -= 1;
            return Some(Offer { step, is_retry: true });
        }
        self.swept_in_vain += 1;
        Some(Offer { step: sweep.next()?, is_retry: false })
    }

    fn settle(&mut self, Offer { step, is_retry }: Offer, verdict: Verdict, tree: &Tree<'_>) {
        let entered = verdict == Verdict::Entered;
        if entered {
            self.swept_in_vain = 0;
            self.doubted.clear();
            let earned = RETRIES_PER_ENTRY - usize::from(!is_retry);
            self.retries_owed = (self.retries_owed + earned).min(self.shortlist.len());
        }
        self.doubted.extend((verdict == Verdict::Open).then(|| tree.exchange.head(step)));

        let arc = step.node * self.tasks + step.task;
        if is_retry {
            let keeps_its_place = entered || self.shortlist.len() < SHORTLIST * self.nodes;
            self.is_listed.set(arc, keeps_its_place);
            if keeps_its_place {
                self.shortlist.push_back(step);
            }
        } else if entered && !self.is_listed.replace(arc, true) {
            self.shortlist.push_back(step);
        }
    }
}
