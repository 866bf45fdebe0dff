//! Ways to end other than success.

use std::fmt::Display;
use std::process::ExitCode;

use cmpopt::Error;
use cmpopt::instances::InputError;

use crate::interrupt;
use crate::terminal::{self, OutputError};

pub const HELP: &str = "\
Exit status:
  0  finished; there may be no solution, with the reason given
  2  bad usage or input
  3  the judge, the optimiser or an outside solver failed, or was wrong
  4  the budget ran out, or you quit
  5  a study has cells that are wrong, failed or timed out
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

    pub fn report(self) -> ExitCode {
        terminal::warn(&self.message);
        ExitCode::from(self.status)
    }
}

impl From<InputError> for Exit {
    fn from(error: InputError) -> Self {
        Self::usage(error)
    }
}

impl From<OutputError> for Exit {
    fn from(OutputError(cause): OutputError) -> Self {
        Self::usage(format!("cannot write the output: {cause}"))
    }
}

impl<E: Display> From<Error<E>> for Exit {
    fn from(error: Error<E>) -> Self {
        let status = match error {
            Error::Invalid(_) | Error::Transcript(_) => 2,
            Error::Interrupted if interrupt::has_happened() => 130,
            Error::Budget(_) | Error::Interrupted => 4,
            _ => 3,
        };
        Self { status, message: error.to_string() }
    }
}
