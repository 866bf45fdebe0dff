//! Label correcting, with as many arcs tried at once as the oracle is wide.

use std::cmp::Ordering;

use cmpopt_core::Element;
use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::order::ask_all;
use cmpopt_kernels::graph::Buckets;

use super::labels::Labels;
use super::question::{Detour, Onward};
use super::{NONE, Walks};

/// A way to reach `head`, which may improve its label.
#[derive(Clone, Copy)]
struct Step {
    tail: u32,
    arc: Element,
    head: u32,
}

/// What the labels alone tell of a step.
enum Prospect {
    Useless,
    Gain,
    Open,
}

/// The arcs of a negative cycle, if one was found.
type Outcome = Result<Option<Vec<Element>>, Halt>;

/// Improves labels until none can be, or returns a negative cycle.
pub(super) fn correct(
    oracle: &mut dyn Ask,
    steps: &Buckets<(u32, Element)>,
    onward: &Onward,
    walks: &Walks<'_>,
    labels: &mut Labels,
) -> Outcome {
    let undoes = vec![NONE; if walks.non_negative { 0 } else { walks.arcs.len() }];
    let mut search = Search { onward, labels, undoes, non_negative: walks.non_negative };
    match oracle.width() {
        1 => search.one_by_one(oracle, steps),
        _ => search.in_batches(oracle, steps),
    }
}

struct Search<'a> {
    onward: &'a Onward,
    labels: &'a mut Labels,
    /// For each arc, one that it undoes without gain. That holds whatever the labels become.
    undoes: Vec<Element>,
    non_negative: bool,
}

impl Search<'_> {
    fn one_by_one(&mut self, oracle: &mut dyn Ask, steps: &Buckets<(u32, Element)>) -> Outcome {
        while let Some(tail) = self.labels.next_to_scan() {
            for &(head, arc) in steps.get(tail) {
                let step = Step { tail, arc, head };
                match self.prospect(step) {
                    Prospect::Useless => continue,
                    Prospect::Open if oracle.ask(&self.question(step))?.is_ge() => {
                        self.note_loss(step);
                        continue;
                    }
                    _ => {}
                }
                if let Some(cycle) = self.labels.improve(tail, arc, head) {
                    return Ok(Some(cycle));
                }
            }
        }
        Ok(None)
    }

    fn in_batches(&mut self, oracle: &mut dyn Ask, steps: &Buckets<(u32, Element)>) -> Outcome {
        // The vertex that is being scanned, and its steps that are left.
        let mut scanned = (NONE, [].iter());
        // Gains whose heads improved while they were being asked.
        let mut outdated = Vec::new();
        let mut batch = Vec::new();
        loop {
            while batch.len() < oracle.width() {
                let tail = scanned.0;
                let next = || scanned.1.next().map(|&(head, arc)| Step { tail, arc, head });
                let Some(step) = outdated.pop().or_else(next) else {
                    let Some(tail) = self.labels.next_to_scan() else { break };
                    scanned = (tail, steps.get(tail).iter());
                    continue;
                };
                // A tail that is out of date will be scanned again.
                if !self.labels.is_current(step.tail) {
                    continue;
                }
                match self.prospect(step) {
                    Prospect::Useless => {}
                    Prospect::Open => batch.push(step),
                    Prospect::Gain => {
                        if let Some(cycle) = self.labels.improve(step.tail, step.arc, step.head) {
                            return Ok(Some(cycle));
                        }
                    }
                }
            }
            if batch.is_empty() {
                return Ok(None);
            }
            if let Some(cycle) = self.try_together(oracle, &batch, &mut outdated)? {
                return Ok(Some(cycle));
            }
            batch.clear();
        }
    }

    fn try_together(
        &mut self,
        oracle: &mut dyn Ask,
        batch: &[Step],
        outdated: &mut Vec<Step>,
    ) -> Outcome {
        let versions = |step: &Step| [step.tail, step.head].map(|end| self.labels.version(end));
        let as_asked = Vec::from_iter(batch.iter().map(versions));
        let mut answers: Vec<Ordering> = Vec::new();
        ask_all(oracle, batch.iter().map(|&step| self.question(step)), &mut answers)?;
        for ((&step, versions), answer) in batch.iter().zip(as_asked).zip(answers) {
            let Step { tail, arc, head } = step;
            if self.labels.version(tail) != versions[0] || !self.labels.is_current(tail) {
                continue;
            }
            let is_head_as_asked = self.labels.version(head) == versions[1];
            match (answer.is_lt(), is_head_as_asked) {
                (true, true) => {
                    if let Some(cycle) = self.labels.improve(tail, arc, head) {
                        return Ok(Some(cycle));
                    }
                }
                (true, false) => outdated.push(step),
                (false, true) => self.note_loss(step),
                (false, false) => {}
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn prospect(&self, Step { tail, arc, head }: Step) -> Prospect {
        let Some(last_arc) = self.labels.last_arc(head) else { return Prospect::Gain };
        let is_undoing = || self.labels.step_between(head, tail) == Some(self.undoes[arc as usize]);
        let is_loop = if self.non_negative { self.labels.passes(tail, head) } else { is_undoing() };
        if is_loop {
            return Prospect::Useless;
        }
        // The arc that set a label improves it again whenever its tail has improved.
        if last_arc == Some(arc) && !self.labels.is_current(head) {
            return Prospect::Gain;
        }
        Prospect::Open
    }

    #[inline(always)]
    fn question(&self, Step { tail, arc, head }: Step) -> Detour<'_> {
        Detour { fork: self.labels.fork(tail, arc, head), onward: self.onward, meeting: head }
    }

    #[inline(always)]
    fn note_loss(&mut self, Step { tail, arc, head }: Step) {
        if !self.non_negative
            && let Some(forth) = self.labels.step_between(head, tail)
        {
            self.undoes[arc as usize] = forth;
        }
    }
}
