//! A run of a solver, under the wrappers that the caller asked for.

use std::path::PathBuf;

use cmpopt::oracle::certificate_file::Votes;
use cmpopt::oracle::{
    Batched, Budget, MAX_CHECKS, Rechecked, Recorded, Status, Transcript, USUAL_CHECKS, Voting,
};
use cmpopt::{Error, Failure, Guarantee};
use cmpopt_problems::{Problem, Solved, Watch};
use pyo3::exceptions::{PyOSError, PyRuntimeError, PyUserWarning};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict};

use crate::arrays::invalid;
use crate::callable::Form;
use crate::hidden::Hidden;
use crate::long_call::watched_call;
use crate::progress::Progress;
use crate::source::Source;

/// A simulated judge gives so many answers between updates of their count.
const PROGRESS_STRIDE: u64 = 1024;

pyo3::create_exception!(
    cmpopt,
    Stopped,
    PyRuntimeError,
    "A run ended early. It has `cause`, `best`, `comparisons` and `rounds`."
);

/// An oracle with the wrappers that a run is to use.
#[pyclass(frozen, module = "cmpopt._native")]
pub struct Judge {
    oracle: Py<PyAny>,
    budget: Option<u64>,
    transcript: Option<(PathBuf, String)>,
    error_rate: f64,
    confidence: f64,
    checks: Option<usize>,
    batch: Option<usize>,
    form: Form,
    progress: Option<Py<PyAny>>,
}

#[pymethods]
impl Judge {
    #[new]
    fn new(
        oracle: Py<PyAny>,
        budget: Option<u64>,
        transcript: Option<(PathBuf, String)>,
        trust: (f64, f64, Option<usize>),
        batch: Option<usize>,
        form: &str,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Self> {
        let (error_rate, confidence, checks) = trust;
        if checks > Some(MAX_CHECKS) {
            return Err(invalid(format!("checks is past the limit of {MAX_CHECKS}")));
        }
        Ok(Self {
            oracle,
            budget,
            transcript,
            error_rate,
            confidence,
            checks,
            batch,
            form: Form::named(form)?,
            progress,
        })
    }
}

impl Judge {
    /// Solves with the interpreter's lock released, and puts the fields that every result has in
    /// `result`. Returns the solution, if there is one.
    pub fn run<P: Problem>(
        &self,
        problem: &P,
        result: &Bound<'_, PyDict>,
    ) -> PyResult<Option<P::Solution>> {
        let py = result.py();
        let progress = Progress::new(self.progress.as_ref().map(|report| report.clone_ref(py)));
        let source = Source::new(py, &self.oracle, self.form, problem.elements(), &progress)?;
        let is_outside = source.is_outside();
        let is_plain = self.transcript.is_none() && self.error_rate == 0.0;
        let plain = source.simulated().filter(|_| is_plain).cloned();
        let mut transcript = self.open_transcript(py)?;
        let is_voting = self.error_rate > 0.0;
        let expects_errors = is_voting || problem.expects_errors();
        if expects_errors && self.checks > Some(0) {
            return Err(invalid(
                "checks are for a judge that never errs, and this run expects errors",
            ));
        }
        let is_checked = is_outside && !expects_errors && self.budget != Some(0);
        let mut judge = Rechecked::new(
            source,
            if is_checked { self.checks.unwrap_or(USUAL_CHECKS) } else { 0 },
        );

        let watched = progress.clone();
        let outcome = watched_call(
            py,
            move |py| watched.report(py, false),
            || match plain {
                Some(simulated) => {
                    let watch = &mut Limits { progress: &progress, judge: self };
                    let outcome = problem.solve_simulated(simulated, false, watch);
                    outcome.map_err(|failure| failure.map_judge(|never| match never {}))
                }
                None => self.solve(problem, &mut judge, transcript.as_mut()),
            },
        );
        if let Ok(hidden) = self.oracle.bind(py).cast::<Hidden>() {
            hidden.get().count(progress.answers());
        }
        progress.report(py, true)?;
        let (solution, comparisons, rounds, guarantee) = match outcome? {
            Ok(Solved { solution, comparisons, rounds, phases, guarantee }) => {
                let named = phases.into_iter().map(|phase| (phase.name, phase.comparisons));
                if named.len() > 0 {
                    result.set_item("phases", named.into_py_dict(py)?)?;
                }
                (Some(solution), comparisons, rounds, guarantee)
            }
            Err(Failure { cause: Error::NoSolution(_), comparisons, rounds, .. }) => {
                (None, comparisons, rounds, Guarantee::Exact)
            }
            Err(failure) => return Err(exception(py, failure)?),
        };
        let doubt = if is_voting { 1.0 - self.confidence } else { 0.0 };
        result.set_item("solution", py.None())?;
        result.set_item("comparisons", comparisons)?;
        result.set_item("rounds", rounds)?;
        result.set_item("guarantee", guarantee.doubted(doubt).to_string())?;
        if is_outside {
            result.set_item("checks", judge.checks())?;
            let all = problem.assumptions().into_iter();
            result.set_item(
                "assumes",
                Vec::from_iter(all.map(|each| each.under_votes(is_voting).name())),
            )?;
        }
        Ok(solution)
    }

    /// The run itself, between the checks of the judge.
    fn solve<P: Problem>(
        &self,
        problem: &P,
        judge: &mut Rechecked<Source<'_>>,
        mut transcript: Option<&mut Transcript>,
    ) -> Result<Solved<P::Solution>, Failure<PyErr>> {
        let is_trusted =
            self.error_rate > 0.0 || problem.expects_errors() || self.checks == Some(0);
        if let Some(transcript) = transcript.as_ref().filter(|_| !is_trusted) {
            judge.check_transcript(transcript)?;
        }
        let paid = Budget::new(
            Batched::optional(&mut *judge, self.batch),
            self.budget.unwrap_or(u64::MAX),
        );
        let recorded =
            Recorded::optional(paid, transcript.as_deref_mut()).with_repeats(self.error_rate > 0.0);
        let voting = Voting::new(recorded, self.error_rate, self.confidence);
        let outcome =
            problem.solve(voting.map_err(|error| error.map_judge(|never| match never {}))?);
        let (comparisons, rounds) = match &outcome {
            Ok(solved) => (solved.comparisons, solved.rounds),
            Err(Failure { cause: Error::NoSolution(_), comparisons, rounds, .. }) => {
                (*comparisons, *rounds)
            }
            Err(_) => return outcome,
        };
        judge.check().map_err(|mut cause| {
            let refuted = transcript.filter(|_| matches!(cause, Error::Contradiction(_)));
            if let Some(Err(error)) = refuted.map(Transcript::refute) {
                cause = Error::Transcript(error.to_string());
            }
            let mut failure = Failure::from(cause);
            failure.comparisons = comparisons;
            failure.rounds = rounds;
            failure
        })?;
        outcome
    }

    /// Has a certificate among the fields of a `result` say so, if its answers were votes.
    pub fn mark_votes(&self, result: &Bound<'_, PyDict>) -> PyResult<()> {
        let Self { error_rate, confidence, .. } = *self;
        let certificate = result.get_item("certificate")?.filter(|text| !text.is_none());
        let Some(text) = certificate.filter(|_| error_rate > 0.0) else { return Ok(()) };
        let votes = Votes { error_rate, confidence };
        result.set_item("certificate", votes.added_to(&text.extract::<String>()?))
    }

    fn open_transcript(&self, py: Python<'_>) -> PyResult<Option<Transcript>> {
        let Some((path, instance)) = &self.transcript else { return Ok(None) };
        let transcript = Transcript::open(path, instance)
            .map_err(|error| PyOSError::new_err(error.to_string()))?;
        if transcript.dropped_torn_line() {
            let notice = c"the transcript's last line was only partly written, and is dropped";
            PyErr::warn(py, &py.get_type::<PyUserWarning>(), notice, 2)?;
        }
        Ok(Some(transcript))
    }
}

/// What looks after a plain simulated run.
struct Limits<'a> {
    progress: &'a Progress,
    judge: &'a Judge,
}

impl Watch for Limits<'_> {
    fn allow(&mut self, answers: u64) -> Result<u64, Error> {
        self.progress.set(answers);
        Ok(PROGRESS_STRIDE)
    }

    fn ended(&mut self, answers: u64) {
        self.progress.set(answers);
    }

    fn hear(&mut self, status: Status) {
        self.progress.hear(status);
    }

    fn width(&self) -> usize {
        self.judge.batch.unwrap_or(1)
    }

    fn budget(&self) -> u64 {
        self.judge.budget.unwrap_or(u64::MAX)
    }
}

fn exception(py: Python<'_>, failure: Failure<PyErr>) -> PyResult<PyErr> {
    let Failure { cause, best, comparisons, rounds, .. } = failure;
    let name = match cause {
        Error::Judge(error) => return Ok(error),
        Error::Invalid(why) => return Ok(invalid(why)),
        Error::Transcript(why) => return Ok(PyOSError::new_err(why)),
        Error::Budget(_) => "budget",
        Error::Optimizer(_) => "optimizer",
        _ => "contradiction",
    };
    let error = Stopped::new_err(cause.to_string());
    error.value(py).setattr("cause", name)?;
    error.value(py).setattr("best", best)?;
    error.value(py).setattr("comparisons", comparisons)?;
    error.value(py).setattr("rounds", rounds)?;
    Ok(error)
}
