//! Python callables and hidden instances as oracles.

use std::convert::Infallible;

use cmpopt::oracle::driver::{ask_as_batch, in_order};
use cmpopt::oracle::{Kind, Written};
use cmpopt::{Error, Oracle};
use cmpopt_problems::Simulated;
use pyo3::prelude::*;

use crate::arrays::invalid;
use crate::callable::{Callable, Form};
use crate::hidden::Hidden;

/// A simulated judge takes the interpreter's lock this seldom, to notice Ctrl-C.
const SIGNAL_STRIDE: usize = 1 << 20;

pub enum Source<'a> {
    Callable(Callable<'a>),
    Simulated { judge: Simulated<'a>, asked: usize },
}

impl<'a> Source<'a> {
    /// `oracle` as the judge of questions about this many `elements`.
    pub fn new(
        py: Python<'a>,
        oracle: &'a Py<PyAny>,
        form: Form,
        elements: usize,
    ) -> PyResult<Self> {
        let Ok(hidden) = oracle.bind(py).cast::<Hidden>().map(Bound::get) else {
            return Ok(Self::Callable(Callable {
                function: oracle,
                form,
                elements,
                written: Written::default(),
            }));
        };
        if let Some(known) = hidden.elements().filter(|&known| known != elements) {
            return Err(invalid(format!(
                "the oracle knows {known} elements, and the problem has {elements}"
            )));
        }
        Ok(Self::Simulated { judge: hidden.judge(), asked: 0 })
    }
}

impl<'a, K: Kind> Oracle<K> for Source<'a>
where
    Simulated<'a>: Oracle<K, Error = Infallible>,
{
    type Error = PyErr;

    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<PyErr>> {
        match self {
            Self::Callable(_) => ask_as_batch::<K, _>(self, question),
            Self::Simulated { judge, asked } => {
                *asked += 1;
                if asked.is_multiple_of(SIGNAL_STRIDE) {
                    Python::attach(|py| py.check_signals()).map_err(Error::Judge)?;
                }
                judge.ask(question).map_err(|error| error.map_judge(|never| match never {}))
            }
        }
    }

    fn ask_batch(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(K::Answer),
    ) -> Result<(), Error<PyErr>> {
        Oracle::<K>::ask_unordered(self, questions, &mut in_order(questions.len(), deliver))
    }

    fn ask_unordered(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(usize, K::Answer),
    ) -> Result<(), Error<PyErr>> {
        if let Self::Callable(callable) = self {
            return Python::attach(|py| callable.ask::<K>(py, questions, deliver))
                .map_err(Error::Judge);
        }
        for (position, &question) in questions.iter().enumerate() {
            deliver(position, Oracle::<K>::ask(self, question)?);
        }
        Ok(())
    }
}
