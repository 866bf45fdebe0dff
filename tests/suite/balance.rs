//! The weighted cut from plain comparisons: no statement of it is ever false.

use cmpopt::cuts::NonTrivialCuts;
use cmpopt::cuts::weighted::{
    BalanceOptions, CutBound, CutCertificate, by_balance, by_balance_into,
};
use cmpopt::instances::graph::{EdgeList, ReadOptions};
use cmpopt::instances::reference::{cut_weight, min_cut_weight};
use cmpopt::instances::simulated::WeightedCuts;
use cmpopt::instances::{Text, Weights, generate};
use cmpopt::oracle::{Batched, Budget, Checked, Feasible};
use cmpopt::{Error, Guarantee};
use cmpopt_tests::{liar, members, shared, strict, wide};
use fastrand::Rng;
use rayon::prelude::*;

struct Graph {
    n: usize,
    edges: Vec<[u32; 2]>,
    weights: Weights,
}

type Draw = fn(&mut Rng) -> i64;

const EQUAL: Draw = |_| 1;
const NEARLY_EQUAL: Draw = |rng| rng.i64(50..=60);
const LOGNORMAL: Draw = |rng| (1e6 * (3.0 * generate::normal(rng)).exp()) as i64;
const DRAWS: [Draw; 8] = [
    EQUAL,
    NEARLY_EQUAL,
    LOGNORMAL,
    |_| 0,
    |rng| rng.i64(0..=2),
    |rng| rng.i64(1..=100),
    |rng| rng.i64(0..1 << 50),
    |rng| 10f64.powf(12.0 * rng.f64()) as i64,
];

impl Graph {
    fn drawn(n: usize, edges: Vec<[u32; 2]>, draw: Draw, rng: &mut Rng) -> Self {
        Self { n, weights: edges.iter().map(|_| draw(rng)).collect(), edges }
    }

    fn listed(graph: &EdgeList) -> Self {
        let weights = Weights::new(graph.weights().unwrap()).unwrap();
        Self { n: graph.vertices(), edges: graph.edges().to_vec(), weights }
    }

    fn reweighted(graph: &EdgeList, draw: Draw) -> Self {
        Self::drawn(graph.vertices(), graph.edges().to_vec(), draw, &mut Rng::with_seed(0))
    }

    /// With loops and parallel edges, and often with a light cut between its even and its odd vertices.
    fn random(n: u32, edges: usize, rng: &mut Rng) -> Self {
        let across = [1.0, 0.1][rng.usize(..2)];
        let mut edges = Vec::from_iter((0..edges).map(|_| [rng.u32(..n), rng.u32(..n)]));
        edges.retain(|[u, v]| u % 2 == v % 2 || rng.f64() < across);
        Self::drawn(n as usize, edges, DRAWS[rng.usize(..DRAWS.len())], rng)
    }

    fn cut(&self, side: &[u32]) -> i128 {
        cut_weight(self.n, &self.edges, Some(self.weights.scaled()), side)
    }

    fn least(&self) -> i128 {
        min_cut_weight(self.n, &self.edges, Some(self.weights.scaled())).unwrap()
    }

    fn judge(&self) -> WeightedCuts {
        WeightedCuts::new(self.n, &self.edges, &self.weights)
    }

    /// Holds a `bound` on a cut against the `least` one, and against its own certificate.
    fn assert_true(&self, side: &[u32], bound: CutBound, least: i128) {
        NonTrivialCuts::new(self.n).check(side).unwrap();
        let Some(ratio) = bound.ratio else {
            return assert_eq!(bound.guarantee(), Guarantee::Unproved);
        };
        assert!(
            self.cut(side) == least || ratio > 1.0 && self.cut(side) as f64 <= ratio * least as f64
        );
        let proved = bound.certificate.unwrap().verify(self.n, &self.edges).unwrap();
        assert_eq!((&proved.side[..], proved.ratio), (side, ratio));
    }

    /// Gives the comparisons and the rounds for each vertex and edge.
    fn assert_exact(&self, width: usize) -> [f64; 2] {
        let judge = Batched::new(self.judge(), width);
        let found = by_balance(self.n, &self.edges, judge, &certified(0)).unwrap();
        assert_eq!(found.cut.guarantee, Guarantee::Exact);
        self.assert_true(&found.cut.side, found.bound, self.least());
        [found.cut.comparisons, found.cut.rounds]
            .map(|it| it as f64 / (self.n + self.edges.len()) as f64)
    }
}

fn certified(seed: u64) -> BalanceOptions {
    BalanceOptions::default().seed(seed).certify(true)
}

fn torus(side: u32) -> Graph {
    let right = |vertex: u32| vertex / side * side + (vertex + 1) % side;
    let edges =
        (0..side * side).flat_map(|it| [[it, right(it)], [it, (it + side) % (side * side)]]);
    Graph::drawn((side * side) as usize, edges.collect(), NEARLY_EQUAL, &mut Rng::with_seed(0))
}

#[test]
fn small_graphs_agree_with_brute_force() {
    (0..10_000).into_par_iter().for_each(|seed| {
        let mut rng = Rng::with_seed(seed);
        // Only from 11 vertices on is a scale of any use.
        let n = if seed % 100 == 0 { rng.u32(11..=13) } else { rng.u32(2..=9) };
        let graph = Graph::random(n, rng.usize(..=8 * n as usize), &mut rng);
        let least = (1..1 << (n - 1)).map(|mask| graph.cut(&members(mask))).min().unwrap();
        let judge = wide(Checked::new(graph.judge(), NonTrivialCuts::new(graph.n)), seed);
        let found = by_balance(graph.n, &graph.edges, judge, &certified(seed)).unwrap();
        assert_eq!(found.cut.guarantee, Guarantee::Exact, "seed {seed}");
        graph.assert_true(&found.cut.side, found.bound, least);
    });
}

#[test]
fn what_a_run_says_is_true_wherever_it_stops() {
    let with_ratio = (0..48).into_par_iter().map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let n = rng.u32(16..40);
        let graph = Graph::random(n, rng.usize(3..7) * n as usize, &mut rng);
        let judge = wide(strict(graph.judge(), graph.n, NonTrivialCuts::new(graph.n)), seed);
        let found = by_balance(graph.n, &graph.edges, judge, &certified(seed)).unwrap();
        graph.assert_true(&found.cut.side, found.bound, graph.least());

        let Some(last) = found.cut.comparisons.checked_sub(1) else { return false };
        let budget = last - rng.u64(..=last / [1, 8][seed as usize % 2]);
        let judge = wide(Budget::new(graph.judge(), budget), seed);
        let mut bound = CutBound::default();
        let stopped = by_balance_into(graph.n, &graph.edges, judge, &certified(seed), &mut bound)
            .unwrap_err();
        assert_eq!(stopped.cause, Error::Budget(budget));
        let has_ratio = bound.ratio.is_some();
        graph.assert_true(&stopped.best.unwrap(), bound, graph.least());
        has_ratio
    });
    assert!(with_ratio.filter(|&has_ratio| has_ratio).count() >= 5);
}

#[test]
fn graphs_that_comparisons_cannot_recover_are_cut_all_the_same() {
    let complete = |n: u32| Vec::from_iter((0..n).flat_map(|u| (u + 1..n).map(move |v| [u, v])));
    for (n, light) in [(7, 0), (7, 1), (30, 0), (30, 1)] {
        let edges = complete(n);
        let under_a_tree =
            |&[u, v]: &[u32; 2]| light + if v == u + 1 { i64::from(n * n) << v } else { 0 };
        Graph { n: n as usize, weights: edges.iter().map(under_a_tree).collect(), edges }
            .assert_exact(1);
    }
    for [ab, ac] in [[100_001, 99_999], [99_999, 100_001]] {
        let weights = Weights::from_iter([ab, ac, 1000, 10_000, 5000, 100]);
        Graph { n: 4, edges: complete(4), weights }.assert_exact(1);
    }
    // In a circular ladder, a vertex's cut and the cut through all rungs nearly tie.
    for (k, nudge) in [(7, -1), (7, 1), (21, -1), (21, 1)] {
        let steps = |at: u32| [[at, (at + 1) % k], [k + at, k + (at + 1) % k], [at, k + at]];
        let rail = 1000 * i64::from(k - 1);
        let weights = (0..k).flat_map(|_| [rail, rail, 2000 + nudge]).collect();
        Graph { n: 2 * k as usize, edges: (0..k).flat_map(steps).collect(), weights }
            .assert_exact(1);
    }
}

#[test]
fn generated_networks_take_a_few_comparisons_an_edge() {
    let generated = |spec| generate::graph(spec, 0).unwrap();
    let planted = generated("planted:n=2000,degree=16,cut=5,weights=100");
    for (graph, most) in [
        (Graph::listed(&planted), 6.0),
        (Graph::reweighted(&planted, LOGNORMAL), 6.0),
        (Graph::listed(&generated("grid:rows=100,columns=100,weights=100")), 6.0),
        (Graph::reweighted(&generated("ring:cliques=100,size=10,links=2"), EQUAL), 6.0),
        (torus(44), 10.0),
        (Graph::listed(&generated("gnp:n=60,p=0.5,weights=100")), 15.0),
    ] {
        let [comparisons, _] = graph.assert_exact(1);
        assert!(comparisons <= most, "{} vertices: {comparisons}", graph.n);
    }
    let [comparisons, rounds] = torus(44).assert_exact(64);
    assert!(comparisons <= 10.0 && rounds <= comparisons / 32.0, "{comparisons} in {rounds}");
}

#[test]
#[ignore = "needs the public data in ../shared"]
fn real_networks_take_a_few_comparisons_an_edge() {
    let read = |name: &str| {
        let text = Text::open(shared(&format!("data/graphs/{name}"))).unwrap();
        EdgeList::read(&text, &ReadOptions::default()).unwrap().into_weighted(true).unwrap()
    };
    for graph in [
        Graph::listed(&read("lesmis.graph")),
        Graph::listed(&read("lesmis.graph").into_core(3)),
        Graph::listed(&read("494_bus.mtx")),
        Graph::listed(&read("1138_bus.mtx")),
        Graph::reweighted(&read("ca-GrQc.txt.gz").into_core(9), EQUAL),
    ] {
        let [comparisons, _] = graph.assert_exact(1);
        assert!(comparisons <= 6.0, "{} vertices: {comparisons}", graph.n);
    }
}

#[test]
fn lies_end_in_a_cut() {
    (0..24).into_par_iter().for_each(|seed| {
        let mut rng = Rng::with_seed(seed);
        let graph = Graph::random(rng.u32(20..40), 200, &mut rng);
        let family = NonTrivialCuts::new(graph.n);
        // One who lies throughout finds dominant edges everywhere, and would never be asked to weigh.
        let mut truthful = graph.judge();
        let erring = cmpopt::oracle::Noisy::new(&mut truthful, 0.03, seed);
        let found = match seed % 4 {
            0 => by_balance(graph.n, &graph.edges, Checked::new(liar(seed), family), &certified(0)),
            _ => by_balance(graph.n, &graph.edges, Checked::new(erring, family), &certified(0)),
        };
        family.check(&found.unwrap().cut.side).unwrap();
    });
}

#[test]
fn faults_are_named() {
    let refusal = |n, edges: &[[u32; 2]]| {
        by_balance(n, edges, liar(0), &certified(0)).unwrap_err().to_string()
    };
    assert!(refusal(1, &[]).contains("fewer than two vertices"));
    assert!(refusal(3, &[[0, 3]]).contains("no vertex 3"));

    let graph = torus(3);
    let found = by_balance(graph.n, &graph.edges, graph.judge(), &certified(0)).unwrap();
    let certificate = *found.bound.certificate.unwrap();
    let text = certificate.to_json();
    assert_eq!(CutCertificate::from_json(&text), Ok(certificate));
    for ([old, new], cause) in [
        (["\"floor\":1", "\"floor\":2"], "checksum"),
        (["\"version\":1", "\"version\":2"], "version 2"),
    ] {
        let error = CutCertificate::from_json(&text.replace(old, new)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
