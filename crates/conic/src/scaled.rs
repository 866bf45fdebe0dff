//! The points in floating point, each coordinate in a unit of its own, as the models see them.

use cmpopt_cancel::checkpoint;
use cmpopt_kernels::dense::add_multiple;

use crate::Points;

/// A table of up to this many numbers is copied, so that it can be searched many times.
const LARGEST_COPY: usize = 1 << 23;
/// The rows whose costs stay in the first-level cache.
const BLOCK: usize = 512;
/// About how many products may be spent on finding winners before one question.
const PRODUCTS: usize = 40_000_000;

pub(crate) struct Scaled<'p> {
    pub points: &'p Points,
    units: Vec<f64>,
    /// Blocks of rows, each column by column. Empty for a large table.
    blocks: Vec<Vec<f64>>,
}

impl<'p> Scaled<'p> {
    pub fn new(points: &'p Points, units: Vec<f64>) -> Self {
        let mut scaled = Self { points, units, blocks: Vec::new() };
        let dimension = points.dimension();
        if points.len() * dimension > LARGEST_COPY {
            return scaled;
        }
        let mut point = vec![0.0; dimension];
        for positions in Vec::from_iter(points.positions()).chunks(BLOCK) {
            let mut block = vec![0.0; positions.len() * dimension];
            for (row, &position) in positions.iter().enumerate() {
                scaled.write_difference(position, 0, &mut point);
                let cells = block[row..].iter_mut().step_by(positions.len());
                for (cell, x) in cells.zip(&point) {
                    *cell = *x;
                }
            }
            scaled.blocks.push(block);
        }
        scaled
    }

    /// `a - b`.
    pub fn difference(&self, a: u32, b: u32) -> Vec<f64> {
        let mut difference = vec![0.0; self.units.len()];
        self.write_difference(a, b, &mut difference);
        difference
    }

    fn write_difference(&self, a: u32, b: u32, out: &mut [f64]) {
        self.points.difference(a, b, out);
        for (entry, unit) in out.iter_mut().zip(&self.units) {
            *entry /= unit;
        }
    }

    /// The cost of each point less that of the first.
    pub fn scores(&self, weights: &[f64], out: &mut Vec<f64>) {
        if self.blocks.is_empty() {
            let unscaled = weights.iter().zip(&self.units).map(|(weight, unit)| weight / unit);
            return self.points.scores(&Vec::from_iter(unscaled), out);
        }
        out.clear();
        out.resize(self.points.len(), 0.0);
        for (block, scores) in self.blocks.iter().zip(out.chunks_mut(BLOCK)) {
            let columns = block.chunks(scores.len());
            for (&weight, column) in weights.iter().zip(columns) {
                add_multiple(scores, weight, column);
            }
        }
    }

    /// The first point of least cost under each of `weights`.
    pub fn winners(&self, weights: &[&[f64]]) -> Vec<u32> {
        let mut scores = Vec::new();
        let winner = |weights: &&[f64]| {
            checkpoint();
            self.scores(weights, &mut scores);
            let least = scores
                .iter()
                .fold(f64::INFINITY, |least, &next| if next < least { next } else { least });
            scores.iter().position(|&score| score == least).unwrap_or(0) as u32
        };
        weights.iter().map(winner).collect()
    }

    /// How many winners can be afforded before one question.
    pub fn effort(&self) -> usize {
        (PRODUCTS / (self.points.len() * (self.points.dimension() + 3))).clamp(4, 256)
    }
}
