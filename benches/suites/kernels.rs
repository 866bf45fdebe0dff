//! Each kernel on each back end.
#![allow(missing_docs)]

use cmpopt::instances::generate;
use cmpopt::kernels::Backend;
use cmpopt::kernels::cut::{CutGraph, Layout};
use cmpopt_benches::random_sides;
use criterion::{Criterion, criterion_group, criterion_main};

fn cut(c: &mut Criterion) {
    for spec in ["gnp:n=4096,p=0.5", "gnp:n=4096,degree=16"] {
        let mut group = c.benchmark_group(format!("cut/{spec}"));
        let (listed, sides) = (generate::graph(spec, 0).unwrap(), random_sides(4096, 16));
        let dense = Backend::available().iter().map(|&b| (b.to_string(), Layout::BitMatrix(b)));
        let mut values = Vec::new();
        for (name, layout) in dense.chain([("rows".into(), Layout::CompressedRows)]) {
            let graph = CutGraph::with_layout(4096, listed.edges(), layout).unwrap();
            values.push(graph.cut_values(&sides));
            group
                .bench_function(format!("value/{name}"), |b| b.iter(|| graph.cut_value(&sides[0])));
            group.bench_function(format!("batch/{name}"), |b| b.iter(|| graph.cut_values(&sides)));
            group.bench_function(format!("difference/{name}"), |b| {
                b.iter(|| graph.cut_difference(&sides[0], &sides[1]))
            });
        }
        assert!(values.iter().all(|value| *value == values[0]));
    }
}

criterion_group!(kernels, cut);
criterion_main!(kernels);
