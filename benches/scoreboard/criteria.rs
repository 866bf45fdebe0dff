//! Searches over criteria.

use std::time::Instant;

use cmpopt::Guarantee;
use cmpopt::criteria::{Criteria, Criterion, Family, Optimizer, SearchOptions, search};
use cmpopt::instances::Weights;
use cmpopt::instances::graph::EdgeList;
use cmpopt::oracle::from_totals_fn;
use cmpopt_problems::catalogue::mst::SpanningForest;
use cmpopt_problems::catalogue::path::ShortestWalk;
use cmpopt_problems::study::reference;
use cmpopt_tests::Knapsack;
use fastrand::Rng;
use petgraph::Directed;
use petgraph::algo::dijkstra;

use crate::board::Target::AtMost;
use crate::board::{row, seconds, time};
use crate::networks::visible;
use crate::public;

/// A column for each criterion.
type Columns = Vec<Vec<i64>>;

fn dot(a: impl Iterator<Item = i64>, b: &[i64]) -> i64 {
    a.zip(b).map(|(a, b)| a * b).sum()
}

/// Reports the median questions over seeded weights, which are uniform up to 1,000 times `units`.
/// `least` gives the true optimum. Returns the longest wait for a question or for the result.
fn measure(
    name: &str,
    optimizer: impl Optimizer + Copy,
    units: &[i64],
    per_criterion: usize,
    least: impl Fn(&[i64]) -> i128,
) -> f64 {
    let runs = if units.len() < 8 { 41 } else { 11 };
    let mut longest_wait = 0f64;
    let mut figures = [const { Vec::new() }; 4];
    for seed in 0..runs {
        let mut rng = Rng::with_seed(!seed);
        let weights: Vec<i64> = units.iter().map(|unit| unit * rng.i64(1..=1000)).collect();
        let cost = |totals: &[f64]| dot(totals.iter().map(|&total| total as i64), &weights);
        let mut times = vec![Instant::now()];
        let judge = from_totals_fn(|a, b| {
            times.push(Instant::now());
            cost(a).cmp(&cost(b))
        });
        let found = search(optimizer, judge, &SearchOptions::default().seed(seed)).unwrap();
        times.push(Instant::now());
        let totals: Vec<f64> =
            found.leader.solution.totals.iter().map(|total| total.to_f64()).collect();
        assert_eq!(
            (i128::from(cost(&totals)), found.guarantee),
            (least(&weights), Guarantee::Exact)
        );

        let waits = times.windows(2).map(|pair| (pair[1] - pair[0]).as_secs_f64());
        longest_wait = waits.clone().fold(longest_wait, f64::max);
        let calls = found.leader.optimizer_calls;
        let run =
            [found.comparisons as f64, calls as f64, found.leader.peak_rays as f64, waits.sum()];
        for (all, figure) in figures.iter_mut().zip(run) {
            all.push(figure);
        }
    }
    for all in &mut figures {
        all.sort_by(f64::total_cmp);
    }
    let most = figures[0][runs as usize - 1];
    let [questions, calls, rays, time] = figures.map(|all| all[all.len() / 2]);
    row(
        format!("{name}, d = {}: questions", units.len()),
        AtMost((per_criterion * units.len()) as f64),
        questions,
        format!("at most {most}; {calls} calls, {rays} rays, {}", seconds(time)),
    );
    longest_wait
}

/// The first `count` of the `given` columns and of seeded ones, with amounts up to `most`.
fn with_seeded(given: &Columns, count: usize, most: i64) -> Columns {
    let mut rng = Rng::with_seed(7);
    let seeded = std::iter::repeat_with(|| given[0].iter().map(|_| rng.i64(1..=most)).collect());
    given.iter().cloned().chain(seeded).take(count).collect()
}

fn criteria(columns: &Columns) -> Criteria {
    let named = (0..columns.len()).map(|at| Criterion::lower(at.to_string())).collect();
    let amounts =
        (0..columns[0].len()).flat_map(|edge| columns.iter().map(move |column| column[edge]));
    Criteria::integer(named, amounts).unwrap()
}

fn costs(columns: &Columns, weights: &[i64]) -> Weights {
    (0..columns[0].len())
        .map(|edge| dot(columns.iter().map(|column| column[edge]), weights))
        .collect()
}

fn read(file: &str) -> Option<(EdgeList, Vec<i64>)> {
    let graph = EdgeList::read(&public::open(file)?, &Default::default()).unwrap();
    let lengths =
        graph.weights()?.iter().map(|length| length.to_string().parse().unwrap()).collect();
    Some((graph, lengths))
}

/// The questions that each criterion may take on graphs.
fn allowance(count: usize) -> usize {
    if count <= 5 { 5 } else { 8 }
}

fn knapsacks() {
    for name in ["3D-100", "4D-50", "5D-40", "6D-30"] {
        let Some(path) = public::locate(&format!("criteria/knapsack-{name}_1.in")) else {
            continue;
        };
        let knapsack = Knapsack::read(&path);
        let least = |weights: &[i64]| {
            knapsack
                .front
                .iter()
                .map(|point| dot(point.iter().copied(), weights))
                .min()
                .unwrap()
                .into()
        };
        measure("knapsack", &knapsack, &vec![-1; knapsack.front[0].len()], 4, least);
    }
}

fn roads() -> Option<()> {
    let (graph, lengths) = read("paths/DE.gr.gz")?;
    let reference = ShortestWalk::across(&graph);
    let seen = visible::<Directed>(&graph, &lengths.iter().copied().collect());
    let target = Some(reference.target.into());
    let (_, one_dijkstra) = time(9, || dijkstra(&seen, 0.into(), target, |edge| *edge.weight()));
    let given = vec![lengths, vec![1; graph.edges().len()]];
    for count in [2, 3, 4, 5, 8] {
        let columns = with_seeded(&given, count, 1000);
        let ends = [0, reference.target];
        let routes =
            Family::paths(graph.vertices(), graph.edges(), ends, criteria(&columns)).unwrap();
        // An arc counts for about as much as its length.
        let units: Vec<i64> = (0..count).map(|at| if at == 1 { 1000 } else { 1 }).collect();
        let least = |weights: &[i64]| reference.least(&costs(&columns, weights)).unwrap();
        let wait = measure("routes in DE", &routes, &units, allowance(count), least);
        if count == 4 {
            let from = format!("{} against {}", seconds(wait), seconds(one_dijkstra));
            row(
                "the same: longest wait / Dijkstra's time",
                AtMost(50.0),
                wait / one_dijkstra,
                from,
            );
        }
    }
    Some(())
}

fn cities() -> Option<()> {
    let layouts = "ABCDE".chars().map(|letter| read(&format!("criteria/kro{letter}100.tsp")));
    let (graphs, given): (Vec<EdgeList>, Columns) = layouts.collect::<Option<_>>()?;
    let edges = graphs[0].edges();
    let reference = SpanningForest { vertices: 100, edges: edges.to_vec() };
    for count in [2, 3, 4, 5, 8] {
        let columns = with_seeded(&given, count, 4000);
        let trees = Family::forests(100, edges, criteria(&columns)).unwrap();
        let least = |weights: &[i64]| reference.least(&costs(&columns, weights));
        measure("trees of kro100", &trees, &vec![1; count], allowance(count), least);
    }
    // Each city is assigned to another.
    let cells: Vec<[u32; 2]> =
        edges.iter().copied().chain(edges.iter().map(|&[u, v]| [v, u])).collect();
    for count in [2, 3, 4, 5, 8] {
        let columns =
            with_seeded(&given, count, 4000).into_iter().map(|column| column.repeat(2)).collect();
        let assignments = Family::assignments(&cells, criteria(&columns)).unwrap();
        let least = |weights: &[i64]| {
            reference::largest_matching(100, &cells, costs(&columns, weights).scaled())
        };
        measure("assignments of kro100", &assignments, &vec![1; count], allowance(count), least);
    }
    Some(())
}

pub fn criteria_search() {
    knapsacks();
    roads();
    cities();
}
