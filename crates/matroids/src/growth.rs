//! Successive shortest paths: the lightest set of each size, from that of the size before.

use cmpopt_core::driver::{Ask, Base, Edit, Halt, Run};
use cmpopt_core::{Element, Failure, Guarantee, Oracle};

use crate::members::Members;

/// Which common independent set is wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// The lightest of any size, which is empty if all weights are positive.
    #[default]
    Lightest,
    /// The lightest of those of the largest size.
    Largest,
    /// The lightest of each size, and the lightest of those.
    EachSize,
    /// The lightest of each size, and the largest of those.
    LargestAndEachSize,
}

impl Goal {
    /// The goal for a caller who wants the `largest` set, `each_size`, both or neither.
    pub fn new(largest: bool, each_size: bool) -> Self {
        match (largest, each_size) {
            (false, false) => Self::Lightest,
            (true, false) => Self::Largest,
            (false, true) => Self::EachSize,
            (true, true) => Self::LargestAndEachSize,
        }
    }

    fn lists_sizes(self) -> bool {
        matches!(self, Self::EachSize | Self::LargestAndEachSize)
    }
}

cmpopt_core::options! {
    /// Options of [`intersect`](crate::intersect) and [`bipartite_matching`](crate::bipartite_matching).
    IntersectionOptions {
        /// Which set is wanted.
        goal: Goal = Goal::Lightest,
    }
}

/// A best common independent set.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Intersection {
    /// The set, ascending.
    pub solution: Vec<Element>,
    /// If the goal asks for it, the lightest set of each size from zero up. Otherwise empty.
    pub by_size: Vec<Vec<Element>>,
    /// The comparisons asked.
    pub comparisons: u64,
    /// How many times the solver waited for answers.
    pub rounds: u64,
    /// Always exact.
    pub guarantee: Guarantee,
}

/// A search for augmenting paths that keeps what it has learnt.
pub(crate) trait Augmenting {
    /// The change that gives the lightest set of the next size. `set` is empty at first, and then
    /// follows these changes.
    fn next_path(&mut self, oracle: &mut dyn Ask, set: &Members) -> Result<Option<Edit>, Halt>;
}

/// Goes up the sizes with `search`, unless that failed to start.
pub(crate) fn grow<O: Oracle>(
    oracle: O,
    goal: Goal,
    search: Result<impl Augmenting, Halt>,
) -> Result<Intersection, Failure<O::Error>> {
    let mut run = Run::new(oracle);
    let mut sets = Sets::default();
    let outcome = search.and_then(|mut search| sets.grow(&mut run, goal, &mut search));
    let best = sets.lightest.unwrap_or_else(|| sets.latest.to_vec());
    match outcome {
        Ok(()) => Ok(Intersection {
            solution: best,
            by_size: sets.by_size,
            comparisons: run.comparisons(),
            rounds: run.rounds(),
            guarantee: Guarantee::Exact,
        }),
        Err(halt) => Err(run.fail(halt, Some(best))),
    }
}

/// The sets that a run has settled on so far.
#[derive(Default)]
struct Sets {
    latest: Members,
    /// The lightest of any size, if that is wanted and has been passed.
    lightest: Option<Vec<Element>>,
    by_size: Vec<Vec<Element>>,
}

impl Sets {
    fn grow(
        &mut self,
        oracle: &mut dyn Ask,
        goal: Goal,
        search: &mut dyn Augmenting,
    ) -> Result<(), Halt> {
        let wants_lightest = matches!(goal, Goal::Lightest | Goal::EachSize);
        loop {
            self.by_size.extend(goal.lists_sizes().then(|| self.latest.to_vec()));
            let Some(path) = search.next_path(oracle, &self.latest)? else { return Ok(()) };
            // The least weight is convex in the size, so it never falls again once it stops.
            if wants_lightest
                && self.lightest.is_none()
                && oracle.ask(&self.latest.compare(path.clone(), Edit::default()))?.is_ge()
            {
                if goal == Goal::Lightest {
                    return Ok(());
                }
                self.lightest = Some(self.latest.to_vec());
            }
            self.latest.apply(&path);
        }
    }
}
