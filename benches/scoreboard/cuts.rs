//! The cut kernel, and the comparisons of minimum cut and recovery.

use cmpopt::instances::generate;
use cmpopt::instances::reference::cut_weight;
use cmpopt::kernels::Backend;
use cmpopt::kernels::cut::{CutGraph, Layout, VertexSet};
use cmpopt_benches::{cut_graph, random_sides};
use cmpopt_problems::catalogue::mincut::MinCut;
use cmpopt_problems::catalogue::reconstruct::Reconstruct;
use cmpopt_problems::study::Recipe;

use crate::board::Target::{AtLeast, AtMost, Report};
use crate::board::{Checked, generated, row, seconds, solve, time, two_cores};
use crate::public;

pub const DENSE: &str = "gnp:n=4096,p=0.5";

pub fn kernel() {
    let (listed, sides) = (generate::graph(DENSE, 0).unwrap(), random_sides(4096, 256));
    let counted =
        |side: &VertexSet| cut_weight(4096, listed.edges(), None, &Vec::from_iter(side.iter()));
    let expected: Vec<u64> = sides.iter().map(|side| counted(side) as u64).collect();
    for &backend in Backend::available().iter().rev() {
        let graph =
            CutGraph::with_layout(4096, listed.edges(), Layout::BitMatrix(backend)).unwrap();
        assert_eq!(graph.cut_values(&sides), expected);
        let (mut cut, mut read) = (f64::MAX, f64::MAX);
        for _ in 0..40 {
            cut =
                cut.min(time(1, || sides.iter().map(|side| graph.cut_value(side)).sum::<u64>()).1);
            read = read
                .min(time(1, || sides.iter().fold(0, |sum, side| sum ^ graph.read_rows(side))).1);
        }
        let from = format!(
            "{} a cut, {} to read the same bytes",
            seconds(cut / 256.0),
            seconds(read / 256.0)
        );
        let target = if backend == Backend::best() { AtLeast(0.7) } else { Report };
        row(
            format!("full cut of G(4096, ½), {backend}: share of the read rate"),
            target,
            read / cut,
            from,
        );
    }
    let graph = cut_graph(DENSE);
    two_cores("256 cuts", 1.7, 50, || graph.cut_values(&sides));
}

/// The value of the cut found, and the comparisons per vertex.
fn per_vertex(recipe: Recipe<'_>) -> (u64, f64) {
    let Checked { truth, found, .. } = solve::<MinCut>(recipe);
    let n = truth.vertices();
    let value = truth.kernel.cut_value(&VertexSet::from_members(n, found.solution));
    (value, found.comparisons as f64 / n as f64)
}

/// The same with the vertices of `spec` shuffled, and only a share of its edges `kept`.
fn altered(spec: &str, kept: f64) -> (u64, f64) {
    let listed = generate::graph(spec, 0).unwrap();
    let mut rng = fastrand::Rng::with_seed(1);
    let mut numbers = Vec::from_iter(1..=listed.vertices());
    rng.shuffle(&mut numbers);
    let edges = Vec::from_iter(listed.edges().iter().filter(|_| rng.f64() < kept));
    let mut text = format!("p edge {} {}\n", numbers.len(), edges.len());
    text.extend(
        edges.iter().map(|[u, v]| format!("e {} {}\n", numbers[*u as usize], numbers[*v as usize])),
    );
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    per_vertex(Recipe { file: Some(file.path().into()), ..Recipe::default() })
}

fn real_graphs() {
    let mut worst = [(); 3].map(|()| (f64::NAN, String::new()));
    for &(file, cores) in public::GRAPHS {
        for core in [None].into_iter().chain(cores.iter().copied().map(Some)) {
            let Some(recipe) = public::recipe(file) else { break };
            let recovery = solve::<Reconstruct>(Recipe { core, ..public::recipe(file).unwrap() });
            let recovery = recovery.found.comparisons as f64 / recovery.truth.vertices() as f64;
            let (_, rate) = per_vertex(Recipe { core, ..recipe });
            for (at, value) in [(usize::from(core.is_some()), rate), (2, rate / recovery)] {
                if worst[at].0.max(value) == value {
                    worst[at] = (value, core.map_or(file.into(), |k| format!("{file}, {k}-core")));
                }
            }
        }
    }
    row("minimum cut, comparisons / n: worst real graph", AtMost(25.0), worst[0].0, &worst[0].1);
    row("worst real k-core", AtMost(25.0), worst[1].0, &worst[1].1);
    row("worst of either, as a share of recovery's", AtMost(1.05), worst[2].0, &worst[2].1);
}

pub fn comparisons() {
    real_graphs();
    for (spec, target) in [
        (DENSE, AtMost(20.0)),
        ("planted:n=4096,p=0.5,cut=200", AtMost(20.0)),
        ("planted:n=4096,p=0.5,cut=900", AtMost(20.0)),
        ("planted:n=16384,p=0.5,cut=1024", AtMost(20.0)),
        ("planted:n=100000,degree=32,cut=5", Report),
        ("regular:n=20000,degree=3", AtMost(35.0)),
        ("regular:n=20000,degree=16", AtMost(35.0)),
        ("powerlaw:n=100000,links=5", Report),
        ("bipartite:left=1000,right=2000", Report),
        ("grid:rows=300,columns=300", AtMost(20.0)),
        ("hypercube:dimension=15", AtMost(35.0)),
        ("ring:cliques=1000,size=6,links=4", AtMost(60.0)),
        ("ring:cliques=1000,size=20,links=3", AtMost(60.0)),
        ("ring:cliques=100,size=100,links=50", AtMost(60.0)),
        ("ring:cliques=50,size=100,links=1000", AtMost(60.0)),
        ("ring:cliques=300,size=30,links=300", AtMost(60.0)),
        ("ring:cliques=30,size=300,links=150", AtMost(60.0)),
    ] {
        let (value, rate) = per_vertex(generated(spec));
        row(format!("`{spec}`"), target, rate, format!("cut of {value}"));
    }
    for spec in ["grid:rows=300,columns=300", "hypercube:dimension=15"] {
        let (value, rate) = altered(spec, 1.0);
        row(format!("`{spec}`, shuffled"), Report, rate, format!("cut of {value}"));
    }
    let thinned = "ring:cliques=30,size=300,links=150";
    let (value, rate) = altered(thinned, 0.5);
    row(format!("`{thinned}`, half of its edges"), Report, rate, format!("cut of {value}"));
    for p in [0.01, 0.1, 0.38, 0.5, 0.7, 0.9, 0.99] {
        let n = 2000;
        let found = solve::<Reconstruct>(generated(&format!("gnp:n={n},p={p}"))).found;
        let bits = |k: usize| ((n * (n - 1) / 2 - k) as f64 / (k + 1) as f64).log2();
        let entropy: f64 = (0..found.solution.len()).map(bits).sum();
        let asked = found.comparisons as f64;
        let share = asked / (1.15 * entropy + n as f64 * (n as f64).log2());
        let measure = format!("recovery of G(2000, {p}), comparisons / (1.15 H + n log₂ n)");
        row(measure, AtMost(1.0), share, format!("{:.2} H", asked / entropy));
    }
}
