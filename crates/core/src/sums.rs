//! A fast judge from the cost of each element.

use std::cmp::Ordering;
use std::convert::Infallible;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::cost::overflow;
use crate::{
    ChainCosts, Cost, Difference, Element, Equality, Error, Forks, Guarded, NONE, Objective,
    Oracle, Pass, Question, Target, TargetEquality, share,
};

/// The fewest cells of a pass that are worth handing to another thread.
const PASS_GRAIN: usize = 1 << 16;

/// A cost for each element. Any function from an element to its cost is one.
pub trait Costs: Sync {
    /// The type of those.
    type Cost: Cost;

    /// The cost of `element`, which must never change.
    fn of(&self, element: Element) -> Self::Cost;

    /// Whether a total is wrong, since its type could not hold it.
    #[inline(always)]
    fn has_overflowed(_total: &Self::Cost) -> bool {
        false
    }
}

impl<C: Cost, F: Fn(Element) -> C + Sync> Costs for F {
    type Cost = Guarded<C>;

    #[inline(always)]
    fn of(&self, element: Element) -> Guarded<C> {
        self(element).into()
    }

    #[inline(always)]
    fn has_overflowed(total: &Guarded<C>) -> bool {
        total.has_overflowed
    }
}

/// A judge for a cost that is a sum over elements, from the `cost` of one. A question takes it constant time, or
/// else that of the elements in which the two solutions differ. If a total overflows, the run ends with an error.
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
pub fn from_costs<C: Cost, F: Fn(Element) -> C + Sync>(cost: F) -> Sums<F, Guarded<C>> {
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
    pub fn target(self, target: impl Into<C>) -> Self {
        Self { target: target.into(), ..self }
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

    #[inline(always)]
    fn order(a: &C, b: &C) -> Result<Ordering, Error> {
        if T::has_overflowed(a) | T::has_overflowed(b) { Err(overflow()) } else { Ok(a.cmp(b)) }
    }

    #[inline]
    fn compare(&mut self, question: &dyn Question) -> Result<Ordering, Error> {
        if let Some(fork) = question.fork() {
            let [a, b] = self.chains.totals(fork, |element| self.costs.of(element));
            return Self::order(&a, &b);
        }
        self.difference.read(question);
        Self::order(&self.total(&self.difference.only_a), &self.total(&self.difference.only_b))
    }

    /// Says whether no total has overflowed.
    fn answer_forks(&mut self, forks: &Forks<'_>, passed: &mut [u64]) -> bool {
        let cost = |element| self.costs.of(element);
        self.chains.update(forks.chains, cost);
        let chains = &self.chains;
        let columns = Vec::from_iter(forks.columns.iter().map(|&side| chains.side(side, cost)));
        let words = columns.len().div_ceil(64).max(1);
        let answer_row = |(row, passed): (usize, &mut [u64])| {
            let mut has_overflowed = false;
            let (chain, first) = forks.rows[row];
            let [into_a, out_of_a] = chains.side((chain, NONE), cost);
            let asked = forks.asked[row * words..].iter().zip(columns.chunks(64));
            for (nth, ((&asked, columns), passed)) in asked.zip(passed).enumerate() {
                let mut left = asked;
                while left != 0 {
                    let bit = left.trailing_zeros() as usize;
                    left &= left - 1;
                    let [into_b, out_of_b] = columns[bit].clone();
                    let a = into_a.clone()
                        + cost(first + (64 * nth + bit) as u32 * forks.stride)
                        + out_of_b;
                    let b = into_b + out_of_a.clone();
                    has_overflowed |= T::has_overflowed(&a) | T::has_overflowed(&b);
                    let passes = match forks.passing {
                        Ordering::Less => a < b,
                        passing => a.cmp(&b) == passing,
                    };
                    *passed |= u64::from(passes) << bit;
                }
            }
            !has_overflowed
        };
        let is_sound = AtomicBool::new(true);
        let rows = PASS_GRAIN.div_ceil(64 * words);
        share(passed.chunks_mut(rows * words).enumerate(), |(nth, passed)| {
            is_sound
                .fetch_and((nth * rows..).zip(passed.chunks_mut(words)).all(answer_row), Relaxed);
        });
        is_sound.into_inner()
    }
}

impl<C: Cost, T: Costs<Cost = C>> Oracle for Sums<T, C> {
    type Error = Infallible;

    #[inline]
    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error> {
        self.compare(question)
    }

    fn answer_pass(&mut self, pass: &Pass<'_>, passed: &mut [u64]) -> bool {
        let Pass::Forks(forks) = pass else { return false };
        self.answer_forks(forks, passed)
    }

    fn objective(&self) -> Option<Objective> {
        Some(self.objective)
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
    Equality: |judge, question| judge.compare(question)?.is_eq();
    Target: |judge, set| Self::order(&judge.total(set), &judge.target)?;
    TargetEquality: |judge, set| Self::order(&judge.total(set), &judge.target)?.is_eq();
}
