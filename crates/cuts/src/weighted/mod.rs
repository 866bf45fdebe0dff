//! Minimum cuts under hidden non-negative weights.
//!
//! No polynomial method is known for plain cut comparisons. Balance is quick in practice, and the others need something more.
//!
//! | function | oracle | needs | cost |
//! |---|---|---|---|
//! | [`by_balance`] | cuts | the edge list | a few for each edge in practice; may prove only a ratio |
//! | [`by_balance_hidden`] | cuts | nothing | about three times that |
//! | [`by_marginals`] | differences of cuts | nothing | O(n³), and far less on sparse graphs |
//! | [`by_subsets`] | any two sets of edges | the edge list | O(n (m + n) log n) |
//! | [`by_classes`] | cuts | few distinct degrees, small integer weights | exponential |
//! | `by_cone` (feature `gmp`) | cuts | few vertices | exponential time, few comparisons |

mod balance;
mod classes;
#[cfg(feature = "gmp")]
mod cone;
mod guesses;
mod marginals;
mod subsets;

pub use balance::{
    BalanceOptions, Balanced, CutBound, CutCertificate, ProvedCut, by_balance, by_balance_hidden,
    by_balance_into,
};
pub use classes::by_classes;
#[cfg(feature = "gmp")]
pub use cone::{ConeOptions, MAX_CONE_VERTICES, by_cone};
pub use guesses::MAX_CLASSES_VERTICES;
pub use marginals::{MAX_MARGINALS_VERTICES, by_marginals, minimise_symmetric_submodular};
pub use subsets::by_subsets;

use cmpopt_core::driver::Halt;

/// The vertex count of a graph that has a cut and is within a method's `limit`.
fn within(vertices: usize, limit: usize, method: &str) -> Result<u32, Halt> {
    if vertices > limit {
        return Err(Halt::invalid(format!(
            "{vertices} vertices are past the limit of {limit} for the {method} method"
        )));
    }
    crate::min_cut::cuttable(vertices)
}

/// The vertices in a bit mask.
fn members(mask: u32) -> Vec<u32> {
    (0..u32::BITS).filter(|bit| mask >> bit & 1 == 1).collect()
}
