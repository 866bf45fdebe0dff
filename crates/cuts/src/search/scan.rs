//! Group testing for neighbours.

use std::ops::Range;

use cmpopt_oracle::driver::Halt;

use super::{Density, Half, RankSet, Searcher, TippingPoint};

/// Consecutive members of a [`RankSet`].
#[derive(Clone, Debug)]
pub(crate) struct Group {
    /// The vertex numbers that they lie in.
    pub span: Range<u32>,
    ranks: Range<u32>,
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

    /// The members in ascending order.
    pub fn members(&self, set: &RankSet) -> impl Iterator<Item = u32> {
        let unbroken = self.span.len() == self.ranks.len();
        let offset = self.span.start - self.ranks.start;
        self.ranks.clone().map(move |rank| if unbroken { offset + rank } else { set.select(rank) })
    }

    #[inline]
    fn take_to(&mut self, position: u32, rank: u32) -> Self {
        let first = Self { span: self.span.start..position, ranks: self.ranks.start..rank };
        (self.span.start, self.ranks.start) = (position, rank);
        first
    }

    /// Takes about half of the members away. In a large group the middle of the span usually
    /// does, and a rank is cheaper than a select.
    #[inline]
    fn take_half(&mut self, set: &RankSet) -> Self {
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

/// In all of these, `set` holds neither the tipping point's vertex nor its pivot.
impl Searcher<'_> {
    /// The members of `set` on each side of the tipping point.
    pub fn halves(&self, tip: &TippingPoint, set: &RankSet) -> [(Half, Group); 2] {
        let mut outside = Group::all(set, self.vertices);
        let inside = outside.take_to(tip.prefix, set.rank(tip.prefix));
        [(Half::Inside, inside), (Half::Outside, outside)]
    }

    /// Whether `group` holds more neighbours than `offsets`, which are known neighbours in the
    /// other half, ascending and without the pivot.
    #[inline]
    pub fn exceeds(
        &mut self,
        tip: &TippingPoint,
        half: Half,
        set: &RankSet,
        group: &Group,
        offsets: &[u32],
    ) -> Result<bool, Halt> {
        let probe = tip.probe(self.vertices, half).moving(set, group).flipping(offsets);
        Ok(self.lean(&probe)? == half.tipped())
    }

    /// Appends up to `limit` neighbours in `set` to `found`, in ascending order.
    pub fn scan(
        &mut self,
        tip: &TippingPoint,
        set: &RankSet,
        limit: usize,
        density: &mut Density,
        found: &mut Vec<u32>,
    ) -> Result<(), Halt> {
        density.restart();
        let enough = found.len().saturating_add(limit);
        for (half, mut rest) in self.halves(tip, set) {
            while rest.len() > 0 && found.len() < enough {
                found.extend(self.advance(tip, half, set, &mut rest, density)?);
            }
        }
        Ok(())
    }

    /// Tests one group at the front of `rest`, and leaves `rest` just past its first neighbour,
    /// or past all of it if it has none.
    #[inline]
    pub fn advance(
        &mut self,
        tip: &TippingPoint,
        half: Half,
        set: &RankSet,
        rest: &mut Group,
        density: &mut Density,
    ) -> Result<Option<u32>, Halt> {
        let size = density.group(rest.len());
        let (passed, hit) = first_hit(set, rest, size, |g| self.exceeds(tip, half, set, g, &[]))?;
        if hit.is_some() {
            density.hit(passed)
        } else {
            density.miss(passed)
        }
        Ok(hit)
    }

    /// Like [`advance`](Self::advance), but looks for the first vertex that is *not* a neighbour,
    /// and appends the neighbours that it passes to `found`. A group of k takes k - 1 `offsets`.
    #[allow(clippy::too_many_arguments)]
    pub fn advance_to_gap(
        &mut self,
        tip: &TippingPoint,
        half: Half,
        set: &RankSet,
        rest: &mut Group,
        density: &mut Density,
        offsets: &[u32],
        found: &mut Vec<u32>,
    ) -> Result<Option<u32>, Halt> {
        let size = density.group(rest.len()).min(offsets.len() as u32 + 1);
        let before = rest.clone();
        let (passed, gap) = first_hit(set, rest, size, |group| {
            Ok(!self.exceeds(tip, half, set, group, &offsets[..group.len() as usize - 1])?)
        })?;
        found.extend(before.members(set).take(passed as usize - usize::from(gap.is_some())));
        if gap.is_some() {
            density.hit(passed)
        } else {
            density.miss(passed)
        }
        Ok(gap)
    }

    /// A lower bound on the number of neighbours in `set` that names none of them: the number of
    /// `groups` equal parts that hold one. Stops when the bound reaches `enough`.
    pub fn count(
        &mut self,
        tip: &TippingPoint,
        set: &RankSet,
        groups: u32,
        enough: u32,
    ) -> Result<u32, Halt> {
        let size = set.len().div_ceil(groups).max(1);
        let mut count = 0;
        for (half, mut rest) in self.halves(tip, set) {
            while rest.len() > 0 && count < enough {
                let group = rest.take(set, size.min(rest.len()));
                count += u32::from(self.exceeds(tip, half, set, &group, &[])?);
            }
        }
        Ok(count)
    }
}

/// Bisects the first `size` members of `rest` for the first on which `holds_hit` turns true.
/// Moves `rest` past it, and returns it with the number of members passed.
#[inline]
fn first_hit(
    set: &RankSet,
    rest: &mut Group,
    size: u32,
    mut holds_hit: impl FnMut(&Group) -> Result<bool, Halt>,
) -> Result<(u32, Option<u32>), Halt> {
    let start = rest.ranks.start;
    let mut group = rest.take(set, size);
    if !holds_hit(&group)? {
        return Ok((size, None));
    }
    while group.len() > 1 {
        let first = group.take_half(set);
        if holds_hit(&first)? {
            group = first;
        }
    }
    (rest.span.start, rest.ranks.start) = (group.span.end, group.ranks.end);
    Ok((group.ranks.end - start, group.members(set).next()))
}
