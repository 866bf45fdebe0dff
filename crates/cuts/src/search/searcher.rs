//! The handle through which a solver searches.

use std::cmp::Ordering;

use cmpopt_core::driver::Halt;
use cmpopt_kernels::Backend;

use super::context::Context;
use super::{CutOracle, Probe, Prober};

/// An oracle for a graph of at least four vertices, with what its searches remember.
pub(crate) struct Searcher<'o> {
    pub oracle: &'o mut dyn CutOracle,
    pub vertices: u32,
    /// Whether searches wait for each other, and share batches.
    pub(super) in_lockstep: bool,
    pub(super) context: Context,
}

impl<'o> Searcher<'o> {
    pub fn new(oracle: &'o mut dyn CutOracle, vertices: u32) -> Self {
        Self::with_backend(oracle, vertices, Backend::best())
    }

    pub fn with_backend(oracle: &'o mut dyn CutOracle, vertices: u32, backend: Backend) -> Self {
        debug_assert!(vertices >= 4);
        let context = Context { vertices, backend, history: Default::default() };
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
