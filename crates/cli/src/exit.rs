//! Ways to end other than success.

use std::fmt::Display;
use std::process::ExitCode;

use cmpopt::Error;
use cmpopt::instances::InputError;

pub const HELP: &str = "\
Exit status:
  0  finished; there may be no solution, with the reason given
  2  bad usage or input
  3  the judge failed or contradicted itself
  4  the budget ran out, or you quit
  5  a study has cells with no checked result
130  Ctrl-C";

/// A message for standard error, and the exit status that goes with it.
pub struct Exit {
    status: u8,
    message: String,
}

impl Exit {
    pub fn usage(message: impl Display) -> Self {
        Self { status: 2, message: message.to_string() }
    }

    pub fn incomplete(message: String) -> Self {
        Self { status: 5, message }
    }

    /// The command is to start again, after an undo.
    pub fn restart() -> Self {
        Self { status: 0, message: String::new() }
    }

    pub fn is_restart(&self) -> bool {
        self.status == 0
    }

    pub fn report(self) -> ExitCode {
        crate::terminal::warn(&self.message);
        ExitCode::from(self.status)
    }
}

impl From<InputError> for Exit {
    fn from(error: InputError) -> Self {
        Self::usage(error)
    }
}

impl<E: Display> From<Error<E>> for Exit {
    fn from(error: Error<E>) -> Self {
        let status = match error {
            Error::Invalid(_) | Error::Transcript(_) => 2,
            Error::Interrupted if crate::judge::was_interrupted() => 130,
            Error::Budget(_) | Error::Interrupted => 4,
            _ => 3,
        };
        Self { status, message: error.to_string() }
    }
}
