//! A family of solutions, as a search sees it.

use cmpopt_cancel::checkpoint;
use cmpopt_core::Error;
use serde::{Deserialize, Serialize};

use crate::family::Memo;
use crate::{Integer, MAX_CRITERIA, Solution};

/// What is known in advance of a criterion's weight. It may always be zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Sign {
    /// All else equal, less is no worse: the weight is at least zero.
    Lower,
    /// All else equal, more is no worse: the weight is at most zero.
    Higher,
    /// Nothing is known.
    Either,
}

impl Sign {
    /// The signs, 1 and -1, that the weight may have.
    pub(crate) fn directions(self) -> &'static [i8] {
        match self {
            Self::Lower => &[1],
            Self::Higher => &[-1],
            Self::Either => &[1, -1],
        }
    }
}

/// Something that each solution has a known total of.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Criterion {
    /// What errors and certificates call it.
    pub name: String,
    /// Which way is better. It is trusted.
    pub sign: Sign,
}

impl Criterion {
    /// A criterion with this sign.
    pub fn new(name: impl Into<String>, sign: Sign) -> Self {
        Self { name: name.into(), sign }
    }

    /// One of which less is no worse.
    pub fn lower(name: impl Into<String>) -> Self {
        Self::new(name, Sign::Lower)
    }

    /// One of which more is no worse.
    pub fn higher(name: impl Into<String>) -> Self {
        Self::new(name, Sign::Higher)
    }
}

pub(crate) fn check_count(criteria: &[Criterion]) -> Result<(), Error> {
    match criteria.len() {
        1..=MAX_CRITERIA => Ok(()),
        count => Err(Error::Invalid(format!(
            "there must be from 1 to {MAX_CRITERIA} criteria, not {count}"
        ))),
    }
}

/// A family of solutions that can be optimised for any given weights. It never sees the judge's.
pub trait Optimizer {
    /// The criteria, in the order of weights and totals.
    fn criteria(&self) -> &[Criterion];

    /// A solution with the least sum of weight times total. The weights keep to the criteria's signs,
    /// and may be zero or very large.
    ///
    /// # Errors
    /// [`Error::NoSolution`] for an empty family, and [`Error::Optimizer`] for any failure.
    fn optimize(&mut self, weights: &[Integer]) -> Result<Solution, Error>;

    /// The same for independent weights, in parallel if it likes.
    fn optimize_batch(&mut self, batch: &[&[Integer]]) -> Result<Vec<Solution>, Error> {
        batch.iter().inspect(|_| checkpoint()).map(|weights| self.optimize(weights)).collect()
    }

    /// The same within one search, which keeps the `memo` from batch to batch.
    #[doc(hidden)]
    fn optimize_next(
        &mut self,
        batch: &[&[Integer]],
        _memo: &mut Memo,
    ) -> Result<Vec<Solution>, Error> {
        self.optimize_batch(batch)
    }

    /// By how much a returned solution may miss the optimum, as a share of its own size. A size is the
    /// sum of |weight × total| over the criteria.
    fn tolerance(&self) -> f64 {
        0.0
    }

    /// Says what is wrong with a solution from a certificate, if the family can tell.
    fn check_solution(&self, _solution: &Solution) -> Result<(), String> {
        Ok(())
    }
}

impl<P: Optimizer + ?Sized> Optimizer for &mut P {
    fn criteria(&self) -> &[Criterion] {
        (**self).criteria()
    }

    fn optimize(&mut self, weights: &[Integer]) -> Result<Solution, Error> {
        (**self).optimize(weights)
    }

    fn optimize_batch(&mut self, batch: &[&[Integer]]) -> Result<Vec<Solution>, Error> {
        (**self).optimize_batch(batch)
    }

    fn optimize_next(
        &mut self,
        batch: &[&[Integer]],
        memo: &mut Memo,
    ) -> Result<Vec<Solution>, Error> {
        (**self).optimize_next(batch, memo)
    }

    fn tolerance(&self) -> f64 {
        (**self).tolerance()
    }

    fn check_solution(&self, solution: &Solution) -> Result<(), String> {
        (**self).check_solution(solution)
    }
}

/// An optimiser from a closure, which is exact if its [`tolerance`](Optimizer::tolerance) is zero.
pub fn optimizer_from_fn(
    criteria: Vec<Criterion>,
    tolerance: f64,
    optimize: impl FnMut(&[Integer]) -> Result<Solution, Error>,
) -> impl Optimizer {
    Closure { criteria, tolerance, optimize }
}

struct Closure<F> {
    criteria: Vec<Criterion>,
    tolerance: f64,
    optimize: F,
}

impl<F: FnMut(&[Integer]) -> Result<Solution, Error>> Optimizer for Closure<F> {
    fn criteria(&self) -> &[Criterion] {
        &self.criteria
    }

    fn optimize(&mut self, weights: &[Integer]) -> Result<Solution, Error> {
        checkpoint();
        (self.optimize)(weights)
    }

    fn tolerance(&self) -> f64 {
        self.tolerance
    }
}
