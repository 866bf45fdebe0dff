//! Group testing for neighbours.

use std::ops::Range;

use cmpopt_oracle::driver::Halt;

use super::bisection::{Bisection, Sought};
use super::finder::pursue_now;
use super::{Density, Finder, Half, Line, RankSet, Searcher, TippingPoint};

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

/// Where one vertex's neighbours are looked for.
#[derive(Clone, Copy)]
pub(crate) struct Field<'a, 's> {
    pub tip: &'a TippingPoint,
    pub half: Half,
    pub set: &'s RankSet,
    /// Members of the set to pass over, ascending. The vertex and its pivot are in no group, or here.
    pub skipped: &'a [u32],
}

impl<'s, L: Line<'s>> Finder<'_, L> {
    /// Whether `other`, which is not the pivot, is a neighbour.
    pub async fn is_neighbour(&mut self, tip: &TippingPoint, other: u32) -> Result<bool, Halt> {
        let half = tip.half_of(other);
        Ok(self.line.ask(tip.probe(self.vertices, half), &[other]).await? == half.tipped())
    }

    /// Whether `group` holds a neighbour.
    #[inline(always)]
    pub async fn holds_neighbour(
        &mut self,
        field: Field<'_, 's>,
        group: &Group,
    ) -> Result<bool, Halt> {
        let Some((probe, list)) = field.probe(self.vertices, Sought::Neighbour, group) else {
            return Ok(false);
        };
        Ok(self.line.ask(probe, list).await? == field.half.tipped())
    }

    /// Tests one group at the front of `rest`, and leaves `rest` just past its first neighbour,
    /// or past all of it if it has none.
    #[inline(always)]
    pub async fn advance(
        &mut self,
        field: Field<'_, 's>,
        rest: &mut Group,
        density: &mut Density,
    ) -> Result<Option<u32>, Halt> {
        let mut bisection = Bisection::new(
            self.vertices,
            field,
            Sought::Neighbour,
            rest,
            density.group(rest.len()),
        );
        self.line.pursue(&mut bisection).await?;
        Ok(bisection.conclude(rest, density))
    }

    /// Like [`advance`](Self::advance), but looks for the first vertex that is *not* a neighbour,
    /// and appends the neighbours that it passes to `found`. Nothing may be skipped.
    ///
    /// A group of k is held against k - 1 `offsets`. Those are known neighbours in the other half,
    /// ascending and without the pivot.
    pub async fn advance_to_gap(
        &mut self,
        field: Field<'_, 's>,
        rest: &mut Group,
        density: &mut Density,
        offsets: &[u32],
        found: &mut Vec<u32>,
    ) -> Result<(), Halt> {
        let size = density.group(rest.len()).min(offsets.len() as u32 + 1);
        let before = rest.clone();
        let mut bisection =
            Bisection::new(self.vertices, field, Sought::Gap { offsets }, rest, size);
        self.line.pursue(&mut bisection).await?;
        let gap = bisection.conclude(rest, density);
        found.extend(
            before
                .members(field.set)
                .take((before.len() - rest.len()) as usize - usize::from(gap.is_some())),
        );
        Ok(())
    }
}

/// Equal parts of `set`, so many that `enough` of them can be expected to hold a neighbour.
pub(crate) fn parts<'s>(
    tip: &TippingPoint,
    set: &'s RankSet,
    vertices: u32,
    enough: u32,
) -> impl Iterator<Item = (Half, Group)> + use<'s> {
    let size = set.len().div_ceil(3 * enough).max(1);
    tip.halves(set, vertices).into_iter().flat_map(move |(half, mut rest)| {
        std::iter::from_fn(move || {
            (rest.len() > 0).then(|| (half, rest.take(set, size.min(rest.len()))))
        })
    })
}

impl Searcher<'_> {
    /// Appends up to `limit` neighbours in `set` and `within` a range to `found`, in ascending order. The set holds neither
    /// the tipping point's vertex nor its pivot.
    pub fn scan(
        &mut self,
        tip: &TippingPoint,
        set: &RankSet,
        (limit, within): (usize, &Range<u32>),
        density: &mut Density,
        found: &mut Vec<u32>,
    ) -> Result<(), Halt> {
        density.restart();
        let enough = found.len().saturating_add(limit);
        for (half, rest) in tip.halves(set, self.vertices) {
            let mut rest = rest.clipped(set, within);
            let field = Field { tip, half, set, skipped: &[] };
            while rest.len() > 0 && found.len() < enough {
                let size = density.group(rest.len());
                let mut bisection =
                    Bisection::new(self.vertices, field, Sought::Neighbour, &mut rest, size);
                pursue_now(self.oracle, &mut bisection)?;
                found.extend(bisection.conclude(&mut rest, density));
            }
        }
        Ok(())
    }
}
