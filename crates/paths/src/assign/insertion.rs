//! Which arcs are offered to the tree, and in what order.

use std::collections::VecDeque;

use bitvec::prelude::*;
use cmpopt_oracle::driver::{Ask, Halt};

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
    let mut shortlist = VecDeque::new();
    let mut is_listed = bitvec![0; nodes * tasks];
    let mut doubted = Vec::new();
    let mut swept_in_vain = 0;
    let mut retries_owed = 0;
    while swept_in_vain < nodes * tasks {
        let retry = if retries_owed > 0 { shortlist.pop_front() } else { None };
        let Some(step) = retry.or_else(|| sweep.next()) else { break };
        swept_in_vain += usize::from(retry.is_none());
        if retry.is_none() && !tree.is_usable(step) {
            continue;
        }
        let Some(left) = allowance.checked_sub(1) else {
            return Ok(bitvec![1; tree.exchange.agents]);
        };
        allowance = left;
        let verdict = tree.offer(oracle, step)?;
        let entered = verdict == Verdict::Entered;
        if entered {
            swept_in_vain = 0;
            doubted.clear();
            retries_owed += RETRIES_PER_ENTRY;
        }
        doubted.extend((verdict == Verdict::Open).then(|| tree.exchange.head(step)));
        retries_owed = retries_owed.saturating_sub(1).min(shortlist.len());

        let arc = step.node * tasks + step.task;
        if retry.is_some() {
            let keeps_its_place = entered || shortlist.len() < SHORTLIST * nodes;
            is_listed.set(arc, keeps_its_place);
            if keeps_its_place {
                shortlist.push_back(step);
            }
        } else if entered && !is_listed.replace(arc, true) {
            shortlist.push_back(step);
        }
    }
    let mut is_doubted = bitvec![0; tree.exchange.agents];
    doubted.into_iter().for_each(|agent| is_doubted.set(agent, true));
    Ok(is_doubted)
}
