//! One measured solve of any described problem.

use std::any::Any;
use std::time::{Duration, Instant};

use cmpopt::oracle::{Batched, Counting};
use cmpopt_problems::study::{Recipe, Studied, Truth};
use cmpopt_problems::{Refusal, Solved};

use crate::measurement::{Measurement, peak_bytes};
use crate::timed::Timed;

/// A result of any type.
pub(crate) type AnyResult = Box<dyn Any + Send + Sync>;

/// An instance with its hidden part.
pub(crate) trait Trial: Send + Sync {
    fn solve(&self) -> Result<(Measurement, AnyResult), String>;

    fn verify(&self, result: &AnyResult) -> Result<(), String>;
}

pub(crate) fn make<P: Studied>(recipe: &Recipe<'_>) -> Result<Box<dyn Trial>, Refusal> {
    let (problem, truth) = P::make(recipe)?;
    Ok(Box::new(Instance { problem, truth, method: recipe.method.into(), batch: recipe.batch }))
}

struct Instance<P: Studied> {
    problem: P,
    truth: P::Truth,
    method: String,
    batch: Option<usize>,
}

impl<P: Studied> Trial for Instance<P> {
    fn solve(&self) -> Result<(Measurement, AnyResult), String> {
        let mut in_oracle = Duration::ZERO;
        let timed = Timed::new(self.truth.judge(), &mut in_oracle);
        let mut judge = Counting::new(Batched::optional(timed, self.batch));
        let start = Instant::now();
        let solved = self.problem.solve(&mut judge).map_err(|failure| failure.to_string())?;
        let elapsed = start.elapsed();
        // The judge's own count, so that a study need not trust the solver's.
        let comparisons = judge.count();
        let rounds = Some(judge.rounds());
        P::accept(&solved.solution)?;

        let scale = self.problem.scale(&self.truth, &solved.solution);
        let measurement = Measurement {
            size: scale.n as usize,
            comparisons,
            rounds,
            solver_seconds: elapsed.saturating_sub(in_oracle).as_secs_f64(),
            oracle_seconds: in_oracle.min(elapsed).as_secs_f64(),
            peak_bytes: peak_bytes(),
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
