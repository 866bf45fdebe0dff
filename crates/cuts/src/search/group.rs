//! Runs of candidates, which one question tests together.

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
    pub fn all(set: &RankSet, vertices: u32) -> Self {
        Self { span: 0..vertices, ranks: 0..set.len() }
    }

    #[inline]
    pub fn len(&self) -> u32 {
        self.ranks.end - self.ranks.start
    }

    /// Takes the first `count` members away.
    #[inline]
    pub fn take(&mut self, set: &RankSet, count: u32) -> Self {
        let rank = self.ranks.start + count;
        let position = if count == self.len() {
            self.span.end
        } else if self.span.len() == self.ranks.len() {
            self.span.start + count
        } else {
            set.select(rank)
        };
        self.take_to(position, rank)
    }

    /// Takes the members below `position` away.
    #[inline]
    pub fn take_below(&mut self, set: &RankSet, position: u32) -> Self {
        let position = position.clamp(self.span.start, self.span.end);
        self.take_to(position, set.rank(position))
    }

    /// The members that are `within` a range of vertices.
    #[inline]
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

    /// Takes about half of the members away. In a large group the middle of the span usually
    /// does, and a rank is cheaper than a select.
    #[inline]
    pub(super) fn take_half(&mut self, set: &RankSet) -> Self {
        let count = self.len();
        if count >= 64 {
            let position = self.span.start + (self.span.end - self.span.start) / 2;
            let rank = set.rank(position);
            if (rank - self.ranks.start).abs_diff(count / 2) <= count / 8 {
                return self.take_to(position, rank);
            }
        }
        self.take(set, count / 2)
    }
}
