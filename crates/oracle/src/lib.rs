//! Questions, oracles and their wrappers: all of `cmpopt-core`, with each of its features.
//!
//! [`from_fn`] turns a closure into an oracle and [`Process`] does the same for a program.
//! [`Counting`], [`Budget`], [`Checked`], [`Recorded`] and [`Voting`] wrap any oracle; solvers know
//! nothing of them. [`Dialogue`] serves callers that cannot wait in a callback.

#[doc(inline)]
pub use cmpopt_core::*;
