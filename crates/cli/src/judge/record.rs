//! The answers of a run, which outlive each attempt at it: an undo starts the solver afresh.

use std::cell::{Cell, RefCell, RefMut};

use cmpopt::oracle::Transcript;
use cmpopt_problems::command::Fingerprint;

use super::flags::JudgeFlags;
use crate::exit::Exit;
use crate::terminal;

#[derive(Default)]
pub struct Record {
    transcript: RefCell<Option<Transcript>>,
    /// The answers that the judge itself gave in this attempt.
    pub(super) fresh: Cell<u64>,
    /// Whether the person has asked to take an answer back.
    pub wants_undo: Cell<bool>,
}

impl Record {
    /// The transcript for the next attempt. Each attempt but the first follows an undo, and a
    /// person always has a transcript so that undo can work.
    pub fn transcript(
        &self,
        flags: &JudgeFlags,
        mut instance: Fingerprint,
    ) -> Result<Option<RefMut<'_, Transcript>>, Exit> {
        let mut slot = self.transcript.borrow_mut();
        if let Some(transcript) = &mut *slot {
            transcript.undo().map_err(Exit::usage)?;
        } else if let Some(path) = &flags.transcript {
            // Garbled answers are those of another judge, and must never pass for true ones.
            if let Some(rate) = flags.noise.filter(|&rate| rate > 0.0) {
                instance.add([rate]);
            }
            let transcript = Transcript::open(path, &instance.finish()).map_err(Exit::usage)?;
            if transcript.dropped_torn_line() {
                terminal::note(&[format!(
                    "transcript {}: its last line was only partly written, and is dropped",
                    path.display()
                )]);
            }
            *slot = Some(transcript);
        } else if flags.ask {
            *slot = Some(Transcript::in_memory());
        }
        Ok(RefMut::filter_map(slot, Option::as_mut).ok())
    }

    /// Counts that differ from the solver's comparisons, once the judge has been dropped.
    pub fn tallies(&self, flags: &JudgeFlags) -> Vec<(&'static str, u64)> {
        let replayed = self.transcript.borrow().as_ref().map_or(0, Transcript::replayed);
        let mut tallies = Vec::new();
        if flags.error_rate.is_some() {
            tallies.push(("raw_answers", self.fresh.get() + replayed));
        }
        if flags.transcript.is_some() {
            tallies.push(("replayed", replayed));
        }
        tallies
    }
}
