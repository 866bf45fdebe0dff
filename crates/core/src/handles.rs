//! Further handles on one judge's cost, for searches that run side by side.

use std::cmp::Ordering;
use std::convert::Infallible;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::driver::{Halt, Run};
use crate::{Error, Objective, Oracle, Probe, Question};

/// A judge that is asked through dynamic calls. In that for a probe it sees the probe's type.
trait Lent {
    fn answer(&mut self, question: &dyn Question) -> Result<Ordering, Error>;

    fn answer_probe(&mut self, probe: &Probe<'_>) -> Result<Ordering, Error>;
}

impl<O: Oracle<Error = Infallible>> Lent for O {
    fn answer(&mut self, question: &dyn Question) -> Result<Ordering, Error> {
        self.ask(question)
    }

    fn answer_probe(&mut self, probe: &Probe<'_>) -> Result<Ordering, Error> {
        self.ask(probe)
    }
}

/// One thread's judge.
pub struct Handle<'a>(Box<dyn Lent + 'a>, Option<Objective>);

impl Oracle for Handle<'_> {
    type Error = Infallible;

    #[inline(always)]
    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error> {
        match question.probe() {
            Some(probe) => self.0.answer_probe(&probe),
            None => self.0.answer(question),
        }
    }

    fn objective(&self) -> Option<Objective> {
        self.1
    }
}

/// What a judge lends in [`Oracle::lend_handles`]. Any thread may open a handle, and all answers are counted.
pub struct Handles<'a> {
    open: &'a (dyn Fn() -> Handle<'a> + Sync),
    answers: AtomicU64,
}

impl<'a> Handles<'a> {
    /// Does `work` with the judges that `open` makes, and gives the number of their answers.
    pub fn lend<O: Oracle<Error = Infallible>>(
        open: impl Fn() -> O + Sync,
        work: &mut dyn FnMut(&Handles<'_>),
    ) -> u64 {
        let open = || {
            let judge = open();
            let objective = judge.objective();
            Handle(Box::new(judge), objective)
        };
        let handles = Handles { open: &open, answers: AtomicU64::new(0) };
        work(&handles);
        handles.answers.into_inner()
    }

    /// Gives `task` a handle of its own.
    pub fn with<T>(
        &self,
        task: impl FnOnce(&mut Run<Handle<'a>, Infallible>) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        let mut run = Run::new((self.open)());
        let outcome = task(&mut run).map_err(|halt| run.fail(halt, None).cause.into());
        self.answers.fetch_add(run.comparisons(), Relaxed);
        outcome
    }
}
