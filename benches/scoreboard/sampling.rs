//! Sampling, sparsifiers and weighted cuts.

use cmpopt::Guarantee;
use cmpopt::cuts::weighted::{by_marginals, by_subsets};
use cmpopt::cuts::{KnownGraph, MinCutMethod, MinCutOptions, min_cut};
use cmpopt::instances::Weights;
use cmpopt::instances::graph::{EdgeList, ReadOptions};
use cmpopt::instances::reference::{cut_weight, min_cut_weight};
use cmpopt::instances::simulated::{Linear, WeightedCuts};
use cmpopt::kernels::cut::{CutGraph, VertexSet};
use cmpopt_benches::cut_graph;
use cmpopt_problems::catalogue::densest::Densest;
use cmpopt_problems::catalogue::mincut::MinCut;
use cmpopt_problems::catalogue::reconstruct::Reconstruct;
use cmpopt_problems::catalogue::sample::Sample;
use cmpopt_problems::catalogue::sparsify::Sparsify;
use cmpopt_problems::catalogue::weighted_mincut::{WeightedMethod, WeightedMinCut};
use cmpopt_problems::study::Recipe;
use rayon::prelude::*;

use crate::board::Target::{AtLeast, AtMost, Report};
use crate::board::{Checked, generated, row, seconds, solve, time};
use crate::public;

pub fn sampling() {
    for (spec, k) in [
        ("gnp:n=4096,p=0.5", 4096),
        ("gnp:n=4096,p=0.5", 400_000),
        ("gnp:n=4096,degree=32", 4096),
        ("gnp:n=4096,degree=32", 40_000),
    ] {
        let asked = solve::<Sample>(Recipe { k: Some(k), ..generated(spec) }).found.comparisons;
        row(
            format!("{k} edges of `{spec}`: comparisons / ((n + k) log₂ n)"),
            Report,
            asked as f64 / (4096 + k) as f64 / 12.0,
            "",
        );
    }
    let sparse = solve::<Sparsify>(Recipe { epsilon: Some(0.5), ..generated("gnp:n=4096,p=0.5") });
    row(
        "sparsifier of G(4096, ½), ε = 0.5: share of the edges",
        AtMost(0.25),
        sparse.found.solution.len() as f64 / sparse.truth.edges().len() as f64,
        format!("{} comparisons", sparse.found.comparisons),
    );

    let mut worst = f64::NAN;
    let mut sampled = 0;
    for (file, _) in public::GRAPHS {
        let densest = |epsilon| {
            let recipe = Recipe { epsilon: Some(epsilon), ..public::recipe(file)? };
            let Checked { truth, found, .. } = solve::<Densest>(recipe);
            let set = VertexSet::from_members(truth.vertices(), found.solution.solution);
            let ends: usize =
                set.iter().map(|vertex| truth.kernel.neighbours_in(vertex, &set)).sum();
            Some((ends as f64 / set.len() as f64, found.guarantee))
        };
        // So small an error leaves nothing to sample.
        let Some((best, _)) = densest(1e-3) else { continue };
        let Some((found, guarantee)) = densest(0.5) else { continue };
        worst = worst.min(found / best);
        sampled += usize::from(guarantee != Guarantee::Exact);
    }
    row(
        "densest subgraph, ε = 0.5: worst share of the optimum on real graphs",
        AtLeast(0.5),
        worst,
        format!("{sampled} are dense enough to be sampled"),
    );
}

pub fn growth() {
    let [first, _, last] = [1024, 4096, 16_384].map(|n| {
        let spec = format!("planted:n={n},p=0.5,cut={}", n / 16);
        let method = MinCutMethod::Sparsifier.name();
        let Checked { found, seconds: took, .. } =
            solve::<MinCut>(Recipe { method, ..generated(&spec) });
        let asked = found.comparisons as f64;
        let by_flow = solve::<MinCut>(generated(&spec)).found.comparisons as f64;
        row(
            format!("planted, n = {n}: comparisons / n"),
            Report,
            asked / n as f64,
            format!("{}; `flow` asks {:.1}", seconds(took), by_flow / n as f64),
        );
        if n == 16_384 {
            let recovery = solve::<Reconstruct>(generated(&spec)).found.comparisons;
            row(
                "share of recovery's comparisons",
                AtMost(0.2),
                asked / recovery as f64,
                format!("recovery asks {recovery}"),
            );
        }
        asked
    });
    row("exponent of growth from 1,024 to 16,384", AtMost(1.35), (last / first).log2() / 4.0, "");
}

/// The value and the guarantee of one minimum cut.
fn least_cut(graph: &CutGraph, method: MinCutMethod, seed: u64) -> (u64, Guarantee) {
    let options = MinCutOptions::default().method(method).seed(seed);
    let found = min_cut(graph.vertices(), KnownGraph::new(graph), &options).unwrap();
    (graph.cut_value(&VertexSet::from_members(graph.vertices(), found.side)), found.guarantee)
}

/// A run counts as right if it agrees with `flow`, which is exact.
pub fn failures() {
    let run = |seed: u64| {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (n, p) = (rng.u32(900..1200), 0.7 + 0.3 * rng.f64());
        let spec = match seed % 4 {
            0 => format!("ring:cliques=3,size={},links={}", n / 3 + 50, rng.u32(1..n / 5)),
            1 => format!(
                "planted:n={n},p={p},cut={}",
                (f64::from(n) * p * (0.43 + 0.06 * rng.f64())) as u32
            ),
            _ => format!("planted:n={n},p={p},cut={}", rng.u32(..n / 3)),
        };
        let graph = cut_graph(&format!("{spec},seed={seed}"));
        let (value, guarantee) = least_cut(&graph, MinCutMethod::Sparsifier, seed);
        (value == least_cut(&graph, MinCutMethod::Flow, 0).0, guarantee == Guarantee::Likely)
    };
    let runs: Vec<_> = (0..1000).into_par_iter().map(run).collect();
    let from = format!(
        "{} of them sampled; the others were read whole",
        runs.iter().filter(|run| run.1).count()
    );
    row(
        "right answers in 1,000 runs on planted cuts and rings",
        AtLeast(1000.0),
        runs.iter().filter(|run| run.0).count() as f64,
        from,
    );
}

pub fn weighted() {
    for file in public::WEIGHTED_GRAPHS {
        let Some(text) = public::open(file) else { continue };
        let graph =
            EdgeList::read(&text, &ReadOptions::default()).unwrap().into_weighted(true).unwrap();
        let n = graph.vertices();
        let edges = graph.edges();
        let weights = Weights::new(graph.weights().unwrap()).unwrap();
        let least = min_cut_weight(n, edges, Some(weights.scaled()));
        let marginals = time(1, || by_marginals(n, WeightedCuts::new(n, edges, &weights)).unwrap());
        let subsets = time(1, || by_subsets(n, edges, Linear::new(&weights)).unwrap());
        for (method, (found, took)) in
            [(WeightedMethod::Marginals, marginals), (WeightedMethod::Subsets, subsets)]
        {
            assert_eq!(Some(cut_weight(n, edges, Some(weights.scaled()), &found.side)), least);
            let measure = format!("`{method}`, {file}: comparisons");
            row(measure, Report, found.comparisons as f64, seconds(took));
        }
    }
    for (method, spec) in [
        (WeightedMethod::Marginals, "grid:rows=100,columns=100,weights=100"),
        (WeightedMethod::Marginals, "gnp:n=5000,degree=16,weights=100"),
        (WeightedMethod::Marginals, "gnp:n=300,p=0.5,weights=100"),
        (WeightedMethod::Marginals, "gnp:n=200,p=1,weights=100"),
        (WeightedMethod::Cone, "planted:n=12,p=0.8,cut=3,weights=1e6"),
        (WeightedMethod::Cone, "planted:n=16,p=0.8,cut=3,weights=1e6"),
    ] {
        let solved = solve::<WeightedMinCut>(Recipe { method: method.name(), ..generated(spec) });
        let measure = format!("`{method}`, `{spec}`: comparisons");
        row(measure, Report, solved.found.comparisons as f64, seconds(solved.seconds));
    }
}
