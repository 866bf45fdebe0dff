//! Cuts of a hidden graph, from comparisons of non-trivial cuts.
//!
//! A solution is one side of a cut: a vertex set that is neither empty nor everything. Its cost is
//! the number of edges that leave it.
//!
//! ```
//! use cmpopt_core::from_fn;
//! use cmpopt_cuts::{MinCutOptions, min_cut};
//!
//! let edges = [[0, 1], [1, 2], [0, 2], [2, 3], [3, 4], [4, 5], [3, 5]];
//! let cut = |s: &[u32]| edges.iter().filter(|[u, v]| s.contains(u) != s.contains(v)).count();
//! let found = min_cut(6, from_fn(|a, b| cut(a).cmp(&cut(b))), &MinCutOptions::default())?;
//! assert_eq!(cut(&found.side), 1);
//! # Ok::<(), cmpopt_core::Failure>(())
//! ```
#![cfg_attr(docsrs, feature(doc_cfg))]

mod feasible;
mod flow;
mod graph_rows;
pub mod heavy;
mod known_cut;
mod min_cut;
mod offline;
pub mod primitives;
mod reconstruct;
mod rows;
mod sampling;
mod search;
mod simple_cuts;
mod singletons;
mod sparsifier;
pub mod weighted;

pub use cmpopt_kernels::cut::CutGraph;
pub use feasible::NonTrivialCuts;
pub use graph_rows::{Lists, Rows};
pub use min_cut::{MinCut, MinCutMethod, MinCutOptions, min_cut};
pub use reconstruct::{Reconstruction, reconstruct};
pub use sampling::{DrawOptions, Sample, percolate, sample_edges};
pub use simple_cuts::{KnownGraph, SimpleCuts, from_neighbours};
pub use sparsifier::{Constants, SamplingOptions, Sparsifier, sparsify};

/// For benchmarks: `flow` with a mechanism turned off, or with other instructions.
#[doc(hidden)]
pub mod ablation {
    pub use crate::flow::{FlowMechanism, Switches};
    pub use crate::min_cut::min_cut_with;
}

/// The most vertices that the solvers accept. They take about 100 bytes for each.
pub const MAX_VERTICES: usize = 50_000_000;

fn vertex_count(vertices: usize) -> Result<u32, cmpopt_core::driver::Halt> {
    if vertices > MAX_VERTICES {
        let why = format!("{vertices} vertices are past the limit of {MAX_VERTICES}");
        return Err(cmpopt_core::driver::Halt::invalid(why));
    }
    Ok(vertices as u32)
}
