//! One HTML page that needs no other file and runs no script.

use std::collections::BTreeSet;

use cmpopt_problems::OutputKind;

use super::table::{self, Table, Width};
use super::{Runs, Section, changes, status};
use crate::figure::escape;
use crate::journal::Records;
use crate::{Profile, Record, Status};

const STYLE: &str = "body{font:15px/1.5 system-ui,sans-serif;margin:2em auto;max-width:1160px;padding:0 1em;color:#222;background:#fff}\
svg{max-width:100%;height:auto;vertical-align:top;margin-bottom:1em}table{border-collapse:collapse;margin:1em 0;display:block;overflow-x:auto;font-size:13px}h2{margin-top:2em;overflow-wrap:anywhere}\
td,th{padding:.2em .5em;white-space:nowrap;border-bottom:1px solid #ddd;text-align:right;font-variant-numeric:tabular-nums}\
:is(td,th):nth-child(-n+2){text-align:left}.trouble{color:#b00}.gain{color:#070}";

/// The first lines of every report.
const OPENING: &str = "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\n<title>";
const AGREEMENT: &str = "cells agree with a reference that sees the weights";

pub(crate) const PAGE: OutputKind = OutputKind {
    noun: "study's report",
    starts: |head| head.starts_with(OPENING) && head.contains(AGREEMENT),
};

pub(crate) fn html(profile: &Profile, sections: &[Section<'_>], runs: Runs<'_>) -> String {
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
         <p>Points and figures are medians over the seeds whose answer agrees, and whiskers reach from the least to the most. \
         An exponent is a least-squares slope with its 95% interval, over three or more points that lie on a line. \
         The paper's bound (arXiv 2511.15142) is drawn with constant one. The information bound is log₃ of the number of possible results.</p>\n",
        profile.cells().count(),
        escape(&Vec::from_iter(machines).join("; ")),
    );
    if runs.before.is_some() {
        page += &changes::summary(&runs.pairings(profile.cells()));
    }
    for section in sections {
        page += &of_series(section, records);
        let pairings = runs.pairings(section.summary.series.cells.iter());
        if !pairings.is_empty() {
            page += &changes::summary(&pairings);
            page += &changes::table(&pairings);
        }
    }
    page + "</html>\n"
}

fn of_series(Section { summary, plots }: &Section<'_>, records: &Records) -> String {
    let mut trouble = String::new();
    let mut notices = BTreeSet::new();
    for cell in &summary.series.cells {
        let record = records.get(cell);
        for notice in record.iter().flat_map(|record| &record.notices) {
            notices.insert(format!("<li>{}: {}</li>\n", escape(&cell.instance), escape(notice)));
        }
        if record.and_then(Record::checked).is_none() {
            let detail = record.map_or(String::new(), |record| format!(": {}", record.detail));
            let text = format!(
                "{} on {}, seed {}: {}{detail}",
                cell.method,
                cell.instance,
                cell.seed,
                status(record)
            );
            trouble += &format!("<li>{}</li>\n", escape(&text));
        }
    }
    let heading = escape(&summary.series.heading);
    let numbering = summary.numbering().unwrap_or_default();
    let plots = String::from_iter(plots.iter().map(|plot| plot.svg.as_str()));
    let tables =
        markup(&table::costs(summary, Width::Screen)) + &markup(&table::exponents(summary));
    let notices = String::from_iter(notices);
    format!(
        "<h2>{heading}</h2>\n<p>{numbering}</p>\n{plots}{tables}<ul>{notices}</ul>\n<ul class=\"trouble\">{trouble}</ul>\n"
    )
}

fn markup(table: &Table) -> String {
    let row = |tag: &str, cells: &[String]| {
        format!(
            "<tr>{}\n",
            String::from_iter(cells.iter().map(|cell| format!("<{tag}>{}", escape(cell))))
        )
    };
    let rows = String::from_iter(table.rows.iter().map(|cells| row("td", cells)));
    if rows.is_empty() {
        rows
    } else {
        format!("<table>{}{rows}</table>\n", row("th", &table.heads))
    }
}
