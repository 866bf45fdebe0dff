//! The arcs that are likeliest to enter the tree. Each is tried less often the more it has failed.

use std::collections::VecDeque;

use super::exchange::Step;
use super::tree::Tree;

/// An arc leaves the list after this many failures in a row.
const MAX_FAILURES: u8 = 12;
const UNLISTED: u8 = u8::MAX;
/// The wait doubles with each failure, up to this many turns.
const LONGEST_WAIT: usize = 256;

struct Entry {
    step: Step,
    /// The tree's clock when the arc was last priced.
    priced_at: u64,
}

pub(super) struct Shortlist {
    tasks: usize,
    /// For each arc.
    failures: Vec<u8>,
    /// The entries that are due in this turn, the next, and so on.
    calendar: VecDeque<VecDeque<Entry>>,
}

impl Shortlist {
    pub fn new(nodes: usize, tasks: usize) -> Self {
        let calendar = (0..=LONGEST_WAIT).map(|_| VecDeque::new()).collect();
        Self { tasks, failures: vec![UNLISTED; nodes * tasks], calendar }
    }

    /// Lists an arc that has just been priced, as if it had at most so many `failures`.
    pub fn add(&mut self, step: Step, failures: u8, tree: &Tree<'_>) {
        let own = self.failures_of(step);
        let is_new = *own == UNLISTED;
        *own = failures.min(*own);
        if is_new {
            self.schedule(step, tree);
        }
    }

    /// Notes that an arc from the list did not enter.
    pub fn demote(&mut self, step: Step) {
        let failures = self.failures_of(step);
        if *failures < MAX_FAILURES {
            *failures += 1;
        }
    }

    /// Visits one entry or starts a turn. Gives the entry's arc if that may have become cheaper.
    pub fn visit(&mut self, tree: &Tree<'_>) -> Option<Step> {
        let Some(Entry { step, priced_at }) = self.calendar[0].pop_front() else {
            self.calendar.rotate_left(1);
            return None;
        };
        if *self.failures_of(step) == MAX_FAILURES {
            *self.failures_of(step) = UNLISTED;
            return None;
        }
        self.schedule(step, tree);
        tree.may_have_fallen(step, priced_at).then_some(step)
    }

    fn schedule(&mut self, step: Step, tree: &Tree<'_>) {
        let wait = LONGEST_WAIT.min(1 << *self.failures_of(step));
        self.calendar[wait].push_back(Entry { step, priced_at: tree.clock });
    }

    fn failures_of(&mut self, step: Step) -> &mut u8 {
        &mut self.failures[step.node * self.tasks + step.task]
    }
}
