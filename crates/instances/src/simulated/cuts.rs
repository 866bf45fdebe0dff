//! Cuts of a hidden weighted graph.

use std::cmp::Ordering;
use std::convert::Infallible;

use cmpopt_kernels::graph::Buckets;
use cmpopt_oracle::{Difference, Error, Marginal, Oracle, Question, Side};

use crate::Weights;

/// Judges vertex sets, and differences of them, by the exact weight of the edges that leave them.
/// It reads only the edges of the vertices on which two sets differ.
#[derive(Clone, Debug)]
pub struct WeightedCuts {
    rows: Buckets<(u32, i128)>,
    difference: Difference,
}

impl WeightedCuts {
    /// Hides a graph. Panics if an edge ends at a vertex that it lacks.
    pub fn new(vertices: usize, edges: &[[u32; 2]], weights: &Weights) -> Self {
        let steps = edges
            .iter()
            .zip(weights.scaled())
            .flat_map(|(&[u, v], &weight)| [(u, (v, weight)), (v, (u, weight))]);
        Self { rows: Buckets::new(vertices, steps), difference: Difference::default() }
    }

    /// Side A's cut less side B's.
    fn excess(&mut self, question: &dyn Question) -> i128 {
        self.difference.read(question);
        let mut excess = 0;
        for (only, sign) in [(&self.difference.only_a, 1), (&self.difference.only_b, -1)] {
            for &(other, weight) in only.iter().flat_map(|&vertex| self.rows.get(vertex)) {
                // An edge to a vertex that moves as well is cut by both sides or by neither.
                let inside = [Side::A, Side::B]
                    .into_iter()
                    .filter(|&side| question.contains(side, other))
                    .count();
                excess += sign * weight * (1 - inside as i128);
            }
        }
        excess
    }
}

impl Oracle for WeightedCuts {
    type Error = Infallible;

    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error> {
        Ok(self.excess(question).cmp(&0))
    }
}

impl Oracle<Marginal> for WeightedCuts {
    type Error = Infallible;

    fn ask(&mut self, [a, b]: [&dyn Question; 2]) -> Result<Ordering, Error> {
        Ok(self.excess(a).cmp(&self.excess(b)))
    }
}
