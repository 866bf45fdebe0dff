//! Dynamic programming over the agents, for narrow patterns such as bands.
//!
//! There two alternating paths block each other's way back. But two partial assignments of the same
//! agents can always be compared if they leave the same tasks to the others. In a narrow pattern there
//! are few such states.

use ahash::AHashMap;
use bitvec::prelude::*;
use cmpopt_cancel::checkpoint;
use cmpopt_core::driver::{Ask, Deferred, Halt};
use cmpopt_core::order::{knock_out_each, ones};
use cmpopt_core::{Chains, Fork, Link, NONE};

use smallvec::SmallVec;

use super::cells::Step;
use super::exchange::Exchange;
use super::tree::Tree;
use super::tuning::{MOST_MOVES, ROWS_FOR_MORE_MOVES};

/// A bit for each task.
type Tasks = SmallVec<[u64; 6]>;

/// One more agent takes a task, which leads from one state to another.
#[derive(Clone, Copy)]
struct Move {
    from: u32,
    to: u32,
    agent: u16,
    task: u16,
}

impl Move {
    fn step(self) -> Step {
        Step { node: self.agent.into(), task: self.task.into() }
    }
}

/// A graph whose paths from the first state to the last are the assignments.
pub(super) struct Plan {
    states: usize,
    /// In topological order.
    moves: Vec<Move>,
}

impl Plan {
    /// It is given up once it takes more than `effort` moves for each usable arc, and some more in a large matrix.
    pub fn new(tree: &Tree, effort: usize) -> Option<Self> {
        let Exchange { agents, tasks, .. } = tree.exchange;
        let usable = |agent| {
            tree.exchange.steps(agent).filter(|&step| tree.is_usable(step)).map(|step| step.task)
        };
        let mut takers = vec![0; tasks];
        for task in (0..agents).flat_map(usable) {
            takers[task] += 1;
        }
        let mut limit = effort.saturating_mul(takers.iter().sum());
        let mut closed = takers.iter().filter(|&&count| count == 0).count();
        let width = tree.exchange.allowed.width;
        let mut open = vec![u64::MAX; width];

        let mut plan = Self { states: 1, moves: Vec::new() };
        // A state is the set of used tasks that a later agent could take.
        let mut layer = vec![Tasks::from_elem(0, width)];
        let mut numbers = AHashMap::new();
        for (done, agent) in (1..).zip(narrow_order(tree, usable)) {
            let mut options = Tasks::from_elem(0, width);
            for task in usable(agent) {
                options[task / 64] |= 1 << (task % 64);
                takers[task] -= 1;
                open[task / 64] ^= u64::from(takers[task] == 0) << (task % 64);
                closed += usize::from(takers[task] == 0);
                limit = limit.saturating_add((agents / ROWS_FOR_MORE_MOVES).pow(2));
            }
            numbers.clear();
            let mut next = Vec::new();
            for (from, used) in (plan.states - layer.len()..).zip(&layer) {
                checkpoint();
                let free =
                    Tasks::from_iter(options.iter().zip(used).map(|(option, used)| option & !used));
                let kept = Tasks::from_iter(open.iter().zip(used).map(|(open, used)| open & used));
                let kept_count = kept.iter().map(|word| word.count_ones() as usize).sum::<usize>();
                for task in ones(&free) {
                    let wasted = closed + kept_count + usize::from(takers[task] > 0) - done;
                    if wasted > tasks - agents {
                        continue;
                    }
                    let mut state = Tasks::from_slice(&kept);
                    state[task / 64] |= u64::from(takers[task] > 0) << (task % 64);
                    let to = *numbers.entry(state).or_insert_with_key(|state| {
                        next.push(Tasks::from_slice(state));
                        plan.states + next.len() - 1
                    });
                    plan.moves.push(Move {
                        from: from as u32,
                        to: to as u32,
                        agent: agent as u16,
                        task: task as u16,
                    });
                }
                if plan.moves.len() > limit.min(MOST_MOVES)
                    || next.len() * width.max(8) > MOST_MOVES / 2
                {
                    return None;
                }
            }
            plan.states += next.len();
            layer = next;
        }
        Some(plan)
    }

    /// Leaves an optimal assignment in `exchange`, after at most one comparison for each move.
    pub fn solve(&self, oracle: &mut dyn Ask, exchange: &mut Exchange) -> Result<(), Halt> {
        oracle.enter("dynamic programming");
        let last = self.states - 1;
        let mut onward: Vec<Option<Move>> = vec![None; self.states];
        let leads_on = |onward: &[Option<Move>], next: Move| {
            next.to as usize == last || onward[next.to as usize].is_some()
        };
        for &next in self.moves.iter().rev() {
            if leads_on(&onward, next) {
                onward[next.from as usize] = Some(next);
            }
        }
        // The whole assignment through a move, as a change to the present one.
        let through = |best: &[Option<Move>], middle: Move, exchange: &Exchange| -> Vec<Step> {
            let before = std::iter::successors(Some(middle), |later| best[later.from as usize]);
            let after = std::iter::successors(onward[middle.to as usize], |earlier| {
                onward[earlier.to as usize]
            });
            let steps = before.chain(after).map(Move::step);
            steps.filter(|step| exchange.task_of[step.node] != step.task).collect()
        };
        let mut best: Vec<Option<Move>> = vec![None; self.states];
        let mut chains = Chains::default();
        let mut chain_of = vec![0; self.states];
        for layer in self.moves.chunk_by(|a, b| a.agent == b.agent) {
            let viable = layer.iter().filter(|&&next| leads_on(&onward, next));
            let mut rivals = Vec::from_iter(viable.map(|&next| (next.to, next)));
            rivals.sort_by_key(|&(to, _)| to);
            knock_out_each(oracle, &mut rivals, |a, b| {
                let sides = [a, b].map(|it| (chain_of[it.from as usize], exchange.cell(it.step())));
                let (through, best, exchange) = (&through, &best, &*exchange);
                let write = move || {
                    exchange.change([&through(best, a, exchange), &through(best, b, exchange)])
                };
                Deferred::new(Fork { chains: &chains, sides }, write)
            })?;
            for (to, winner) in rivals {
                best[to as usize] = Some(winner);
                let previous = chain_of[winner.from as usize];
                let added = exchange.cell(winner.step());
                chain_of[to as usize] = chains.push(Link { previous, added, removed: NONE });
            }
        }
        let change = best[last].map(|end| through(&best, end, exchange)).unwrap_or_default();
        exchange.rotate(&change);
        Ok(())
    }
}

/// The agents, each next one being that which brings the fewest new tasks into play.
fn narrow_order<I: Iterator<Item = usize>>(tree: &Tree, usable: impl Fn(usize) -> I) -> Vec<usize> {
    let Exchange { agents, tasks, .. } = tree.exchange;
    let mut new_tasks: Vec<usize> = (0..agents).map(|agent| usable(agent).count()).collect();
    let mut is_in_play = bitvec![0; tasks];
    let mut waiting: Vec<usize> = (0..agents).collect();
    let mut order = Vec::new();
    while let Some(at) = (0..waiting.len()).min_by_key(|&at| new_tasks[waiting[at]]) {
        let agent = waiting.remove(at);
        order.push(agent);
        for task in usable(agent).filter(|&task| !is_in_play.replace(task, true)) {
            for &node in waiting.iter().filter(|&&node| tree.is_usable(Step { node, task })) {
                new_tasks[node] -= 1;
            }
        }
    }
    order
}

#[cfg(test)]
mod tests {
    use cmpopt_core::driver::{Base, Run};
    use cmpopt_core::{Checked, from_fn};

    use super::super::{Assignments, first_assignment, release::release};
    use super::*;

    #[test]
    fn it_agrees_with_shortest_cycles() {
        for (n, modulus) in (1..9).flat_map(|n| [3, 7, 101].map(|modulus| (n, modulus))) {
            let columns = n + modulus as usize % 3 - 1;
            let off_band =
                (0..n * columns).filter(|cell| (cell / columns).abs_diff(cell % columns) > 2);
            let family = Assignments::new(n, columns).forbid(off_band.map(|cell| cell as u32));
            let cost = |cells: &[u32]| {
                cells.iter().map(|cell| cell * cell * 31 / 5 % modulus).sum::<u32>()
            };
            let mut judge = Run::new(Checked::new(from_fn(|a, b| cost(a).cmp(&cost(b))), &family));
            let [mut planned, mut released] =
                [(); 2].map(|()| Tree::new(first_assignment(&family).unwrap()));
            Plan::new(&planned, 1000).unwrap().solve(&mut judge, &mut planned.exchange).unwrap();
            let mut fixed = bitvec![1; released.exchange.agents];
            assert!(
                release(
                    &mut judge,
                    &mut released.exchange,
                    &released.component,
                    &mut fixed,
                    u64::MAX
                )
                .unwrap()
            );
            assert_eq!(cost(&planned.exchange.to_vec()), cost(&released.exchange.to_vec()));
        }
    }
}
