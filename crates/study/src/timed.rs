//! The time inside an oracle.

use std::time::{Duration, Instant};

use cmpopt::oracle::Kind;
use cmpopt::{Error, Oracle};

/// Reading the clock costs as much as a question, so past the first few only one in this many is
/// timed. It is a prime, so as not to fall in step with a solver's loops.
const STRIDE: u32 = 61;
const ALWAYS_TIMED: u32 = 4096;

pub(crate) struct Timed<'t, O> {
    inner: O,
    asked: u32,
    clock_cost: Duration,
    total: &'t mut Duration,
}

impl<'t, O> Timed<'t, O> {
    pub fn new(inner: O, total: &'t mut Duration) -> Self {
        let clock_cost = (0..64).map(|_| Instant::now().elapsed()).min().unwrap_or_default();
        Self { inner, asked: 0, clock_cost, total }
    }
}

#[deny(clippy::missing_trait_methods)]
impl<K: Kind, O: Oracle<K>> Oracle<K> for Timed<'_, O> {
    type Error = O::Error;

    #[inline]
    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<O::Error>> {
        self.asked += 1;
        let weight = match self.asked {
            ..=ALWAYS_TIMED => 1,
            asked if asked == ALWAYS_TIMED + STRIDE => STRIDE,
            _ => return self.inner.ask(question),
        };
        let start = Instant::now();
        let answer = self.inner.ask(question);
        *self.total += weight * start.elapsed().saturating_sub(self.clock_cost);
        self.asked = self.asked.min(ALWAYS_TIMED);
        answer
    }

    fn ask_unordered(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(usize, K::Answer),
    ) -> Result<(), Error<O::Error>> {
        let start = Instant::now();
        let outcome = self.inner.ask_unordered(questions, deliver);
        *self.total += start.elapsed();
        outcome
    }

    cmpopt::oracle::ask_in_order!(K);
    cmpopt::oracle::forward!(inner: batch_width, recorded, objective);
}
