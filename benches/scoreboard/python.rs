//! What the Python package adds to the work in Rust, and how soon it hears of Ctrl-C.

use cmpopt::cuts::{KnownGraph, MinCutOptions, min_cut};
use cmpopt::instances::generate;
use cmpopt::kernels::cut::CutGraph;

use crate::board::Target::AtMost;
use crate::board::{PYTHON, peer, row, seconds, time};

const PLANTED: &str = "planted:n=1e6,degree=20,cut=5";
/// The machine's speed drifts, so the two sides take turns and the median ratio counts.
const TURNS: usize = 5;
const RUNS: usize = 2;
const SOURCES: [&str; 2] = ["NumPy", "SciPy"];

pub fn python() {
    embedded_cut();
    signals();
}

fn embedded_cut() {
    let graph = generate::graph(PLANTED, 0).unwrap();
    let turn = |_| {
        let (found, rust) = time(RUNS, || {
            let hidden = CutGraph::new(graph.vertices(), graph.edges()).unwrap();
            min_cut(graph.vertices(), KnownGraph::new(&hidden), &MinCutOptions::default()).unwrap()
        });
        let is_inside = |vertex: &u32| found.side.binary_search(vertex).is_ok();
        let least = graph.edges().iter().filter(|[u, v]| is_inside(u) != is_inside(v)).count();
        let command = [PYTHON, "benches/peers/embedded_cut.py", PLANTED, &RUNS.to_string()];
        let timed = peer(&command, |_| Ok(()));
        SOURCES.map(|source| {
            assert_eq!(timed[source]["value"], least);
            (timed[source]["seconds"].as_f64().unwrap(), rust)
        })
    };
    let turns = Vec::from_iter((0..TURNS).map(turn));
    for (at, source) in SOURCES.into_iter().enumerate() {
        let mut times = Vec::from_iter(turns.iter().map(|turn| turn[at]));
        let ratio = |(python, rust): (f64, f64)| python / rust;
        times.sort_by(|&a, &b| ratio(a).total_cmp(&ratio(b)));
        let (python, rust) = times[TURNS / 2];
        row(
            format!("minimum cut of 10⁷ edges from {source}: time / Rust's"),
            AtMost(1.3),
            python / rust,
            format!(
                "{} against {}; {:.2} to {:.2} in {TURNS} turns",
                seconds(python),
                seconds(rust),
                ratio(times[0]),
                ratio(times[TURNS - 1])
            ),
        );
    }
}

fn signals() {
    let waits = peer(&[PYTHON, "benches/peers/signals.py"], |_| Ok(()));
    let waits = waits.as_object().unwrap();
    let timed = waits.iter().map(|(call, wait)| (call, wait.as_f64().unwrap()));
    let (call, longest) = timed.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
    let from = format!("`{call}`, the worst of {} long calls", waits.len());
    row("longest wait for a signal, seconds", AtMost(1.0), longest, from);
}
