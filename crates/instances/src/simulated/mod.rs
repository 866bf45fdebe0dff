//! Oracles that hide known weights.

mod cuts;
mod linear;

pub use cuts::WeightedCuts;
pub use linear::Linear;
