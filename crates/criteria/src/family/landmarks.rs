//! Sharper lower bounds for A*, near the weights that a search has lately tried.
//!
//! A distance is concave in the weights. So if some weights are a positive combination of others, the
//! *landmarks*, the same combination of those ones' distances is a lower bound. Its error is quadratic in how far
//! the landmarks are apart, and a search's weights soon lie close together.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cmpopt_cancel::{checkpoint, in_pool};
use cmpopt_kernels::dense::dot;
use rayon::prelude::*;

use super::distances::Steps;

/// How far the landmarks reach beyond the weights that they are placed around, as a share of their spread.
/// Later weights stray further than a few samples show.
const MARGIN: f64 = 0.5;
/// It covers all rounding: of a sum of up to 2³² lengths that are not negative, and of the result to `f32`.
const SAFETY: f64 = 1.0 - 1.0 / (1 << 18) as f64;
/// Landmarks that span more than this share of all weights are little better than the axes.
const WIDEST: f64 = 0.75;

/// One landmark for each axis. They are the corners of a simplex of weights.
pub(super) struct Landmarks {
    /// What an axis's weight is multiplied by, so that all matter alike.
    scales: Vec<f64>,
    /// In those units, and for weights that add up to 1: the least share of each axis within the simplex.
    floor: Vec<f64>,
    /// Vertex by vertex, its distance to the target under each landmark.
    distances: Vec<f32>,
}

/// A lower bound on each vertex's distance under some weights.
pub(super) struct Bound<'l> {
    distances: &'l [f32],
    factors: Vec<f64>,
}

impl Bound<'_> {
    #[inline]
    pub fn at(&self, vertex: u32) -> f64 {
        let distances = &self.distances[vertex as usize * self.factors.len()..];
        self.factors.iter().zip(distances).map(|(factor, &own)| factor * f64::from(own)).sum()
    }
}

fn scaled(weights: &[f64], scales: &[f64]) -> Vec<f64> {
    weights.iter().zip(scales).map(|(weight, scale)| weight * scale).collect()
}

impl Landmarks {
    /// Landmarks around a `batch` of weights, unless those are too far apart. `amounts` has each arc's length
    /// along each axis, of which none may be negative. The `back` steps lead away from the `target`.
    pub fn around(
        batch: &[Vec<f64>],
        scales: Vec<f64>,
        amounts: impl FnOnce() -> Vec<f64>,
        (vertices, back, target): (usize, &Steps, u32),
    ) -> Option<Self> {
        let axes = scales.len();
        let mut least = vec![f64::INFINITY; axes];
        let mut most = vec![0f64; axes];
        for weights in batch {
            let shares = scaled(weights, &scales);
            let sum = Some(shares.iter().sum::<f64>()).filter(|sum| sum.is_normal())?;
            for (axis, share) in shares.iter().enumerate() {
                least[axis] = least[axis].min(share / sum);
                most[axis] = most[axis].max(share / sum);
            }
        }
        let widened =
            |(least, most): (&f64, &f64)| (least - MARGIN * (most - least) - 1e-6).max(0.0);
        let floor = Vec::from_iter(least.iter().zip(&most).map(widened));
        let width = 1.0 - floor.iter().sum::<f64>();
        if width > WIDEST {
            return None;
        }
        let amounts = amounts();
        let under = |corner: usize| {
            let share = |axis: usize| floor[axis] + if axis == corner { width } else { 0.0 };
            let weights = Vec::from_iter((0..axes).map(|axis| share(axis) / scales[axis]));
            let lengths = Vec::from_iter(amounts.chunks(axes).map(|arc| dot(arc, &weights)));
            dijkstra(vertices, back, target, &lengths)
        };
        let found: Vec<_> =
            in_pool(|relay| (0..axes).into_par_iter().map(|it| relay.task(|| under(it))).collect());
        // A distance that `f32` cannot hold to its full precision is bounded by zero.
        let narrowed =
            |distance: f64| Some(distance as f32).filter(|it| it.is_normal()).unwrap_or(0.0);
        let of_vertex = |vertex: usize| found.iter().map(move |all| narrowed(all[vertex]));
        Some(Self { distances: (0..vertices).flat_map(of_vertex).collect(), scales, floor })
    }

    /// The bound under any `weights`, if it is finite. Outside the simplex it is poor, yet still holds.
    pub fn bound(&self, weights: &[f64]) -> Option<Bound<'_>> {
        let shares = scaled(weights, &self.scales);
        let sum = Some(shares.iter().sum::<f64>()).filter(|&sum| sum < 1e200)?;
        let width = 1.0 - self.floor.iter().sum::<f64>();
        let factor = |(share, floor): (&f64, &f64)| (share - sum * floor).max(0.0) / width;
        let mut factors = Vec::from_iter(shares.iter().zip(&self.floor).map(factor));
        // Whatever the factors are, the combination is scaled until it exceeds no weight.
        let total: f64 = factors.iter().sum();
        let mut scale = 1.0;
        for (axis, share) in shares.iter().enumerate() {
            let combined = total * self.floor[axis] + factors[axis] * width;
            if combined * scale > *share {
                scale = share / combined;
            }
        }
        for factor in &mut factors {
            *factor *= scale * SAFETY;
        }
        Some(Bound { distances: &self.distances, factors })
    }
}

fn dijkstra(vertices: usize, steps: &Steps, start: u32, lengths: &[f64]) -> Vec<f64> {
    let mut distances = vec![f64::INFINITY; vertices];
    distances[start as usize] = 0.0;
    // The bits of numbers that are not negative are in the same order as the numbers.
    let mut queue = BinaryHeap::from([Reverse((0, start))]);
    while let Some(Reverse((bits, vertex))) = queue.pop() {
        checkpoint();
        let here = f64::from_bits(bits);
        if here > distances[vertex as usize] {
            continue;
        }
        for step in steps.get(vertex) {
            let distance = here + lengths[step.arc as usize];
            if distance < distances[step.to as usize] {
                distances[step.to as usize] = distance;
                queue.push(Reverse((distance.to_bits(), step.to)));
            }
        }
    }
    distances
}
