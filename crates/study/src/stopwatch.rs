//! The time inside an oracle, and its answers.

use std::time::{Duration, Instant};

use cmpopt::Error;
use cmpopt_problems::Watch;

/// Reading the clock costs as much as several questions, so past the first few only one in this many is timed. It is
/// a prime, so as not to fall in step with a solver's loops.
const STRIDE: u64 = 251;
const ALWAYS_TIMED: u64 = 256;

pub(crate) struct Stopwatch {
    clock_cost: Duration,
    start: Instant,
    width: usize,
    pub total: Duration,
    pub answers: u64,
}

impl Stopwatch {
    pub fn new(width: usize) -> Self {
        let clock_cost = (0..64).map(|_| Instant::now().elapsed()).min().unwrap_or_default();
        Self { clock_cost, start: Instant::now(), width, total: Duration::ZERO, answers: 0 }
    }
}

impl Watch for Stopwatch {
    fn allow(&mut self, answers: u64) -> Result<u64, Error> {
        self.start = Instant::now();
        Ok(if answers < ALWAYS_TIMED { 1 } else { STRIDE })
    }

    fn answered(&mut self, weight: u64) {
        self.total += weight as u32 * self.start.elapsed().saturating_sub(self.clock_cost);
    }

    fn ended(&mut self, answers: u64) {
        self.answers = answers;
    }

    fn width(&self) -> usize {
        self.width
    }
}
