//! The hidden parts of instances.

use cmpopt::cuts::KnownGraph;
use cmpopt::instances::graph::EdgeList;
use cmpopt::instances::simulated::Linear;
use cmpopt::instances::{Decimal, Weights};
use cmpopt::kernels::cut::CutGraph;
use cmpopt::subspace::TargetSum;

use super::Figures;
use crate::{Refusal, Simulated};

/// What the simulated judge and the reference see, and the solver does not.
pub trait Truth: Send + Sync + 'static {
    /// A fresh judge.
    fn judge(&self) -> Simulated<'_>;
}

impl Truth for Weights {
    fn judge(&self) -> Simulated<'_> {
        Simulated::Weights(Linear::new(self))
    }
}

/// Weights, and the sum that is sought.
pub struct TargetedWeights {
    /// One for each item.
    pub weights: Weights,
    /// The sum.
    pub target: Decimal,
}

impl TargetedWeights {
    pub(crate) fn figures(&self, found: &TargetSum) -> Figures {
        found
            .witness
            .as_ref()
            .map_or(Figures::of_count(0), |set| Figures::of_sum(&self.weights, set))
    }
}

impl Truth for TargetedWeights {
    fn judge(&self) -> Simulated<'_> {
        Simulated::Weights(Linear::new(&self.weights).target(self.target))
    }
}

/// A simple graph.
pub struct SimpleGraph {
    /// Its edges, ascending.
    pub listed: EdgeList,
    /// The same, ready for cuts.
    pub kernel: CutGraph,
}

impl SimpleGraph {
    /// `listed` must be simple already.
    pub(super) fn new(listed: EdgeList) -> Result<Self, Refusal> {
        Ok(Self { kernel: CutGraph::new(listed.vertices(), listed.edges())?, listed })
    }

    /// The number of vertices.
    pub fn vertices(&self) -> usize {
        self.listed.vertices()
    }

    /// The edges, ascending.
    pub fn edges(&self) -> &[[u32; 2]] {
        self.listed.edges()
    }

    /// Passes if `edges` are distinct edges of the graph, in ascending order.
    pub(crate) fn has_all(&self, edges: &[[u32; 2]]) -> Result<(), String> {
        super::require(edges.is_sorted_by(|a, b| a < b), "edges repeat or are out of order")?;
        let is_present = |edge| self.edges().binary_search(edge).is_ok();
        super::require(edges.iter().all(is_present), "an edge is not in the graph")
    }
}

impl Truth for SimpleGraph {
    fn judge(&self) -> Simulated<'_> {
        Simulated::Graph(KnownGraph::new(&self.kernel))
    }
}
