//! Settles what the tree left in doubt, one agent at a time.
//!
//! Let the assignment be optimal while some agents keep their tasks. If one of them is released, the
//! optimum differs by one shortest cycle through it, which Bellman and Ford's method finds. Where
//! forbidden cells leave two paths to a node incomparable, both are kept.

use std::collections::VecDeque;

use bitvec::prelude::*;
use cmpopt_oracle::driver::{Ask, Halt};

use super::closing::Closer;
use super::exchange::{Exchange, Step};

/// The most paths that a node keeps. Once one was dropped the proof is lost, and two will do.
const MAX_PATHS: usize = 64;

/// Releases the `held` agents, and says whether the result is proved optimal. With no forbidden cell
/// it is, after O(n³) comparisons for each whatever the answers are.
pub(super) fn release(
    oracle: &mut dyn Ask,
    exchange: &mut Exchange<'_>,
    component: &[usize],
    mut held: BitVec,
) -> Result<bool, Halt> {
    let mut is_proved = true;
    while let Some(root) = held.first_one() {
        held.set(root, false);
        let usable = |node: usize| {
            component[node] == component[root] && held.get(node).is_none_or(|bit| !bit)
        };
        let mut search = Search::new(exchange, is_proved);
        let cycle = search.shortest_cycle(oracle, exchange, root, usable)?;
        is_proved = search.is_complete;
        exchange.rotate(&cycle);
    }
    Ok(is_proved)
}

/// A path, by its last step and the label of the rest.
struct Label {
    previous: Option<usize>,
    step: Step,
}

struct Search {
    labels: Vec<Label>,
    /// The labels at each node that none is known to beat.
    kept: Vec<Vec<usize>>,
    closer: Closer,
    /// Whether no path was dropped for want of room.
    is_complete: bool,
}

impl Search {
    fn new(exchange: &Exchange<'_>, is_complete: bool) -> Self {
        let kept = vec![Vec::new(); exchange.nodes()];
        Self { labels: Vec::new(), kept, closer: Closer::new(exchange), is_complete }
    }

    /// It is empty if no cycle is negative.
    fn shortest_cycle(
        &mut self,
        oracle: &mut dyn Ask,
        exchange: &mut Exchange<'_>,
        root: usize,
        usable: impl Fn(usize) -> bool + Copy,
    ) -> Result<Vec<Step>, Halt> {
        let mut best = Vec::new();
        let mut queue = VecDeque::from([(root, None)]);
        while let Some((node, previous)) = queue.pop_front() {
            if previous.is_some_and(|label| !self.kept[node].contains(&label)) {
                continue;
            }
            let start = self.path(previous);
            for step in exchange.steps(node).collect::<Vec<_>>() {
                let head = exchange.head(step);
                let is_simple = || head == root || start.iter().all(|earlier| earlier.node != head);
                if head == node || !usable(head) || !is_simple() {
                    continue;
                }
                let path = [&start[..], &[step]].concat();
                if head == root {
                    if oracle.ask(&exchange.question([&path, &best]))?.is_lt() {
                        best = path;
                    }
                } else if self.makes_room(oracle, exchange, path, usable)? {
                    queue.push_back((head, Some(self.labels.len())));
                    self.kept[head].push(self.labels.len());
                    self.labels.push(Label { previous, step });
                }
            }
        }
        Ok(best)
    }

    /// Drops the paths that `path` beats, and says whether it is to be kept itself.
    fn makes_room(
        &mut self,
        oracle: &mut dyn Ask,
        exchange: &mut Exchange<'_>,
        path: Vec<Step>,
        usable: impl Fn(usize) -> bool + Copy,
    ) -> Result<bool, Halt> {
        let end = exchange.head(path[path.len() - 1]);
        let mut has_won = false;
        for rival in self.kept[end].clone() {
            let mut cycles = [path.clone(), self.path(Some(rival))];
            if !self.closer.close(exchange, &mut cycles, |_| true) {
                continue;
            }
            if oracle.ask(&exchange.question([&cycles[0], &cycles[1]]))?.is_ge() {
                return Ok(has_won);
            }
            self.kept[end].retain(|&label| label != rival);
            has_won = true;
        }
        if has_won || self.kept[end].is_empty() {
            return Ok(true);
        }
        if !self.closer.can_close(exchange, &path, usable) {
            return Ok(false);
        }
        let has_room = self.kept[end].len() < if self.is_complete { MAX_PATHS } else { 2 };
        self.is_complete &= has_room;
        Ok(has_room)
    }

    fn path(&self, label: Option<usize>) -> Vec<Step> {
        let labels = std::iter::successors(label, |&label| self.labels[label].previous);
        let mut steps: Vec<Step> = labels.map(|label| self.labels[label].step).collect();
        steps.reverse();
        steps
    }
}

#[cfg(test)]
mod tests {
    use cmpopt_oracle::driver::Run;
    use cmpopt_oracle::{Checked, from_fn};

    use super::super::{Assignments, Tree, insertion::insert_cells};
    use super::*;

    #[test]
    fn releasing_every_agent_finishes_what_the_tree_began() {
        for (n, modulus) in (0..12).flat_map(|n| [3, 7, 101].map(|modulus| (n, modulus))) {
            let family = Assignments::new(n, n + n % 3);
            let cost = |cells: &[u32]| {
                cells.iter().map(|cell| cell * cell * 31 / 5 % modulus).sum::<u32>()
            };
            let mut judge = Run::new(Checked::new(from_fn(|a, b| cost(a).cmp(&cost(b))), &family));
            let [mut whole, mut mixed] =
                [(); 2].map(|()| Tree::new(Exchange::new(&family).unwrap()));
            assert!(insert_cells(&mut judge, &mut whole, usize::MAX).unwrap().not_any());
            let held = insert_cells(&mut judge, &mut mixed, 2 * n).unwrap();
            assert!(release(&mut judge, &mut mixed.exchange, &mixed.component, held).unwrap());
            assert_eq!(cost(&mixed.exchange.cells), cost(&whole.exchange.cells));
        }
    }
}
