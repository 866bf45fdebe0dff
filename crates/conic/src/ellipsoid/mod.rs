//! The dual ellipsoid algorithm: optimisation over any family that can certify its own optima.
//!
//! An ellipsoid holds the weight vectors that could still be the hidden one. A [`Certifier`]
//! optimises for the centre and proves its result by comparisons of solutions. If the oracle
//! confirms them all, that result is optimal for the hidden weights too. If not, the refuted
//! comparison cuts the ellipsoid.
//!
//! ```
//! use cmpopt_conic::ellipsoid::{Certifier, Proof, Refuted, certified_optimum};
//! use cmpopt_kernels::rug::Rational;
//!
//! /// All subsets of 20 items: too many to list, but toggling each item proves an optimum.
//! struct Subsets;
//!
//! impl Certifier for Subsets {
//!     fn dimension(&self) -> usize {
//!         20
//!     }
//!
//!     fn certify(&self, weights: &[Rational], proof: &mut Proof<'_>) -> Result<Vec<u32>, Refuted> {
//!         let best = |flip| (0..20).filter(move |&i| (weights[i as usize] < 0) != (i == flip));
//!         let optimum: Vec<u32> = best(20).collect();
//!         for item in 0..20 {
//!             proof.claim(&optimum, &best(item).collect::<Vec<_>>())?;
//!         }
//!         Ok(optimum)
//!     }
//! }
//!
//! let cost = |set: &[u32]| set.iter().map(|&item| item as i32 * 2 - 5).sum::<i32>();
//! let judge = cmpopt_core::from_fn(|a, b| cost(a).cmp(&cost(b)));
//! let found = certified_optimum(&Subsets, judge, &Default::default())?;
//! assert_eq!(found.optimum.solution, [0, 1, 2]);
//! # Ok::<(), cmpopt_core::Failure>(())
//! ```

pub(crate) mod explicit;
mod geometry;
mod proof;

use cmpopt_core::driver::{Halt, Run};
use cmpopt_core::{Element, Failure, Guarantee, Optimum, Oracle};

pub use proof::{Certifier, Comparison, Proof, Refuted};

cmpopt_core::options! {
    /// Options of [`certified_optimum`].
    EllipsoidOptions {
        /// Whether the certifier's proofs are known to be sound, so that they need no spot check.
        trusted: bool = false,
    }
}

/// A solution with the answers that prove it best.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Certified {
    /// The solution, its cost in comparisons and its guarantee.
    pub optimum: Optimum,
    /// The oracle's answers to the certifier's last claims, in the order of those.
    pub certificate: Vec<Comparison>,
}

/// Finds a solution of least hidden cost in the certifier's family, with its certificate.
///
/// With d weights and coordinates of b bits there are O(d³ b) rounds, each of which asks at most
/// the claims of one proof. The geometry runs in `f64` and moves to wider numbers when the
/// ellipsoid gets too thin; only a proof that the oracle confirms ends the run. Time: a call of
/// the certifier and O(d²) operations on such numbers for each round.
///
/// Only the certifier knows its family, so [`Guarantee::Exact`] rests on its claims implying what
/// it says. Unless it is trusted, that is spot-checked with no further question: it is run for 2d
/// other weights, and if the certificate fails to beat one of those solutions the guarantee is
/// [`Guarantee::Unproved`]. So it is for a certifier that claims nothing, unless it has no choice.
///
/// ```
/// use cmpopt_conic::ellipsoid::{Certifier, EllipsoidOptions, Proof, Refuted, certified_optimum};
/// use cmpopt_kernels::rug::Rational;
///
/// /// One of two elements.
/// struct Either;
///
/// impl Certifier for Either {
///     fn dimension(&self) -> usize {
///         2
///     }
///
///     fn certify(&self, weights: &[Rational], proof: &mut Proof<'_>) -> Result<Vec<u32>, Refuted> {
///         let best = u32::from(weights[1] < weights[0]);
///         proof.claim(&[best], &[1 - best])?;
///         Ok(vec![best])
///     }
/// }
///
/// let judge = cmpopt_core::from_fn(|a, b| b.cmp(a));
/// let found = certified_optimum(&Either, judge, &EllipsoidOptions::default())?;
/// assert_eq!(found.optimum.solution, [1]);
/// assert_eq!(found.certificate[0].worse, [0]);
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn certified_optimum<O: Oracle>(
    certifier: &dyn Certifier,
    oracle: O,
    options: &EllipsoidOptions,
) -> Result<Certified, Failure<O::Error>> {
    let mut run = Run::new(oracle);
    let mut proof = Proof::new(&mut run, certifier);
    let outcome = prove(&mut proof, options);
    let certificate = proof.certificate().cloned().collect();
    let front_runner = proof.front_runner;
    let (solution, guarantee) = outcome.map_err(|halt| run.fail(halt, front_runner))?;
    Ok(Certified { optimum: run.optimum(solution, guarantee), certificate })
}

fn prove(
    proof: &mut Proof<'_>,
    options: &EllipsoidOptions,
) -> Result<(Vec<Element>, Guarantee), Halt> {
    let solution = proof.solve()?;
    let is_sound = options.trusted || proof.covers_extremes(&solution)?;
    Ok((solution, if is_sound { Guarantee::Exact } else { Guarantee::Unproved }))
}
