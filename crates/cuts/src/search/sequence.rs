//! Probes that each follow from the answers before, and the loop that asks them one by one.

use std::cmp::Ordering;

use cmpopt_core::Probe;
use cmpopt_core::driver::{Ask, Halt};

/// A run of probes, each chosen by the answers before it. As a plain state it can run in a tight loop,
/// which an `await` for each answer would not.
pub(super) trait ProbeSequence<'s> {
    /// The next probe and the list that it flips, unless the sequence is over.
    fn next_probe(&mut self) -> Option<(Probe<'s>, &[u32])>;

    fn learn(&mut self, answer: Ordering);

    /// Whether any further probe may flip a list.
    fn has_lists(&self) -> bool;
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
pub(super) fn ask_unless_known(
    oracle: &mut (impl Ask + ?Sized),
    probe: &Probe<'_>,
) -> Result<Ordering, Halt> {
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
