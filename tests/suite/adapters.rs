//! The judges that adapters make must answer as a plain judge does, whatever view or pass they read.

use std::cmp::Ordering;
use std::convert::Infallible;

use cmpopt::cuts::primitives::{Candidates, Neighbourhood};
use cmpopt::cuts::weighted::{by_balance, by_marginals};
use cmpopt::cuts::{CutGraph, KnownGraph, from_neighbours, min_cut, reconstruct, sample_edges};
use cmpopt::instances::generate;
use cmpopt::instances::reference::{cut_weight, min_cut_weight};
use cmpopt::kernels::Backend;
use cmpopt::kernels::cut::Layout;
use cmpopt::kernels::rug::Rational;
use cmpopt::matroids::{bipartite_matching, spanning_forest};
use cmpopt::oracle::{
    Budget, Checked, Counting, NONE, Pass, Probes, Question, Threshold, from_costs,
    from_weighted_neighbours,
};
use cmpopt::paths::{Walks, assign, shortest_walk};
use cmpopt::{Error, Oracle, from_fn};
use cmpopt_tests::{clustered_graph, wide};
use fastrand::Rng;

fn rows(n: usize, edges: &[[u32; 2]]) -> Vec<Vec<u32>> {
    let mut rows = vec![Vec::new(); n];
    for &[u, v] in edges {
        rows[u as usize].push(v);
        rows[v as usize].push(u);
    }
    rows.iter_mut().for_each(|row| row.sort_unstable());
    rows
}

fn plain_cuts(n: usize, edges: &[[u32; 2]]) -> impl Oracle<Error = Infallible> {
    from_fn(move |a, b| cut_weight(n, edges, None, a).cmp(&cut_weight(n, edges, None, b)))
}

#[test]
fn cut_solvers_get_the_same_answers_from_every_judge() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let n = rng.usize(4..50);
        let edges = clustered_graph(n as u32, rng);
        let rows = rows(n, &edges);
        let solve = |judge: &mut dyn Oracle<Error = Infallible>| {
            let cut = min_cut(n, wide(&mut *judge, seed), &Default::default()).unwrap();
            let sample = sample_edges(n, 5, &mut *judge, &Default::default());
            (cut, sample, reconstruct(n, judge))
        };
        let expected = solve(&mut plain_cuts(n, &edges));
        assert_eq!(
            solve(&mut from_neighbours(n, |vertex| &rows[vertex as usize]).unwrap()),
            expected
        );
        let unit = |vertex: u32| rows[vertex as usize].iter().rev().map(|&other| (other, 1));
        assert_eq!(solve(&mut from_weighted_neighbours(n, unit).unwrap()), expected);
    }
}

#[test]
fn a_pass_has_the_answers_of_its_questions_on_every_layout() {
    for (seed, n) in [(0, 9), (1, 64), (2, 65), (3, 300), (4, 5000)] {
        let rng = &mut Rng::with_seed(seed);
        let graph = generate::graph(&format!("gnp:n={n},degree=6"), seed).unwrap();
        let rivals = [NONE, 0, 1];
        let mut set = vec![0u64; n as usize / 64 + 1];
        let members = Vec::from_iter((2..n).filter(|&vertex| vertex < 4 || rng.bool()));
        members.iter().for_each(|&vertex| set[vertex as usize / 64] |= 1 << (vertex % 64));
        let answers = [Ordering::Less, Ordering::Equal, Ordering::Greater];
        let thresholds = rivals.map(|rival| answers.map(|passing| Threshold { rival, passing }));
        let vertices = Vec::from_iter(2..n);
        let pass = Probes {
            universe: n,
            set: &set,
            members: members.len() as u32,
            vertices: &vertices,
            thresholds: thresholds.as_flattened(),
            choices: &Vec::from_iter(vertices.iter().map(|_| rng.u8(..9))),
        };
        let rows = rows(n as usize, graph.edges());
        let unit = |vertex: u32| rows[vertex as usize].iter().map(|&other| (other, 1));
        let mut weighted = from_weighted_neighbours(n as usize, unit).unwrap();
        let mut expected = vec![0; vertices.len().div_ceil(64)];
        for position in 0..vertices.len() {
            let (probe, passing) = pass.question(position);
            let answer =
                Oracle::<cmpopt::oracle::Comparison>::ask(&mut weighted, &probe as &dyn Question)
                    .unwrap();
            expected[position / 64] |= u64::from(answer >= passing) << (position % 64);
        }
        let layouts = Backend::available().iter().copied().map(Layout::BitMatrix);
        for layout in layouts.chain([Layout::CompressedRows]) {
            let graph = CutGraph::with_layout(n as usize, graph.edges(), layout).unwrap();
            let mut judge = Counting::new(KnownGraph::new(&graph));
            let mut passed = vec![0; expected.len()];
            assert!(judge.answer_pass(&Pass::Probes(pass), &mut passed));
            assert_eq!((&passed, judge.count()), (&expected, vertices.len() as u64));
        }
    }
}

#[test]
fn passes_change_neither_the_run_nor_where_a_budget_stops_it() {
    let n = 6000;
    let graph = generate::graph("planted:n=6000,degree=32,cut=5", 1).unwrap();
    let graph = CutGraph::new(n, graph.edges()).unwrap();
    let all = min_cut(n, KnownGraph::new(&graph), &Default::default()).unwrap().comparisons;
    for limit in (1..=8).map(|eighths| all * eighths / 8) {
        let judge = || Budget::new(KnownGraph::new(&graph), limit);
        // This wrapper has to see each question, and so takes no pass.
        let one_by_one = Checked::optional(judge(), None::<cmpopt::cuts::NonTrivialCuts>);
        let found = min_cut(n, judge(), &Default::default());
        assert_eq!(found, min_cut(n, one_by_one, &Default::default()));
        assert_eq!(found.map_or_else(|it| it.comparisons, |it| it.comparisons), limit);
    }
}

#[test]
fn a_graph_that_is_not_what_an_adapter_needs_is_refused() {
    let faulty: [&[&[u32]]; 6] = [
        &[&[1], &[]],
        &[&[], &[0]],
        &[&[0], &[]],
        &[&[1, 1], &[0, 0]],
        &[&[2], &[]],
        &[&[2, 1], &[0], &[0]],
    ];
    for rows in faulty {
        let judge = from_neighbours(rows.len(), |vertex| rows[vertex as usize]);
        assert!(matches!(judge.err(), Some(Error::Invalid(_))), "{rows:?}");
    }
    let weighted = |rows: [&'static [(u32, i32)]; 2]| {
        from_weighted_neighbours(2, move |vertex| rows[vertex as usize].iter().copied())
    };
    assert!(weighted([&[(1, 3)], &[]]).is_err() && weighted([&[(1, 3)], &[(0, 4)]]).is_err());
    assert!(weighted([&[(2, 3)], &[]]).is_err());
    let cycle = from_weighted_neighbours(3, |vertex| [((vertex + 1) % 3, 1)]);
    assert!(cycle.err().unwrap().to_string().contains("between 0 and 1"));
    let negative = weighted([&[(1, -3)], &[(0, -3)]]).unwrap();
    assert!(by_marginals(2, negative).unwrap_err().to_string().contains("negative"));
}

#[test]
fn weighted_cuts_allow_loops_parallel_edges_zeros_and_unsigned_weights() {
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let n = rng.usize(2..14);
        let edges =
            Vec::from_iter((0..rng.usize(..40)).map(|_| [(); 2].map(|()| rng.u32(..n as u32))));
        let weights = Vec::from_iter(edges.iter().map(|_| rng.u32(..9)));
        let mut rows = vec![Vec::new(); n];
        for (&[u, v], &weight) in edges.iter().zip(&weights) {
            rows[u as usize].push((v, weight));
            rows[v as usize].push((u, weight));
        }
        let judge =
            from_weighted_neighbours(n, |vertex| rows[vertex as usize].iter().copied()).unwrap();
        let exact = Vec::from_iter(weights.iter().map(|&weight| i128::from(weight)));
        let least = min_cut_weight(n, &edges, Some(&exact));
        let weight = |side: &[u32]| Some(cut_weight(n, &edges, Some(&exact), side));
        assert_eq!(weight(&by_marginals(n, judge.clone()).unwrap().side), least);
        assert_eq!(weight(&by_balance(n, &edges, judge, &Default::default()).unwrap().side), least);
    }
}

#[test]
fn sums_of_any_type_lead_each_solver_as_a_plain_judge_does() {
    for seed in 0..30 {
        let rng = &mut Rng::with_seed(seed);
        let edges = Vec::from_iter((0..36).map(|_| [rng.u32(..6), rng.u32(..6)]));
        let costs = Vec::from_iter((0..36).map(|_| rng.u32(..6)));
        let solve = |judge: &mut dyn Oracle<Error = Infallible>| {
            let walk = shortest_walk(&Walks::directed(6, &edges, 0, 5), &mut *judge);
            let largest = cmpopt::matroids::IntersectionOptions::default()
                .goal(cmpopt::matroids::Goal::Largest);
            let matching = bipartite_matching([6, 6], &edges, &mut *judge, &largest);
            (
                walk,
                matching,
                spanning_forest(6, &edges, &mut *judge),
                assign(6, judge, &Default::default()),
            )
        };
        let total = |set: &[u32]| set.iter().map(|&element| costs[element as usize]).sum::<u32>();
        let expected = solve(&mut from_fn(|a, b| total(a).cmp(&total(b))));
        assert_eq!(solve(&mut from_costs(|element| costs[element as usize])), expected);
        assert_eq!(
            solve(&mut from_costs(|element| Rational::from((costs[element as usize], 7)))),
            expected
        );
    }
}

#[test]
fn prepared_candidates_follow_their_changes() {
    let rng = &mut Rng::with_seed(3);
    let edges = clustered_graph(40, rng);
    let rows = rows(40, &edges);
    let mut later = Candidates::new(40, &Vec::from_iter(0..40)).unwrap();
    for vertex in 0..40 {
        let mut around = Neighbourhood::new(40, vertex, plain_cuts(40, &edges)).unwrap();
        let expected =
            Vec::from_iter(rows[vertex as usize].iter().copied().filter(|&other| other > vertex));
        assert_eq!(around.neighbours_among(&later, usize::MAX).unwrap(), expected);
        assert!(around.neighbours_among(&Candidates::new(41, &[]).unwrap(), 1).is_err());
        later.set(vertex, false).unwrap();
    }
    assert!(later.set(40, true).is_err() && Candidates::new(4, &[4]).is_err());
}

#[test]
fn a_total_that_overflows_is_an_error() {
    use std::num::Wrapping;
    let heavy = from_weighted_neighbours(2, |vertex| [(1 - vertex, Wrapping(200u8))]);
    assert!(heavy.err().unwrap().to_string().contains("overflow"));
    let walks = Walks::directed(3, &[[0, 1], [1, 2], [0, 2]], 0, 2);
    for length in [Wrapping(100i8), Wrapping(-100)] {
        assert!(
            shortest_walk(&walks, from_costs(|_| length))
                .unwrap_err()
                .to_string()
                .contains("overflow")
        );
    }
    let cost = |cell: u32| Wrapping((cell * 7919 % 200) as u8);
    assert!(
        assign(200, from_costs(cost), &Default::default())
            .unwrap_err()
            .to_string()
            .contains("overflow")
    );
}
