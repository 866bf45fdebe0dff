//! The answers that prove a search's result, as a file that anyone with the optimiser can check.

use std::collections::BTreeMap;

use cmpopt_core::Error;
use cmpopt_core::certificate_file::Format;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::pool::Pool;
use crate::proof::Proof;
use crate::rays::{Rays, TooMany};
use crate::weighting::Weighting;
use crate::{Criterion, Optimizer, Solution};

const FORMAT: Format = Format { name: "cmpopt-criteria-certificate", version: 1 };
/// No search may keep more rays, and no check does.
pub(crate) const MOST_RAYS: usize = 200_000;

/// One answered comparison.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Answer {
    /// The solution that costs less, or the same.
    pub better: Solution,
    /// The other one.
    pub worse: Solution,
    /// Whether they cost the same.
    pub tie: bool,
}

impl Answer {
    /// What it says to cost at least zero.
    pub(crate) fn normal(&self) -> Weighting {
        Weighting::between(&self.worse.totals, &self.better.totals)
    }
}

/// A proof that no solution beats the winner by more than the gap, under any weights that keep to the
/// criteria's signs and give these answers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Certificate {
    /// Notes for whoever has to set up the family again. May be empty.
    pub family: BTreeMap<String, String>,
    /// The criteria.
    pub criteria: Vec<Criterion>,
    /// The optimiser's [`tolerance`](Optimizer::tolerance).
    pub tolerance: f64,
    /// As in [`Leader::gap`](crate::Leader::gap). Zero for an exact result.
    pub gap: f64,
    /// The best solution.
    pub winner: Solution,
    /// What the judge said.
    pub answers: Vec<Answer>,
}

/// What the check of a certificate found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verified {
    /// At how many weights the optimiser was run.
    pub rays: usize,
    /// The winner's [`gap`](crate::Leader::gap). Zero if it is optimal.
    pub gap: f64,
}

fn reject<T>(why: impl Into<String>) -> Result<T, Error> {
    Err(Error::Invalid(why.into()))
}

impl Certificate {
    /// Checks the proof with no judge, by running `optimizer` at each ray.
    ///
    /// It cannot check that the judge gave the answers. Only an optimiser that has a
    /// [`check_solution`](Optimizer::check_solution) can tell that the winner's elements have its totals.
    ///
    /// # Errors
    /// [`Error::Invalid`] says why it proves nothing. Any other error is the optimiser's.
    pub fn verify(&self, mut optimizer: impl Optimizer) -> Result<Verified, Error> {
        if optimizer.criteria() != self.criteria {
            return reject("the certificate is about other criteria");
        }
        let asked = self.answers.iter().flat_map(|answer| [&answer.better, &answer.worse]);
        for solution in asked.chain([&self.winner]) {
            if solution.totals.len() != self.criteria.len() {
                return reject("a solution lacks one total for each criterion");
            }
            optimizer
                .check_solution(solution)
                .or_else(|why| reject(format!("a solution is false: {why}")))?;
        }
        let mut pool = Pool::new(&mut optimizer)?;
        let rays = self.rays()?;
        pool.optimize(&rays)?;
        let Ok(winner) = pool.admit(self.winner.clone()) else {
            return reject("the winner's totals are not those of any solution");
        };
        let gap = Proof::new(&pool, &rays, winner, 0.0).gap(&mut pool)?;
        // Rounding depends on the order in which solutions were found, and an inexact optimiser
        // need not repeat itself.
        let slack = if self.gap > 0.0 { 1e-9 + 2.0 * pool.tolerance } else { 0.0 };
        if gap <= self.gap + slack {
            return Ok(Verified { rays: rays.len(), gap });
        }
        reject("the answers leave weights under which another solution beats the winner")
    }

    /// The generators of the weights that give the answers.
    fn rays(&self) -> Result<Vec<Weighting>, Error> {
        let mut cone = Rays::new(&self.criteria, MOST_RAYS);
        for answer in &self.answers {
            if let Err(TooMany) = cone.cut(&answer.normal(), answer.tie) {
                return reject(format!("the answers give more than the limit of {MOST_RAYS} rays"));
            }
        }
        let rays = cone.generators();
        for normal in self.answers.iter().filter(|answer| !answer.tie).map(Answer::normal) {
            if !rays.iter().any(|ray| ray.dot(&normal) > 0) {
                return reject("the answers contradict each other");
            }
        }
        Ok(rays)
    }

    /// The file form: versioned JSON with a checksum.
    pub fn to_json(&self) -> String {
        FORMAT.write(self, self.checksum())
    }

    /// Whether `text` calls itself a certificate of this kind.
    pub fn is_json(text: &str) -> bool {
        FORMAT.version_in(text).is_some()
    }

    /// Reads the file form, and checks its checksum but not its proof.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        FORMAT.read_intact(text, Self::checksum)
    }

    /// Spelled out field by field, so that version 1 never depends on a serialiser's habits.
    fn checksum(&self) -> String {
        let mut hash = Sha256::new();
        let mut add = |field: &str| hash.update(format!("{} {field}\n", field.len()));
        for (key, note) in &self.family {
            add(key);
            add(note);
        }
        for criterion in &self.criteria {
            add(&criterion.name);
            add(&criterion.sign.directions().iter().sum::<i8>().to_string());
        }
        add(&format!("{:x} {:x}", self.tolerance.to_bits(), self.gap.to_bits()));
        let asked = (self.answers.iter())
            .flat_map(|answer| [(&answer.better, answer.tie), (&answer.worse, answer.tie)]);
        for (solution, tie) in asked.chain([(&self.winner, false)]) {
            add(&format!("solution {} {tie}", solution.elements.len()));
            for element in solution.elements.iter() {
                add(&element.to_string());
            }
            for total in solution.totals.iter() {
                add(&total.to_string());
            }
            add(solution.label.as_deref().unwrap_or_default());
        }
        format!("{:x}", hash.finalize())
    }
}
