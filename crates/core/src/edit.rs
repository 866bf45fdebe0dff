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

    /// Becomes the change that changes nothing.
    pub fn clear(&mut self) {
        self.added.clear();
        self.removed.clear();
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

/// Compares an ascending set under one change with the same set under another.
#[derive(Clone, Copy, Debug)]
pub struct Edited<'a> {
    /// The set.
    pub base: &'a [Element],
    /// The changes that give sides A and B.
    pub edits: [&'a Edit; 2],
}

impl Question for Edited<'_> {
    fn write(&self, side: Side, out: &mut Vec<Element>) {
        out.extend(self.edits[side as usize].apply(self.base));
    }

    fn contains(&self, side: Side, element: Element) -> bool {
        let Edit { added, removed } = self.edits[side as usize];
        if self.base.binary_search(&element).is_ok() {
            !removed.contains(&element)
        } else {
            added.contains(&element)
        }
    }

    fn difference(&self, out: &mut Difference) {
        let [a, b] = self.edits;
        for (for_a, for_b) in [(&a.added[..], &b.added[..]), (&b.removed[..], &a.removed[..])] {
            // Paths in one tree, traced upward from one vertex, start and end alike.
            let start = for_a.iter().zip(for_b).take_while(|(x, y)| x == y).count();
            let for_a = &for_a[start..];
            let for_b = &for_b[start..];
            let end =
                for_a.iter().rev().zip(for_b.iter().rev()).take_while(|(x, y)| x == y).count();
            out.only_a.extend(&for_a[..for_a.len() - end]);
            out.only_b.extend(&for_b[..for_b.len() - end]);
        }
        if may_overlap(&out.only_a, &out.only_b) {
            out.only_a.sort_unstable();
            out.only_b.sort_unstable();
            cancel(&mut out.only_a, &mut out.only_b);
        }
    }
}

/// Like [`Edited`], but it owns the changes, so that it can wait for a batch.
#[derive(Clone, Debug)]
pub struct Change<'a> {
    /// The set.
    pub base: &'a [Element],
    /// The changes that give sides A and B.
    pub edits: [Edit; 2],
}

impl Change<'_> {
    fn edited(&self) -> Edited<'_> {
        Edited { base: self.base, edits: self.edits.each_ref() }
    }
}

impl Question for Change<'_> {
    fn write(&self, side: Side, out: &mut Vec<Element>) {
        self.edited().write(side, out);
    }

    fn contains(&self, side: Side, element: Element) -> bool {
        self.edited().contains(side, element)
    }

    fn difference(&self, out: &mut Difference) {
        self.edited().difference(out);
    }
}

/// A question that is written out only if a judge wants more than its [`Fork`].
pub struct Deferred<'a, F> {
    fork: Fork<'a>,
    write: F,
    written: OnceLock<Box<Change<'a>>>,
}

impl<'a, F: Fn() -> Change<'a>> Deferred<'a, F> {
    /// `write` must give the same two solutions as `fork`.
    #[inline]
    pub fn new(fork: Fork<'a>, write: F) -> Self {
        Self { fork, write, written: OnceLock::new() }
    }

    fn written(&self) -> &Change<'a> {
        self.written.get_or_init(|| Box::new((self.write)()))
    }
}

impl<'a, F: Fn() -> Change<'a> + Sync> Question for Deferred<'a, F> {
    fn write(&self, side: Side, out: &mut Vec<Element>) {
        self.written().write(side, out);
    }

    fn contains(&self, side: Side, element: Element) -> bool {
        self.written().contains(side, element)
    }

    fn difference(&self, out: &mut Difference) {
        self.written().difference(out);
    }

    #[inline]
    fn fork(&self) -> Option<Fork<'_>> {
        Some(self.fork)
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
