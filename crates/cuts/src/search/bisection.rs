//! The first member of a group that is a neighbour, or that is none.

use std::cmp::Ordering;

use super::finder::Inquiry;
use super::{Density, Field, Group, Probe};

#[derive(Clone, Copy)]
pub(super) enum Sought<'a> {
    Neighbour,
    /// A group of k is held against k - 1 of these known neighbours in the other half.
    Gap {
        offsets: &'a [u32],
    },
}

impl<'a, 's> Field<'a, 's> {
    /// The probe that tests `group`, with its list. `None` if all of the group is skipped.
    #[inline(always)]
    pub(super) fn probe(
        &self,
        vertices: u32,
        sought: Sought<'a>,
        group: &Group,
    ) -> Option<(Probe<'s>, &'a [u32])> {
        let probe = self.tip.probe(vertices, self.half).moving(self.set, group);
        match sought {
            Sought::Gap { offsets } => Some((probe, &offsets[..group.len() as usize - 1])),
            Sought::Neighbour if self.skipped.is_empty() => Some((probe, &[])),
            Sought::Neighbour => {
                let below = |mark| self.skipped.partition_point(|&v| v < mark);
                let skipped = &self.skipped[below(group.span.start)..below(group.span.end)];
                (skipped.len() < group.len() as usize).then(|| (probe.skipping(), skipped))
            }
        }
    }
}

pub(super) struct Bisection<'a, 's> {
    vertices: u32,
    field: Field<'a, 's>,
    sought: Sought<'a>,
    /// The rank at which it began.
    start: u32,
    /// The group to test next. Once the search is over: the hit, or else an empty group.
    tested: Group,
    /// What holds the hit if `tested` does not. It is empty before the first answer.
    other: Group,
    is_over: bool,
}

impl<'a, 's> Bisection<'a, 's> {
    /// Takes the first `size` members of `rest` to search.
    #[inline(always)]
    pub fn new(
        vertices: u32,
        field: Field<'a, 's>,
        sought: Sought<'a>,
        rest: &mut Group,
        size: u32,
    ) -> Self {
        let start = rest.ranks.start;
        let tested = rest.take(field.set, size);
        let other = Group { span: 0..0, ranks: 0..0 };
        Self { vertices, field, sought, start, tested, other, is_over: false }
    }

    #[inline(always)]
    fn narrow(&mut self, tested_holds_hit: bool) {
        if tested_holds_hit {
            self.other = self.tested.clone();
        }
        self.is_over = self.other.len() <= 1;
        self.tested =
            if self.is_over { self.other.clone() } else { self.other.take_half(self.field.set) };
    }

    /// The hit, if any. `rest` is moved back to just past it, and `density` is told.
    #[inline(always)]
    pub fn conclude(self, rest: &mut Group, density: &mut Density) -> Option<u32> {
        let hit = self.tested.members(self.field.set).next();
        if hit.is_some() {
            rest.span.start = self.tested.span.end;
            rest.ranks.start = self.tested.ranks.end;
        }
        density.record(rest.ranks.start - self.start, hit.is_some());
        // Only lies lead to a member that is skipped.
        hit.filter(|hit| self.field.skipped.binary_search(hit).is_err())
    }
}

impl<'s> Inquiry<'s> for Bisection<'_, 's> {
    #[inline(always)]
    fn next_probe(&mut self) -> Option<(Probe<'s>, &[u32])> {
        while !self.is_over {
            match self.field.probe(self.vertices, self.sought, &self.tested) {
                None => self.narrow(false),
                probe => return probe,
            }
        }
        None
    }

    #[inline(always)]
    fn learn(&mut self, lean: Ordering) {
        let is_tipped = lean == self.field.half.tipped();
        self.narrow(is_tipped == matches!(self.sought, Sought::Neighbour));
    }
}
