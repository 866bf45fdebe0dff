//! Each problem described once, for the command, the studies and the Python package.
//!
//! A file of the [`catalogue`] holds all that the front ends know of one problem:
//!
//! | trait | says | used by |
//! |---|---|---|
//! | [`Problem`] | what the solver sees, which solutions are feasible, and how to solve | all |
//! | [`Command`](command::Command) | the flags, how input is read and hidden, and how a result is shown | the command |
//! | [`Studied`](study::Studied) | how an instance is made, the reference, and the bounds | studies and benchmarks |
//!
//! This crate is internal to those front ends, and may change in any release. Programs depend on
//! `cmpopt`.

mod assumption;
pub mod catalogue;
pub mod command;
mod destination;
mod numbers;
pub mod outside;
mod problem;
mod search;
mod simulated;
pub mod study;
mod watched;

pub use assumption::Assumption;
pub use cmpopt::oracle::Judge;
pub use destination::{Destination, OutputKind};
pub use numbers::Numbers;
pub use problem::{AnyMatroid, BestSets, Problem, Solved};
pub use simulated::{Simulated, WeightedTotals};
pub use watched::{Watch, Watched};

/// Why a problem cannot be posed: bad flags or bad input.
pub type Refusal = Box<dyn std::error::Error>;
