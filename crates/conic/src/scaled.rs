//! The points in floating point, each coordinate in a unit of its own, as the models see them.

use cmpopt_cancel::checkpoint;
use cmpopt_kernels::dense::{add_multiple, dot};

use crate::Points;

/// A table of up to this many numbers is copied, so that it can be searched many times.
const LARGEST_COPY: usize = 1 << 23;
/// The rows whose costs stay in the first-level cache.
const BLOCK: usize = 512;
/// About how many products may be spent on finding winners before one question.
const PRODUCTS: usize = 40_000_000;

/// A coordinate that is a multiple of the product of two others, each taken from some centre.
pub(crate) struct Product {
    /// Each coordinate with its centre, which is in that coordinate's unit and less the first point.
    pub terms: [(usize, f64); 2],
    pub factor: f64,
}

pub(crate) struct Scaled<'p> {
    pub points: &'p Points,
    units: Vec<f64>,
    /// Further coordinates, which come after those of the points.
    products: Vec<Product>,
    /// Blocks of rows, each column by column. Empty for a large table.
    blocks: Vec<Vec<f64>>,
}

impl<'p> Scaled<'p> {
    pub fn new(points: &'p Points, units: Vec<f64>, products: Vec<Product>) -> Self {
        let mut scaled = Self { points, units, products, blocks: Vec::new() };
        let dimension = scaled.dimension();
        if points.len() * dimension > LARGEST_COPY {
            return scaled;
        }
        let mut point = vec![0.0; dimension];
        for positions in Vec::from_iter(points.positions()).chunks(BLOCK) {
            let mut block = vec![0.0; positions.len() * dimension];
            for (row, &position) in positions.iter().enumerate() {
                scaled.write_point(position, &mut point);
                let cells = block[row..].iter_mut().step_by(positions.len());
                for (cell, x) in cells.zip(&point) {
                    *cell = *x;
                }
            }
            scaled.blocks.push(block);
        }
        scaled
    }

    /// The number of coordinates, products included.
    pub fn dimension(&self) -> usize {
        self.units.len() + self.products.len()
    }

    /// A point less the first, and then its products.
    pub fn point(&self, position: u32) -> Vec<f64> {
        let mut point = vec![0.0; self.dimension()];
        self.write_point(position, &mut point);
        point
    }

    fn write_point(&self, position: u32, out: &mut [f64]) {
        let (own, products) = out.split_at_mut(self.units.len());
        self.write_difference(position, 0, own);
        for (out, Product { terms, factor }) in products.iter_mut().zip(&self.products) {
            let [first, second] = terms.map(|(coordinate, centre)| own[coordinate] - centre);
            *out = factor * first * second;
        }
    }

    /// `a - b`, without products.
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

    /// The cost of each point, up to a constant.
    pub fn scores(&self, weights: &[f64], out: &mut Vec<f64>) {
        if self.blocks.is_empty() && self.products.is_empty() {
            let unscaled = weights.iter().zip(&self.units).map(|(weight, unit)| weight / unit);
            return self.points.scores(&Vec::from_iter(unscaled), out);
        }
        out.clear();
        if self.blocks.is_empty() {
            let mut point = vec![0.0; self.dimension()];
            return out.extend(self.points.positions().map(|position| {
                self.write_point(position, &mut point);
                dot(&point, weights)
            }));
        }
        out.resize(self.points.len(), 0.0);
        for (block, scores) in self.blocks.iter().zip(out.chunks_mut(BLOCK)) {
            let columns = block.chunks(scores.len());
            for (&weight, column) in
                weights.iter().zip(columns).filter(|(weight, _)| **weight != 0.0)
            {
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

    /// Up to `count` points of least cost under `weights`, the best first.
    pub fn best(&self, weights: &[f64], count: usize) -> Vec<u32> {
        let mut scores = Vec::new();
        self.scores(weights, &mut scores);
        least(self.points.positions(), &scores, count)
    }

    /// How many winners can be afforded before one question.
    pub fn effort(&self) -> usize {
        (PRODUCTS / (self.points.len() * (self.dimension() + 3))).clamp(4, 256)
    }
}

/// Up to `count` of the points `among`, those with the least `scores` first.
pub(crate) fn least(among: impl Iterator<Item = u32>, scores: &[f64], count: usize) -> Vec<u32> {
    // An overflow's NaN has a sign that depends on the CPU.
    let score = |point: u32| scores[point as usize].min(f64::MAX);
    let order = |a: &u32, b: &u32| score(*a).total_cmp(&score(*b)).then(a.cmp(b));
    let mut best = Vec::new();
    let mut bar = f64::INFINITY;
    for point in among {
        if score(point) < bar {
            best.push(point);
            if best.len() > 2 * count + 16 {
                bar = score(*best.select_nth_unstable_by(count, order).1);
                best.truncate(count);
            }
        }
    }
    best.sort_unstable_by(order);
    best.truncate(count);
    best
}
