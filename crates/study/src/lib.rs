//! Scaling studies: a [`Profile`] lists cells, each [`Cell`] is one checked solve in a process of
//! its own, and a [`Study`] keeps their records and turns them into a table and a report.

mod cell;
mod profile;
mod report;
mod study;
mod workload;

pub use cell::{Cell, Measurement, Record, Status, work};
pub use profile::Profile;
pub use study::{Shard, Study};
pub use workload::{Answer, Problem, Workload, peak_bytes};

/// Why a study or one of its cells cannot go on. The message names the cause, and any file and line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct StudyError(String);

impl StudyError {
    fn at(path: &std::path::Path, cause: impl std::fmt::Display) -> Self {
        Self(format!("{}: {cause}", path.display()))
    }
}
