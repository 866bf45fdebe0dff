//! The searches for one vertex's edges, as steps that can share batches.

use cmpopt_core::driver::Halt;

use super::bisection::{Bisection, Sought, within};
use super::tipping::TipSearch;
use super::{Group, Prober, Scope, TippingPoint};

impl<'s> Prober<'_, 's> {
    /// The tipping point of a vertex that is not isolated.
    ///
    /// An even degree usually balances within a few steps. An odd one is narrowed down to its
    /// median neighbour in about log n, unless a `known` neighbour can serve as the pivot: that
    /// takes a second question at half of the steps, but only about log(degree) steps.
    #[inline]
    pub async fn tipping_point(
        &self,
        vertex: u32,
        known: Option<u32>,
    ) -> Result<TippingPoint, Halt> {
        let mut search = TipSearch::new(self.context, vertex, known);
        self.ask_each(&mut search).await?;
        search.conclude()
    }

    /// The same for any vertex. An isolated one has none.
    pub async fn tipping_point_if_any(&self, vertex: u32) -> Result<Option<TippingPoint>, Halt> {
        if self.is_isolated(vertex).await? {
            return Ok(None);
        }
        self.tipping_point(vertex, None).await.map(Some)
    }

    /// Whether `other`, which is not the pivot, is a neighbour.
    pub async fn is_neighbour(&self, tip: &TippingPoint, other: u32) -> Result<bool, Halt> {
        let half = tip.half_of(other);
        Ok(self.ask(&tip.probe(self.vertices, half), &[other]).await? == half.tipped())
    }

    /// Whether `group` holds a neighbour that is not skipped.
    pub async fn holds_neighbour(&self, scope: Scope<'_, 's>, group: &Group) -> Result<bool, Halt> {
        let skipped = within(scope.skipped, group);
        if skipped.len() == group.len() as usize {
            return Ok(false);
        }
        let probe = scope.probe(self.vertices, group).skipping();
        Ok(self.ask(&probe, skipped).await? == scope.half.tipped())
    }

    /// The first neighbour among about the first `size` of `rest`. That is left just past it, or past all of those.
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

    /// The same for the first that is *not* a neighbour. Nothing may be skipped, and the set must be full.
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
