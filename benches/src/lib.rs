//! Workloads that the criterion suites and the scoreboard share.

use cmpopt::instances::generate;
use cmpopt::kernels::cut::{CutGraph, VertexSet};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The generated graph for `spec`, ready to be hidden.
pub fn cut_graph(spec: &str) -> CutGraph {
    let graph = generate::graph(spec, 0).expect("a valid specification");
    CutGraph::new(graph.vertices(), graph.edges()).expect("a generated graph")
}

/// `count` vertex sets that each hold a random half of the vertices.
pub fn random_sides(vertices: usize, count: usize) -> Vec<VertexSet> {
    let mut rng = fastrand::Rng::with_seed(0);
    let mut order: Vec<u32> = (0..vertices as u32).collect();
    let side = |_| {
        rng.shuffle(&mut order);
        VertexSet::from_members(vertices, order[..vertices / 2].iter().copied())
    };
    (0..count).map(side).collect()
}
