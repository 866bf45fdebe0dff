//! Each kernel on each back end.
#![allow(missing_docs)]

use cmpopt::instances::generate;
use cmpopt::kernels::Backend;
use cmpopt::kernels::cone::{Cone, Rows};
use cmpopt::kernels::cut::{CutGraph, Layout};
use cmpopt::kernels::modular::{CauchyBinet, Determinants, Prime};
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

fn cauchy_binet(c: &mut Criterion) {
    for (rank, period) in [(8, 101), (8, 10_007), (16, 1009), (32, 101), (32, 1009), (64, 101)] {
        let prime = Prime::with_roots(period as u64, Prime::LIMIT / 2).unwrap();
        let (_, entries) = residue_matrices(rank, 3);
        let columns: Vec<Vec<u64>> = entries.chunks(rank).map(<[u64]>::to_vec).collect();
        let mut rng = fastrand::Rng::with_seed(1);
        let multipliers: Vec<u64> = columns.iter().map(|_| rng.u64(1..prime.get())).collect();
        let costs: Vec<u64> = columns.iter().map(|_| rng.u64(..period as u64)).collect();
        let polynomial = CauchyBinet::new(prime, period, rank, &columns).unwrap();
        let linear = polynomial.coefficient(&multipliers, &costs, 1);
        for &backend in Backend::available() {
            let kernel = polynomial.clone().backend(backend);
            c.bench_function(&format!("cauchy-binet/{rank}/{period}/{backend}"), |b| {
                b.iter(|| assert_eq!(kernel.coefficients(&multipliers, &costs)[1], linear))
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

criterion_group!(kernels, cut, cone, determinants, cauchy_binet, smith);
criterion_main!(kernels);
