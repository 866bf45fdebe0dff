//! Telling a callable how far a run has come.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use cmpopt::oracle::Status;
use pyo3::prelude::*;

pub struct Progress {
    /// Takes the new answers, the seconds, the status, and whether the run is over.
    report: Option<Py<PyAny>>,
    answers: AtomicU64,
    status: Mutex<Status>,
    start: Instant,
}

impl Progress {
    pub fn new(report: Option<Py<PyAny>>) -> Arc<Self> {
        Arc::new(Self {
            report,
            answers: AtomicU64::new(0),
            status: Mutex::default(),
            start: Instant::now(),
        })
    }

    /// Only the solver's thread counts, so it needs no atomic addition.
    #[inline]
    pub fn count(&self, answers: usize) {
        self.set(self.answers() + answers as u64);
    }

    pub fn set(&self, answers: u64) {
        self.answers.store(answers, Relaxed);
    }

    pub fn hear(&self, status: Status) {
        if self.report.is_some() {
            *self.status.lock().expect("no holder panics") = status;
        }
    }

    pub fn answers(&self) -> u64 {
        self.answers.load(Relaxed)
    }

    pub fn report(&self, py: Python<'_>, is_over: bool) -> PyResult<()> {
        let Some(report) = &self.report else { return Ok(()) };
        let seconds = self.start.elapsed().as_secs_f64();
        let status = self.status.lock().expect("no holder panics").to_string();
        report.call1(py, (self.answers(), seconds, status, is_over)).map(drop)
    }
}
