//! Two bases that differ in one element, worked out only if the oracle wants to see them.

use std::sync::OnceLock;

use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::order::{ask_all, knock_out_each};
use cmpopt_core::{Difference, Element, Question, Side};

use crate::matroid::with;

/// Finds, for two elements of one connected component, an ascending set that either completes to
/// a basis.
pub(crate) type Completion<'a> = &'a (dyn Fn([Element; 2]) -> Vec<Element> + Sync);

struct Swap<'a> {
    pair: [Element; 2],
    complete: Completion<'a>,
    shared: OnceLock<Vec<Element>>,
}

/// Compares elements of one component. Ties go to the lower number.
pub(crate) struct Scales<'a> {
    pub oracle: &'a mut dyn Ask,
    pub complete: Completion<'a>,
}

impl Scales<'_> {
    #[inline]
    pub fn is_lighter(&mut self, a: Element, b: Element) -> Result<bool, Halt> {
        Ok(self.oracle.ask(&Swap::new(self.complete, a, b))?.then(a.cmp(&b)).is_lt())
    }

    /// Whether the first of each pair is the lighter, in batches.
    pub fn are_lighter(&mut self, pairs: &[[Element; 2]]) -> Result<Vec<bool>, Halt> {
        let mut answers = Vec::new();
        ask_all(
            self.oracle,
            pairs.iter().map(|&[a, b]| Swap::new(self.complete, a, b)),
            &mut answers,
        )?;
        Ok(answers
            .iter()
            .zip(pairs)
            .map(|(answer, [a, b])| answer.then(a.cmp(b)).is_lt())
            .collect())
    }

    /// Leaves the lightest of each run of `items` with one key. A run must ascend by its elements.
    pub fn keep_lightest<T: Copy>(
        &mut self,
        items: &mut Vec<(u32, T)>,
        element: impl Fn(T) -> Element,
    ) -> Result<(), Halt> {
        knock_out_each(self.oracle, items, |a, b| Swap::new(self.complete, element(a), element(b)))
    }

    /// One of `elements` that about 2 `rank` others are lighter than, and seldom under `rank` / 2. It is
    /// the heaviest of the lightest of three even samples.
    pub fn pivot(&mut self, elements: &[Element], rank: usize) -> Result<Element, Halt> {
        let stride = (rank / 3).max(1);
        let mut sample: Vec<(u32, Element)> =
            (0..3).cycle().zip(elements.iter().copied().step_by(stride)).collect();
        sample.sort_unstable();
        self.keep_lightest(&mut sample, |element| element)?;
        let mut heaviest = sample[0].1;
        for &(_, other) in &sample[1..] {
            heaviest = if self.is_lighter(heaviest, other)? { other } else { heaviest };
        }
        Ok(heaviest)
    }
}

impl<'a> Swap<'a> {
    #[inline]
    fn new(complete: Completion<'a>, a: Element, b: Element) -> Self {
        Self { pair: [a, b], complete, shared: OnceLock::new() }
    }

    fn shared(&self) -> &[Element] {
        self.shared.get_or_init(|| (self.complete)(self.pair))
    }
}

impl Question for Swap<'_> {
    fn write(&self, side: Side, out: &mut Vec<Element>) {
        out.extend(with(self.shared(), self.pair[side as usize]));
    }

    fn contains(&self, side: Side, element: Element) -> bool {
        element == self.pair[side as usize] || self.shared().binary_search(&element).is_ok()
    }

    fn difference(&self, out: &mut Difference) {
        out.only_a.push(self.pair[0]);
        out.only_b.push(self.pair[1]);
    }
}
