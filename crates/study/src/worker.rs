//! The two ends of the process that runs one cell.

use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use crate::{Cell, Record, Status, StudyError, Workload};

/// Holds the supervisor's process id and the time limit in seconds.
const WATCH: &str = "CMPOPT_WORKER_WATCH";
/// A worker leaves its supervisor this long to enforce the limit, and so to record the timeout.
const GRACE: Duration = Duration::from_secs(1);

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

    fn keep(self) -> ! {
        let start = Instant::now();
        // A launcher may stand between the two, and is then the one to watch.
        let parent = parent_id();
        let is_orphan = || parent_id() != parent || parent == 1 && self.supervisor != 1;
        while !is_orphan() && start.elapsed() < self.limit.saturating_add(GRACE) {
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

/// The body of a worker process: reads a cell and the profile's folder, and writes its record.
///
/// Under a study, the process exits if that has gone or the time limit has passed.
pub fn work(input: impl Read, output: impl Write) -> io::Result<()> {
    if let Some(watch) = Watch::from_environment() {
        std::thread::spawn(move || watch.keep());
    }
    let (cell, folder): (Cell, PathBuf) = serde_json::from_reader(input)?;
    let failed = |why: StudyError| Record::new(&cell, Status::Failed, None, why.0);
    Ok(serde_json::to_writer(output, &run(&cell, &folder).unwrap_or_else(failed))?)
}

fn run(cell: &Cell, folder: &Path) -> Result<Record, StudyError> {
    let workload = Workload::new(cell, folder)?;
    let (measurement, answer) = workload.solve()?;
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
) -> io::Result<Record> {
    let [mut input, mut output, mut errors] =
        [tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?];
    serde_json::to_writer(&mut input, &(cell, folder))?;
    input.rewind()?;
    worker.env(WATCH, format!("{} {}", std::process::id(), limit.as_secs_f64()));
    let mut child =
        worker.stdin(input).stdout(output.try_clone()?).stderr(errors.try_clone()?).spawn()?;
    let start = Instant::now();
    let status = loop {
        let status = child.try_wait()?;
        let is_late = start.elapsed() > limit;
        if let Some(status) = status.filter(|status| status.success() || !is_late) {
            break status;
        }
        if is_late {
            child.kill().and_then(|()| child.wait())?;
            return Ok(Record::new(
                cell,
                Status::Timeout,
                None,
                format!("stopped after {} s", limit.as_secs_f64()),
            ));
        }
        std::thread::sleep(
            (start.elapsed() / 16).clamp(Duration::from_millis(1), Duration::from_millis(100)),
        );
    };
    output.rewind().and(errors.rewind())?;
    Ok(serde_json::from_reader(io::BufReader::new(output)).unwrap_or_else(|_| {
        let said = io::read_to_string(errors).unwrap_or_default();
        Record::new(
            cell,
            Status::Failed,
            None,
            format!("the worker ended with {status}: {}", said.trim()),
        )
    }))
}
