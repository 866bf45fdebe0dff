//! What every front end needs of a problem.

use std::fmt::Display;

use cmpopt::matroids::Matroid;
use cmpopt::oracle::{Comparison, Equality, Feasible, Marginal, Target, TargetEquality};
use cmpopt::{Failure, Guarantee, Oracle};

use crate::Assumption;

/// A problem's structure and its solver's options. It holds nothing that is hidden.
pub trait Problem: Sync {
    /// What the solver finds.
    type Solution: Send + Sync + 'static;

    /// The size of the ground set that questions are about.
    fn elements(&self) -> usize;

    /// The name of the method, where there is a choice.
    fn method(&self) -> Option<&'static str> {
        None
    }

    /// The solutions that a question may hold.
    fn family(&self) -> impl Feasible;

    /// What its guarantee takes on trust from the judge.
    fn assumptions(&self) -> Vec<Assumption> {
        Assumption::of_sums()
    }

    /// Runs the solver.
    fn solve<E: Display>(&self, judge: impl Judge<E>)
    -> Result<Solved<Self::Solution>, Failure<E>>;
}

/// An oracle that takes every kind of question, and fails with `E`.
pub trait Judge<E>:
    Oracle<Comparison, Error = E>
    + Oracle<Marginal, Error = E>
    + Oracle<Equality, Error = E>
    + Oracle<Target, Error = E>
    + Oracle<TargetEquality, Error = E>
{
}

impl<E, O> Judge<E> for O where
    O: Oracle<Comparison, Error = E>
        + Oracle<Marginal, Error = E>
        + Oracle<Equality, Error = E>
        + Oracle<Target, Error = E>
        + Oracle<TargetEquality, Error = E>
{
}

/// The result of any solver.
pub struct Solved<T> {
    /// What it found.
    pub solution: T,
    /// The questions that it asked.
    pub comparisons: u64,
    /// How many times the solver waited for answers.
    pub rounds: u64,
    /// What it promises.
    pub guarantee: Guarantee,
}

/// A [`Solved`] with the costs and the guarantee of the library's result `$found`.
macro_rules! solved {
    ($found:ident, $solution:expr) => {
        $crate::Solved {
            comparisons: $found.comparisons,
            rounds: $found.rounds,
            guarantee: $found.guarantee,
            solution: $solution,
        }
    };
}
pub(crate) use solved;

/// A matroid of any kind.
pub type AnyMatroid<'m> = Box<dyn Matroid + Send + 'm>;
