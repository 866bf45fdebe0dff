//! The densest bipartite subgraph.

use cmpopt::cuts::heavy::densest_bipartite_subgraph;
use cmpopt::cuts::{NonTrivialCuts, SamplingOptions};

use super::prelude::*;

/// Two vertex sets with many edges between them per vertex, in a hidden simple graph.
pub struct DensestBipartite {
    /// The number of vertices.
    pub vertices: usize,
    /// How large a sample is taken.
    pub sampling: SamplingOptions,
}

impl Problem for DensestBipartite {
    type Solution = [Vec<Element>; 2];

    fn elements(&self) -> usize {
        self.vertices
    }

    fn family(&self) -> impl Feasible {
        NonTrivialCuts::new(self.vertices)
    }

    fn assumptions(&self) -> Vec<Assumption> {
        Assumption::of_cuts()
    }

    fn solve<E>(&self, judge: impl Judge<E>) -> Result<Solved<Self::Solution>, Failure<E>> {
        let found = densest_bipartite_subgraph(self.vertices, judge, &self.sampling)?;
        Ok(solved!(found, found.solution))
    }
}
