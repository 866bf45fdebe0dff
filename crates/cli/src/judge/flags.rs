//! The flags that say who judges, and how the answers are treated.

use std::path::PathBuf;

use cmpopt::oracle::certificate_file::Votes;
use cmpopt::oracle::{MAX_CHECKS, USUAL_CHECKS};
use cmpopt_problems::command::{Fallibility, JudgeKind};

use crate::exit::Exit;

fn between(low: f64, high: f64) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        text.parse()
            .ok()
            .filter(|number| (low..=high).contains(number))
            .ok_or(format!("expected a number from {low} to {high}"))
    }
}

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Judge")]
pub struct JudgeFlags {
    /// A judge, started through the shell: it reads {"a":[..],"b":[..]} lines and prints <, = or >
    #[arg(long, value_name = "CMD")]
    pub(super) oracle_cmd: Option<String>,

    /// Give up on a judge that is silent for this long
    #[arg(long, value_name = "SECONDS", requires = "oracle_cmd", value_parser = between(0.001, 1e9))]
    pub(super) oracle_timeout: Option<f64>,

    /// Start J copies of the judge, and share each batch among them
    #[arg(long, value_name = "J", requires = "oracle_cmd", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(super) oracle_jobs: Option<u16>,

    /// Ask the judge for N answers again with the sides swapped, after a run and before a transcript is resumed [default: 4, or 0 if errors are expected]
    #[arg(long, value_name = "N", requires = "oracle_cmd", value_parser = clap::value_parser!(u8).range(0..=MAX_CHECKS as i64))]
    checks: Option<u8>,

    /// What the judge is sent of two solutions
    #[arg(long, value_name = "VIEW", default_value = "full", requires = "oracle_cmd")]
    pub(super) oracle_view: ViewFlag,

    /// The judge takes up to K questions at once; 1 asks the fewest [default: 1, or J]
    #[arg(long, value_name = "K", conflicts_with = "ask", value_parser = clap::value_parser!(u32).range(1..))]
    batch: Option<u32>,

    /// Be the judge yourself, at the terminal
    #[arg(long, conflicts_with_all = ["oracle_cmd", "noise"])]
    pub(super) ask: bool,

    /// Record each answer here; the same command then goes on where it stopped
    #[arg(long, value_name = "FILE")]
    pub transcript: Option<PathBuf>,

    /// Stop after this many new answers, with the best solution so far
    #[arg(long, value_name = "N")]
    pub budget: Option<u64>,

    /// The judge is wrong at most this often: repeat each question and take a vote, or tell robust so
    #[arg(long, value_name = "P", value_parser = between(0.0, 0.49))]
    pub error_rate: Option<f64>,

    /// The probability that all votes come out right [default: 0.999], or at which robust stops [default: 0.95]
    #[arg(long, value_name = "C", value_parser = between(0.5, 0.999_999_999_999))]
    pub confidence: Option<f64>,

    /// Make this share of the answers wrong, to simulate a noisy judge
    #[arg(long, value_name = "P", value_parser = between(0.0, 1.0))]
    pub(super) noise: Option<f64>,

    /// Write out every question and verify that its solutions are feasible
    #[arg(long)]
    pub(super) check: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum ViewFlag {
    /// The lists a and b
    Full,
    /// The lists only_a and only_b, where cost is a sum over elements
    Difference,
    /// The hexadecimal numbers a_bits and b_bits, for cuts
    Bits,
}

impl JudgeFlags {
    /// The batch width, if any flag states it.
    pub(super) fn width(&self) -> Option<usize> {
        self.batch.max(self.oracle_jobs.map(u32::from)).map(|width| width as usize)
    }

    pub fn kind(&self) -> JudgeKind {
        match (&self.oracle_cmd, self.ask) {
            (Some(_), _) => JudgeKind::Program,
            (None, true) => JudgeKind::Person,
            (None, false) => JudgeKind::Simulated,
        }
    }

    /// The flags for the judge alone, less those that a solver with this `fallibility` takes itself.
    pub fn for_solver(&self, fallibility: Fallibility) -> Result<Self, Exit> {
        let expects_errors =
            fallibility == Fallibility::Modelled || self.is_voting() || self.noise > Some(0.0);
        if expects_errors && self.checks > Some(0) {
            return Err(Exit::usage(
                "--checks is for a judge that never errs, and this run expects errors",
            ));
        }
        let checks = if expects_errors { Some(0) } else { self.checks };
        if fallibility == Fallibility::Modelled {
            return Ok(Self { error_rate: None, confidence: None, checks, ..self.clone() });
        }
        if self.confidence.is_some() && self.error_rate.is_none() {
            return Err(Exit::usage("--confidence needs --error-rate, or --method robust"));
        }
        Ok(Self { checks, ..self.clone() })
    }

    /// How many answers one check of the judge asks for. With no budget at all it is asked nothing.
    pub(super) fn checks(&self) -> usize {
        if self.budget == Some(0) { 0 } else { self.checks.map_or(USUAL_CHECKS, usize::from) }
    }

    /// Whether the judge's answers, old and new, are taken with no check.
    pub fn is_unchecked(&self) -> bool {
        self.checks == Some(0)
    }

    pub(super) fn vote_confidence(&self) -> f64 {
        self.confidence.unwrap_or(0.999)
    }

    pub fn is_voting(&self) -> bool {
        self.error_rate.is_some_and(|rate| rate > 0.0)
    }

    pub fn votes(&self) -> Option<Votes> {
        let error_rate = self.error_rate.filter(|_| self.is_voting())?;
        Some(Votes { error_rate, confidence: self.vote_confidence() })
    }

    /// The chance that the solver was told something false. `None` if that is likely.
    pub fn doubt(&self) -> Option<f64> {
        let is_covered = self.noise.unwrap_or(0.0) <= self.error_rate.unwrap_or(0.0);
        is_covered.then(|| if self.is_voting() { 1.0 - self.vote_confidence() } else { 0.0 })
    }
}
