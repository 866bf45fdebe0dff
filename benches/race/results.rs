//! A CSV file of results, with a row for each workload and engine.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::Outcome;

/// The engine that the others are peers of.
pub const OURS: &str = "cmpopt";

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Ok,
    /// It was stopped, and its times are lower bounds.
    Stopped,
    /// The engine is not installed.
    #[default]
    Missing,
    Wrong,
    Failed,
}

/// Times are in seconds.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Row {
    pub group: String,
    pub workload: String,
    pub engine: String,
    pub version: String,
    pub status: Status,
    pub runs: usize,
    pub median: Option<f32>,
    pub least: Option<f32>,
    pub most: Option<f32>,
    pub comparisons: Option<u64>,
    pub answer: String,
    pub n: Option<usize>,
    pub m: Option<usize>,
    pub least_degree: Option<usize>,
    pub cpu: String,
}

pub fn read(path: &Path) -> Outcome<Vec<Row>> {
    Ok(csv::Reader::from_path(path)?.deserialize().collect::<Result<_, _>>()?)
}

pub fn write(path: &Path, rows: &[Row]) -> Outcome {
    let mut writer = csv::Writer::from_path(path)?;
    for row in rows {
        writer.serialize(row)?;
    }
    Ok(writer.flush()?)
}
