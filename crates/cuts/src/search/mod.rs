//! Finding a vertex's neighbours with cut comparisons.
//!
//! Comparing the cuts `S` and `S + u` says whether `S` holds under, exactly or over half of `u`'s
//! edges. Once a set is known that sits at the half (a [`TippingPoint`]), one comparison says
//! whether a group of vertices holds a neighbour: adding or removing the group tips the balance.

mod density;
mod probe;
mod rank_set;
mod scan;
mod tipping;

use std::cmp::Ordering;

use cmpopt_oracle::driver::{Ask, Halt};

pub(crate) use density::Density;
pub(crate) use probe::Probe;
pub(crate) use rank_set::RankSet;
pub(crate) use scan::Group;
pub(crate) use tipping::{Half, TippingPoint};

/// No vertex.
pub(crate) const NONE: u32 = u32::MAX;

/// Asks about the edges of single vertices, in a graph of at least four.
pub(crate) struct Searcher<'o> {
    pub oracle: &'o mut dyn Ask,
    pub vertices: u32,
    history: tipping::History,
}

impl<'o> Searcher<'o> {
    pub fn new(oracle: &'o mut dyn Ask, vertices: u32) -> Self {
        debug_assert!(vertices >= 4);
        Self { oracle, vertices, history: tipping::History::default() }
    }

    /// How the number of edges from the probe's vertex into its set compares with half its degree.
    /// The vertex must not be isolated, so that the two trivial cuts need no question.
    #[inline]
    pub fn lean(&mut self, probe: &Probe<'_>) -> Result<Ordering, Halt> {
        match probe.foregone() {
            Some(answer) => Ok(answer),
            None => self.oracle.ask(probe),
        }
    }

    /// Whether `vertex` has no edge, in at most three comparisons: two single vertices and their
    /// union can each hold half of its edges only if half is zero.
    pub fn is_isolated(&mut self, vertex: u32) -> Result<bool, Halt> {
        let others = [1, 2].map(|step| (vertex + step) % self.vertices);
        let both = [others[0].min(others[1]), others[0].max(others[1])];
        for set in [&both[..1], &both[1..], &both] {
            if self.oracle.ask(&Probe::prefix(self.vertices, vertex, 0).flipping(set))?.is_ne() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
