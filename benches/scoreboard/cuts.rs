//! The cut kernel, minimum cut and recovery.

use cmpopt::cuts::{KnownGraph, MinCutOptions, min_cut};
use cmpopt::instances::generate;
use cmpopt::instances::graph::{EdgeList, Format};
use cmpopt::instances::reference::cut_weight;
use cmpopt::kernels::Backend;
use cmpopt::kernels::cut::{CutGraph, Layout, VertexSet};
use cmpopt_benches::{cut_graph, random_sides};
use cmpopt_problems::catalogue::mincut::MinCut;
use cmpopt_problems::catalogue::reconstruct::Reconstruct;
use cmpopt_problems::study::Recipe;

use crate::board::Target::{AtLeast, AtMost, Report};
use crate::board::{Checked, generated, peak_memory, peer, row, seconds, solve, time, two_cores};
use crate::public;

const DENSE: &str = "gnp:n=4096,p=0.5";

pub fn kernel() {
    let (listed, sides) = (generate::graph(DENSE, 0).unwrap(), random_sides(4096, 256));
    let counted =
        |side: &VertexSet| cut_weight(4096, listed.edges(), None, &Vec::from_iter(side.iter()));
    let expected: Vec<u64> = sides.iter().map(|side| counted(side) as u64).collect();
    for &backend in Backend::available().iter().rev() {
        let graph =
            CutGraph::with_layout(4096, listed.edges(), Layout::BitMatrix(backend)).unwrap();
        assert_eq!(graph.cut_values(&sides), expected);
        let (mut cut, mut read) = (f64::MAX, f64::MAX);
        for _ in 0..40 {
            cut =
                cut.min(time(1, || sides.iter().map(|side| graph.cut_value(side)).sum::<u64>()).1);
            read = read
                .min(time(1, || sides.iter().fold(0, |sum, side| sum ^ graph.read_rows(side))).1);
        }
        let from = format!(
            "{} a cut, {} to read the same bytes",
            seconds(cut / 256.0),
            seconds(read / 256.0)
        );
        let target = if backend == Backend::best() { AtLeast(0.7) } else { Report };
        row(
            format!("full cut of G(4096, ½), {backend}: share of the read rate"),
            target,
            read / cut,
            from,
        );
    }
    let graph = cut_graph(DENSE);
    two_cores("256 cuts", 1.7, 50, || graph.cut_values(&sides));
}

/// The value of the cut found, and the comparisons per vertex.
fn per_vertex(recipe: Recipe<'_>) -> (u64, f64) {
    let Checked { truth, found, .. } = solve::<MinCut>(recipe);
    let n = truth.vertices();
    let value = truth.kernel.cut_value(&VertexSet::from_members(n, found.solution));
    (value, found.comparisons as f64 / n as f64)
}

pub fn comparisons() {
    let mut worst = [(f64::NAN, String::new()), (f64::NAN, String::new())];
    for &(file, cores) in public::GRAPHS {
        for core in [None].into_iter().chain(cores.iter().copied().map(Some)) {
            let Some(recipe) = public::recipe(file) else { break };
            let (_, rate) = per_vertex(Recipe { core, ..recipe });
            let worst = &mut worst[usize::from(core.is_some())];
            if worst.0.max(rate) == rate {
                *worst = (rate, core.map_or(file.into(), |k| format!("{file}, {k}-core")));
            }
        }
    }
    row("minimum cut, comparisons / n: worst real graph", AtMost(50.0), worst[0].0, &worst[0].1);
    row("worst real k-core", AtMost(35.0), worst[1].0, &worst[1].1);
    for (spec, target) in [
        (DENSE, AtMost(20.0)),
        ("planted:n=4096,p=0.5,cut=200", AtMost(20.0)),
        ("planted:n=4096,p=0.5,cut=900", AtMost(20.0)),
        ("planted:n=16384,p=0.5,cut=1024", AtMost(20.0)),
        ("regular:n=20000,degree=16", Report),
        ("powerlaw:n=100000,links=5", Report),
        ("bipartite:left=1000,right=2000", Report),
        ("grid:rows=300,columns=300", Report),
        ("hypercube:dimension=15", Report),
        ("ring:cliques=1000,size=20,links=3", Report),
        ("ring:cliques=100,size=100,links=50", Report),
        ("ring:cliques=30,size=300,links=150", Report),
    ] {
        let (value, rate) = per_vertex(generated(spec));
        row(format!("`{spec}`"), target, rate, format!("cut of {value}"));
    }
    for p in [0.01, 0.1, 0.38, 0.5, 0.7, 0.9, 0.99] {
        let n = 2000;
        let found = solve::<Reconstruct>(generated(&format!("gnp:n={n},p={p}"))).found;
        let bits = |k: usize| ((n * (n - 1) / 2 - k) as f64 / (k + 1) as f64).log2();
        let entropy: f64 = (0..found.solution.len()).map(bits).sum();
        let asked = found.comparisons as f64;
        let share = asked / (1.15 * entropy + n as f64 * (n as f64).log2());
        let measure = format!("recovery of G(2000, {p}), comparisons / (1.15 H + n log₂ n)");
        row(measure, AtMost(1.0), share, format!("{:.2} H", asked / entropy));
    }
}

/// The value of a minimum cut, from the edge list.
fn from_edges(listed: &EdgeList) -> u64 {
    let n = listed.vertices();
    let graph = CutGraph::new(n, listed.edges()).unwrap();
    let found = min_cut(n, KnownGraph::new(&graph), &MinCutOptions::default()).unwrap();
    graph.cut_value(&VertexSet::from_members(n, found.side))
}

/// Our seconds and LEMON's.
fn race(spec: &str) -> (f64, f64) {
    let listed = generate::graph(spec, 0).unwrap();
    let (value, ours) = time(2, || from_edges(&listed));
    let lemon = peer(&["target/peers/lemon"], |out| listed.write(Format::Dimacs, out));
    assert_eq!(lemon["value"], value);
    (ours, lemon["seconds"].as_f64().unwrap())
}

pub fn dense() {
    let (ours, lemon) = race(DENSE);
    let from = format!("{} against {}", seconds(ours), seconds(lemon));
    row("G(4096, ½): speed-up over LEMON", AtLeast(100.0), lemon / ours, from);
}

pub fn scale() {
    let tenth = race("planted:n=1e5,degree=32,cut=5").0;
    let ((ours, lemon), memory) = peak_memory(|| race("planted:n=1e6,degree=32,cut=5"));
    let from = |other| format!("{} against {}", seconds(ours), seconds(other));
    row(
        "planted, 10⁶ vertices of degree 32: time / LEMON's",
        AtMost(1.0),
        ours / lemon,
        from(lemon),
    );
    row("time / that of 10⁵ vertices", AtMost(20.0), ours / tenth, from(tenth));
    row("peak memory, GB", AtMost(2.0), memory, "with the hidden graph");
    let listed = generate::graph("planted:n=1e6,degree=32,cut=5", 0).unwrap();
    two_cores("10⁶ vertices", 1.5, 2, || from_edges(&listed));
}
