//! Sorting a list of sets by their sums.

use cmpopt::subspace::separators::Listed;
use cmpopt::subspace::{LearnOptions, learn};

use super::prelude::*;

/// One of the listed sets for each weight, ascending.
pub struct SortSets {
    /// The size of the ground set.
    pub elements: usize,
    /// The sets, each ascending.
    pub sets: Vec<Vec<Element>>,
    /// How they are sorted.
    pub learning: LearnOptions,
}

impl Problem for SortSets {
    type Solution = Vec<Vec<Element>>;

    fn elements(&self) -> usize {
        self.elements
    }

    fn family(&self) -> impl Feasible {
        |set: &[Element]| require(self.sets.iter().any(|own| own == set), "the set is not listed")
    }

    fn solve<E>(&self, judge: impl Judge<E>) -> Result<Solved<Self::Solution>, Failure<E>> {
        let found =
            learn(&mut Listed::new(self.elements, self.sets.clone()), judge, &self.learning)?;
        Ok(solved!(found, found.classes().map(<[Element]>::to_vec).collect()))
    }
}
