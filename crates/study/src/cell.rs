//! One cell: its description, its record, and the two ends of the process that runs it.

use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use crate::{Problem, Workload};

/// The format version of records and of `results.csv`.
pub(crate) const FORMAT_VERSION: u32 = 1;

/// One solve.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cell {
    /// What is solved.
    pub problem: Problem,
    /// One of the problem's methods.
    pub method: String,
    /// A generator's specification, or a file's path.
    pub instance: String,
    /// Which of those it is.
    pub is_file: bool,
    /// The digest of the file's content, so that a changed file makes a new cell.
    pub sha256: Option<String>,
    /// Whether an edge list starts with a header, where the profile says.
    pub header: Option<bool>,
    /// The k-core that a graph is reduced to.
    pub core: Option<usize>,
    /// The k of k-SUM.
    pub k: Option<usize>,
    /// For the generator and for the solver.
    pub seed: u64,
}

/// How a cell ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// The answer agrees with the reference.
    Ok,
    /// It does not.
    Wrong,
    /// The instance could not be made, the solver refused it, or the process died.
    Failed,
    /// The time limit passed.
    Timeout,
}

/// What one solve cost.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Measurement {
    /// The instance's size: its vertices, elements, rows or points.
    pub size: usize,
    /// The questions asked.
    pub comparisons: u64,
    /// The time outside the oracle.
    pub solver_seconds: f64,
    /// The time inside it, estimated from a sample of the questions.
    pub oracle_seconds: f64,
    /// The process's peak resident memory up to the end of the solve, where the system tells.
    pub peak_bytes: Option<u64>,
    /// The paper's bound on the comparisons, with its constant taken as one.
    pub paper_bound: f64,
    /// The logarithm to base three of the number of possible results.
    pub information_bound: f64,
}

/// A cell and what became of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Record {
    pub(crate) format_version: u32,
    /// The cell.
    pub cell: Cell,
    /// How it ended.
    pub status: Status,
    /// Present if the solve finished.
    pub measurement: Option<Measurement>,
    /// Why it is not `Ok`.
    pub detail: String,
    /// The release that ran it.
    pub version: String,
    /// The instruction sets that the kernels found.
    pub cpu_features: String,
}

impl Record {
    fn new(cell: &Cell, status: Status, measurement: Option<Measurement>, detail: String) -> Self {
        let backends: Vec<String> =
            cmpopt::kernels::Backend::available().iter().map(ToString::to_string).collect();
        let (version, cpu_features) = (
            env!("CARGO_PKG_VERSION").into(),
            format!("{} {}", std::env::consts::ARCH, backends.join(" ")),
        );
        Self {
            format_version: FORMAT_VERSION,
            cell: cell.clone(),
            status,
            measurement,
            detail,
            version,
            cpu_features,
        }
    }
}

/// The body of a worker process: reads a cell and the profile's folder, and writes its record.
pub fn work(input: impl Read, output: impl Write) -> io::Result<()> {
    let (cell, folder): (Cell, std::path::PathBuf) = serde_json::from_reader(input)?;
    let record = Workload::new(&cell, &folder).and_then(|workload| {
        let (measurement, answer) = workload.solve()?;
        let wrong = workload.check(&answer).err().map(|why| why.0);
        Ok(Record::new(
            &cell,
            if wrong.is_some() { Status::Wrong } else { Status::Ok },
            Some(measurement),
            wrong.unwrap_or_default(),
        ))
    });
    Ok(serde_json::to_writer(
        output,
        &record.unwrap_or_else(|why| Record::new(&cell, Status::Failed, None, why.0)),
    )?)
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
