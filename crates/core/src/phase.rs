//! Where a solver's questions go, and how far it has come.

use std::borrow::Cow;
use std::fmt;

/// A part of a solver's work, and what it has asked. The phases of a run add up to its comparisons.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Phase {
    /// What the solver was doing, such as `least degree`.
    pub name: Cow<'static, str>,
    /// The answers that it received meanwhile.
    pub comparisons: u64,
}

/// How far a run has come. A solver tells its oracle through [`Oracle::hear`](crate::Oracle::hear).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Status {
    /// The name of the present [`Phase`], or nothing if the solver has none.
    pub phase: &'static str,
    /// How many things are still to be dealt with, and what they are called.
    pub left: Option<(usize, &'static str)>,
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.phase)?;
        self.left.map_or(Ok(()), |(count, things)| write!(out, ", {count} {things} left"))
    }
}

/// Adds up the comparisons of each phase, in the order in which they first ask.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    phases: Vec<Phase>,
    /// The comparisons of all of them.
    total: u64,
}

impl Tally {
    /// Gives the phase `name` all of a run's `comparisons` that no phase has yet.
    pub fn charge(&mut self, name: Cow<'static, str>, comparisons: u64) {
        let new = comparisons - self.total;
        self.total = comparisons;
        if new == 0 {
            return;
        }
        match self.phases.iter_mut().find(|phase| phase.name == name) {
            Some(phase) => phase.comparisons += new,
            None => self.phases.push(Phase { name, comparisons: new }),
        }
    }

    /// The phases that have asked anything.
    pub fn phases(&self) -> &[Phase] {
        &self.phases
    }
}
