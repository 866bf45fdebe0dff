//! The first member of a group that is a neighbour, or that is none.

use std::cmp::Ordering;

use cmpopt_oracle::driver::Halt;

use super::prober::ProbeSequence;
use super::{Group, Half, Probe, Prober, RankSet, TippingPoint};

/// Where one vertex's neighbours are looked for.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a, 's> {
    pub tip: &'a TippingPoint,
    pub half: Half,
    pub set: &'s RankSet,
    /// Members of the set to pass over, ascending. The vertex and its pivot are in no group, or here.
    pub skipped: &'a [u32],
}

impl<'s> Prober<'_, 's> {
    /// Whether `other`, which is not the pivot, is a neighbour.
    pub async fn is_neighbour(&self, tip: &TippingPoint, other: u32) -> Result<bool, Halt> {
        let half = tip.half_of(other);
        Ok(self.ask(tip.probe(self.vertices, half), &[other]).await? == half.tipped())
    }

    /// Whether `group` holds a neighbour that is not skipped.
    pub async fn holds_neighbour(&self, scope: Scope<'_, 's>, group: &Group) -> Result<bool, Halt> {
        match scope.probe(self.vertices, Sought::Neighbour, group) {
            Some((probe, list)) => Ok(self.ask(probe, list).await? == scope.half.tipped()),
            None => Ok(false),
        }
    }

    /// The first neighbour among the first `size` of `rest`. That is left just past it, or past all of those.
    #[inline(always)]
    pub async fn first_neighbour(
        &self,
        scope: Scope<'_, 's>,
        rest: &mut Group,
        size: u32,
    ) -> Result<Option<u32>, Halt> {
        let mut bisection = Bisection::new(self.vertices, scope, Sought::Neighbour, rest, size);
        self.ask_each(&mut bisection).await?;
        Ok(bisection.conclude(rest))
    }

    /// The same for the first that is *not* a neighbour. Nothing may be skipped.
    ///
    /// It takes `size - 1` known neighbours in the other half, ascending and without the pivot, to
    /// offset those of the group.
    pub async fn first_gap(
        &self,
        scope: Scope<'_, 's>,
        rest: &mut Group,
        size: u32,
        offsets: &[u32],
    ) -> Result<Option<u32>, Halt> {
        let mut bisection =
            Bisection::new(self.vertices, scope, Sought::Gap { offsets }, rest, size);
        self.ask_each(&mut bisection).await?;
        Ok(bisection.conclude(rest))
    }
}

#[derive(Clone, Copy)]
enum Sought<'a> {
    Neighbour,
    /// A group of k is held against k - 1 of these known neighbours in the other half.
    Gap {
        offsets: &'a [u32],
    },
}

impl<'a, 's> Scope<'a, 's> {
    #[inline(always)]
    fn skipped_in(&self, group: &Group) -> &'a [u32] {
        let below = |mark| self.skipped.partition_point(|&v| v < mark);
        &self.skipped[below(group.span.start)..below(group.span.end)]
    }

    /// The probe that tests `group`, with its list. `None` if all of the group is skipped.
    #[inline(always)]
    fn probe(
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
                let skipped = self.skipped_in(group);
                (skipped.len() < group.len() as usize).then(|| (probe.skipping(), skipped))
            }
        }
    }
}

struct Bisection<'a, 's> {
    vertices: u32,
    scope: Scope<'a, 's>,
    sought: Sought<'a>,
    /// The group to test next. Once the search is over: the hit, or else an empty group.
    tested: Group,
    /// What holds the hit if `tested` does not. It is empty before the first answer.
    other: Group,
    is_over: bool,
}

impl<'a, 's> Bisection<'a, 's> {
    /// Takes the first `size` members of `rest` to search.
    #[inline(always)]
    fn new(
        vertices: u32,
        scope: Scope<'a, 's>,
        sought: Sought<'a>,
        rest: &mut Group,
        size: u32,
    ) -> Self {
        let tested = rest.take(scope.set, size);
        let other = Group { span: 0..0, ranks: 0..0 };
        Self { vertices, scope, sought, tested, other, is_over: false }
    }

    #[inline(always)]
    fn narrow(&mut self, tested_holds_hit: bool) {
        if tested_holds_hit {
            self.other = self.tested.clone();
            // Mostly no skipped member is left in it, and the further probes are spared the search.
            self.scope.skipped = self.scope.skipped_in(&self.other);
        }
        self.is_over = self.other.len() <= 1;
        self.tested =
            if self.is_over { self.other.clone() } else { self.other.take_half(self.scope.set) };
    }

    /// The hit, if any. `rest` is moved back to just past it.
    #[inline(always)]
    fn conclude(self, rest: &mut Group) -> Option<u32> {
        let hit = self.tested.members(self.scope.set).next();
        if hit.is_some() {
            rest.span.start = self.tested.span.end;
            rest.ranks.start = self.tested.ranks.end;
        }
        // Only lies lead to a member that is skipped.
        hit.filter(|hit| self.scope.skipped.binary_search(hit).is_err())
    }
}

impl<'s> ProbeSequence<'s> for Bisection<'_, 's> {
    #[inline(always)]
    fn next_probe(&mut self) -> Option<(Probe<'s>, &[u32])> {
        while !self.is_over {
            match self.scope.probe(self.vertices, self.sought, &self.tested) {
                None => self.narrow(false),
                probe => return probe,
            }
        }
        None
    }

    #[inline(always)]
    fn learn(&mut self, answer: Ordering) {
        let is_tipped = answer == self.scope.half.tipped();
        self.narrow(is_tipped == matches!(self.sought, Sought::Neighbour));
    }
}
