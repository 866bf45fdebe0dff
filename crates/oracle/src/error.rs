//! Why a question got no answer, or a solver no result.

use std::convert::Infallible;
use std::fmt;

use crate::Element;

/// Why a run stopped. `E` is the judge's own error type; wrappers do not add layers to it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error<E = Infallible> {
    /// The judge failed.
    #[error("{0}")]
    Judge(E),
    /// A [`Budget`](crate::Budget) of this many answers ran out.
    #[error("the budget of {0} answers ran out")]
    Budget(u64),
    /// The user or the caller ended the run.
    #[error("the run was interrupted")]
    Interrupted,
    /// An answer could not be added to the [`Transcript`](crate::Transcript).
    #[error("{0}")]
    Transcript(String),
    /// [`Checked`](crate::Checked) caught a question about an infeasible solution.
    #[error("a question was about an infeasible solution: {0}")]
    Infeasible(String),
    /// No objective of the promised kind gives the answers that were given.
    #[error("the answers contradict each other: {0}")]
    Contradiction(String),
    /// The arguments do not describe a problem, or it is past a documented limit.
    #[error("{0}")]
    Invalid(String),
    /// The problem has no solution, or no comparison can tell its solutions apart.
    #[error("{0}")]
    NoSolution(String),
    /// The optimiser of a search over criteria failed, or contradicted itself.
    #[error("{0}")]
    Optimizer(String),
}

impl<E> Error<E> {
    /// Converts the judge's error and leaves every other cause as it is.
    pub fn map_judge<F>(self, convert: impl FnOnce(E) -> F) -> Error<F> {
        match self {
            Self::Judge(error) => Error::Judge(convert(error)),
            Self::Budget(limit) => Error::Budget(limit),
            Self::Interrupted => Error::Interrupted,
            Self::Transcript(why) => Error::Transcript(why),
            Self::Infeasible(why) => Error::Infeasible(why),
            Self::Contradiction(why) => Error::Contradiction(why),
            Self::Invalid(why) => Error::Invalid(why),
            Self::NoSolution(why) => Error::NoSolution(why),
            Self::Optimizer(why) => Error::Optimizer(why),
        }
    }
}

/// A run that ended without a result, and what it had achieved by then.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure<E = Infallible> {
    /// What stopped it.
    pub cause: Error<E>,
    /// The best feasible solution so far, where the solver had one.
    pub best: Option<Vec<Element>>,
    /// The answers received before it stopped.
    pub comparisons: u64,
    /// How many times the solver waited for answers.
    pub rounds: u64,
}

impl<E: fmt::Display> fmt::Display for Failure<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.cause.fmt(f)
    }
}

impl<E: fmt::Display + fmt::Debug> std::error::Error for Failure<E> {}
