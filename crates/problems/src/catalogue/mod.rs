//! One file for each problem.

pub mod assign;
pub mod balanced_cut;
pub mod basis;
pub mod choose;
pub mod densest;
pub mod densest_bipartite;
pub mod intersect;
pub mod ksum;
pub mod matching;
pub mod maxcut;
pub mod mincut;
pub mod mst;
pub mod optimize;
pub mod path;
pub mod percolate;
pub mod reconstruct;
pub mod sample;
pub mod sort_sets;
pub mod sparsify;
pub mod subset_sum;
pub mod sumset;
pub mod weighted_mincut;

/// What every description uses.
mod prelude {
    pub use std::fmt::Display;

    pub use cmpopt::instances::Weights;
    pub use cmpopt::oracle::Feasible;
    pub use cmpopt::{Element, Failure};

    pub use crate::command::{Command, Context, Cost, Outcome, Runner, Setup, Shown, SolverFlags};
    pub use crate::outside::Brief;
    pub(crate) use crate::problem::solved;
    pub(crate) use crate::study::bounds::{self, log};
    pub use crate::study::{
        Bound, Figures, Input, Recipe, Scale, Setting, SimpleGraph, Studied, reference,
    };
    pub(crate) use crate::study::{agree, names, require};
    pub use crate::{Assumption, BestSets, Judge, Problem, Refusal, Simulated, Solved};
    pub use serde_json::json;
}
