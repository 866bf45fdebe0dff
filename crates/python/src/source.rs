//! Python callables and hidden instances as oracles.

use std::convert::Infallible;

use cmpopt::oracle::driver::{ask_as_batch, in_order};
use cmpopt::oracle::{Kind, Objective, Written};
use cmpopt::{Error, Oracle};
use cmpopt_problems::Simulated;
use pyo3::prelude::*;

use crate::arrays::invalid;
use crate::callable::{Callable, Form};
use crate::hidden::Hidden;
use crate::progress::Progress;

enum Answerer<'a> {
    Callable(Callable<'a>),
    Simulated(Simulated<'a>),
}

pub struct Source<'a> {
    answerer: Answerer<'a>,
    progress: &'a Progress,
}

impl<'a> Source<'a> {
    /// `oracle` as the judge of questions about this many `elements`.
    pub fn new(
        py: Python<'a>,
        oracle: &'a Py<PyAny>,
        form: Form,
        elements: usize,
        progress: &'a Progress,
    ) -> PyResult<Self> {
        let Ok(hidden) = oracle.bind(py).cast::<Hidden>().map(Bound::get) else {
            let callable =
                Callable { function: oracle, form, elements, written: Written::default() };
            return Ok(Self { answerer: Answerer::Callable(callable), progress });
        };
        if let Some(known) = hidden.elements().filter(|&known| known != elements) {
            return Err(invalid(format!(
                "the oracle knows {known} elements, and the problem has {elements}"
            )));
        }
        Ok(Self { answerer: Answerer::Simulated(hidden.judge()), progress })
    }

    pub fn simulated(&self) -> Option<&Simulated<'a>> {
        let Answerer::Simulated(judge) = &self.answerer else { return None };
        Some(judge)
    }

    pub fn is_outside(&self) -> bool {
        matches!(self.answerer, Answerer::Callable(_))
    }
}

fn widened(error: Error) -> Error<PyErr> {
    error.map_judge(|never| match never {})
}

impl<'a, K: Kind> Oracle<K> for Source<'a>
where
    Simulated<'a>: Oracle<K, Error = Infallible>,
{
    type Error = PyErr;

    #[inline]
    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<PyErr>> {
        let Answerer::Simulated(judge) = &mut self.answerer else {
            return ask_as_batch::<K, _>(self, question);
        };
        self.progress.count(1);
        judge.ask(question).map_err(widened)
    }

    fn ask_batch(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(K::Answer),
    ) -> Result<(), Error<PyErr>> {
        let Answerer::Simulated(judge) = &mut self.answerer else {
            let deliver = &mut in_order(questions.len(), deliver);
            return Oracle::<K>::ask_unordered(self, questions, deliver);
        };
        self.progress.count(questions.len());
        judge.ask_batch(questions, deliver).map_err(widened)
    }

    fn ask_unordered(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(usize, K::Answer),
    ) -> Result<(), Error<PyErr>> {
        let deliver = &mut |position, answer| {
            self.progress.count(1);
            deliver(position, answer);
        };
        match &mut self.answerer {
            Answerer::Simulated(judge) => judge.ask_unordered(questions, deliver).map_err(widened),
            Answerer::Callable(callable) => {
                Python::attach(|py| callable.ask::<K>(py, questions, deliver)).map_err(Error::Judge)
            }
        }
    }

    fn hear(&mut self, status: cmpopt::oracle::Status) {
        self.progress.hear(status);
    }

    fn objective(&self) -> Option<Objective> {
        let Answerer::Simulated(judge) = &self.answerer else { return None };
        Oracle::<K>::objective(judge)
    }
}
