use std::cmp::Ordering::{Equal, Greater, Less};

use cmpopt::cuts::NonTrivialCuts;
use cmpopt::cuts::weighted::*;
use cmpopt::instances::graph::{EdgeList, ReadOptions};
use cmpopt::instances::reference::{cut_weight, min_cut_weight};
use cmpopt::instances::simulated::{Linear, WeightedCuts};
use cmpopt::instances::{Text, Weights};
use cmpopt::oracle::{Budget, Checked, Feasible, marginals_from_fn};
use cmpopt::{Error, from_fn};
use cmpopt_tests::{answers, liar, members, wide};
use fastrand::Rng;
use rayon::prelude::*;

struct Graph {
    n: usize,
    edges: Vec<[u32; 2]>,
    weights: Weights,
}

impl Graph {
    fn new(n: u32, mut weight: impl FnMut(u32, u32) -> i64) -> Self {
        let edges: Vec<_> = (0..n).flat_map(|u| (u + 1..n).map(move |v| [u, v])).collect();
        Self { n: n as usize, weights: edges.iter().map(|&[u, v]| weight(u, v)).collect(), edges }
    }

    fn cut(&self, side: &[u32]) -> i128 {
        cut_weight(self.n, &self.edges, Some(self.weights.scaled()), side)
    }

    fn sides(&self) -> impl Iterator<Item = Vec<u32>> + Clone + use<> {
        (1..1 << (self.n - 1)).map(members)
    }

    fn least(&self) -> i128 {
        self.sides().map(|side| self.cut(&side)).min().unwrap()
    }

    fn judge(&self) -> Checked<WeightedCuts, NonTrivialCuts> {
        Checked::new(
            WeightedCuts::new(self.n, &self.edges, &self.weights),
            NonTrivialCuts::new(self.n),
        )
    }

    /// Whether both graphs answer every comparison among `sides` alike.
    fn looks_like(&self, other: &Self, sides: impl Iterator<Item = Vec<u32>>) -> bool {
        let values: Vec<_> = sides.map(|side| (self.cut(&side), other.cut(&side))).collect();
        values.iter().all(|a| values.iter().all(|b| a.0.cmp(&b.0) == a.1.cmp(&b.1)))
    }
}

fn two_clusters(n: u32, bound: i64, rng: &mut Rng) -> Graph {
    Graph::new(n, |u, v| {
        if rng.u8(..4) < if (u + v) % 2 == 0 { 3 } else { 1 } { rng.i64(0..=bound) } else { 0 }
    })
}

#[test]
fn all_four_methods_agree_with_brute_force() {
    (0..1500).into_par_iter().for_each(|seed| {
        let n = 2 + seed as u32 % 9;
        let bound = [1, 3, 1_000_000][seed as usize / 9 % 3];
        let graph = two_clusters(n, bound, &mut Rng::with_seed(seed));
        let mut found = vec![
            by_marginals(graph.n, wide(graph.judge(), seed)),
            by_subsets(graph.n, &graph.edges, wide(Linear::new(&graph.weights), seed)),
        ];
        if seed < 250 {
            found.push(by_classes(graph.n, bound as u32, wide(graph.judge(), seed)));
        }
        if seed < 250 && n < 7 || seed < 27 && n < 9 {
            found.push(by_cone(
                graph.n,
                wide(graph.judge(), seed),
                &ConeOptions::default().seed(seed),
            ));
        }
        for found in found.into_iter() {
            assert_eq!(graph.cut(&found.unwrap().side), graph.least(), "seed {seed}");
        }
    });
}

#[test]
fn sparse_graphs_with_weightless_edges_and_several_components() {
    (0..3000).into_par_iter().for_each(|seed| {
        let mut rng = Rng::with_seed(seed);
        let n = rng.usize(2..9);
        let edges: Vec<_> =
            (0..rng.usize(..2 * n)).map(|_| [(); 2].map(|()| rng.u32(..n as u32))).collect();
        let graph = Graph { n, weights: edges.iter().map(|_| rng.i64(0..3)).collect(), edges };
        for found in [
            by_marginals(n, wide(graph.judge(), seed)),
            by_subsets(n, &graph.edges, Budget::new(Linear::new(&graph.weights), 1000)),
        ] {
            assert_eq!(graph.cut(&found.unwrap().side), graph.least(), "seed {seed}");
        }
        let lied_to = by_subsets(n, &graph.edges, Budget::new(liar(seed), 1000));
        assert_eq!(NonTrivialCuts::new(n).check(&lied_to.unwrap().side), Ok(()));
    });
}

#[test]
fn marginals_agree_with_a_reference_on_larger_graphs() {
    (0..600).into_par_iter().for_each(|seed| {
        let mut rng = Rng::with_seed(seed);
        let n = rng.u32(16..90);
        let across = rng.f64() * 0.2;
        let bound = [1, 3, 1000][seed as usize % 3];
        let edges: Vec<_> = (0..rng.u32(n..if seed % 4 == 0 { n * n } else { 8 * n }))
            .filter_map(|_| {
                let [u, v] = [rng.u32(..n), rng.u32(..n)];
                ((u + v) % 2 == 0 || rng.f64() < across).then_some([u, v])
            })
            .collect();
        let weights = edges.iter().map(|_| rng.i64(0..=bound)).collect();
        let graph = Graph { n: n as usize, edges, weights };
        let found = by_marginals(graph.n, wide(graph.judge(), seed)).unwrap();
        let least = min_cut_weight(graph.n, &graph.edges, Some(graph.weights.scaled()));
        assert_eq!(Some(graph.cut(&found.side)), least, "seed {seed}");

        let family = NonTrivialCuts::new(graph.n);
        let answers = [Less, Equal, Greater];
        let random =
            |_: [&[u32]; 2], _: [&[u32]; 2]| answers[rng.usize(..3 + seed as usize % 4).min(2)];
        let lied_to = by_marginals(graph.n, Checked::new(marginals_from_fn(random), family));
        assert_eq!(family.check(&lied_to.unwrap().side), Ok(()));
    });
}

#[test]
fn regular_graphs_are_solved_by_guessing() {
    (0..60).into_par_iter().for_each(|seed| {
        // Circulant graphs are regular, and heavy even steps hide a cut between the parities.
        let n = if seed < 4 { 26 } else { 12 };
        let mut rng = Rng::with_seed(seed);
        let steps: Vec<i64> = (0..=n / 2)
            .map(|step| {
                if step % 2 == 0 { rng.i64(15..=30) } else { i64::from(step == 1) * rng.i64(0..9) }
            })
            .collect();
        let graph = Graph::new(n, |u, v| steps[(v - u).min(n + u - v) as usize]);
        let found = by_classes(graph.n, 30, graph.judge()).unwrap();
        assert_eq!(
            graph.cut(&found.side),
            graph.cut(&by_marginals(graph.n, graph.judge()).unwrap().side)
        );
        assert!(found.comparisons < 1500);
    });
}

#[test]
fn the_exponential_methods_refuse_large_graphs_at_once() {
    for failure in [
        by_cone(MAX_CONE_VERTICES + 1, liar(0), &ConeOptions::default()),
        by_classes(MAX_CLASSES_VERTICES + 1, 5, liar(0)),
    ]
    .map(Result::unwrap_err)
    {
        assert!(matches!(failure.cause, Error::Invalid(_)) && failure.comparisons == 0);
    }
}

#[test]
fn hypergraph_cuts_are_minimised_as_symmetric_submodular_functions() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let nets: Vec<(u64, i64)> =
            (0..14).map(|_| (rng.u64(..256) & rng.u64(..256), rng.i64(0..9))).collect();
        let cut = |set: &[u32]| {
            let mask: u64 = set.iter().map(|element| 1 << element).sum();
            nets.iter()
                .filter(|net| net.0 & mask != 0 && net.0 & !mask != 0)
                .map(|net| net.1)
                .sum::<i64>()
        };
        let judge = marginals_from_fn(|[a, a_minus], [b, b_minus]| {
            (cut(a) - cut(a_minus)).cmp(&(cut(b) - cut(b_minus)))
        });
        let found =
            minimise_symmetric_submodular(8, Checked::new(judge, NonTrivialCuts::new(8))).unwrap();
        assert_eq!(Some(cut(&found.side)), (1..128).map(|mask| cut(&members(mask))).min());
    }
}

#[test]
#[ignore = "needs the public data in ../shared"]
fn real_weighted_graphs() {
    answers("weighted_graph").par_iter().for_each(|(path, known)| {
        let graph = EdgeList::read(&Text::open(path).unwrap(), &ReadOptions::default())
            .unwrap()
            .into_weighted(true)
            .unwrap();
        let n = graph.vertices();
        let edges = graph.edges();
        let weights = Weights::new(graph.weights().unwrap()).unwrap();
        let marginals = by_marginals(n, WeightedCuts::new(n, edges, &weights));
        assert!(marginals.as_ref().is_ok_and(|found| found.comparisons < 300 * n as u64));
        for found in [marginals, by_subsets(n, edges, Linear::new(&weights))] {
            let value =
                weights.unscale(cut_weight(n, edges, Some(weights.scaled()), &found.unwrap().side));
            assert_eq!(value.to_string(), known["min_cut"].to_string());
        }
    });
}

#[test]
fn lies_end_in_a_cut_or_a_contradiction() {
    (0..120).into_par_iter().for_each(|seed| {
        let graph = Graph::new(2 + seed as u32 % 5, |_, _| 1);
        let mut rng = Rng::with_seed(seed);
        let family = NonTrivialCuts::new(graph.n);
        for outcome in [
            by_marginals(
                graph.n,
                Checked::new(marginals_from_fn(|_, _| rng.i8(-1..2).cmp(&0)), family),
            ),
            by_subsets(graph.n, &graph.edges, liar(seed)),
            by_classes(graph.n, 3, Checked::new(liar(seed), family)),
            by_cone(graph.n, Checked::new(liar(seed), family), &ConeOptions::default()),
        ] {
            assert!(
                outcome
                    .as_ref()
                    .err()
                    .is_none_or(|failure| matches!(failure.cause, Error::Contradiction(_)))
            );
            assert_eq!(
                family.check(
                    &outcome.map_or_else(|failure| failure.best.unwrap(), |found| found.side)
                ),
                Ok(())
            );
        }
    });
}

#[test]
fn small_sets_cannot_tell_which_cut_of_a_circular_ladder_is_least() {
    // Rungs of 2/(k - 1) of a rail make a vertex's cut and the cut through all rungs tie.
    let k = 7;
    let [lighter, heavier] = [-1, 1].map(|nudge| {
        let rail = |u: u32, v: u32| u / k == v / k && (v - u == 1 || v - u == k - 1);
        Graph::new(
            2 * k,
            |u, v| if v == u + k { 2000 + nudge } else { 6000 * i64::from(rail(u, v)) },
        )
    });
    assert!(lighter.looks_like(&heavier, (1..1 << 14).map(members).filter(|side| side.len() <= 2)));
    let [across, single] =
        [&lighter, &heavier].map(|graph| by_marginals(14, graph.judge()).unwrap().side.len());
    assert_eq!((across, single), (7, 1));
}

#[test]
fn no_comparison_finds_the_heaviest_edge_at_a_vertex() {
    let [first, second] = [[100_001, 99_999], [99_999, 100_001]].map(|[ab, ac]| {
        let mut weights = [ab, ac, 1000, 10_000, 5000, 100].into_iter();
        Graph::new(4, |_, _| weights.next().unwrap())
    });
    assert!(first.looks_like(&second, first.sides()));
}

#[test]
fn a_heavy_tree_hides_the_graph_under_it() {
    let [empty, complete] =
        [0, 1].map(|light| Graph::new(7, |u, v| light + if v == u + 1 { 49 << v } else { 0 }));
    assert!(empty.looks_like(&complete, empty.sides()));
    let found =
        by_cone(7, from_fn(|a, b| complete.cut(a).cmp(&complete.cut(b))), &ConeOptions::default())
            .unwrap();
    assert_eq!(complete.cut(&found.side), complete.least());
}
