//! Instances that are ready to solve, for studies and for the criterion suites.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use cmpopt::cuts::Constants;
use cmpopt_problems::outside::SolverProgram;
use cmpopt_problems::study::Recipe;

use crate::stopwatch::Report;
use crate::trial::{AnyResult, Trial};
use crate::{Cell, Measurement, StudyError};

/// A cell's instance, generated or read.
pub struct Workload {
    trial: Box<dyn Trial>,
    notices: Vec<String>,
}

/// A solver's result, for [`Workload::check`].
pub struct Answer(AnyResult);

impl Workload {
    /// Makes the instance. A file's path is relative to `folder`.
    pub fn new(cell: &Cell, folder: &Path) -> Result<Self, StudyError> {
        Self::interruptible(cell, folder, Arc::default())
    }

    /// The same with a flag that ends an outside solver.
    pub(crate) fn interruptible(
        cell: &Cell,
        folder: &Path,
        interrupt: Arc<AtomicBool>,
    ) -> Result<Self, StudyError> {
        let solver = cell.solver.as_ref().map(|solver| SolverProgram {
            command: solver.command.clone(),
            folder: if solver.is_beside_profile { folder.into() } else { PathBuf::new() },
            timeout: None,
            interrupt,
            seed: cell.seed,
        });
        let epsilon = cell.epsilon.as_deref().map(str::parse).transpose();
        let recipe = Recipe {
            file: cell.is_file.then(|| folder.join(&cell.instance)),
            generator: &cell.instance,
            method: cell.built_in(),
            solver,
            constants: if cell.proven { Constants::Proven } else { Constants::Practical },
            seed: cell.seed,
            header: cell.header,
            reading: &cell.reading,
            core: cell.core,
            k: cell.k,
            batch: cell.batch,
            unweighted: cell.unweighted,
            undirected: cell.undirected,
            hide_edges: cell.hide_edges,
            edges: Default::default(),
            notices: Default::default(),
            epsilon: epsilon.map_err(|error| StudyError(format!("epsilon: {error}")))?,
        };
        let trial = (cell.problem.description().make)(&recipe);
        // A profile has keys where the command has flags.
        let in_keys = |why: String| {
            why.replace("--unweighted", "`unweighted = true`")
                .replace("--undirected", "`undirected = true`")
        };
        let trial = trial.map_err(|why| StudyError(in_keys(why.to_string())))?;
        Ok(Self { trial, notices: recipe.notices.into_inner() })
    }

    /// What was skipped or assumed in making the instance.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    /// Solves against the simulated oracle, and measures that.
    pub fn solve(&self) -> Result<(Measurement, Answer), StudyError> {
        self.solve_reporting(&mut |_| {})
    }

    pub(crate) fn solve_reporting(
        &self,
        report: Report<'_>,
    ) -> Result<(Measurement, Answer), StudyError> {
        let (measurement, result) = self.trial.solve(report).map_err(StudyError)?;
        Ok((measurement, Answer(result)))
    }

    /// Checks that `answer` is feasible and as good as the reference's, or says why not.
    pub fn check(&self, answer: &Answer) -> Result<(), StudyError> {
        self.trial.verify(&answer.0).map_err(StudyError)
    }
}
