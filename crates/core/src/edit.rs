//! Questions between two small changes to one set.

use std::sync::OnceLock;

use smallvec::SmallVec;

use crate::{Difference, Element, Fork, Question, Side};

/// Alternating paths are mostly this short, and are then copied without an allocation.
type ShortList = SmallVec<[Element; 8]>;

/// A change to a set, in any order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Edit {
    /// Elements that are not in the set.
    pub added: ShortList,
    /// Elements that are.
    pub removed: ShortList,
}

impl Edit {
    /// No change yet, with room for so many swaps.
    pub fn with_capacity(swaps: usize) -> Self {
        Self { added: ShortList::with_capacity(swaps), removed: ShortList::with_capacity(swaps) }
    }

    /// The changed set, ascending.
    pub fn apply(&self, base: &[Element]) -> Vec<Element> {
        let mut set = [base, &self.added[..]].concat();
        set.sort();
        let mut removed = self.removed.to_vec();
        removed.sort_unstable();
        cancel(&mut set, &mut removed);
        set
    }
}

/// A set that questions make small changes to.
pub trait Base: Sync {
    /// Whether it holds `element`.
    fn contains(&self, element: Element) -> bool;

    /// Its elements, in any order.
    fn to_vec(&self) -> Vec<Element>;
}

/// Compares a set under one change with the same set under another.
pub struct Changed<'s, S> {
    /// The set.
    pub base: &'s S,
    /// The changes that give sides A and B.
    pub edits: [Edit; 2],
}

impl<S: Base> Question for Changed<'_, S> {
    fn write(&self, side: Side, out: &mut Vec<Element>) {
        out.extend(self.edits[side as usize].apply(&self.base.to_vec()));
    }

    fn contains(&self, side: Side, element: Element) -> bool {
        let Edit { added, removed } = &self.edits[side as usize];
        if self.base.contains(element) {
            !removed.contains(&element)
        } else {
            added.contains(&element)
        }
    }

    fn difference(&self, out: &mut Difference) {
        let [a, b] = &self.edits;
        out.only_a.extend(a.added.iter().chain(&b.removed));
        out.only_b.extend(b.added.iter().chain(&a.removed));
        out.cancel();
    }
}

/// A question that is written out only if a judge wants more than its [`Fork`].
pub struct Deferred<'a, F, Q> {
    fork: Fork<'a>,
    write: F,
    written: OnceLock<Box<Q>>,
}

impl<'a, Q, F: Fn() -> Q> Deferred<'a, F, Q> {
    /// `write` must give the same two solutions as `fork`.
    #[inline]
    pub fn new(fork: Fork<'a>, write: F) -> Self {
        Self { fork, write, written: OnceLock::new() }
    }

    fn written(&self) -> &Q {
        self.written.get_or_init(|| Box::new((self.write)()))
    }
}

impl<Q: Question + Send, F: Fn() -> Q + Sync> Question for Deferred<'_, F, Q> {
    fn write(&self, side: Side, out: &mut Vec<Element>) {
        self.written().write(side, out);
    }

    fn contains(&self, side: Side, element: Element) -> bool {
        self.written().contains(side, element)
    }

    fn difference(&self, out: &mut Difference) {
        self.fork.difference(out);
    }

    #[inline]
    fn fork(&self) -> Option<Fork<'_>> {
        Some(self.fork)
    }
}

impl Difference {
    /// Takes what the two lists share out of both.
    pub(crate) fn cancel(&mut self) {
        if may_overlap(&self.only_a, &self.only_b) {
            self.only_a.sort_unstable();
            self.only_b.sort_unstable();
            cancel(&mut self.only_a, &mut self.only_b);
        }
    }
}

/// False only if the lists share nothing. A small filter shows that far sooner than sorting does.
fn may_overlap(a: &[Element], b: &[Element]) -> bool {
    const BITS: usize = 2048;
    let place =
        |element: Element| (element.wrapping_mul(0x9e37_79b9) >> (32 - BITS.ilog2())) as usize;
    // Plain words, since this runs for every question and a bit slice's checks show.
    let mut filter = [0u64; BITS / 64];
    for &element in a {
        filter[place(element) / 64] |= 1 << (place(element) % 64);
    }
    let passes = |element: Element| filter[place(element) / 64] >> (place(element) % 64) & 1 == 1;
    a.len() > BITS / 4 || b.iter().any(|element| passes(*element) && a.contains(element))
}

/// Takes what two ascending lists share out of both.
pub(crate) fn cancel(a: &mut Vec<Element>, b: &mut Vec<Element>) {
    let mut read = 0;
    let mut kept = 0;
    a.retain(|&element| {
        while b.get(read).is_some_and(|&other| other < element) {
            b[kept] = b[read];
            read += 1;
            kept += 1;
        }
        let shared = b.get(read) == Some(&element);
        read += usize::from(shared);
        !shared
    });
    b.drain(kept..read);
}
