//! Instances behind simulated judges.

use cmpopt::cuts::KnownGraph;
use cmpopt::instances::simulated::{Linear, WeightedCuts};
use cmpopt::instances::{Decimal, Weights};
use cmpopt::kernels::cut::CutGraph;
use cmpopt_problems::{Simulated, WeightedTotals};
use pyo3::prelude::*;

use crate::arrays::{self, invalid};

/// An instance that a simulated judge holds.
#[pyclass(frozen, module = "cmpopt._native")]
pub struct Hidden(Secret);

enum Secret {
    Graph(CutGraph),
    WeightedGraph(usize, WeightedCuts),
    Weights(Weights, Decimal),
    Criteria(Weights),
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

    #[staticmethod]
    fn criteria(weights: &Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(Self(Secret::Criteria(arrays::weights(weights)?)))
    }
}

impl Hidden {
    /// The size of the ground set that it knows, if it reads elements at all.
    pub fn elements(&self) -> Option<usize> {
        match &self.0 {
            Secret::Graph(graph) => Some(graph.vertices()),
            Secret::WeightedGraph(vertices, _) => Some(*vertices),
            Secret::Weights(weights, _) => Some(weights.scaled().len()),
            Secret::Criteria(_) => None,
        }
    }

    pub fn judge(&self) -> Simulated<'_> {
        match &self.0 {
            Secret::Graph(graph) => Simulated::Graph(KnownGraph::new(graph)),
            Secret::WeightedGraph(_, graph) => Simulated::WeightedGraph(graph.clone()),
            Secret::Weights(weights, target) => {
                Simulated::Weights(Linear::new(weights).target(*target))
            }
            Secret::Criteria(weights) => Simulated::Totals(WeightedTotals(
                weights.scaled().iter().map(|&weight| weight.into()).collect(),
            )),
        }
    }
}
