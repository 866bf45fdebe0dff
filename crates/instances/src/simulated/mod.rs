//! Oracles that hide known weights.

mod cuts;
mod linear;

pub use cuts::{Adjacency, WeightedCuts};
pub use linear::Linear;
