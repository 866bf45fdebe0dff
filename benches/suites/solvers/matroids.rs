//! Forests, bases, matchings and intersections. Throughput is in elements.

use std::sync::LazyLock;

use cmpopt::instances::Weights;
use cmpopt::instances::simulated::Linear;
use cmpopt::matroids::{
    self, Goal, Intersection, IntersectionOptions, Matchings, Matroid, bipartite_matching,
    intersect, min_basis, spanning_forest,
};
use cmpopt::oracle::{Batched, Feasible};
use cmpopt_benches::graphs::graph;
use cmpopt_benches::matrices::integer_matrix;
use cmpopt_benches::weights::{Bipartite, bounded};
use cmpopt_problems::catalogue::mst::SpanningForest;
use cmpopt_problems::study::reference::largest_matching;
use cmpopt_tests::total;

use crate::harness::Suite;

pub fn run(suite: &mut Suite) {
    forests(suite);
    bases(suite);
    matchings(suite);
}

fn forests(suite: &mut Suite) {
    for side in [70, 700] {
        let workload = &format!("grid:rows={side},columns={side},weights=1e6 shuffled");
        let listed = LazyLock::new(|| graph(workload));
        let weights = LazyLock::new(|| Weights::new(listed.weights().unwrap()).unwrap());
        let vertices = side * side;
        let least = LazyLock::new(|| {
            SpanningForest { vertices, edges: listed.edges().into() }.least(&weights)
        });
        let check = |found: cmpopt::Optimum| {
            assert_eq!(total(&weights, &found.solution), *least);
            [found.comparisons, found.rounds]
        };
        let judge = || Linear::new(&weights);
        suite.case("matroids/forest", workload, 2 * vertices).solve(
            || spanning_forest(vertices, listed.edges(), judge()).unwrap(),
            |found| check(found)[0],
        );
        suite.case("matroids/forest", workload, 2 * vertices).batches(|width| {
            check(spanning_forest(vertices, listed.edges(), Batched::new(judge(), width)).unwrap())
        });
    }
}

fn bases(suite: &mut Suite) {
    for columns in [300, 3000] {
        let workload = &format!("random 20 {columns} 1");
        let matroid = LazyLock::new(|| matroids::Linear::new(&integer_matrix(workload)));
        let weights = bounded(columns, 1_000_000);
        let check = |found: cmpopt::Optimum| {
            let mut ascending = Vec::from_iter(0..columns as u32);
            ascending.sort_by_key(|&column| weights.scaled()[column as usize]);
            let mut greedy = Vec::new();
            for column in ascending {
                let mut grown = [&greedy[..], &[column]].concat();
                grown.sort_unstable();
                if grown.len() <= 20 && matroid.is_independent(&grown) {
                    greedy = grown;
                }
            }
            assert_eq!(total(&weights, &found.solution), total(&weights, &greedy));
            found.comparisons
        };
        suite
            .case("matroids/basis", workload, columns)
            .solve(|| min_basis(&*matroid, Linear::new(&weights)).unwrap(), check);
    }
}

fn matchings(suite: &mut Suite) {
    let largest = IntersectionOptions::default().goal(Goal::Largest);
    let products = [(2500, "products 50"), (10_000, "products 100")];
    for (edges, workload) in [[(500, "sparse 500"), (5000, "sparse 5000")], products].concat() {
        let graph = LazyLock::new(|| Bipartite::new(workload));
        let least =
            LazyLock::new(|| largest_matching(graph.side, &graph.edges, graph.weights.scaled()));
        let check = |found: Intersection| {
            Matchings::new(&graph.edges).check(&found.solution).unwrap();
            assert_eq!(total(&graph.weights, &found.solution), *least);
            found.comparisons
        };
        let judge = || Linear::new(&graph.weights);
        suite.case("matroids/matching", workload, edges).solve(
            || bipartite_matching([graph.side; 2], &graph.edges, judge(), &largest).unwrap(),
            check,
        );
        if edges > 5000 {
            continue;
        }
        let sides = LazyLock::new(|| graph.matroids());
        suite
            .case("matroids/intersect", workload, edges)
            .solve(|| intersect(&sides[0], &sides[1], judge(), &largest).unwrap(), check);
    }
}
