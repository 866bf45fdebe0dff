//! What the Python package adds to the work in Rust, and how soon it hears of Ctrl-C.

use cmpopt::cuts::{KnownGraph, MinCutOptions, min_cut};
use cmpopt::instances::generate;
use cmpopt::kernels::cut::CutGraph;

use crate::board::Target::AtMost;
use crate::board::{PYTHON, peer, row, seconds, time};

const PLANTED: &str = "planted:n=1e6,degree=20,cut=5";
const RUNS: usize = 5;

pub fn python() {
    let graph = generate::graph(PLANTED, 0).unwrap();
    let (found, rust) = time(RUNS, || {
        let hidden = CutGraph::new(graph.vertices(), graph.edges()).unwrap();
        min_cut(graph.vertices(), KnownGraph::new(&hidden), &MinCutOptions::default()).unwrap()
    });
    let is_inside = |vertex: &u32| found.side.binary_search(vertex).is_ok();
    let least = graph.edges().iter().filter(|[u, v]| is_inside(u) != is_inside(v)).count();
    let timed =
        peer(&[PYTHON, "benches/peers/embedded_cut.py", PLANTED, &RUNS.to_string()], |_| Ok(()));
    for source in ["NumPy", "SciPy"] {
        assert_eq!(timed[source]["value"], least);
        let took = timed[source]["seconds"].as_f64().unwrap();
        let from = format!("{} against {}", seconds(took), seconds(rust));
        row(
            format!("minimum cut of 10⁷ edges from {source}: time / Rust's"),
            AtMost(1.3),
            took / rust,
            from,
        );
    }

    let waits = peer(&[PYTHON, "benches/peers/signals.py"], |_| Ok(()));
    let waits = waits.as_object().unwrap();
    let timed = waits.iter().map(|(call, wait)| (call, wait.as_f64().unwrap()));
    let (call, longest) = timed.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
    let from = format!("`{call}`, the worst of {} long calls", waits.len());
    row("longest wait for a signal, seconds", AtMost(1.0), longest, from);
}
