//! Passes, in which cells meet their tasks' rivals, and the winners join the shortlists.
//!
//! A cell *closes a cycle* if its agent is in the subtree of its task's holder. Two cells of one task can be compared
//! only if both do or neither does, so each kind has a rival of its own. The holder can stand in for either.

use std::cmp::Ordering;

use cmpopt_cancel::checkpoint;
use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::order::{ask_all, knock_out_each_where, ones};
use cmpopt_core::{Forks, Pass};

use super::cells::{Cells, Step};
use super::shortlist::Shortlists;
use super::tree::Tree;
use super::tuning::LONGEST_PASS;

/// Asks those of the `due` cells that are on no shortlist. The lists must be settled, so that no rival gains, and
/// neither does a cell that loses to one. They are first trimmed to so many `kept` cells, or else the holders are the rivals.
pub(super) fn pass(
    oracle: &mut dyn Ask,
    tree: &Tree,
    lists: &mut Shortlists,
    due: &Cells,
    kept: Option<usize>,
) -> Result<(), Halt> {
    let holder = |task| tree.against_holder(Step { node: 0, task })[1];
    let holders = Vec::from_iter((0..tree.exchange.tasks).map(holder));
    let closing = closing_cells(tree);
    let rivals = match kept {
        Some(kept) => trim(oracle, tree, lists, &closing, kept, &holders)?,
        None => [holders.clone(), holders.clone()],
    };
    let allowed = due.with(&tree.exchange.allowed, |due, allowed| due & allowed);
    let mut due = allowed.with(&lists.listed, |due, listed| due & !listed);
    if !tree.exchange.is_complete() {
        let mut against_holders = tree.exchange.allowed.none();
        for step in due.clone().steps() {
            checkpoint();
            let rival = rivals[usize::from(closing.contains(step))][step.task];
            let is_usable = tree.is_usable(step);
            if is_usable && rival != holders[step.task] && lists.can_meet(tree, [step, rival]) {
                lists.unpriced.set(step, false);
                continue;
            }
            due.set(step, false);
            against_holders.set(step, is_usable && lists.has_question(tree, step));
        }
        meet(oracle, tree, lists, &against_holders, &holders)?;
    }
    meet(oracle, tree, lists, &due.with(&closing, |due, closing| due & !closing), &rivals[0])?;
    meet(oracle, tree, lists, &due.with(&closing, |due, closing| due & closing), &rivals[1])
}

fn closing_cells(tree: &Tree) -> Cells {
    let exchange = &tree.exchange;
    let mut closing = exchange.allowed.none();
    for node in tree.downward() {
        let above = tree.parent[node] * closing.width;
        closing.words.copy_within(above..above + closing.width, node * closing.width);
        if exchange.is_pool(node) {
            exchange
                .steps(node)
                .for_each(|step| _ = closing.set(step, exchange.head(step) == node));
        } else {
            closing.set(exchange.step_to(node, node), true);
        }
    }
    closing
}

/// Keeps the cheapest few cells of each kind and task outside the tree, and gives the dearest of those as the rival.
fn trim(
    oracle: &mut dyn Ask,
    tree: &Tree,
    lists: &mut Shortlists,
    closing: &Cells,
    kept: usize,
    holders: &[Step],
) -> Result<[Vec<Step>; 2], Halt> {
    let group = |step: Step| 2 * step.task as u32 + u32::from(closing.contains(step));
    let is_spare = |&step: &Step| !tree.has(step) && !tree.exchange.is_pool(step.node);
    let spare = (0..holders.len()).flat_map(|task| lists.steps(task)).filter(is_spare);
    let mut spare = Vec::from_iter(spare.map(|step| (group(step), step)));
    spare.sort_by_key(|&(group, _)| group);

    let mut rivals = [holders.to_vec(), holders.to_vec()];
    for _ in 0..kept {
        // A free task needs no rival, and there may be very many.
        let is_held = |step| !tree.exchange.is_pool(tree.exchange.head(step));
        let can_lead = |&(_, step): &(u32, Step)| is_held(step) && !lists.unpriced.contains(step);
        let mut winners = Vec::from_iter(spare.iter().copied().filter(can_lead));
        knock_out_each_where(
            oracle,
            &mut winners,
            |a, b| lists.can_meet(tree, [a, b]),
            |a, b| tree.question([a, b]),
        )?;
        for (group, step) in winners {
            rivals[group as usize % 2][step.task] = step;
        }
        spare.retain(|&(group, step)| rivals[group as usize % 2][step.task] != step);
    }
    spare.into_iter().for_each(|(_, step)| lists.remove(step));
    Ok(rivals)
}

/// Lists those of the `asked` cells that beat their task's rival.
fn meet(
    oracle: &mut dyn Ask,
    tree: &Tree,
    lists: &mut Shortlists,
    asked: &Cells,
    rivals: &[Step],
) -> Result<(), Halt> {
    let all_rows =
        Vec::from_iter((0..tree.exchange.agents).map(|node| tree.side(Step { node, task: 0 })));
    let columns = &Vec::from_iter(rivals.iter().map(|&rival| tree.side(rival)));
    let stride = tree.exchange.strides[1] as u32;
    let width = asked.width;
    let together = (LONGEST_PASS / (64 * width)).max(1);
    for (first, rows) in (0..).step_by(together).zip(all_rows.chunks(together)) {
        let asked = &asked.words[first * width..][..rows.len() * width];
        let step = |bit: usize| Step { node: first + bit / 64 / width, task: bit % (64 * width) };
        let pass = Pass::Forks(Forks {
            chains: &tree.chains,
            rows,
            stride,
            columns,
            asked,
            passing: Ordering::Less,
        });
        lists.allowance = lists.allowance.saturating_sub(pass.count() as u32);
        let mut passed = vec![0; asked.len()];
        if oracle.offer_pass(&pass, &mut passed) {
            ones(&passed).for_each(|bit| lists.add(step(bit)));
            continue;
        }
        let mut answers = Vec::new();
        let questions = ones(asked).map(step).map(|step| tree.question([step, rivals[step.task]]));
        ask_all(oracle, questions, &mut answers)?;
        let winners = ones(asked).zip(answers).filter(|(_, answer)| answer.is_lt());
        winners.for_each(|(bit, _)| lists.add(step(bit)));
    }
    Ok(())
}
