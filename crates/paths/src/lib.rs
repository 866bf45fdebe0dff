//! Shortest walks, and perfect matchings as shortest cycles, under hidden weights.
//!
//! ```
//! use cmpopt_paths::{Route, Walks, shortest_walk};
//!
//! let arcs = [[0, 1], [1, 2], [0, 2]];
//! let lengths = [4, -3, 2];
//! let length = |walk: &[u32]| walk.iter().map(|&arc| lengths[arc as usize]).sum::<i32>();
//! let judge = cmpopt_core::from_fn(|a, b| length(a).cmp(&length(b)));
//! let found = shortest_walk(&Walks::directed(3, &arcs, 0, 2), judge)?;
//! assert_eq!(found.route, Route::Path(vec![0, 1]));
//! # Ok::<(), cmpopt_core::Failure>(())
//! ```
#![cfg_attr(docsrs, feature(doc_cfg))]

mod assign;
mod walk;

pub use assign::{AssignMethod, AssignOptions, Assignments, assign, assign_among};
pub use walk::{Route, ShortestWalk, Walks, shortest_walk};
