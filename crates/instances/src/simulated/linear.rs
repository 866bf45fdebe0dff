//! Sums of hidden weights.

use std::cmp::Ordering;
use std::convert::Infallible;

use cmpopt_core::driver::{ChainCosts, Objective};
use cmpopt_core::{
    Difference, Element, Equality, Error, Oracle, Question, Target, TargetEquality, Trail,
};

use crate::{Decimal, Weights};

/// Judges solutions by the exact sum of their elements' weights, reading only their difference.
/// It also answers equality tests, and questions about a target.
#[derive(Clone, Debug)]
pub struct Linear<'w> {
    weights: &'w Weights,
    target: Decimal,
    difference: Difference,
    /// The series of the last trail, and the cost of each of its links.
    walks: (u64, Vec<i128>),
    chains: ChainCosts,
}

impl<'w> Linear<'w> {
    /// Hides `weights`, one for each element, and a target of zero.
    pub fn new(weights: &'w Weights) -> Self {
        Self {
            weights,
            target: Decimal::default(),
            difference: Difference::default(),
            walks: (0, Vec::new()),
            chains: ChainCosts::default(),
        }
    }

    /// Hides another target.
    #[must_use]
    pub fn target(self, target: Decimal) -> Self {
        Self { target, ..self }
    }

    fn kind(&self) -> Objective {
        let weights = self.weights.scaled();
        Objective::sums(weights.len(), weights.iter().all(|&weight| weight >= 0))
    }

    #[inline]
    fn compare(&mut self, question: &dyn Question) -> Ordering {
        if let Some(trail) = question.trail() {
            return self.compare_walks(trail);
        }
        if let Some(exchanges) = question.exchanges() {
            let weights = self.weights.scaled();
            return self.chains.excess(exchanges, |element| weights[element as usize]).cmp(&0);
        }
        self.difference.read(question);
        let sum = |elements: &[Element]| {
            elements.iter().map(|&element| self.weights.scaled()[element as usize]).sum::<i128>()
        };
        sum(&self.difference.only_a).cmp(&sum(&self.difference.only_b))
    }

    #[inline]
    fn compare_walks(&mut self, trail: Trail<'_>) -> Ordering {
        let (series, costs) = &mut self.walks;
        let weights = self.weights.scaled();
        if std::mem::replace(series, trail.series) != trail.series {
            *costs = vec![0];
        }
        for link in &trail.links[costs.len()..] {
            costs.push(costs[link.previous as usize] + weights[link.element as usize]);
        }
        let [a, b] = trail.ends.map(|end| costs[end as usize]);
        (a + weights[trail.extra as usize]).cmp(&b)
    }
}

impl Oracle for Linear<'_> {
    type Error = Infallible;

    #[inline]
    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error> {
        Ok(self.compare(question))
    }

    fn objective(&self) -> Option<Objective> {
        Some(self.kind())
    }
}

impl Oracle<Equality> for Linear<'_> {
    type Error = Infallible;

    fn ask(&mut self, question: &dyn Question) -> Result<bool, Error> {
        Ok(self.compare(question).is_eq())
    }

    fn objective(&self) -> Option<Objective> {
        Some(self.kind())
    }
}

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
