//! Instances behind simulated judges.

use cmpopt::criteria::{Integer, Rational};
use cmpopt::cuts::{KnownGraph, MAX_VERTICES};
use cmpopt::instances::simulated::{Linear, WeightedCuts};
use cmpopt::instances::{Decimal, Weights};
use cmpopt::kernels::cut::CutGraph;
use cmpopt_problems::wide::{self, WideCuts, WideGraph, WideSums};
use cmpopt_problems::{Simulated, WeightedTotals};
use numpy::PyReadonlyArray2;
use pyo3::prelude::*;

use crate::arrays::{Numbers, invalid};
use crate::long_call::long_call;

/// An instance that a simulated judge holds.
#[pyclass(frozen, module = "cmpopt._native")]
pub struct Hidden(Secret);

enum Secret {
    Graph(CutGraph),
    WeightedGraph(usize, WeightedCuts),
    WideGraph(usize, WideGraph),
    Weights(Weights, Decimal),
    /// The weights, and then the target.
    WideWeights(Vec<Integer>),
    Criteria(Vec<Rational>),
}

fn weighted_graph(vertices: usize, edges: &[[u32; 2]], weights: Numbers) -> PyResult<Secret> {
    if let Some(stray) = edges.as_flattened().iter().find(|&&end| end as usize >= vertices) {
        return Err(invalid(format!("a graph of {vertices} vertices has no vertex {stray}")));
    }
    let has_negative = match &weights {
        Numbers::Narrow(weights) => weights.scaled().iter().any(|&weight| weight < 0),
        Numbers::Wide(weights) => weights.iter().any(|&weight| weight < Decimal::default()),
    };
    if weights.len() != edges.len() || has_negative {
        return Err(invalid("each edge needs one weight, of at least zero"));
    }
    Ok(match weights {
        Numbers::Narrow(weights) => {
            Secret::WeightedGraph(vertices, WeightedCuts::new(vertices, edges, &weights))
        }
        Numbers::Wide(weights) => {
            Secret::WideGraph(vertices, WideGraph::new(vertices, edges, wide::scale(&weights).0))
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
        let weights = weights.map(Numbers::read).transpose()?;
        let secret = long_call(edges.py(), || match weights {
            Some(weights) => weighted_graph(vertices, pairs, weights),
            None => CutGraph::new(vertices, pairs).map(Secret::Graph).map_err(invalid),
        });
        secret?.map(Self)
    }

    #[staticmethod]
    fn weights(weights: &Bound<'_, PyAny>, target: &str) -> PyResult<Self> {
        let target = target.parse().map_err(invalid)?;
        Ok(Self(match Numbers::read(weights)? {
            Numbers::Narrow(weights) => Secret::Weights(weights, target),
            Numbers::Wide(mut numbers) => {
                numbers.push(target);
                Secret::WideWeights(wide::scale(&numbers).0)
            }
        }))
    }

    #[staticmethod]
    fn criteria(weights: &Bound<'_, PyAny>) -> PyResult<Self> {
        let (scaled, _) = Numbers::read(weights)?.into_wide();
        Ok(Self(Secret::Criteria(scaled.into_iter().map(Rational::from).collect())))
    }
}

impl Hidden {
    /// The size of the ground set that it knows, if it reads elements at all.
    pub fn elements(&self) -> Option<usize> {
        match &self.0 {
            Secret::Graph(graph) => Some(graph.vertices()),
            Secret::WeightedGraph(vertices, _) | Secret::WideGraph(vertices, _) => Some(*vertices),
            Secret::Weights(weights, _) => Some(weights.scaled().len()),
            Secret::WideWeights(numbers) => Some(numbers.len() - 1),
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
            Secret::Weights(weights, target) => {
                Simulated::Weights(Linear::new(weights).target(*target))
            }
            Secret::WideWeights(numbers) => {
                let (target, weights) = numbers.split_last().expect("there is a target");
                Simulated::WideWeights(WideSums { weights, target })
            }
            Secret::Criteria(weights) => Simulated::Totals(WeightedTotals(weights.clone())),
        }
    }
}
