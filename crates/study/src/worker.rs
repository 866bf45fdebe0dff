//! The two ends of the process that runs one cell.

use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use crate::{Cell, Record, Status, StudyError, Workload};

/// The body of a worker process: reads a cell and the profile's folder, and writes its record.
pub fn work(input: impl Read, output: impl Write) -> io::Result<()> {
    let (cell, folder): (Cell, PathBuf) = serde_json::from_reader(input)?;
    let failed = |why: StudyError| Record::new(&cell, Status::Failed, None, why.0);
    Ok(serde_json::to_writer(output, &run(&cell, &folder).unwrap_or_else(failed))?)
}

fn run(cell: &Cell, folder: &Path) -> Result<Record, StudyError> {
    let workload = Workload::new(cell, folder)?;
    let (measurement, answer) = workload.solve()?;
    Ok(match workload.check(&answer) {
        Ok(()) => Record::new(cell, Status::Ok, Some(measurement), String::new()),
        Err(why) => Record::new(cell, Status::Wrong, Some(measurement), why.0),
    })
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
    let mut child =
        worker.stdin(input).stdout(output.try_clone()?).stderr(errors.try_clone()?).spawn()?;
    let start = Instant::now();
    let status = loop {
        if let Some(status) = child.try_wait()? {
            break status;
        }
        if start.elapsed() > limit {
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
