//! The one channel through which a solver learns about its objective.
//!
//! A solver describes two feasible solutions in a [`Question`], and an [`Oracle`] says which costs
//! less. [`from_fn`] turns a closure into an oracle, and [`from_costs`] and [`from_weighted_neighbours`] make fast
//! ones from your own data. [`Counting`], [`Budget`], [`Checked`] and
//! [`Voting`] wrap any oracle; solvers know nothing of them. [`Dialogue`] serves callers that cannot
//! wait in a callback.
//!
//! The feature `process` adds `Process`, a program as an oracle. The feature `transcript` adds
//! `Recorded`, which stores answers.
//!
//! ```
//! use cmpopt_core::{Counting, Oracle, Pair, from_fn};
//!
//! let mut oracle = Counting::new(from_fn(|a, b| a.len().cmp(&b.len())));
//! assert!(oracle.ask(&Pair::new(&[4], &[1, 2]))?.is_lt());
//! assert_eq!(oracle.count(), 1);
//! # Ok::<(), cmpopt_core::Error>(())
//! ```
#![cfg_attr(docsrs, feature(doc_cfg))]

mod batches;
mod candidate;
#[cfg(feature = "certificate-file")]
#[doc(hidden)]
pub mod certificate_file;
mod chain;
mod closure;
mod cost;
mod declare;
mod details;
// It needs a thread.
#[cfg(not(target_family = "wasm"))]
mod dialogue;
#[doc(hidden)]
pub mod driver;
mod edit;
mod error;
mod forward;
mod guarantee;
mod handles;
mod kind;
mod lockstep;
mod memory;
mod noise;
mod objective;
mod oracle;
#[doc(hidden)]
pub mod order;
mod pass;
mod phase;
mod probe;
#[cfg(feature = "process")]
mod process;
mod question;
mod recheck;
mod sample;
mod sums;
#[cfg(feature = "transcript")]
mod transcript;
mod views;
mod weighted_cuts;
#[cfg(any(feature = "process", feature = "transcript"))]
mod wire;
mod wrappers;
mod written;

pub use batches::{Batched, Jobs};
pub use candidate::{Candidate, Remark};
pub use chain::{ChainCosts, Chains, Fork, Link};
pub use closure::{
    equality_from_fn, from_difference_fn, from_fn, from_fn_with_target, from_totals_fn,
    marginals_from_fn, try_from_fn,
};
pub use cmpopt_cancel::{Cancel, Cancelled, checkpoint, share};
pub use cost::{Cost, Guarded};
pub use details::Details;
#[cfg(not(target_family = "wasm"))]
pub use dialogue::{Dialogue, Prompt, Remote};
pub use error::{Error, Failure};
pub use guarantee::{Guarantee, Optimum};
pub use handles::{Handle, Handles};
pub use kind::{Comparison, Equality, Kind, Marginal, Target, TargetEquality};
pub use noise::{Noisy, Voting};
pub use objective::Objective;
pub use oracle::{Judge, Oracle};
pub use pass::{Forks, Pass, Probes, Threshold};
pub use phase::{Phase, Status};
pub use probe::Probe;
#[cfg(feature = "process")]
pub use process::{Process, ProcessError, View};
pub use question::{Difference, Element, NONE, Pair, Question, Side};
pub use recheck::{MAX_CHECKS, Rechecked, USUAL_CHECKS};
pub use sums::{Costs, Sums, from_costs};
#[cfg(feature = "transcript")]
pub use transcript::{Recorded, Transcript, TranscriptError};
pub use views::check_views;
pub use weighted_cuts::{EdgeCuts, Edges, from_weighted_neighbours};
pub use wrappers::{Budget, Checked, Counting, Feasible, Reversed};
pub use written::Written;
