//! Textbook algorithms that see the weights. They share no code with the solvers, which makes
//! them fit to check the solvers' answers.

mod cuts;

pub use cuts::{cut_weight, min_cut_weight};
