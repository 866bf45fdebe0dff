//! The searches for neighbours are written once, as `async` methods of a [`Finder`]. It either asks its
//! oracle at once, or is one lane of many in lockstep.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use cmpopt_oracle::driver::{Ask, Halt, Lockstep};
use cmpopt_oracle::{Difference, Question, Side};
use smallvec::SmallVec;

use super::Probe;
use super::tipping::History;

/// Asks about the edges of single vertices, in a graph of at least four.
pub(crate) struct Finder<'h, L> {
    pub line: L,
    pub vertices: u32,
    pub(super) history: &'h RefCell<History>,
}

/// A way to the oracle, for probes that borrow sets for `'s`.
pub(crate) trait Line<'s> {
    /// Asks `probe` with `list` flipped.
    async fn ask(&mut self, probe: Probe<'s>, list: &[u32]) -> Result<Ordering, Halt>;
}

impl<'s> Line<'s> for &mut dyn Ask {
    #[inline(always)]
    async fn ask(&mut self, probe: Probe<'s>, list: &[u32]) -> Result<Ordering, Halt> {
        let probe = probe.flipping(list);
        probe.foregone().map_or_else(|| Ask::ask(*self, &probe), Ok)
    }
}

impl<'s> Line<'s> for &Lockstep<Parked<'s>> {
    async fn ask(&mut self, probe: Probe<'s>, list: &[u32]) -> Result<Ordering, Halt> {
        let parked = Parked { probe, list: SmallVec::from_slice(list) };
        match parked.whole().foregone() {
            Some(answer) => Ok(answer),
            None => Ok(Lockstep::ask(self, parked).await),
        }
    }
}

/// The result of a search whose line never waits.
#[inline(always)]
pub(crate) fn at_once<T>(search: impl Future<Output = T>) -> T {
    match pin!(search).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => result,
        Poll::Pending => unreachable!("only a lane waits"),
    }
}

impl<'s, L: Line<'s>> Finder<'_, L> {
    /// Whether `vertex` has no edge, in at most three comparisons: two single vertices and their
    /// union can each hold half of its edges only if half is zero.
    pub async fn is_isolated(&mut self, vertex: u32) -> Result<bool, Halt> {
        let others = [1, 2].map(|step| (vertex + step) % self.vertices);
        let both = [others[0].min(others[1]), others[0].max(others[1])];
        for set in [&both[..1], &both[1..], &both] {
            if self.line.ask(Probe::prefix(self.vertices, vertex, 0), set).await?.is_ne() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// A probe that waits for its round, and so owns its list.
pub(crate) struct Parked<'s> {
    probe: Probe<'s>,
    list: SmallVec<[u32; 4]>,
}

impl Parked<'_> {
    #[inline]
    fn whole(&self) -> Probe<'_> {
        self.probe.clone().flipping(&self.list)
    }
}

impl Question for Parked<'_> {
    fn write(&self, side: Side, out: &mut Vec<u32>) {
        self.whole().write(side, out);
    }

    fn contains(&self, side: Side, vertex: u32) -> bool {
        self.whole().contains(side, vertex)
    }

    fn difference(&self, out: &mut Difference) {
        self.probe.difference(out);
    }

    fn count_members(&self, side: Side, row: &[u32]) -> usize {
        self.whole().count_members(side, row)
    }

    fn write_bits(&self, side: Side, words: &mut [u64]) {
        self.whole().write_bits(side, words);
    }
}
