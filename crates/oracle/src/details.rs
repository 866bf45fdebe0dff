//! Questions about solutions that are known by their totals of some criteria.

use crate::edit::cancel;
use crate::{Difference, Element, Question, Side};

/// What a search over criteria shows of a solution, besides its elements.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Details {
    /// Its total of each criterion, rounded.
    pub totals: Vec<f64>,
    /// The same with all of their digits, as JSON numbers.
    pub decimals: Vec<String>,
    /// What its optimiser calls it.
    pub label: Option<String>,
}

// No total is ever NaN.
impl Eq for Details {}

impl Details {
    /// `None` unless each of `decimals` is written like `12` or `-0.75`.
    pub fn new(decimals: Vec<String>, label: Option<String>) -> Option<Self> {
        let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
        let rounded = |text: &String| {
            let unsigned = text.strip_prefix('-').unwrap_or(text);
            let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, "0"));
            let is_padded = whole.len() > 1 && whole.starts_with('0');
            text.parse().ok().filter(|_| is_digits(whole) && is_digits(fraction) && !is_padded)
        };
        let totals = decimals.iter().map(rounded).collect::<Option<_>>()?;
        Some(Self { totals, decimals, label })
    }
}

/// A question between two lists of elements, in any order, that have details.
#[derive(Clone, Debug)]
pub struct Detailed<'a> {
    lists: [&'a [Element]; 2],
    sorted: [Vec<Element>; 2],
    details: [Details; 2],
}

impl<'a> Detailed<'a> {
    /// Side A comes first in each array.
    pub fn new(lists: [&'a [Element]; 2], details: [Details; 2]) -> Self {
        let mut sorted = lists.map(<[Element]>::to_vec);
        for list in &mut sorted {
            list.sort_unstable();
        }
        Self { lists, sorted, details }
    }
}

impl Question for Detailed<'_> {
    fn write(&self, side: Side, out: &mut Vec<Element>) {
        out.extend_from_slice(self.lists[side as usize]);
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
        Some(&self.details[side as usize])
    }
}
