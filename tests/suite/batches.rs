//! What a wide oracle saves, and what it must not change.

use std::cmp::Ordering;
use std::time::Duration;

use cmpopt::cuts::{KnownGraph, min_cut, reconstruct};
use cmpopt::instances::simulated::Linear;
use cmpopt::instances::{Weights, generate};
use cmpopt::kernels::cut::CutGraph;
use cmpopt::matroids::{Uniform, min_basis, spanning_forest};
use cmpopt::oracle::{
    Batched, Counting, Jobs, Noisy, Pair, Question, Recorded, Transcript, Voting,
    from_difference_fn,
};
use cmpopt::paths::{Walks, assign, shortest_walk};
use cmpopt::{Error, Oracle, try_from_fn};
use cmpopt_tests::total;

/// Holds the comparisons and rounds at a width of 64 against those at 1.
#[track_caller]
fn saves(factor: u64, solve: impl Fn(usize) -> [u64; 2]) {
    let [[alone, waits], [comparisons, rounds]] = [1, 64].map(solve);
    assert_eq!(alone, waits);
    assert!(
        factor * rounds <= waits && 2 * comparisons <= 3 * alone,
        "{alone}: {comparisons} in {rounds}"
    );
}

#[test]
fn a_wide_oracle_saves_rounds_for_few_more_comparisons() {
    macro_rules! costs {
        ($found:expr) => {
            $found.map(|found| [found.comparisons, found.rounds]).unwrap()
        };
    }
    let dense = generate::graph("gnp:n=4096,p=0.5", 0).unwrap();
    let dense = CutGraph::new(4096, dense.edges()).unwrap();
    saves(30, |width| {
        costs!(min_cut(4096, Batched::new(KnownGraph::new(&dense), width), &Default::default()))
    });
    for spec in ["grid:rows=60,columns=60", "gnp:n=300,p=0.5"] {
        let graph = generate::weighted_graph(spec, 0, 1000).unwrap();
        let n = graph.vertices();
        let edges = graph.edges();
        let weights = Weights::new(graph.weights().unwrap()).unwrap();
        let linear = |width| Batched::new(Linear::new(&weights), width);
        let kernel = CutGraph::new(n, edges).unwrap();
        let cuts = |width| Batched::new(KnownGraph::new(&kernel), width);
        saves(30, |width| costs!(spanning_forest(n, edges, linear(width))));
        // Rows in lockstep cannot build on their neighbours' results, which a grid's numbering favours.
        let [alone, wide] = [1, 64].map(|width| reconstruct(n, cuts(width)).unwrap());
        assert!(30 * wide.rounds <= alone.rounds && wide.comparisons <= 2 * alone.comparisons);
        saves(5, |width| costs!(min_cut(n, cuts(width), &Default::default())));
        saves(10, |width| costs!(shortest_walk(&Walks::undirected(n, edges, 0, 7), linear(width))));
        saves(10, |width| costs!(assign(60, linear(width), &Default::default())));
        saves(10, |width| costs!(min_basis(&Uniform::new(edges.len(), 50), linear(width))));
    }
}

#[test]
fn jobs_and_threads_change_nothing() {
    let graph = generate::weighted_graph("gnp:n=80,p=0.3", 0, 20).unwrap();
    let weights = Weights::new(graph.weights().unwrap()).unwrap();
    let [one, many] = [1, 5].map(|jobs| {
        let judge = |_| from_difference_fn(|a, b| total(&weights, a).cmp(&total(&weights, b)));
        let jobs = Batched::new(Jobs::new((0..jobs).map(judge).collect()).unwrap(), 32);
        spanning_forest(
            80,
            graph.edges(),
            Voting::new(Noisy::new(jobs, 0.1, 0), 0.1, 0.999).unwrap(),
        )
        .unwrap()
    });
    assert_eq!(one, many);
    assert_eq!(
        one.solution,
        spanning_forest(80, graph.edges(), Linear::new(&weights)).unwrap().solution
    );
}

#[test]
fn votes_go_out_in_batches() {
    let weights: Weights = (0..500).map(|element| element * 37 % 501).collect();
    let mut raw = Counting::new(Batched::new(Noisy::new(Linear::new(&weights), 0.1, 0), 64));
    let found =
        min_basis(&Uniform::new(500, 1), Voting::new(&mut raw, 0.1, 0.999).unwrap()).unwrap();
    assert!(found.solution == [0] && 15 * raw.rounds() < raw.count(), "{}", raw.rounds());
}

#[test]
fn a_job_that_fails_loses_no_answer_of_the_others() {
    let judge = |_| {
        try_from_fn(|a, _| {
            std::thread::sleep(Duration::from_millis(if a == [0] { 20 } else { 1 }));
            if a == [0] { Err("down") } else { Ok(Ordering::Less) }
        })
    };
    let mut jobs = Counting::new(Jobs::new((0..4).map(judge).collect()).unwrap());
    let sets: Vec<[u32; 1]> = (0..8).map(|element| [element]).collect();
    let pairs: Vec<Pair<'_>> = sets.iter().map(|set| Pair::new(set, &[9])).collect();
    let questions: Vec<&dyn Question> = pairs.iter().map(|pair| pair as _).collect();
    let mut transcript = Transcript::in_memory();
    let outcome = Recorded::new(&mut jobs, &mut transcript)
        .ask_batch(&questions, &mut |_| panic!("the first is lost"));
    assert_eq!((outcome, transcript.answers() as u64), (Err(Error::Judge("down")), jobs.count()));
}
