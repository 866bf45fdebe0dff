//! One HTML page that needs no other file and runs no script.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use cmpopt_problems::OutputKind;

use super::plot::{Curve, draw, exponent};
use super::{Runs, changes, status};
use crate::baseline::Cost;
use crate::journal::Records;
use crate::profile::Series;
use crate::{Measurement, Profile, Record, Status};

const STYLE: &str = "body{font:15px/1.5 system-ui,sans-serif;margin:2em auto;max-width:1160px;padding:0 1em;color:#222;background:#fff}\
svg{max-width:100%;height:auto}table{border-collapse:collapse;margin:1em 0}h2{margin-top:2em;overflow-wrap:anywhere}\
td,th{padding:.2em .9em;border-bottom:1px solid #ddd;text-align:right;font-variant-numeric:tabular-nums}\
:is(td,th):nth-child(-n+2){text-align:left;overflow-wrap:anywhere}.trouble{color:#b00}.gain{color:#070}";

/// The first lines of every report.
const OPENING: &str = "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\n<title>";
const AGREEMENT: &str = "cells agree with a reference that sees the weights";

pub(crate) const PAGE: OutputKind = OutputKind {
    noun: "study's report",
    starts: |head| head.starts_with(OPENING) && head.contains(AGREEMENT),
};

/// One method's measurements, by size and instance.
type Groups<'a> = BTreeMap<(usize, &'a str), Vec<&'a Measurement>>;

pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn median(measurements: &[&Measurement], value: impl Fn(&Measurement) -> f64) -> f64 {
    let mut values: Vec<f64> = measurements.iter().map(|measurement| value(measurement)).collect();
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}

pub(crate) fn html(profile: &Profile, runs: Runs<'_>) -> io::Result<String> {
    let records = runs.now;
    let found: Vec<&Record> = profile.cells().filter_map(|cell| records.get(cell)).collect();
    let machines: BTreeSet<String> = found
        .iter()
        .map(|record| format!("cmpopt {} on {}", record.version, record.cpu_features))
        .collect();
    let title = escape(&profile.title);
    let good = found.iter().filter(|record| record.status == Status::Ok).count();
    let mut page = format!(
        "{OPENING}{title}</title><style>{STYLE}</style>\n<h1>{title}</h1>\n\
         <p>{good} of {} {AGREEMENT}. {}.</p>\n\
         <p>Points are medians over seeds, and exponents are least-squares slopes. The paper's bound (arXiv 2511.15142) is drawn \
         with constant one. The information bound is log₃ of the number of possible results.</p>\n",
        profile.cells().count(),
        escape(&Vec::from_iter(machines).join("; ")),
    );
    if runs.before.is_some() {
        page += &changes::summary(&runs.pairings(profile.cells()));
    }
    for series in &profile.series {
        page += &section(series, records)?;
        let pairings = runs.pairings(series.cells.iter());
        if !pairings.is_empty() {
            page += &changes::summary(&pairings);
            page += &changes::table(&pairings);
        }
    }
    Ok(page + "</html>\n")
}

fn section(series: &Series, records: &Records) -> io::Result<String> {
    let mut methods: Vec<(&str, Groups<'_>)> = Vec::new();
    let mut trouble = String::new();
    let mut notices = BTreeSet::new();
    for cell in &series.cells {
        let record = records.get(cell);
        for notice in record.iter().flat_map(|record| &record.notices) {
            notices.insert(format!("<li>{}: {}</li>\n", escape(&cell.instance), escape(notice)));
        }
        let Some(measured) = record.and_then(Record::checked) else {
            let detail = record.map_or(String::new(), |record| format!(": {}", record.detail));
            let text = format!(
                "{} on {}, seed {}: {}{detail}",
                cell.method,
                cell.instance,
                cell.seed,
                status(record)
            );
            trouble += &format!("<li>{}</li>\n", escape(&text));
            continue;
        };
        let at = methods.iter().position(|method| method.0 == cell.method).unwrap_or(methods.len());
        methods.extend((at == methods.len()).then(|| (cell.method.as_str(), BTreeMap::new())));
        methods[at].1.entry((measured.size, &cell.instance)).or_default().push(measured);
    }

    let mut asked = Vec::new();
    let mut times = Vec::new();
    let mut bounds = Vec::<Curve>::new();
    let mut rows = String::new();
    let mut waits = Vec::new();
    let rounds_of: fn(&Measurement) -> f64 = |m| Cost::Rounds.of(m);
    for (method, groups) in &methods {
        let points = |value: fn(&Measurement) -> f64| {
            groups
                .iter()
                .map(|((size, _), all)| (*size as f64, median(all, value)))
                .collect::<Vec<_>>()
        };
        let fitted = |points: Vec<_>| {
            let label = exponent(&points)
                .map_or(method.to_string(), |slope| format!("{method}: exponent {slope:.2}"));
            Curve { label, points, is_bound: false }
        };
        asked.push(fitted(points(|m| m.comparisons as f64)));
        waits.push(fitted(points(rounds_of)));
        times.push(fitted(points(|m| Cost::Time.of(m))));
        let description = series.cells[0].problem.description();
        let source = if (description.is_bound_the_papers)(method) {
            "paper's bound"
        } else {
            "no proved bound; for scale"
        };
        let paper = format!("{source}, {}", (description.bound)(method).text);
        for (label, points) in [
            (paper, points(|m| m.paper_bound)),
            ("information bound".into(), points(|m| m.information_bound)),
        ] {
            bounds.extend(bounds.iter().all(|bound| bound.label != label).then_some(Curve {
                label,
                points,
                is_bound: true,
            }));
        }
        for ((size, instance), all) in groups {
            let [comparisons, solver, oracle, memory]: [fn(&Measurement) -> f64; 4] = [
                |m| m.comparisons as f64,
                |m| m.solver_seconds,
                |m| m.oracle_seconds,
                |m| m.peak_bytes.map_or(f64::NAN, |bytes| bytes as f64 / 1e6),
            ];
            let [comparisons, solver, oracle, memory] =
                [comparisons, solver, oracle, memory].map(|value| median(all, value));
            let rounds = median(all, rounds_of);
            rows += &format!(
                "<tr><td>{method}<td>{}<td>{size}<td>{}<td>{comparisons:.0}<td>{rounds:.0}<td>{solver:.4}<td>{oracle:.4}<td>{memory:.0}\n",
                escape(instance),
                all.len()
            );
        }
    }
    asked.append(&mut bounds);
    let notices = String::from_iter(notices);
    Ok(format!(
        "<h2>{}</h2>\n{}{}{}\n<table><tr><th>method<th>instance<th>n<th>seeds<th>comparisons<th>rounds<th>solver s<th>oracle s<th>peak MB\n{rows}</table>\n<ul>{notices}</ul>\n<ul class=\"trouble\">{trouble}</ul>\n",
        escape(&series.heading),
        draw("comparisons", &asked)?,
        if series.cells[0].batch > Some(1) { draw("rounds", &waits)? } else { String::new() },
        draw("seconds, oracle included", &times)?,
    ))
}
