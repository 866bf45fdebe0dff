//! Closures as oracles.

use std::cmp::Ordering;
use std::convert::Infallible;

use crate::objective::Objective;
use crate::{
    Comparison, Difference, Element, Equality, Error, Kind, Marginal, Oracle, Question, Target,
    TargetEquality, Written,
};

/// An oracle from a closure that is shown both solutions in full and returns `Less` when the first
/// costs less.
pub fn from_fn(
    mut compare: impl FnMut(&[Element], &[Element]) -> Ordering,
) -> impl Oracle<Error = Infallible> {
    try_from_fn(move |a, b| Ok(compare(a, b)))
}

/// Like [`from_fn`], for a closure that can fail. Its error comes back in [`Error::Judge`].
pub fn try_from_fn<E>(
    mut compare: impl FnMut(&[Element], &[Element]) -> Result<Ordering, E>,
) -> impl Oracle<Error = E> {
    // This type hides the oracle's target questions, so the second set is always there.
    Closure::new(move |a, b| compare(a, b.unwrap_or_default()))
}

/// An oracle for costs that are sums over elements, from a closure that is shown only what each solution
/// has over the other. That is far cheaper than [`from_fn`] where solutions are large.
///
/// A cut is no sum over its vertices, so the solvers for cuts refuse this oracle.
pub fn from_difference_fn(
    compare: impl FnMut(&[Element], &[Element]) -> Ordering,
) -> impl Oracle<Error = Infallible> {
    ByDifference { compare, difference: Difference::default() }
}

struct ByDifference<F> {
    compare: F,
    difference: Difference,
}

impl<F: FnMut(&[Element], &[Element]) -> Ordering> Oracle for ByDifference<F> {
    type Error = Infallible;

    #[inline]
    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error> {
        // The closure may be slow, though this judge has an objective.
        crate::checkpoint();
        self.difference.read(question);
        Ok((self.compare)(&self.difference.only_a, &self.difference.only_b))
    }

    fn objective(&self) -> Option<Objective> {
        Some(Objective::ANY_SUMS)
    }
}

/// An oracle for a search over criteria, from a closure that is shown the totals of both solutions.
pub fn from_totals_fn(
    compare: impl FnMut(&[f64], &[f64]) -> Ordering,
) -> impl Oracle<Error = Infallible> {
    ByTotals(compare)
}

struct ByTotals<F>(F);

impl<F: FnMut(&[f64], &[f64]) -> Ordering> Oracle for ByTotals<F> {
    type Error = Infallible;

    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error> {
        let lacking = || Error::Invalid("only a search over criteria gives totals".into());
        let [a, b] = Comparison::details(question).ok_or_else(lacking)?;
        Ok((self.0)(&a.totals, &b.totals))
    }
}

/// An oracle for the sum problems. The closure's second set is `None` for the hidden target.
pub fn from_fn_with_target(
    mut compare: impl FnMut(&[Element], Option<&[Element]>) -> Ordering,
) -> impl Oracle<Error = Infallible> + Oracle<Target, Error = Infallible> {
    Closure::new(move |a, b| Ok(compare(a, b)))
}

/// Like [`from_fn_with_target`], for a closure that only says whether the two are equal.
pub fn equality_from_fn(
    mut equal: impl FnMut(&[Element], Option<&[Element]>) -> bool,
) -> impl Oracle<Equality, Error = Infallible> + Oracle<TargetEquality, Error = Infallible> {
    Closure::new(move |a, b| Ok(equal(a, b)))
}

/// An oracle from a closure that compares the cost of `a[0]` less that of `a[1]` with the same
/// difference for `b`.
pub fn marginals_from_fn(
    compare: impl FnMut([&[Element]; 2], [&[Element]; 2]) -> Ordering,
) -> impl Oracle<Marginal, Error = Infallible> {
    Marginals { compare, written: Written::default() }
}

struct Marginals<F> {
    compare: F,
    written: Written,
}

impl<F: FnMut([&[Element]; 2], [&[Element]; 2]) -> Ordering> Oracle<Marginal> for Marginals<F> {
    type Error = Infallible;

    fn ask(&mut self, differences: [&dyn Question; 2]) -> Result<Ordering, Error> {
        let sets = self.written.read::<Marginal>(differences);
        Ok((self.compare)([&sets[0], &sets[1]], [&sets[2], &sets[3]]))
    }
}

struct Closure<F> {
    judge: F,
    written: Written,
}

impl<T, F: FnMut(&[Element], Option<&[Element]>) -> T> Closure<F> {
    fn new(judge: F) -> Self {
        Self { judge, written: Written::default() }
    }

    fn show(&mut self, question: &dyn Question) -> T {
        let sets = self.written.read::<Comparison>(question);
        (self.judge)(&sets[0], Some(&sets[1]))
    }
}

macro_rules! closure_oracles {
    ($answer:ty, $between:ty, $against_target:ty) => {
        impl<E, F: FnMut(&[Element], Option<&[Element]>) -> Result<$answer, E>> Oracle<$between>
            for Closure<F>
        {
            type Error = E;

            fn ask(&mut self, question: &dyn Question) -> Result<$answer, Error<E>> {
                self.show(question).map_err(Error::Judge)
            }
        }

        impl<E, F: FnMut(&[Element], Option<&[Element]>) -> Result<$answer, E>>
            Oracle<$against_target> for Closure<F>
        {
            type Error = E;

            fn ask(&mut self, set: &[Element]) -> Result<$answer, Error<E>> {
                (self.judge)(set, None).map_err(Error::Judge)
            }
        }
    };
}

closure_oracles!(Ordering, Comparison, Target);
closure_oracles!(bool, Equality, TargetEquality);
