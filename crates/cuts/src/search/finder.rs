//! Each search for neighbours is written once. A [`Finder`] runs it either straight on its oracle, or as
//! one lane of many in lockstep.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::future::{Ready, ready};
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

/// A run of probes, each chosen by the answers before it. As a plain state it runs in a tight loop,
/// which an `await` for each answer would not.
pub(crate) trait Inquiry<'s> {
    /// The next probe and the list that it flips, unless the inquiry is over.
    fn next_probe(&mut self) -> Option<(Probe<'s>, &[u32])>;

    fn learn(&mut self, lean: Ordering);
}

/// A way to the oracle, for probes that borrow sets for `'s`.
pub(crate) trait Line<'s> {
    /// Asks `probe` with `list` flipped.
    async fn ask(&mut self, probe: Probe<'s>, list: &[u32]) -> Result<Ordering, Halt>;

    async fn pursue(&mut self, inquiry: &mut impl Inquiry<'s>) -> Result<(), Halt> {
        while let Some((probe, list)) = inquiry.next_probe() {
            let lean = self.ask(probe, list).await?;
            inquiry.learn(lean);
        }
        Ok(())
    }
}

#[inline(always)]
fn ask_now(oracle: &mut dyn Ask, probe: Probe<'_>, list: &[u32]) -> Result<Ordering, Halt> {
    let probe = if list.is_empty() { probe } else { probe.flipping(list) };
    match probe.foregone() {
        Some(lean) => Ok(lean),
        None => oracle.ask(&probe),
    }
}

#[inline(always)]
pub(crate) fn pursue_now<'s>(
    oracle: &mut dyn Ask,
    inquiry: &mut impl Inquiry<'s>,
) -> Result<(), Halt> {
    while let Some((probe, list)) = inquiry.next_probe() {
        let lean = ask_now(oracle, probe, list)?;
        inquiry.learn(lean);
    }
    Ok(())
}

#[allow(refining_impl_trait)]
impl<'s> Line<'s> for &mut dyn Ask {
    #[inline(always)]
    fn ask(&mut self, probe: Probe<'s>, list: &[u32]) -> Ready<Result<Ordering, Halt>> {
        ready(ask_now(*self, probe, list))
    }

    #[inline(always)]
    fn pursue(&mut self, inquiry: &mut impl Inquiry<'s>) -> Ready<Result<(), Halt>> {
        ready(pursue_now(*self, inquiry))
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

    fn swapped(&self) -> Option<[Option<u32>; 2]> {
        self.probe.swapped()
    }

    fn count_members(&self, side: Side, row: &[u32]) -> usize {
        self.whole().count_members(side, row)
    }

    fn write_bits(&self, side: Side, words: &mut [u64]) {
        self.whole().write_bits(side, words);
    }
}
