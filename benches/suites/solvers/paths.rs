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
        let workload = &format!("grid:rows={side},columns={side},weights=1000 shuffled");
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

const ALL: Pattern = |_, _| true;
const FIVE_A_ROW: Pattern = |row, column| row == column || is_drawn(row, column, 100);
const BAND_OF_2: Pattern = |row, column| row.abs_diff(column) <= 2;
const BAND_OF_5: Pattern = |row, column| row.abs_diff(column) <= 5;

fn is_drawn(row: usize, column: usize, one_in: u32) -> bool {
    fastrand::Rng::with_seed((row << 20 | column) as u64).fork().u32(..one_in) == 0
}

fn assignments(suite: &mut Suite) {
    let cases: [(&str, [usize; 2], Pattern); 11] = [
        ("random 30", [30, 30], ALL),
        ("random 100", [100, 100], ALL),
        ("random 300", [300, 300], ALL),
        ("random 1000", [1000, 1000], ALL),
        ("products 100", [100, 100], ALL),
        ("50 by 300", [50, 300], ALL),
        ("half forbidden 150", [150, 150], |row, column| is_drawn(row, column, 2)),
        ("five a row 400", [400, 400], FIVE_A_ROW),
        ("band of 2 300", [300, 300], BAND_OF_2),
        ("band of 5 100", [100, 100], BAND_OF_5),
        ("band of 5 1000", [1000, 1000], BAND_OF_5),
    ];
    for (name, shape @ [rows, columns], allows) in cases {
        let matrix = LazyLock::new(|| match name.starts_with("products") {
            true => Matrix::new(shape, allows, costs(name)),
            false => Matrix::random(shape, allows),
        });
        suite
            .case("paths/assign", name, rows * columns)
            .solve(|| matrix.solve(None), |found| matrix.check(found)[0]);
        suite
            .case("paths/assign", name, rows * columns)
            .batches(|width| matrix.check(matrix.solve(Some(width))));
    }
}

struct Matrix {
    family: Assignments,
    costs: Weights,
    least: i128,
}

impl Matrix {
    fn random(shape @ [rows, columns]: [usize; 2], allows: Pattern) -> Self {
        Self::new(shape, allows, bounded(rows * columns, 1_000_000))
    }

    fn new([rows, columns]: [usize; 2], allows: Pattern, costs: Weights) -> Self {
        let forbidden = (0..rows * columns).filter(|cell| !allows(cell / columns, cell % columns));
        let family = Assignments::new(rows, columns).forbid(forbidden.map(|cell| cell as u32));
        // The reference takes a square, in which spare rows cost nothing.
        let padded = |row: usize, column: usize| match row < rows {
            true if allows(row, column) => costs.scaled()[row * columns + column],
            true => 1 << 40,
            false => 0,
        };
        Self { least: reference::assignment(columns, padded), family, costs }
    }

    fn solve(&self, width: Option<usize>) -> Optimum {
        let judge = Batched::optional(Linear::new(&self.costs), width);
        assign_among(&self.family, judge, &Default::default()).unwrap()
    }

    /// Gives the comparisons and the rounds.
    fn check(&self, found: Optimum) -> [u64; 2] {
        self.family.check(&found.solution).unwrap();
        assert_eq!(total(&self.costs, &found.solution), self.least);
        assert_eq!(found.guarantee, Guarantee::Exact);
        [found.comparisons, found.rounds]
    }
}
