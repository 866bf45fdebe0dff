//! What a description may know of the run that it is part of.

use std::borrow::Cow;
use std::cell::RefCell;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use cmpopt::instances::{InputError, Reading, Text};
use serde_json::{Map, Value};

use super::resolved::{account, resolved};

/// Reads a file in an encoding, or in the one that it seems to have.
pub type Open = fn(&Path, Option<&str>) -> Result<Cow<'static, Text>, InputError>;

/// Who answers the questions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum JudgeKind {
    /// The input's own weights.
    Simulated,
    /// A program.
    Program,
    /// The user.
    Person,
}

/// The settings of a run, and its way to files and to the user.
pub struct Context {
    /// Fixes every random choice.
    pub seed: u64,
    /// Who answers.
    pub judge: JudgeKind,
    /// How often the judge is said to err.
    pub error_rate: Option<f64>,
    /// The wanted probability of a right result, if it is stated.
    pub confidence: Option<f64>,
    /// Whether there is a transcript, which needs the instance's fingerprint.
    pub is_recorded: bool,
    /// Reads a file.
    pub open: Open,
    /// Tells the user what was skipped or assumed.
    pub note: fn(&[String]),
    /// Gives the flag that Ctrl-C sets from then on.
    pub catch_interrupt: fn() -> Arc<AtomicBool>,
    /// How each file was read, until the instance is posed.
    pub inputs: RefCell<Vec<Value>>,
    /// The flags that give the reading of the file that a certificate would be about.
    pub resolved: RefCell<Map<String, Value>>,
}

impl Context {
    pub(crate) fn is_simulated(&self) -> bool {
        self.judge == JudgeKind::Simulated
    }

    /// Whether to allow for a judge who errs and is not linear, unless a flag asks for a proof.
    pub(crate) fn prefers_robust(&self) -> bool {
        !self.is_simulated()
    }

    /// Says so if an outside judge makes `flag`, which was given, pointless.
    pub(crate) fn pass_over(&self, flag: &str) {
        if !self.is_simulated() {
            (self.note)(&[format!("the numbers in {flag} are not used: the judge holds its own")]);
        }
    }

    /// Keeps how a file was read under the `given` flags, for a certificate.
    pub(crate) fn resolve(&self, reading: &Reading, given: &[Value]) {
        self.resolved.replace(resolved(reading, given));
    }

    /// Has the user told how a file was read.
    pub(crate) fn tell(&self, path: &Path, reading: &Reading, notes: &[String]) {
        (self.note)(notes);
        self.inputs.borrow_mut().push(account(path, reading));
    }
}
