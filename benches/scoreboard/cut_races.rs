//! The time of a minimum cut, beside peers that see the graph.

use cmpopt::cuts::{KnownGraph, MinCutOptions, min_cut};
use cmpopt::instances::generate;
use cmpopt::instances::graph::{EdgeList, Format};
use cmpopt::kernels::cut::{CutGraph, VertexSet};
use cmpopt::kernels::graph::Components;

use crate::board::Target::{AtLeast, AtMost, Report};
use crate::board::{PYTHON, peak_memory, peer, row, seconds, time, two_cores};
use crate::cuts::DENSE;
use crate::{matula, public};

const MILLION: &str = "planted:n=1e6,degree=32,cut=5";

/// The value of a minimum cut, from the edge list.
fn from_edges(listed: &EdgeList) -> u64 {
    let n = listed.vertices();
    let graph = CutGraph::new(n, listed.edges()).unwrap();
    let found = min_cut(n, KnownGraph::new(&graph), &MinCutOptions::default()).unwrap();
    graph.cut_value(&VertexSet::from_members(n, found.side))
}

/// The value, and the least time of a few runs.
fn ours(listed: &EdgeList) -> (u64, f64) {
    time(if listed.edges().len() < 1_000_000 { 9 } else { 2 }, || from_edges(listed))
}

fn lemon(listed: &EdgeList, value: u64) -> f64 {
    let found = peer(&["target/peers/lemon"], |out| listed.write(Format::Dimacs, out));
    assert_eq!(found["value"], value);
    found["seconds"].as_f64().unwrap()
}

/// Its seconds as measured, and what its wrapper takes of them.
fn viecut(listed: &EdgeList, value: u64) -> [f64; 2] {
    let found = peer(&[PYTHON, "benches/peers/viecut.py"], |out| {
        let mut numbers =
            [listed.vertices() as u32].into_iter().chain(listed.edges().iter().flatten().copied());
        numbers.try_for_each(|number| out.write_all(&number.to_ne_bytes()))
    });
    assert_eq!(found["value"], value);
    ["seconds", "overhead"].map(|key| found[key].as_f64().unwrap())
}

fn race(name: &str, listed: &EdgeList) {
    let (value, ours) = ours(listed);
    let lemon = lemon(listed, value);
    let [viecut, overhead] = viecut(listed, value);
    // Where the wrapper takes most of the time, the rest is lost in its noise.
    let net = if viecut > 2.0 * overhead { viecut - overhead } else { viecut };
    let from = format!("{}; LEMON {}, VieCut {}", seconds(ours), seconds(lemon), seconds(net));
    row(format!("{name}: speed-up over the faster peer"), Report, lemon.min(net) / ours, from);
}

pub fn peers() {
    for (file, _) in public::GRAPHS {
        let Some(text) = public::open(file) else { continue };
        let listed = EdgeList::read(&text, &Default::default()).unwrap().into_simple();
        race(file.trim_start_matches("graphs/"), &listed);
    }
    for spec in ["grid:rows=1000,columns=1000", "ring:cliques=30,size=300,links=150", MILLION] {
        race(&format!("`{spec}`"), &generate::graph(spec, 0).unwrap());
    }
}

pub fn dense() {
    for spec in [DENSE, "planted:n=4096,p=0.5,cut=200"] {
        let listed = generate::graph(spec, 0).unwrap();
        let (value, ours) = ours(&listed);
        let from = |other| format!("{} against {}", seconds(ours), seconds(other));
        if spec == DENSE {
            let [lemon, viecut] = [lemon(&listed, value), viecut(&listed, value)[0]];
            row(
                format!("`{spec}`: speed-up over LEMON"),
                AtLeast(100.0),
                lemon / ours,
                from(lemon),
            );
            row("over VieCut", Report, viecut / ours, from(viecut));
        }
        let n = listed.vertices();
        let hidden = CutGraph::new(n, listed.edges()).unwrap();
        let (_, blind) = time(9, || min_cut(n, KnownGraph::new(&hidden), &Default::default()));
        let matrix = matula::Matrix::new(n, listed.edges());
        let (seen, sighted) = time(9, || matula::min_cut(&matrix));
        assert_eq!(seen, value);
        let from = format!("{} against {}", seconds(blind), seconds(sighted));
        row(format!("`{spec}`: time / that of Matula's method"), Report, blind / sighted, from);
    }
}

pub fn scale() {
    let listed = generate::graph(MILLION, 0).unwrap();
    two_cores(&format!("`{MILLION}`"), 1.5, 3, || from_edges(&listed));
    drop(listed);
    let planted = |n| {
        let listed = generate::graph(&format!("planted:n={n},degree=16,cut=5"), 0).unwrap();
        let (value, took) = time(2, || from_edges(&listed));
        // A cut of one edge is least if the graph is connected, and these have such a cut.
        let mut components = Components::new(listed.vertices());
        let joins = listed.edges().iter().filter(|&&ends| components.join(ends)).count();
        assert_eq!(value, u64::from(joins + 1 == listed.vertices()));
        took
    };
    let tenth = planted("1e6");
    let (whole, memory) = peak_memory(|| planted("1e7"));
    let from = format!("{} against {}", seconds(whole), seconds(tenth));
    row(
        "planted, 10⁷ vertices of degree 16: time / that of 10⁶",
        AtMost(15.0),
        whole / tenth,
        from,
    );
    row("peak memory, GB", AtMost(4.0), memory, "with the edge list and the hidden graph");
}
