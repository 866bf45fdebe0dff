//! Each shortcut forced on and off, against Nagamochi and Ibaraki's algorithm.

use cmpopt_core::driver::Run;
use cmpopt_core::{Batched, Checked, Error, Feasible, Oracle, Question, check_views, from_fn};
use cmpopt_kernels::Backend;
use cmpopt_kernels::cut::{CutGraph, VertexSet};
use fastrand::Rng;
use rayon::prelude::*;

use super::FlowMechanism::{
    Bottlenecks, Chains, Cliques, Counting, HalfDegree, HeavyRoot, Regions, Scouting, SinksFirst,
    Spreading, Sweep, UnnamedPaths,
};
use super::{FlowMechanism, Switches, solve};
use crate::offline::Multigraph;
use crate::{KnownGraph, MinCutOptions, NonTrivialCuts, min_cut};

/// Plain flows, no shortcut, each shortcut alone, and all.
fn settings() -> impl Iterator<Item = Switches<'static>> {
    const OFF: [&[FlowMechanism]; 6] = [
        &[
            Sweep,
            Cliques,
            Regions,
            Scouting,
            UnnamedPaths,
            SinksFirst,
            Spreading,
            HalfDegree,
            Counting,
            Bottlenecks,
            Chains,
            HeavyRoot,
        ],
        &[Sweep, Cliques, Regions],
        &[Cliques, Regions],
        &[Sweep, Regions],
        &[Sweep, Cliques],
        &[],
    ];
    OFF.into_iter().map(|off| Switches { off, is_forced: true, ..Switches::default() })
}

/// A judge that tests the views of each question.
struct Strict<'g>(KnownGraph<'g>, usize);

impl Oracle for Strict<'_> {
    type Error = std::convert::Infallible;

    fn ask(&mut self, question: &dyn Question) -> Result<std::cmp::Ordering, Error> {
        assert_eq!(check_views(question, self.1), Ok(()));
        self.0.ask(question)
    }
}

fn assert_right(n: u32, edges: &[[u32; 2]], seed: u64) {
    let size = n as usize;
    let graph = CutGraph::new(size, edges).unwrap();
    let (least, _) = Multigraph::unweighted(size, edges).min_cut().unwrap();
    for switches in settings() {
        let judge: Box<dyn Oracle<Error = _>> = match seed % 50 {
            0 => Box::new(Strict(KnownGraph::new(&graph), size)),
            _ => Box::new(KnownGraph::new(&graph)),
        };
        let judge = Batched::new(judge, [1, 3, 64][seed as usize % 3]);
        let mut run = Run::new(Checked::new(judge, NonTrivialCuts::new(size)));
        let mut side = Vec::new();
        solve(&mut run, n, seed, switches, &mut side).unwrap();
        assert!((1..size).contains(&side.len()));
        let value = graph.cut_value(&VertexSet::from_members(size, side));
        assert_eq!(value, least, "{switches:?}, seed {seed}");
    }
}

fn pairs(n: u32) -> impl Iterator<Item = [u32; 2]> {
    (0..n).flat_map(move |u| (u + 1..n).map(move |v| [u, v]))
}

#[test]
fn every_labelled_graph_up_to_six_vertices() {
    for n in 4..=6 {
        (0..1u64 << pairs(n).count()).into_par_iter().for_each(|mask| {
            let present = pairs(n).enumerate().filter(|(at, _)| mask >> at & 1 == 1);
            assert_right(n, &Vec::from_iter(present.map(|(_, pair)| pair)), mask);
        });
    }
}

#[test]
fn clustered_graphs() {
    (0..4000).into_par_iter().for_each(|seed| {
        let mut rng = Rng::with_seed(seed);
        let n = rng.u32(4..if seed % 10 == 1 { 200 } else { 60 });
        let densities = Vec::from_iter((0..rng.usize(1..=7)).map(|_| 1.0 - rng.f64() * rng.f64()));
        let mut clusters = Vec::from_iter((0..n).map(|_| rng.usize(..densities.len())));
        if rng.bool() {
            clusters.sort_unstable();
        }
        let between = rng.f64().powi(2) * 3.0 / f64::from(n);
        let chance = |pair: [u32; 2]| match pair.map(|end| clusters[end as usize]) {
            [a, b] if a == b => densities[a],
            _ => between,
        };
        assert_right(n, &Vec::from_iter(pairs(n).filter(|&pair| rng.f64() < chance(pair))), seed);
    });
}

/// The rule of half may move vertex 0 to either side, but not with a whole region behind it.
/// About one seed in fifty leaves it as the first vertex of the smaller region.
#[test]
fn two_regions_that_hang_together_by_one_vertex() {
    let [first, second, n] = [8000, 16_200, 17_000];
    let mut rng = Rng::with_seed(1);
    let mut edges = Vec::from_iter((first - 4..first + 4).map(|vertex| [0, vertex]));
    for part in [1..first, first..second] {
        for vertex in part.clone() {
            edges.extend((0..28).map(|_| [vertex, rng.u32(part.clone())]));
        }
    }
    // A long band hangs on the second part. It does not flood, so the regions are merged.
    edges.extend((second..n).flat_map(|vertex| (1..=10).map(move |step| [vertex - step, vertex])));
    let graph = CutGraph::new(n as usize, &edges).unwrap();
    (0..200).into_par_iter().for_each(|seed| {
        let options = MinCutOptions::default().seed(seed);
        let side = min_cut(n as usize, KnownGraph::new(&graph), &options).unwrap().side;
        assert_eq!(graph.cut_value(&VertexSet::from_members(n as usize, side)), 4, "seed {seed}");
    });
}

#[test]
fn a_plain_judge_and_every_back_end_lead_to_the_same_run() {
    for (n, degree) in [(60, 20), (700, 3), (700, 7)] {
        let mut rng = Rng::with_seed(degree);
        let ring = (0..n).map(|u| [u, (u + 1) % n]);
        let chords =
            pairs(n).filter(|&[u, v]| v > u + 1 && u > 0 && rng.u64(..u64::from(n)) < degree - 2);
        let edges = Vec::from_iter(ring.chain(chords));
        let graph = CutGraph::new(n as usize, &edges).unwrap();
        let cut =
            |side: &[u32]| graph.cut_value(&VertexSet::from_members(n as usize, side.to_vec()));
        let options = MinCutOptions::default();
        let plain = min_cut(n as usize, from_fn(|a, b| cut(a).cmp(&cut(b))), &options).unwrap();
        for &backend in Backend::available() {
            let switches = Switches { backend, ..Switches::default() };
            let found = crate::ablation::min_cut_with(
                n as usize,
                KnownGraph::new(&graph),
                &options,
                switches,
            );
            assert_eq!(found.unwrap(), plain);
        }
    }
}

#[test]
fn lies_end_in_a_feasible_cut_or_an_error() {
    (0..1200).into_par_iter().for_each(|seed| {
        let n = 4 + seed as u32 % 57;
        let family = NonTrivialCuts::new(n as usize);
        for switches in settings() {
            let mut rng = Rng::with_seed(seed);
            let bias = rng.i32(-3..=3);
            let liar =
                Batched::new(from_fn(|_, _| rng.i32(-3..=3).cmp(&bias)), 1 + seed as usize % 3);
            let mut run = Run::new(Checked::new(liar, family));
            let mut side = Vec::new();
            if let Err(halt) = solve(&mut run, n, seed, switches, &mut side) {
                assert!(
                    matches!(run.fail(halt, None).cause, Error::Contradiction(_)),
                    "seed {seed}"
                );
            }
            side.sort_unstable();
            assert_eq!(family.check(&side), Ok(()), "{switches:?}, seed {seed}");
        }
    });
}
