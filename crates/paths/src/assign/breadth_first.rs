//! Breadth-first search in the exchange graph. It asks nothing.

use cmpopt_core::order::ones;

use super::cells::Step;
use super::exchange::Exchange;

/// What the latest search reached. The next one reuses its memory.
#[derive(Default)]
pub(super) struct BreadthFirst {
    /// The nodes, from the start on.
    pub reached: Vec<usize>,
    /// The step to each of them but the start.
    pub reached_by: Vec<Option<Step>>,
    /// A bit for each task that it has looked at.
    seen: Vec<u64>,
}

impl BreadthFirst {
    /// The steps, last first, of a shortest way from `start` to a goal through nodes that it `may_pass`.
    pub fn search(
        &mut self,
        exchange: &Exchange,
        start: usize,
        is_goal: impl Fn(usize) -> bool,
        may_pass: impl Fn(usize) -> bool,
    ) -> Option<Vec<Step>> {
        for node in self.reached.drain(..) {
            self.reached_by[node] = None;
        }
        self.reached_by.resize(exchange.agents + 1, None);
        self.seen.clear();
        self.seen.resize(exchange.allowed.width, 0);
        self.reached.push(start);
        let mut searched = 0;
        while let Some(&node) = self.reached.get(searched) {
            for (nth, (seen, allowed)) in
                self.seen.iter_mut().zip(exchange.allowed.row(node)).enumerate()
            {
                let new = allowed & !*seen;
                *seen |= new;
                for bit in ones(&[new]) {
                    let step = Step { node, task: 64 * nth + bit };
                    let head = exchange.head(step);
                    if is_goal(head) {
                        let earlier = |step: &Step| self.reached_by[step.node];
                        return Some(std::iter::successors(Some(step), earlier).collect());
                    }
                    if head != start && self.reached_by[head].is_none() && may_pass(head) {
                        self.reached_by[head] = Some(step);
                        self.reached.push(head);
                    }
                }
            }
            searched += 1;
        }
        None
    }
}
