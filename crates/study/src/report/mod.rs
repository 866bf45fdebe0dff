//! What a study writes: the table of all cells, and each series' plots and summary as HTML and LaTeX.

mod changes;
mod latex;
mod page;
mod plots;
mod results;
mod table;

use crate::baseline::Pairing;
use crate::journal::Records;
use crate::summary::Summary;
use crate::{Cell, Profile, Record, Status};
pub(crate) use latex::{LATEX, latex};
pub(crate) use page::{PAGE, html};
use plots::Plot;
pub(crate) use results::{TABLE, csv};

/// What is shown of one series.
pub(crate) struct Section<'a> {
    summary: Summary<'a>,
    pub plots: Vec<Plot>,
}

pub(crate) fn sections<'a>(profile: &'a Profile, records: &'a Records) -> Vec<Section<'a>> {
    let section = |(series, number)| {
        let summary = Summary::new(series, records);
        Section { plots: plots::all(&summary, number), summary }
    };
    profile.series.iter().zip(1..).map(section).collect()
}

/// A study's records, and its baseline's.
#[derive(Clone, Copy)]
pub(crate) struct Runs<'r> {
    pub now: &'r Records,
    pub before: Option<&'r Records>,
}

impl<'r> Runs<'r> {
    fn pairing(self, cell: &Cell) -> Option<Pairing<'r>> {
        Some(Pairing { now: self.now.get(cell)?, before: self.earlier(cell)? })
    }

    fn earlier(self, cell: &Cell) -> Option<&'r Record> {
        self.before?.get(&cell.by_name())
    }

    /// Those of `cells` that both have.
    pub fn pairings<'c>(self, cells: impl Iterator<Item = &'c Cell>) -> Vec<Pairing<'r>> {
        cells.filter_map(|cell| self.pairing(cell)).collect()
    }
}

fn status(record: Option<&Record>) -> &'static str {
    match record.map(|record| record.status) {
        Some(Status::Ok) => "ok",
        Some(Status::Wrong) => "wrong",
        Some(Status::Failed) => "failed",
        Some(Status::Timeout) => "timeout",
        None => "pending",
    }
}
