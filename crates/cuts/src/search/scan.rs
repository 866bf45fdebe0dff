//! Finding neighbours of many vertices in one set, by group tests.

use std::cell::Cell;
use std::ops::Range;

use smallvec::SmallVec;

use super::bisection::{Bisection, Sought};
use super::{Density, Group, Half, NONE, RankSet, Scope, TippingPoint};

/// A search for the neighbours of one vertex.
pub(crate) struct Scan {
    pub tip: TippingPoint,
    /// Members of the set to pass over, ascending. The vertex and its pivot are here, or not in the set.
    pub skipped: SmallVec<[u32; 8]>,
    /// The vertex numbers to look among.
    pub within: Range<u32>,
    /// How many more neighbours are wanted.
    pub wanted: Cell<usize>,
}

impl Scan {
    /// It skips nothing yet.
    #[inline]
    pub fn new(tip: TippingPoint, within: Range<u32>, wanted: usize) -> Self {
        Self { tip, skipped: SmallVec::new(), within, wanted: wanted.into() }
    }

    /// The candidates of the `nth` scan of a batch, in the order of search, with the half that each group is in.
    #[inline(always)]
    pub(super) fn start(
        &self,
        nth: usize,
        set: &RankSet,
        vertices: u32,
        density: &mut Density,
    ) -> [(Half, Group); 3] {
        density.restart();
        let [mut first, mut second] = self.tip.halves(set, vertices);
        first.1 = first.1.clipped(set, &self.within);
        second.1 = second.1.clipped(set, &self.within);
        // Later scans for one neighbour start at scattered places, lest all find the same. One with a range
        // of its own does not, since its caller expects the numbering to mean something.
        let nth = if self.within == (0..NONE) { nth } else { 0 };
        if nth % 2 == 1 {
            std::mem::swap(&mut first, &mut second);
        }
        let (half, group) = &mut first;
        let is_scattered =
            nth > 0 && self.wanted.get() == 1 && f64::from(group.len()) > 4.0 * density.gap();
        let put_off = match is_scattered {
            true => group.take(set, self.tip.vertex.wrapping_mul(0x9e37_79b9) % group.len()),
            false => group.take_none(),
        };
        let put_off = (*half, put_off);
        [first, second, put_off]
    }

    #[inline]
    pub(super) fn goes_on(&self, rest: &Group) -> bool {
        rest.len() > 0 && self.wanted.get() > 0
    }

    /// The search for the next neighbour in `rest`.
    #[inline(always)]
    pub(super) fn bisect<'s>(
        &self,
        set: &'s RankSet,
        vertices: u32,
        half: Half,
        rest: &Group,
        density: &Density,
    ) -> Bisection<'_, 's> {
        let scope = Scope { tip: &self.tip, half, set, skipped: &self.skipped };
        Bisection::new(vertices, scope, Sought::Neighbour, rest, density.group(rest.len()))
    }

    /// Takes note of what that search has found.
    #[inline(always)]
    pub(super) fn take_note(
        &self,
        bisection: Bisection<'_, '_>,
        rest: &mut Group,
        density: &mut Density,
        found: &mut Vec<[u32; 2]>,
    ) {
        let before = rest.len();
        let neighbour = bisection.conclude(rest);
        density.record(before - rest.len(), neighbour.is_some());
        if let Some(neighbour) = neighbour {
            self.wanted.set(self.wanted.get().saturating_sub(1));
            found.push([self.tip.vertex, neighbour]);
        }
    }
}
