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
use crate::{Cell, Changes, Profile, Record, Status, StudyError, report};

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

/// A profile, and the records that its folder holds.
pub struct Study<'p> {
    profile: &'p Profile,
    folder: PathBuf,
    table: Destination,
    report: Destination,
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
        let report = output("report.html", report::PAGE)?;
        let mut records = Records::new();
        journal::read_all(folder, &mut records)?;
        Ok(Self { profile, folder: folder.into(), table, report, records, baseline: None })
    }

    /// Sets the table and the report beside the earlier study in `folder`, which is only read. It must
    /// be another folder, and have a record of some cell of the profile.
    pub fn set_baseline(&mut self, folder: &Path) -> Result<(), StudyError> {
        let mut records = Records::new();
        journal::read_all(folder, &mut records)?;
        if fs::canonicalize(folder).is_ok_and(|it| fs::canonicalize(&self.folder).ok() == Some(it))
        {
            return Err(StudyError::at(folder, "the baseline must not be the output folder"));
        }
        if !self.profile.cells().any(|cell| records.contains_key(cell)) {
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

    /// How many records are of no cell of the profile: those of another profile, or of a file that
    /// has changed or gone. They stay in their journals, and out of the table and the report.
    pub fn strays(&self) -> usize {
        let own: HashSet<&Cell> = self.profile.cells().collect();
        self.records.keys().filter(|cell| !own.contains(cell)).count()
    }

    /// Runs the shard's cells that have no record, or with `retry` no good one. `worker` makes a
    /// command that calls [`work`](crate::work), and `progress` hears how many cells are done, of
    /// how many, and which is next.
    pub fn run(
        &mut self,
        shard: Shard,
        retry: bool,
        worker: &dyn Fn() -> Command,
        progress: &mut dyn FnMut(usize, usize, &Cell),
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
                progress(done, own.len(), cell);
                let record = supervise(cell, self.profile.folder(), worker(), limit)
                    .map_err(|error| StudyError(format!("cannot run a cell: {error}")))?;
                journal.append(&record)?;
                self.records.insert(cell.clone(), record);
            }
        }
        // Other shards may have finished meanwhile.
        journal::read_all(&self.folder, &mut self.records).map(drop)
    }

    /// Writes `results.csv` and `report.html`, each replaced only whole.
    pub fn write(&self) -> Result<(), StudyError> {
        let unmade = |error| StudyError::at(&self.folder, error);
        let table = report::csv(self.profile, self.runs()).map_err(unmade)?;
        let page = report::html(self.profile, self.runs()).map_err(unmade)?;
        self.table.write(table.as_bytes()).map_err(StudyError)?;
        self.report.write(page.as_bytes()).map_err(StudyError)
    }
}
