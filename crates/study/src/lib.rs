//! Scaling studies: a [`Profile`] lists cells, each [`Cell`] is one checked solve in a process of
//! its own, and a [`Study`] keeps their records and turns them into a table and a report.

mod baseline;
mod cell;
mod journal;
mod measurement;
mod problem;
mod profile;
mod report;
mod stopwatch;
mod study;
mod template;
mod trial;
mod worker;
mod workload;

pub use baseline::Changes;
pub use cell::{Cell, Record, Status};
pub use measurement::{Measurement, peak_bytes};
pub use problem::Problem;
pub use profile::Profile;
pub use study::{Shard, Study};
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
