//! Sorting every feasible set by its hidden weight, when the weights take few distinct sums.
//!
//! Two sets that tie give an equation on the weights. The learner keeps the integer null space of
//! those equations, so it can tell when a set must weigh the same as one already placed. A
//! [`Separator`] supplies a set for which it cannot tell, until there is none.
//!
//! ```
//! use cmpopt_subspace::{LearnOptions, subset_sum};
//!
//! let values = [12, -7, 30, 5, 9];
//! let sum = |set: &[u32]| set.iter().map(|&item| values[item as usize]).sum::<i32>();
//! let judge = cmpopt_core::from_fn_with_target(|a, b| sum(a).cmp(&b.map_or(28, sum)));
//! let found = subset_sum(values.len(), judge, &LearnOptions::default())?;
//! assert_eq!(found.witness, Some(vec![1, 2, 3]));
//! # Ok::<(), cmpopt_core::Failure>(())
//! ```

mod class_order;
mod inference;
mod known;
mod learn;
mod learner;
mod measure;
pub mod separators;
mod sorted;
mod spot_check;
mod sums;

pub use known::{Key, Known};
pub use learn::{LearnMethod, LearnOptions, Ranking, learn, learn_by_equality};
pub use separators::Separator;
pub use sums::{
    Sumset, TargetSum, k_sum, k_sum_by_equality, subset_sum, subset_sum_by_equality, sumset,
    sumset_by_equality,
};

/// The most elements that a family may have.
pub const MAX_ELEMENTS: usize = 100_000;
