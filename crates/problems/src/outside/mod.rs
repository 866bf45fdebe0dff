//! A program in place of a solver. It speaks the judge's protocol from the other end, which docs/studies.md describes.

mod conversation;
mod message;
mod reference;
mod strays;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use cmpopt::oracle::driver::{Halt, Run};
use cmpopt::{Element, Failure, Guarantee, Oracle};
use serde_json::Value;

use crate::{Problem, Solved};
use conversation::Conversation;
pub use reference::Reference;

/// A program that solves problems.
#[derive(Clone)]
pub struct SolverProgram {
    /// What the shell is to run.
    pub command: String,
    /// Its working folder, or nothing for this process's own.
    pub folder: PathBuf,
    /// How long it may be silent.
    pub timeout: Option<Duration>,
    /// Ends it once it is set.
    pub interrupt: Arc<AtomicBool>,
    /// For its random choices.
    pub seed: u64,
}

/// A result and the time up to it, which leaves out the wait for the program to exit.
pub type Timed<S> = (Solved<S>, Duration);

/// What a program needs in order to solve a problem whose solution has the type `S`.
pub struct Brief<S> {
    /// A JSON object with all that a built-in solver knows.
    pub(crate) facts: Value,
    /// Whether a solution is a sequence, and not a set.
    pub(crate) is_walk: bool,
    /// Whether more elements beat a lower cost.
    pub(crate) prefers_larger: bool,
    pub(crate) from_elements: fn(Vec<Element>) -> S,
    /// Fails with the cause if the result is no solution.
    pub(crate) elements: fn(&S) -> Result<&[Element], &'static str>,
}

impl Brief<Vec<Element>> {
    /// For a problem whose solution is a set.
    pub(crate) fn of_sets(facts: Value) -> Self {
        Self {
            facts,
            is_walk: false,
            prefers_larger: false,
            from_elements: |set| set,
            elements: |set| Ok(set),
        }
    }
}

fn brief<P: Problem>(problem: &P) -> Result<Brief<P::Solution>, cmpopt::Error> {
    problem
        .brief()
        .ok_or(cmpopt::Error::Invalid("no outside solver can be given this problem".into()))
}

impl SolverProgram {
    /// Starts the program, and has `judge` answer it. Its solution is feasible, and nothing more is known of it.
    pub fn solve<P: Problem, O: Oracle>(
        &self,
        problem: &P,
        judge: O,
    ) -> Result<Timed<P::Solution>, Failure<O::Error>> {
        let mut run = Run::new(judge);
        let brief = brief(problem).map_err(|cause| run.fail(Halt::from(cause), None))?;
        let family = problem.family();
        let mut conversation = Conversation::new(&mut run, &family, brief.is_walk);
        let outcome = conversation.hold(self, brief.facts);
        let phases = conversation.into_phases();
        match outcome {
            Ok((elements, time)) => Ok((
                Solved {
                    solution: (brief.from_elements)(elements),
                    comparisons: run.comparisons(),
                    rounds: run.rounds(),
                    phases,
                    guarantee: Guarantee::Unproved,
                },
                time,
            )),
            Err(halt) => {
                let mut failure = run.fail(halt, None);
                failure.phases = phases.into();
                Err(failure)
            }
        }
    }
}
