//! Matchings, intersections and assignments.

use cmpopt::Element;
use cmpopt::instances::Weights;
use cmpopt::instances::simulated::Linear;
use cmpopt::matroids::{
    Goal, Graphic, Intersection, IntersectionOptions, Matchings, Partition, bipartite_matching,
    intersect,
};
use cmpopt::oracle::Feasible;
use cmpopt::paths::{AssignMethod, AssignOptions, Assignments, assign, assign_among};
use cmpopt_benches::bounded_weights;
use cmpopt_problems::catalogue::assign::Assign;
use cmpopt_problems::study::reference::{self, total};
use cmpopt_problems::study::{Recipe, Studied};
use serde_json::json;

use crate::board::Target::{self, AtMost, Report};
use crate::board::{PYTHON, figure, peer, row, seconds, time};
use crate::public;

const SEEDS: u64 = 4;

fn largest() -> IntersectionOptions {
    IntersectionOptions::default().goal(Goal::Largest)
}

/// Random edges on a fifth as many vertices a side.
fn random_edges(count: usize, seed: u64) -> Vec<[u32; 2]> {
    let mut rng = fastrand::Rng::with_seed(seed).fork();
    (0..count).map(|_| [(); 2].map(|()| rng.u32(..count as u32 / 5))).collect()
}

/// Checks `solution` against SciPy's, and sets the two times side by side. Without `edges` it is an
/// assignment.
fn beside_scipy(
    side: usize,
    edges: Option<&[[u32; 2]]>,
    weights: &Weights,
    solution: &[Element],
    ours: f64,
) -> String {
    let mut task = json!({ "side": side, "weights": weights.scaled() });
    if let Some(edges) = edges {
        Matchings::new(edges).check(solution).unwrap();
        task["edges"] = json!(edges);
    } else {
        Assignments::new(side, side).check(solution).unwrap();
    }
    let scipy = peer(&[PYTHON, "benches/peers/assignment.py"], |out| write!(out, "{task}"));
    assert_eq!(scipy["size"], solution.len());
    assert_eq!(scipy["weight"], json!(total(weights, solution)));
    let theirs = scipy["seconds"].as_f64().unwrap();
    format!("{}, {} times SciPy's", seconds(ours), figure(ours / theirs))
}

/// The comparisons of a largest matching, and its time in words.
fn race(
    side: usize,
    edges: &[[u32; 2]],
    weights: &Weights,
    solve: impl FnMut() -> Intersection,
) -> (f64, String) {
    let (found, took) = time(1, solve);
    (found.comparisons as f64, beside_scipy(side, Some(edges), weights, &found.solution, took))
}

fn as_matching(side: usize, edges: &[[u32; 2]], weights: &Weights) -> (f64, String) {
    let solve = || bipartite_matching([side; 2], edges, Linear::new(weights), &largest()).unwrap();
    race(side, edges, weights, solve)
}

/// The matroid that allows one edge at each vertex of one side.
fn one_each(side: usize, edges: &[[u32; 2]], end: usize) -> Partition {
    Partition::new(edges.iter().map(|edge| edge[end]).collect(), vec![1; side]).unwrap()
}

fn as_intersection(side: usize, edges: &[[u32; 2]], weights: &Weights) -> (f64, String) {
    let [left, right] = [0, 1].map(|end| one_each(side, edges, end));
    let solve = || intersect(&left, &right, Linear::new(weights), &largest()).unwrap();
    race(side, edges, weights, solve)
}

type Solver = fn(usize, &[[u32; 2]], &Weights) -> (f64, String);

fn on_random_edges(name: &str, solve: Solver, seeds: u64) {
    let [small, large] = [2000, 20_000].map(|m| {
        let run = |seed| solve(m / 5, &random_edges(m, seed), &bounded_weights(m, 1000, seed));
        let runs = Vec::from_iter((0..seeds).map(run));
        let mean = runs.iter().map(|run| run.0).sum::<f64>() / seeds as f64;
        row(
            format!("{name}, m = {m}: comparisons / m"),
            AtMost(100.0),
            mean / m as f64,
            &runs[0].1,
        );
        mean
    });
    row("exponent of growth", AtMost(1.4), (large / small).log10(), format!("seeds: {seeds}"));
}

/// The costs i × j, which reroute every row as each new one is added.
fn products(n: usize) -> Weights {
    (0..n * n).map(|cell| (cell / n * (cell % n)) as i64).collect()
}

pub fn matchings() {
    on_random_edges("`matching`", as_matching, SEEDS);
    on_random_edges("`intersect` of two partitions", as_intersection, 1);
    let complete = Vec::from_iter((0..100 * 100).map(|cell| [cell / 100, cell % 100]));
    let (comparisons, from) = as_matching(100, &complete, &products(100));
    row("`matching`, 100 × 100, cost i × j: comparisons / m", Report, comparisons / 1e4, from);

    let (arcs, weights) = (random_edges(1000, 0), bounded_weights(1000, 1000, 0));
    let (forests, heads) = (Graphic::new(200, &arcs).unwrap(), one_each(200, &arcs, 1));
    let (found, took) =
        time(1, || intersect(&forests, &heads, Linear::new(&weights), &largest()).unwrap());
    reference::is_best_largest_intersection([&forests, &heads], &weights, &found.solution).unwrap();
    let each = found.comparisons as f64 / 1e3;
    row("largest branching, m = 1000: comparisons / m", Report, each, seconds(took));
}

fn square(name: &str, weights: &Weights, target: Target) {
    let cells = weights.scaled().len();
    let n = cells.isqrt();
    let (found, took) =
        time(1, || assign(n, Linear::new(weights), &AssignOptions::default()).unwrap());
    let from = beside_scipy(n, None, weights, &found.solution, took);
    row(format!("{name}: comparisons / n²"), target, found.comparisons as f64 / cells as f64, from);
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

pub fn assignments() {
    for file in public::ASSIGNMENTS {
        let Some(recipe) = public::recipe(file) else { continue };
        let recipe = Recipe { method: "insertion", ..recipe };
        square(file, &Assign::make(&recipe).unwrap().1, AtMost(5.0));
    }
    square("random costs, n = 1000", &bounded_weights(1_000_000, 1_000_000, 0), AtMost(5.0));
    square("cost i × j, n = 300", &products(300), AtMost(25.0));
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
