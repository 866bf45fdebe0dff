//! A search over criteria as a problem. Several commands pose it, so it stands below them all.

use std::sync::Mutex;

use cmpopt::criteria::{
    Criterion, Family, Found, Leader, Optimizer, SearchMethod, SearchOptions, Sign, Stopped, search,
};
use cmpopt::oracle::Feasible;
use cmpopt::{Element, Failure};

use crate::problem::solved;
use crate::{Assumption, Judge, Problem, Solved};

/// The solution of least cost, where cost is a hidden weighted sum of its totals.
pub struct Optimize {
    pub(crate) source: Source,
    pub(crate) options: SearchOptions,
    /// How far the latest run had come, if it stopped early.
    leader: Mutex<Option<Box<Leader>>>,
}

/// Where the solutions come from.
pub enum Source {
    /// A family that the library optimises.
    Known(Box<Family>),
    /// The user's optimiser.
    Outside(Mutex<Box<dyn Optimizer + Send>>),
}

impl Source {
    /// The user's `optimizer`.
    pub fn outside(optimizer: impl Optimizer + Send + 'static) -> Self {
        Self::Outside(Mutex::new(Box::new(optimizer)))
    }

    /// Lends the optimiser to `work`.
    pub fn with<T>(&self, work: impl FnOnce(&mut dyn Optimizer) -> T) -> T {
        match self {
            Self::Known(family) => work(&mut &**family),
            Self::Outside(optimizer) => work(&mut **optimizer.lock().expect("no run has panicked")),
        }
    }
}

impl Optimize {
    /// A search of `source`.
    pub fn new(source: Source, options: SearchOptions) -> Self {
        Self { source, options, leader: Mutex::new(None) }
    }

    /// The leader of a run that has just stopped early.
    pub fn take_leader(&self) -> Option<Box<Leader>> {
        self.leader.lock().ok()?.take()
    }
}

impl Problem for Optimize {
    type Solution = Found;

    /// Only the user's optimiser knows its own.
    fn elements(&self) -> usize {
        match &self.source {
            Source::Known(family) => family.elements(),
            Source::Outside(_) => usize::MAX,
        }
    }

    fn method(&self) -> Option<&'static str> {
        Some(self.options.method.name())
    }

    fn assumptions(&self) -> Vec<Assumption> {
        let is_signed = |criterion: &Criterion| criterion.sign != Sign::Either;
        let has_signs = self.source.with(|optimizer| optimizer.criteria().iter().any(is_signed));
        let is_robust = self.options.method == SearchMethod::Robust;
        Assumption::of_choices(
            is_robust.then_some(&[Assumption::RoughlyLinear, Assumption::Corner]),
            has_signs,
        )
    }

    fn family(&self) -> impl Feasible {
        |solution: &[Element]| match &self.source {
            Source::Known(family) => (&**family).check(solution),
            Source::Outside(_) => Ok(()),
        }
    }

    fn solve<E>(&self, judge: impl Judge<E>) -> Result<Solved<Found>, Failure<E>> {
        match self.source.with(|optimizer| search(optimizer, judge, &self.options)) {
            Ok(found) => Ok(solved!(found, found)),
            Err(Stopped { failure, leader, .. }) => {
                *self.leader.lock().expect("no run has panicked") = leader;
                Err(failure)
            }
        }
    }
}
