//! The one wrapper of a plain simulated run, which costs a question a count and two branches.

use std::convert::Infallible;

use cmpopt::oracle::{Handles, Kind, Pass, Status};
use cmpopt::{Error, Oracle};

/// Whatever looks after a run: its budget, its display, Ctrl-C or a stopwatch.
pub trait Watch {
    /// How many more answers may be given before it is called again, when there have been so many `answers`. That is
    /// at least one, unless it ends the run.
    fn allow(&mut self, answers: u64) -> Result<u64, Error>;

    /// Called after the first answer of each allowance, with the number of questions that it stands for. A batch
    /// is announced by a call of `allow` too, and stands for itself alone.
    fn answered(&mut self, _weight: u64) {}

    /// Called at the end, with the number of all `answers`.
    fn ended(&mut self, _answers: u64) {}

    /// Called when the solver says how far it has come.
    fn hear(&mut self, status: Status);

    /// The batch width that the judge is to state.
    fn width(&self) -> usize {
        1
    }

    /// The most answers that the run may have in all.
    fn budget(&self) -> u64 {
        u64::MAX
    }
}

/// A simulated judge under a [`Watch`].
pub struct Watched<'w, O> {
    inner: O,
    watch: &'w mut dyn Watch,
    /// The answers that have been allowed, and how many of those are left.
    allowed: u64,
    left: u64,
    /// The size of the latest allowance.
    allowance: u64,
}

impl<'w, O> Watched<'w, O> {
    /// Starts a run.
    pub fn new(inner: O, watch: &'w mut dyn Watch) -> Self {
        Self { inner, watch, allowed: 0, left: 0, allowance: 0 }
    }

    /// Calls the watch, and gives what it allows and what the budget has room for.
    fn consult(&mut self) -> Result<[u64; 2], Error> {
        let answers = self.allowed - self.left;
        let budget = self.watch.budget();
        if answers >= budget {
            return Err(Error::Budget(budget));
        }
        Ok([self.watch.allow(answers)?, budget - answers])
    }

    #[cold]
    fn renew(&mut self) -> Result<(), Error> {
        let [allowance, room] = self.consult()?;
        self.allowance = allowance.min(room);
        self.allowed += self.allowance;
        self.left = self.allowance;
        Ok(())
    }

    /// Starts a batch, and says how many of its `questions` the budget has room for.
    fn start_batch(&mut self, questions: usize) -> Result<usize, Error> {
        let [_, room] = self.consult()?;
        Ok(room.min(questions as u64) as usize)
    }

    fn end_batch(&mut self, answers: usize) {
        self.count(answers as u64);
        self.watch.answered(1);
    }

    /// Counts `answers` that are no part of the allowance. What is left of that stays, as far as the budget has room, since
    /// its first answer stands for all of it.
    fn count(&mut self, answers: u64) {
        let given = self.allowed - self.left + answers;
        self.left = self.left.min(self.watch.budget() - given);
        self.allowed = given + self.left;
    }
}

impl<O> Drop for Watched<'_, O> {
    fn drop(&mut self) {
        self.watch.ended(self.allowed - self.left);
    }
}

#[deny(clippy::missing_trait_methods)]
impl<K: Kind, O: Oracle<K, Error = Infallible>> Oracle<K> for Watched<'_, O> {
    type Error = Infallible;

    #[inline(always)]
    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error> {
        let is_first = self.left == 0;
        if is_first {
            self.renew()?;
        }
        self.left -= 1;
        let answer = self.inner.ask(question);
        if is_first {
            self.watch.answered(self.allowance);
        }
        answer
    }

    fn ask_batch(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(K::Answer),
    ) -> Result<(), Error> {
        if questions.is_empty() {
            return Ok(());
        }
        let room = self.start_batch(questions.len())?;
        self.inner.ask_batch(&questions[..room], deliver)?;
        self.end_batch(room);
        if room < questions.len() { Err(Error::Budget(self.watch.budget())) } else { Ok(()) }
    }

    fn ask_unordered(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(usize, K::Answer),
    ) -> Result<(), Error> {
        let mut positions = 0..;
        self.ask_batch(questions, &mut |answer| {
            deliver(positions.next().unwrap_or_default(), answer)
        })
    }

    fn answer_pass(&mut self, pass: &Pass<'_>, passed: &mut [u64]) -> bool {
        let count = pass.count();
        let is_answered =
            self.start_batch(count) == Ok(count) && self.inner.answer_pass(pass, passed);
        self.end_batch(if is_answered { count } else { 0 });
        is_answered
    }

    /// Only one question after another can stop exactly at a budget.
    fn lend_handles(&mut self, work: &mut dyn FnMut(&Handles<'_>)) -> Option<u64> {
        if self.watch.budget() < u64::MAX || self.start_batch(0).is_err() {
            return None;
        }
        let answers = self.inner.lend_handles(work);
        // The work is mostly the solver's, so it is not timed as a batch.
        self.count(answers.unwrap_or(0));
        answers
    }

    fn batch_width(&self) -> usize {
        self.watch.width().max(1)
    }

    fn hear(&mut self, status: Status) {
        self.watch.hear(status);
    }

    cmpopt::oracle::forward!(inner: recorded, objective);
}
