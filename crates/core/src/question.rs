//! Questions as borrowed descriptions of two solutions.

use crate::{Details, Fork, Probe, Remark};

/// A member of a problem's ground set (a vertex, an edge, a row), numbered from 0.
pub type Element = u32;

/// No element.
pub const NONE: Element = Element::MAX;

/// One of the two solutions in a question.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The solution that costs less when the answer is `Less`.
    A,
    /// The other one.
    B,
}

/// What is left of two solutions once their common part is taken away.
///
/// For sets this is the symmetric difference. For walks, which may repeat arcs, it is any two
/// lists such that `a + only_b` and `b + only_a` are the same multiset.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Difference {
    /// What side A has over side B.
    pub only_a: Vec<Element>,
    /// What side B has over side A.
    pub only_b: Vec<Element>,
}

impl Difference {
    /// Replaces the contents with the difference of `question`, reusing the memory.
    #[inline]
    pub fn read(&mut self, question: &dyn Question) {
        self.only_a.clear();
        self.only_b.clear();
        question.difference(self);
    }
}

/// Two feasible solutions, described rather than copied.
///
/// A judge reads whichever view is cheapest for it. All views describe the same two solutions,
/// which [`check_views`](crate::check_views) tests.
///
/// | view | says | costs a judge | offered by |
/// |---|---|---|---|
/// | [`write`](Self::write), [`contains`](Self::contains), [`write_bits`](Self::write_bits) | Both solutions in full | Their size | All |
/// | [`difference`](Self::difference) | What each has over the other | Its size | All |
/// | [`fork`](Self::fork) | Each is an earlier chain and one more element | A few look-ups | Walks, matchings, assignments |
/// | [`probe`](Self::probe) | A vertex joins a set | At most the vertex's degree | Most questions about cuts |
pub trait Question: Sync {
    /// Appends one solution to `out`: a set in ascending order, a walk in the order of travel.
    fn write(&self, side: Side, out: &mut Vec<Element>);

    /// Whether one solution holds `element`.
    fn contains(&self, side: Side, element: Element) -> bool;

    /// Fills `out`, which arrives empty, with what sets the two solutions apart.
    fn difference(&self, out: &mut Difference);

    /// Overwrites `words` with one solution as a bit set: element `e` is bit `e % 64` of word
    /// `e / 64`. The caller provides enough words for the ground set.
    fn write_bits(&self, side: Side, words: &mut [u64]) {
        for (index, word) in words.iter_mut().enumerate() {
            let holds = |bit: &u32| self.contains(side, index as Element * 64 + bit);
            *word = (0..64).filter(holds).fold(0, |word, bit| word | 1 << bit);
        }
    }

    /// The two solutions as chains that earlier questions shared.
    fn fork(&self) -> Option<Fork<'_>> {
        None
    }

    /// The two solutions as one set of vertices, which a vertex joins.
    fn probe(&self) -> Option<Probe<'_>> {
        None
    }

    /// In a search over criteria: the totals of one solution.
    fn details(&self, _side: Side) -> Option<&Details> {
        None
    }

    /// In a search that allows for errors: how it stands.
    fn remark(&self) -> Option<&Remark> {
        None
    }
}

/// A question between two sets that are already written out.
#[derive(Clone, Copy, Debug)]
pub struct Pair<'a> {
    a: &'a [Element],
    b: &'a [Element],
}

impl<'a> Pair<'a> {
    /// Compares `a` with `b`. Both must be ascending.
    #[inline]
    pub fn new(a: &'a [Element], b: &'a [Element]) -> Self {
        debug_assert!(a.is_sorted() && b.is_sorted());
        Self { a, b }
    }

    fn side(&self, side: Side) -> &'a [Element] {
        match side {
            Side::A => self.a,
            Side::B => self.b,
        }
    }
}

impl Question for Pair<'_> {
    fn write(&self, side: Side, out: &mut Vec<Element>) {
        out.extend_from_slice(self.side(side));
    }

    fn contains(&self, side: Side, element: Element) -> bool {
        self.side(side).binary_search(&element).is_ok()
    }

    fn difference(&self, out: &mut Difference) {
        let mut a = self.a;
        let mut b = self.b;
        while let (Some(&x), Some(&y)) = (a.first(), b.first()) {
            if x < y {
                out.only_a.push(x);
            } else if y < x {
                out.only_b.push(y);
            }
            a = &a[usize::from(x <= y)..];
            b = &b[usize::from(y <= x)..];
        }
        out.only_a.extend_from_slice(a);
        out.only_b.extend_from_slice(b);
    }

    fn write_bits(&self, side: Side, words: &mut [u64]) {
        words.fill(0);
        for &element in self.side(side) {
            words[element as usize / 64] |= 1 << (element % 64);
        }
    }
}
