//! Instances behind simulated judges.

use std::cmp::Ordering;

use cmpopt::criteria::Rational;
use cmpopt::cuts::{KnownGraph, MAX_VERTICES};
use cmpopt::instances::Decimal;
use cmpopt::instances::simulated::WeightedCuts;
use cmpopt::kernels::cut::CutGraph;
use cmpopt_problems::wide::{WideCuts, WideGraph};
use cmpopt_problems::{Numbers, Simulated, WeightedTotals};
use numpy::PyReadonlyArray2;
use pyo3::prelude::*;

use crate::arrays::{self, invalid};
use crate::long_call::long_call;

/// An instance that a simulated judge holds.
#[pyclass(frozen, module = "cmpopt._native")]
pub struct Hidden(Secret);

enum Secret {
    Graph(CutGraph),
    WeightedGraph(usize, WeightedCuts),
    WideGraph(usize, WideGraph),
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
    Ok(match weights {
        Numbers::Narrow(weights) => {
            Secret::WeightedGraph(vertices, WeightedCuts::new(vertices, edges, &weights))
        }
        Numbers::Wide(scaled, _) => {
            Secret::WideGraph(vertices, WideGraph::new(vertices, edges, scaled))
        }
    })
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
        secret?.map(Self)
    }

    #[staticmethod]
    fn weights(weights: &Bound<'_, PyAny>, target: &str) -> PyResult<Self> {
        let target = target.parse().map_err(invalid)?;
        Ok(Self(Secret::Weights(arrays::numbers(weights)?, target)))
    }

    #[staticmethod]
    fn criteria(weights: &Bound<'_, PyAny>) -> PyResult<Self> {
        let (scaled, _) = arrays::numbers(weights)?.into_wide();
        Ok(Self(Secret::Criteria(scaled.into_iter().map(Rational::from).collect())))
    }
}

impl Hidden {
    /// The size of the ground set that it knows, if it reads elements at all.
    pub fn elements(&self) -> Option<usize> {
        match &self.0 {
            Secret::Graph(graph) => Some(graph.vertices()),
            Secret::WeightedGraph(vertices, _) | Secret::WideGraph(vertices, _) => Some(*vertices),
            Secret::Weights(weights, _) => Some(weights.count()),
            Secret::Criteria(_) => None,
        }
    }

    pub fn simple_graph(&self) -> Option<&CutGraph> {
        let Secret::Graph(graph) = &self.0 else { return None };
        Some(graph)
    }

    pub fn judge(&self) -> Simulated<'_> {
        match &self.0 {
            Secret::Graph(graph) => Simulated::Graph(KnownGraph::new(graph)),
            Secret::WeightedGraph(_, graph) => Simulated::WeightedGraph(graph.clone()),
            Secret::WideGraph(_, graph) => Simulated::WideGraph(WideCuts(graph)),
            Secret::Weights(weights, target) => weights.judge(*target),
            Secret::Criteria(weights) => Simulated::Totals(WeightedTotals(weights.clone())),
        }
    }
}
