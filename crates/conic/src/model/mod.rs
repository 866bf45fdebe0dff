//! A model of hidden weights, and the choice of questions by it, for every search that guides itself.
//!
//! It only guides: no verdict rests on it. Nothing is fused or reordered, so that every CPU asks the
//! same questions.

mod belief;
mod poll;
mod question;
mod selection;
mod walk;

/// The most questions of one batch that are worth their answers.
pub const WIDEST: usize = 256;

pub use belief::Belief;
pub(crate) use question::fill_batch;
pub use selection::{FEW_RIVALS, Selection};

/// A standard normal number, by Box and Muller's transform.
pub(crate) fn normal(rng: &mut fastrand::Rng) -> f64 {
    (-2.0 * libm::log1p(-rng.f64())).sqrt() * libm::cos(std::f64::consts::TAU * rng.f64())
}
