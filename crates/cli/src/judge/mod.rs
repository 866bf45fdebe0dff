//! The stack of oracles that the flags ask for.

mod columns;
mod flags;
mod person;
pub mod program;
mod progress;
mod record;
mod source;

use std::cell::RefMut;

use cmpopt::oracle::{
    Batched, Budget, Checked, Feasible, Noisy, ProcessError, Recorded, Reversed, Transcript, Voting,
};
use cmpopt::{Error, Failure};
use cmpopt_problems::command::Wording;
use cmpopt_problems::outside::SolverProgram;
use cmpopt_problems::{Judge, Problem, Simulated, Solved};

use crate::exit::Exit;
use crate::interrupt;
pub use flags::JudgeFlags;
use person::Person;
use program::Program;
use progress::Progress;
pub use record::Record;
use source::{Holder, Source};

/// What the judge is to know of an instance.
pub struct Case<'a, F> {
    pub simulated: Option<Simulated<'a>>,
    pub maximize: bool,
    pub solver: Option<SolverProgram>,
    pub program: Option<&'a mut Program>,
    pub transcript: Option<RefMut<'a, Transcript>>,
    pub wording: Wording<'a>,
    pub family: F,
    pub seed: u64,
}

/// How a solver ended.
type Ending<P> = Result<Solved<<P as Problem>::Solution>, Failure<ProcessError>>;

/// Runs the solver against the judge that the flags ask for.
pub fn solve<'a, P: Problem>(
    problem: &P,
    flags: &'a JudgeFlags,
    record: &'a Record,
    mut case: Case<'a, impl Feasible>,
) -> Result<Ending<P>, Exit> {
    if let Some(solver) = case.solver.take() {
        return Ok(solver.solve(problem, stack(flags, record, case)?).map(|(solved, _)| solved));
    }
    let is_exact = flags.noise.is_none() && flags.error_rate.is_none();
    let is_plain = is_exact && !flags.check && case.program.is_none() && case.transcript.is_none();
    match case.simulated.take_if(|_| is_plain) {
        Some(judge) => {
            let watch = &mut Progress::new(flags, &record.fresh);
            let ending =
                interrupt::abandonable(|| problem.solve_simulated(judge, case.maximize, watch));
            let abandoned = || {
                let mut failure = Failure::from(Error::Interrupted);
                failure.comparisons = record.fresh.get();
                Err(failure)
            };
            Ok(ending
                .unwrap_or_else(abandoned)
                .map_err(|failure| failure.map_judge(|never| match never {})))
        }
        None => Ok(problem.solve(stack(flags, record, case)?)),
    }
}

/// That judge, with all of its wrappers.
fn stack<'a, F: Feasible>(
    flags: &'a JudgeFlags,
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
    let source = Source { holder, progress: Progress::new(flags, &record.fresh) };
    let noisy =
        Noisy::new(Batched::optional(source, flags.width()), flags.noise.unwrap_or(0.0), case.seed);
    // The budget is below the transcript, so that each run of one command gets further.
    let paid = Budget::new(noisy, flags.budget.unwrap_or(u64::MAX));
    let recorded = Recorded::optional(paid, transcript).with_repeats(flags.is_voting());
    let voting = Voting::new(recorded, flags.error_rate.unwrap_or(0.0), flags.vote_confidence())?;
    let checked = Checked::optional(voting, flags.check.then_some(case.family));
    Ok(Reversed::when(case.maximize, checked))
}
