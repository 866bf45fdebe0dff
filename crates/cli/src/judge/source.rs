//! Whoever holds the weights, with the progress display.

use std::cell::Cell;
use std::convert::Infallible;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use cmpopt::oracle::driver::in_order;
use cmpopt::oracle::{Kind, ProcessError};
use cmpopt::{Error, Oracle};
use cmpopt_problems::Simulated;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::person::Person;
use super::program::Program;

/// A simulated judge answers this many questions between updates of the display.
const STRIDE: u64 = 4096;

// There is only ever one, and a box would cost each question a load.
#[allow(clippy::large_enum_variant)]
pub(super) enum Holder<'a> {
    Simulated(Simulated<'a>),
    Outside(&'a mut Program),
    Person(Person<'a>),
}

pub struct Source<'a> {
    holder: Holder<'a>,
    interrupted: &'a AtomicBool,
    progress: Progress<'a>,
}

struct Progress<'a> {
    answered: &'a Cell<u64>,
    stride: u64,
    /// Stays hidden unless standard error is a terminal.
    bar: ProgressBar,
}

impl Progress<'_> {
    #[inline]
    fn advance(&self) {
        self.answered.set(self.answered.get() + 1);
        if self.answered.get() & (self.stride - 1) == 0 {
            self.bar.set_position(self.answered.get());
        }
    }
}

impl<'a> Source<'a> {
    pub(super) fn new(
        holder: Holder<'a>,
        answered: &'a Cell<u64>,
        interrupted: &'a AtomicBool,
        budget: Option<u64>,
    ) -> Self {
        let (bar, template) = match (&holder, budget) {
            (Holder::Person(_), _) => (ProgressBar::hidden(), ""),
            (_, Some(budget)) => {
                (ProgressBar::new(budget), "{bar:30} {human_pos} of {human_len} answers, {elapsed}")
            }
            (_, None) => (ProgressBar::no_length(), "{spinner} {human_pos} answers, {elapsed}"),
        };
        let bar = bar
            .with_style(ProgressStyle::with_template(template).expect("a fixed template"))
            .with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(120));
        }
        answered.set(0);
        let stride = if matches!(holder, Holder::Simulated(_)) { STRIDE } else { 1 };
        Self { holder, interrupted, progress: Progress { answered, stride, bar } }
    }

    #[inline]
    fn go_on(&self) -> Result<(), Error<ProcessError>> {
        if self.interrupted.load(Ordering::Relaxed) { Err(Error::Interrupted) } else { Ok(()) }
    }
}

fn widen(error: Error) -> Error<ProcessError> {
    error.map_judge(|never| match never {})
}

impl<'a, K: Kind> Oracle<K> for Source<'a>
where
    Simulated<'a>: Oracle<K, Error = Infallible>,
{
    type Error = ProcessError;

    #[inline]
    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<ProcessError>> {
        self.go_on()?;
        let answer = match &mut self.holder {
            Holder::Simulated(oracle) => oracle.ask(question).map_err(widen)?,
            Holder::Outside(process) => Oracle::<K>::ask(process, question)?,
            Holder::Person(person) => Oracle::<K>::ask(person, question).map_err(widen)?,
        };
        self.progress.advance();
        Ok(answer)
    }

    fn ask_batch(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(K::Answer),
    ) -> Result<(), Error<ProcessError>> {
        self.ask_unordered(questions, &mut in_order(questions.len(), deliver))
    }

    fn ask_unordered(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(usize, K::Answer),
    ) -> Result<(), Error<ProcessError>> {
        self.go_on()?;
        let deliver = &mut |position, answer| {
            self.progress.advance();
            deliver(position, answer);
        };
        match &mut self.holder {
            Holder::Simulated(oracle) => oracle.ask_unordered(questions, deliver).map_err(widen),
            Holder::Outside(jobs) => Oracle::<K>::ask_unordered(jobs, questions, deliver),
            Holder::Person(person) => {
                Oracle::<K>::ask_unordered(person, questions, deliver).map_err(widen)
            }
        }
    }
}
