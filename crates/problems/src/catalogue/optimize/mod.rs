//! The best solution of any family, by a few known criteria.
//!
//! The commands for paths, forests, matchings, assignments and cuts pose this problem too, when they
//! are given `--criteria`.

mod studied;

use std::sync::Mutex;

use cmpopt::criteria::{
    Criterion, Family, Found, Leader, Optimizer, SearchMethod, SearchOptions, Sign, Stopped, search,
};
use serde_json::json;

use super::prelude::*;
use crate::command::criteria::{Case, CriteriaFlags, MethodFlag, ProgramFlags};

pub(crate) const NAME: &str = "optimize";

/// The solution of least cost, where cost is a hidden weighted sum of its totals.
pub struct Optimize {
    source: Source,
    options: SearchOptions,
    /// How far the latest run had come, if it stopped early.
    leader: Mutex<Option<Box<Leader>>>,
}

/// Where the solutions come from.
pub enum Source {
    /// A family that the library optimises.
    Known(Box<Family>),
    /// The user's optimiser.
    Outside(Mutex<Box<dyn Optimizer + Send>>),
}

impl Source {
    /// The user's `optimizer`.
    pub fn outside(optimizer: impl Optimizer + Send + 'static) -> Self {
        Self::Outside(Mutex::new(Box::new(optimizer)))
    }

    /// Lends the optimiser to `work`.
    pub fn with<T>(&self, work: impl FnOnce(&mut dyn Optimizer) -> T) -> T {
        match self {
            Self::Known(family) => work(&mut &**family),
            Self::Outside(optimizer) => work(&mut **optimizer.lock().expect("no run has panicked")),
        }
    }
}

impl Optimize {
    /// A search of `source`.
    pub fn new(source: Source, options: SearchOptions) -> Self {
        Self { source, options, leader: Mutex::new(None) }
    }

    /// The leader of a run that has just stopped early.
    pub fn take_leader(&self) -> Option<Box<Leader>> {
        self.leader.lock().ok()?.take()
    }
}

impl Problem for Optimize {
    type Solution = Found;

    /// Only the user's optimiser knows its own.
    fn elements(&self) -> usize {
        match &self.source {
            Source::Known(family) => family.elements(),
            Source::Outside(_) => usize::MAX,
        }
    }

    fn method(&self) -> Option<&'static str> {
        Some(self.options.method.name())
    }

    fn assumptions(&self) -> Vec<Assumption> {
        let is_signed = |criterion: &Criterion| criterion.sign != Sign::Either;
        let has_signs = self.source.with(|optimizer| optimizer.criteria().iter().any(is_signed));
        Assumption::of_choices(self.options.method == SearchMethod::Robust, has_signs)
    }

    fn family(&self) -> impl Feasible {
        |solution: &[Element]| match &self.source {
            Source::Known(family) => (&**family).check(solution),
            Source::Outside(_) => Ok(()),
        }
    }

    fn solve<E>(&self, judge: impl Judge<E>) -> Result<Solved<Found>, Failure<E>> {
        match self.source.with(|optimizer| search(optimizer, judge, &self.options)) {
            Ok(found) => Ok(solved!(found, found)),
            Err(Stopped { failure, leader, .. }) => {
                *self.leader.lock().expect("no run has panicked") = leader;
                Err(failure)
            }
        }
    }
}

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
        let mut posed = Posed::new(context, "solution");
        posed.cost = Cost::Other;
        posed.wording.lines = Box::new(|elements| {
            let listed: Vec<String> = elements.iter().map(Element::to_string).collect();
            listed.chunks(8).map(|line| line.join(" ")).collect()
        });
        let show =
            |elements: &[Element]| Shown { elements: json!(elements), ..Shown::default() }.into();
        let notes = [("problem".to_owned(), NAME.to_owned())].into();
        let case =
            Case { source: Source::outside(program), posed, show: &show, notes, input: None };
        self.criteria.solve(context, runner, self.method.method, case)
    }
}
