//! Runs of candidates, which one question tests together.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::RankSet;

/// Consecutive members of a [`RankSet`].
#[derive(Clone, Debug)]
pub(crate) struct Group {
    /// The vertex numbers that they lie in.
    pub span: Range<u32>,
    pub(super) ranks: Range<u32>,
}

impl Group {
    /// All of `set`, in a graph of `vertices`.
    #[inline]
    pub fn all(set: &RankSet, vertices: u32) -> Self {
        Self { span: 0..vertices, ranks: 0..set.len() }
    }

    #[inline]
    pub fn len(&self) -> u32 {
        self.ranks.end - self.ranks.start
    }

    /// `first` if `is_first`, and else `second`, without a branch.
    #[inline(always)]
    pub(super) fn either(is_first: bool, first: &Self, second: &Self) -> Self {
        let pick = |first: &Range<u32>, second: &Range<u32>| {
            select_unpredictable(is_first, first.start, second.start)
                ..select_unpredictable(is_first, first.end, second.end)
        };
        Self { span: pick(&first.span, &second.span), ranks: pick(&first.ranks, &second.ranks) }
    }

    /// The empty group at its start.
    #[inline]
    pub(super) fn take_none(&mut self) -> Self {
        self.take_to(self.span.start, self.ranks.start)
    }

    /// Takes about `count` members away: at least one unless that is 0, and exactly so many if the group is unbroken.
    #[inline(always)]
    pub fn take(&mut self, set: &RankSet, count: u32) -> Self {
        if count >= self.len() {
            return self.take_to(self.span.end, self.ranks.end);
        }
        // The division comes first, so that it need not wait for `count`.
        let spacing = ((self.span.len() as u64) << 32) / u64::from(self.len());
        let share = (spacing * u64::from(count)) >> 32;
        self.take_near(set, self.span.start + share as u32, count)
    }

    /// Takes about half of the members away, of at least two.
    #[inline(always)]
    pub(super) fn take_half(&mut self, set: &RankSet) -> Self {
        let middle = self.span.start + (self.span.end - self.span.start) / 2;
        self.take_near(set, middle, self.len() / 2)
    }

    /// Cuts at `guess` if about `count` members are below that, since a rank is far cheaper than a select.
    #[inline(always)]
    fn take_near(&mut self, set: &RankSet, guess: u32, count: u32) -> Self {
        let rank = set.rank(guess);
        let wanted = self.ranks.start + count;
        if rank.abs_diff(wanted) <= count / 2 && rank < self.ranks.end {
            self.take_to(guess, rank)
        } else {
            self.take_to(set.select(wanted), wanted)
        }
    }

    /// The first member, if any.
    #[inline(always)]
    pub fn first(&self, set: &RankSet) -> Option<u32> {
        if self.len() == 0 {
            return None;
        }
        let start = self.span.start;
        match set.words()[start as usize / 64] >> (start % 64) {
            0 => Some(set.select(self.ranks.start)),
            bits => Some(start + bits.trailing_zeros()),
        }
    }

    /// Takes the members below `position` away.
    #[inline(always)]
    pub fn take_below(&mut self, set: &RankSet, position: u32) -> Self {
        let position = position.clamp(self.span.start, self.span.end);
        self.take_to(position, set.rank(position))
    }

    /// The members that are `within` a range of vertices.
    #[inline(always)]
    pub fn clipped(mut self, set: &RankSet, within: &Range<u32>) -> Self {
        if within.start > self.span.start {
            self.take_below(set, within.start);
        }
        if within.end < self.span.end { self.take_below(set, within.end) } else { self }
    }

    /// The members in ascending order.
    pub fn members(&self, set: &RankSet) -> impl Iterator<Item = u32> {
        let unbroken = self.span.len() == self.ranks.len();
        let offset = self.span.start - self.ranks.start;
        self.ranks.clone().map(move |rank| if unbroken { offset + rank } else { set.select(rank) })
    }

    #[inline]
    fn take_to(&mut self, position: u32, rank: u32) -> Self {
        let first = Self { span: self.span.start..position, ranks: self.ranks.start..rank };
        self.span.start = position;
        self.ranks.start = rank;
        first
    }
}
