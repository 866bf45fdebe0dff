//! Runs on several threads must be those on one, on graphs that hide a cut just below the least degree.

use cmpopt::cuts::{CutGraph, KnownGraph, MinCutOptions, min_cut, reconstruct};
use cmpopt::instances::generate;
use cmpopt::instances::reference::{cut_weight, min_cut_weight};
use cmpopt::oracle::{Batched, Budget, Counting, from_weighted_neighbours};
use fastrand::Rng;

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

/// A tree of blocks in which every vertex has at least `degree` edges. One link has one edge fewer, and the others have more.
fn blocks(sizes: &[u32], degree: u32, rng: &mut Rng) -> (usize, Vec<[u32; 2]>) {
    let mut edges = Vec::new();
    let mut earlier: Vec<std::ops::Range<u32>> = Vec::new();
    let hidden = rng.usize(1..sizes.len());
    for (nth, &size) in sizes.iter().enumerate() {
        let first = earlier.last().map_or(0, |block| block.end);
        let block = first..first + size;
        // A band that closes on itself holds together. Random chords make a dense cluster or an expander of it.
        let steps = block
            .clone()
            .flat_map(|v| (1..=degree / 2).map(move |step| [v, first + (v - first + step) % size]));
        edges.extend(steps);
        let chords = if size > 1000 { 12 } else { [0, 0, 1, 6][rng.usize(..4)] };
        edges.extend((0..chords * size).map(|_| [(); 2].map(|()| rng.u32(block.clone()))));
        if let Some(parent) = rng.choice(&earlier).cloned() {
            let links = if nth == hidden { degree - 1 } else { degree + rng.u32(..2) };
            edges.extend((0..links).map(|link| [first + link, rng.u32(parent.clone())]));
        }
        earlier.push(block);
    }
    let n = sizes.iter().sum();
    let mut numbers = Vec::from_iter(0..n);
    if rng.bool() {
        rng.shuffle(&mut numbers);
    }
    let renumbered = edges.iter().map(|ends| ends.map(|end| numbers[end as usize]));
    let mut edges =
        Vec::from_iter(renumbered.filter(|[u, v]| u != v).map(|[u, v]| [u.min(v), u.max(v)]));
    edges.sort_unstable();
    edges.dedup();
    (n as usize, edges)
}

#[test]
fn a_cut_one_below_the_least_degree_is_found_on_any_threads_and_at_any_width() {
    for seed in 0..64 {
        let rng = &mut Rng::with_seed(seed);
        let degree = 2 * rng.u32(1..6);
        let mut sizes =
            Vec::from_iter((0..rng.usize(2..12)).map(|_| degree + 1 + rng.u32(..8).pow(2)));
        // These are large enough for passes on several threads, and for waves.
        let is_large = seed % 32 == 0;
        if is_large {
            sizes.extend([60_000, 50_000]);
        }
        let (n, edges) = blocks(&sizes, degree, rng);
        let least = if is_large {
            i128::from(degree - 1)
        } else {
            min_cut_weight(n, &edges, None).unwrap()
        };
        assert_eq!(least, i128::from(degree - 1));
        let graph = CutGraph::new(n, &edges).unwrap();
        let options = MinCutOptions::default().seed(seed);
        let alone = on_threads(1, || min_cut(n, KnownGraph::new(&graph), &options)).unwrap();
        assert_eq!(cut_weight(n, &edges, None, &alone.side), least, "seed {seed}");
        for threads in [2, 5] {
            let mut judge = Counting::new(KnownGraph::new(&graph));
            assert_eq!(on_threads(threads, || min_cut(n, &mut judge, &options)).unwrap(), alone);
            assert_eq!(judge.count(), alone.comparisons);
        }
        for width in [1, 3, 64, 1024] {
            let solve =
                || min_cut(n, Batched::new(KnownGraph::new(&graph), width), &options).unwrap();
            let found = on_threads(3, solve);
            assert_eq!(
                cut_weight(n, &edges, None, &found.side),
                least,
                "seed {seed}, width {width}"
            );
            assert!(width > 1 || found == alone);
            assert!(is_large || found == on_threads(1, solve));
        }
    }
}

#[test]
fn rows_that_are_read_side_by_side_give_every_edge_for_the_same_questions() {
    for spec in ["gnp:n=9000,degree=5", "grid:rows=100,columns=90", "powerlaw:n=9000,links=3"] {
        let listed = generate::graph(spec, 0).unwrap().into_simple();
        let n = listed.vertices();
        let mut edges = Vec::from_iter(listed.edges().iter().map(|&[u, v]| [u.min(v), u.max(v)]));
        edges.sort_unstable();
        let graph = CutGraph::new(n, &edges).unwrap();
        let found = on_threads(4, || reconstruct(n, KnownGraph::new(&graph))).unwrap();
        assert_eq!(found.edges, edges);
        let unit = |vertex| graph.neighbour_list(vertex).unwrap().iter().map(|&other| (other, 1));
        assert_eq!(
            on_threads(2, || reconstruct(n, from_weighted_neighbours(n, unit).unwrap())).unwrap(),
            found
        );
        // A budget lends no handles, and so stops at its very last answer.
        let within =
            |limit| on_threads(4, || reconstruct(n, Budget::new(KnownGraph::new(&graph), limit)));
        assert_eq!(within(found.comparisons - 1).unwrap_err().comparisons, found.comparisons - 1);
        assert_eq!(within(found.comparisons).unwrap(), found);
    }
}
