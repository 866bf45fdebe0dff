//! What every front end needs of a problem.

use std::fmt::Display;

use cmpopt::matroids::Matroid;
use cmpopt::oracle::{Feasible, Judge, Phase, Reversed};
use cmpopt::{Element, Failure, Guarantee};

use crate::outside::Brief;
use crate::{Assumption, Simulated, Watch, Watched};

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

    /// Whether the solver itself allows for wrong answers.
    fn expects_errors(&self) -> bool {
        !self.assumptions().contains(&Assumption::Truthful)
    }

    /// What an outside solver is told, if one can solve it.
    fn brief(&self) -> Option<Brief<Self::Solution>> {
        None
    }

    /// Runs the solver.
    fn solve<E: Display>(&self, judge: impl Judge<E>)
    -> Result<Solved<Self::Solution>, Failure<E>>;

    /// Runs it against a simulated judge with no wrapper but a `watch`.
    fn solve_simulated(
        &self,
        judge: Simulated<'_>,
        maximize: bool,
        watch: &mut dyn Watch,
    ) -> Result<Solved<Self::Solution>, Failure> {
        self.solve(Reversed::when(maximize, Watched::new(judge, watch)))
    }
}

/// The result of any solver.
pub struct Solved<T> {
    /// What it found.
    pub solution: T,
    /// The questions that it asked.
    pub comparisons: u64,
    /// How many times the solver waited for answers.
    pub rounds: u64,
    /// Where the comparisons went, if the solver has phases.
    pub phases: Vec<Phase>,
    /// What it promises.
    pub guarantee: Guarantee,
}

/// A [`Solved`] with the costs and the guarantee of the library's result `$found`.
macro_rules! solved {
    ($found:ident, $solution:expr) => {
        solved!($found, $solution, Vec::new())
    };
    ($found:ident, $solution:expr, $phases:expr) => {
        $crate::Solved {
            phases: $phases,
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

/// The best sets in two matroids, or the best matchings.
pub struct BestSets {
    /// The one that the goal asks for.
    pub solution: Vec<Element>,
    /// The lightest of each size, if the goal asks for those too.
    pub by_size: Vec<Vec<Element>>,
}
