//! The choice as every front end poses it.

use cmpopt::Oracle;
use cmpopt::conic::{Choice, ChooseMethod, ChooseOptions, Points, Preference, choose};

use crate::catalogue::prelude::*;

/// The point of least cost, where cost is a hidden weighted sum of the coordinates.
pub struct Choose {
    /// The options.
    pub points: Points,
    /// The algorithm.
    pub method: ChooseMethod,
    /// What is known in advance.
    pub preferences: Vec<Preference>,
    /// The error that the sieve may accept.
    pub epsilon: Option<f64>,
    /// For `robust`: the wanted probability, unless it is the usual one.
    pub confidence: Option<f64>,
    /// For `robust`: how often the judge errs, likewise.
    pub error_rate: Option<f64>,
    /// Fixes every random choice.
    pub seed: u64,
}

impl Choose {
    pub(super) fn options(&self) -> ChooseOptions {
        let usual = ChooseOptions::default();
        ChooseOptions::default()
            .confidence(self.confidence.unwrap_or(usual.confidence))
            .error_rate(self.error_rate.unwrap_or(usual.error_rate))
            .method(self.method)
            .preferences(self.preferences.clone())
            .epsilon(self.epsilon)
            .seed(self.seed)
    }

    pub(super) fn run<O: Oracle>(&self, judge: O) -> Result<Choice, Failure<O::Error>> {
        choose(&self.points, judge, &self.options())
    }
}

impl Problem for Choose {
    type Solution = Choice;

    fn elements(&self) -> usize {
        self.points.len()
    }

    fn method(&self) -> Option<&'static str> {
        Some(self.method.name())
    }

    fn family(&self) -> impl Feasible {
        &self.points
    }

    fn assumptions(&self) -> Vec<Assumption> {
        let is_robust = self.method == ChooseMethod::Robust;
        Assumption::of_choices(
            is_robust.then_some(&[Assumption::Steady]),
            !self.preferences.is_empty(),
        )
    }

    fn solve<E>(&self, judge: impl Judge<E>) -> Result<Solved<Choice>, Failure<E>> {
        let found = self.run(judge)?;
        Ok(solved!(found, found))
    }
}
