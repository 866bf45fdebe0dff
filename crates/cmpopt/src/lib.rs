//! Combinatorial optimisation when the objective is hidden, and one may only ask which of two
//! feasible solutions is better. After "Combinatorial Optimization using Comparison Oracles"
//! (arXiv 2511.15142).
//!
//! ```
//! use cmpopt::cuts::{MinCutOptions, min_cut};
//!
//! let edges = [[0, 1], [1, 2], [0, 2], [2, 3], [3, 4], [4, 5], [3, 5]];
//! let cut = |s: &[u32]| edges.iter().filter(|[u, v]| s.contains(u) != s.contains(v)).count();
//! let judge = cmpopt::from_fn(|a, b| cut(a).cmp(&cut(b)));
//! let found = min_cut(6, judge, &MinCutOptions::default())?;
//! assert_eq!(cut(&found.side), 1);
//! # Ok::<(), cmpopt::Failure>(())
//! ```

#[cfg(feature = "gmp")]
pub use cmpopt_conic as conic;
pub use cmpopt_cuts as cuts;
pub use cmpopt_instances as instances;
pub use cmpopt_kernels as kernels;
pub use cmpopt_matroids as matroids;
pub use cmpopt_oracle as oracle;
pub use cmpopt_oracle::{
    Element, Error, Failure, Guarantee, Optimum, Oracle, from_fn, try_from_fn,
};
pub use cmpopt_paths as paths;
#[cfg(feature = "gmp")]
pub use cmpopt_subspace as subspace;
