//! What a comparison costs with each kind of judge, the solver's share included. Throughput is in vertices.

use std::convert::Infallible;
use std::sync::LazyLock;

use cmpopt::cuts::from_neighbours;
use cmpopt::cuts::primitives::{Candidates, Neighbourhood};
use cmpopt::instances::Weights;
use cmpopt::oracle::{Counting, from_costs, from_difference_fn, from_weighted_neighbours};
use cmpopt::paths::{Walks, shortest_walk};
use cmpopt::{Oracle, from_fn};
use cmpopt_benches::graphs::simple_graph;
use cmpopt_benches::rows::Csr;
use cmpopt_benches::weights::bounded;
use cmpopt_tests::total;

use crate::harness::Suite;

pub fn run(suite: &mut Suite) {
    for (n, side) in [(1000, 32), (100_000, 316)] {
        cuts(suite, n);
        walks(suite, side);
    }
}

/// Finds the neighbours of so many `sought` vertices, and gives those with the comparisons.
fn search(
    n: usize,
    all: &Candidates,
    sought: u32,
    judge: impl Oracle<Error = Infallible>,
) -> (Vec<Vec<u32>>, u64) {
    let mut judge = Counting::new(judge);
    let neighbours =
        |vertex| Neighbourhood::new(n, vertex, &mut judge)?.neighbours_among(all, usize::MAX);
    ((0..sought).map(neighbours).collect::<Result<_, _>>().unwrap(), judge.count())
}

fn cuts(suite: &mut Suite, n: usize) {
    let graph =
        LazyLock::new(|| Csr::new(n, simple_graph(&format!("regular:n={n},degree=8")).edges()));
    let all = Candidates::new(n, &Vec::from_iter(0..n as u32)).unwrap();
    let check = |(found, comparisons): (Vec<Vec<u32>>, u64)| {
        assert!((0..).zip(found).all(|(vertex, found)| found == graph.row(vertex)));
        comparisons
    };
    let cut = |side: &[u32]| {
        let mut is_inside = vec![false; n];
        side.iter().for_each(|&vertex| is_inside[vertex as usize] = true);
        side.iter()
            .flat_map(|&vertex| graph.row(vertex))
            .filter(|&&other| !is_inside[other as usize])
            .count()
    };
    let whole = || search(n, &all, 1, from_fn(|a, b| cut(a).cmp(&cut(b))));
    suite.case("judges/cuts", &format!("from_fn/{n}"), n).solve(whole, check);

    let graph = &graph;
    let simple = LazyLock::new(|| from_neighbours(n, |vertex| graph.row(vertex)).unwrap());
    suite
        .case("judges/cuts", &format!("from_neighbours/{n}"), n)
        .solve(|| search(n, &all, 1000, simple.clone()), check);
    let edges = |vertex| graph.row(vertex).iter().map(|&other| (other, 1));
    let weighted = LazyLock::new(|| from_weighted_neighbours(n, edges).unwrap());
    let case = suite.case("judges/cuts", &format!("from_weighted_neighbours/{n}"), n);
    case.solve(|| search(n, &all, 1000, weighted.clone()), check);
}

fn walks(suite: &mut Suite, side: usize) {
    let n = side * side;
    let grid = simple_graph(&format!("grid:rows={side},columns={side}"));
    let lengths: Weights = bounded(grid.edges().len(), 1000)
        .scaled()
        .iter()
        .map(|&length| length.abs() as i64)
        .collect();
    let walks = Walks::undirected(n, grid.edges(), 0, n as u32 - 1).non_negative(true);
    let by_total = |a: &[u32], b: &[u32]| total(&lengths, a).cmp(&total(&lengths, b));
    let length = |edge: u32| lengths.scaled()[edge as usize];
    let solvers: [(&str, &(dyn Fn() -> _ + Sync)); 3] = [
        ("from_costs", &|| shortest_walk(&walks, from_costs(length)).unwrap()),
        ("from_difference_fn", &|| shortest_walk(&walks, from_difference_fn(by_total)).unwrap()),
        ("from_fn", &|| shortest_walk(&walks, from_fn(by_total)).unwrap()),
    ];
    for (name, solve) in solvers {
        suite.case("judges/walks", &format!("{name}/{n}"), n).solve(solve, |found| {
            assert_eq!(found, solvers[0].1());
            found.comparisons
        });
    }
}
