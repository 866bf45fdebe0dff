//! Sums of hidden weights.

use std::cmp::Ordering;
use std::convert::Infallible;

use cmpopt_core::{
    Comparison, Costs, Element, Equality, Error, Kind, Objective, Oracle, Pass, Sums, Target,
    TargetEquality,
};

use crate::{Decimal, Weights};

impl Costs for &Weights {
    type Cost = i128;

    #[inline(always)]
    fn of(&self, element: Element) -> i128 {
        self.scaled()[element as usize]
    }
}

/// The judge of [`Sums`] of decimal weights, with a decimal target.
#[derive(Clone, Debug)]
pub struct Linear<'w> {
    sums: Sums<&'w Weights, i128>,
    weights: &'w Weights,
    target: Decimal,
}

impl<'w> Linear<'w> {
    /// Hides `weights`, one for each element, and a target of zero.
    pub fn new(weights: &'w Weights) -> Self {
        let objective = Objective::sums(weights.scaled().len(), !weights.has_negative());
        Self { sums: Sums::new(weights).stating(objective), weights, target: Decimal::default() }
    }

    /// Hides another target.
    #[must_use]
    pub fn target(self, target: Decimal) -> Self {
        Self { target, ..self }
    }
}

macro_rules! answered_by_sums {
    ($($kind:ty),*) => {$(
        impl Oracle<$kind> for Linear<'_> {
            type Error = Infallible;

            #[inline]
            fn ask(&mut self, question: <$kind as Kind>::Question<'_>) -> Result<<$kind as Kind>::Answer, Error> {
                Oracle::<$kind>::ask(&mut self.sums, question)
            }

            fn answer_pass(&mut self, pass: &Pass<'_>, passed: &mut [u64]) -> bool {
                Oracle::<$kind>::answer_pass(&mut self.sums, pass, passed)
            }

            fn objective(&self) -> Option<Objective> {
                Oracle::<$kind>::objective(&self.sums)
            }
        }
    )*};
}

answered_by_sums!(Comparison, Equality);

impl Oracle<Target> for Linear<'_> {
    type Error = Infallible;

    fn ask(&mut self, set: &[Element]) -> Result<Ordering, Error> {
        Ok(self.weights.total(set).cmp(&self.target))
    }
}

impl Oracle<TargetEquality> for Linear<'_> {
    type Error = Infallible;

    fn ask(&mut self, set: &[Element]) -> Result<bool, Error> {
        Ok(self.weights.total(set) == self.target)
    }
}
