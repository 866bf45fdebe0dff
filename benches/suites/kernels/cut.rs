//! Cut values, in each layout. Throughput is in edges.

use std::sync::LazyLock;

use cmpopt::instances::reference::cut_weight;
use cmpopt::kernels::Backend;
use cmpopt::kernels::cut::{CutGraph, Layout, VertexSet};
use cmpopt_benches::graphs::graph;

use crate::harness::{Suite, thread_counts};

const BATCH: usize = 32;

pub fn run(suite: &mut Suite) {
    for n in [512, 4096] {
        let dense = Backend::available().iter().map(|&it| (it.to_string(), Layout::BitMatrix(it)));
        layouts(suite, n, n / 2, dense.collect());
    }
    for n in [10_000, 1_000_000] {
        layouts(suite, n, 8, vec![("lists".into(), Layout::CompressedRows)]);
    }
}

fn layouts(suite: &mut Suite, n: usize, degree: usize, layouts: Vec<(String, Layout)>) {
    let listed = LazyLock::new(|| graph(&format!("gnp:n={n},degree={degree}")));
    let sides = LazyLock::new(|| {
        let mut rng = fastrand::Rng::with_seed(0);
        let half = |_| VertexSet::from_members(n, (0..n as u32).filter(|_| rng.bool()));
        Vec::from_iter((0..BATCH).map(half))
    });
    let cut = |at: usize| cut_weight(n, listed.edges(), None, &Vec::from_iter(sides[at].iter()));
    let expected = LazyLock::new(|| [0, 1, BATCH - 1].map(|at| cut(at) as u64));
    let edges = n * degree / 2;
    for (at, (name, layout)) in layouts.iter().enumerate() {
        let name = format!("{name}/{n}");
        let build = || CutGraph::with_layout(n, listed.edges(), *layout).unwrap();
        let graph = LazyLock::new(build);
        suite
            .case("cut/value", &name, edges)
            .time(|| graph.cut_value(&sides[0]), |value| assert_eq!(value, expected[0]));
        if at + 1 < layouts.len() || n < 4096 {
            continue;
        }
        suite.case("cut/difference", &name, edges).time(
            || graph.cut_difference(&sides[0], &sides[1]),
            |difference| assert_eq!(difference, expected[0] as i64 - expected[1] as i64),
        );
        for threads in thread_counts() {
            suite.case("cut/batch", &name, BATCH * edges).threads(threads).time(
                || graph.cut_values(&sides),
                |values| assert_eq!([values[0], values[1], values[BATCH - 1]], *expected),
            );
            suite
                .case("cut/build", &name, edges)
                .threads(threads)
                .time(build, |built| assert_eq!(built.cut_value(&sides[0]), expected[0]));
        }
    }
}
