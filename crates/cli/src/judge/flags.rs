//! The flags that say who judges, and how the answers are treated.

use std::path::PathBuf;

use cmpopt_problems::command::JudgeKind;

fn between(low: f64, high: f64) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        text.parse()
            .ok()
            .filter(|number| (low..=high).contains(number))
            .ok_or(format!("expected a number from {low} to {high}"))
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Judge")]
pub struct JudgeFlags {
    /// A judge, started through the shell: it reads {"a":[..],"b":[..]} lines and prints <, = or >
    #[arg(long, value_name = "CMD")]
    pub(super) oracle_cmd: Option<String>,

    /// Give up on a judge that is silent for this long
    #[arg(long, value_name = "SECONDS", requires = "oracle_cmd", value_parser = between(0.001, 1e9))]
    pub(super) oracle_timeout: Option<f64>,

    /// Be the judge yourself, at the terminal
    #[arg(long, conflicts_with_all = ["oracle_cmd", "noise"])]
    pub(super) ask: bool,

    /// Record each answer here; the same command then goes on where it stopped
    #[arg(long, value_name = "FILE")]
    pub transcript: Option<PathBuf>,

    /// Stop after this many new answers, with the best solution so far
    #[arg(long, value_name = "N")]
    pub(super) budget: Option<u64>,

    /// The judge is wrong at most this often: repeat each question and take a vote
    #[arg(long, value_name = "P", value_parser = between(0.0, 0.49))]
    pub(super) error_rate: Option<f64>,

    /// The probability that all votes of the run come out right
    #[arg(long, value_name = "C", default_value_t = 0.999, requires = "error_rate", value_parser = between(0.5, 0.999_999_999_999))]
    pub(super) confidence: f64,

    /// Make this share of the answers wrong, to simulate a noisy judge
    #[arg(long, value_name = "P", value_parser = between(0.0, 1.0))]
    pub(super) noise: Option<f64>,

    /// Write out every question and verify that its solutions are feasible
    #[arg(long)]
    pub(super) check: bool,
}

impl JudgeFlags {
    pub fn kind(&self) -> JudgeKind {
        match (&self.oracle_cmd, self.ask) {
            (Some(_), _) => JudgeKind::Program,
            (None, true) => JudgeKind::Person,
            (None, false) => JudgeKind::Simulated,
        }
    }

    pub(super) fn is_voting(&self) -> bool {
        self.error_rate.is_some_and(|rate| rate > 0.0)
    }

    /// The chance that the solver was told something false. `None` if that is likely.
    pub fn doubt(&self) -> Option<f64> {
        let is_covered = self.noise.unwrap_or(0.0) <= self.error_rate.unwrap_or(0.0);
        is_covered.then(|| if self.is_voting() { 1.0 - self.confidence } else { 0.0 })
    }
}
