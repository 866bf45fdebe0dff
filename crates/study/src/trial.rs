//! One measured solve of any described problem.

use std::any::Any;
use std::time::Instant;

use cmpopt::{Error, Failure};
use cmpopt_problems::outside::{Reference, SolverProgram};
use cmpopt_problems::study::{Recipe, Studied, Truth};
use cmpopt_problems::{Refusal, Solved, Watched};

use crate::measurement::{Measurement, Usage, peak_bytes};
use crate::stopwatch::{Report, Stopwatch};

/// A result of any type.
pub(crate) type AnyResult = Box<dyn Any + Send + Sync>;

/// An instance with its hidden part.
pub(crate) trait Trial: Send + Sync {
    fn solve(&self, report: Report<'_>) -> Result<(Measurement, AnyResult), String>;

    fn verify(&self, result: &AnyResult) -> Result<(), String>;
}

pub(crate) fn make<P: Studied>(recipe: &Recipe<'_>) -> Result<Box<dyn Trial>, Refusal> {
    let (problem, truth) = P::make(recipe)?;
    Ok(Box::new(Instance {
        problem,
        truth,
        method: recipe.method.into(),
        solver: recipe.solver.clone(),
        batch: recipe.batch,
        edges: recipe.edges.get(),
    }))
}

struct Instance<P: Studied> {
    problem: P,
    truth: P::Truth,
    method: String,
    solver: Option<SolverProgram>,
    batch: Option<usize>,
    edges: Option<usize>,
}

impl<P: Studied> Instance<P> {
    /// An outside solver is not to blame if the instance has no solution.
    fn explain(&self, failure: &Failure) -> String {
        let is_solvers_fault = self.solver.is_some() && failure.cause != Error::Interrupted;
        let refusal = is_solvers_fault
            .then(|| Reference::new(&self.problem, self.truth.judge(), false).err());
        refusal.flatten().map_or_else(|| failure.to_string(), |why| why.to_string())
    }
}

impl<P: Studied> Trial for Instance<P> {
    fn solve(&self, report: Report<'_>) -> Result<(Measurement, AnyResult), String> {
        let mut stopwatch = Stopwatch::new(self.batch.unwrap_or(1), report);
        let judge = self.truth.judge();
        let before = Usage::now();
        let start = Instant::now();
        let outcome = match &self.solver {
            Some(program) => program.solve(&self.problem, Watched::new(judge, &mut stopwatch)),
            None => (self.problem.solve_simulated(judge, false, &mut stopwatch))
                .map(|solved| (solved, start.elapsed())),
        };
        let usage = Usage::now().zip(before);
        let (solved, elapsed) = outcome.map_err(|failure| self.explain(&failure))?;
        let in_oracle = stopwatch.total;
        P::accept(&solved.solution)?;

        let scale = self.problem.scale(&self.truth, &solved.solution);
        let figures = self.problem.figures(&self.truth, &solved.solution);
        let child_bytes = usage.as_ref().map_or(0, |(after, _)| after.child_bytes);
        let measurement = Measurement {
            size: scale.n as usize,
            edges: self.edges,
            value: figures.value,
            solution_size: Some(figures.size),
            phases: solved
                .phases
                .iter()
                .map(|phase| (phase.name.to_string(), phase.comparisons))
                .collect(),
            // The judge's own count, so that a study need not trust the solver's.
            comparisons: stopwatch.answers,
            rounds: Some(solved.rounds),
            solver_seconds: elapsed.saturating_sub(in_oracle).as_secs_f64(),
            oracle_seconds: in_oracle.min(elapsed).as_secs_f64(),
            cpu_seconds: usage.map(|(after, before)| after.cpu_seconds - before.cpu_seconds),
            peak_bytes: peak_bytes().map(|own| own.max(child_bytes)),
            paper_bound: (P::bound(&self.method).formula)(&scale),
            information_bound: scale.ln_results / 3f64.ln(),
        };
        Ok((measurement, Box::new(solved)))
    }

    fn verify(&self, result: &AnyResult) -> Result<(), String> {
        let solved = result.downcast_ref::<Solved<P::Solution>>();
        self.problem.verify(&self.truth, solved.ok_or("the answer is to another problem")?)
    }
}
