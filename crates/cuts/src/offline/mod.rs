//! Algorithms on graphs that have been learned or guessed, which ask nothing.

mod max_flow;
mod multigraph;

pub(crate) use max_flow::Network;
pub(crate) use multigraph::{Multigraph, common_refinement};
