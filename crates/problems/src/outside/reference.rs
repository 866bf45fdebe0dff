//! The command's check of an outside solver, against the built-in one.

use cmpopt::oracle::{Comparison, Pair, Reversed, Status};
use cmpopt::{Element, Error, Guarantee, Oracle};

use super::{Brief, brief};
use crate::{Problem, Refusal, Simulated, Watch};

/// The built-in solver's result. Its questions are not the outside solver's, and are not counted.
pub struct Reference<'a, S> {
    judge: Reversed<Simulated<'a>>,
    brief: Brief<S>,
    /// Ascending.
    best: Vec<Element>,
    guarantee: Guarantee,
}

struct Unwatched;

impl Watch for Unwatched {
    fn allow(&mut self, _: u64) -> Result<u64, Error> {
        Ok(u64::MAX)
    }

    fn hear(&mut self, _: Status) {}
}

impl<'a, S> Reference<'a, S> {
    /// Solves `problem`, and refuses it if it has no best solution.
    pub fn new<P: Problem<Solution = S>>(
        problem: &P,
        judge: Simulated<'a>,
        maximize: bool,
    ) -> Result<Self, Refusal> {
        let brief = brief(problem)?;
        let unfit = |why: &dyn std::fmt::Display| {
            format!("an outside solver needs an instance with a solution: {why}")
        };
        let found = problem
            .solve_simulated(judge.clone(), maximize, &mut Unwatched)
            .map_err(|why| unfit(&why))?;
        let mut best = (brief.elements)(&found.solution).map_err(|why| unfit(&why))?.to_vec();
        best.sort_unstable();
        Ok(Self { judge: Reversed::when(maximize, judge), brief, best, guarantee: found.guarantee })
    }

    /// What holds for the outside solver's `solution`, or else how it falls short.
    pub fn check(mut self, solution: &S) -> Result<Guarantee, Error> {
        let short =
            |why: &str| Error::Optimizer(format!("the solver's solution is not the best: {why}"));
        let mut own = (self.brief.elements)(solution).map_err(short)?.to_vec();
        own.sort_unstable();
        if self.brief.prefers_larger && own.len() < self.best.len() {
            return Err(short("there is a larger one"));
        }
        if Oracle::<Comparison>::ask(&mut self.judge, &Pair::new(&own, &self.best))?.is_gt() {
            return Err(short("the built-in solver finds a better one"));
        }
        Ok(self.guarantee)
    }
}
