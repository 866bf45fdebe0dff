//! The two searches that ask most questions, for an oracle that takes one at a time.
//!
//! They are compiled for each type of oracle and each back end, so that a probe reaches a simulated judge
//! without a call. The judge still gets one question after another, and sees nothing of the search. The
//! rules are those of the searches in lockstep, and a test holds both ways to the same questions.

use std::cell::RefCell;
use std::cmp::Ordering;

use cmpopt_core::driver::{Ask, Halt};
use cmpopt_kernels::Backend;

use super::tipping::{History, TipSearch};
use super::{Density, Probe, RankSet, Scan, TippingPoint};

/// A run of probes, each chosen by the answers before it. As a plain state it can run in a tight loop,
/// which an `await` for each answer would not.
pub(super) trait ProbeSequence<'s> {
    /// The next probe and the list that it flips, unless the sequence is over.
    fn next_probe(&mut self) -> Option<(Probe<'s>, &[u32])>;

    fn learn(&mut self, answer: Ordering);

    /// Whether any further probe may flip a list.
    fn has_lists(&self) -> bool;
}

/// What all searches in one graph share.
pub(crate) struct Context {
    pub vertices: u32,
    pub backend: Backend,
    pub(super) history: RefCell<History>,
}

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

/// Asks `probe` with `list` flipped.
#[inline(always)]
pub(super) fn ask(
    oracle: &mut (impl Ask + ?Sized),
    probe: Probe<'_>,
    list: &[u32],
) -> Result<Ordering, Halt> {
    let probe = if list.is_empty() { probe } else { probe.flipping(list) };
    ask_unless_known(oracle, &probe)
}

#[inline(always)]
fn ask_unless_known(oracle: &mut (impl Ask + ?Sized), probe: &Probe<'_>) -> Result<Ordering, Halt> {
    // One comparison spares nearly every probe the cases of a known answer.
    if !probe.is_proper()
        && let Some(answer) = probe.known_answer()
    {
        return Ok(answer);
    }
    oracle.ask(probe)
}

/// Asks every probe of `sequence`.
#[inline(always)]
pub(super) fn ask_each<'s>(
    oracle: &mut (impl Ask + ?Sized),
    sequence: &mut impl ProbeSequence<'s>,
) -> Result<(), Halt> {
    while sequence.has_lists() {
        let Some((probe, list)) = sequence.next_probe() else { return Ok(()) };
        let answer = ask(oracle, probe, list)?;
        sequence.learn(answer);
    }
    // This loop takes most probes, and compiles to one that knows no lists.
    while let Some((probe, _)) = sequence.next_probe() {
        let answer = ask(oracle, probe, &[])?;
        sequence.learn(answer);
    }
    Ok(())
}
