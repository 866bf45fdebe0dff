//! Whole solves against simulated oracles.
#![allow(missing_docs)]

use cmpopt::cuts::{KnownGraph, MinCutOptions, min_cut, reconstruct};
use cmpopt_benches::cut_graph;
use criterion::{Criterion, criterion_group, criterion_main};

fn cuts(c: &mut Criterion) {
    let mut group = c.benchmark_group("cuts");
    group.sample_size(10);
    for spec in ["gnp:n=1024,p=0.5", "planted:n=10000,degree=32,cut=5", "grid:rows=100,columns=100"]
    {
        let graph = cut_graph(spec);
        let (n, options) = (graph.vertices(), MinCutOptions::default());
        group.bench_function(format!("mincut/{spec}"), |b| {
            b.iter(|| min_cut(n, KnownGraph::new(&graph), &options).unwrap())
        });
        group.bench_function(format!("reconstruct/{spec}"), |b| {
            b.iter(|| reconstruct(n, KnownGraph::new(&graph)).unwrap())
        });
    }
}

criterion_group!(solvers, cuts);
criterion_main!(solvers);
