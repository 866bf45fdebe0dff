//! The stack of oracles that the flags ask for.

mod columns;
mod flags;
mod person;
mod record;
mod source;

use std::sync::Arc;
use std::time::Duration;

use cmpopt::Error;
use cmpopt::oracle::{
    Batched, Budget, Checked, Feasible, Jobs, Noisy, Process, ProcessError, Recorded, Reversed,
    View, Voting,
};
use cmpopt_problems::command::{Cost, Fingerprint, Wording};
use cmpopt_problems::{Judge, Simulated};

use crate::exit::Exit;
use crate::interrupt::INTERRUPTED;
pub use flags::JudgeFlags;
use flags::ViewFlag;
use person::Person;
pub use record::Record;
use source::{Holder, Source};

/// What the judge is to know of an instance.
pub struct Case<'a, F> {
    pub simulated: Option<Simulated<'a>>,
    pub maximize: bool,
    pub fingerprint: Fingerprint,
    pub wording: Wording<'a>,
    pub family: F,
    pub cost: Cost,
    pub rows: Option<Arc<[String]>>,
    pub seed: u64,
}

/// The oracle that a solver is given.
pub fn stack<'a, F: Feasible>(
    flags: &JudgeFlags,
    record: &'a Record,
    case: Case<'a, F>,
) -> Result<impl Judge<ProcessError> + use<'a, F>, Exit> {
    if case.simulated.is_none() && flags.oracle_cmd.is_none() && !flags.ask {
        return Err(Exit::usage(
            "nothing can answer the questions: give an input with weights, --oracle-cmd or --ask",
        ));
    }
    let view = match (flags.oracle_view, case.cost) {
        (ViewFlag::Full, _) => View::Full,
        (ViewFlag::Difference, Cost::Sum) => View::Difference,
        (ViewFlag::Bits, Cost::Cut { vertices }) => View::Bits(vertices),
        (ViewFlag::Difference, _) => {
            return Err(Exit::usage(
                "--oracle-view difference is for costs that are sums over elements",
            ));
        }
        (ViewFlag::Bits, _) => {
            return Err(Exit::usage("--oracle-view bits is for comparisons of cuts"));
        }
    };
    let transcript = record.transcript(flags, case.fingerprint)?;
    let holder = match (&flags.oracle_cmd, case.simulated) {
        (Some(command), _) => {
            let timeout = flags.oracle_timeout.map(Duration::from_secs_f64);
            let jobs = flags.oracle_jobs.unwrap_or(1);
            let start = |_| {
                let process = Process::shell(command).map_err(Error::Judge)?;
                let process = process.view(view).rows(case.rows.clone());
                Ok(process.interrupt_on(INTERRUPTED.clone()).timeout(timeout))
            };
            let copies: Result<_, Error<ProcessError>> = (0..jobs).map(start).collect();
            Holder::Outside(Jobs::new(copies?)?)
        }
        (None, Some(simulated)) => Holder::Simulated(simulated),
        (None, None) => {
            let answered = transcript.as_ref().map_or(0, |transcript| transcript.answers());
            Holder::Person(Person::new(case.wording, case.maximize, answered, &record.wants_undo))
        }
    };
    let source = Source::new(holder, &record.fresh, &INTERRUPTED, flags.budget);
    let noisy =
        Noisy::new(Batched::optional(source, flags.width()), flags.noise.unwrap_or(0.0), case.seed);
    // The budget is below the transcript, so that each run of one command gets further.
    let paid = Budget::new(noisy, flags.budget.unwrap_or(u64::MAX));
    let recorded = Recorded::optional(paid, transcript).with_repeats(flags.is_voting());
    let voting = Voting::new(recorded, flags.error_rate.unwrap_or(0.0), flags.vote_confidence())?;
    let checked = Checked::optional(voting, flags.check.then_some(case.family));
    Ok(Reversed::when(case.maximize, checked))
}
