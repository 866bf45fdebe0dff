//! Arcs that were lately in the tree, and so are likeliest to gain again. It is the simplex method's
//! candidate list, in which an arc is tried less often the more it has failed.

use std::collections::VecDeque;

use super::exchange::{Exchange, Step};
use super::tree::Tree;
use super::tuning::{LONGEST_WAIT, MOST_FAILURES};

pub(super) struct Shortlist {
    /// By task and node, each listed arc's tries since it was last added.
    failures: Vec<Vec<Option<u8>>>,
    /// The arcs that are due in this turn, the next, and so on. Each has the tree's clock at its last visit.
    calendar: VecDeque<VecDeque<(Step, u32)>>,
}

impl Shortlist {
    pub fn new(exchange: &Exchange<'_>) -> Self {
        Self {
            failures: vec![vec![None; exchange.nodes()]; exchange.tasks],
            calendar: vec![VecDeque::new(); 1 + LONGEST_WAIT].into(),
        }
    }

    /// Lists an arc as if it had at most so many `failures`, and says whether it is new.
    pub fn add(&mut self, step: Step, failures: u8) -> bool {
        let own = &mut self.failures[step.task][step.node];
        let is_new = own.is_none();
        *own = Some(own.map_or(failures, |own| own.min(failures)));
        if is_new {
            self.calendar[LONGEST_WAIT.min(1 << failures)].push_back((step, 0));
        }
        is_new
    }

    /// Visits one arc or starts a turn. Gives the arc if a pivot has favoured it, and counts that as a failure.
    pub fn visit(&mut self, tree: &Tree<'_>) -> Option<Step> {
        let Some((step, visited_at)) = self.calendar[0].pop_front() else {
            self.calendar.rotate_left(1);
            return None;
        };
        let own = &mut self.failures[step.task][step.node];
        own.take_if(|failures| *failures == MOST_FAILURES);
        let failures = own.as_mut()?;
        self.calendar[LONGEST_WAIT.min(1 << *failures)].push_back((step, tree.clock));
        let is_tried = tree.favoured_at(step) > visited_at && !tree.has(step);
        *failures += u8::from(is_tried);
        is_tried.then_some(step)
    }
}
