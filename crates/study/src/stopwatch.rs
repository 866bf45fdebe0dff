//! The time inside an oracle, its answers, and how far its solver has come.

use std::time::{Duration, Instant};

use cmpopt::Error;
use cmpopt::oracle::Status;
use cmpopt_problems::Watch;

/// Reading the clock costs as much as several questions, so past the first few only one in this many is timed. It is
/// a prime, so as not to fall in step with a solver's loops.
const STRIDE: u64 = 251;
const ALWAYS_TIMED: u64 = 256;
/// The least time between two reports.
const REPORT_INTERVAL: Duration = Duration::from_millis(250);

/// Hears in words how far a cell has come.
pub(crate) type Report<'a> = &'a mut dyn FnMut(&str);

pub(crate) struct Stopwatch<'a> {
    before_start: Instant,
    start: Instant,
    width: usize,
    status: Status,
    report: Report<'a>,
    reported: Instant,
    pub total: Duration,
    pub answers: u64,
}

impl<'a> Stopwatch<'a> {
    pub fn new(width: usize, report: Report<'a>) -> Self {
        let start = Instant::now();
        let (status, total, answers) = Default::default();
        Self { before_start: start, start, width, status, report, reported: start, total, answers }
    }
}

impl Watch for Stopwatch<'_> {
    fn allow(&mut self, answers: u64) -> Result<u64, Error> {
        let now = Instant::now();
        if now - self.reported > REPORT_INTERVAL {
            let separator = if self.status.phase.is_empty() { "" } else { ", " };
            (self.report)(&format!("{answers} answers{separator}{}", self.status));
            self.reported = now;
        }
        // The clock's own cost is as large as a quick answer's, and varies with the load.
        self.before_start = Instant::now();
        self.start = Instant::now();
        Ok(if answers < ALWAYS_TIMED { 1 } else { STRIDE })
    }

    fn answered(&mut self, weight: u64) {
        let end = Instant::now();
        let clock_cost = self.start - self.before_start;
        self.total += weight as u32 * (end - self.start).saturating_sub(clock_cost);
    }

    fn ended(&mut self, answers: u64) {
        self.answers = answers;
    }

    fn hear(&mut self, status: Status) {
        self.status = status;
    }

    fn width(&self) -> usize {
        self.width
    }
}
