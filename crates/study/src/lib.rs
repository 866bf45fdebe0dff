//! Scaling studies: a [`Profile`] lists cells, each [`Cell`] is one checked solve in a process of
//! its own, and a [`Study`] keeps their records and turns them into tables, figures and a report.

mod baseline;
mod cell;
mod figure;
mod journal;
mod measurement;
mod problem;
mod profile;
mod report;
mod stopwatch;
mod study;
mod summary;
mod trial;
mod worker;
mod workload;

pub use baseline::Changes;
pub use cell::{Cell, Record, Solver, Status};
pub use measurement::{Measurement, peak_bytes};
pub use problem::Problem;
pub use profile::Profile;
pub use study::{Progress, Shard, Study};
pub use worker::work;
pub use workload::{Answer, Workload};

/// Why a study or one of its cells cannot go on. The message names the cause, and any file and line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct StudyError(String);

impl StudyError {
    fn at(path: &std::path::Path, cause: impl std::fmt::Display) -> Self {
        Self(format!("{}: {cause}", path.display()))
    }
}
