//! Two bases that differ in one element, worked out only if the oracle wants to see them.

use std::sync::OnceLock;

use cmpopt_oracle::driver::{Ask, Halt};
use cmpopt_oracle::{Difference, Element, Question, Side};

use crate::matroid::with;

/// Finds, for two elements of one connected component, an ascending set that either completes to
/// a basis.
pub(crate) type Completion<'a> = &'a (dyn Fn([Element; 2]) -> Vec<Element> + Sync);

struct Swap<'a> {
    pair: [Element; 2],
    complete: Completion<'a>,
    shared: OnceLock<Vec<Element>>,
}

/// Whether `a` is lighter than `b`, with ties going to the lower number.
#[inline]
pub(crate) fn is_lighter(
    oracle: &mut dyn Ask,
    complete: Completion<'_>,
    a: Element,
    b: Element,
) -> Result<bool, Halt> {
    Ok(oracle
        .ask(&Swap { pair: [a, b], complete, shared: OnceLock::new() })?
        .then(a.cmp(&b))
        .is_lt())
}

impl Swap<'_> {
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
