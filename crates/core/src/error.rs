//! Why a question got no answer, or a solver no result.

use std::convert::Infallible;
use std::fmt;

use crate::{Element, Phase};

/// Why a run stopped. `E` is the judge's own error type; wrappers do not add layers to it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error<E = Infallible> {
    /// The judge failed.
    Judge(E),
    /// A [`Budget`](crate::Budget) of this many answers ran out.
    Budget(u64),
    /// The user or the caller ended the run.
    Interrupted,
    /// An answer could not be added to the transcript.
    Transcript(String),
    /// [`Checked`](crate::Checked) caught a question about an infeasible solution.
    Infeasible(String),
    /// No objective of the promised kind gives the answers that were given.
    Contradiction(String),
    /// The arguments do not describe a problem, or it is past a documented limit.
    Invalid(String),
    /// The problem has no solution, or no comparison can tell its solutions apart.
    NoSolution(String),
    /// The optimiser of a search over criteria, or a program that stands in for a solver, failed or contradicted itself.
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

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Judge(error) => write!(f, "{error}"),
            Self::Budget(limit) => write!(f, "the budget of {limit} answers ran out"),
            Self::Interrupted => f.write_str("the run was interrupted"),
            Self::Infeasible(why) => {
                write!(f, "a question was about an infeasible solution: {why}")
            }
            Self::Contradiction(why) => write!(f, "the answers contradict each other: {why}"),
            Self::Transcript(why)
            | Self::Invalid(why)
            | Self::NoSolution(why)
            | Self::Optimizer(why) => f.write_str(why),
        }
    }
}

impl<E: fmt::Display + fmt::Debug> std::error::Error for Error<E> {}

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
    /// Where the comparisons went. It is empty for a solver that has no phases.
    pub phases: Box<[Phase]>,
}

impl<E> Failure<E> {
    /// Converts the judge's error and leaves all else as it is.
    pub fn map_judge<F>(self, convert: impl FnOnce(E) -> F) -> Failure<F> {
        let Self { cause, best, comparisons, rounds, phases } = self;
        Failure { cause: cause.map_judge(convert), best, comparisons, rounds, phases }
    }
}

/// A run that ends before its first question.
impl<E> From<Error<E>> for Failure<E> {
    fn from(cause: Error<E>) -> Self {
        Self { cause, best: None, comparisons: 0, rounds: 0, phases: Box::default() }
    }
}

impl<E: fmt::Display> fmt::Display for Failure<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.cause.fmt(f)
    }
}

impl<E: fmt::Display + fmt::Debug> std::error::Error for Failure<E> {}
