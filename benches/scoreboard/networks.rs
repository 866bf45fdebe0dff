//! Forests and walks.

use std::cmp::Ordering;

use cmpopt::instances::graph::{EdgeList, ReadOptions};
use cmpopt::instances::simulated::Linear;
use cmpopt::instances::{Weights, generate};
use cmpopt::matroids::spanning_forest;
use cmpopt::oracle::Budget;
use cmpopt::paths::{Route, Walks, shortest_walk};
use cmpopt::{Failure, from_fn};
use cmpopt_problems::catalogue::mst::SpanningForest;
use cmpopt_problems::study::reference::total;
use petgraph::algo::{dijkstra, min_spanning_tree};
use petgraph::{Directed, EdgeType, Graph, Undirected};

use crate::board::Target::{AtMost, Report};
use crate::board::{generated, peak_memory, row, seconds, solve, time};
use crate::public;

pub fn visible<D: EdgeType>(graph: &EdgeList, weights: &Weights) -> Graph<(), i64, D> {
    Graph::from_edges(
        graph.edges().iter().zip(weights.scaled()).map(|(&[u, v], &weight)| (u, v, weight as i64)),
    )
}

/// Reports the time of a question whose sides are written out, from the first `questions` of a run.
fn written_out(
    name: &str,
    weights: &Weights,
    questions: u64,
    run: impl Fn(&mut dyn cmpopt::Oracle<Error = std::convert::Infallible>) -> Option<Failure>,
) {
    let compare = |a: &[u32], b: &[u32]| -> Ordering { total(weights, a).cmp(&total(weights, b)) };
    let [idle, busy] = [0, questions]
        .map(|budget| time(1, || run(&mut Budget::new(from_fn(compare), budget)).unwrap()).1);
    row(
        format!("{name}, both sides written out: µs a question"),
        Report,
        (busy - idle) / questions as f64 * 1e6,
        format!("the first {questions}"),
    );
}

fn race<D: EdgeType>(name: &str, graph: &EdgeList) {
    let distinct_edges = graph.clone().into_simple().edges().len();
    let (n, edges, weights) =
        (graph.vertices(), graph.edges(), Weights::new(graph.weights().unwrap()).unwrap());
    let runs = if n < 100_000 { 15 } else { 3 };
    let against = |ours, theirs| format!("{} against {}", seconds(ours), seconds(theirs));

    let (forest, ours) = time(runs, || spanning_forest(n, edges, Linear::new(&weights)).unwrap());
    let seen = visible::<Undirected>(graph, &weights);
    let weight = |element| {
        if let petgraph::data::Element::Edge { weight, .. } = element { weight } else { 0 }
    };
    let (least, theirs) = time(runs, || min_spanning_tree(&seen).map(weight).sum::<i64>());
    assert_eq!(total(&weights, &forest.solution), i128::from(least));
    row(
        format!("forest, {name}: time / Kruskal's"),
        AtMost(5.0),
        ours / theirs,
        against(ours, theirs),
    );
    row(
        format!("forest, {name}: comparisons / m"),
        AtMost(8.0),
        forest.comparisons as f64 / distinct_edges as f64,
        "m counts distinct edges",
    );
    written_out(&format!("forest, {name}"), &weights, 2_000_000 / n as u64 + 5, |judge| {
        spanning_forest(n, edges, judge).err()
    });

    let (walks, arcs) = if D::is_directed() {
        (Walks::directed(n, edges, 0, n as u32 - 1), edges.len())
    } else {
        (Walks::undirected(n, edges, 0, n as u32 - 1), 2 * edges.len())
    };
    let (found, ours) = time(runs, || shortest_walk(&walks, Linear::new(&weights)).unwrap());
    let (seen, target) = (visible::<D>(graph, &weights), (n as u32 - 1).into());
    let (reached, theirs) =
        time(runs, || dijkstra(&seen, 0.into(), Some(target), |edge| *edge.weight()));
    let least = reached[&target];
    assert!(
        matches!(&found.route, Route::Path(path) if total(&weights, path) == i128::from(least))
    );
    row(
        format!("path, {name}: time / Dijkstra's"),
        AtMost(5.0),
        ours / theirs,
        format!("{}, which reaches {} of {n} vertices", against(ours, theirs), reached.len()),
    );
    let (_, whole) = time(runs, || dijkstra(&seen, 0.into(), None, |edge| *edge.weight()));
    row("the same, if Dijkstra labels every vertex", Report, ours / whole, against(ours, whole));
    row(
        format!("path, {name}: comparisons / arcs"),
        AtMost(2.0),
        found.comparisons as f64 / arcs as f64,
        "first vertex to last",
    );
    written_out(&format!("path, {name}"), &weights, found.comparisons.min(200_000) / 2, |judge| {
        shortest_walk(&walks, judge).err()
    });
}

pub fn forests_and_paths() {
    for file in public::ROADS {
        let Some(text) = public::open(file) else { continue };
        race::<Directed>(file, &EdgeList::read(&text, &ReadOptions::default()).unwrap());
    }
    let grid = generate::graph("grid:rows=1000,columns=1000,weights=1000", 0).unwrap();
    let ((), memory) = peak_memory(|| race::<Undirected>("1000 × 1000 grid", &grid));
    row("peak memory on the grid, GB", Report, memory, "with petgraph's copies");

    let complete = solve::<SpanningForest>(generated("gnp:n=500,p=1,weights=1e9"));
    row(
        "forest, complete graph of 500: comparisons / m",
        AtMost(4.0),
        complete.found.comparisons as f64 / complete.problem.edges.len() as f64,
        "",
    );
}
