//! What a description tells the command, and the flags and inputs that descriptions share.

pub(crate) mod certificates;
mod certified;
mod context;
pub(crate) mod criteria;
pub mod files;
mod fingerprint;
pub(crate) mod graph;
pub(crate) mod hidden_graph;
pub(crate) mod input;
pub(crate) mod linear;
pub(crate) mod method;
mod resolved;
pub(crate) mod robust;
mod setup;
pub(crate) mod shape;
mod shown;
mod solver;
pub(crate) mod sums;
mod table;

use std::time::Duration;

pub use certified::CertifiedFlags;
pub use context::{Context, JudgeKind};
pub use criteria::{ProgramFlags, verify as verify_criteria};
pub use fingerprint::Fingerprint;
pub use graph::FormatFlag;
pub use input::{MatrixFlags, TableFlags};
pub use resolved::account;
pub use setup::{Cost, Fallibility, Output, Setup, Wording};
pub use shown::{Outcome, Shown, number, printable};
pub use solver::SolverFlags;
pub use table::Options;
pub(crate) use table::column_weight;

use crate::{Problem, Refusal};

/// A subcommand that solves a problem. The type holds its flags, and its doc comment is its help.
pub trait Command: clap::Args {
    /// The subcommand's name, and the `problem` of its results.
    const NAME: &'static str;

    /// Its flags for an outside solver, if it takes one.
    fn solver(&self) -> Option<&SolverFlags> {
        None
    }

    /// Reads the input, and has `runner` solve the problem that it poses.
    fn run<R: Runner>(&self, context: &Context, runner: R) -> Result<R::Ending, Refusal>;
}

/// The command's half of a run: the judge, the transcript and the printing.
pub trait Runner {
    /// How a run ended.
    type Ending;

    /// Solves the problem, and prints what `show` makes of its solution.
    fn solve<P: Problem>(
        self,
        problem: &P,
        setup: Setup<'_>,
        show: impl FnOnce(P::Solution) -> Outcome,
    ) -> Self::Ending;
}

/// The value of a flag that gives a timeout in seconds.
fn duration(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.001..=1e9).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("expected a number from 0.001 to 1e9")
}
