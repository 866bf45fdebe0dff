//! What a description may know of the run that it is part of.

use std::borrow::Cow;
use std::path::Path;

use cmpopt::instances::matrix::Matrix;
use cmpopt::instances::{InputError, Text, Values};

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
    /// Whether there is a transcript, which needs the instance's fingerprint.
    pub is_recorded: bool,
    /// Reads a file.
    pub open: fn(&Path) -> Result<Cow<'static, Text>, InputError>,
    /// Tells the user what was skipped or assumed.
    pub note: fn(&[String]),
}

impl Context {
    pub(crate) fn is_simulated(&self) -> bool {
        self.judge == JudgeKind::Simulated
    }

    /// Says so if an outside judge makes `flag`, which was given, pointless.
    pub(crate) fn pass_over(&self, flag: &str) {
        if !self.is_simulated() {
            (self.note)(&[format!("the numbers in {flag} are not used: the judge holds its own")]);
        }
    }

    pub(crate) fn read_matrix(&self, path: &Path) -> Result<Matrix, InputError> {
        let matrix = Matrix::read(&*(self.open)(path)?)?;
        (self.note)(matrix.notes());
        Ok(matrix)
    }

    pub(crate) fn read_values(&self, path: &Path) -> Result<Values, InputError> {
        let values = Values::read(&*(self.open)(path)?)?;
        (self.note)(&values.notes);
        Ok(values)
    }
}
