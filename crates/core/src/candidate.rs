//! Questions between two whole solutions, as in a choice among rows or over criteria.

use crate::edit::cancel;
use crate::{Details, Difference, Element, Question, Side};

/// A solution as a judge is shown it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Candidate {
    /// Its elements, in any order.
    pub elements: Vec<Element>,
    /// Its totals, in a search over criteria.
    pub details: Option<Details>,
}

impl Candidate {
    /// A solution with these `elements` and `details`.
    pub fn new(elements: Vec<Element>, details: Option<Details>) -> Self {
        Self { elements, details }
    }

    /// Whether a transcript takes the two for one. A label does not count.
    pub fn is_same(&self, other: &Self) -> bool {
        let [own, its] = [self, other].map(|side| side.details.as_ref().map(|d| &d.decimals));
        self.elements == other.elements && own == its
    }
}

/// What a search that allows for errors says about its question.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Remark {
    /// The question was asked before, and its answer is in doubt. So no record should answer it.
    pub is_repeat: bool,
    /// The solution that the search would end with now.
    pub leader: Candidate,
    /// The estimated probability that it is the best.
    pub confidence: f64,
}

impl Remark {
    /// A remark with these fields.
    pub fn new(is_repeat: bool, leader: Candidate, confidence: f64) -> Self {
        Self { is_repeat, leader, confidence }
    }
}

/// A question between two candidates.
#[derive(Clone, Debug)]
pub struct Between<'a> {
    sides: &'a [Candidate; 2],
    sorted: [Vec<Element>; 2],
    remark: Option<Remark>,
}

impl<'a> Between<'a> {
    /// Side A comes first.
    pub fn new(sides: &'a [Candidate; 2]) -> Self {
        let mut sorted = sides.each_ref().map(|side| side.elements.clone());
        for list in &mut sorted {
            list.sort_unstable();
        }
        Self { sides, sorted, remark: None }
    }

    /// Adds a [`Remark`].
    #[must_use]
    pub fn remarking(self, remark: Remark) -> Self {
        Self { remark: Some(remark), ..self }
    }
}

impl Question for Between<'_> {
    fn write(&self, side: Side, out: &mut Vec<Element>) {
        out.extend_from_slice(&self.sides[side as usize].elements);
    }

    fn contains(&self, side: Side, element: Element) -> bool {
        self.sorted[side as usize].binary_search(&element).is_ok()
    }

    fn difference(&self, out: &mut Difference) {
        out.only_a.extend(&self.sorted[0]);
        out.only_b.extend(&self.sorted[1]);
        cancel(&mut out.only_a, &mut out.only_b);
    }

    fn details(&self, side: Side) -> Option<&Details> {
        self.sides[side as usize].details.as_ref()
    }

    fn remark(&self) -> Option<&Remark> {
        self.remark.as_ref()
    }
}
