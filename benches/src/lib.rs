//! Workloads that the criterion suites and the scoreboard share.

use cmpopt::conic::Points;
use cmpopt::instances::generate::normal;
use cmpopt::instances::{Weights, generate};
use cmpopt::kernels::cut::{CutGraph, VertexSet};
use cmpopt::kernels::modular::Prime;
use cmpopt::kernels::smith::IntMatrix;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The generated graph for `spec`, ready to be hidden.
pub fn cut_graph(spec: &str) -> CutGraph {
    let graph = generate::graph(spec, 0).expect("a valid specification");
    CutGraph::new(graph.vertices(), graph.edges()).expect("a generated graph")
}

/// `count` vertex sets that each hold a random half of the vertices.
pub fn random_sides(vertices: usize, count: usize) -> Vec<VertexSet> {
    let mut rng = fastrand::Rng::with_seed(0);
    let mut order: Vec<u32> = (0..vertices as u32).collect();
    let side = |_| {
        rng.shuffle(&mut order);
        VertexSet::from_members(vertices, order[..vertices / 2].iter().copied())
    };
    (0..count).map(side).collect()
}

/// Where the points of a cone workload lie.
#[derive(Clone, Copy, Debug)]
pub enum Placement {
    /// Positive combinations of the generators, dominated by a few.
    Inside,
    /// Such combinations plus noise, which puts many just outside.
    Border,
    /// Drawn like the generators, which leaves nearly all outside.
    Outside,
}

/// 4d normal generators, turned to one side of a hidden plane, and `count` points.
pub fn cone_workload(d: usize, count: usize, placement: Placement) -> [Vec<f64>; 2] {
    let mut rng = fastrand::Rng::with_seed(0);
    let plane: Vec<f64> = (0..d).map(|_| normal(&mut rng)).collect();
    let draw = |rng: &mut fastrand::Rng| {
        let vector: Vec<f64> = (0..d).map(|_| normal(rng)).collect();
        let side = vector.iter().zip(&plane).map(|(a, b)| a * b).sum::<f64>().signum();
        vector.into_iter().map(|entry| side * entry).collect::<Vec<_>>()
    };
    let generators: Vec<f64> = (0..4 * d).flat_map(|_| draw(&mut rng)).collect();
    let point = |_| {
        let (noise, mass) = match placement {
            Placement::Inside => (0.0, 1.0),
            Placement::Border => (1.0, 8.0 / d as f64),
            Placement::Outside => (1.0, 0.0),
        };
        let mut point: Vec<f64> = (0..d).map(|_| noise * normal(&mut rng)).collect();
        if mass == 0.0 {
            return draw(&mut rng);
        }
        for generator in generators.chunks(d) {
            let coefficient = mass * rng.f64().powi(8);
            point.iter_mut().zip(generator).for_each(|(sum, entry)| *sum += coefficient * entry);
        }
        point
    };
    let points = (0..count).flat_map(point).collect();
    [generators, points]
}

/// Random Boolean points, and their costs under normal weights.
pub fn boolean_points(d: usize, count: usize, seed: u64) -> (Points, Weights) {
    let masks = generate::boolean_points(&format!("boolean:n={count},dimension={d}"), seed)
        .expect("a valid specification");
    let members = |&mask: &u64| (0..64).filter(move |bit| mask >> bit & 1 == 1);
    (
        Points::boolean(d, masks.vectors.iter().map(members)).expect("members are in range"),
        masks.weights,
    )
}

/// A matrix with entries drawn evenly from −1, 0 and 1.
pub fn ternary_matrix(rows: usize, columns: usize) -> IntMatrix {
    let mut rng = fastrand::Rng::with_seed(0);
    IntMatrix::from_rows(
        columns,
        (0..rows).map(|_| (0..columns).map(|_| rng.i8(-1..2)).collect::<Vec<_>>()),
    )
    .expect("equal rows")
}

/// A square matrix most of whose invariant factors are above one: a diagonal of small numbers
/// between two random ternary matrices.
pub fn composite_matrix(size: usize) -> IntMatrix {
    let (outer, mut rng) = (ternary_matrix(size, size), fastrand::Rng::with_seed(1));
    let diagonal =
        IntMatrix::from_entries(size, size, (0..size).map(|at| (at, at, rng.u8(1..=30))))
            .expect("a diagonal");
    outer.multiply(&diagonal).and_then(|product| product.multiply(&outer)).expect("square matrices")
}

/// A 50-bit prime, and `count` random matrices over it.
pub fn residue_matrices(size: usize, count: usize) -> (Prime, Vec<u64>) {
    let (prime, mut rng) = (
        (0..Prime::LIMIT).rev().find_map(Prime::new).expect("a prime"),
        fastrand::Rng::with_seed(0),
    );
    (prime, (0..count * size * size).map(|_| rng.u64(..prime.get())).collect())
}

/// Whole weights drawn evenly from `-bound` to `bound`.
pub fn bounded_weights(count: usize, bound: i64, seed: u64) -> Weights {
    generate::values(&format!("values:n={count},bound={bound}"), seed)
        .expect("a valid specification")
}
