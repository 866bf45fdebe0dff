//! Python callables and hidden instances as oracles.

use std::cmp::Ordering;
use std::path::PathBuf;

use cmpopt::cuts::KnownGraph;
use cmpopt::instances::simulated::{Linear, WeightedCuts};
use cmpopt::instances::{Decimal, Weights};
use cmpopt::kernels::cut::CutGraph;
use cmpopt::oracle::{
    Budget, Comparison, Equality, Kind, Marginal, Recorded, Target, TargetEquality, Transcript,
    Voting, Written,
};
use cmpopt::{Error, Failure, Guarantee, Oracle};
use pyo3::exceptions::{PyOSError, PyRuntimeError, PyTypeError, PyUserWarning};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyTuple};

use crate::arrays::{self, invalid};

pyo3::create_exception!(
    cmpopt,
    Stopped,
    PyRuntimeError,
    "A run ended early. It has `cause`, `best` and `comparisons`."
);

/// A simulated judge takes the interpreter's lock this seldom, to notice Ctrl-C.
const SIGNAL_STRIDE: usize = 1 << 20;

/// An instance that a simulated judge holds.
#[pyclass(frozen, module = "cmpopt._native")]
pub struct Hidden(Secret);

enum Secret {
    Graph(CutGraph),
    WeightedGraph(usize, WeightedCuts),
    Weights(Weights, Decimal),
}

#[pymethods]
impl Hidden {
    #[staticmethod]
    fn graph(
        vertices: usize,
        edges: &Bound<'_, PyAny>,
        weights: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Self> {
        let edges = arrays::pairs(edges)?;
        if vertices > cmpopt::cuts::MAX_VERTICES {
            return Err(invalid(format!(
                "{vertices} vertices are past the limit of {}",
                cmpopt::cuts::MAX_VERTICES
            )));
        }
        let graph = CutGraph::new(vertices, &edges).map_err(invalid)?;
        let Some(weights) = weights.map(arrays::weights).transpose()? else {
            return Ok(Self(Secret::Graph(graph)));
        };
        if weights.scaled().len() != edges.len()
            || weights.scaled().iter().any(|&weight| weight < 0)
        {
            return Err(invalid("each edge needs one weight, of at least zero"));
        }
        Ok(Self(Secret::WeightedGraph(vertices, WeightedCuts::new(vertices, &edges, &weights))))
    }

    #[staticmethod]
    fn weights(weights: &Bound<'_, PyAny>, target: &str) -> PyResult<Self> {
        Ok(Self(Secret::Weights(arrays::weights(weights)?, target.parse().map_err(invalid)?)))
    }
}

/// An oracle with the wrappers that a run is to use.
#[pyclass(frozen, module = "cmpopt._native")]
pub struct Judge {
    oracle: Py<PyAny>,
    budget: Option<u64>,
    transcript: Option<(PathBuf, String)>,
    error_rate: f64,
    confidence: f64,
}

pub type Stack<'a> = Voting<Recorded<Budget<Source<'a>>, &'a mut Transcript>>;

#[pymethods]
impl Judge {
    #[new]
    fn new(
        oracle: Py<PyAny>,
        budget: Option<u64>,
        transcript: Option<(PathBuf, String)>,
        error_rate: f64,
        confidence: f64,
    ) -> Self {
        Self { oracle, budget, transcript, error_rate, confidence }
    }
}

/// A solution, its comparisons and its guarantee.
pub type Found<T> = (T, u64, String);

impl Judge {
    /// Runs a solver whose questions hold `elements` elements, with the interpreter's lock released.
    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        elements: usize,
        solve: impl FnOnce(Stack<'_>) -> Result<(T, u64, Guarantee), Failure<PyErr>> + Send,
    ) -> PyResult<Found<Option<T>>> {
        let (holder, size) =
            match self.oracle.bind(py).cast::<Hidden>().map(|hidden| &hidden.get().0) {
                Ok(Secret::Graph(graph)) => {
                    (Holder::Graph(KnownGraph::new(graph)), graph.vertices())
                }
                Ok(Secret::WeightedGraph(vertices, graph)) => {
                    (Holder::WeightedGraph(graph.clone()), *vertices)
                }
                Ok(Secret::Weights(weights, target)) => {
                    (Holder::Weights(Linear::new(weights).target(*target)), weights.scaled().len())
                }
                Err(_) => (Holder::Callable(&self.oracle, Written::default()), elements),
            };
        if size != elements {
            return Err(invalid(format!(
                "the oracle knows {size} elements, and the problem has {elements}"
            )));
        }
        let opened =
            self.transcript.as_ref().map(|(path, instance)| Transcript::open(path, instance));
        let mut transcript =
            opened.transpose().map_err(|error| PyOSError::new_err(error.to_string()))?;
        if transcript.as_ref().is_some_and(Transcript::dropped_torn_line) {
            let notice = c"the transcript's last line was only partly written, and is dropped";
            PyErr::warn(py, &py.get_type::<PyUserWarning>(), notice, 2)?;
        }
        let paid = Budget::new(Source { holder, asked: 0 }, self.budget.unwrap_or(u64::MAX));
        let recorded =
            Recorded::optional(paid, transcript.as_mut()).with_repeats(self.error_rate > 0.0);
        let stack = Voting::new(recorded, self.error_rate, self.confidence).map_err(invalid)?;
        let doubt = if self.error_rate > 0.0 { 1.0 - self.confidence } else { 0.0 };
        let Failure { cause, best, comparisons, .. } = match py.detach(|| solve(stack)) {
            Ok((solution, comparisons, guarantee)) => {
                return Ok((Some(solution), comparisons, guarantee.doubted(doubt).to_string()));
            }
            Err(failure) => failure,
        };
        let name = match cause {
            Error::Judge(error) => return Err(error),
            Error::NoSolution(_) => {
                return Ok((None, comparisons, Guarantee::Exact.doubted(doubt).to_string()));
            }
            Error::Invalid(why) => return Err(invalid(why)),
            Error::Transcript(why) => return Err(PyOSError::new_err(why)),
            Error::Budget(_) => "budget",
            _ => "contradiction",
        };
        let error = Stopped::new_err(cause.to_string());
        error.value(py).setattr("cause", name)?;
        error.value(py).setattr("best", best)?;
        error.value(py).setattr("comparisons", comparisons)?;
        Err(error)
    }
}

enum Holder<'a> {
    Callable(&'a Py<PyAny>, Written),
    Graph(KnownGraph<'a>),
    WeightedGraph(WeightedCuts),
    Weights(Linear<'a>),
}

pub struct Source<'a> {
    holder: Holder<'a>,
    asked: usize,
}

/// Calls with the question's solutions as lists, and `None` for the target.
fn call<K: Kind>(callable: &Py<PyAny>, sets: &[Vec<u32>]) -> PyResult<K::Answer> {
    Python::attach(|py| {
        let arguments: Vec<Option<&Vec<u32>>> =
            (0..sets.len().max(2)).map(|at| sets.get(at)).collect();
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

macro_rules! answers {
    ($($kind:ident by $($holder:ident)|+;)*) => {$(
        impl Oracle<$kind> for Source<'_> {
            type Error = PyErr;

            fn ask(&mut self, question: <$kind as Kind>::Question<'_>) -> Result<<$kind as Kind>::Answer, Error<PyErr>> {
                self.asked += 1;
                if self.asked.is_multiple_of(SIGNAL_STRIDE) {
                    Python::attach(|py| py.check_signals()).map_err(Error::Judge)?;
                }
                #[allow(unreachable_patterns)]
                match &mut self.holder {
                    Holder::Callable(callable, written) => call::<$kind>(callable, written.read::<$kind>(question)).map_err(Error::Judge),
                    $(Holder::$holder(oracle) => Oracle::<$kind>::ask(oracle, question).map_err(|error| error.map_judge(|never| match never {})),)+
                    _ => Err(Error::Invalid(format!("this hidden instance cannot answer {} questions", $kind::NAME))),
                }
            }
        }
    )*};
}

answers! {
    Comparison by Graph | WeightedGraph | Weights;
    Marginal by WeightedGraph;
    Equality by Weights;
    Target by Weights;
    TargetEquality by Weights;
}
