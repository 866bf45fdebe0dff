//! The flags of the commands that take a program as their solver.

use std::path::PathBuf;
use std::time::Duration;

use super::{Context, duration};
use crate::outside::SolverProgram;

/// A program as the solver.
#[derive(clap::Args)]
pub struct SolverFlags {
    /// A solver, started through the shell: it prints {"a":[..],"b":[..]} lines, reads <, = or >, and ends with {"solution":[..]}
    #[arg(long, value_name = "CMD", conflicts_with_all = ["method", "criteria", "certificate"], help_heading = "Solver")]
    solver_cmd: Option<String>,

    /// Give up on a solver that is silent for this long
    #[arg(long, value_name = "SECONDS", requires = "solver_cmd", value_parser = duration, help_heading = "Solver")]
    solver_timeout: Option<Duration>,
}

impl SolverFlags {
    /// Whether a program is named.
    pub fn are_given(&self) -> bool {
        self.solver_cmd.is_some()
    }

    /// The program, if one is named.
    pub fn program(&self, context: &Context) -> Option<SolverProgram> {
        Some(SolverProgram {
            command: self.solver_cmd.clone()?,
            folder: PathBuf::new(),
            timeout: self.solver_timeout,
            interrupt: (context.catch_interrupt)(),
            seed: context.seed,
        })
    }
}
