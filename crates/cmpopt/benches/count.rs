//! An algorithm of your own beside `flow`, with criterion counting comparisons in place of time.
//!
//! Run it with `cargo bench --package cmpopt --features criterion --bench count`.

use std::cell::LazyCell;

use cmpopt::criterion::Counter;
use cmpopt::cuts::{KnownGraph, MinCutOptions, NonTrivialCuts, min_cut};
use cmpopt::instances::generate;
use cmpopt::instances::reference::{cut_weight, min_cut_weight};
use cmpopt::kernels::cut::CutGraph;
use cmpopt::oracle::{Checked, Counting, Pair};
use cmpopt::{Error, Oracle};

/// Your algorithm. This one takes a vertex of least degree, which is right in most random graphs.
fn lightest_vertex<O: Oracle>(vertices: u32, oracle: &mut O) -> Result<Vec<u32>, Error<O::Error>> {
    let mut best = 0;
    for vertex in 1..vertices {
        if oracle.ask(&Pair::new(&[vertex], &[best]))?.is_lt() {
            best = vertex;
        }
    }
    Ok(vec![best])
}

/// The comparisons of the `method` on a graph of `n` vertices, once its questions and its cut are checked.
fn comparisons(method: &str, n: usize) -> Result<u64, Box<dyn std::error::Error>> {
    let graph = generate::graph(&format!("gnp:n={n},degree=16"), 0)?;
    let hidden = CutGraph::new(n, graph.edges())?;
    let mut oracle = Counting::new(Checked::new(KnownGraph::new(&hidden), NonTrivialCuts::new(n)));
    let side = match method {
        "flow" => min_cut(n, &mut oracle, &MinCutOptions::default())?.side,
        _ => lightest_vertex(n as u32, &mut oracle)?,
    };
    assert_eq!(
        Some(cut_weight(n, graph.edges(), None, &side)),
        min_cut_weight(n, graph.edges(), None)
    );
    Ok(oracle.count())
}

fn main() {
    let mut counter = Counter::from_arguments("comparisons");
    for method in ["lightest-vertex", "flow"] {
        for n in [100, 1000] {
            let count =
                LazyCell::new(|| comparisons(method, n).expect("a simulated judge never fails"));
            counter.report(method, &n.to_string(), || *count as f64);
        }
    }
}
