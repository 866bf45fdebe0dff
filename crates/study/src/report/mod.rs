//! The table and the report.

mod page;
mod plot;

use std::collections::HashMap;
use std::io;

use serde::Serialize;

use crate::cell::FORMAT_VERSION;
use crate::{Cell, Profile, Record, Status};
pub(crate) use page::html;

type Records = HashMap<Cell, Record>;

fn status(record: Option<&Record>) -> &'static str {
    match record.map(|record| record.status) {
        Some(Status::Ok) => "ok",
        Some(Status::Wrong) => "wrong",
        Some(Status::Failed) => "failed",
        Some(Status::Timeout) => "timeout",
        None => "pending",
    }
}

/// Text that a spreadsheet will not take for a formula.
fn inert(text: &str) -> String {
    if text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']) {
        format!("'{text}")
    } else {
        text.into()
    }
}

#[derive(Serialize)]
struct Row {
    format_version: u32,
    series: String,
    problem: String,
    method: String,
    instance: String,
    core: Option<usize>,
    k: Option<usize>,
    seed: u64,
    status: &'static str,
    size: Option<usize>,
    comparisons: Option<u64>,
    solver_seconds: Option<f64>,
    oracle_seconds: Option<f64>,
    peak_memory_bytes: Option<u64>,
    paper_bound: Option<f64>,
    information_bound: Option<f64>,
    version: Option<String>,
    cpu_features: Option<String>,
    detail: Option<String>,
    epsilon: Option<String>,
    batch: Option<usize>,
    rounds: Option<u64>,
}

/// One row for each cell of the profile.
pub(crate) fn csv(profile: &Profile, records: &Records) -> io::Result<String> {
    let mut table = csv::Writer::from_writer(Vec::new());
    for (series, cell) in
        profile.series.iter().flat_map(|series| series.cells.iter().map(move |cell| (series, cell)))
    {
        let record = records.get(cell);
        let measured = record.and_then(|record| record.measurement.as_ref());
        table.serialize(Row {
            format_version: FORMAT_VERSION,
            series: inert(&series.title),
            problem: cell.problem.to_string(),
            method: cell.method.clone(),
            instance: inert(&cell.instance),
            core: cell.core,
            k: cell.k,
            seed: cell.seed,
            status: status(record),
            size: measured.map(|m| m.size),
            comparisons: measured.map(|m| m.comparisons),
            solver_seconds: measured.map(|m| (m.solver_seconds * 1e6).round() / 1e6),
            oracle_seconds: measured.map(|m| (m.oracle_seconds * 1e6).round() / 1e6),
            peak_memory_bytes: measured.and_then(|m| m.peak_bytes),
            paper_bound: measured.map(|m| m.paper_bound.round()),
            information_bound: measured.map(|m| m.information_bound.round()),
            version: record.map(|record| inert(&record.version)),
            cpu_features: record.map(|record| inert(&record.cpu_features)),
            detail: record.map(|record| inert(&record.detail)),
            epsilon: cell.epsilon.clone(),
            batch: cell.batch,
            rounds: measured.and_then(|m| m.rounds),
        })?;
    }
    String::from_utf8(table.into_inner().map_err(|error| error.into_error())?)
        .map_err(io::Error::other)
}
