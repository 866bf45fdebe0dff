//! Finding a vertex's neighbours with cut comparisons.
//!
//! Comparing the cuts `S` and `S + u` says whether `S` holds under, exactly or over half of `u`'s
//! edges. Once a set is known that sits at the half (a [`TippingPoint`]), one comparison says
//! whether a group of vertices holds a neighbour: adding or removing the group tips the balance.

mod bisection;
mod count;
mod density;
mod described;
mod direct;
mod group;
mod passes;
mod prober;
mod rank_set;
mod scan;
#[cfg(test)]
mod tests;
mod tipping;

use std::cmp::Ordering;

use cmpopt_core::driver::Halt;
use cmpopt_kernels::Backend;

pub(crate) use bisection::Scope;
pub(crate) use cmpopt_core::driver::{NONE, Probe};
pub(crate) use density::Density;
pub(crate) use direct::CutOracle;
pub(crate) use group::Group;
pub(crate) use passes::Threshold;
pub(crate) use prober::Prober;
pub(crate) use rank_set::RankSet;
pub(crate) use scan::Scan;
pub(crate) use tipping::{Half, TippingPoint};

/// An oracle for a graph of at least four vertices, with what its searches remember.
pub(crate) struct Searcher<'o> {
    pub oracle: &'o mut dyn CutOracle,
    pub vertices: u32,
    /// Whether searches wait for each other, and share batches.
    in_lockstep: bool,
    context: direct::Context,
}

impl<'o> Searcher<'o> {
    pub fn new(oracle: &'o mut dyn CutOracle, vertices: u32) -> Self {
        Self::with_backend(oracle, vertices, Backend::best())
    }

    pub fn with_backend(oracle: &'o mut dyn CutOracle, vertices: u32, backend: Backend) -> Self {
        debug_assert!(vertices >= 4);
        let context = direct::Context { vertices, backend, history: Default::default() };
        Self { in_lockstep: oracle.width() > 1, oracle, vertices, context }
    }

    /// How the number of edges from the probe's vertex into its set compares with half its degree.
    /// The vertex must not be isolated, so that the two trivial cuts need no question.
    #[inline]
    pub fn ask(&mut self, probe: &Probe<'_>) -> Result<Ordering, Halt> {
        self.oracle.ask_probe(probe)
    }

    /// For searches that run together.
    pub fn prober<'s>(&mut self) -> Prober<'_, 's> {
        Prober::new(self.oracle, &self.context, self.in_lockstep)
    }

    /// Runs the one `search` to its end.
    pub fn run<'s, T>(
        &mut self,
        search: impl AsyncFn(&Prober<'_, 's>) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        let prober = self.prober();
        Ok(prober.run_each([()], async |()| search(&prober).await)?.remove(0))
    }
}
