//! Costs of assignments, and weighted bipartite graphs.

use cmpopt::instances::matrix::{Costs, Matrix, MatrixOptions};
use cmpopt::instances::{Decimal, Text, Weights, generate};
use cmpopt::matroids::Partition;

use crate::{number, open, seeded, words};

/// Every cost of the matrix in `text`, row by row.
pub fn read_costs(text: &Text) -> Vec<Decimal> {
    let matrix = Matrix::read(text, &MatrixOptions::default().costs(true)).unwrap();
    Costs::new(&matrix, &Default::default()).unwrap().list().unwrap()
}

/// Whole weights drawn evenly from `-bound` to `bound`.
pub fn bounded(count: usize, bound: i64) -> Weights {
    generate::values(&format!("values:n={count},bound={bound}"), 0).unwrap()
}

/// A square matrix by rows: a file, `random SIDE`, `ties SIDE` from 0 to 99, `distances SIDE` between random
/// points in a square, or `products SIDE`. That has the costs i × j, with
/// which each new row reroutes all the others.
pub fn costs(workload: &str) -> Weights {
    match words(workload)[..] {
        ["random", side] => bounded(number::<usize>(side).pow(2), 1_000_000),
        ["ties", side] => {
            let mut rng = seeded();
            (0..number::<usize>(side).pow(2)).map(|_| rng.i64(0..100)).collect()
        }
        ["distances", side] => {
            let mut rng = seeded();
            let mut point = |_| [(); 2].map(|()| rng.i64(0..1_000_000));
            let [rows, columns] =
                [(); 2].map(|()| Vec::from_iter((0..number::<usize>(side)).map(&mut point)));
            let distance =
                |a: &[i64; 2], b: &[i64; 2]| ((a[0] - b[0]).pow(2) + (a[1] - b[1]).pow(2)).isqrt();
            rows.iter().flat_map(|row| columns.iter().map(|column| distance(row, column))).collect()
        }
        ["products", side] => {
            let side: i64 = number(side);
            (0..side * side).map(|cell| (cell / side) * (cell % side)).collect()
        }
        [file] => Weights::new(&read_costs(&open(file))).unwrap(),
        _ => panic!("no costs are named {workload:?}"),
    }
}

/// A bipartite graph with as many vertices on each side.
pub struct Bipartite {
    /// That number.
    pub side: usize,
    /// Each end counts from 0 on its own side.
    pub edges: Vec<[u32; 2]>,
    /// For each edge.
    pub weights: Weights,
}

impl Bipartite {
    /// `sparse EDGES`, with five to a vertex, or the complete graph with these [`costs`].
    pub fn new(workload: &str) -> Self {
        if let ["sparse", count] = words(workload)[..] {
            let count: usize = number(count);
            let side = count / 5;
            let mut rng = seeded();
            let edges = (0..count).map(|_| [(); 2].map(|()| rng.u32(..side as u32))).collect();
            return Self { side, edges, weights: bounded(count, 1000) };
        }
        let weights = costs(workload);
        let side = weights.scaled().len().isqrt();
        let cells = (0..side as u32).flat_map(|row| (0..side as u32).map(move |at| [row, at]));
        Self { side, edges: cells.collect(), weights }
    }

    /// For each side, the matroid that allows one edge at each of its vertices.
    pub fn matroids(&self) -> [Partition; 2] {
        [0, 1].map(|end| {
            let vertices = self.edges.iter().map(|edge| edge[end]).collect();
            Partition::new(vertices, vec![1; self.side]).unwrap()
        })
    }
}
