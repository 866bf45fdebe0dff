//! The stack of oracles that the flags ask for.

mod columns;
mod flags;
mod person;
pub mod program;
mod record;
mod source;

use std::cell::RefMut;

use cmpopt::oracle::{
    Batched, Budget, Checked, Feasible, Noisy, ProcessError, Recorded, Reversed, Transcript, Voting,
};
use cmpopt_problems::command::Wording;
use cmpopt_problems::{Judge, Simulated};

use crate::exit::Exit;
use crate::interrupt::INTERRUPTED;
pub use flags::JudgeFlags;
use person::Person;
use program::Program;
pub use record::Record;
use source::{Holder, Source};

/// What the judge is to know of an instance.
pub struct Case<'a, F> {
    pub simulated: Option<Simulated<'a>>,
    pub maximize: bool,
    pub program: Option<&'a mut Program>,
    pub transcript: Option<RefMut<'a, Transcript>>,
    pub wording: Wording<'a>,
    pub family: F,
    pub seed: u64,
}

/// The oracle that a solver is given.
pub fn stack<'a, F: Feasible>(
    flags: &JudgeFlags,
    record: &'a Record,
    case: Case<'a, F>,
) -> Result<impl Judge<ProcessError> + use<'a, F>, Exit> {
    let transcript = case.transcript;
    let holder = match (case.program, case.simulated) {
        (Some(program), _) => Holder::Outside(program),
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
