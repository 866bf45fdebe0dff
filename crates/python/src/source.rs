//! Python callables and hidden instances as oracles.

use std::cmp::Ordering;
use std::convert::Infallible;

use cmpopt::oracle::{Details, Kind, Written};
use cmpopt::{Error, Oracle};
use cmpopt_problems::Simulated;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyTuple};

use crate::arrays::invalid;
use crate::hidden::Hidden;

/// A simulated judge takes the interpreter's lock this seldom, to notice Ctrl-C.
const SIGNAL_STRIDE: usize = 1 << 20;

pub enum Source<'a> {
    Callable(&'a Py<PyAny>, Written),
    Simulated { judge: Simulated<'a>, asked: usize },
}

impl<'a> Source<'a> {
    /// `oracle` as the judge of questions about this many `elements`.
    pub fn new(py: Python<'a>, oracle: &'a Py<PyAny>, elements: usize) -> PyResult<Self> {
        let Ok(hidden) = oracle.bind(py).cast::<Hidden>().map(Bound::get) else {
            return Ok(Self::Callable(oracle, Written::default()));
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
            Self::Callable(callable, written) => {
                written.read::<K>(question);
                call::<K>(callable, written).map_err(Error::Judge)
            }
            Self::Simulated { judge, asked } => {
                *asked += 1;
                if asked.is_multiple_of(SIGNAL_STRIDE) {
                    Python::attach(|py| py.check_signals()).map_err(Error::Judge)?;
                }
                judge.ask(question).map_err(|error| error.map_judge(|never| match never {}))
            }
        }
    }
}

/// Calls with the question's solutions as lists, and `None` for the target.
fn call<K: Kind>(callable: &Py<PyAny>, written: &Written) -> PyResult<K::Answer> {
    Python::attach(|py| {
        let sets = written.sets();
        let argument = |at: usize| match written.details() {
            Some(details) => {
                let Details { decimals, label, .. } = &details[at];
                py.import("cmpopt.criteria")?
                    .call_method1("Candidate", (&sets[at], decimals, label))
            }
            None => sets.get(at).into_pyobject(py),
        };
        let arguments = (0..sets.len().max(2)).map(argument).collect::<PyResult<Vec<_>>>()?;
        let reply = callable.bind(py).call1(PyTuple::new(py, arguments)?)?;
        let is_bool = reply.is_instance_of::<PyBool>() || reply.extract::<bool>().is_ok();
        let ordering = match (K::ANSWERS.len() == 3, is_bool) {
            (false, true) => {
                Some(if reply.is_truthy()? { Ordering::Equal } else { Ordering::Less })
            }
            (true, false) if reply.lt(0)? => Some(Ordering::Less),
            (true, false) if reply.gt(0)? => Some(Ordering::Greater),
            (true, false) => reply.eq(0)?.then_some(Ordering::Equal),
            _ => None,
        };
        let wanted = if K::ANSWERS.len() == 3 {
            "a number: negative if the first costs less, zero or positive"
        } else {
            "True or False"
        };
        ordering.map(K::from_ordering).ok_or_else(|| {
            PyTypeError::new_err(format!("the oracle returned {reply}, and must return {wanted}"))
        })
    })
}
