//! Breadth-first search in the exchange graph. It asks nothing.

use super::exchange::{Exchange, Step};

/// What the latest search reached. The next one reuses its memory.
#[derive(Default)]
pub(super) struct BreadthFirst {
    /// The nodes, from the start on.
    pub reached: Vec<usize>,
    /// The step to each of them but the start.
    pub reached_by: Vec<Option<Step>>,
}

impl BreadthFirst {
    /// The steps, last first, of a shortest way from `start` to a goal through nodes that it `may_pass`.
    pub fn search(
        &mut self,
        exchange: &Exchange<'_>,
        start: usize,
        is_goal: impl Fn(usize) -> bool,
        may_pass: impl Fn(usize) -> bool,
    ) -> Option<Vec<Step>> {
        for node in self.reached.drain(..) {
            self.reached_by[node] = None;
        }
        self.reached_by.resize(exchange.agents + 1, None);
        self.reached.push(start);
        let mut searched = 0;
        while let Some(&node) = self.reached.get(searched) {
            for step in exchange.steps(node) {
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
            searched += 1;
        }
        None
    }
}
