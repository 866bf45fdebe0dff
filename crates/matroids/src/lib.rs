//! Matroids under hidden weights: bases, spanning forests, intersection and bipartite matching.
//!
//! Every question compares two whole feasible solutions, never two elements or partial solutions.
//!
//! ```
//! let edges = [[0, 1], [1, 2], [2, 0], [2, 3]];
//! let weights = [5, 1, 3, 9];
//! let cost = |tree: &[u32]| tree.iter().map(|&edge| weights[edge as usize]).sum::<i32>();
//! let judge = cmpopt_core::from_fn(|a, b| cost(a).cmp(&cost(b)));
//! assert_eq!(cmpopt_matroids::spanning_forest(4, &edges, judge)?.solution, [1, 2, 3]);
//! # Ok::<(), cmpopt_core::Failure>(())
//! ```
#![cfg_attr(docsrs, feature(doc_cfg))]

mod ascending;
mod basis;
mod bracket;
mod forest;
mod growth;
mod intersection;
mod kinds;
mod lightest;
mod matching;
mod matroid;
mod members;
mod repair;
mod swap;

pub use basis::min_basis;
pub use forest::spanning_forest;
pub use growth::{Goal, Intersection, IntersectionOptions};
pub use intersection::intersect;
#[cfg(feature = "gmp")]
pub use kinds::Linear;
pub use kinds::{Graphic, Partition, Uniform};
pub use matching::{Matchings, bipartite_matching};
pub use matroid::{Bases, CommonIndependentSets, Matroid};
