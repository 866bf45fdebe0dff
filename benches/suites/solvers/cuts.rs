//! Minimum cut, recovery and sampling. Throughput is in vertices.

use std::cmp::Ordering;
use std::convert::Infallible;
use std::sync::LazyLock;

use cmpopt::cuts::ablation::{FlowMechanism, Switches, min_cut_with};
use cmpopt::cuts::weighted::{by_balance_into, by_marginals, by_subsets};
use cmpopt::cuts::{
    KnownGraph, MinCut, MinCutMethod, MinCutOptions, SamplingOptions, min_cut, reconstruct,
    sample_edges, sparsify,
};
use cmpopt::instances::Weights;
use cmpopt::instances::graph::EdgeList;
use cmpopt::instances::reference::{cut_weight, min_cut_weight};
use cmpopt::instances::simulated::{Linear, WeightedCuts};
use cmpopt::kernels::Backend;
use cmpopt::kernels::cut::{CutGraph, Layout};
use cmpopt::oracle::{Batched, Question};
use cmpopt::{Error, Guarantee, Oracle};
use cmpopt_benches::graphs::{graph, simple_graph};

use crate::harness::{Suite, is_present, thread_counts};

/// Each graph with its vertices and its minimum cut, which LEMON gives too.
const GRAPHS: &[(&str, usize, i128)] = &[
    ("graphs/astro-ph.graph.gz core 5", 9083, 1),
    ("graphs/facebook_combined.txt.gz core 20", 1821, 4),
    ("graphs/4elt.graph.gz shuffled", 15_606, 3),
    ("graphs/bcspwr10.mtx shuffled", 5300, 1),
    ("delaunay:n=2000 shuffled", 2000, 3),
    ("delaunay:n=50000 shuffled", 50_000, 3),
    ("torus:rows=100,columns=100 shuffled", 10_000, 4),
    ("ring:cliques=300,size=30,links=4", 9000, 8),
    ("chords:n=4000", 4000, 2),
    ("chords:n=40000", 40_000, 2),
    ("ring:cliques=800,size=5,links=2", 4000, 4),
    ("ring:cliques=8000,size=5,links=2", 40_000, 4),
    ("windmill:blades=800,size=5", 4001, 5),
    ("windmill:blades=8000,size=5", 40_001, 5),
    ("planted:n=4096,p=0.5,cut=200", 4096, 200),
    ("planted:n=1e4,degree=32,cut=5", 10_000, 5),
    ("planted:n=1e5,degree=32,cut=5", 100_000, 5),
];

struct Hidden {
    listed: EdgeList,
    kernel: CutGraph,
}

impl Hidden {
    fn new(workload: &str) -> Self {
        let listed = simple_graph(workload);
        Self { kernel: CutGraph::new(listed.vertices(), listed.edges()).unwrap(), listed }
    }

    fn judge(&self) -> KnownGraph<'_> {
        KnownGraph::new(&self.kernel)
    }

    /// The graph in its own layout, counted with another back end.
    fn kernel_on(&self, backend: Backend) -> CutGraph {
        let layout = match self.kernel.layout() {
            Layout::BitMatrix(_) => Layout::BitMatrix(backend),
            lists => lists,
        };
        CutGraph::with_layout(self.listed.vertices(), self.listed.edges(), layout).unwrap()
    }

    fn cut(&self, side: &[u32]) -> i128 {
        cut_weight(self.listed.vertices(), self.listed.edges(), None, side)
    }

    fn check(&self, found: &MinCut, least: i128) -> u64 {
        assert_eq!(self.cut(&found.side), least);
        found.comparisons
    }
}

pub fn run(suite: &mut Suite) {
    minimum_cuts(suite);
    comparison_costs(suite);
    ablation(suite);
    edges(suite);
    weighted(suite);
    balance(suite);
}

fn minimum_cuts(suite: &mut Suite) {
    let flow = MinCutOptions::default();
    for &(workload, n, least) in GRAPHS.iter().filter(|graph| is_present(graph.0)) {
        let hidden = LazyLock::new(|| Hidden::new(workload));
        suite.case("cuts/flow", workload, n).solve(
            || min_cut(n, hidden.judge(), &flow).unwrap(),
            |found| hidden.check(&found, least),
        );
        suite.case("cuts/flow", workload, n).batches(|width| {
            let found = min_cut(n, Batched::new(hidden.judge(), width), &flow).unwrap();
            [hidden.check(&found, least), found.rounds]
        });
    }
    let workload = "planted:n=1e6,degree=32,cut=5";
    let large = LazyLock::new(|| Hidden::new(workload));
    for threads in thread_counts() {
        suite.case("cuts/flow", workload, 1_000_000).threads(threads).solve(
            || min_cut(1_000_000, large.judge(), &flow).unwrap(),
            |found| large.check(&found, 5),
        );
    }
    let dense = LazyLock::new(|| Hidden::new("planted:n=2048,p=0.5,cut=100"));
    for &backend in Backend::available() {
        let switches = Switches { backend, ..Switches::default() };
        let kernel = LazyLock::new(|| dense.kernel_on(backend));
        suite.case("cuts/flow", &format!("dense/{backend}"), 2048).time(
            || min_cut_with(2048, KnownGraph::new(&kernel), &Default::default(), switches).unwrap(),
            |found| _ = dense.check(&found, 100),
        );
    }
    let sampled = MinCutOptions::default().method(MinCutMethod::Sparsifier);
    suite.case("cuts/sparsifier", "planted:n=2048,p=0.5,cut=100", 2048).solve(
        || min_cut(2048, dense.judge(), &sampled).unwrap(),
        |found| dense.check(&found, 100),
    );
}

/// Gives the answers of an earlier run again, at next to no cost.
struct Replay<'a>(std::slice::Iter<'a, Ordering>);

impl Oracle for Replay<'_> {
    type Error = Infallible;

    fn ask(&mut self, _: &dyn Question) -> Result<Ordering, Error> {
        Ok(*self.0.next().expect("the same seed asks the same questions"))
    }
}

/// Keeps the answers of a judge.
struct Recorder<'a>(KnownGraph<'a>, &'a mut Vec<Ordering>);

impl Oracle for Recorder<'_> {
    type Error = Infallible;

    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error> {
        self.0.ask(question).inspect(|&answer| self.1.push(answer))
    }
}

/// `flow` on each back end, with its judge and without. Their difference is the judge's share of the time.
fn comparison_costs(suite: &mut Suite) {
    for &(workload, n, least) in GRAPHS[..4].iter().filter(|graph| is_present(graph.0)) {
        let hidden = LazyLock::new(|| Hidden::new(workload));
        let answers = LazyLock::new(|| {
            let mut answers = Vec::new();
            min_cut(n, Recorder(hidden.judge(), &mut answers), &Default::default()).unwrap();
            answers
        });
        for &backend in Backend::available() {
            let switches = Switches { backend, ..Switches::default() };
            let kernel = LazyLock::new(|| hidden.kernel_on(backend));
            let name = &format!("{backend}/{workload}");
            suite.case("cuts/flow-with-judge", name, n).time(
                || {
                    min_cut_with(n, KnownGraph::new(&kernel), &Default::default(), switches)
                        .unwrap()
                },
                |found| _ = hidden.check(&found, least),
            );
            suite.case("cuts/flow-without-judge", name, n).time(
                || min_cut_with(n, Replay(answers.iter()), &Default::default(), switches).unwrap(),
                |found| _ = hidden.check(&found, least),
            );
        }
    }
}

/// Each mechanism of `flow` on and off, on the graph that it serves best.
fn ablation(suite: &mut Suite) {
    let cases = [
        (FlowMechanism::Sweep, "graphs/4elt.graph.gz", 15_606, 3),
        (FlowMechanism::Cliques, "ring:cliques=30,size=100,links=40", 3000, 80),
        (FlowMechanism::Regions, "planted:n=40000,degree=32,cut=5", 40_000, 5),
        (FlowMechanism::Scouting, "powerlaw:n=40000,links=8", 40_000, 8),
        (FlowMechanism::UnnamedPaths, "gnp:n=2048,p=0.5", 2048, 951),
        (FlowMechanism::SinksFirst, "graphs/facebook_combined.txt.gz core 50", 616, 31),
        (FlowMechanism::Spreading, "graphs/4elt.graph.gz shuffled", 15_606, 3),
        (
            FlowMechanism::Bottlenecks,
            "geometric:n=20000,radius=0.011968268412 core 3 shuffled",
            19_757,
            1,
        ),
        (FlowMechanism::Chains, "graphs/bcspwr10.mtx core 2 shuffled", 5027, 1),
        (FlowMechanism::HeavyRoot, "graphs/astro-ph.graph.gz core 5", 9083, 1),
        (FlowMechanism::HalfDegree, "graphs/email-Enron.txt.gz core 5", 11_538, 1),
        (FlowMechanism::Counting, "graphs/wiki-Vote.txt.gz core 30", 1655, 30),
    ];
    for (mechanism, workload, n, least) in cases.into_iter().filter(|case| is_present(case.1)) {
        let hidden = LazyLock::new(|| Hidden::new(workload));
        for (state, without) in [("on", None), ("off", Some(mechanism))] {
            let switches = Switches { off: without.as_slice(), ..Switches::default() };
            suite.case("ablation/flow", &format!("{mechanism:?}/{state}"), n).solve(
                || min_cut_with(n, hidden.judge(), &Default::default(), switches).unwrap(),
                |found| hidden.check(&found, least),
            );
        }
    }
}

fn edges(suite: &mut Suite) {
    for (n, degree) in [(1000, 500), (2000, 16), (20_000, 16)] {
        let workload = &format!("gnp:n={n},degree={degree}");
        let hidden = LazyLock::new(|| Hidden::new(workload));
        suite.case("cuts/reconstruct", workload, n).solve(
            || reconstruct(n, hidden.judge()).unwrap(),
            |found| {
                assert_eq!(found.edges, hidden.listed.edges());
                found.comparisons
            },
        );
        suite.case("cuts/sample", workload, n).solve(
            || sample_edges(n, n, hidden.judge(), &Default::default()).unwrap(),
            |found| {
                let is_edge = |edge: &&[u32; 2]| hidden.listed.edges().binary_search(edge).is_ok();
                assert_eq!(found.edges.iter().filter(is_edge).count(), n);
                found.comparisons
            },
        );
        suite.case("cuts/sparsify", workload, n).solve(
            || sparsify(n, hidden.judge(), &SamplingOptions::default().epsilon(0.5)).unwrap(),
            |found| {
                let half = n as u32 / 2;
                let crossing = found.edges.iter().filter(|([u, v], _)| (*u < half) != (*v < half));
                let kept: f64 = crossing.map(|&(_, weight)| weight as f64).sum();
                assert!((kept / hidden.cut(&Vec::from_iter(0..half)) as f64 - 1.0).abs() <= 0.5);
                found.comparisons
            },
        );
    }
}

fn weighted(suite: &mut Suite) {
    for n in [500, 5000] {
        let workload = &format!("gnp:n={n},degree=16,weights=100");
        let listed = LazyLock::new(|| graph(workload));
        let weights = LazyLock::new(|| Weights::new(listed.weights().unwrap()).unwrap());
        let check = |found: MinCut| {
            let least = min_cut_weight(n, listed.edges(), Some(weights.scaled())).unwrap();
            assert_eq!(cut_weight(n, listed.edges(), Some(weights.scaled()), &found.side), least);
            found.comparisons
        };
        let judge = || WeightedCuts::new(n, listed.edges(), &weights);
        suite
            .case("cuts/marginals", workload, n)
            .solve(|| by_marginals(n, judge()).unwrap(), check);
        suite
            .case("cuts/subsets", workload, n)
            .solve(|| by_subsets(n, listed.edges(), Linear::new(&weights)).unwrap(), check);
    }
}

fn balance(suite: &mut Suite) {
    for (workload, n) in [
        ("planted:n=2000,degree=16,cut=5,weights=100", 2000),
        ("planted:n=20000,degree=16,cut=5,weights=100", 20_000),
        ("grid:rows=316,columns=316,weights=100 shuffled", 99_856),
        ("gnp:n=50,p=0.5,weights=100", 50),
    ] {
        let listed = LazyLock::new(|| graph(workload));
        let weights = LazyLock::new(|| Weights::new(listed.weights().unwrap()).unwrap());
        let judge = LazyLock::new(|| WeightedCuts::new(n, listed.edges(), &weights));
        let solve = |is_known: bool, width| {
            let judge = Batched::optional(judge.clone(), width);
            let edges = is_known.then(|| listed.edges());
            by_balance_into(n, edges, judge, &Default::default(), &mut Default::default()).unwrap()
        };
        let least = || min_cut_weight(n, listed.edges(), Some(weights.scaled())).unwrap();
        let check = |found: MinCut| {
            assert_eq!(cut_weight(n, listed.edges(), Some(weights.scaled()), &found.side), least());
            assert_eq!(found.guarantee, Guarantee::Exact);
            [found.comparisons, found.rounds]
        };
        for (group, is_known) in [("cuts/balance", true), ("cuts/balance-hidden", false)] {
            suite.case(group, workload, n).solve(|| solve(is_known, None), |found| check(found)[0]);
            if n <= 2000 {
                suite.case(group, workload, n).batches(|width| check(solve(is_known, Some(width))));
            }
        }
    }
}
