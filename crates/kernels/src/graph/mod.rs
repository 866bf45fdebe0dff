//! Adjacency lists and connected components, which the solvers and the simulated judges share.

mod buckets;
mod components;
mod huge_pages;
mod ordering;
mod ranks;
mod sorted_rows;

pub use buckets::Buckets;
pub use components::Components;
pub use huge_pages::prefer_huge_pages;
pub use ordering::join_by_ordering;
pub use ranks::count_below;
pub use sorted_rows::{SortedRows, is_simple};
