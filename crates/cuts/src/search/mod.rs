//! Finding a vertex's neighbours with cut comparisons.
//!
//! Comparing the cuts `S` and `S + u` says whether `S` holds under, exactly or over half of `u`'s
//! edges. Once a set is known that sits at the half (a [`TippingPoint`]), one comparison says
//! whether a group of vertices holds a neighbour: adding or removing the group tips the balance.

mod bisection;
mod density;
mod finder;
mod probe;
mod rank_set;
mod scan;
mod swap;
mod tipping;

use std::cell::RefCell;
use std::cmp::Ordering;

use cmpopt_oracle::driver::{Ask, Halt};

pub(crate) use density::Density;
pub(crate) use finder::{Finder, Line, at_once};
pub(crate) use probe::Probe;
pub(crate) use rank_set::RankSet;
pub(crate) use scan::{Field, Group, parts};
pub(crate) use swap::Swap;
pub(crate) use tipping::{Half, TippingPoint};

/// No vertex.
pub(crate) const NONE: u32 = u32::MAX;

/// An oracle for a graph of at least four vertices, with what its searches remember.
pub(crate) struct Searcher<'o> {
    pub oracle: &'o mut dyn Ask,
    pub vertices: u32,
    history: RefCell<tipping::History>,
}

impl<'o> Searcher<'o> {
    pub fn new(oracle: &'o mut dyn Ask, vertices: u32) -> Self {
        debug_assert!(vertices >= 4);
        Self { oracle, vertices, history: RefCell::default() }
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

    /// A finder that asks at once.
    #[inline]
    pub fn finder(&mut self) -> Finder<'_, &mut dyn Ask> {
        Finder { line: &mut *self.oracle, vertices: self.vertices, history: &self.history }
    }

    /// The oracle, to run `lockstep` with, and a maker of finders for its lanes.
    pub fn lanes<'a, L: Copy>(
        &'a mut self,
        lockstep: L,
    ) -> (&'a mut dyn Ask, impl Fn() -> Finder<'a, L>) {
        let Self { oracle, vertices, history } = self;
        let vertices = *vertices;
        let history = &*history;
        (&mut **oracle, move || Finder { line: lockstep, vertices, history })
    }

    /// See [`Finder::is_isolated`].
    pub fn is_isolated(&mut self, vertex: u32) -> Result<bool, Halt> {
        at_once(self.finder().is_isolated(vertex))
    }

    /// See [`Finder::tipping_point`].
    pub fn tipping_point(&mut self, vertex: u32, known: Option<u32>) -> Result<TippingPoint, Halt> {
        let mut search = tipping::TipSearch::new(self.vertices, &self.history, vertex, known);
        finder::pursue_now(self.oracle, &mut search)?;
        search.conclude()
    }
}
