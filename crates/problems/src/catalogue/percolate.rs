//! Each edge of a contraction, with a fixed probability.

use cmpopt::cuts::{DrawOptions, NonTrivialCuts, percolate};

use super::prelude::*;

/// Independently drawn edges between the groups of a hidden simple graph.
pub struct Percolate {
    /// The group of each vertex, or `None` to leave it out.
    pub groups: Vec<Option<u32>>,
    /// The chance that an edge is kept.
    pub probability: f64,
    /// Fixes every random choice.
    pub seed: u64,
}

impl Problem for Percolate {
    type Solution = Vec<[u32; 2]>;

    fn elements(&self) -> usize {
        self.groups.len()
    }

    fn family(&self) -> impl Feasible {
        NonTrivialCuts::new(self.groups.len())
    }

    fn assumptions(&self) -> Vec<Assumption> {
        Assumption::of_cuts()
    }

    fn solve<E>(&self, judge: impl Judge<E>) -> Result<Solved<Self::Solution>, Failure<E>> {
        let options = DrawOptions::default().seed(self.seed);
        let found = percolate(&self.groups, self.probability, judge, &options)?;
        Ok(solved!(found, found.edges))
    }
}
