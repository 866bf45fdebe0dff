//! Graphs.

use cmpopt::instances::graph::EdgeList;
use cmpopt::instances::{Decimal, generate};

use crate::{number, open, seeded, words};

/// It gives the generators the random numbers of [`seeded`], which the recorded races were drawn from.
const RECORDED_SEED: u64 = 0xd2ca_7233_5593_875b;
/// The families that the races draw with that seed and in their own numbering.
const RECORDED_FAMILIES: [&str; 3] = ["clusters:", "delaunay:", "geometric:"];

/// A file, or a specification of `cmpopt generate`. After it may come `core K` for the largest component of the k-core, `twice K`
/// for two copies with so many edges between them, and `shuffled`.
pub fn graph(workload: &str) -> EdgeList {
    build(&words(workload))
}

/// The same without weights, loops and repeated edges.
pub fn simple_graph(workload: &str) -> EdgeList {
    graph(workload).into_simple()
}

pub(crate) fn build(words: &[&str]) -> EdgeList {
    match words {
        [source @ .., "shuffled"] => shuffled(&build(source)),
        [source @ .., "core", k] => build(source).into_core(number(k)),
        [source @ .., "twice", links] => {
            generate::twice(&build(source), number(links), RECORDED_SEED).unwrap().into_simple()
        }
        [file] if file.contains('/') => EdgeList::read(&open(file), &Default::default()).unwrap(),
        [spec] if RECORDED_FAMILIES.iter().any(|family| spec.starts_with(family)) => {
            generate::graph(&format!("{spec},shuffle=no"), RECORDED_SEED).unwrap()
        }
        [spec] => generate::graph(spec, 0).unwrap(),
        _ => panic!("no graph is named {words:?}"),
    }
}

/// Neither the numbers of the vertices nor the order of the edges says anything of the shape.
fn shuffled(graph: &EdgeList) -> EdgeList {
    let mut rng = seeded();
    let mut numbers = Vec::from_iter(0..graph.vertices() as u32);
    rng.shuffle(&mut numbers);
    let mut edges = Vec::new();
    for (at, ends) in graph.edges().iter().enumerate() {
        let weight = graph.weights().map_or(Decimal::new(1, 0), |weights| weights[at]);
        edges.push((ends.map(|end| numbers[end as usize]), weight));
    }
    rng.shuffle(&mut edges);
    EdgeList::weighted(graph.vertices(), edges).unwrap()
}
