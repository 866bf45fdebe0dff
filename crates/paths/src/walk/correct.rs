//! Label correcting, with as many arcs tried at once as the oracle is wide.

use std::cmp::Ordering;

use cmpopt_kernels::graph::Buckets;
use cmpopt_oracle::Element;
use cmpopt_oracle::driver::{Ask, Halt};
use cmpopt_oracle::order::ask_all;

use super::labels::Labels;
use super::question::{Detour, Onward};
use super::{NONE, Walks};

/// An arc that may improve its head's label.
#[derive(Clone, Copy)]
struct Offer {
    tail: u32,
    arc: Element,
    head: u32,
    /// The [`Labels::version`] of both ends when the question was asked.
    versions: [u32; 2],
}

/// Improves labels until none can be, or returns a negative cycle.
pub(super) fn correct(
    oracle: &mut dyn Ask,
    steps: &Buckets<(u32, Element)>,
    onward: &Onward,
    walks: &Walks<'_>,
    labels: &mut Labels,
) -> Result<Option<Vec<Element>>, Halt> {
    let width = oracle.width();
    // For each arc, one that it undoes without gain. That holds whatever the labels become.
    let mut undoes = vec![NONE; walks.arcs.len()];
    // The vertex that is being scanned, and its steps that are left.
    let mut scanned = (NONE, [].iter());
    // Gains whose heads improved while they were being asked.
    let mut outdated: Vec<[u32; 3]> = Vec::new();
    let mut offers = Vec::new();
    let mut answers = Vec::new();
    loop {
        while offers.len() < width {
            let onward_step = || scanned.1.next().map(|&(head, arc)| [scanned.0, arc, head]);
            let Some([tail, arc, head]) = outdated.pop().or_else(onward_step) else {
                let Some(tail) = labels.next_to_scan() else { break };
                scanned = (tail, steps.get(tail).iter());
                continue;
            };
            // A tail that is out of date will be scanned again.
            let is_undoing = labels.step_between(head, tail) == Some(undoes[arc as usize]);
            if is_undoing || !onward.reaches(head) || !labels.is_current(tail) {
                continue;
            }
            if walks.non_negative && labels.passes(tail, head) {
                continue;
            }
            // The arc that set a label improves it again whenever its tail has improved.
            let last_arc = labels.last_arc(head);
            if last_arc.is_some() && (last_arc != Some(Some(arc)) || labels.is_current(head)) {
                offers.push(Offer { tail, arc, head, versions: [0; 2] });
            } else if let Some(cycle) = labels.improve(tail, arc, head) {
                return Ok(Some(cycle));
            }
        }
        if offers.is_empty() {
            return Ok(None);
        }
        ask(oracle, labels, onward, &mut offers, &mut answers)?;
        for (Offer { tail, arc, head, versions }, answer) in offers.drain(..).zip(answers.drain(..))
        {
            if labels.version(tail) != versions[0] || !labels.is_current(tail) {
                continue;
            }
            let is_head_as_asked = labels.version(head) == versions[1];
            match (answer.is_lt(), is_head_as_asked) {
                (true, true) => {
                    if let Some(cycle) = labels.improve(tail, arc, head) {
                        return Ok(Some(cycle));
                    }
                }
                (true, false) => outdated.push([tail, arc, head]),
                (false, true) => {
                    if let Some(forth) = labels.step_between(head, tail) {
                        undoes[arc as usize] = forth;
                    }
                }
                (false, false) => {}
            }
        }
    }
}

/// Asks about the `offers` with the labels as they are now.
#[inline]
fn ask(
    oracle: &mut dyn Ask,
    labels: &Labels,
    onward: &Onward,
    offers: &mut [Offer],
    answers: &mut Vec<Ordering>,
) -> Result<(), Halt> {
    let question = |offer: &mut Offer| {
        let Offer { tail, arc, head, .. } = *offer;
        offer.versions = [tail, head].map(|end| labels.version(end));
        Detour { trail: labels.fork(tail, arc, head), onward, meeting: head }
    };
    if let [only] = offers {
        answers.push(oracle.ask(&question(only))?);
        return Ok(());
    }
    ask_all(oracle, offers.iter_mut().map(question), answers)
}
