//! One cell: its description, and its record.

use std::ops::Not;

use serde::{Deserialize, Serialize};

use crate::{Measurement, Problem};

/// The format version of records and of `results.csv`.
pub(crate) const FORMAT_VERSION: u32 = 1;

/// One solve.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cell {
    /// What is solved.
    pub problem: Problem,
    /// One of the problem's methods, or the name of the `solver`.
    pub method: String,
    /// The program that solves it, if no method does.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub solver: Option<Solver>,
    /// A generator's specification, or a file's path.
    pub instance: String,
    /// Which of those it is.
    pub is_file: bool,
    /// The digest of the file's content, so that a changed file makes a new cell.
    pub sha256: Option<String>,
    /// Whether an edge list starts with a header, where the profile says.
    pub header: Option<bool>,
    /// The command's flags for reading the file.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub reading: Vec<String>,
    /// The k-core that a graph is reduced to.
    pub core: Option<usize>,
    /// The k of k-SUM, or the size of a sample.
    pub k: Option<usize>,
    /// The relative error that sampling may add, in decimal, where the profile says.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub epsilon: Option<String>,
    /// Whether sampling has the constants of the proofs, and not the practical ones.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub proven: bool,
    /// The judge's batch width, where the profile says.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub batch: Option<usize>,
    /// Whether a cut passes over the weights.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub unweighted: bool,
    /// Whether a cut takes one-way arcs as edges.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub undirected: bool,
    /// Whether the solver of a weighted cut is told no edges.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub hide_edges: bool,
    /// For the generator and for the solver.
    pub seed: u64,
}

impl Cell {
    /// The built-in method that it runs, or whose knowledge and bound its outside solver gets.
    pub(crate) fn built_in(&self) -> &str {
        let stand_in = self.solver.as_ref().and(self.problem.description().stand_in);
        stand_in.unwrap_or(&self.method)
    }

    /// The same cell with its solver known by name alone, as a baseline knows it. The program may well have changed.
    pub(crate) fn by_name(&self) -> Self {
        Self { solver: None, ..self.clone() }
    }
}

/// An outside solver.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Solver {
    /// What the shell runs.
    pub command: String,
    /// Whether it runs in the profile's folder, and not in the study's working one.
    pub is_beside_profile: bool,
    /// The digest of each file that the command names, so that a changed program makes a new cell.
    pub sha256: Vec<String>,
}

/// How a cell ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// The answer agrees with the reference.
    Ok,
    /// It does not.
    Wrong,
    /// The instance could not be made, the solver refused it, or the process died.
    Failed,
    /// The time limit passed.
    Timeout,
}

/// A cell and what became of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Record {
    pub(crate) format_version: u32,
    /// The cell.
    pub cell: Cell,
    /// How it ended.
    pub status: Status,
    /// Present if the solve finished.
    pub measurement: Option<Measurement>,
    /// Why it is not `Ok`.
    pub detail: String,
    /// What was skipped or assumed in making the instance.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notices: Vec<String>,
    /// The release that ran it.
    pub version: String,
    /// The instruction sets that the kernels found.
    pub cpu_features: String,
}

impl Record {
    /// The costs, if the answer agrees with the reference.
    pub(crate) fn checked(&self) -> Option<&Measurement> {
        self.measurement.as_ref().filter(|_| self.status == Status::Ok)
    }

    pub(crate) fn new(
        cell: &Cell,
        status: Status,
        measurement: Option<Measurement>,
        detail: String,
    ) -> Self {
        let backends: Vec<String> =
            cmpopt::kernels::Backend::available().iter().map(ToString::to_string).collect();
        Self {
            format_version: FORMAT_VERSION,
            cell: cell.clone(),
            status,
            measurement,
            detail,
            notices: Vec::new(),
            version: env!("CARGO_PKG_VERSION").into(),
            cpu_features: format!("{} {}", std::env::consts::ARCH, backends.join(" ")),
        }
    }
}
