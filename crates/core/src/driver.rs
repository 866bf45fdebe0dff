//! What solver crates share; programs that only call solvers do not need it.
//!
//! A solver's body works against `dyn` [`Ask`], so it is compiled once, whatever the oracle and
//! its error type. A [`Run`] counts the answers and holds the judge's error while a small [`Halt`]
//! unwinds the body.

use std::cmp::Ordering;
use std::convert::Infallible;

pub use crate::candidate::Between;
pub use crate::declare::Method;
pub use crate::edit::{Base, Changed, Deferred, Edit};
pub use crate::lockstep::Lockstep;
pub use crate::memory::{Memory, is_same_pair};
pub use crate::oracle::{ask_as_batch, in_order};
pub use crate::phase::Tally;
#[cfg(feature = "process")]
pub use crate::process::pipe::Pipe;
use cmpopt_cancel::checkpoint;

use crate::{
    Candidate, Comparison, Counting, Element, Error, Failure, Guarantee, Handles, Kind, Marginal,
    Optimum, Oracle, Pass, Phase, Question, Status,
};

/// The widest batch that a solver tries to fill.
pub const BATCH: usize = 4096;
/// A quick judge answers so many questions between two checkpoints. It is a power of two.
const QUICK_STRIDE: u64 = 64;

/// The signal that ends a solver's body early.
#[derive(Debug)]
pub struct Halt(Option<Box<Error>>);

impl Halt {
    /// Ends the run with [`Error::Contradiction`].
    pub fn contradiction(why: impl Into<String>) -> Self {
        Error::Contradiction(why.into()).into()
    }

    /// Ends the run with [`Error::Invalid`].
    pub fn invalid(why: impl Into<String>) -> Self {
        Error::Invalid(why.into()).into()
    }

    /// Whether it ends the run with [`Error::Optimizer`].
    pub fn blames_optimizer(&self) -> bool {
        matches!(self.0.as_deref(), Some(Error::Optimizer(_)))
    }

    /// Ends the run with [`Error::NoSolution`].
    pub fn no_solution(why: impl Into<String>) -> Self {
        Error::NoSolution(why.into()).into()
    }
}

impl From<Error> for Halt {
    #[cold]
    fn from(error: Error) -> Self {
        Self(Some(Box::new(error)))
    }
}

/// What a solver can ask in order to get an [`Ordering`]: a [`Question`], or a pair of them as a
/// [`Marginal`] one.
pub trait Pose {
    /// Its kind.
    type Kind: Kind<Answer = Ordering>;

    /// The question as an oracle takes it.
    fn pose(&self) -> <Self::Kind as Kind>::Question<'_>;
}

impl<Q: Question> Pose for Q {
    type Kind = Comparison;

    fn pose(&self) -> &dyn Question {
        self
    }
}

impl<A: Question, B: Question> Pose for (A, B) {
    type Kind = Marginal;

    fn pose(&self) -> [&dyn Question; 2] {
        [&self.0, &self.1]
    }
}

/// An oracle as a solver's body sees it.
pub trait Ask<K: Kind = Comparison> {
    /// Asks one question.
    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Halt>;

    /// Asks independent questions and appends their answers, or some of them before a halt.
    fn ask_batch(
        &mut self,
        questions: &[K::Question<'_>],
        answers: &mut Vec<K::Answer>,
    ) -> Result<(), Halt>;

    /// See [`Oracle::answer_pass`].
    fn offer_pass(&mut self, _pass: &Pass<'_>, _passed: &mut [u64]) -> bool {
        false
    }

    /// Whether it has done `work`. See [`Oracle::lend_handles`].
    fn with_handles(&mut self, _work: &mut dyn FnMut(&Handles<'_>)) -> bool {
        false
    }

    /// How many questions are worth asking at once: from 1 to [`BATCH`].
    fn width(&self) -> usize;

    /// See [`Oracle::recorded`].
    fn recorded(&self) -> Vec<[Candidate; 2]>;

    /// Counts the next questions for `phase`, and gives the phase that ends. A solver with phases enters one before it asks.
    fn enter(&mut self, phase: &'static str) -> &'static str;

    /// Says that `count` `things` are still to be dealt with.
    fn count_down(&mut self, count: usize, things: &'static str);
}

/// One call of a solver.
pub struct Run<O, E> {
    oracle: Counting<O>,
    error: Option<Error<E>>,
    /// A checkpoint is due when the count has none of these bits.
    stride_mask: u64,
    status: Status,
    /// The phases up to the start of the present one.
    tally: Tally,
}

impl<O, E> Run<O, E> {
    /// Starts a run against `oracle`.
    pub fn new(oracle: O) -> Self {
        let (status, tally) = Default::default();
        Self { oracle: Counting::new(oracle), error: None, stride_mask: 0, status, tally }
    }

    /// The answers received so far.
    pub fn comparisons(&self) -> u64 {
        self.oracle.count()
    }

    /// The waits for them.
    pub fn rounds(&self) -> u64 {
        self.oracle.rounds()
    }

    /// The answers of each phase, if the solver has any.
    pub fn phases(&self) -> Vec<Phase> {
        let mut tally = self.tally.clone();
        if !self.status.phase.is_empty() {
            tally.charge(self.status.phase.into(), self.comparisons());
        }
        tally.phases().to_vec()
    }

    /// The result of a run that found `solution`.
    pub fn optimum(&self, solution: Vec<Element>, guarantee: Guarantee) -> Optimum {
        Optimum {
            solution,
            comparisons: self.comparisons(),
            rounds: self.rounds(),
            phases: self.phases(),
            guarantee,
        }
    }

    /// Turns the signal that ended the body into the solver's error.
    pub fn fail(&mut self, halt: Halt, best: Option<Vec<Element>>) -> Failure<E> {
        let cause = match halt.0 {
            Some(error) => error.map_judge(|never: Infallible| match never {}),
            None => self.error.take().expect("only `hold` makes an empty halt"),
        };
        Failure {
            cause,
            best,
            comparisons: self.comparisons(),
            rounds: self.rounds(),
            phases: self.phases().into(),
        }
    }

    #[cold]
    #[inline(never)]
    fn checkpoint<K: Kind>(&mut self)
    where
        O: Oracle<K>,
    {
        checkpoint();
        if self.stride_mask == 0 && self.oracle.objective().is_some() {
            self.stride_mask = QUICK_STRIDE - 1;
        }
    }

    #[cold]
    fn hold(&mut self, error: Error<E>) -> Halt {
        self.error = Some(error);
        Halt(None)
    }
}

impl<K: Kind, E, O: Oracle<K, Error = E>> Ask<K> for Run<O, E> {
    #[inline(always)]
    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Halt> {
        if self.oracle.count() & self.stride_mask == 0 {
            self.checkpoint::<K>();
        }
        self.oracle.ask(question).map_err(|error| self.hold(error))
    }

    fn ask_batch(
        &mut self,
        questions: &[K::Question<'_>],
        answers: &mut Vec<K::Answer>,
    ) -> Result<(), Halt> {
        checkpoint();
        let before = answers.len();
        self.oracle
            .ask_batch(questions, &mut |answer| answers.push(answer))
            .map_err(|error| self.hold(error))?;
        let given = answers.len().saturating_sub(before);
        if given != questions.len() {
            let asked = questions.len();
            return Err(Halt::contradiction(format!("{given} answers to {asked} questions")));
        }
        Ok(())
    }

    fn offer_pass(&mut self, pass: &Pass<'_>, passed: &mut [u64]) -> bool {
        checkpoint();
        self.oracle.answer_pass(pass, passed)
    }

    fn with_handles(&mut self, work: &mut dyn FnMut(&Handles<'_>)) -> bool {
        self.oracle.lend_handles(work).is_some()
    }

    fn width(&self) -> usize {
        self.oracle.batch_width().clamp(1, BATCH)
    }

    fn recorded(&self) -> Vec<[Candidate; 2]> {
        self.oracle.recorded()
    }

    fn enter(&mut self, phase: &'static str) -> &'static str {
        let ended = std::mem::replace(&mut self.status.phase, phase);
        self.tally.charge(ended.into(), self.oracle.count());
        self.oracle.hear(self.status);
        ended
    }

    fn count_down(&mut self, count: usize, things: &'static str) {
        self.status.left = Some((count, things));
        self.oracle.hear(self.status);
    }
}

/// Runs an exact solver's `body`, which keeps its best solution so far in its second argument.
pub fn optimise<O: Oracle>(
    oracle: O,
    body: impl FnOnce(&mut dyn Ask, &mut Option<Vec<Element>>) -> Result<Vec<Element>, Halt>,
) -> Result<Optimum, Failure<O::Error>> {
    let mut run = Run::new(oracle);
    let mut best = None;
    let solution = body(&mut run, &mut best).map_err(|halt| run.fail(halt, best))?;
    Ok(run.optimum(solution, Guarantee::Exact))
}
