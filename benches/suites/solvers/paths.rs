//! Shortest walks and assignments. Throughput is in edges, or in cells.

use std::sync::LazyLock;

use cmpopt::instances::Weights;
use cmpopt::instances::simulated::Linear;
use cmpopt::oracle::{Batched, Feasible};
use cmpopt::paths::{self, Assignments, Route, Walks, assign_among, shortest_walk};
use cmpopt::{Guarantee, Optimum};
use cmpopt_benches::graphs::graph;
use cmpopt_benches::weights::{bounded, costs};
use cmpopt_problems::catalogue::path::ShortestWalk;
use cmpopt_problems::study::reference;
use cmpopt_tests::total;

use crate::harness::Suite;

pub fn run(suite: &mut Suite) {
    walks(suite);
    assignments(suite);
}

fn walks(suite: &mut Suite) {
    for side in [70, 700] {
        let workload = &format!("grid:rows={side},columns={side},weights=1000");
        let listed = LazyLock::new(|| graph(workload));
        let weights = LazyLock::new(|| Weights::new(listed.weights().unwrap()).unwrap());
        let least = LazyLock::new(|| ShortestWalk::across(&listed).least(&weights).unwrap());
        let n = side * side;
        let walks = || Walks::undirected(n, listed.edges(), 0, n as u32 - 1);
        let check = |found: paths::ShortestWalk| {
            assert!(matches!(&found.route, Route::Path(path) if total(&weights, path) == *least));
            [found.comparisons, found.rounds]
        };
        let judge = || Linear::new(&weights);
        suite
            .case("paths/walk", workload, 2 * n)
            .solve(|| shortest_walk(&walks(), judge()).unwrap(), |found| check(found)[0]);
        suite
            .case("paths/walk", workload, 2 * n)
            .batches(|width| check(shortest_walk(&walks(), Batched::new(judge(), width)).unwrap()));
    }
}

/// Which cells are allowed, by row and column.
type Pattern = fn(usize, usize) -> bool;

fn assignments(suite: &mut Suite) {
    let all: Pattern = |_, _| true;
    for (side, kind) in [(30, "random"), (100, "random"), (300, "random"), (100, "products")] {
        let workload = &format!("{kind} {side}");
        assignment(suite, workload, [side, side], all, || costs(workload));
    }
    let patterns: [(&str, [usize; 2], Pattern); 5] = [
        ("100 by 1000", [100, 1000], all),
        ("half forbidden 150", [150, 150], |row, column| is_drawn(row, column, 2)),
        ("five a row 400", [400, 400], |row, column| row == column || is_drawn(row, column, 100)),
        ("band of 2 300", [300, 300], |row, column| row.abs_diff(column) <= 2),
        ("band of 5 100", [100, 100], |row, column| row.abs_diff(column) <= 5),
    ];
    for (name, [rows, columns], allows) in patterns {
        assignment(suite, name, [rows, columns], allows, || bounded(rows * columns, 1000));
    }
}

fn is_drawn(row: usize, column: usize, one_in: u32) -> bool {
    fastrand::Rng::with_seed((row << 20 | column) as u64).fork().u32(..one_in) == 0
}

fn assignment(
    suite: &mut Suite,
    name: &str,
    [rows, columns]: [usize; 2],
    allows: Pattern,
    costs: impl FnOnce() -> Weights + Send,
) {
    let costs = LazyLock::new(costs);
    let family = LazyLock::new(|| {
        let forbidden = (0..rows * columns).filter(|cell| !allows(cell / columns, cell % columns));
        Assignments::new(rows, columns).forbid(forbidden.map(|cell| cell as u32))
    });
    // The reference takes a square, in which spare rows cost nothing.
    let padded = |row: usize, column: usize| match row < rows {
        true if allows(row, column) => costs.scaled()[row * columns + column],
        true => 1 << 40,
        false => 0,
    };
    let least = LazyLock::new(|| reference::assignment(columns, padded));
    let check = |found: Optimum| {
        family.check(&found.solution).unwrap();
        assert_eq!(total(&costs, &found.solution), *least);
        assert_eq!(found.guarantee, Guarantee::Exact);
        [found.comparisons, found.rounds]
    };
    let judge = || Linear::new(&costs);
    let options = Default::default();
    suite
        .case("paths/assign", name, rows * columns)
        .solve(|| assign_among(&family, judge(), &options).unwrap(), |found| check(found)[0]);
    suite.case("paths/assign", name, rows * columns).batches(|width| {
        check(assign_among(&family, Batched::new(judge(), width), &options).unwrap())
    });
}
