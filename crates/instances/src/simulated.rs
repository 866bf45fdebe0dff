//! Oracles that hide known weights.

use std::cmp::Ordering;
use std::convert::Infallible;

use cmpopt_oracle::{Difference, Error, Oracle, Question};

use crate::Weights;

/// Judges solutions by the exact sum of their elements' weights, reading only their difference.
#[derive(Clone, Debug)]
pub struct Linear<'w> {
    weights: &'w [i128],
    difference: Difference,
}

impl<'w> Linear<'w> {
    /// Hides `weights`, one for each element.
    pub fn new(weights: &'w Weights) -> Self {
        Self { weights: weights.scaled(), difference: Difference::default() }
    }

    fn sum(&self, elements: &[u32]) -> i128 {
        elements.iter().map(|&element| self.weights[element as usize]).sum()
    }
}

impl Oracle for Linear<'_> {
    type Error = Infallible;

    #[inline]
    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error> {
        self.difference.read(question);
        Ok(self.sum(&self.difference.only_a).cmp(&self.sum(&self.difference.only_b)))
    }
}
