//! Instances behind simulated judges.

use std::cmp::Ordering;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use cmpopt::criteria::Rational;
use cmpopt::cuts::{KnownGraph, MAX_VERTICES};
use cmpopt::instances::Decimal;
use cmpopt::kernels::cut::CutGraph;
use cmpopt::oracle::{Comparison, Pair};
use cmpopt::{Element, Oracle};
use cmpopt_problems::{Numbers, Simulated, WeightedTotals};
use numpy::PyReadonlyArray2;
use pyo3::prelude::*;

use crate::arrays::{self, invalid};
use crate::long_call::long_call;

/// An instance that a simulated judge holds.
#[pyclass(frozen, module = "cmpopt._native")]
pub struct Hidden {
    secret: Secret,
    answers: AtomicU64,
}

enum Secret {
    Graph(CutGraph),
    WeightedGraph(usize, Simulated<'static>),
    /// The weights, and the target.
    Weights(Numbers, Decimal),
    Criteria(Vec<Rational>),
}

fn weighted_graph(vertices: usize, edges: &[[u32; 2]], weights: Numbers) -> PyResult<Secret> {
    if let Some(stray) = edges.as_flattened().iter().find(|&&end| end as usize >= vertices) {
        return Err(invalid(format!("a graph of {vertices} vertices has no vertex {stray}")));
    }
    if weights.count() != edges.len() || weights.first_with_sign(Ordering::Less).is_some() {
        return Err(invalid("each edge needs one weight, of at least zero"));
    }
    Ok(Secret::WeightedGraph(vertices, weights.cut_judge(vertices, edges)))
}

#[pymethods]
impl Hidden {
    /// `edges` is a copy that nothing else writes to.
    #[staticmethod]
    fn graph(
        vertices: usize,
        edges: PyReadonlyArray2<'_, u32>,
        weights: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Self> {
        if vertices > MAX_VERTICES {
            return Err(invalid(format!(
                "{vertices} vertices are past the limit of {MAX_VERTICES}"
            )));
        }
        let pairs = edges.as_slice()?.as_chunks().0;
        let weights = weights.map(arrays::numbers).transpose()?;
        let secret = long_call(edges.py(), || match weights {
            Some(weights) => weighted_graph(vertices, pairs, weights),
            None => CutGraph::new(vertices, pairs).map(Secret::Graph).map_err(invalid),
        });
        secret?.map(Self::new)
    }

    #[staticmethod]
    fn weights(weights: &Bound<'_, PyAny>, target: &str) -> PyResult<Self> {
        let target = target.parse().map_err(invalid)?;
        Ok(Self::new(Secret::Weights(arrays::numbers(weights)?, target)))
    }

    #[staticmethod]
    fn criteria(weights: &Bound<'_, PyAny>) -> PyResult<Self> {
        let (scaled, _) = arrays::numbers(weights)?.into_wide();
        Ok(Self::new(Secret::Criteria(scaled.into_iter().map(Rational::from).collect())))
    }

    /// The sign of the cost of `a` less that of `b`. Under weights an element may repeat, as in a walk.
    fn compare(&self, mut a: Vec<Element>, mut b: Vec<Element>) -> PyResult<i8> {
        let elements =
            self.elements().ok_or_else(|| invalid("a judge of criteria compares no sets"))?;
        for set in [&mut a, &mut b] {
            set.sort();
            if let Some(stray) = set.last().filter(|&&last| last as usize >= elements) {
                return Err(invalid(format!(
                    "the judge knows {elements} elements, and {stray} is not one"
                )));
            }
            if !matches!(self.secret, Secret::Weights(..)) {
                set.dedup();
            }
        }
        let answer = Oracle::<Comparison>::ask(&mut self.judge(), &Pair::new(&a, &b));
        self.count(1);
        answer.map(|answer| answer as i8).map_err(invalid)
    }

    /// How many answers it has given, to calls and to solvers.
    fn answers(&self) -> u64 {
        self.answers.load(Relaxed)
    }
}

impl Hidden {
    fn new(secret: Secret) -> Self {
        Self { secret, answers: AtomicU64::new(0) }
    }

    pub fn count(&self, answers: u64) {
        self.answers.fetch_add(answers, Relaxed);
    }

    /// The size of the ground set that it knows, if it reads elements at all.
    pub fn elements(&self) -> Option<usize> {
        match &self.secret {
            Secret::Graph(graph) => Some(graph.vertices()),
            Secret::WeightedGraph(vertices, _) => Some(*vertices),
            Secret::Weights(weights, _) => Some(weights.count()),
            Secret::Criteria(_) => None,
        }
    }

    pub fn simple_graph(&self) -> Option<&CutGraph> {
        let Secret::Graph(graph) = &self.secret else { return None };
        Some(graph)
    }

    pub fn judge(&self) -> Simulated<'_> {
        match &self.secret {
            Secret::Graph(graph) => Simulated::Graph(KnownGraph::new(graph)),
            Secret::WeightedGraph(_, graph) => graph.clone(),
            Secret::Weights(weights, target) => weights.judge(*target),
            Secret::Criteria(weights) => Simulated::Totals(WeightedTotals(weights.clone())),
        }
    }
}
