//! Searches over criteria, each to a proof. Throughput is in edges.

use std::sync::LazyLock;

use cmpopt::Guarantee;
use cmpopt::criteria::{Criteria, Criterion, Family, Found, search};
use cmpopt::instances::Weights;
use cmpopt::instances::graph::EdgeList;
use cmpopt::oracle::from_totals_fn;
use cmpopt_benches::graphs::graph;
use cmpopt_problems::catalogue::mst::SpanningForest;
use cmpopt_problems::catalogue::path::ShortestWalk;
use cmpopt_tests::total;
use fastrand::Rng;

use crate::harness::{Suite, is_present};

/// How many objectives a mean is taken over.
const OBJECTIVES: usize = 10;

#[derive(Clone, Copy, Debug)]
enum Kind {
    Route,
    Tree,
}

/// A graph whose edges have independent amounts, up to 1,000, of each criterion.
struct Network {
    kind: Kind,
    listed: EdgeList,
    amounts: Vec<Vec<i64>>,
    family: Family,
}

impl Network {
    fn new(kind: Kind, workload: &str, count: usize) -> Self {
        let listed = graph(workload);
        let mut rng = Rng::with_seed(7);
        let draw = |_| Vec::from_iter((0..count).map(|_| rng.i64(1..=1000)));
        let amounts = Vec::from_iter(listed.edges().iter().map(draw));
        let names = (0..count).map(|at| Criterion::lower(at.to_string())).collect();
        let criteria = Criteria::integer(names, amounts.concat()).unwrap();
        let n = listed.vertices();
        let ends = [0, n as u32 - 1];
        let family = match kind {
            Kind::Route if listed.is_undirected() => {
                Family::undirected_paths(n, listed.edges(), ends, criteria)
            }
            Kind::Route => Family::paths(n, listed.edges(), ends, criteria),
            Kind::Tree => Family::forests(n, listed.edges(), criteria),
        };
        Self { kind, listed, amounts, family: family.unwrap() }
    }

    fn weights(&self, seed: u64) -> Vec<i64> {
        let mut rng = Rng::with_seed(!seed);
        self.amounts[0].iter().map(|_| rng.i64(1..=1000)).collect()
    }

    fn solve(&self, seed: u64) -> Found {
        let weights = self.weights(seed);
        let cost = |totals: &[f64]| dot(totals.iter().map(|&total| total as i64), &weights);
        let judge = from_totals_fn(|a, b| cost(a).cmp(&cost(b)));
        search(&self.family, judge, &Default::default()).unwrap()
    }

    fn check(&self, seed: u64, found: Found) -> u64 {
        let weights = self.weights(seed);
        let cost = |amounts: &Vec<i64>| dot(amounts.iter().copied(), &weights);
        let costs: Weights = self.amounts.iter().map(cost).collect();
        let vertices = self.listed.vertices();
        let least = match self.kind {
            Kind::Route => ShortestWalk::across(&self.listed).least(&costs).unwrap(),
            Kind::Tree => {
                SpanningForest { vertices, edges: self.listed.edges().into() }.least(&costs)
            }
        };
        assert_eq!(total(&costs, &found.leader.solution.elements), least);
        assert_eq!(found.guarantee, Guarantee::Exact);
        found.comparisons
    }
}

fn dot(amounts: impl Iterator<Item = i64>, weights: &[i64]) -> i64 {
    amounts.zip(weights).map(|(amount, weight)| amount * weight).sum()
}

pub fn run(suite: &mut Suite) {
    for kind in [Kind::Route, Kind::Tree] {
        let group = &format!("criteria/{kind:?}").to_lowercase();
        let largest = if matches!(kind, Kind::Route) { 300 } else { 100 };
        for (side, count) in [(20, 4), (20, 8), (largest, 4)] {
            let workload = &format!("grid:rows={side},columns={side}");
            let network = LazyLock::new(|| Network::new(kind, workload, count));
            suite
                .case(group, &format!("{workload}/{count}"), 2 * side * (side - 1))
                .solve(|| network.solve(0), |found| network.check(0, found));
        }
        let workload = match kind {
            Kind::Route => "paths/rome99.gr",
            Kind::Tree => "criteria/kroA100.tsp",
        };
        for count in [2, 4, 8].into_iter().filter(|_| is_present(workload)) {
            let network = LazyLock::new(|| Network::new(kind, workload, count));
            suite
                .case(group, &format!("{workload}/{count}"), OBJECTIVES)
                .mean_comparisons(|seed| network.check(seed, network.solve(seed)));
        }
    }
}
