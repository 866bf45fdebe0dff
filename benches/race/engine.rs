//! cmpopt as an engine: a process of its own that keeps to the same protocol as the peers.

use std::fmt::Display;
use std::time::Instant;

use cmpopt::conic::ConeCall;
use cmpopt::cuts::{KnownGraph, from_neighbours, min_cut};
use cmpopt::instances::Weights;
use cmpopt::instances::reference::cut_weight;
use cmpopt::instances::simulated::Linear;
use cmpopt::kernels::Backend;
use cmpopt::kernels::cut::CutGraph;
use cmpopt::kernels::modular::{CauchyBinet, Determinants, Prime};
use cmpopt::kernels::smith::{IntMatrix, invariant_factors};
use cmpopt::matroids::{
    Goal, Graphic, Intersection, IntersectionOptions, Matchings, Matroid, bipartite_matching,
    intersect, spanning_forest,
};
use cmpopt::oracle::{Feasible, from_costs};
use cmpopt::paths::{Assignments, Route, ShortestWalk, Walks, assign, shortest_walk};
use cmpopt_benches::rows::Csr;
use cmpopt_benches::tables::ConeCalls;
use cmpopt_benches::weights::Bipartite;
use cmpopt_tests::total;

use crate::Outcome;

struct Input<'t>(std::str::SplitAsciiWhitespace<'t>);

impl Input<'_> {
    fn next<T: std::str::FromStr<Err: std::fmt::Debug>>(&mut self) -> T {
        self.0.next().expect("a number").parse().expect("a number")
    }

    fn many<T: std::str::FromStr<Err: std::fmt::Debug>>(&mut self, count: usize) -> Vec<T> {
        (0..count).map(|_| self.next()).collect()
    }

    fn graph(&mut self) -> (usize, Vec<[u32; 2]>, Weights) {
        let vertices = self.next();
        let count: usize = self.next();
        let edge = |_| ([self.next::<u32>(), self.next()], self.next::<i64>());
        let (edges, weights): (Vec<_>, Vec<_>) = (0..count).map(edge).unzip();
        (vertices, edges, Weights::from_iter(weights))
    }
}

/// Times `solve`, and only then has `describe` check and print what it found.
fn repeat<T>(runs: usize, solve: impl Fn() -> T, describe: impl Fn(T) -> String) {
    for _ in 0..runs {
        let start = Instant::now();
        let found = solve();
        let seconds = start.elapsed().as_secs_f64();
        println!("time={seconds} {}", describe(found));
    }
}

fn answer(numbers: impl IntoIterator<Item: Display>) -> String {
    let words = Vec::from_iter(numbers.into_iter().map(|number| number.to_string()));
    format!("answer={}", words.join(","))
}

fn solved(value: impl Display, comparisons: u64) -> String {
    format!("answer={value} comparisons={comparisons}")
}

pub fn run(task: &str, runs: usize) -> Outcome {
    let text = std::io::read_to_string(std::io::stdin())?;
    let mut input = Input(text.split_ascii_whitespace());
    match task {
        "mincut" => {
            let (n, edges, _) = input.graph();
            let graph = CutGraph::new(n, &edges)?;
            let solve = || min_cut(n, KnownGraph::new(&graph), &Default::default()).unwrap();
            repeat(runs, solve, |cut| {
                solved(cut_weight(n, &edges, None, &cut.side), cut.comparisons)
            });
        }
        "own-mincut" => {
            let (n, edges, _) = input.graph();
            let graph = Csr::new(n, &edges);
            let judge = from_neighbours(n, |vertex| graph.row(vertex))?;
            let solve = || min_cut(n, judge.clone(), &Default::default()).unwrap();
            repeat(runs, solve, |cut| {
                solved(cut_weight(n, &edges, None, &cut.side), cut.comparisons)
            });
        }
        "own-forest" => {
            let (n, edges, weights) = input.graph();
            let own = Vec::from_iter(weights.scaled().iter().map(|&weight| weight as i64));
            let solve =
                || spanning_forest(n, &edges, from_costs(|edge| own[edge as usize])).unwrap();
            repeat(runs, solve, |found| {
                solved(total(&weights, &found.solution), found.comparisons)
            });
        }
        "forest" => {
            let (n, edges, weights) = input.graph();
            let forests = Graphic::new(n, &edges)?;
            let solve = || spanning_forest(n, &edges, Linear::new(&weights)).unwrap();
            repeat(runs, solve, |found| {
                assert!(forests.is_independent(&found.solution));
                solved(total(&weights, &found.solution), found.comparisons)
            });
        }
        "path" => {
            let (n, edges, weights) = input.graph();
            let count: usize = input.next();
            let pair =
                |_| Walks::undirected(n, &edges, input.next(), input.next()).non_negative(true);
            let pairs = Vec::from_iter((0..count).map(pair));
            let solve = |walks| shortest_walk(walks, Linear::new(&weights)).unwrap();
            repeat(
                runs,
                || Vec::from_iter(pairs.iter().map(solve)),
                |found| {
                    let length = |(walks, found): (&Walks<'_>, &ShortestWalk)| {
                        let Route::Path(path) = &found.route else {
                            panic!("no length is negative")
                        };
                        walks.check(path).unwrap();
                        total(&weights, path)
                    };
                    let comparisons: u64 = found.iter().map(|found| found.comparisons).sum();
                    format!(
                        "{} comparisons={comparisons}",
                        answer(pairs.iter().zip(&found).map(length))
                    )
                },
            );
        }
        "matching" | "intersect" => {
            let (side, edges, weights) = input.graph();
            matching(task == "intersect", &Bipartite { side, edges, weights }, runs);
        }
        "assign" => {
            let side: usize = input.next();
            let costs = Weights::from_iter(input.many::<i64>(side * side));
            let solve = || assign(side, Linear::new(&costs), &Default::default()).unwrap();
            repeat(runs, solve, |found| {
                Assignments::new(side, side).check(&found.solution).unwrap();
                solved(total(&costs, &found.solution), found.comparisons)
            });
        }
        _ => kernel(task, input, runs)?,
    }
    Ok(())
}

fn matching(by_matroids: bool, graph: &Bipartite, runs: usize) {
    let Bipartite { side, edges, weights } = graph;
    let largest = IntersectionOptions::default().goal(Goal::Largest);
    let [left, right] = graph.matroids();
    let solve = || match by_matroids {
        true => intersect(&left, &right, Linear::new(weights), &largest).unwrap(),
        false => bipartite_matching([*side; 2], edges, Linear::new(weights), &largest).unwrap(),
    };
    repeat(runs, solve, |Intersection { solution, comparisons, .. }| {
        Matchings::new(edges).check(&solution).unwrap();
        solved(format!("{},{}", solution.len(), total(weights, &solution)), comparisons)
    });
}

fn kernel(task: &str, mut input: Input<'_>, runs: usize) -> Outcome {
    match task {
        "smith" => {
            let [rows, columns] = [input.next(), input.next()];
            let matrix = IntMatrix::from_rows(
                columns,
                (0..rows).map(|_: usize| input.many::<i64>(columns)),
            )?;
            repeat(runs, || invariant_factors(&matrix), answer);
        }
        "determinants" => {
            let prime = Prime::new(input.next()).ok_or("a prime is needed")?;
            let [size, count]: [usize; 2] = [input.next(), input.next()];
            let entries = input.many(count * size * size);
            repeat(runs, || Determinants::new(prime, size).of(&entries), answer);
        }
        "cauchy-binet" => {
            let prime = Prime::new(input.next()).ok_or("a prime is needed")?;
            let [period, rank, count] = [input.next(), input.next(), input.next()];
            let rows = Vec::from_iter((0..rank).map(|_| input.many::<u64>(count)));
            let columns =
                Vec::from_iter((0..count).map(|at| rows.iter().map(|row| row[at]).collect()));
            let [multipliers, costs] = [input.many(count), input.many(count)];
            let kernel = || CauchyBinet::new(prime, period, rank, &columns).unwrap();
            repeat(runs, || kernel().coefficients(&multipliers, &costs), answer);
        }
        "cone" => {
            let [dimension, count]: [usize; 2] = [input.next(), input.next()];
            let call = |_| {
                let [extends, vectors]: [usize; 2] = [input.next(), input.next()];
                ConeCall { extends: extends == 1, vectors: input.many(vectors * dimension) }
            };
            let calls = ConeCalls { dimension, calls: (0..count).map(call).collect() };
            let solve = || calls.replay(Backend::best(), |cone, rows| cone.contains(rows));
            repeat(runs, solve, |verdicts| answer(verdicts.into_iter().map(u8::from)));
        }
        _ => return Err(format!("there is no task {task}").into()),
    }
    Ok(())
}
