//! The files that keep a study's records, one to a line.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::cell::FORMAT_VERSION;
use crate::{Cell, Record, Status, StudyError};

const RECORD_START: &[u8] = b"{\"format_version\":";

pub(crate) type Records = HashMap<Cell, Record>;

/// Reads every journal in `folder` into `records`, and returns those that were news. A good record is
/// never replaced.
pub(crate) fn read_all(folder: &Path, records: &mut Records) -> Result<Vec<Record>, StudyError> {
    let mut news = Vec::new();
    for path in list(folder).map_err(|error| StudyError::at(folder, error))? {
        for record in read(&path)? {
            let old = records.get(&record.cell);
            if old.is_none_or(|old| old.status != Status::Ok && *old != record) {
                records.insert(record.cell.clone(), record.clone());
                news.push(record);
            }
        }
    }
    Ok(news)
}

fn list(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let is_journal = |name: &str| name.starts_with("cells") && name.ends_with(".jsonl");
        if entry.file_name().to_str().is_some_and(is_journal) {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}

fn read(path: &Path) -> Result<Vec<Record>, StudyError> {
    let bytes = fs::read(path).map_err(|error| StudyError::at(path, error))?;
    // A last line with no end is still being written, or was cut short.
    let lines = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| line.ends_with(b"\n"));
    let parse = |(line, number)| match serde_json::from_slice::<Record>(line) {
        Ok(record) if record.format_version == FORMAT_VERSION => Ok(record),
        _ => Err(StudyError::at(
            path,
            format_args!("line {number}: no record of format version {FORMAT_VERSION}"),
        )),
    };
    lines.zip(1..).map(parse).collect()
}

/// A journal that this process alone appends to.
pub(crate) struct Journal {
    file: File,
    path: PathBuf,
}

impl Journal {
    pub fn open(path: PathBuf) -> Result<Self, StudyError> {
        // Windows cannot shorten a file that is opened to append.
        let opened = File::options()
            .read(true)
            .write(true)
            .truncate(false)
            .create(true)
            .open(&path)
            .and_then(|mut file| {
                // Some cluster file systems have no locks, and there the shards' own names must do.
                if let Err(fs::TryLockError::WouldBlock) = file.try_lock() {
                    return Err(io::Error::other("another run is using it"));
                }
                let mut held = Vec::new();
                file.read_to_end(&mut held)?;
                let whole = held.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
                let torn = &held[whole..];
                if !torn.iter().zip(RECORD_START).all(|(own, expected)| own == expected) {
                    return Err(io::Error::other("its last line is no record"));
                }
                file.set_len(whole as u64)?;
                file.seek(SeekFrom::End(0))?;
                Ok(file)
            });
        Ok(Self { file: opened.map_err(|error| StudyError::at(&path, error))?, path })
    }

    pub fn append(&mut self, record: &Record) -> Result<(), StudyError> {
        let line = serde_json::to_string(record).map_err(io::Error::from);
        line.and_then(|line| self.file.write_all((line + "\n").as_bytes()))
            .map_err(|error| StudyError::at(&self.path, error))
    }
}
