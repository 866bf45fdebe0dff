//! How searches for neighbours reach the oracle.
//!
//! Searches are `async` code, and a wide oracle runs many in lockstep. At a width of 1 no search ever waits,
//! so each probe goes straight to the oracle. The two hottest then take the [`direct`](super::direct) way instead.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::pin::pin;
use std::task::{self, Poll, Waker};

use cmpopt_core::driver::{Ask, Halt, Lockstep};
use cmpopt_core::{Difference, Question, Side};
use smallvec::SmallVec;

use super::Probe;
use super::context::Context;
use super::sequence::{self, ProbeSequence};

/// Runs searches whose probes borrow sets for `'s`, in a graph of at least four vertices.
pub(crate) struct Prober<'a, 's> {
    pub vertices: u32,
    pub width: usize,
    pub(super) context: &'a Context,
    oracle: RefCell<&'a mut dyn Ask>,
    /// Absent at a width of 1.
    lockstep: Option<Lockstep<OwnedProbe<'s>>>,
}

impl<'a, 's> Prober<'a, 's> {
    pub(super) fn new(oracle: &'a mut dyn Ask, context: &'a Context, in_lockstep: bool) -> Self {
        let width = oracle.width();
        let lockstep = in_lockstep.then(Lockstep::default);
        Self { vertices: context.vertices, width, context, oracle: oracle.into(), lockstep }
    }

    /// Runs all `searches`, as [`Lockstep::run`] does.
    #[inline]
    pub fn run(
        &self,
        searches: impl Iterator<Item: Future<Output = Result<(), Halt>>>,
    ) -> Result<(), Halt> {
        if let Some(lockstep) = &self.lockstep {
            return lockstep.run(*self.oracle.borrow_mut(), searches);
        }
        for search in searches {
            match pin!(search).poll(&mut task::Context::from_waker(Waker::noop())) {
                Poll::Ready(outcome) => outcome?,
                Poll::Pending => unreachable!("a search waits only for the lockstep driver"),
            }
        }
        Ok(())
    }

    /// Runs a `search` for each of `items`, and gives the results in the order in which they end.
    pub fn run_each<I, T>(
        &self,
        items: impl IntoIterator<Item = I>,
        search: impl AsyncFn(I) -> Result<T, Halt>,
    ) -> Result<SmallVec<[T; 1]>, Halt> {
        let results = RefCell::new(SmallVec::new());
        let collecting = async |item| {
            let result = search(item).await?;
            results.borrow_mut().push(result);
            Ok(())
        };
        self.run(items.into_iter().map(&collecting))?;
        Ok(results.into_inner())
    }

    /// Asks `probe` with `list` flipped.
    pub(super) async fn ask(&self, probe: &Probe<'s>, list: &[u32]) -> Result<Ordering, Halt> {
        let Some(lockstep) = &self.lockstep else {
            return sequence::ask(*self.oracle.borrow_mut(), probe.clone(), list);
        };
        let owned = OwnedProbe { probe: probe.clone(), list: SmallVec::from_slice(list) };
        match owned.whole().known_answer() {
            Some(answer) => Ok(answer),
            None => Ok(lockstep.ask(owned).await),
        }
    }

    /// Asks every probe of `sequence`.
    #[inline(always)]
    pub(super) async fn ask_each(&self, sequence: &mut impl ProbeSequence<'s>) -> Result<(), Halt> {
        if self.lockstep.is_none() {
            return sequence::ask_each(*self.oracle.borrow_mut(), sequence);
        }
        while let Some((probe, list)) = sequence.next_probe() {
            let answer = self.ask(&probe, list).await?;
            sequence.learn(answer);
        }
        Ok(())
    }

    /// Whether `vertex` has no edge, in at most three comparisons: two single vertices and their
    /// union can each hold half of its edges only if half is zero.
    pub async fn is_isolated(&self, vertex: u32) -> Result<bool, Halt> {
        let others = [1, 2].map(|step| (vertex + step) % self.vertices);
        let both = [others[0].min(others[1]), others[0].max(others[1])];
        for set in [&both[..1], &both[1..], &both] {
            if self.ask(&Probe::prefix(self.vertices, vertex, 0), set).await?.is_ne() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// A probe that waits for its round, and so owns its list.
struct OwnedProbe<'s> {
    probe: Probe<'s>,
    list: SmallVec<[u32; 4]>,
}

impl OwnedProbe<'_> {
    #[inline]
    fn whole(&self) -> Probe<'_> {
        self.probe.clone().flipping(&self.list)
    }
}

impl Question for OwnedProbe<'_> {
    fn write(&self, side: Side, out: &mut Vec<u32>) {
        self.whole().write(side, out);
    }

    fn contains(&self, side: Side, vertex: u32) -> bool {
        self.whole().contains(side, vertex)
    }

    fn difference(&self, out: &mut Difference) {
        self.probe.difference(out);
    }

    fn write_bits(&self, side: Side, words: &mut [u64]) {
        self.whole().write_bits(side, words);
    }

    fn probe(&self) -> Option<Probe<'_>> {
        Some(self.whole())
    }
}
