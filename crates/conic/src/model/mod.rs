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
pub(crate) use belief::{Factor, Moments};
pub(crate) use question::fill_batch;
pub use selection::{FEW_RIVALS, Selection};
