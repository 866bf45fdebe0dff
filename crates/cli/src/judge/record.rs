//! The answers of a run, which outlive each attempt at it: an undo starts the solver afresh.

use std::cell::{Cell, RefCell, RefMut};
use std::path::PathBuf;

use cmpopt::oracle::Transcript;
use cmpopt_problems::command::Fingerprint;

use super::flags::JudgeFlags;
use crate::exit::Exit;
use crate::terminal;

#[derive(Default)]
pub struct Record {
    transcript: RefCell<Option<Transcript>>,
    /// The file of a person who named no transcript. It stays unless the run ends well.
    spare: RefCell<Option<PathBuf>>,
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
            let path = self.spare.borrow_mut().insert(spare_file()?).clone();
            *slot = Some(Transcript::open(path, &instance.finish()).map_err(Exit::usage)?);
        }
        Ok(RefMut::filter_map(slot, Option::as_mut).ok())
    }

    /// Marks the transcript, if there is one, as that of a broken judge.
    pub fn refute(&self) -> Result<(), Exit> {
        self.transcript
            .borrow_mut()
            .as_mut()
            .map_or(Ok(()), Transcript::refute)
            .map_err(Exit::usage)
    }

    /// Tells a person whose run is not finished how to go on.
    pub fn close(self, flags: &JudgeFlags, is_finished: bool) {
        let answers = self.transcript.into_inner().map_or(0, |transcript| transcript.answers());
        let is_needed = flags.ask && !is_finished && answers > 0;
        match self.spare.into_inner() {
            Some(path) if is_needed => terminal::warn(&format!(
                "your answers are saved; to go on, run the same command with --transcript {}",
                path.display()
            )),
            // A file that cannot be removed does no harm.
            Some(path) => drop(std::fs::remove_file(path)),
            None if is_needed => {
                terminal::warn("your answers are saved; to go on, run the same command again")
            }
            None => {}
        }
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

/// A new file in the working directory, or in the temporary one if that cannot be written.
fn spare_file() -> Result<PathBuf, Exit> {
    let mut builder = tempfile::Builder::new();
    builder.prefix("cmpopt-answers-").suffix(".jsonl").disable_cleanup(true);
    let file = builder.tempfile_in(".").or_else(|_| builder.tempfile());
    let file =
        file.map_err(|error| Exit::usage(format!("cannot make a file for your answers: {error}")))?;
    Ok(file.path().components().collect())
}
