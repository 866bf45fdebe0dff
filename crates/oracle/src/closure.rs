//! Closures as oracles.

use std::cmp::Ordering;
use std::convert::Infallible;

use crate::{Element, Error, Oracle, Question, Side};

/// An oracle from a closure that is shown both solutions in full and returns `Less` when the first
/// costs less.
pub fn from_fn(
    mut compare: impl FnMut(&[Element], &[Element]) -> Ordering,
) -> impl Oracle<Error = Infallible> {
    try_from_fn(move |a, b| Ok(compare(a, b)))
}

/// Like [`from_fn`], for a closure that can fail. Its error comes back in [`Error::Judge`].
pub fn try_from_fn<E>(
    compare: impl FnMut(&[Element], &[Element]) -> Result<Ordering, E>,
) -> impl Oracle<Error = E> {
    Closure { compare, a: Vec::new(), b: Vec::new() }
}

struct Closure<F> {
    compare: F,
    a: Vec<Element>,
    b: Vec<Element>,
}

impl<E, F: FnMut(&[Element], &[Element]) -> Result<Ordering, E>> Oracle for Closure<F> {
    type Error = E;

    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error<E>> {
        for (side, out) in [(Side::A, &mut self.a), (Side::B, &mut self.b)] {
            out.clear();
            question.write(side, out);
        }
        (self.compare)(&self.a, &self.b).map_err(Error::Judge)
    }
}
