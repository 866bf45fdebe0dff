//! A study's folder: journals of finished cells, from which everything else is made.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::str::FromStr;

use cmpopt_problems::Destination;

use crate::journal::{self, Journal, Records};
use crate::report::Runs;
use crate::worker::supervise;
use crate::{Cell, Changes, Profile, Record, Status, StudyError, figure, report};

/// Every N-th cell, from the I-th on: `I/N`, with I from 1 to N.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl Shard {
    /// All cells.
    pub const WHOLE: Self = Self { index: 1, count: 1 };
}

impl FromStr for Shard {
    type Err = StudyError;

    fn from_str(text: &str) -> Result<Self, StudyError> {
        let parsed = text.split_once('/').and_then(|(index, count)| {
            Some(Self { index: index.parse().ok()?, count: count.parse().ok()? })
        });
        parsed
            .filter(|shard| (1..=shard.count).contains(&shard.index))
            .ok_or_else(|| StudyError("expected I/N, with I from 1 to N".into()))
    }
}

/// How far a study has come.
#[non_exhaustive]
pub struct Progress<'a> {
    /// How many cells are done.
    pub done: usize,
    /// How many there are.
    pub total: usize,
    /// The one that is running.
    pub cell: &'a Cell,
    /// What it is doing, or `None` as it starts.
    pub status: Option<&'a str>,
}

/// A profile, and the records that its folder holds.
pub struct Study<'p> {
    profile: &'p Profile,
    folder: PathBuf,
    table: Destination,
    latex: Destination,
    report: Destination,
    force: bool,
    records: Records,
    baseline: Option<Records>,
}

impl<'p> Study<'p> {
    /// Opens or creates `folder`, and reads every journal in it. A folder is refused if it has a
    /// table or report that no study wrote, unless that is to be replaced by `force`.
    pub fn open(profile: &'p Profile, folder: &Path, force: bool) -> Result<Self, StudyError> {
        fs::create_dir_all(folder).map_err(|error| StudyError::at(folder, error))?;
        let inputs = profile
            .cells()
            .filter(|cell| cell.is_file)
            .map(|cell| profile.folder().join(&cell.instance));
        let inputs = HashSet::<PathBuf>::from_iter(inputs);
        let in_use = Vec::from_iter(inputs.iter().map(PathBuf::as_path));
        let output = |name, kind| {
            Destination::new(&folder.join(name), kind, force, &in_use).map_err(StudyError)
        };
        let table = output("results.csv", report::TABLE)?;
        let latex = output("results.tex", report::LATEX)?;
        let report = output("report.html", report::PAGE)?;
        let mut records = Records::new();
        journal::read_all(folder, &mut records)?;
        Ok(Self {
            profile,
            folder: folder.into(),
            table,
            latex,
            report,
            force,
            records,
            baseline: None,
        })
    }

    /// Sets the table and the report beside the earlier study in `folder`, which is only read. It must
    /// be another folder, and have a record of some cell of the profile.
    pub fn set_baseline(&mut self, folder: &Path) -> Result<(), StudyError> {
        // Of several versions of an outside solver, the latest counts.
        let in_order = journal::read_all(folder, &mut Records::new())?.into_iter();
        let records = Records::from_iter(in_order.map(|record| (record.cell.by_name(), record)));
        if fs::canonicalize(folder).is_ok_and(|it| fs::canonicalize(&self.folder).ok() == Some(it))
        {
            return Err(StudyError::at(folder, "the baseline must not be the output folder"));
        }
        if !self.profile.cells().any(|cell| records.contains_key(&cell.by_name())) {
            return Err(StudyError::at(folder, "the baseline has no cell of this profile"));
        }
        self.baseline = Some(records);
        Ok(())
    }

    /// How the records differ from the baseline's, if there is one.
    pub fn changes(&self) -> Option<Changes> {
        self.baseline.as_ref()?;
        Some(Changes::of(&self.runs().pairings(self.profile.cells())))
    }

    fn runs(&self) -> Runs<'_> {
        Runs { now: &self.records, before: self.baseline.as_ref() }
    }

    /// Takes in the records of another folder, such as a shard's from another machine.
    pub fn merge(&mut self, other: &Path) -> Result<(), StudyError> {
        let mut journal = Journal::open(self.folder.join("cells-merged.jsonl"))?;
        let news = journal::read_all(other, &mut self.records)?;
        news.iter().try_for_each(|record| journal.append(record))
    }

    /// The record of each of the profile's cells, where there is one.
    pub fn records(&self) -> impl Iterator<Item = (&Cell, Option<&Record>)> {
        self.profile.cells().map(|cell| (cell, self.records.get(cell)))
    }

    /// How many records are of no cell of the profile: those of another profile, or of a file or solver that
    /// has changed or gone. They stay in their journals, and out of the table and the report.
    pub fn strays(&self) -> usize {
        let own: HashSet<&Cell> = self.profile.cells().collect();
        self.records.keys().filter(|cell| !own.contains(cell)).count()
    }

    /// Runs the shard's cells that have no record, or with `retry` no good one. `worker` makes a
    /// command that calls [`work`](crate::work), and `hear` is told how far they have come.
    pub fn run(
        &mut self,
        shard: Shard,
        retry: bool,
        worker: &dyn Fn() -> Command,
        hear: &mut dyn FnMut(Progress<'_>),
    ) -> Result<(), StudyError> {
        let name = format!("cells-{}-of-{}.jsonl", shard.index, shard.count);
        let mut journal = Journal::open(self.folder.join(name))?;
        let all = self
            .profile
            .series
            .iter()
            .flat_map(|series| series.cells.iter().map(|cell| (cell, series.time_limit)));
        let own: Vec<_> = all.skip(shard.index - 1).step_by(shard.count).collect();
        for (done, &(cell, limit)) in own.iter().enumerate() {
            if self.records.get(cell).is_none_or(|record| retry && record.status != Status::Ok) {
                let mut tell =
                    |status: Option<&str>| hear(Progress { done, total: own.len(), cell, status });
                tell(None);
                let record =
                    supervise(cell, self.profile.folder(), worker(), limit, &mut |status| {
                        tell(Some(status))
                    })
                    .map_err(|error| StudyError(format!("cannot run a cell: {error}")))?;
                journal.append(&record)?;
                self.records.insert(cell.clone(), record);
            }
        }
        // Other shards may have finished meanwhile.
        journal::read_all(&self.folder, &mut self.records).map(drop)
    }

    /// Writes `results.csv`, `results.tex`, `report.html` and the folder `figures`. Each file is replaced only whole.
    pub fn write(&self) -> Result<(), StudyError> {
        let table = report::csv(self.profile, self.runs())
            .map_err(|error| StudyError::at(&self.folder, error))?;
        self.table.write(table.as_bytes()).map_err(StudyError)?;
        let sections = report::sections(self.profile, &self.records);
        self.latex.write(report::latex(&sections).as_bytes()).map_err(StudyError)?;
        self.report
            .write(report::html(self.profile, &sections, self.runs()).as_bytes())
            .map_err(StudyError)?;

        let folder = self.folder.join("figures");
        fs::create_dir_all(&folder).map_err(|error| StudyError::at(&folder, error))?;
        for plot in sections.iter().flat_map(|section| &section.plots) {
            let file = Destination::new(&folder.join(&plot.file), figure::FIGURE, self.force, &[]);
            file.and_then(|file| file.write(plot.svg.as_bytes())).map_err(StudyError)?;
        }
        Ok(())
    }
}
