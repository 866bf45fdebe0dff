//! Adjacency lists and connected components, which the solvers and the simulated judges share.

mod buckets;
mod components;

pub use buckets::Buckets;
pub use components::Components;
