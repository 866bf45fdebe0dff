//! The first member of a group that is a neighbour, or that is none.

use std::cmp::Ordering;

use super::sequence::ProbeSequence;
use super::{Group, Half, Probe, RankSet, TippingPoint};

/// Where one vertex's neighbours are looked for.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a, 's> {
    pub tip: &'a TippingPoint,
    pub half: Half,
    pub set: &'s RankSet,
    /// Members of the set to pass over, ascending. The vertex and its pivot are in no group, or here.
    pub skipped: &'a [u32],
}

#[derive(Clone, Copy)]
pub(super) enum Sought<'a> {
    Neighbour,
    /// A group of k is held against k - 1 of these known neighbours in the other half.
    Gap {
        offsets: &'a [u32],
    },
}

impl<'s> Scope<'_, 's> {
    /// The probe that moves `group`.
    #[inline(always)]
    pub(super) fn probe(&self, vertices: u32, group: &Group) -> Probe<'s> {
        let balanced = self.tip.probe(vertices, self.half);
        balanced.moving(self.set.words(), group.span.clone(), group.len())
    }
}

/// Those of the ascending `vertices` that lie in the span of `group`.
#[inline]
pub(super) fn within<'a>(vertices: &'a [u32], group: &Group) -> &'a [u32] {
    let below = |mark| vertices.partition_point(|&vertex| vertex < mark);
    &vertices[below(group.span.start)..below(group.span.end)]
}

pub(super) struct Bisection<'a, 's> {
    set: &'s RankSet,
    skipped: &'a [u32],
    sought: Sought<'a>,
    tipped: Ordering,
    /// The first probe. The others move parts of its group.
    probe: Probe<'s>,
    /// The group to test next. Once the search is over: the hit, or else an empty group.
    tested: Group,
    /// What holds the hit if `tested` does not. At first it is the empty group after that.
    other: Group,
    is_over: bool,
}

impl<'a, 's> Bisection<'a, 's> {
    /// Searches about the first `size` members of `rest`.
    #[inline(always)]
    pub fn new(
        vertices: u32,
        scope: Scope<'a, 's>,
        sought: Sought<'a>,
        rest: &Group,
        size: u32,
    ) -> Self {
        let Scope { half, set, skipped, .. } = scope;
        let mut after = rest.clone();
        let tested = after.take(set, size);
        let mut probe = scope.probe(vertices, &tested);
        if matches!(sought, Sought::Neighbour) {
            probe = probe.skipping();
        }
        let other = after.take_none();
        Self { set, skipped, sought, tipped: half.tipped(), probe, tested, other, is_over: false }
    }

    #[inline(always)]
    fn narrow(&mut self, tested_holds_hit: bool) {
        let mut holder = Group::either(tested_holds_hit, &self.tested, &self.other);
        // Mostly no skipped member is left in it, and the further probes are spared the search.
        if !self.skipped.is_empty() {
            self.skipped = within(self.skipped, &holder);
        }
        self.is_over = holder.len() <= 1;
        self.tested = if self.is_over { holder.clone() } else { holder.take_half(self.set) };
        self.other = holder;
    }

    /// The hit, if any. `rest` moves to just past it, or else past all that was searched.
    #[inline(always)]
    pub fn conclude(self, rest: &mut Group) -> Option<u32> {
        rest.span.start = self.tested.span.end;
        rest.ranks.start = self.tested.ranks.end;
        // Only lies lead to a member that is skipped.
        self.tested.first(self.set).filter(|_| self.skipped.is_empty())
    }
}

impl<'s> ProbeSequence<'s> for Bisection<'_, 's> {
    #[inline(always)]
    fn next_probe(&mut self) -> Option<(Probe<'s>, &[u32])> {
        while !self.is_over {
            let size = self.tested.len() as usize;
            let probe = self.probe.clone().narrowed(self.tested.span.clone(), self.tested.len());
            if let Sought::Gap { offsets } = self.sought {
                return Some((probe, &offsets[..size - 1]));
            }
            let skipped =
                if self.skipped.is_empty() { &[] } else { within(self.skipped, &self.tested) };
            // The first test implies the second, and lets the loop without lists drop both.
            if skipped.is_empty() || skipped.len() < size {
                return Some((probe, skipped));
            }
            self.narrow(false);
        }
        None
    }

    #[inline(always)]
    fn has_lists(&self) -> bool {
        !self.skipped.is_empty() || matches!(self.sought, Sought::Gap { .. })
    }

    #[inline(always)]
    fn learn(&mut self, answer: Ordering) {
        self.narrow((answer == self.tipped) == matches!(self.sought, Sought::Neighbour));
    }
}
