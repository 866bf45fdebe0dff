//! The flags that all solvers share, and the stack of oracles that they ask for.

use std::convert::Infallible;
use std::time::Duration;

use cmpopt::oracle::{Budget, Checked, Feasible, Kind, Process, ProcessError};
use cmpopt::{Error, Oracle};
use indicatif::{ProgressBar, ProgressStyle};

use crate::exit::Exit;

/// A simulated judge answers this many questions between updates of the progress display.
const STRIDE: u64 = 4096;

#[derive(clap::Args)]
#[command(next_help_heading = "Run")]
pub struct RunArgs {
    /// Print one JSON object instead of a summary
    #[arg(long)]
    pub json: bool,

    /// Fixes every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,

    /// A judge, started through the shell: it reads {"a":[..],"b":[..]} lines and prints <, = or >
    #[arg(long, value_name = "CMD")]
    oracle_cmd: Option<String>,

    /// Stop after this many comparisons, with the best solution so far
    #[arg(long, value_name = "N")]
    budget: Option<u64>,

    /// Write out every question and verify that its solutions are feasible
    #[arg(long)]
    check: bool,
}

/// The oracle that a command hands to its solver.
pub type Judge<S, F> = Checked<Budget<Source<S>>, F>;

impl RunArgs {
    /// Whether an outside judge holds the weights.
    pub fn is_outside(&self) -> bool {
        self.oracle_cmd.is_some()
    }

    /// The outside judge if there is one, and otherwise `simulated`.
    pub fn judge<S, F: Feasible>(
        &self,
        simulated: Option<S>,
        family: F,
    ) -> Result<Judge<S, F>, Exit> {
        let holder = match (&self.oracle_cmd, simulated) {
            (Some(command), _) => Holder::Outside(Process::shell(command).map_err(Error::Judge)?),
            (None, Some(simulated)) => Holder::Simulated(simulated),
            (None, None) => {
                return Err(Exit::usage(
                    "nothing can answer the questions: give an input with weights, or --oracle-cmd",
                ));
            }
        };
        let source = Source { holder, answered: 0, shown: 0, progress: self.progress() };
        Ok(Checked::optional(
            Budget::new(source, self.budget.unwrap_or(u64::MAX)),
            self.check.then_some(family),
        ))
    }

    /// A display on standard error, which stays hidden unless that is a terminal.
    fn progress(&self) -> ProgressBar {
        let (bar, template) = match self.budget {
            Some(budget) => (
                ProgressBar::new(budget),
                "{bar:30} {human_pos} of {human_len} comparisons, {elapsed}",
            ),
            None => (ProgressBar::no_length(), "{spinner} {human_pos} comparisons, {elapsed}"),
        };
        let style = ProgressStyle::with_template(template).expect("a fixed template");
        let bar = bar.with_style(style).with_finish(indicatif::ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(120));
        }
        bar
    }
}

enum Holder<S> {
    Simulated(S),
    Outside(Process),
}

/// Whoever holds the weights, with the progress display.
pub struct Source<S> {
    holder: Holder<S>,
    answered: u64,
    shown: u64,
    progress: ProgressBar,
}

impl<S> Source<S> {
    #[inline]
    fn advance(&mut self, answers: usize) {
        self.answered += answers as u64;
        if self.answered - self.shown >= STRIDE || matches!(self.holder, Holder::Outside(_)) {
            self.shown = self.answered;
            self.progress.set_position(self.answered);
        }
    }
}

fn widen(error: Error) -> Error<ProcessError> {
    error.map_judge(|never| match never {})
}

impl<K: Kind, S: Oracle<K, Error = Infallible>> Oracle<K> for Source<S> {
    type Error = ProcessError;

    #[inline]
    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<ProcessError>> {
        let answer = match &mut self.holder {
            Holder::Simulated(oracle) => oracle.ask(question).map_err(widen)?,
            Holder::Outside(process) => Oracle::<K>::ask(process, question)?,
        };
        self.advance(1);
        Ok(answer)
    }

    fn ask_batch(
        &mut self,
        questions: &[K::Question<'_>],
        answers: &mut Vec<K::Answer>,
    ) -> Result<(), Error<ProcessError>> {
        match &mut self.holder {
            Holder::Simulated(oracle) => oracle.ask_batch(questions, answers).map_err(widen)?,
            Holder::Outside(process) => Oracle::<K>::ask_batch(process, questions, answers)?,
        }
        self.advance(questions.len());
        Ok(())
    }
}
