//! A run's answers and its phase on the terminal, and its end on Ctrl-C.

use std::cell::Cell;
use std::time::Duration;

use cmpopt::Error;
use cmpopt::oracle::Status;
use cmpopt_problems::Watch;
use cmpopt_problems::command::JudgeKind;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::JudgeFlags;
use crate::interrupt;

/// A simulated judge answers this many questions between updates of the display.
const STRIDE: u64 = 1024;

pub(super) struct Progress<'a> {
    answered: &'a Cell<u64>,
    flags: &'a JudgeFlags,
    stride: u64,
    status: Status,
    /// Stays hidden unless standard error is a terminal.
    bar: ProgressBar,
}

impl<'a> Progress<'a> {
    pub fn new(flags: &'a JudgeFlags, answered: &'a Cell<u64>) -> Self {
        let (bar, template) = match (flags.kind(), flags.budget) {
            (JudgeKind::Person, _) => (ProgressBar::hidden(), ""),
            (_, Some(budget)) => (
                ProgressBar::new(budget),
                "{bar:30} {human_pos} of {human_len} answers, {elapsed} {wide_msg}",
            ),
            (_, None) => {
                (ProgressBar::no_length(), "{spinner} {human_pos} answers, {elapsed} {wide_msg}")
            }
        };
        let bar = bar
            .with_style(ProgressStyle::with_template(template).expect("a fixed template"))
            .with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(120));
        }
        answered.set(0);
        let stride = if flags.kind() == JudgeKind::Simulated { STRIDE } else { 1 };
        Self { answered, flags, stride, status: Status::default(), bar }
    }

    /// Counts one more answer.
    #[inline]
    pub fn advance(&self) {
        self.answered.set(self.answered.get() + 1);
        if self.answered.get() & (self.stride - 1) == 0 {
            self.show();
        }
    }

    fn show(&self) {
        if !self.bar.is_hidden() {
            self.bar.set_position(self.answered.get());
            self.bar.set_message(self.status.to_string());
        }
    }
}

impl Watch for Progress<'_> {
    fn allow(&mut self, answers: u64) -> Result<u64, Error> {
        if answers >= self.answered.get() + STRIDE {
            self.answered.set(answers);
            self.show();
        }
        interrupt::go_on().map(|()| STRIDE)
    }

    fn ended(&mut self, answers: u64) {
        self.answered.set(answers);
    }

    fn hear(&mut self, status: Status) {
        self.status = status;
    }

    fn width(&self) -> usize {
        self.flags.width().unwrap_or(1)
    }

    fn budget(&self) -> u64 {
        self.flags.budget.unwrap_or(u64::MAX)
    }
}
