//! A fast judge from the cost of each element.

use std::cmp::Ordering;
use std::convert::Infallible;
use std::ops::Add;

use crate::{
    ChainCosts, Difference, Element, Equality, Error, Objective, Oracle, Question, Target,
    TargetEquality,
};

/// Anything that adds and compares, and whose default is zero: integers, fractions, or a type of your own.
///
/// It must hold twice the greatest total. Floats are not [`Ord`], which keeps them out: their sums round, and so
/// give wrong ties. Scale them to integers.
///
/// ```compile_fail
/// cmpopt_core::from_costs(|element| 0.1 * f64::from(element));
/// ```
pub trait Cost: Clone + Ord + Default + Add<Output = Self> {}

impl<C: Clone + Ord + Default + Add<Output = C>> Cost for C {}

/// A cost for each element. Any function from an element to its cost is one.
pub trait Costs {
    /// The type of those.
    type Cost: Cost;

    /// The cost of `element`, which must never change.
    fn of(&self, element: Element) -> Self::Cost;
}

impl<C: Cost, F: Fn(Element) -> C> Costs for F {
    type Cost = C;

    #[inline(always)]
    fn of(&self, element: Element) -> C {
        self(element)
    }
}

/// A judge for a cost that is a sum over elements, from the `cost` of one. A question takes it constant time, or
/// else that of the elements in which the two solutions differ.
///
/// ```
/// use cmpopt_core::{Oracle, Pair, from_costs};
///
/// let prices = [5u32, 1, 3];
/// let mut judge = from_costs(|item| prices[item as usize]);
/// let answer = Oracle::<cmpopt_core::Comparison>::ask(&mut judge, &Pair::new(&[0], &[1, 2]))?;
/// assert!(answer.is_gt());
/// # Ok::<(), cmpopt_core::Error>(())
/// ```
pub fn from_costs<C: Cost, F: Fn(Element) -> C>(cost: F) -> Sums<F, C> {
    Sums::new(cost)
}

/// The judge that [`from_costs`] gives. It also answers equality tests, and questions about a target.
#[derive(Clone, Debug)]
pub struct Sums<T, C> {
    costs: T,
    target: C,
    objective: Objective,
    difference: Difference,
    chains: ChainCosts<C>,
}

impl<C: Cost, T: Costs<Cost = C>> Sums<T, C> {
    /// Hides `costs`, and a target of zero.
    pub fn new(costs: T) -> Self {
        let (target, difference, chains) = Default::default();
        Self { costs, target, objective: Objective::ANY_SUMS, difference, chains }
    }

    /// Hides another target, for the sum problems.
    #[must_use]
    pub fn target(self, target: C) -> Self {
        Self { target, ..self }
    }

    /// States its `objective`, so that a solver can refuse too few costs, or a negative one where none may be.
    #[must_use]
    pub fn stating(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    #[inline]
    fn total(&self, elements: &[Element]) -> C {
        elements.iter().fold(C::default(), |total, &element| total + self.costs.of(element))
    }

    #[inline]
    fn compare(&mut self, question: &dyn Question) -> Ordering {
        if let Some(fork) = question.fork() {
            return self.chains.compare(fork, |element| self.costs.of(element));
        }
        self.difference.read(question);
        self.total(&self.difference.only_a).cmp(&self.total(&self.difference.only_b))
    }
}

macro_rules! answers {
    ($($kind:ty: |$judge:ident, $question:ident| $answer:expr;)*) => {$(
        impl<C: Cost, T: Costs<Cost = C>> Oracle<$kind> for Sums<T, C> {
            type Error = Infallible;

            #[inline]
            fn ask(&mut self, $question: <$kind as crate::Kind>::Question<'_>) -> Result<<$kind as crate::Kind>::Answer, Error> {
                let $judge = self;
                Ok($answer)
            }

            fn objective(&self) -> Option<Objective> {
                Some(self.objective)
            }
        }
    )*};
}

answers! {
    crate::Comparison: |judge, question| judge.compare(question);
    Equality: |judge, question| judge.compare(question).is_eq();
    Target: |judge, set| judge.total(set).cmp(&judge.target);
    TargetEquality: |judge, set| judge.total(set) == judge.target;
}
