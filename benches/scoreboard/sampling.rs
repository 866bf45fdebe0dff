//! Sampling, sparsifiers and weighted cuts.

use cmpopt::cuts::heavy::densest_subgraph;
use cmpopt::cuts::weighted::{by_cone, by_marginals, by_subsets};
use cmpopt::cuts::{
    KnownGraph, MinCut, MinCutMethod, MinCutOptions, SamplingOptions, min_cut, reconstruct,
    sample_edges, sparsify,
};
use cmpopt::instances::graph::{EdgeList, ReadOptions};
use cmpopt::instances::reference::{cut_weight, min_cut_weight};
use cmpopt::instances::simulated::{Linear, WeightedCuts};
use cmpopt::instances::{Weights, generate};
use cmpopt::kernels::cut::{CutGraph, VertexSet};
use cmpopt::{Failure, Guarantee};
use cmpopt_benches::cut_graph;
use rayon::prelude::*;

use crate::board::Target::{AtLeast, AtMost, Report};
use crate::board::{real_data, row, seconds, time};

pub fn sampling() {
    for (spec, k) in [
        ("gnp:n=4096,p=0.5", 4096),
        ("gnp:n=4096,p=0.5", 400_000),
        ("gnp:n=4096,degree=32", 4096),
        ("gnp:n=4096,degree=32", 40_000),
    ] {
        let asked = sample_edges(4096, k, KnownGraph::new(&cut_graph(spec)), &Default::default())
            .unwrap()
            .comparisons;
        row(
            format!("{k} edges of `{spec}`: comparisons / ((n + k) log₂ n)"),
            Report,
            asked as f64 / (4096 + k) as f64 / 12.0,
            "",
        );
    }
    let graph = cut_graph("gnp:n=4096,p=0.5");
    let sparse =
        sparsify(4096, KnownGraph::new(&graph), &SamplingOptions::default().epsilon(0.5)).unwrap();
    let edges = (0..4096).map(|vertex| graph.degree(vertex)).sum::<usize>() / 2;
    row(
        "sparsifier of G(4096, ½), ε = 0.5: share of the edges",
        AtMost(0.25),
        sparse.edges.len() as f64 / edges as f64,
        format!("{} comparisons", sparse.comparisons),
    );

    let (mut worst, mut sampled) = (1f64, 0);
    for (text, _) in real_data("graph").into_iter().filter(|(_, known)| known["core"].is_null()) {
        let listed = EdgeList::read(&text, &ReadOptions::default()).unwrap().into_simple();
        let graph = CutGraph::new(listed.vertices(), listed.edges()).unwrap();
        let [(exact, _), (found, guarantee)] = [1e-3, 0.5].map(|epsilon| {
            let found = densest_subgraph(
                listed.vertices(),
                KnownGraph::new(&graph),
                &SamplingOptions::default().epsilon(epsilon),
            )
            .unwrap();
            let set = VertexSet::from_members(listed.vertices(), found.solution);
            (
                set.iter().map(|vertex| graph.neighbours_in(vertex, &set)).sum::<usize>() as f64
                    / set.len() as f64,
                found.guarantee,
            )
        });
        (worst, sampled) =
            (worst.min(found / exact), sampled + usize::from(guarantee != Guarantee::Exact));
    }
    row(
        "densest subgraph, ε = 0.5: worst share of the optimum on real graphs",
        AtLeast(0.5),
        worst,
        format!("{sampled} are dense enough to be sampled"),
    );
}

/// The value, comparisons and guarantee of one minimum cut.
fn solve(graph: &CutGraph, method: MinCutMethod, seed: u64) -> (u64, f64, Guarantee) {
    let found = min_cut(
        graph.vertices(),
        KnownGraph::new(graph),
        &MinCutOptions::default().method(method).seed(seed),
    )
    .unwrap();
    (
        graph.cut_value(&VertexSet::from_members(graph.vertices(), found.side)),
        found.comparisons as f64,
        found.guarantee,
    )
}

pub fn growth() {
    let [first, _, last] = [1024, 4096, 16_384].map(|n| {
        let graph = cut_graph(&format!("planted:n={n},p=0.5,cut={}", n / 16));
        let ((ours, took), flow) = (
            time(1, || solve(&graph, MinCutMethod::Sparsifier, 0)),
            solve(&graph, MinCutMethod::Flow, 0),
        );
        assert_eq!(ours.0, flow.0);
        row(
            format!("planted, n = {n}: comparisons / n"),
            Report,
            ours.1 / n as f64,
            format!("{}; `flow` asks {:.1}", seconds(took), flow.1 / n as f64),
        );
        if n == 16_384 {
            let recovery = reconstruct(n, KnownGraph::new(&graph)).unwrap().comparisons;
            row(
                "share of recovery's comparisons",
                AtMost(0.2),
                ours.1 / recovery as f64,
                format!("recovery asks {recovery}"),
            );
        }
        ours.1
    });
    row("exponent of growth from 1,024 to 16,384", AtMost(1.35), (last / first).log2() / 4.0, "");
}

pub fn failures() {
    let run = |seed: u64| {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (n, p) = (rng.u32(900..1200), 0.7 + 0.3 * rng.f64());
        let spec = match seed % 4 {
            0 => format!("ring:cliques=3,size={},links={}", n / 3 + 50, rng.u32(1..n / 5)),
            1 => format!(
                "planted:n={n},p={p},cut={}",
                (f64::from(n) * p * (0.43 + 0.06 * rng.f64())) as u32
            ),
            _ => format!("planted:n={n},p={p},cut={}", rng.u32(..n / 3)),
        };
        let graph = cut_graph(&format!("{spec},seed={seed}"));
        let found = solve(&graph, MinCutMethod::Sparsifier, seed);
        (found.0 == solve(&graph, MinCutMethod::Flow, 0).0, found.2 == Guarantee::Likely)
    };
    let runs: Vec<_> = (0..1000).into_par_iter().map(run).collect();
    let from = format!(
        "{} of them sampled; the others were read whole",
        runs.iter().filter(|run| run.1).count()
    );
    row(
        "right answers in 1,000 runs on planted cuts and rings",
        AtLeast(1000.0),
        runs.iter().filter(|run| run.0).count() as f64,
        from,
    );
}

pub fn weighted() {
    for (text, known) in real_data("weighted_graph") {
        let graph =
            EdgeList::read(&text, &ReadOptions::default()).unwrap().into_weighted(true).unwrap();
        let (n, edges, weights) =
            (graph.vertices(), graph.edges(), Weights::new(graph.weights().unwrap()).unwrap());
        let marginals = time(1, || by_marginals(n, WeightedCuts::new(n, edges, &weights)).unwrap());
        for (name, (found, took)) in [
            ("marginals", marginals),
            ("subsets", time(1, || by_subsets(n, edges, Linear::new(&weights)).unwrap())),
        ] {
            assert_eq!(
                weights
                    .unscale(cut_weight(n, edges, Some(weights.scaled()), &found.side))
                    .to_string(),
                known["min_cut"].to_string()
            );
            row(
                format!("`{name}`, {}: comparisons", known["file"].as_str().unwrap()),
                Report,
                found.comparisons as f64,
                seconds(took),
            );
        }
    }
    for spec in ["grid:rows=100,columns=100,weights=100", "gnp:n=5000,degree=16,weights=100"] {
        generated("marginals", spec, by_marginals);
    }
    for n in [12, 16] {
        let spec = format!("planted:n={n},p=0.8,cut=3,weights=1e6");
        generated("cone", &spec, |n, judge| by_cone(n, judge, &Default::default()));
    }
}

fn generated(name: &str, spec: &str, solve: fn(usize, WeightedCuts) -> Result<MinCut, Failure>) {
    let graph = generate::graph(spec, 0).unwrap();
    let (n, edges, weights) =
        (graph.vertices(), graph.edges(), Weights::new(graph.weights().unwrap()).unwrap());
    let (found, took) = time(1, || solve(n, WeightedCuts::new(n, edges, &weights)).unwrap());
    assert_eq!(
        Some(cut_weight(n, edges, Some(weights.scaled()), &found.side)),
        min_cut_weight(n, edges, Some(weights.scaled()))
    );
    row(
        format!("`{name}`, `{spec}`: comparisons"),
        Report,
        found.comparisons as f64,
        seconds(took),
    );
}
