//! Questions as borrowed descriptions of two solutions.

use std::collections::BTreeMap;

use bitvec::field::BitField;
use bitvec::prelude::*;

/// A member of a problem's ground set (a vertex, an edge, a row), numbered from 0.
pub type Element = u32;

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
/// which [`check_views`] tests.
pub trait Question: Sync {
    /// Appends one solution to `out`: a set in ascending order, a walk in the order of travel.
    fn write(&self, side: Side, out: &mut Vec<Element>);

    /// Whether one solution holds `element`.
    fn contains(&self, side: Side, element: Element) -> bool;

    /// Fills `out`, which arrives empty, with what sets the two solutions apart.
    fn difference(&self, out: &mut Difference);

    /// What each side has over the other, if that is at most one element each. It spares a judge the
    /// lists of a [`Difference`], and a question need not offer it.
    fn swapped(&self) -> Option<[Option<Element>; 2]> {
        None
    }

    /// How many elements one solution has, if that is known without writing it out.
    fn size(&self, _side: Side) -> Option<usize> {
        None
    }

    /// How many of the strictly ascending `elements` one solution holds.
    fn count_members(&self, side: Side, elements: &[Element]) -> usize {
        elements.iter().filter(|&&element| self.contains(side, element)).count()
    }

    /// Overwrites `words` with one solution as a bit set: element `e` is bit `e % 64` of word
    /// `e / 64`. The caller provides enough words for the ground set.
    fn write_bits(&self, side: Side, words: &mut [u64]) {
        for (index, word) in words.iter_mut().enumerate() {
            let holds = |bit: &u32| self.contains(side, index as Element * 64 + bit);
            *word = (0..64).filter(holds).fold(0, |word, bit| word | 1 << bit);
        }
    }

    /// For cuts: the two solutions as one description, from which a simulated judge answers quickest.
    #[doc(hidden)]
    fn probe(&self) -> Option<crate::driver::Probe<'_>> {
        None
    }

    /// For assignments and matchings: the two solutions as chains of swaps that earlier questions shared.
    #[doc(hidden)]
    fn exchanges(&self) -> Option<&crate::driver::Exchanges<'_>> {
        None
    }

    /// For walks: the two solutions as branches of a tree that earlier questions shared.
    fn trail(&self) -> Option<crate::Trail<'_>> {
        None
    }

    /// In a search over criteria: the totals of one solution.
    fn details(&self, _side: Side) -> Option<&crate::Details> {
        None
    }

    /// In a search that allows for errors: how it stands.
    fn remark(&self) -> Option<&crate::Remark> {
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
    /// Compares `a` with `b`. Both must be strictly ascending.
    #[inline]
    pub fn new(a: &'a [Element], b: &'a [Element]) -> Self {
        debug_assert!(a.is_sorted_by(|x, y| x < y) && b.is_sorted_by(|x, y| x < y));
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

    fn count_members(&self, side: Side, elements: &[Element]) -> usize {
        let set = self.side(side);
        let (few, many) =
            if set.len() < elements.len() { (set, elements) } else { (elements, set) };
        few.iter().filter(|element| many.binary_search(element).is_ok()).count()
    }

    fn write_bits(&self, side: Side, words: &mut [u64]) {
        words.fill(0);
        for &element in self.side(side) {
            words[element as usize / 64] |= 1 << (element % 64);
        }
    }
}

/// Tests that all views of `question`, over a ground set of `size` elements, agree with the two
/// solutions that it writes out. The error names the view that does not.
pub fn check_views(question: &dyn Question, size: usize) -> Result<(), &'static str> {
    let mut difference = Difference::default();
    difference.read(question);
    let lists = [&difference.only_a[..], &difference.only_b];
    if question.swapped().is_some_and(|swapped| swapped.each_ref().map(Option::as_slice) != lists) {
        return Err("swapped");
    }
    if question.exchanges().is_some_and(|exchanges| !has_difference(exchanges, &difference)) {
        return Err("exchanges");
    }
    let mut surplus = BTreeMap::<Element, i64>::new();
    for (side, sign, only) in [(Side::A, 1, &difference.only_a), (Side::B, -1, &difference.only_b)]
    {
        let mut written = Vec::new();
        question.write(side, &mut written);
        let mut bits = bitvec![0; size.next_multiple_of(64)];
        for &element in &written {
            if element as usize >= size {
                return Err("write");
            }
            bits.set(element as usize, true);
            *surplus.entry(element).or_default() += sign;
        }
        for &element in only {
            *surplus.entry(element).or_default() -= sign;
        }

        if question.size(side).is_some_and(|size| size != written.len()) {
            return Err("size");
        }
        let holds = |element: Element| bits[element as usize];
        if (0..size as Element).any(|element| question.contains(side, element) != holds(element)) {
            return Err("contains");
        }
        for step in [1, 3] {
            let some: Vec<Element> = (0..size as Element).step_by(step).collect();
            if question.count_members(side, &some) != some.iter().filter(|&&e| holds(e)).count() {
                return Err("count_members");
            }
        }
        let mut words = vec![u64::MAX; bits.len() / 64];
        question.write_bits(side, &mut words);
        if words.into_iter().ne(bits.chunks(64).map(BitField::load_le::<u64>)) {
            return Err("write_bits");
        }
    }
    if surplus.values().all(|&count| count == 0) { Ok(()) } else { Err("difference") }
}

fn has_difference(exchanges: &crate::driver::Exchanges<'_>, difference: &Difference) -> bool {
    let mut surplus = BTreeMap::<Element, i64>::new();
    for (side, sign, only) in [(Side::A, 1, &difference.only_a), (Side::B, -1, &difference.only_b)]
    {
        let listed = only.iter().map(|&element| (element, -1));
        for (element, count) in exchanges.terms(side).into_iter().chain(listed) {
            *surplus.entry(element).or_default() += sign * count;
        }
    }
    surplus.values().all(|&count| count == 0)
}
