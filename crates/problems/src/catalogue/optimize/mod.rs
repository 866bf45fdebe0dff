//! The best solution of any family, by a few known criteria.
//!
//! The commands for paths, forests, matchings, assignments and cuts pose this problem too, when they
//! are given `--criteria`.

mod studied;

use super::prelude::*;
use crate::command::criteria::{Case, CriteriaFlags, MethodFlag, ProgramFlags};
pub use crate::search::{Optimize, Source};

pub(crate) const NAME: &str = "optimize";

/// Find the best solution of any family that your program can optimise, by comparing solutions
///
/// The program reads lines such as `{"weights":[3,0,17]}`, and answers each with a solution of least
/// weighted total: `{"solution":[0,4,9],"totals":[120,7.5,33]}`. It may add a "label" for people.
#[derive(clap::Args)]
#[command(mut_arg("criteria", |flag| flag.required(true).help("The names of the criteria")))]
#[command(mut_arg("optimizer_cmd", |flag| flag.required(true)))]
pub struct Flags {
    #[command(flatten)]
    program: ProgramFlags,

    /// The optimiser may miss the optimum by this share of a solution's cost
    #[arg(long, value_name = "T", default_value_t = 0.0)]
    optimizer_tolerance: f64,

    #[command(flatten)]
    method: MethodFlag,

    #[command(flatten)]
    criteria: CriteriaFlags,
}

impl Command for Flags {
    const NAME: &'static str = NAME;

    fn run<R: Runner>(&self, context: &Context, runner: R) -> Result<R::Ending, Refusal> {
        let criteria = self.criteria.named()?;
        let program = self.program.start(context, criteria, self.optimizer_tolerance)?;
        let mut setup = Setup::new(context, "solution");
        setup.cost = Cost::Other;
        setup.wording.lines = Box::new(|elements| {
            let listed: Vec<String> = elements.iter().map(Element::to_string).collect();
            listed.chunks(8).map(|line| line.join(" ")).collect()
        });
        let show =
            |elements: &[Element]| Shown { elements: json!(elements), ..Shown::default() }.into();
        let notes = [("problem".to_owned(), NAME.to_owned())].into();
        let case =
            Case { source: Source::outside(program), setup, show: &show, notes, input: None };
        self.criteria.solve(context, runner, self.method.method, case)
    }
}
