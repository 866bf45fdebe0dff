use cmpopt::cuts::heavy::{densest_bipartite_subgraph, densest_subgraph, max_cut, on_sample};
use cmpopt::cuts::*;
use cmpopt::instances::graph::{EdgeList, ReadOptions};
use cmpopt::instances::reference::{cut_weight, min_cut_weight};
use cmpopt::instances::{Text, generate};
use cmpopt::kernels::cut::{CutGraph, VertexSet};
use cmpopt::oracle::Checked;
use cmpopt::{Error, Guarantee};
use cmpopt_tests::{answers, clustered_graph, liar, members, strict, wide};
use fastrand::Rng;
use rayon::prelude::*;

use crate::cuts::checked;

fn generated(spec: &str, seed: u64) -> (Vec<[u32; 2]>, CutGraph) {
    let graph = generate::graph(spec, seed).unwrap().into_simple();
    (graph.edges().to_vec(), CutGraph::new(graph.vertices(), graph.edges()).unwrap())
}

/// Holds each edge's and each pair's frequency to within 4.5 standard deviations.
fn assert_frequencies(
    edges: &[[u32; 2]],
    one: f64,
    both: f64,
    draw: impl Fn(u64) -> Sample + Sync,
) {
    let runs = 6000.0;
    let samples: Vec<_> = (0..runs as u64).into_par_iter().map(|seed| draw(seed).edges).collect();
    assert!(samples.iter().flatten().all(|edge| edges.contains(edge)));
    for (at, a) in edges.iter().enumerate() {
        for b in &edges[at..] {
            let (count, p) = (
                samples.iter().filter(|s| s.contains(a) && s.contains(b)).count(),
                if a == b { one } else { both },
            );
            assert!(
                (count as f64 - runs * p).abs() < 4.5 * (runs * p * (1.0 - p)).sqrt(),
                "{a:?} and {b:?}: {count}"
            );
        }
    }
}

#[test]
fn samples_are_uniform_and_percolations_pairwise_independent() {
    let (edges, graph) = generated("powerlaw:n=14,links=2", 0);
    let m = edges.len() as f64;
    assert_frequencies(&edges, 5.0 / m, 20.0 / (m * (m - 1.0)), |seed| {
        sample_edges(14, 5, checked(&graph), &DrawOptions::default().seed(seed)).unwrap()
    });

    let groups: Vec<_> = (0..14).map(|vertex| (vertex != 3).then_some(vertex % 5)).collect();
    let eligible = |&[u, v]: &[u32; 2]| u != 3 && v != 3 && u % 5 != v % 5;
    let edges: Vec<_> = edges.into_iter().filter(eligible).collect();
    for p in [0.1, 0.4] {
        assert_frequencies(&edges, p, p * p, |seed| {
            percolate(&groups, p, checked(&graph), &DrawOptions::default().seed(seed)).unwrap()
        });
    }
}

/// In so sparse a graph, most groups are too long to be listed.
#[test]
fn unlisted_groups_are_feasible_and_find_each_edge_equally_often() {
    let (edges, graph) = generated("gnp:n=1500,degree=0.03", 0);
    let groups = Vec::from_iter((0..1500).map(|vertex| (vertex % 9 != 0).then_some(vertex % 50)));
    let eligible = |&[u, v]: &[u32; 2]| u % 9 != 0 && v % 9 != 0 && u % 50 != v % 50;
    let edges = Vec::from_iter(edges.into_iter().filter(eligible));
    assert!(edges.len() >= 10);
    let seeded = |seed| DrawOptions::default().seed(seed);
    let judge = || strict(KnownGraph::new(&graph), 1500, NonTrivialCuts::new(1500));
    assert_eq!(percolate(&groups, 1.0, judge(), &seeded(0)).unwrap().edges, edges);
    let most = percolate(&groups, 0.99, judge(), &seeded(0)).unwrap().edges;
    assert!(most.len() + 2 >= edges.len() && most.iter().all(|edge| edges.contains(edge)));

    let draw =
        |seed| percolate(&groups, 0.5, KnownGraph::new(&graph), &seeded(seed)).unwrap().edges;
    let drawn = Vec::from_iter((0..400).flat_map(draw));
    assert!(drawn.iter().all(|edge| edges.contains(edge)));
    for edge in &edges {
        assert!(drawn.iter().filter(|&other| other == edge).count().abs_diff(200) < 45);
    }
}

#[test]
fn asking_for_too_many_edges_gives_them_all() {
    (0..500).into_par_iter().for_each(|seed| {
        let mut rng = Rng::with_seed(seed);
        let n = rng.usize(4..40);
        let edges = clustered_graph(n as u32, &mut rng);
        let graph = CutGraph::new(n, &edges).unwrap();
        assert_eq!(
            sample_edges(
                n,
                n * n,
                wide(strict(KnownGraph::new(&graph), n, NonTrivialCuts::new(n)), seed),
                &DrawOptions::default().seed(seed)
            )
            .unwrap()
            .edges,
            edges
        );
    });
    for spec in ["gnp:n=2000,p=0.5", "gnp:n=2000,degree=10"] {
        let sample =
            sample_edges(2000, 3000, checked(&generated(spec, 0).1), &DrawOptions::default())
                .unwrap();
        assert!(
            sample.edges.len() == 3000
                && sample.comparisons as f64 <= 2.0 * 5000.0 * 2000f64.log2()
        );
    }
}

fn assert_preserves(
    graph: &CutGraph,
    sparsifier: &Sparsifier,
    epsilon: f64,
    sides: impl ParallelIterator<Item = Vec<u32>>,
) {
    // One graph per weight, so that the kernel can value the sparsifier's cuts too.
    let mut by_weight = std::collections::BTreeMap::<u64, Vec<[u32; 2]>>::new();
    sparsifier
        .edges
        .iter()
        .for_each(|&(edge, weight)| by_weight.entry(weight).or_default().push(edge));
    let layers: Vec<_> = by_weight
        .iter()
        .map(|(weight, edges)| (weight, CutGraph::new(graph.vertices(), edges).unwrap()))
        .collect();
    sides.for_each(|side| {
        let side = VertexSet::from_members(graph.vertices(), side);
        let (truth, estimate) = (
            graph.cut_value(&side),
            layers.iter().map(|(weight, layer)| *weight * layer.cut_value(&side)).sum::<u64>(),
        );
        assert!(
            truth.abs_diff(estimate) as f64 <= epsilon * truth as f64,
            "{estimate} for {truth}"
        );
    });
}

#[test]
fn sparsifiers_keep_cuts() {
    let options = SamplingOptions::default().epsilon(0.5);
    for (spec, share) in [("gnp:n=4096,p=0.5", 0.25), ("planted:n=2048,p=0.8,cut=150", 0.5)] {
        let (edges, graph) = generated(spec, 0);
        let n = graph.vertices() as u32;
        let sparsifier = sparsify(n as usize, KnownGraph::new(&graph), &options).unwrap();
        assert!((sparsifier.edges.len() as f64) < share * edges.len() as f64);
        let strength = sparsifier.strength(edges[0][0], edges[0][1]).unwrap()
            / graph.degree(edges[0][0]) as f64;
        assert!((0.2..=1.0).contains(&strength), "{strength}");
        let planted =
            min_cut(n as usize, KnownGraph::new(&graph), &MinCutOptions::default()).unwrap().side;
        let random = (0..10_000).into_par_iter().map(|seed| {
            let mut rng = Rng::with_seed(seed);
            let share = rng.f64().powi(4);
            (0..n).filter(|_| rng.f64() < share).collect()
        });
        assert_preserves(
            &graph,
            &sparsifier,
            0.5,
            random.chain((0..n).into_par_iter().map(|v| vec![v])).chain([planted]),
        );
    }
    for seed in 0..20 {
        let graph = CutGraph::new(12, &clustered_graph(12, &mut Rng::with_seed(seed))).unwrap();
        assert_preserves(
            &graph,
            &sparsify(12, checked(&graph), &options).unwrap(),
            0.5,
            (0..1 << 11).into_par_iter().map(members),
        );
    }
    let (edges, graph) = generated("gnp:n=300,p=0.9", 0);
    let proven = sparsify(300, checked(&graph), &options.constants(Constants::Proven)).unwrap();
    assert_eq!((proven.edges.len(), proven.guarantee), (edges.len(), Guarantee::Exact));
}

#[test]
fn the_sparsifier_method_samples_and_finds_minimum_cuts() {
    let options = MinCutOptions::default().method(MinCutMethod::Sparsifier);
    (0..12).into_par_iter().for_each(|seed| {
        let spec = [
            "planted:n=900,p=0.9,cut=40",
            "planted:n=900,p=0.9,cut=360",
            "ring:cliques=3,size=400,links=150",
            "gnp:n=500,p=0.9",
        ][seed as usize % 4];
        let graph = generated(spec, seed).1;
        let value =
            |side: Vec<u32>| graph.cut_value(&VertexSet::from_members(graph.vertices(), side));
        let found = min_cut(
            graph.vertices(),
            Checked::optional(
                KnownGraph::new(&graph),
                (seed < 4).then(|| NonTrivialCuts::new(graph.vertices())),
            ),
            &options.clone().seed(seed),
        )
        .unwrap();
        assert_eq!(found.guarantee, Guarantee::Likely, "{spec} was read whole");
        assert_eq!(
            value(found.side),
            value(
                min_cut(graph.vertices(), KnownGraph::new(&graph), &MinCutOptions::default())
                    .unwrap()
                    .side
            )
        );
    });
    (0..500).into_par_iter().for_each(|seed| {
        let n = 2 + seed as usize % 40;
        let edges = clustered_graph(n as u32, &mut Rng::with_seed(seed));
        let side = min_cut(n, wide(checked(&CutGraph::new(n, &edges).unwrap()), seed), &options)
            .unwrap()
            .side;
        assert_eq!(Some(cut_weight(n, &edges, None, &side)), min_cut_weight(n, &edges, None));
    });
}

#[test]
#[ignore = "needs the public data in ../shared"]
fn the_sparsifier_method_finds_the_minimum_cuts_of_real_cores() {
    let options = MinCutOptions::default().method(MinCutMethod::Sparsifier);
    answers("graph").par_iter().filter(|(_, row)| row["core"].is_u64()).for_each(|(path, row)| {
        let listed = EdgeList::read(&Text::open(path).unwrap(), &ReadOptions::default())
            .unwrap()
            .into_simple()
            .into_core(row["core"].as_u64().unwrap() as usize);
        let (n, edges) = (listed.vertices(), listed.edges());
        let side =
            min_cut(n, KnownGraph::new(&CutGraph::new(n, edges).unwrap()), &options).unwrap().side;
        assert_eq!(row["min_cut"], cut_weight(n, edges, None, &side) as i64);
    });
}

fn density(edges: &[[u32; 2]], set: &[u32]) -> f64 {
    edges.iter().filter(|ends| ends.iter().all(|end| set.binary_search(end).is_ok())).count() as f64
        / set.len().max(1) as f64
}

#[test]
fn heavy_subgraphs_agree_with_brute_force() {
    (0..300).into_par_iter().for_each(|seed| {
        let (n, options) = (4 + seed as usize % 6, SamplingOptions::default().seed(seed));
        let edges = clustered_graph(n as u32, &mut Rng::with_seed(seed));
        let (graph, sets) = (CutGraph::new(n, &edges).unwrap(), (0..1 << n).map(members));
        let best = sets.clone().map(|set| density(&edges, &set)).fold(0.0, f64::max);
        assert_eq!(
            density(
                &edges,
                &densest_subgraph(n, wide(checked(&graph), seed), &options).unwrap().solution
            ),
            best
        );

        let cut = |parts: &[u32]| {
            edges.iter().filter(|[u, v]| parts[*u as usize] != parts[*v as usize]).count()
        };
        let two = max_cut(n, 2, wide(checked(&graph), seed), &options).unwrap().solution;
        assert_eq!(
            Some(cut(&two) as i128),
            sets.map(|set| cut_weight(n, &edges, None, &set)).max()
        );
        let colourings = (0..3u32.pow(n as u32))
            .map(|code| (0..n as u32).map(|at| code / 3u32.pow(at) % 3).collect::<Vec<_>>());
        assert_eq!(
            Some(cut(&max_cut(n, 3, checked(&graph), &options).unwrap().solution)),
            colourings.map(|parts| cut(&parts)).max()
        );

        let [a, b] =
            densest_bipartite_subgraph(n, wide(checked(&graph), seed), &options).unwrap().solution;
        let between = edges
            .iter()
            .filter(|[u, v]| a.contains(u) && b.contains(v) || a.contains(v) && b.contains(u))
            .count();
        assert!(2.0 * between as f64 >= best * (a.len() + b.len()) as f64 - 1e-9);
    });
    let (edges, graph) = generated("bipartite:left=150,right=200", 0);
    let found = max_cut(350, 2, checked(&graph), &SamplingOptions::default().epsilon(0.5)).unwrap();
    assert!(
        found.sampled_edges < edges.len() / 4
            && edges
                .iter()
                .all(|[u, v]| found.solution[*u as usize] != found.solution[*v as usize])
    );
    let own = on_sample(350, checked(&graph), &SamplingOptions::default().epsilon(0.5), |sample| {
        (sample.len(), 0.75)
    })
    .unwrap();
    assert_eq!(
        (own.solution, own.guarantee),
        (found.sampled_edges, Guarantee::Approximate { error: 0.75, failure: None })
    );
}

#[test]
#[ignore = "needs the public data in ../shared"]
fn densest_subgraphs_of_real_graphs_are_within_epsilon() {
    answers("graph")
        .par_iter()
        .filter(|(_, row)| row["core"].is_null() && row["vertices"].as_u64() < Some(13_000))
        .for_each(|(path, _)| {
            let listed = EdgeList::read(&Text::open(path).unwrap(), &ReadOptions::default())
                .unwrap()
                .into_simple();
            let graph = CutGraph::new(listed.vertices(), listed.edges()).unwrap();
            let [whole, sampled] = [1e-3, 0.6].map(|epsilon| {
                densest_subgraph(
                    listed.vertices(),
                    KnownGraph::new(&graph),
                    &SamplingOptions::default().epsilon(epsilon),
                )
                .unwrap()
            });
            assert_eq!(whole.guarantee, Guarantee::Exact);
            assert!(
                density(listed.edges(), &sampled.solution)
                    >= 0.4 * density(listed.edges(), &whole.solution)
            );
        });
}

#[test]
fn lies_end_in_a_result_or_a_contradiction() {
    (0..200).into_par_iter().for_each(|seed| {
        let n = if seed < 8 { 260 } else { seed as usize % 30 };
        let (judge, options) = (
            || Checked::new(wide(liar(seed), seed), NonTrivialCuts::new(n)),
            SamplingOptions::default().epsilon(0.9),
        );
        let cut = min_cut(n, judge(), &MinCutOptions::default().method(MinCutMethod::Sparsifier));
        let failures = [
            cut.err(),
            sample_edges(n, 9, judge(), &DrawOptions::default()).err(),
            sparsify(n, judge(), &options).err(),
            densest_subgraph(n, judge(), &options).err(),
        ];
        assert!(failures.iter().flatten().all(|failure| matches!(
            failure.cause,
            Error::Contradiction(_) | Error::NoSolution(_)
        )));
    });
}
