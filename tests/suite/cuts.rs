use std::cmp::Ordering;

use cmpopt::cuts::ablation::{FlowMechanism, Switches, min_cut_with};
use cmpopt::cuts::{KnownGraph, MinCutMethod, MinCutOptions, NonTrivialCuts, min_cut, reconstruct};
use cmpopt::instances::graph::{EdgeList, ReadOptions};
use cmpopt::instances::reference::{cut_weight, min_cut_weight};
use cmpopt::instances::{Text, generate};
use cmpopt::kernels::Backend;
use cmpopt::kernels::cut::{CutGraph, Layout};
use cmpopt::oracle::{Batched, Budget, Checked, Counting, Difference, Feasible, Question, Side};
use cmpopt::{Error, Oracle};
use cmpopt_tests::{answers, clustered_graph, liar, members, strict};
use fastrand::Rng;
use rayon::prelude::*;

const METHODS: [MinCutMethod; 2] = [MinCutMethod::Flow, MinCutMethod::Reconstruct];

pub fn checked(graph: &CutGraph) -> Checked<KnownGraph<'_>, NonTrivialCuts> {
    Checked::new(KnownGraph::new(graph), NonTrivialCuts::new(graph.vertices()))
}

/// The value of the cut that is found, and the comparisons per vertex.
/// Wide oracles must find that value too.
fn solve(n: usize, edges: &[[u32; 2]], options: &MinCutOptions) -> (i128, f64) {
    let graph = CutGraph::new(n, edges).unwrap();
    // To write out each question of a large graph once is enough.
    let check = (n < 1000).then(|| NonTrivialCuts::new(n));
    let wide = [3, 64].map(|width| {
        let oracle = Checked::optional(Batched::new(KnownGraph::new(&graph), width), check);
        cut_weight(n, edges, None, &min_cut(n, oracle, options).unwrap().side)
    });
    let mut oracle = Counting::new(checked(&graph));
    let found = min_cut(n, &mut oracle, options).unwrap();
    assert_eq!(found.comparisons, oracle.count());
    assert_eq!(NonTrivialCuts::new(n).check(&found.side), Ok(()));
    assert_eq!(wide, [cut_weight(n, edges, None, &found.side); 2]);
    (wide[0], found.comparisons as f64 / n as f64)
}

#[test]
fn every_labelled_graph_up_to_six_vertices() {
    for n in 2..=6 {
        let pairs: Vec<_> =
            (0..n as u32).flat_map(|u| (u + 1..n as u32).map(move |v| [u, v])).collect();
        (0..1u64 << pairs.len()).into_par_iter().for_each(|mask| {
            let edges: Vec<_> = members(mask).iter().map(|&at| pairs[at as usize]).collect();
            let least =
                (1..1 << (n - 1)).map(|side| cut_weight(n, &edges, None, &members(side))).min();
            assert_eq!(min_cut_weight(n, &edges, None), least);
            for method in METHODS {
                let options = MinCutOptions::default().method(method).seed(mask);
                assert_eq!(Some(solve(n, &edges, &options).0), least, "{method} on {edges:?}");
            }
            let graph = CutGraph::new(n, &edges).unwrap();
            match reconstruct(n, Batched::new(checked(&graph), [1, 3, 64][mask as usize % 3])) {
                Ok(found) => assert_eq!(found.edges, edges),
                Err(failure) => {
                    assert!(matches!(failure.cause, Error::NoSolution(_)));
                    assert!(n <= 3 && (edges.is_empty() || edges == pairs));
                }
            }
        });
    }
}

#[test]
fn clustered_graphs() {
    let below_degree = (0..6000).into_par_iter().filter(|&seed| {
        let mut rng = Rng::with_seed(seed);
        let n = rng.usize(4..if seed % 10 == 0 { 200 } else { 50 });
        let edges = clustered_graph(n as u32, &mut rng);
        let least = min_cut_weight(n, &edges, None).unwrap();
        let options =
            MinCutOptions::default().method(METHODS[usize::from(seed % 7 == 0)]).seed(seed);
        assert_eq!(solve(n, &edges, &options).0, least, "seed {seed}");
        (0..n as u32).all(|vertex| cut_weight(n, &edges, None, &[vertex]) > least)
    });
    assert!(below_degree.count() > 1000, "too few cases are harder than their least degree");
}

#[test]
fn generated_families() {
    (0..300u64).into_par_iter().for_each(|seed| {
        let small = 3 + seed % 7;
        let large = 20 + seed % 31 * 4;
        for spec in [
            format!("ring:cliques={small},size={},links={}", 4 + seed % 13, 1 + seed % 8),
            format!("planted:n={large},p=0.5,cut={}", large / 8 + seed % 5),
            format!("planted:n={},degree=9,cut={}", 4 * large, seed % 4),
            format!("regular:n={large},degree={}", small - 1),
            format!("powerlaw:n={large},links={}", small - 2),
            format!("grid:rows={small},columns={}", 1 + seed % 11),
            format!("bipartite:left={small},right={}", 1 + seed % 11),
            format!("hypercube:dimension={}", small - 2),
        ] {
            let graph = generate::graph(&spec, seed).unwrap();
            let n = graph.vertices();
            let edges = graph.edges();
            let value = solve(n, edges, &MinCutOptions::default().seed(seed)).0;
            assert_eq!(Some(value), min_cut_weight(n, edges, None), "{spec}, seed {seed}");
        }
    });
}

#[test]
fn questions_have_consistent_views_and_layouts_answer_alike() {
    (0..60).into_par_iter().for_each(|seed| {
        let mut rng = Rng::with_seed(seed);
        let n = rng.usize(4..140);
        let edges = clustered_graph(n as u32, &mut rng);
        let results = [Layout::CompressedRows, Layout::BitMatrix(Backend::best())].map(|layout| {
            let graph = CutGraph::with_layout(n, &edges, layout).unwrap();
            let strict = || strict(KnownGraph::new(&graph), n, NonTrivialCuts::new(n));
            let oracle = || Batched::new(strict(), [1, 3, 64][seed as usize % 3]);
            assert_eq!(reconstruct(n, oracle()).unwrap().edges, edges);
            min_cut(n, oracle(), &MinCutOptions::default()).unwrap()
        });
        assert_eq!(results[0], results[1]);
    });
}

#[test]
#[ignore = "needs the public data in ../shared"]
fn real_graphs_take_at_most_25_comparisons_per_vertex() {
    answers("graph").par_iter().for_each(|(path, row)| {
        let mut graph = EdgeList::read(&Text::open(path).unwrap(), &ReadOptions::default())
            .unwrap()
            .into_simple();
        if let Some(k) = row["core"].as_u64() {
            graph = graph.into_core(k as usize);
        }
        assert!(
            row["vertices"] == graph.vertices() && row["edges"] == graph.edges().len(),
            "{row}"
        );
        let (value, rate) = solve(graph.vertices(), graph.edges(), &MinCutOptions::default());
        assert!(row["min_cut"] == value as i64 && rate <= 25.0, "{row}: {value} at {rate}n");
    });
}

#[test]
fn a_dense_random_graph_takes_at_most_20_comparisons_per_vertex() {
    let graph = generate::graph("gnp:n=4096,p=0.5", 0).unwrap();
    assert!(solve(4096, graph.edges(), &MinCutOptions::default()).1 <= 20.0);
}

#[test]
fn each_shortcut_is_taken_where_it_suits() {
    let cases = [
        ("grid:rows=100,columns=100", 2, 4.0),
        ("ring:cliques=20,size=60,links=25", 50, 30.0),
        ("ring:cliques=20,size=60,links=20,seed=2", 40, 30.0),
        ("planted:n=40000,degree=32,cut=5", 5, 17.0),
    ];
    cases.par_iter().for_each(|&(spec, least, most)| {
        let listed = generate::graph(spec, 0).unwrap();
        let graph = CutGraph::new(listed.vertices(), listed.edges()).unwrap();
        for width in [1, 64] {
            let n = graph.vertices();
            let found =
                min_cut(n, Batched::new(KnownGraph::new(&graph), width), &Default::default())
                    .unwrap();
            assert_eq!(cut_weight(n, listed.edges(), None, &found.side), least, "{spec}");
            let rate = found.comparisons as f64 / n as f64;
            assert!(
                rate <= if width == 1 { most } else { 1.5 * most },
                "{spec}: {rate}n at width {width}"
            );
        }
    });
}

#[test]
fn a_shuffled_mesh_takes_fewer_comparisons_than_its_recovery() {
    let side = 80;
    let mut names = Vec::from_iter(0..side * side);
    Rng::with_seed(1).shuffle(&mut names);
    let mut edges = Vec::new();
    for (row, column) in (1..side).flat_map(|row| (1..side).map(move |column| (row, column))) {
        let name = |up, left| names[((row - up) * side + column - left) as usize];
        let square = [name(0, 0), name(0, 1), name(1, 1), name(1, 0)];
        edges
            .extend([[0, 1], [1, 2], [2, 3], [3, 0], [0, 2]].map(|ends| ends.map(|at| square[at])));
    }
    let n = names.len();
    let graph = CutGraph::new(n, &edges).unwrap();
    let recovery = reconstruct(n, KnownGraph::new(&graph)).unwrap();
    let (value, rate) = solve(n, &recovery.edges, &MinCutOptions::default());
    assert!(value == 2 && rate <= 20.0, "{value} at {rate}n");
    assert!(rate * (n as f64) < recovery.comparisons as f64);
}

#[test]
fn a_sparse_geometric_graph_is_spread_through_its_bottlenecks() {
    let mut rng = Rng::with_seed(1);
    let points = Vec::from_iter((0..3000).map(|_| [rng.i32(0..3000), rng.i32(0..3000)]));
    let is_near = |&[u, v]: &[u32; 2]| {
        let [a, b] = [u, v].map(|end| points[end as usize]);
        (a[0] - b[0]).pow(2) + (a[1] - b[1]).pow(2) <= 90 * 90
    };
    let pairs = (0..3000).flat_map(|u| (0..u).map(move |v| [v, u])).filter(is_near);
    let edges = pairs.map(|ends| (ends, cmpopt::instances::Decimal::new(1, 0)));
    let graph = EdgeList::weighted(3000, edges).unwrap().into_simple().into_core(3);
    let n = graph.vertices();
    let (value, rate) = solve(n, graph.edges(), &MinCutOptions::default());
    assert_eq!(Some(value), min_cut_weight(n, graph.edges(), None));
    let kernel = CutGraph::new(n, graph.edges()).unwrap();
    let switches = Switches { off: &[FlowMechanism::Bottlenecks], ..Switches::default() };
    let without = min_cut_with(n, checked(&kernel), &Default::default(), switches).unwrap();
    assert_eq!(cut_weight(n, graph.edges(), None, &without.side), value);
    let rates = [rate, without.comparisons as f64 / n as f64];
    assert!(rates[0] <= 20.0 && 1.1 * rates[0] < rates[1], "{rates:?}");
}

#[test]
fn a_recorded_run_has_the_answers_of_a_plain_judge() {
    let specs = ["planted:n=20000,degree=32,cut=5", "powerlaw:n=3000,links=3", "gnp:n=300,p=0.3"];
    specs.par_iter().for_each(|spec| {
        let listed = generate::graph(spec, 0).unwrap();
        let graph = CutGraph::new(listed.vertices(), listed.edges()).unwrap();
        let mut rows = vec![Vec::new(); graph.vertices()];
        for &[u, v] in listed.into_simple().edges() {
            rows[u as usize].push(v);
            rows[v as usize].push(u);
        }
        let judge = Audited { quick: KnownGraph::new(&graph), rows };
        min_cut(graph.vertices(), judge, &MinCutOptions::default()).unwrap();
    });
}

/// Holds each answer of the simulated judge against one that is worked out afresh, edge by edge.
struct Audited<'g> {
    quick: KnownGraph<'g>,
    rows: Vec<Vec<u32>>,
}

impl Audited<'_> {
    fn plain(&self, question: &dyn Question) -> Ordering {
        let mut difference = Difference::default();
        difference.read(question);
        let is_moved =
            |vertex| question.contains(Side::A, vertex) != question.contains(Side::B, vertex);
        let crossing = |side| {
            let from = |&vertex: &u32| {
                let is_across =
                    |other| question.contains(side, other) != question.contains(side, vertex);
                self.rows[vertex as usize]
                    .iter()
                    .filter(|&&it| !is_moved(it) && is_across(it))
                    .count()
            };
            difference.only_a.iter().chain(&difference.only_b).map(from).sum::<usize>()
        };
        crossing(Side::A).cmp(&crossing(Side::B))
    }
}

impl Oracle for Audited<'_> {
    type Error = std::convert::Infallible;

    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error> {
        let answer = self.quick.ask(question)?;
        assert_eq!(answer, self.plain(question));
        Ok(answer)
    }

    fn ask_batch(
        &mut self,
        questions: &[&dyn Question],
        deliver: &mut dyn FnMut(Ordering),
    ) -> Result<(), Error> {
        let mut answers = Vec::new();
        self.quick.ask_batch(questions, &mut |answer| answers.push(answer))?;
        for (&question, answer) in questions.iter().zip(answers) {
            assert_eq!(answer, self.plain(question));
            deliver(answer);
        }
        Ok(())
    }
}

#[test]
fn recovery_is_close_to_the_information_bound() {
    [0.01, 0.05, 0.2, 0.38, 0.5, 0.62, 0.8, 0.95, 0.99].par_iter().for_each(|p| {
        let n = 600;
        let hidden = generate::graph(&format!("gnp:n={n},p={p}"), 1).unwrap().into_simple();
        let found = reconstruct(n, checked(&CutGraph::new(n, hidden.edges()).unwrap())).unwrap();
        assert_eq!(found.edges, hidden.edges());
        let pairs = n * (n - 1) / 2;
        let entropy: f64 =
            (0..found.edges.len()).map(|k| ((pairs - k) as f64 / (k + 1) as f64).log2()).sum();
        assert!(
            found.comparisons as f64 <= 1.15 * entropy + n as f64 * (n as f64).log2(),
            "p = {p}"
        );
    });
}

#[test]
fn the_result_does_not_depend_on_threads() {
    let graph =
        CutGraph::new(3000, generate::graph("planted:n=3000,degree=20,cut=4", 0).unwrap().edges())
            .unwrap();
    let [one, four] = [1, 4].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| min_cut(3000, KnownGraph::new(&graph), &MinCutOptions::default()))
    });
    assert_eq!(one, four);
}

#[test]
fn every_budget_leaves_a_feasible_cut() {
    let graph =
        CutGraph::new(30, generate::graph("planted:n=30,p=0.8,cut=2", 0).unwrap().edges()).unwrap();
    for method in METHODS {
        let options = MinCutOptions::default().method(method);
        for budget in 0..min_cut(30, checked(&graph), &options).unwrap().comparisons {
            let failure = min_cut(30, Budget::new(checked(&graph), budget), &options).unwrap_err();
            assert_eq!((failure.cause, failure.comparisons), (Error::Budget(budget), budget));
            assert_eq!(NonTrivialCuts::new(30).check(&failure.best.unwrap()), Ok(()));
        }
    }
}

#[test]
fn lies_end_in_a_feasible_cut_or_a_contradiction() {
    (0..3000).into_par_iter().for_each(|seed| {
        let n = if seed % 100 < 8 { 300 } else { 2 + seed as usize % 37 };
        let family = NonTrivialCuts::new(n);
        for method in METHODS {
            match min_cut(
                n,
                Checked::new(Batched::new(liar(seed), [1, 3, 64][seed as usize % 3]), family),
                &MinCutOptions::default().method(method),
            ) {
                Ok(found) => assert_eq!(family.check(&found.side), Ok(())),
                Err(failure) => {
                    assert!(matches!(failure.cause, Error::Contradiction(_)), "{failure}")
                }
            }
        }
    });
}

#[test]
fn sizes_at_the_edges() {
    let options = MinCutOptions::default();
    for n in [0, 1] {
        assert!(matches!(min_cut(n, liar(0), &options).unwrap_err().cause, Error::NoSolution(_)));
        assert!(reconstruct(n, liar(0)).unwrap().edges.is_empty());
    }
    assert!(matches!(min_cut(usize::MAX, liar(0), &options).unwrap_err().cause, Error::Invalid(_)));
}
