//! The flags that all solvers share, and the stack of oracles that they ask for.

mod person;
mod source;
mod subject;

use std::cell::{Cell, RefCell, RefMut};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use cmpopt::Error;
use cmpopt::oracle::{Budget, Checked, Feasible, Noisy, Process, Recorded, Transcript, Voting};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::exit::Exit;
use crate::terminal;
use person::Person;
use source::{Holder, Source};
pub use subject::Subject;

/// Set by the first Ctrl-C, which ends the run at its next question. A second one exits at once.
static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let flag = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        // Without a handler the signal just ends the process, and the transcript is still whole.
        let _ = signal_hook::flag::register_conditional_shutdown(signal, 130, flag.clone());
        let _ = signal_hook::flag::register(signal, flag.clone());
    }
    flag
});

pub fn was_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

fn between(low: f64, high: f64) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        text.parse()
            .ok()
            .filter(|number| (low..=high).contains(number))
            .ok_or(format!("expected a number from {low} to {high}"))
    }
}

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

    /// Give up on a judge that is silent for this long
    #[arg(long, value_name = "SECONDS", requires = "oracle_cmd", value_parser = between(0.001, 1e9))]
    oracle_timeout: Option<f64>,

    /// Be the judge yourself, at the terminal
    #[arg(long, conflicts_with_all = ["oracle_cmd", "noise"])]
    ask: bool,

    /// Record each answer here; the same command then goes on where it stopped
    #[arg(long, value_name = "FILE")]
    transcript: Option<PathBuf>,

    /// Stop after this many new answers, with the best solution so far
    #[arg(long, value_name = "N")]
    budget: Option<u64>,

    /// The judge is wrong at most this often: repeat each question and take a vote
    #[arg(long, value_name = "P", value_parser = between(0.0, 0.49))]
    error_rate: Option<f64>,

    /// The probability that all votes of the run come out right
    #[arg(long, value_name = "C", default_value_t = 0.999, requires = "error_rate", value_parser = between(0.5, 0.999_999_999_999))]
    confidence: f64,

    /// Make this share of the answers wrong, to simulate a noisy judge
    #[arg(long, value_name = "P", value_parser = between(0.0, 1.0))]
    noise: Option<f64>,

    /// Write out every question and verify that its solutions are feasible
    #[arg(long)]
    check: bool,

    #[arg(skip)]
    session: Session,
}

/// What outlives one attempt at a command, since an undo starts it afresh.
#[derive(Default)]
struct Session {
    transcript: RefCell<Option<Transcript>>,
    /// The answers that the judge itself gave in this attempt.
    fresh: Cell<u64>,
    undo: Cell<bool>,
}

/// The oracle that a command hands to its solver.
pub type Judge<'a, S, F> =
    Checked<Voting<Recorded<Budget<Noisy<Source<'a, S>>>, RefMut<'a, Transcript>>>, F>;

impl RunArgs {
    /// Whether an outside judge holds the weights.
    pub fn is_outside(&self) -> bool {
        self.oracle_cmd.is_some() || self.ask
    }

    pub fn is_asking(&self) -> bool {
        self.ask
    }

    pub fn transcript(&self) -> Option<&Path> {
        self.transcript.as_deref()
    }

    /// Says so if `flag`, which is for the simulated judge, was `given` for an outside one.
    pub fn pass_over(&self, flag: &str, given: bool) {
        if given && self.is_outside() {
            terminal::note(&[format!(
                "the numbers in {flag} are not used: the judge holds its own"
            )]);
        }
    }

    /// Starts describing an instance. `noun` names what a solution is.
    pub fn subject<'a>(&self, noun: &'static str) -> Subject<'a> {
        Subject::new(noun, self.transcript.is_some())
    }

    /// The outside judge if there is one, and otherwise `simulated`.
    pub fn judge<'a, S, F: Feasible>(
        &'a self,
        simulated: Option<S>,
        family: F,
        subject: Subject<'a>,
    ) -> Result<Judge<'a, S, F>, Exit> {
        if simulated.is_none() && !self.is_outside() {
            return Err(Exit::usage(
                "nothing can answer the questions: give an input with weights, --oracle-cmd or --ask",
            ));
        }
        // Garbled answers are those of another judge, and must never pass for true ones.
        let noise = self.noise.filter(|&rate| rate > 0.0);
        let subject = noise.into_iter().fold(subject, |subject, rate| subject.facts([rate]));
        let transcript = self.open_transcript(&subject)?;
        let holder = match (&self.oracle_cmd, simulated.filter(|_| !self.ask)) {
            (Some(command), _) => {
                let process = Process::shell(command)
                    .map_err(Error::Judge)?
                    .interrupt_on(INTERRUPTED.clone());
                Holder::Outside(process.timeout(self.oracle_timeout.map(Duration::from_secs_f64)))
            }
            (None, Some(simulated)) => Holder::Simulated(simulated),
            (None, None) => Holder::Person(Person::new(
                subject,
                transcript.as_ref().map_or(0, |t| t.answers()),
                &self.session.undo,
            )),
        };
        let source = Source::new(holder, &self.session.fresh, &INTERRUPTED, self.budget);
        // The budget is below the transcript, so that each run of one command gets further.
        let paid = Budget::new(
            Noisy::new(source, self.noise.unwrap_or(0.0), self.seed),
            self.budget.unwrap_or(u64::MAX),
        );
        let recorded = Recorded::optional(paid, transcript).with_repeats(self.is_voting());
        let voting = Voting::new(recorded, self.error_rate.unwrap_or(0.0), self.confidence)?;
        Ok(Checked::optional(voting, self.check.then_some(family)))
    }

    fn open_transcript(
        &self,
        subject: &Subject<'_>,
    ) -> Result<Option<RefMut<'_, Transcript>>, Exit> {
        let mut slot = self.session.transcript.borrow_mut();
        match (&mut *slot, &self.transcript) {
            (Some(open), _) => drop(open.undo().map_err(Exit::usage)?),
            (None, Some(path)) => {
                let open = Transcript::open(path, &subject.fingerprint()).map_err(Exit::usage)?;
                if open.dropped_torn_line() {
                    terminal::warn(&format!(
                        "transcript {}: its last line was only partly written, and is dropped",
                        path.display()
                    ));
                }
                *slot = Some(open);
            }
            (None, None) => *slot = self.ask.then(Transcript::in_memory),
        }
        Ok(RefMut::filter_map(slot, Option::as_mut).ok())
    }

    fn is_voting(&self) -> bool {
        self.error_rate.is_some_and(|rate| rate > 0.0)
    }

    /// Whether the person has asked to take an answer back.
    pub fn take_undo(&self) -> bool {
        self.session.undo.take()
    }

    /// The chance that the solver was told something false. `None` if that is likely.
    pub fn doubt(&self) -> Option<f64> {
        let is_covered = self.noise.unwrap_or(0.0) <= self.error_rate.unwrap_or(0.0);
        is_covered.then(|| if self.is_voting() { 1.0 - self.confidence } else { 0.0 })
    }

    /// Counts that differ from the solver's comparisons, once the judge has been dropped.
    pub fn tallies(&self) -> Vec<(&'static str, u64)> {
        let replayed = self.session.transcript.borrow().as_ref().map_or(0, Transcript::replayed);
        let raw = self.error_rate.map(|_| ("raw_answers", self.session.fresh.get() + replayed));
        raw.into_iter().chain(self.transcript.as_ref().map(|_| ("replayed", replayed))).collect()
    }
}
