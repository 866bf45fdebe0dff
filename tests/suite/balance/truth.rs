//! No statement of the solver is ever false.

use cmpopt::cuts::NonTrivialCuts;
use cmpopt::cuts::weighted::{CutCertificate, by_balance, by_balance_hidden};
use cmpopt::instances::Weights;
use cmpopt::oracle::{Budget, Checked, Feasible, Noisy, Phase};
use cmpopt::{Error, Guarantee};
use cmpopt_tests::{liar, members, strict, wide};
use fastrand::Rng;
use rayon::prelude::*;

use super::graphs::{BOTH, DRAWS, Edges, Graph, certified, complete, ladder, torus, under_a_path};

#[test]
fn small_graphs_agree_with_brute_force() {
    (0..10_000).into_par_iter().for_each(|seed| {
        let mut rng = Rng::with_seed(seed);
        // Only from 11 vertices on is a scale of any use.
        let n = if seed % 100 == 0 { rng.u32(11..=13) } else { rng.u32(2..=9) };
        let graph = Graph::random(n, rng.usize(..=8 * n as usize), &mut rng);
        let least = (1..1 << (n - 1)).map(|mask| graph.cut(&members(mask))).min().unwrap();
        let judge = wide(graph.checked_judge(), seed);
        let (found, bound) = graph.solve(BOTH[rng.usize(..2)], judge, seed);
        let found = found.unwrap();
        assert_eq!(found.guarantee, Guarantee::Exact, "seed {seed}");
        graph.assert_true(&found.side, bound, least);
    });
}

/// Two parts, each a ring with chords. Nothing joins them, or many edges that are too light to find, or a few others.
fn two_parts(rng: &mut Rng) -> Graph {
    let n = 2 * rng.u32(8..14);
    let steps = (0..n).flat_map(|it| [[it, (it + 2) % n], [it, (it + 4) % n]]);
    let chords = Vec::from_iter((0..n).map(|it| [it, (it + 2 * rng.u32(..n)) % n]));
    let draw = DRAWS[rng.usize(..DRAWS.len())];
    let mut edges = Vec::from_iter(steps.chain(chords));
    let mut weights = Vec::from_iter(edges.iter().map(|_| 1000 * draw(rng)));
    let (across, share) = [(0, 1), (2 * n, 1000), (2 * n, 10), (3, 1)][rng.usize(..4)];
    for _ in 0..across {
        edges.push([2 * rng.u32(..n / 2), 2 * rng.u32(..n / 2) + 1]);
        weights.push(1000 * draw(rng) / share);
    }
    Graph { n: n as usize, edges, weights: weights.into_iter().collect() }
}

/// Each part of a ring has weights of its own order of magnitude, of which there are twelve.
fn of_many_magnitudes(rng: &mut Rng) -> Graph {
    let n = rng.u32(24..36);
    let units = [1, 10i64.pow(rng.u32(..=12)), 10i64.pow(12)];
    let edges = Vec::from_iter((0..n).flat_map(|it| [1, 2, 3].map(|step| [it, (it + step) % n])));
    let weight = |ends: &[u32; 2]| units[(3 * ends[0] / n) as usize] * rng.i64(1..=9);
    Graph { n: n as usize, weights: edges.iter().map(weight).collect(), edges }
}

fn to_weigh(rng: &mut Rng) -> Graph {
    match rng.usize(..20) {
        0 => ladder(rng.u32(6..12), rng.i64(-1..=1)),
        1..=2 => of_many_magnitudes(rng),
        3..=10 => two_parts(rng),
        _ => {
            let n = rng.u32(14..28);
            Graph::random(n, rng.usize(3..6) * n as usize, rng)
        }
    }
}

/// How a run on a graph went.
#[derive(Default)]
struct Trial {
    is_weighed: bool,
    is_stopped: bool,
    stops_with_ratio: bool,
}

fn try_graph(seed: u64) -> Trial {
    let mut rng = Rng::with_seed(seed);
    let (graph, edges) = (to_weigh(&mut rng), BOTH[rng.usize(..2)]);
    let least = graph.least();
    let (found, bound) = graph.solve(edges, wide(graph.checked_judge(), seed), seed);
    let found = found.unwrap();
    graph.assert_true(&found.side, bound, least);
    let is_weighed = found.phases.iter().any(|phase: &Phase| phase.name == "weighing");
    if !is_weighed || seed % 5 >= 2 {
        return Trial { is_weighed, ..Trial::default() };
    }

    let last = found.comparisons - 1;
    // Only a late stop has a ratio.
    let earliest = if rng.bool() { 0 } else { last - last / 8 };
    let budget = rng.u64(earliest..=last);
    let (stopped, bound) = graph.solve(edges, wide(Budget::new(graph.judge(), budget), seed), seed);
    let stopped = stopped.unwrap_err();
    assert_eq!(stopped.cause, Error::Budget(budget));
    let stops_with_ratio = bound.ratio.is_some();
    graph.assert_true(&stopped.best.unwrap(), bound, least);
    Trial { is_weighed, is_stopped: true, stops_with_ratio }
}

/// `BALANCE_GRAPHS` sets another number of graphs.
#[test]
fn what_a_run_says_is_true_wherever_it_stops() {
    let graphs = std::env::var("BALANCE_GRAPHS").map_or(150, |count| count.parse().unwrap());
    let trials: Vec<Trial> = (0..graphs).into_par_iter().map(try_graph).collect();
    let count = |holds: fn(&Trial) -> bool| trials.iter().filter(|it| holds(it)).count();
    let [weighed, stopped] = [count(|it| it.is_weighed), count(|it| it.is_stopped)];
    let with_ratio = count(|it| it.stops_with_ratio);
    println!(
        "{weighed} weighed, {stopped} of them also stopped, {with_ratio} of those with a ratio"
    );
    assert!(2 * weighed >= trials.len() && 3 * stopped >= weighed && 10 * with_ratio >= stopped);
}

#[test]
fn every_view_of_its_questions_agrees() {
    for (seed, edges) in (0..).zip([BOTH; 4].concat()) {
        let mut rng = Rng::with_seed(seed);
        // With hundreds of edges at a merged vertex, a judge reads the sides as bits.
        let graph = Graph::random(rng.u32(30..140), 400, &mut rng);
        let judge = wide(strict(graph.judge(), graph.n, NonTrivialCuts::new(graph.n)), seed);
        let (found, bound) = graph.solve(edges, judge, seed);
        graph.assert_true(&found.unwrap().side, bound, graph.least());
    }
}

#[test]
fn graphs_that_comparisons_cannot_recover_are_cut_all_the_same() {
    let mut graphs = Vec::new();
    graphs.extend([(7, 0), (7, 1), (30, 0), (30, 1)].map(|(n, light)| under_a_path(n, light)));
    graphs.extend([(7, -1), (7, 1), (21, -1), (21, 1)].map(|(k, nudge)| ladder(k, nudge)));
    for [ab, ac] in [[100_001, 99_999], [99_999, 100_001]] {
        let weights = Weights::from_iter([ab, ac, 1000, 10_000, 5000, 100]);
        graphs.push(Graph { n: 4, edges: complete(4), weights });
    }
    for (graph, edges) in graphs.iter().flat_map(|graph| BOTH.map(|edges| (graph, edges))) {
        graph.assert_exact(edges, 1);
    }
}

#[test]
fn lies_end_in_a_cut() {
    (0..24).into_par_iter().for_each(|seed| {
        let mut rng = Rng::with_seed(seed);
        let graph = Graph::random(rng.u32(20..40), 200, &mut rng);
        let family = NonTrivialCuts::new(graph.n);
        let edges = BOTH[rng.usize(..2)];
        // One who lies throughout finds dominant edges everywhere, and would never be asked to weigh.
        let erring = Noisy::new(graph.judge(), 0.03, seed);
        let (found, _) = match seed % 4 {
            0 => graph.solve(edges, Checked::new(liar(seed), family), 0),
            _ => graph.solve(edges, Checked::new(erring, family), 0),
        };
        family.check(&found.unwrap().side).unwrap();
    });
}

#[test]
fn faults_are_named() {
    let refusal = |n, edges: &[[u32; 2]]| {
        by_balance(n, edges, liar(0), &certified(0)).unwrap_err().to_string()
    };
    assert!(refusal(1, &[]).contains("fewer than two vertices"));
    assert!(refusal(3, &[[0, 3]]).contains("no vertex 3"));
    assert!(by_balance_hidden(0, liar(0), &certified(0)).is_err());

    let graph = torus(3);
    let certificate = *graph.solve(Edges::Known, graph.judge(), 0).1.certificate.unwrap();
    assert!(certificate.verify_hidden().unwrap_err().to_string().contains("edges"));
    let text = certificate.to_json();
    assert_eq!(CutCertificate::from_json(&text), Ok(certificate));
    for ([old, new], cause) in [
        (["\"least\":1", "\"least\":2"], "checksum"),
        (["\"version\":2", "\"version\":3"], "version 3"),
    ] {
        let error = CutCertificate::from_json(&text.replace(old, new)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
