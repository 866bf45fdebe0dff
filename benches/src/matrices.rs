//! Matrices over the integers and over prime fields.

use cmpopt::instances::matrix::Matrix;
use cmpopt::kernels::modular::Prime;
use cmpopt::kernels::smith::IntMatrix;

use crate::{graphs, number, open, seeded, words};

/// A file, `random ROWS COLUMNS BOUND`, `composite SIZE`, `hadamard SIZE` or `laplacian GRAPH`.
pub fn integer_matrix(workload: &str) -> IntMatrix {
    match &words(workload)[..] {
        ["random", rows, columns, bound] => random(number(rows), number(columns), number(bound)),
        ["composite", size] => composite(number(size)),
        ["hadamard", size] => hadamard(number(size)),
        ["laplacian", graph @ ..] => laplacian(graph),
        [file] => Matrix::read(&open(file), &Default::default()).unwrap().integers().unwrap(),
        _ => panic!("no matrix is named {workload:?}"),
    }
}

fn random(rows: usize, columns: usize, bound: i64) -> IntMatrix {
    let mut rng = seeded();
    let row = |_| Vec::from_iter((0..columns).map(|_| rng.i64(-bound..=bound)));
    IntMatrix::from_rows(columns, (0..rows).map(row)).unwrap()
}

/// Most of its invariant factors are above one: it is a diagonal between two random matrices.
fn composite(size: usize) -> IntMatrix {
    let mut rng = seeded().fork();
    let entries = (0..size).map(|at| (at, at, rng.u8(1..=30)));
    let diagonal = IntMatrix::from_entries(size, size, entries).unwrap();
    let outer = random(size, size, 1);
    outer.multiply(&diagonal).unwrap().multiply(&outer).unwrap()
}

/// Sylvester's, for a power of two.
fn hadamard(size: usize) -> IntMatrix {
    let row = |i: usize| (0..size).map(move |j| (-1i8).pow((i & j).count_ones()));
    IntMatrix::from_rows(size, (0..size).map(row)).unwrap()
}

fn laplacian(graph: &[&str]) -> IntMatrix {
    let graph = graphs::build(graph).into_simple();
    let size = graph.vertices();
    let mut rows = vec![vec![0; size]; size];
    for [u, v] in graph.edges().iter().map(|ends| ends.map(|end| end as usize)) {
        rows[u][v] = -1;
        rows[v][u] = -1;
        rows[u][u] += 1;
        rows[v][v] += 1;
    }
    IntMatrix::from_rows(size, rows).unwrap()
}

/// The largest prime that the modular kernels take.
pub fn largest_prime() -> Prime {
    (0..Prime::LIMIT).rev().find_map(Prime::new).expect("a prime")
}

/// So many random residues of `prime`.
pub fn residues(count: usize, prime: Prime) -> Vec<u64> {
    let mut rng = seeded();
    (0..count).map(|_| rng.u64(..prime.get())).collect()
}

/// The terms of a Cauchy-Binet polynomial, with three columns for each row.
pub struct Polynomial {
    /// Its field.
    pub prime: Prime,
    /// Of the matrix.
    pub columns: Vec<Vec<u64>>,
    /// For each column.
    pub multipliers: Vec<u64>,
    /// For each column, the power of the variable.
    pub costs: Vec<u64>,
}

impl Polynomial {
    /// With random terms, and powers below `period`.
    pub fn random(rank: usize, period: usize) -> Self {
        let prime = Prime::with_roots(period as u64, Prime::LIMIT / 2).unwrap();
        let mut rng = seeded();
        let mut draw = |count, end| Vec::from_iter((0..count).map(|_| rng.u64(..end)));
        Self {
            prime,
            columns: (0..3 * rank).map(|_| draw(rank, prime.get())).collect(),
            multipliers: draw(3 * rank, prime.get()),
            costs: draw(3 * rank, period as u64),
        }
    }
}
