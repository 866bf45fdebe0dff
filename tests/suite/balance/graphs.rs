//! Weighted graphs, and the check of what the solver says of one.

use cmpopt::cuts::weighted::{BalanceOptions, CutBound, by_balance_into};
use cmpopt::cuts::{MinCut, NonTrivialCuts};
use cmpopt::instances::graph::EdgeList;
use cmpopt::instances::reference::{cut_weight, min_cut_weight};
use cmpopt::instances::simulated::WeightedCuts;
use cmpopt::instances::{Weights, generate};
use cmpopt::oracle::{Batched, Checked, Feasible};
use cmpopt::{Failure, Guarantee, Oracle};
use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edges {
    Known,
    Hidden,
}

pub const BOTH: [Edges; 2] = [Edges::Known, Edges::Hidden];

/// The feasibility check writes out every question, which takes too long with more vertices.
const MOST_CHECKED: usize = 600;

pub struct Graph {
    pub n: usize,
    pub edges: Vec<[u32; 2]>,
    pub weights: Weights,
}

pub type Draw = fn(&mut Rng) -> i64;

pub const EQUAL: Draw = |_| 1;
pub const NEARLY_EQUAL: Draw = |rng| rng.i64(50..=60);
pub const UNIFORM: Draw = |rng| rng.i64(1..=100);
pub const LOGNORMAL: Draw = |rng| (1e6 * (3.0 * generate::normal(rng)).exp()) as i64;
pub const DRAWS: [Draw; 8] = [
    EQUAL,
    NEARLY_EQUAL,
    LOGNORMAL,
    |_| 0,
    |rng| rng.i64(0..=2),
    UNIFORM,
    |rng| rng.i64(0..1 << 50),
    |rng| 10f64.powf(12.0 * rng.f64()) as i64,
];

impl Graph {
    pub fn drawn(n: usize, edges: Vec<[u32; 2]>, draw: Draw, rng: &mut Rng) -> Self {
        Self { n, weights: edges.iter().map(|_| draw(rng)).collect(), edges }
    }

    pub fn listed(graph: &EdgeList) -> Self {
        let weights = Weights::new(graph.weights().unwrap()).unwrap();
        Self { n: graph.vertices(), edges: graph.edges().to_vec(), weights }
    }

    pub fn generated(spec: &str, draw: Draw) -> Self {
        Self::reweighted(&generate::graph(spec, 0).unwrap(), draw)
    }

    pub fn reweighted(graph: &EdgeList, draw: Draw) -> Self {
        Self::drawn(graph.vertices(), graph.edges().to_vec(), draw, &mut Rng::with_seed(0))
    }

    /// With loops and parallel edges, and often with a light cut between its even and its odd vertices.
    pub fn random(n: u32, edges: usize, rng: &mut Rng) -> Self {
        let across = [1.0, 0.1][rng.usize(..2)];
        let mut edges = Vec::from_iter((0..edges).map(|_| [rng.u32(..n), rng.u32(..n)]));
        edges.retain(|[u, v]| u % 2 == v % 2 || rng.f64() < across);
        Self::drawn(n as usize, edges, DRAWS[rng.usize(..DRAWS.len())], rng)
    }

    pub fn cut(&self, side: &[u32]) -> i128 {
        cut_weight(self.n, &self.edges, Some(self.weights.scaled()), side)
    }

    pub fn least(&self) -> i128 {
        min_cut_weight(self.n, &self.edges, Some(self.weights.scaled())).unwrap()
    }

    pub fn judge(&self) -> WeightedCuts {
        WeightedCuts::new(self.n, &self.edges, &self.weights)
    }

    /// It refuses any question about a set that is no cut.
    pub fn checked_judge(&self) -> Checked<WeightedCuts, NonTrivialCuts> {
        Checked::new(self.judge(), NonTrivialCuts::new(self.n))
    }

    /// Runs the solver with a certificate, and gives what it has proved even if it stops.
    pub fn solve<O: Oracle>(
        &self,
        edges: Edges,
        judge: O,
        seed: u64,
    ) -> (Result<MinCut, Failure<O::Error>>, CutBound) {
        let told = (edges == Edges::Known).then_some(&self.edges[..]);
        let mut bound = CutBound::default();
        (by_balance_into(self.n, told, judge, &certified(seed), &mut bound), bound)
    }

    /// Holds a `bound` on a cut against the `least` one, and against its own certificate.
    pub fn assert_true(&self, side: &[u32], bound: CutBound, least: i128) {
        NonTrivialCuts::new(self.n).check(side).unwrap();
        let Some(ratio) = bound.ratio else {
            return assert_eq!(bound.guarantee(), Guarantee::Unproved);
        };
        assert!(
            self.cut(side) == least || ratio > 1.0 && self.cut(side) as f64 <= ratio * least as f64
        );
        let certificate = bound.certificate.unwrap();
        let proved = match certificate.needs_edges() {
            true => certificate.verify(self.n, &self.edges).unwrap(),
            false => certificate.verify_hidden().unwrap(),
        };
        assert_eq!((&proved.side[..], proved.ratio), (side, ratio));
    }

    /// Gives the comparisons and the rounds for each vertex and edge.
    pub fn assert_exact(&self, edges: Edges, width: usize) -> [f64; 2] {
        let (found, bound) = match self.n <= MOST_CHECKED {
            true => self.solve(edges, Batched::new(self.checked_judge(), width), 0),
            false => self.solve(edges, Batched::new(self.judge(), width), 0),
        };
        let found = found.unwrap();
        assert_eq!(found.guarantee, Guarantee::Exact, "{} vertices, {edges:?}", self.n);
        self.assert_true(&found.side, bound, self.least());
        [found.comparisons, found.rounds].map(|it| it as f64 / (self.n + self.edges.len()) as f64)
    }
}

pub fn certified(seed: u64) -> BalanceOptions {
    BalanceOptions::default().seed(seed).certify(true)
}

pub fn torus(side: u32) -> Graph {
    let right = |vertex: u32| vertex / side * side + (vertex + 1) % side;
    let edges =
        (0..side * side).flat_map(|it| [[it, right(it)], [it, (it + side) % (side * side)]]);
    Graph::drawn((side * side) as usize, edges.collect(), NEARLY_EQUAL, &mut Rng::with_seed(0))
}

pub fn complete(n: u32) -> Vec<[u32; 2]> {
    (0..n).flat_map(|u| (u + 1..n).map(move |v| [u, v])).collect()
}

/// A complete graph under a path whose edges are so heavy that they hide the others, which weigh `light`.
pub fn under_a_path(n: u32, light: i64) -> Graph {
    let edges = complete(n);
    let weight = |&[u, v]: &[u32; 2]| light + if v == u + 1 { i64::from(n * n) << v } else { 0 };
    Graph { n: n as usize, weights: edges.iter().map(weight).collect(), edges }
}

/// In this circular ladder, a vertex's cut and the cut through all `k` rungs tie but for a `nudge`.
pub fn ladder(k: u32, nudge: i64) -> Graph {
    let steps = |at: u32| [[at, (at + 1) % k], [k + at, k + (at + 1) % k], [at, k + at]];
    let rail = 1000 * i64::from(k - 1);
    let weights = (0..k).flat_map(|_| [rail, rail, 2000 + nudge]).collect();
    Graph { n: 2 * k as usize, edges: (0..k).flat_map(steps).collect(), weights }
}
