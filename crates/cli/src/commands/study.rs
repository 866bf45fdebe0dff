use std::io::IsTerminal;
use std::path::PathBuf;
use std::process::Command;

use cmpopt_problems::command::printable;
use cmpopt_study::{Profile, Progress, Shard, Status, Study};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::json;

use crate::exit::Exit;
use crate::report::{self, Layout};
use crate::terminal;

/// Run a scaling study, and write results.csv, results.tex, report.html and figures
///
/// Finished cells are kept in the folder, so the same command goes on after an interruption.
#[derive(clap::Args)]
pub struct Args {
    /// A TOML profile, such as profiles/smoke.toml
    profile: PathBuf,

    /// The folder for the results
    #[arg(long, value_name = "DIR")]
    out: PathBuf,

    /// Measure this program too, as the method `outside`, in each series that can take a solver
    #[arg(long, value_name = "CMD")]
    solver_cmd: Option<String>,

    /// Run only every N-th cell, from the I-th on; I counts from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,

    /// Run nothing: gather the shards in the output folder, and in any others named here
    #[arg(long, value_name = "DIR", num_args = 0.., conflicts_with_all = ["shard", "retry"])]
    merge: Option<Vec<PathBuf>>,

    /// An earlier study's folder: mark what has changed in comparisons, rounds and time
    #[arg(long, value_name = "DIR")]
    baseline: Option<PathBuf>,

    /// Run cells again that failed or timed out
    #[arg(long)]
    retry: bool,

    /// Replace a table, report or figure that no study wrote
    #[arg(long)]
    force: bool,

    /// Print one JSON object instead of a summary
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<(), Exit> {
    let profile =
        Profile::open_with(&args.profile, args.solver_cmd.as_deref()).map_err(Exit::usage)?;
    let mut study = Study::open(&profile, &args.out, args.force).map_err(Exit::usage)?;
    if let Some(folder) = &args.baseline {
        study.set_baseline(folder).map_err(Exit::usage)?;
    }
    match &args.merge {
        Some(folders) => {
            folders.iter().try_for_each(|folder| study.merge(folder)).map_err(Exit::usage)?
        }
        None => run_cells(&mut study, args)?,
    }
    study.write().map_err(Exit::usage)?;
    for (cell, record) in study.records() {
        let notices = record.iter().flat_map(|record| &record.notices);
        terminal::note(&Vec::from_iter(
            notices.map(|notice| format!("{}: {notice}", cell.instance)),
        ));
    }
    if study.strays() > 0 {
        terminal::note(&[format!(
            "records of another profile or of a changed or missing file or solver are kept but not reported: {}",
            study.strays()
        )]);
    }

    let count = |status: Option<Status>| {
        study.records().filter(|(_, record)| record.map(|record| record.status) == status).count()
    };
    let cells = profile.cells().count();
    let ok = count(Some(Status::Ok));
    let pending = count(None);
    let counts = [
        ("cells", cells),
        ("ok", ok),
        ("wrong", count(Some(Status::Wrong))),
        ("failed", count(Some(Status::Failed))),
        ("timeout", count(Some(Status::Timeout))),
        ("pending", pending),
    ];
    let files = [
        ("results", "results.csv"),
        ("latex", "results.tex"),
        ("figures", "figures"),
        ("report", "report.html"),
    ]
    .map(|(key, name)| (key, json!(args.out.join(name).to_string_lossy())));
    report::emit(
        Layout::json_if(args.json),
        [("problem", json!("study"))]
            .into_iter()
            .chain(counts.map(|(key, count)| (key, json!(count))))
            .chain(study.changes().map(|changes| ("baseline", json!(changes))))
            .chain(files),
    )?;
    match cells - ok - if args.shard.is_some() { pending } else { 0 } {
        0 => Ok(()),
        bad => Err(Exit::incomplete(format!(
            "{bad} of {cells} cells are wrong or have no result; the report says why"
        ))),
    }
}

fn run_cells(study: &mut Study<'_>, args: &Args) -> Result<(), Exit> {
    let executable = std::env::current_exe().map_err(Exit::usage)?;
    let worker = || {
        let mut command = Command::new(&executable);
        command.args(["study-cell", "--threads", &rayon::current_num_threads().to_string()]);
        command
    };
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {wide_msg}\n{prefix}")
        .expect("a fixed template");
    let bar = ProgressBar::new(0).with_style(style).with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(std::time::Duration::from_millis(500));
    let mut progress = |Progress { done, total, cell, status, .. }: Progress<'_>| {
        let name = printable(&format!(
            "{} {} on {}, seed {}",
            cell.problem, cell.method, cell.instance, cell.seed
        ));
        if status.is_none() && !std::io::stderr().is_terminal() {
            terminal::warn(&format!("cell {} of {total}: {name}", done + 1));
        }
        bar.set_length(total as u64);
        bar.set_position(done as u64);
        bar.set_message(name);
        bar.set_prefix(status.unwrap_or_default().to_owned());
    };
    study
        .run(args.shard.unwrap_or(Shard::WHOLE), args.retry, &worker, &mut progress)
        .map_err(Exit::usage)
}
