//! Settles what the tree left in doubt, one agent at a time.
//!
//! Let the assignment be optimal while some agents keep their tasks. If one of them is released, the
//! optimum differs by one shortest cycle through it, which Bellman and Ford's method finds. Where
//! forbidden cells leave two paths to a node incomparable, both are kept.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use bitvec::prelude::*;
use cmpopt_core::driver::{Ask, Changed, Halt, Lockstep};

use super::cells::Step;
use super::closing::Closer;
use super::exchange::Exchange;

/// Releases the `fixed` agents, and says whether the result is proved optimal. With no forbidden cell
/// it is, after O(n³) comparisons for each whatever the answers are. It gives up once it has compared paths of
/// so many steps in all as its `effort`, and can then be called again.
pub(super) fn release(
    oracle: &mut dyn Ask,
    exchange: &mut Exchange,
    component: &[usize],
    fixed: &mut BitVec,
    effort: u64,
) -> Result<bool, Halt> {
    let effort = Cell::new(effort);
    oracle.enter("releases");
    while let Some(root) = fixed.first_one() {
        oracle.count_down(fixed.count_ones(), "agents");
        fixed.set(root, false);
        let is_free = |node: usize| fixed.get(node).is_none_or(|is_fixed| !is_fixed);
        let search = Search {
            exchange,
            root,
            usable: &|node| component[node] == component[root] && is_free(node),
            effort: &effort,
            kept: vec![RefCell::default(); exchange.nodes()],
            queue: RefCell::default(),
            closer: RefCell::default(),
            lockstep: Lockstep::default(),
        };
        let cycle = search.shortest_cycle(oracle)?;
        if effort.get() == 0 {
            fixed.set(root, true);
            return Ok(false);
        }
        exchange.rotate(&cycle);
    }
    Ok(true)
}

/// Steps from the root.
type Path = Rc<[Step]>;

struct Search<'a> {
    exchange: &'a Exchange,
    root: usize,
    usable: &'a dyn Fn(usize) -> bool,
    /// How much of it is left.
    effort: &'a Cell<u64>,
    /// The paths to each node that none is known to beat. The root's is the shortest cycle so far.
    kept: Vec<RefCell<Vec<Path>>>,
    /// The paths to go on from, each with its end.
    queue: RefCell<VecDeque<(usize, Path)>>,
    closer: RefCell<Closer>,
    lockstep: Lockstep<Changed<'a, Exchange>>,
}

impl Search<'_> {
    /// It is empty if no cycle through the root is negative.
    fn shortest_cycle(self, oracle: &mut dyn Ask) -> Result<Path, Halt> {
        self.keep(self.root, Path::default());
        let next = || self.queue.borrow_mut().pop_front().filter(|_| self.effort.get() > 0);
        while let Some((node, path)) = next() {
            let is_unbeaten = self.kept[node].borrow().iter().any(|kept| Rc::ptr_eq(kept, &path));
            if is_unbeaten {
                self.extend(oracle, node, &path)?;
            }
        }
        Ok(self.kept[self.root].take().remove(0))
    }

    /// Offers each step from the end of `path`. Those to different heads do not affect each other, and
    /// share batches.
    fn extend(&self, oracle: &mut dyn Ask, end: usize, path: &[Step]) -> Result<(), Halt> {
        let head = |step: &Step| self.exchange.head(*step);
        let is_new = |node| node == self.root || path.iter().all(|step| step.node != node);
        let is_open = |node| node != end && (self.usable)(node) && is_new(node);
        let mut steps = Vec::from_iter(self.exchange.steps(end).filter(|step| is_open(head(step))));
        steps.sort_by_key(head);
        let offer_each = async |steps: &[Step]| {
            for &step in steps {
                self.offer(head(&step), [path, &[step]].concat()).await;
            }
            Ok(())
        };
        self.lockstep.run(oracle, steps.chunk_by(|a, b| head(a) == head(b)).map(&offer_each))
    }

    /// Drops the paths to `end` that `path` beats, and keeps it unless one beats it first. Once it has dropped
    /// one it has to stay, since the path that beats it may be incomparable with the dropped one.
    async fn offer(&self, end: usize, path: Vec<Step>) {
        let Self { exchange, kept, closer, .. } = self;
        let rivals = kept[end].borrow().clone();
        for rival in &rivals {
            self.effort.set(self.effort.get().saturating_sub((path.len() + rival.len()) as u64));
            let mut cycles = [path.clone(), rival.to_vec()];
            if end != self.root && !closer.borrow_mut().close(exchange, &mut cycles, |_| true) {
                continue;
            }
            if self.lockstep.ask(exchange.change([&cycles[0], &cycles[1]])).await.is_lt() {
                kept[end].borrow_mut().retain(|other| !Rc::ptr_eq(other, rival));
            } else if kept[end].borrow().len() == rivals.len() {
                return;
            } else {
                break;
            }
        }
        let left = kept[end].borrow().len();
        let is_incomparable = left > 0 && left == rivals.len();
        if is_incomparable
            && closer.borrow_mut().way_back(exchange, [&path, &[]], 0, self.usable).is_none()
        {
            return;
        }
        self.keep(end, path.into());
    }

    fn keep(&self, end: usize, path: Path) {
        self.kept[end].borrow_mut().push(path.clone());
        if end != self.root || path.is_empty() {
            self.queue.borrow_mut().push_back((end, path));
        }
    }
}

#[cfg(test)]
mod tests {
    use cmpopt_core::driver::{Base, Run};
    use cmpopt_core::{Checked, from_fn};

    use super::super::{Assignments, Tree, first_assignment, insertion::insert_cells};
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
                [(); 2].map(|()| Tree::new(first_assignment(&family).unwrap()));
            assert!(insert_cells(&mut judge, &mut whole, u32::MAX).unwrap().not_any());
            let mut fixed = insert_cells(&mut judge, &mut mixed, 2 * n as u32).unwrap();
            assert!(
                release(&mut judge, &mut mixed.exchange, &mixed.component, &mut fixed, u64::MAX)
                    .unwrap()
            );
            assert_eq!(cost(&mixed.exchange.to_vec()), cost(&whole.exchange.to_vec()));
        }
    }
}
