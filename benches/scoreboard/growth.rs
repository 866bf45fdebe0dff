//! Every command at one size of input and at ten times that, each run in a process of its own.

use std::process::Command;

use cmpopt::conic::{Certificate, ChooseOptions, choose};
use cmpopt::instances::generate;
use cmpopt::instances::graph::Format;
use cmpopt::instances::simulated::Linear;
use cmpopt::kernels::smith::invariant_factors;
use cmpopt_benches::{boolean_points, ternary_matrix};
use cmpopt_study::{Measurement, Profile, Shard, Status, Study};
use serde_json::json;

use crate::board::Target::Report;
use crate::board::{figure, peer, row, seconds, time};

/// The argument that makes this program a study's worker.
pub const WORKER: &str = "--cell";
/// The argument that makes it run one of [`TOOLS`], at a multiple of its size.
pub const TOOL: &str = "--tool";

/// Does a job at a multiple of its size, and returns the seconds.
type Tool = fn(usize) -> f64;

/// The commands that ask nothing.
const TOOLS: [(&str, Tool); 3] = [
    ("`smith`, 40,000 ternary entries", |times| {
        let side = (40_000 * times).isqrt();
        let matrix = ternary_matrix(side, side);
        time(1, || assert_eq!(invariant_factors(&matrix).len(), side)).1
    }),
    ("`generate`, gnp:n=100000,degree=16", |times| {
        let spec = format!("gnp:n={},degree=16", 100_000 * times);
        let write = || generate::graph(&spec, 0).unwrap().write(Format::Metis, std::io::sink());
        time(1, || write().unwrap()).1
    }),
    ("`verify`, boolean:n=2000,dimension=16", |times| {
        let (points, costs) = boolean_points(16, 2000 * times, 0);
        let options = ChooseOptions::default();
        let certificate = choose(&points, Linear::new(&costs), &options).unwrap().certificate;
        let text = certificate.unwrap().to_json(&points);
        time(1, || Certificate::verify_json(&text, &points).unwrap()).1
    }),
];

pub fn be_tool(name: &str, times: usize) {
    let (_, tool) = TOOLS.iter().find(|tool| tool.0 == name).unwrap();
    let took = tool(times);
    println!("{}", json!({ "seconds": took, "peak": cmpopt_study::peak_bytes() }));
}

fn report(name: &str, [small, large]: [&Measurement; 2]) {
    let took = |run: &Measurement| run.solver_seconds + run.oracle_seconds;
    let megabytes = |run: &Measurement| run.peak_bytes.map_or(f64::NAN, |bytes| bytes as f64 / 1e6);
    let mut from = format!(
        "{} to {}; {:.0} to {:.0} MB",
        seconds(took(small)),
        seconds(took(large)),
        megabytes(small),
        megabytes(large)
    );
    if small.comparisons > 0 {
        let growth = figure(large.comparisons as f64 / small.comparisons as f64);
        from += &format!("; {} comparisons, then {growth} times as many", small.comparisons);
    }
    row(name, Report, took(large) / took(small), from);
}

pub fn growth() {
    let program = std::env::current_exe().unwrap();
    let profile = Profile::open("profiles/growth.toml".as_ref()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let mut study = Study::open(&profile, folder.path()).unwrap();
    let worker = || {
        let mut command = Command::new(&program);
        command.arg(WORKER);
        command
    };
    study.run(Shard::WHOLE, false, &worker, &mut |_, _, _| ()).unwrap();
    let mut records = Vec::from_iter(study.records().filter_map(|(_, record)| record));
    while !records.is_empty() {
        let small = records.remove(0);
        let at = records.iter().position(|other| other.cell.method == small.cell.method);
        let pair = [small, records.remove(at.unwrap())].map(|record| {
            assert_eq!(record.status, Status::Ok, "{:?}: {}", record.cell, record.detail);
            record.measurement.as_ref().unwrap()
        });
        let cell = &small.cell;
        report(&format!("`{}` by `{}`, {}", cell.problem, cell.method, cell.instance), pair);
    }
    for (name, _) in TOOLS {
        let [small, large] = ["1", "10"].map(|times| {
            let result = peer(&[program.to_str().unwrap(), TOOL, name, times], |_| Ok(()));
            let mut measured = Measurement::default();
            measured.solver_seconds = result["seconds"].as_f64().unwrap();
            measured.peak_bytes = result["peak"].as_u64();
            measured
        });
        report(name, [&small, &large]);
    }
}
