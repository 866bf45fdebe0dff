//! A transcript's file.

use std::fmt;
use std::fs::{File, TryLockError};
use std::io::{BufRead, BufReader, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::{Element, Kind, Written};

const FORMAT: &str = "cmpopt-transcript";
const VERSION: u64 = 1;
/// Every line goes to the system at once, which survives the process. This often, the system is
/// also made to put it on the disk, which a slow judge's every answer therefore is.
const SYNC_EVERY: Duration = Duration::from_millis(250);

/// Why a transcript cannot be used. Its file is left as it was.
#[derive(Debug)]
pub struct TranscriptError {
    path: PathBuf,
    cause: String,
}

impl fmt::Display for TranscriptError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "transcript {}: {}", self.path.display(), self.cause)
    }
}

impl std::error::Error for TranscriptError {}

pub(super) enum Entry {
    Answer {
        kind: String,
        sets: Vec<Vec<Element>>,
        totals: [Vec<String>; 2],
        labels: [Option<String>; 2],
        symbol: u8,
    },
    Undo,
    /// The judge failed a check of the answers above.
    Refuted,
}

#[derive(Deserialize)]
struct Header {
    format: String,
    version: u64,
    #[serde(default)]
    instance: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Line {
    undo: bool,
    refuted: bool,
    kind: Option<String>,
    a: Option<Vec<Element>>,
    a_minus: Option<Vec<Element>>,
    b: Option<Vec<Element>>,
    b_minus: Option<Vec<Element>>,
    a_totals: Vec<Box<RawValue>>,
    b_totals: Vec<Box<RawValue>>,
    a_label: Option<String>,
    b_label: Option<String>,
    answer: Option<char>,
}

fn parse(line: &[u8]) -> Option<Entry> {
    match serde_json::from_slice(line).ok()? {
        Line { undo: true, .. } => Some(Entry::Undo),
        Line { refuted: true, .. } => Some(Entry::Refuted),
        Line {
            kind,
            a: Some(a),
            a_minus,
            b,
            b_minus,
            a_totals,
            b_totals,
            a_label,
            b_label,
            answer: Some(symbol @ ('<' | '=' | '>' | '!')),
            ..
        } => Some(Entry::Answer {
            kind: kind?,
            sets: [Some(a), a_minus, b, b_minus].into_iter().flatten().collect(),
            totals: [a_totals, b_totals]
                .map(|totals| totals.iter().map(|total| total.get().into()).collect()),
            labels: [a_label, b_label],
            symbol: symbol as u8,
        }),
        _ => None,
    }
}

#[derive(Debug)]
pub(super) struct Journal {
    path: PathBuf,
    file: File,
    synced: Instant,
}

impl Journal {
    /// Shows `replay` each entry, and says whether a torn last line was dropped.
    pub fn open(
        path: &Path,
        instance: &str,
        mut replay: impl FnMut(Entry),
    ) -> Result<(Self, bool), TranscriptError> {
        let fault = |cause: &dyn std::fmt::Display| TranscriptError {
            path: path.into(),
            cause: cause.to_string(),
        };
        if path.exists() && !path.is_file() {
            return Err(fault(&"it is no ordinary file"));
        }
        // Windows cannot shorten a file that is opened to append. Reading leaves the cursor at the end.
        let file = File::options()
            .read(true)
            .write(true)
            .truncate(false)
            .create(true)
            .open(path)
            .map_err(|error| fault(&error))?;
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => return Err(fault(&"another run is using it")),
            locked => locked.map_err(|error| fault(&error))?,
        }
        let header = format!(
            "{{\"format\":\"{FORMAT}\",\"version\":{VERSION},\"instance\":{}}}\n",
            serde_json::Value::from(instance)
        );
        let mut reader = BufReader::new(&file);
        let mut line = Vec::new();
        let mut whole = 0;
        for number in 1u64.. {
            line.clear();
            reader.read_until(b'\n', &mut line).map_err(|error| fault(&error))?;
            let ended = line.ends_with(b"\n");
            if number == 1 && (ended || !header.as_bytes().starts_with(&line)) {
                let unmarked = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line);
                match serde_json::from_slice::<Header>(unmarked)
                    .ok()
                    .filter(|header| header.format == FORMAT)
                {
                    None => return Err(fault(&"the file holds something else")),
                    Some(Header { version: other, .. }) if other != VERSION => {
                        return Err(fault(&format_args!(
                            "it has format version {other}, and this release reads version {VERSION}"
                        )));
                    }
                    Some(header) if header.instance != instance => {
                        return Err(fault(&"it belongs to another instance"));
                    }
                    Some(_) => {}
                }
            } else if !ended {
                break;
            } else if !line.trim_ascii().is_empty() {
                replay(
                    parse(&line).ok_or_else(|| fault(&format_args!("line {number} is damaged")))?,
                );
            }
            whole += line.len() as u64;
        }

        let mut journal = Self { path: path.into(), file, synced: Instant::now() };
        // An editor may have dropped only the line's end, and then the answer is whole.
        let last = parse(&line);
        let torn = last.is_none() && !line.is_empty();
        if torn {
            journal.file.set_len(whole).map_err(|error| fault(&error))?;
            journal.file.seek(SeekFrom::End(0)).map_err(|error| fault(&error))?;
        }
        if let Some(entry) = last {
            replay(entry);
            journal.append(b"\n")?;
        } else if whole == 0 {
            journal.append(header.as_bytes())?;
        }
        Ok((journal, torn))
    }

    pub fn append_answer<K: Kind>(
        &mut self,
        question: &Written,
        answer: K::Answer,
    ) -> Result<(), TranscriptError> {
        let mut line = format!("{{\"kind\":\"{}\",", K::NAME).into_bytes();
        question.encode::<K>(&mut line);
        line.extend_from_slice(b",\"answer\":\"");
        line.extend_from_slice(&[K::symbol(answer), b'"', b'}', b'\n']);
        self.append(&line)
    }

    pub fn append(&mut self, line: &[u8]) -> Result<(), TranscriptError> {
        let mut written = self.file.write_all(line);
        if written.is_ok() && self.synced.elapsed() > SYNC_EVERY {
            written = self.file.sync_data();
            self.synced = Instant::now();
        }
        written.map_err(|error| TranscriptError {
            path: self.path.clone(),
            cause: format!("cannot write: {error}"),
        })
    }
}
