//! The minimum cut of a simple graph that is at hand.

use cmpopt_core::driver::{Halt, Run};
use cmpopt_kernels::cut::CutGraph;

use crate::KnownGraph;
use crate::flow::{self, Switches};

/// Leaves one side in `best`. Questions are free here, and `flow` stays near-linear on regular graphs, where
/// contraction takes quadratic time. Needs four vertices.
pub(crate) fn cut_known(
    vertices: u32,
    edges: &[[u32; 2]],
    seed: u64,
    best: &mut Vec<u32>,
) -> Result<(), Halt> {
    let graph = CutGraph::new(vertices as usize, edges).expect("learned edges are in range");
    flow::solve(&mut Run::new(KnownGraph::new(&graph)), vertices, seed, Switches::default(), best)
}
