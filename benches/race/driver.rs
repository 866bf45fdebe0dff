//! Runs every engine alike: in a process of its own, on one thread, and in turns that each
//! start with a run to warm up.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use cmpopt_benches::{is_available, root};
use sha2::{Digest, Sha256};

use crate::results::{self, OURS, Row, Status};
use crate::table::{Engine, Group, Table};
use crate::{Outcome, input, summary};

/// An engine that prints no run for this long is stopped.
const PATIENCE: Duration = Duration::from_secs(25);
/// The share of that which it is then known to have spent on a run, and not on reading.
const SPENT_RUNNING: f32 = 0.8;
/// A longer answer is replaced by the start of its SHA-256.
const LONGEST_ANSWER: usize = 20;

/// Races the groups whose names start with one of `chosen`, or else all. Their rows replace those
/// that the file has for them.
pub fn run(path: &Path, chosen: &[&str]) -> Outcome {
    let table = Table::read()?;
    let matches = |group: &Group, start: &str| group.name.starts_with(start);
    if let Some(unknown) = chosen.iter().find(|it| !table.all_groups().any(|g| matches(g, it))) {
        return Err(format!("no group in benches/races.toml starts with {unknown}").into());
    }
    let mut stored = if path.exists() { results::read(path)? } else { Vec::new() };
    let mut raced = Vec::new();
    for group in table.all_groups() {
        if chosen.is_empty() || chosen.iter().any(|start| matches(group, start)) {
            let rows = race(&table, group)?;
            stored.retain(|row| row.group != group.name);
            stored.extend(rows.iter().cloned());
            stored.sort_by_key(|row| table.all_groups().position(|it| it.name == row.group));
            results::write(path, &stored)?;
            raced.extend(rows);
        }
    }
    println!("\n{}\n{}", summary::table(&table, &raced), summary::ways(&table, &raced));
    println!("The results are in {}", path.display());
    let mut is_sound = true;
    for row in raced.iter().filter(|row| matches!(row.status, Status::Wrong | Status::Failed)) {
        println!("{:?}: {} on {}", row.status, row.engine, row.workload);
        is_sound = false;
    }
    if is_sound { Ok(()) } else { Err("an engine failed or gave a wrong answer".into()) }
}

fn race(table: &Table, group: &Group) -> Outcome<Vec<Row>> {
    println!("{}", group.title);
    let mut rows = Vec::new();
    for workload in &group.workloads {
        if !is_available(&workload.input) {
            println!("  {}: the file is missing (see docs/data.md)", workload.name);
            continue;
        }
        println!("  {}", workload.name);
        let folder = tempfile::tempdir()?;
        let described = input::write(&group.task, &workload.input, folder.path())?;
        let mut entrants = Vec::new();
        for name in [OURS].into_iter().chain(group.peers.iter().map(String::as_str)) {
            let engine = table.engines.get(name).ok_or(format!("there is no engine {name}"))?;
            let version = version(engine)?;
            let row = Row {
                group: group.name.clone(),
                workload: workload.name.clone(),
                engine: name.into(),
                status: if version.is_some() { Status::Ok } else { Status::Missing },
                version: version.unwrap_or_default(),
                cpu: cpu(),
                ..described.clone()
            };
            entrants.push((engine, Timed { row, times: Vec::new() }));
        }
        for _ in 0..group.turns {
            for (engine, timed) in entrants.iter_mut().filter(|it| it.1.row.status == Status::Ok) {
                let mut command = shell(&engine.command, &group.task, 1 + group.runs)?;
                command.current_dir(&folder).stdin(File::open(folder.path().join(input::NUMBERS))?);
                timed.take_turn(command, group.runs, &workload.answer, PATIENCE)?;
            }
        }
        for row in entrants.into_iter().map(|(_, timed)| timed.into_row()) {
            println!("    {:16} {}", row.engine, summary::timing(&row));
            rows.push(row);
        }
    }
    Ok(rows)
}

fn shell(script: &str, task: &str, runs: usize) -> Outcome<Command> {
    let mut command = Command::new("sh");
    command.args(["-c", &format!("exec {script}")]).stdout(Stdio::piped());
    command.env("TASK", task).env("RUNS", runs.to_string());
    command.env("ROOT", root()).env("RACE", std::env::current_exe()?);
    if let Some(path) = std::env::var_os("VIECUT").filter(|path| !path.is_empty()) {
        command.env("VIECUT", std::path::absolute(path)?);
    }
    command.envs(["RAYON", "OMP", "OPENBLAS"].map(|pool| (format!("{pool}_NUM_THREADS"), "1")));
    // Like mimalloc, the C library's allocator is to keep its memory from one run to the next.
    command.env("MALLOC_TOP_PAD_", "268435456").env("MALLOC_MMAP_MAX_", "0");
    command.env("MALLOC_TRIM_THRESHOLD_", "17179869184");
    // It is to ask for huge pages too.
    command.env("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1");
    Ok(command)
}

/// `None` if the engine is not installed.
fn version(engine: &Engine) -> Outcome<Option<String>> {
    let script = engine.version.as_ref().unwrap_or(&engine.command);
    let output = shell(script, "version", 0)?.output()?;
    Ok(output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().into()))
}

/// One engine on one workload.
struct Timed {
    row: Row,
    times: Vec<f32>,
}

impl Timed {
    /// Reads a warm-up and so many `runs`, each of which must have the `expected` answer.
    fn take_turn(
        &mut self,
        mut command: Command,
        runs: usize,
        expected: &str,
        patience: Duration,
    ) -> Outcome {
        let Self { row, times } = self;
        let mut child = command.spawn()?;
        let output = BufReader::new(child.stdout.take().expect("piped"));
        let (post, lines) = mpsc::channel();
        std::thread::spawn(move || {
            output.lines().map_while(Result::ok).try_for_each(|line| post.send(line).ok())
        });
        let mut finished = 0;
        while row.status == Status::Ok && finished <= runs {
            match lines.recv_timeout(patience) {
                Ok(line) => {
                    let Some(time) = field(&line, "time=") else { continue };
                    if finished > 0 {
                        times.push(time.parse()?);
                    }
                    finished += 1;
                    row.comparisons = field(&line, "comparisons=").map(str::parse).transpose()?;
                    row.answer = shortened(field(&line, "answer=").or(field(&line, "cut=")));
                    if row.answer != expected {
                        row.status = Status::Wrong;
                    }
                }
                Err(RecvTimeoutError::Timeout) => {
                    row.status = Status::Stopped;
                    // The runs that it did finish were quicker.
                    let least = SPENT_RUNNING * patience.as_secs_f32();
                    *times = vec![times.iter().copied().fold(least, f32::min)];
                }
                Err(RecvTimeoutError::Disconnected) => row.status = Status::Failed,
            }
        }
        child.kill()?;
        child.wait()?;
        Ok(())
    }

    fn into_row(self) -> Row {
        let Self { row, mut times } = self;
        if !matches!(row.status, Status::Ok | Status::Stopped) {
            return row;
        }
        times.sort_by(f32::total_cmp);
        Row {
            runs: times.len(),
            median: times.get(times.len() / 2).copied(),
            least: times.first().copied(),
            most: times.last().copied(),
            ..row
        }
    }
}

fn field<'l>(line: &'l str, key: &str) -> Option<&'l str> {
    line.split(' ').find_map(|word| word.strip_prefix(key))
}

fn shortened(answer: Option<&str>) -> String {
    let answer = answer.unwrap_or_default().trim_end_matches(',');
    if answer.len() <= LONGEST_ANSWER {
        return answer.into();
    }
    Sha256::digest(answer)[..6].iter().map(|byte| format!("{byte:02x}")).collect()
}

fn cpu() -> String {
    let facts = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let fact = |key: &str| {
        let line = facts.lines().find(|line| line.starts_with(key));
        line.and_then(|line| line.split(": ").nth(1)).unwrap_or("unknown")
    };
    format!("{} (family {} model {})", fact("model name"), fact("cpu family"), fact("model"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outcome(script: &str, patience: u64) -> Row {
        let row = Row { status: Status::Ok, ..Row::default() };
        let mut timed = Timed { row, times: Vec::new() };
        let command = shell(script, "task", 4).unwrap();
        timed.take_turn(command, 3, "7", Duration::from_millis(patience)).unwrap();
        timed.into_row()
    }

    #[test]
    fn the_first_run_only_warms_up() {
        let row = outcome(r"printf 'reading\n%s answer=7\n' time=9 time=3 time=1 time=2", 60_000);
        assert_eq!([row.least, row.median, row.most], [1.0, 2.0, 3.0].map(Some));
    }

    #[test]
    fn an_engine_that_errs_ends_early_hangs_or_is_absent_gets_no_time_of_its_own() {
        for (answers, status) in [("7 7 7 8", Status::Wrong), ("7 7", Status::Failed)] {
            let row = outcome(&format!(r"printf 'time=1 answer=%s\n' {answers}"), 60_000);
            assert_eq!((row.status, row.median), (status, None));
        }
        assert_eq!(outcome("sleep 60", 1).status, Status::Stopped);
        let absent = Engine { command: "./no-such-peer".into(), version: None };
        assert_eq!(version(&absent).unwrap(), None);
    }
}
