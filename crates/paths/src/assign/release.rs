//! Settles what the tree left in doubt, one agent at a time.
//!
//! Let the assignment be optimal while some agents keep their tasks. If one of them is released, the
//! optimum differs by one shortest cycle through it, which Bellman and Ford's method finds. Where
//! forbidden cells leave two paths to a node incomparable, both are kept.

use std::cell::RefCell;
use std::collections::VecDeque;

use bitvec::prelude::*;
use cmpopt_oracle::driver::{Ask, Change, Halt, Lockstep};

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
        let paths = RefCell::new(Paths::new(exchange, root, is_proved));
        Search { exchange, root, usable, paths: &paths, lockstep: Lockstep::default() }
            .run(oracle)?;
        let Paths { best, is_complete, .. } = paths.into_inner();
        is_proved = is_complete;
        exchange.rotate(&best);
    }
    Ok(is_proved)
}

/// A path, by its last step and the label of the rest.
struct Label {
    previous: Option<usize>,
    step: Step,
}

struct Search<'a, U> {
    exchange: &'a Exchange<'a>,
    root: usize,
    usable: U,
    paths: &'a RefCell<Paths>,
    lockstep: Lockstep<Change<'a>>,
}

impl<U: Fn(usize) -> bool + Copy> Search<'_, U> {
    /// Steps from one node to different heads do not affect each other, and share batches.
    fn run(&self, oracle: &mut dyn Ask) -> Result<(), Halt> {
        let head = |step: &Step| self.exchange.head(*step);
        let next = || self.paths.borrow_mut().next_open();
        while let Some((node, previous)) = next() {
            let start = self.paths.borrow().path(previous);
            let is_new =
                |head| head == self.root || start.iter().all(|earlier| earlier.node != head);
            let is_open = |head| head != node && (self.usable)(head) && is_new(head);
            let mut steps =
                Vec::from_iter(self.exchange.steps(node).filter(|step| is_open(head(step))));
            steps.sort_by_key(head);
            let try_each = async |steps: &[Step]| {
                for &step in steps {
                    self.offer([&start[..], &[step]].concat(), Label { previous, step }).await;
                }
                Ok(())
            };
            self.lockstep.run(oracle, steps.chunk_by(|a, b| head(a) == head(b)).map(&try_each))?;
        }
        Ok(())
    }

    /// Drops the paths that `path` beats, and keeps it unless one beats it.
    async fn offer(&self, path: Vec<Step>, label: Label) {
        let Self { exchange, paths, lockstep, .. } = self;
        let end = exchange.head(label.step);
        if end == self.root {
            let question = exchange.change([&path, &paths.borrow().best]);
            if lockstep.ask(question).await.is_lt() {
                paths.borrow_mut().best = path;
            }
            return;
        }
        let mut has_won = false;
        let rivals = paths.borrow().kept[end].clone();
        for rival in rivals {
            let mut cycles = [path.clone(), paths.borrow().path(Some(rival))];
            if !paths.borrow_mut().closer.close(exchange, &mut cycles, |_| true) {
                continue;
            }
            if lockstep.ask(exchange.change([&cycles[0], &cycles[1]])).await.is_ge() {
                if has_won {
                    paths.borrow_mut().keep(end, label);
                }
                return;
            }
            paths.borrow_mut().kept[end].retain(|&other| other != rival);
            has_won = true;
        }
        let paths = &mut *paths.borrow_mut();
        let is_alone = has_won || paths.kept[end].is_empty();
        if is_alone || paths.closer.can_close(exchange, &path, self.usable) && paths.has_room(end) {
            paths.keep(end, label);
        }
    }
}

struct Paths {
    labels: Vec<Label>,
    /// The labels at each node that none is known to beat.
    kept: Vec<Vec<usize>>,
    /// The nodes to go on from, each with its label.
    queue: VecDeque<(usize, Option<usize>)>,
    /// The shortest cycle so far. It is empty if none is negative.
    best: Vec<Step>,
    closer: Closer,
    /// Whether no path was dropped for want of room.
    is_complete: bool,
}

impl Paths {
    fn new(exchange: &Exchange<'_>, root: usize, is_complete: bool) -> Self {
        Self {
            labels: Vec::new(),
            kept: vec![Vec::new(); exchange.nodes()],
            queue: VecDeque::from([(root, None)]),
            best: Vec::new(),
            closer: Closer::new(exchange),
            is_complete,
        }
    }

    /// The next entry of the queue whose path has not been beaten since.
    fn next_open(&mut self) -> Option<(usize, Option<usize>)> {
        let mut entries = std::iter::from_fn(|| self.queue.pop_front());
        entries.find(|(node, label)| label.is_none_or(|label| self.kept[*node].contains(&label)))
    }

    fn keep(&mut self, node: usize, label: Label) {
        self.queue.push_back((node, Some(self.labels.len())));
        self.kept[node].push(self.labels.len());
        self.labels.push(label);
    }

    /// If there is none, the proof is lost.
    fn has_room(&mut self, node: usize) -> bool {
        let has_room = self.kept[node].len() < if self.is_complete { MAX_PATHS } else { 2 };
        self.is_complete &= has_room;
        has_room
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
