//! The two searches that ask most questions, for an oracle that takes one at a time.
//!
//! They are compiled for each type of oracle and each back end, so that a probe reaches a simulated judge
//! without a call. The judge still gets one question after another, and sees nothing of the search. The
//! rules are those of the searches in lockstep, and a test holds both ways to the same questions.

use std::cmp::Ordering;

use cmpopt_core::driver::{Ask, Halt};

use super::context::Context;
use super::sequence::{ask_each, ask_unless_known};
use super::tipping::TipSearch;
use super::{Density, Probe, RankSet, Scan, TippingPoint};

/// Any oracle for cuts, with the searches that are compiled for it.
pub(crate) trait CutOracle: Ask {
    /// See [`Searcher::ask`](super::Searcher::ask).
    fn ask_probe(&mut self, probe: &Probe<'_>) -> Result<Ordering, Halt>;

    /// See [`Prober::tipping_point`](super::Prober::tipping_point).
    fn tipping_point(
        &mut self,
        context: &Context,
        vertex: u32,
        known: Option<u32>,
    ) -> Result<TippingPoint, Halt>;

    /// See [`Searcher::scan`](super::Searcher::scan).
    fn scan(
        &mut self,
        context: &Context,
        scans: &[Scan],
        set: &RankSet,
        density: &mut Density,
        found: &mut Vec<[u32; 2]>,
    ) -> Result<(), Halt>;
}

impl<A: Ask> CutOracle for A {
    fn ask_probe(&mut self, probe: &Probe<'_>) -> Result<Ordering, Halt> {
        ask_unless_known(self, probe)
    }

    fn tipping_point(
        &mut self,
        context: &Context,
        vertex: u32,
        known: Option<u32>,
    ) -> Result<TippingPoint, Halt> {
        context.backend.vectorise(
            #[inline(always)]
            move || {
                let mut search = TipSearch::new(context, vertex, known);
                ask_each(self, &mut search)?;
                search.conclude()
            },
        )
    }

    fn scan(
        &mut self,
        context: &Context,
        scans: &[Scan],
        set: &RankSet,
        density: &mut Density,
        found: &mut Vec<[u32; 2]>,
    ) -> Result<(), Halt> {
        let vertices = context.vertices;
        context.backend.vectorise(
            #[inline(always)]
            move || {
                for (nth, scan) in scans.iter().enumerate() {
                    for (half, mut rest) in scan.start(nth, set, vertices, density) {
                        while scan.goes_on(&rest) {
                            let mut bisection = scan.bisect(set, vertices, half, &rest, density);
                            ask_each(self, &mut bisection)?;
                            scan.take_note(bisection, &mut rest, density, found);
                        }
                    }
                }
                Ok(())
            },
        )
    }
}
