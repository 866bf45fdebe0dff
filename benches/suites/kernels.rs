//! Each kernel on each back end.
#![allow(missing_docs)]

use cmpopt::instances::generate;
use cmpopt::kernels::Backend;
use cmpopt::kernels::cone::{Cone, Rows};
use cmpopt::kernels::cut::{CutGraph, Layout};
use cmpopt::kernels::modular::Determinants;
use cmpopt::kernels::smith::{NullSpace, decompose, invariant_factors};
use cmpopt_benches::{
    Placement, composite_matrix, cone_workload, random_sides, residue_matrices, ternary_matrix,
};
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

fn cone(c: &mut Criterion) {
    for (d, placement) in
        [(16, Placement::Inside), (32, Placement::Inside), (32, Placement::Outside)]
    {
        let [generators, points] = cone_workload(d, 1000, placement);
        let (generators, points) =
            (Rows::new(d, &generators).unwrap(), Rows::new(d, &points).unwrap());
        let expected = Cone::with_backend(&generators, Backend::PORTABLE).contains(&points);
        for &backend in Backend::available() {
            let cone = Cone::with_backend(&generators, backend);
            c.bench_function(&format!("cone/{d}/{placement:?}/{backend}"), |b| {
                b.iter(|| assert_eq!(cone.contains(&points), expected))
            });
        }
    }
}

fn determinants(c: &mut Criterion) {
    for size in [16, 32, 64] {
        let (prime, entries) = residue_matrices(size, 64);
        let first = prime.determinant(size, &entries[..size * size]);
        for &backend in Backend::available() {
            let kernel = Determinants::new(prime, size).backend(backend);
            c.bench_function(&format!("determinants/{size}/{backend}"), |b| {
                b.iter(|| assert_eq!(kernel.of(&entries)[0], first))
            });
        }
    }
}

fn smith(c: &mut Criterion) {
    for (name, matrix) in
        [("ternary", ternary_matrix(100, 120)), ("composite", composite_matrix(50))]
    {
        let (mut group, factors) =
            (c.benchmark_group(format!("smith/{name}")), invariant_factors(&matrix));
        group.bench_function("factors", |b| b.iter(|| invariant_factors(&matrix)));
        group.bench_function("decomposition", |b| {
            b.iter(|| assert_eq!(decompose(&matrix).factors, factors))
        });
        group.bench_function("kernel", |b| b.iter(|| NullSpace::of(&matrix)));
    }
}

criterion_group!(kernels, cut, cone, determinants, smith);
criterion_main!(kernels);
