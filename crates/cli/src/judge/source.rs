//! Whoever holds the weights.

use std::convert::Infallible;

use cmpopt::oracle::driver::in_order;
use cmpopt::oracle::{Kind, Objective, ProcessError};
use cmpopt::{Error, Oracle};
use cmpopt_problems::Simulated;

use super::person::Person;
use super::program::Program;
use super::progress::Progress;
use crate::interrupt::go_on;

// There is only ever one, and a box would cost each question a load.
#[allow(clippy::large_enum_variant)]
pub(super) enum Holder<'a> {
    Simulated(Simulated<'a>),
    Outside(&'a mut Program),
    Person(Person<'a>),
}

pub(super) struct Source<'a> {
    pub holder: Holder<'a>,
    pub progress: Progress<'a>,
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
        go_on()?;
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
        go_on()?;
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

    fn hear(&mut self, status: cmpopt::oracle::Status) {
        cmpopt_problems::Watch::hear(&mut self.progress, status);
    }

    fn objective(&self) -> Option<Objective> {
        let Holder::Simulated(oracle) = &self.holder else { return None };
        Oracle::<K>::objective(oracle)
    }
}
