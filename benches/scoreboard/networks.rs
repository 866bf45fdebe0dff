//! Forests, walks, intersections and assignments.

use std::cmp::Ordering;

use cmpopt::instances::graph::{EdgeList, ReadOptions};
use cmpopt::instances::simulated::Linear;
use cmpopt::instances::{Weights, generate};
use cmpopt::matroids::{
    Goal, Graphic, IntersectionOptions, Matchings, Partition, bipartite_matching, intersect,
    spanning_forest,
};
use cmpopt::oracle::{Budget, Feasible};
use cmpopt::paths::{
    AssignMethod, AssignOptions, Assignments, Route, Walks, assign, assign_among, shortest_walk,
};
use cmpopt::{Failure, from_fn};
use cmpopt_benches::bounded_weights;
use cmpopt_problems::catalogue::assign::Assign;
use cmpopt_problems::catalogue::mst::SpanningForest;
use cmpopt_problems::study::reference::{self, total};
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
    let (least, theirs) =
        time(runs, || dijkstra(&seen, 0.into(), Some(target), |edge| *edge.weight())[&target]);
    assert!(
        matches!(&found.route, Route::Path(path) if total(&weights, path) == i128::from(least))
    );
    row(
        format!("path, {name}: time / Dijkstra's"),
        if n > 10_000 { AtMost(5.0) } else { Report },
        ours / theirs,
        against(ours, theirs),
    );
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

/// An assignment with no more rows than columns, in which only some cells are allowed.
fn patterned(
    name: &str,
    [rows, columns]: [usize; 2],
    mut allows: impl FnMut(usize, usize) -> bool,
) {
    let allowed: Vec<bool> =
        (0..rows * columns).map(|cell| allows(cell / columns, cell % columns)).collect();
    let forbidden = (0..).zip(&allowed).filter(|(_, allowed)| !**allowed).map(|(cell, _)| cell);
    let family = Assignments::new(rows, columns).forbid(forbidden);
    let weights = bounded_weights(rows * columns, 1000, 0);
    let (found, took) = time(1, || {
        assign_among(&family, Linear::new(&weights), &AssignOptions::default()).unwrap()
    });
    let padded = |row, column| match allowed.get(row * columns + column) {
        Some(true) => weights.scaled()[row * columns + column],
        Some(false) => 1 << 40,
        None => 0,
    };
    family.check(&found.solution).unwrap();
    assert_eq!(total(&weights, &found.solution), reference::assignment(columns, padded));
    let cells = allowed.iter().filter(|&&allowed| allowed).count();
    let from = format!("{}, in {}", found.guarantee, seconds(took));
    row(
        format!("{name}: comparisons / allowed cell"),
        Report,
        found.comparisons as f64 / cells as f64,
        from,
    );
}

pub fn matchings() {
    let largest = IntersectionOptions::default().goal(Goal::Largest);
    for n in [125, 250, 500, 1000] {
        let vertices = n / 5;
        let weights = bounded_weights(n, 1000, 0);
        let mut rng = fastrand::Rng::with_seed(0);
        let arcs: Vec<[u32; 2]> =
            (0..n).map(|_| [(); 2].map(|()| rng.u32(..vertices as u32))).collect();
        let heads =
            Partition::new(arcs.iter().map(|arc| arc[1]).collect(), vec![1; vertices]).unwrap();
        let forests = Graphic::new(vertices, &arcs).unwrap();
        let (branching, took) =
            time(1, || intersect(&forests, &heads, Linear::new(&weights), &largest).unwrap());
        reference::is_best_largest_intersection([&forests, &heads], &weights, &branching.solution)
            .unwrap();
        row(
            format!("largest branching of {n} arcs: comparisons"),
            Report,
            branching.comparisons as f64,
            seconds(took),
        );
        let (matching, took) = time(1, || {
            bipartite_matching([vertices; 2], &arcs, Linear::new(&weights), &largest).unwrap()
        });
        Matchings::new(&arcs).check(&matching.solution).unwrap();
        let least = reference::largest_matching(vertices, &arcs, weights.scaled());
        assert_eq!(total(&weights, &matching.solution), least);
        row(
            format!("largest matching of {n} edges: comparisons"),
            Report,
            matching.comparisons as f64,
            seconds(took),
        );
    }
    for recipe in public::ASSIGNMENTS.iter().filter_map(|file| public::recipe(file)) {
        let solved = solve::<Assign>(recipe);
        let n = solved.problem.assignments.rows();
        let found = solved.found;
        let from = format!("{} comparisons in {}", found.comparisons, seconds(solved.seconds));
        row(
            format!("assign{n}, `insertion`: comparisons / n³"),
            AtMost(0.5),
            found.comparisons as f64 / n.pow(3) as f64,
            from,
        );
    }
    let mut rng = fastrand::Rng::with_seed(0);
    patterned("100 × 1000", [100, 1000], |_, _| true);
    patterned("300 × 300, half forbidden", [300; 2], |_, _| rng.bool());
    patterned("1000 × 1000, five cells a row", [1000; 2], |row, column| {
        row == column || rng.u32(..250) == 0
    });
    for width in [2, 5] {
        patterned(&format!("300 × 300, a band of ±{width}"), [300; 2], |row, column| {
            row.abs_diff(column) <= width
        });
    }
    let weights = bounded_weights(64, 1000, 0);
    let [(ellipsoid, took), (insertion, _)] = [AssignMethod::Ellipsoid, AssignMethod::Insertion]
        .map(|method| {
            time(1, || {
                assign(8, Linear::new(&weights), &AssignOptions::default().method(method)).unwrap()
            })
        });
    let least = reference::assignment(8, |row, column| weights.scaled()[row * 8 + column]);
    assert_eq!([&ellipsoid, &insertion].map(|found| total(&weights, &found.solution)), [least; 2]);
    row(
        "8 × 8, `ellipsoid`: comparisons",
        Report,
        ellipsoid.comparisons as f64,
        format!("{}; `insertion` asks {}", seconds(took), insertion.comparisons),
    );
}
