//! Combinatorial optimisation when the objective is hidden, and one may only ask which of two
//! feasible solutions is better. After "Combinatorial Optimization using Comparison Oracles"
//! (arXiv 2511.15142).
//!
//! ```
//! use cmpopt::cuts::{MinCutOptions, from_neighbours, min_cut};
//!
//! // A triangle with a tail.
//! let rows = [vec![1, 2], vec![0, 2], vec![0, 1, 3], vec![2]];
//! let judge = from_neighbours(4, |vertex| &rows[vertex as usize])?;
//! assert_eq!(min_cut(4, judge, &MinCutOptions::default())?.side, [3]);
//! # Ok::<(), cmpopt::Failure>(())
//! ```
//!
//! [`oracle::from_costs`] and [`oracle::from_weighted_neighbours`] make such fast judges for sums and for weighted
//! cuts. [`from_fn`] makes one of any closure, which is shown both solutions in full.
//!
//! # Which function?
//!
//! | to find | the judge compares | call |
//! |---|---|---|
//! | A minimum cut | cuts | [`cuts::min_cut`] |
//! | A minimum cut under weights | more than cuts, or those of a tiny graph | [`cuts::weighted`] |
//! | Every edge of a graph | cuts | [`cuts::reconstruct`] |
//! | Random edges | cuts | [`cuts::sample_edges`], [`cuts::percolate`] |
//! | A small graph with the same cuts | cuts | [`cuts::sparsify`] |
//! | A dense subgraph, a large cut | cuts | [`cuts::heavy`] |
//! | A minimum spanning forest | forests | [`matroids::spanning_forest`] |
//! | A lightest basis of a matroid | bases | [`matroids::min_basis`] |
//! | A lightest set in two matroids | such sets | [`matroids::intersect`] |
//! | A lightest matching | matchings | [`matroids::bipartite_matching`] |
//! | A cheapest assignment | assignments | [`paths::assign`] |
//! | A shortest path, or a negative cycle | walks | [`paths::shortest_walk`] |
#![cfg_attr(
    feature = "gmp",
    doc = "| The best of a list of options | options | [`conic::choose`] |
| The best of any family, by a few known criteria | its members | [`criteria::search`] |
| The optimum of a family that can prove one | its members | [`conic::ellipsoid`] |
| Items with a given sum | sums | [`subspace::subset_sum`], [`subspace::k_sum`] |
| All sums of two items, in order | such pairs | [`subspace::sumset`] |
| All sets of a family, in order | its members | [`subspace::learn`] |"
)]
//!
//! [`oracle`] has the judges and their wrappers, [`instances`] the readers, generators and simulated
//! judges, and [`kernels`] the arithmetic. [`Cancel`] stops any long call.
#![cfg_attr(docsrs, feature(doc_cfg))]

pub use cmpopt_cancel::{Cancel, Cancelled};
#[cfg(feature = "gmp")]
pub use cmpopt_conic as conic;
pub use cmpopt_core as oracle;
pub use cmpopt_core::{Element, Error, Failure, Guarantee, Optimum, Oracle, from_fn, try_from_fn};
#[cfg(feature = "gmp")]
pub use cmpopt_criteria as criteria;
pub use cmpopt_cuts as cuts;
pub use cmpopt_instances as instances;
pub use cmpopt_kernels as kernels;
pub use cmpopt_matroids as matroids;
pub use cmpopt_paths as paths;
#[cfg(feature = "gmp")]
pub use cmpopt_subspace as subspace;

#[cfg(feature = "criterion")]
pub mod criterion;
#[cfg(feature = "petgraph")]
pub mod petgraph;

/// Runs the Rust examples of the manual.
#[cfg(all(doctest, feature = "gmp", feature = "petgraph"))]
#[doc = include_str!("../../../docs/extending.md")]
#[doc = include_str!("../../../docs/library.md")]
struct Manual;
