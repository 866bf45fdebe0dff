//! What is known of the objective, as the generators of a cone.

use std::cmp::Ordering;

use cmpopt_core::Pair;
use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::order::ask_all;
use cmpopt_kernels::cone::{Cone, Vectors};
use cmpopt_kernels::rug::{Assign, Rational};

use crate::{Points, Preference};

/// An answer about the points at two positions: `better` costs less than `worse`, or the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fact {
    pub better: u32,
    pub worse: u32,
    pub tie: bool,
}

impl Fact {
    pub fn ask(oracle: &mut dyn Ask, points: &Points, a: u32, b: u32) -> Result<Self, Halt> {
        let answer = oracle.ask(&Pair::new(&[points.number(a)], &[points.number(b)]))?;
        Ok(Self::new(a, b, answer))
    }

    /// Asks about all `pairs` in one batch. After a halt, `facts` has the answers that came.
    pub fn ask_all(
        oracle: &mut dyn Ask,
        points: &Points,
        pairs: &[[u32; 2]],
        facts: &mut Vec<Self>,
    ) -> Result<(), Halt> {
        let numbers: Vec<_> =
            pairs.iter().map(|pair| pair.map(|point| points.number(point))).collect();
        let mut answers = Vec::new();
        let outcome = ask_all(
            oracle,
            numbers.iter().map(|pair| Pair::new(&pair[..1], &pair[1..])),
            &mut answers,
        );
        facts.extend(pairs.iter().zip(answers).map(|(&[a, b], answer)| Self::new(a, b, answer)));
        outcome
    }

    fn new(a: u32, b: u32, answer: Ordering) -> Self {
        let (better, worse) = if answer == Ordering::Greater { (b, a) } else { (a, b) };
        Self { better, worse, tie: answer.is_eq() }
    }
}

/// A vector that is known, or suspected, to cost at least zero.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Direction {
    /// The first point less the second.
    Between(u32, u32),
    Along(Preference),
}

/// Directions as the cone kernel reads them, made on demand.
pub(crate) struct Directions<'p, F> {
    pub points: &'p Points,
    pub count: usize,
    pub get: F,
}

impl<F: Fn(usize) -> Direction + Sync> Vectors for Directions<'_, F> {
    fn dimension(&self) -> usize {
        self.points.dimension()
    }

    fn len(&self) -> usize {
        self.count
    }

    fn exact(&self, index: usize, out: &mut [Rational]) {
        match (self.get)(index) {
            Direction::Between(a, b) => self.points.exact_difference(a, b, out),
            Direction::Along(preference) => {
                for (at, out) in (0..).zip(out) {
                    out.assign(preference.entry(at));
                }
            }
        }
    }

    fn approximate(&self, index: usize, out: &mut [f64]) -> bool {
        match (self.get)(index) {
            Direction::Between(a, b) => self.points.difference(a, b, out),
            Direction::Along(preference) => {
                for (at, out) in (0..).zip(out) {
                    *out = preference.entry(at).into();
                }
                true
            }
        }
    }
}

pub(crate) fn listed<'a>(points: &'a Points, list: &'a [Direction]) -> impl Vectors + 'a {
    Directions { points, count: list.len(), get: |at: usize| list[at] }
}

/// Each of `others` less the point `base`.
pub(crate) fn above<'a>(points: &'a Points, others: &'a [u32], base: u32) -> impl Vectors + 'a {
    Directions {
        points,
        count: others.len(),
        get: move |at: usize| Direction::Between(others[at], base),
    }
}

/// Everything that `facts` and `preferences` state to cost at least zero.
pub(crate) fn generators(facts: &[Fact], preferences: &[Preference]) -> Vec<Direction> {
    let stated = |fact: &Fact| {
        let back = fact.tie.then_some(Direction::Between(fact.better, fact.worse));
        [Direction::Between(fact.worse, fact.better)].into_iter().chain(back)
    };
    facts.iter().flat_map(stated).chain(preferences.iter().copied().map(Direction::Along)).collect()
}

/// Everything that they imply to cost at least zero.
pub(crate) fn implied(points: &Points, facts: &[Fact], preferences: &[Preference]) -> Cone {
    Cone::new(&listed(points, &generators(facts, preferences)))
}

/// Keeps the items whose verdict is false.
pub(crate) fn drop_where(items: &mut Vec<u32>, verdicts: impl IntoIterator<Item = bool>) {
    let mut verdicts = verdicts.into_iter();
    items.retain(|_| verdicts.next() == Some(false));
}
