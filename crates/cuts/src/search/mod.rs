//! Finding a vertex's neighbours with cut comparisons.
//!
//! Comparing the cuts `S` and `S + u` says whether `S` holds under, exactly or over half of `u`'s
//! edges. Once a set is known that sits at the half (a [`TippingPoint`]), one comparison says
//! whether a group of vertices holds a neighbour: adding or removing the group tips the balance.

mod bisection;
mod context;
mod count;
mod density;
mod direct;
mod group;
mod lanes;
mod neighbours;
mod passes;
mod prober;
mod rank_set;
mod scan;
mod searcher;
mod sequence;
mod side_by_side;
#[cfg(test)]
mod tests;
mod tipping;

pub(crate) use bisection::Scope;
pub(crate) use cmpopt_core::{NONE, Probe, Threshold};
pub(crate) use density::Density;
pub(crate) use direct::CutOracle;
pub(crate) use group::Group;
pub(crate) use prober::Prober;
pub(crate) use rank_set::RankSet;
pub(crate) use scan::Scan;
pub(crate) use searcher::Searcher;
pub(crate) use tipping::{Half, TippingPoint};
