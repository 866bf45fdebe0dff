//! `results.csv`: a row for each cell.

use std::io;

use cmpopt_problems::OutputKind;
use cmpopt_problems::study::Setting;
use serde::Serialize;
use serde_json::Value;

use super::{Runs, status};
use crate::Profile;
use crate::baseline::{Cost, Pairing};
use crate::cell::FORMAT_VERSION;
use crate::summary::{Numbering, numbering};

pub(crate) const TABLE: OutputKind = OutputKind {
    noun: "study's table",
    starts: |head| head.starts_with("format_version,series,problem,method,instance,"),
};

/// Text that a spreadsheet will not take for a formula.
fn inert(text: &str) -> String {
    if text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']) {
        format!("'{text}")
    } else {
        text.into()
    }
}

/// A negative number stays a number.
fn number_or_inert(text: &str) -> String {
    if text.parse().is_ok_and(f64::is_finite) { text.into() } else { inert(text) }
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
    notices: Option<String>,
    edges: Option<usize>,
    value: Option<String>,
    solution_size: Option<usize>,
    cpu_seconds: Option<f64>,
    phases: Option<String>,
    numbering: Option<Numbering>,
    constants: Option<&'static str>,
    hide_edges: Option<bool>,
    sweep: Option<String>,
    sweep_value: Option<String>,
    baseline_status: Option<&'static str>,
    baseline_comparisons: Option<u64>,
    baseline_rounds: Option<u64>,
    baseline_seconds: Option<f64>,
    changes: String,
}

fn to_microseconds(seconds: f64) -> f64 {
    (seconds * 1e6).round() / 1e6
}

/// One row for each cell of the profile.
pub(crate) fn csv(profile: &Profile, runs: Runs<'_>) -> io::Result<String> {
    let mut table = csv::Writer::from_writer(Vec::new());
    let all = profile
        .series
        .iter()
        .flat_map(|series| series.cells.iter().zip(&series.places).map(move |it| (series, it)));
    for (series, (cell, place)) in all {
        let record = runs.now.get(cell);
        let earlier = runs.earlier(cell);
        let earlier_cost = |cost: Cost| earlier?.checked().map(|measured| cost.of(measured));
        let marks = runs.pairing(cell).map(Pairing::marks).unwrap_or_default();
        let measured = record.and_then(|record| record.measurement.as_ref());
        let has_paper_bound = (cell.problem.description().is_bound_the_papers)(cell.built_in());
        let has = |setting| cell.problem.description().settings.contains(&setting);
        table.serialize(Row {
            format_version: FORMAT_VERSION,
            series: inert(&series.title),
            problem: cell.problem.to_string(),
            method: inert(&cell.method),
            instance: inert(&cell.instance),
            core: cell.core,
            k: cell.k,
            seed: cell.seed,
            status: status(record),
            size: measured.map(|m| m.size),
            comparisons: measured.map(|m| m.comparisons),
            solver_seconds: measured.map(|m| to_microseconds(m.solver_seconds)),
            oracle_seconds: measured.map(|m| to_microseconds(m.oracle_seconds)),
            peak_memory_bytes: measured.and_then(|m| m.peak_bytes),
            paper_bound: measured.filter(|_| has_paper_bound).map(|m| m.paper_bound.round()),
            information_bound: measured.map(|m| m.information_bound.round()),
            version: record.map(|record| inert(&record.version)),
            cpu_features: record.map(|record| inert(&record.cpu_features)),
            detail: record.map(|record| inert(&record.detail)),
            epsilon: cell.epsilon.clone(),
            batch: cell.batch,
            rounds: measured.and_then(|m| m.rounds),
            notices: record.map(|record| inert(&record.notices.join("; "))),
            edges: measured.and_then(|m| m.edges),
            value: measured.and_then(|m| m.value.as_deref()).map(number_or_inert),
            solution_size: measured.and_then(|m| m.solution_size),
            cpu_seconds: measured.and_then(|m| m.cpu_seconds).map(to_microseconds),
            phases: measured
                .filter(|m| !m.phases.is_empty())
                .map(|m| Value::from_iter(m.phases.clone()).to_string()),
            numbering: numbering(cell),
            constants: has(Setting::Constants).then_some(if cell.proven {
                "proven"
            } else {
                "practical"
            }),
            hide_edges: has(Setting::HideEdges).then_some(cell.hide_edges),
            sweep: series.sweep.as_ref().map(|sweep| inert(&sweep.name)),
            sweep_value: series
                .sweep
                .as_ref()
                .map(|sweep| number_or_inert(&sweep.values[place.step])),
            baseline_status: earlier.map(|record| status(Some(record))),
            baseline_comparisons: earlier_cost(Cost::Comparisons).map(|count| count as u64),
            baseline_rounds: earlier_cost(Cost::Rounds).map(|count| count as u64),
            baseline_seconds: earlier_cost(Cost::Time).map(to_microseconds),
            changes: Vec::from_iter(marks.into_iter().map(|mark| mark.text)).join(", "),
        })?;
    }
    String::from_utf8(table.into_inner().map_err(|error| error.into_error())?)
        .map_err(io::Error::other)
}
