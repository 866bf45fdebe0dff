//! A study's folder: journals of finished cells, from which everything else is made.

use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::str::FromStr;

use crate::cell::FORMAT_VERSION;
use crate::worker::supervise;
use crate::{Cell, Profile, Record, Status, StudyError, report};

const TABLE: &str = "results.csv";
const REPORT: &str = "report.html";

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
    records: HashMap<Cell, Record>,
}

impl<'p> Study<'p> {
    /// Opens or creates `folder`, and reads every journal in it. A folder is refused if it has a
    /// table or report that no study wrote.
    pub fn open(profile: &'p Profile, folder: &Path) -> Result<Self, StudyError> {
        fs::create_dir_all(folder).map_err(|error| StudyError::at(folder, error))?;
        for (name, mark) in [(TABLE, "format_version,"), (REPORT, "arXiv 2511.15142")] {
            let path = folder.join(name);
            if fs::read(&path).is_ok_and(|held| !String::from_utf8_lossy(&held).contains(mark)) {
                return Err(StudyError::at(&path, "it is no study's, and would be replaced"));
            }
        }
        let mut study = Self { profile, folder: folder.into(), records: HashMap::new() };
        study.read_journals(folder)?;
        Ok(study)
    }

    /// Takes in the records of another folder, such as a shard's from another machine.
    pub fn merge(&mut self, other: &Path) -> Result<(), StudyError> {
        let mut journal = self.journal("cells-merged.jsonl")?;
        self.read_journals(other)?.iter().try_for_each(|record| journal.append(record))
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
        let mut journal =
            self.journal(&format!("cells-{}-of-{}.jsonl", shard.index, shard.count))?;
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
        self.read_journals(&self.folder.clone()).map(drop)
    }

    /// Writes `results.csv` and `report.html`, each replaced only whole.
    pub fn write(&self) -> Result<(), StudyError> {
        for (name, content) in [
            (TABLE, report::csv(self.profile, &self.records)),
            (REPORT, report::html(self.profile, &self.records)),
        ] {
            let (path, draft) = (
                self.folder.join(name),
                tempfile::Builder::new().make_in(&self.folder, |draft| File::create_new(draft)),
            );
            let written = draft.and_then(|mut draft| {
                draft.write_all(content?.as_bytes()).and_then(|()| Ok(draft.persist(&path)?))
            });
            written.map_err(|error| StudyError::at(&path, error))?;
        }
        Ok(())
    }

    /// Returns the records that were news. A good record is never replaced.
    fn read_journals(&mut self, folder: &Path) -> Result<Vec<Record>, StudyError> {
        let listed = fs::read_dir(folder).and_then(|entries| {
            entries.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()
        });
        let mut paths = listed.map_err(|error| StudyError::at(folder, error))?;
        paths.retain(|path| {
            path.file_name()
                .and_then(|name| name.to_str())
                .is_some_and(|name| name.starts_with("cells") && name.ends_with(".jsonl"))
        });
        paths.sort();
        let mut news = Vec::new();
        for path in paths {
            let bytes = fs::read(&path).map_err(|error| StudyError::at(&path, error))?;
            // A last line with no end is still being written, or was cut short.
            for (line, number) in bytes
                .split_inclusive(|&byte| byte == b'\n')
                .filter(|line| line.ends_with(b"\n"))
                .zip(1..)
            {
                let record = serde_json::from_slice::<Record>(line)
                    .ok()
                    .filter(|record| record.format_version == FORMAT_VERSION);
                let record = record.ok_or_else(|| {
                    StudyError::at(
                        &path,
                        format_args!("line {number}: no record of format version {FORMAT_VERSION}"),
                    )
                })?;
                if self
                    .records
                    .get(&record.cell)
                    .is_none_or(|old| old.status != Status::Ok && *old != record)
                {
                    self.records.insert(record.cell.clone(), record.clone());
                    news.push(record);
                }
            }
        }
        Ok(news)
    }

    fn journal(&self, name: &str) -> Result<Journal, StudyError> {
        let path = self.folder.join(name);
        let opened = File::options().append(true).create(true).open(&path).and_then(|file| {
            // Some cluster file systems have no locks, and there the shards' own names must do.
            if let Err(fs::TryLockError::WouldBlock) = file.try_lock() {
                return Err(io::Error::other("another run is using it"));
            }
            let whole =
                fs::read(&path)?.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
            file.set_len(whole as u64).map(|()| file)
        });
        Ok(Journal { file: opened.map_err(|error| StudyError::at(&path, error))?, path })
    }
}

struct Journal {
    file: File,
    path: PathBuf,
}

impl Journal {
    fn append(&mut self, record: &Record) -> Result<(), StudyError> {
        let line = serde_json::to_string(record).map_err(io::Error::from);
        line.and_then(|line| self.file.write_all((line + "\n").as_bytes()))
            .map_err(|error| StudyError::at(&self.path, error))
    }
}
