//! The two ends of the process that runs one cell.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use crate::stopwatch::Report;
use crate::{Cell, Record, Status, StudyError, Workload};

/// Holds the supervisor's process id and the time limit in seconds.
const WATCH: &str = "CMPOPT_WORKER_WATCH";
/// Past the limit, a worker has this long to end an outside solver and all that it started.
const GRACE: Duration = Duration::from_secs(1);
/// How much of the end of a failed worker's standard error is kept.
const QUOTED_BYTES: u64 = 600;

/// A line of a worker's output. The record is the last.
#[derive(Serialize, Deserialize)]
enum Message {
    Progress(String),
    Record(Box<Record>),
}

/// A supervisor that is killed or stopped cannot end its worker, so the worker watches too.
struct Watch {
    supervisor: u32,
    limit: Duration,
}

impl Watch {
    fn from_environment() -> Option<Self> {
        let text = std::env::var(WATCH).ok()?;
        let (supervisor, seconds) = text.split_once(' ')?;
        let limit = Duration::try_from_secs_f64(seconds.parse().ok()?).ok()?;
        Some(Self { supervisor: supervisor.parse().ok()?, limit })
    }

    fn keep(self, is_overdue: &AtomicBool) -> ! {
        let start = Instant::now();
        // A launcher may stand between the two, and is then the one to watch.
        let parent = parent_id();
        let is_orphan = || parent_id() != parent || parent == 1 && self.supervisor != 1;
        // The supervisor has until then to enforce the limit, and so to record the timeout.
        while !is_orphan() && start.elapsed() < self.limit.saturating_add(2 * GRACE) {
            is_overdue.store(start.elapsed() >= self.limit, Ordering::Relaxed);
            std::thread::sleep(Duration::from_millis(100));
        }
        std::process::exit(1)
    }
}

/// An orphan gets another parent, mostly process 1. Only Unix tells.
fn parent_id() -> u32 {
    #[cfg(unix)]
    return std::os::unix::process::parent_id();
    #[cfg(not(unix))]
    return 0;
}

/// The body of a worker process: reads a cell and the profile's folder, and writes its progress and its record.
///
/// Under a study, the process exits if that has gone or the time limit has passed.
pub fn work(input: impl Read, mut output: impl Write) -> io::Result<()> {
    let is_overdue = Arc::new(AtomicBool::new(false));
    if let Some(watch) = Watch::from_environment() {
        let is_overdue = is_overdue.clone();
        std::thread::spawn(move || watch.keep(&is_overdue));
    }
    let (cell, folder): (Cell, PathBuf) = serde_json::from_reader(input)?;
    let mut send = |message: Message| {
        writeln!(output, "{}", serde_json::to_string(&message)?)?;
        output.flush()
    };
    // If nobody reads the progress, writing the record will fail too.
    let outcome =
        run(&cell, &folder, is_overdue, &mut |text| drop(send(Message::Progress(text.into()))));
    let failed = |why: StudyError| Record::new(&cell, Status::Failed, None, why.0);
    send(Message::Record(outcome.unwrap_or_else(failed).into()))
}

fn run(
    cell: &Cell,
    folder: &Path,
    is_overdue: Arc<AtomicBool>,
    report: Report<'_>,
) -> Result<Record, StudyError> {
    report("making the instance");
    let workload = Workload::interruptible(cell, folder, is_overdue)?;
    report("solving");
    let (measurement, answer) = workload.solve_reporting(report)?;
    report("checking the answer");
    let record = match workload.check(&answer) {
        Ok(()) => Record::new(cell, Status::Ok, Some(measurement), String::new()),
        Err(why) => Record::new(cell, Status::Wrong, Some(measurement), why.0),
    };
    Ok(Record { notices: workload.notices().to_vec(), ..record })
}

/// Runs `cell` in `worker`, which calls [`work`]. Whatever happens there, a record comes back.
pub(crate) fn supervise(
    cell: &Cell,
    folder: &Path,
    mut worker: Command,
    limit: Duration,
    report: Report<'_>,
) -> io::Result<Record> {
    let [mut input, errors] = [tempfile::tempfile()?, tempfile::tempfile()?];
    serde_json::to_writer(&mut input, &(cell, folder))?;
    input.rewind()?;
    worker.env(WATCH, format!("{} {}", std::process::id(), limit.as_secs_f64()));
    let start = Instant::now();
    let mut child =
        worker.stdin(input).stdout(Stdio::piped()).stderr(errors.try_clone()?).spawn()?;
    let lines =
        BufReader::new(child.stdout.take().expect("piped above")).lines().map_while(Result::ok);
    let (sender, messages) = mpsc::channel();
    let mut parsed = lines.filter_map(|line| serde_json::from_str(&line).ok());
    std::thread::spawn(move || parsed.try_for_each(|message| sender.send(message)));

    let patience = if cell.solver.is_some() { limit + GRACE } else { limit };
    let mut progress = String::from("starting");
    let record = loop {
        match messages.recv_timeout(patience.saturating_sub(start.elapsed())) {
            Ok(Message::Progress(text)) => {
                report(&text);
                progress = text;
            }
            Ok(Message::Record(record)) => break Some(*record),
            Err(RecvTimeoutError::Disconnected) => break None,
            Err(RecvTimeoutError::Timeout) => break child.kill().map(|()| None)?,
        }
    };
    let is_late = start.elapsed() >= limit;
    let status = child.wait()?;
    let (status, cause) = match record {
        Some(record) if record.status != Status::Failed => return Ok(record),
        _ if is_late => {
            (Status::Timeout, format!("stopped after {} s ({progress})", limit.as_secs_f64()))
        }
        Some(record) => (Status::Failed, record.detail),
        None => (Status::Failed, format!("the worker ended with {status}")),
    };
    let said = last_words(errors)?;
    Ok(Record::new(
        cell,
        status,
        None,
        if said.is_empty() { cause } else { format!("{cause}: {said}") },
    ))
}

/// The end of `file`, on one line.
fn last_words(mut file: File) -> io::Result<String> {
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(QUOTED_BYTES)))?;
    let mut end = Vec::new();
    file.take(QUOTED_BYTES).read_to_end(&mut end)?;
    Ok(Vec::from_iter(String::from_utf8_lossy(&end).split_whitespace()).join(" "))
}
