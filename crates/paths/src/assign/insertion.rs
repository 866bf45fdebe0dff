//! Which cells are offered to the tree, and when.
//!
//! The cells come in growing *stages*, so that the tree is already good for a random sample of them when the next
//! come. Then all are asked again, until that leads to no pivot.

use bitvec::prelude::*;
use cmpopt_core::driver::{Ask, Halt};
use fastrand::Rng;

use super::cells::Cells;
use super::exchange::Exchange;
use super::pass::pass;
use super::shortlist::Shortlists;
use super::tree::Tree;
use super::tuning::{FIRST_STAGE, STAGE_GROWTH, kept_cells};

/// Pivots until no arc gains, or `allowance` arcs have been priced.
///
/// Every negative cycle that is left passes one of the agents whose bit is set in the result.
pub(super) fn insert_cells(
    oracle: &mut dyn Ask,
    tree: &mut Tree,
    allowance: u32,
) -> Result<BitVec, Halt> {
    let Exchange { agents, tasks, .. } = tree.exchange;
    if agents == 0 {
        return Ok(BitVec::new());
    }
    let mut lists = Shortlists::new(tree, allowance);
    let mut ends = vec![tasks];
    while let Some(end) = ends
        .last()
        .map(|&end| (end as f64 / STAGE_GROWTH) as usize)
        .filter(|&end| end >= FIRST_STAGE)
    {
        ends.push(end);
    }
    // The time since which a cell that is on no shortlist may have come to gain.
    let mut since = if ends.len() == 1 { tree.clock } else { 0 };
    let [shifts, columns] = [0, 1].map(|seed| shuffled(tasks, seed));
    let [early, late] = kept_cells(agents);
    let mut start = 0;
    while let Some(end) = ends.pop() {
        oracle.enter("stages");
        oracle.count_down((tasks - start) * agents, "cells");
        let due = diagonals(&tree.exchange, &shifts, &columns[start..end]);
        pass(oracle, tree, &mut lists, &due, Some(if ends.is_empty() { late } else { early }))?;
        oracle.enter("pivots");
        lists.settle(oracle, tree)?;
        start = end;
    }
    // To trim again and again would drop cells that are soon needed.
    let mut kept = Some(late);
    while since < tree.clock && lists.allowance > 0 {
        let due =
            favoured(tree, since).with(&lists.unpriced, |favoured, unpriced| favoured | unpriced);
        since = tree.clock;
        oracle.enter("last passes");
        oracle.count_down(due.count(), "cells");
        pass(oracle, tree, &mut lists, &due, kept.take())?;
        oracle.enter("pivots");
        lists.settle(oracle, tree)?;
    }

    if lists.allowance == 0 {
        return Ok(BitVec::repeat(true, agents));
    }
    // A cell of a free task always has a question, so each of these heads is an agent.
    let mut doubted = BitVec::repeat(false, agents);
    for step in lists.unpriced.steps().filter(|&step| !tree.has(step)) {
        doubted.set(tree.exchange.head(step), true);
    }
    Ok(doubted)
}

/// `0..len` in an order that has nothing to do with any pattern in the costs.
fn shuffled(len: usize, seed: u64) -> Vec<usize> {
    let mut order = Vec::from_iter(0..len);
    Rng::with_seed(seed).shuffle(&mut order);
    order
}

/// For each agent the same `columns`, turned round by a shift of its own.
fn diagonals(exchange: &Exchange, shifts: &[usize], columns: &[usize]) -> Cells {
    let tasks = exchange.tasks;
    let mut cells = exchange.allowed.none();
    let mut twice = vec![0u64; 2 * cells.width + 2];
    for bit in columns.iter().flat_map(|&column| [column, column + tasks]) {
        twice[bit / 64] |= 1 << (bit % 64);
    }
    for (agent, shift) in shifts.iter().enumerate().take(exchange.agents) {
        let row = cells.row_mut(agent);
        for (word, pair) in row.iter_mut().zip(twice[shift / 64..].windows(2)) {
            *word = ((u128::from(pair[1]) << 64 | u128::from(pair[0])) >> (shift % 64)) as u64;
        }
    }
    cells
}

/// The cells whose agent's path has shortened `since` then, or whose task's has lengthened.
fn favoured(tree: &Tree, since: u32) -> Cells {
    let mut cells = tree.exchange.allowed.none();
    let mut lengthened = vec![0; cells.width];
    for task in (0..tree.exchange.tasks).filter(|&task| tree.lengthened_at[task] > since) {
        lengthened[task / 64] |= 1 << (task % 64);
    }
    for agent in 0..tree.exchange.agents {
        let all = tree.exchange.allowed.row(agent);
        cells.row_mut(agent).copy_from_slice(if tree.shortened_at[agent] > since {
            all
        } else {
            &lengthened
        });
    }
    cells
}
