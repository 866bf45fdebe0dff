//! The nearest point of a cone, by Lawson and Hanson's non-negative least squares.
//!
//! It uses no fused or reordered operations: callers compare its figures with a threshold, and that
//! must come out alike on every CPU.

use cmpopt_cancel::checkpoint;

use super::matrices::magnitude;
use crate::Backend;
use crate::dense::{add_multiple, dot};

/// A direction that improves on the residual by less than this share of the target is noise.
const TOLERANCE: f64 = 1e-13;

pub(super) struct Nearest {
    dimension: usize,
    /// The generators at unit length, without those that have none.
    units: Vec<f64>,
    active: Vec<usize>,
    coefficients: Vec<f64>,
    /// The active generators are `orthonormal` times `triangle`, both stored by columns.
    orthonormal: Vec<f64>,
    triangle: Vec<f64>,
    trial: Vec<f64>,
    /// The target minus its nearest point.
    pub residual: Vec<f64>,
}

fn length(vector: &[f64]) -> f64 {
    let most = magnitude(vector);
    if most == 0.0 {
        0.0
    } else {
        most * vector.iter().map(|entry| (entry / most) * (entry / most)).sum::<f64>().sqrt()
    }
}

impl Nearest {
    pub fn new(dimension: usize, generators: &[f64]) -> Self {
        let mut units = Vec::with_capacity(generators.len());
        for generator in generators.chunks(dimension.max(1)) {
            let length = length(generator);
            if length.is_normal() {
                units.extend(generator.iter().map(|entry| entry / length));
            }
        }
        let (active, coefficients, orthonormal, trial, residual) = Default::default();
        let triangle = vec![0.0; dimension * dimension];
        Self { dimension, units, active, coefficients, orthonormal, triangle, trial, residual }
    }

    /// The length of the residual, plus a bound on the rounding in it.
    pub fn distance(&mut self, target: &[f64]) -> f64 {
        self.distance_from(&[], target)
    }

    /// The same, starting from a `guess` of the [`support`](Self::support).
    pub fn distance_from(&mut self, guess: &[usize], target: &[f64]) -> f64 {
        Backend::best().vectorise(
            #[inline(always)]
            || self.approach(guess, target),
        )
    }

    #[inline(always)]
    fn approach(&mut self, guess: &[usize], target: &[f64]) -> f64 {
        let d = self.dimension;
        self.active.clear();
        self.coefficients.clear();
        self.orthonormal.clear();
        for &generator in guess {
            self.activate(generator);
        }
        self.project(target);
        let size = length(target);
        for _ in 0..8 * d {
            checkpoint();
            let mut best = None;
            for (at, unit) in self.units.chunks(d).enumerate() {
                let gain = dot(unit, &self.residual);
                if gain > TOLERANCE * size && best.is_none_or(|(_, most)| gain >= most) {
                    best = Some((at, gain));
                }
            }
            let Some((entering, _)) = best else { break };
            if !self.activate(entering) {
                break;
            }
            self.project(target);
        }
        let mass = size + self.coefficients.iter().sum::<f64>();
        let distance = length(&self.residual) + (2 * d + 8) as f64 * f64::EPSILON * mass;
        if distance.is_nan() { f64::INFINITY } else { distance }
    }

    /// Finds the nearest point in the cone of some of the active generators, and drops the others.
    #[inline(always)]
    fn project(&mut self, target: &[f64]) {
        while !self.step(target) {}
        target.clone_into(&mut self.residual);
        for (&at, &coefficient) in self.active.iter().zip(&self.coefficients) {
            add_multiple(&mut self.residual, -coefficient, &self.units[at * self.dimension..]);
        }
    }

    /// The generators that make up the last nearest point, the largest share first. Those with no length
    /// are not counted.
    pub fn support(&self) -> Vec<usize> {
        let mut terms = Vec::from_iter(self.active.iter().zip(&self.coefficients));
        terms.sort_by(|a, b| b.1.total_cmp(a.1));
        terms.into_iter().map(|(&generator, _)| generator).collect()
    }

    /// Adds a generator to the factorisation, unless the active ones span it.
    #[inline(always)]
    fn activate(&mut self, generator: usize) -> bool {
        let d = self.dimension;
        let count = self.active.len();
        if count == d {
            return false;
        }
        self.units[generator * d..][..d].clone_into(&mut self.trial);
        let column = &mut self.triangle[count * d..][..d];
        column.fill(0.0);
        // The second pass restores the orthogonality that the first loses to rounding.
        for _ in 0..2 {
            for (entry, earlier) in column.iter_mut().zip(self.orthonormal.chunks(d)) {
                let overlap = dot(earlier, &self.trial);
                *entry += overlap;
                add_multiple(&mut self.trial, -overlap, earlier);
            }
        }
        column[count] = length(&self.trial);
        if column[count] < TOLERANCE {
            return false;
        }
        self.orthonormal.extend(self.trial.iter().map(|entry| entry / column[count]));
        self.active.push(generator);
        self.coefficients.push(0.0);
        true
    }

    /// Moves toward the least-squares coefficients as far as they stay non-negative, and drops a
    /// generator that reaches zero. Says whether it got all the way.
    #[inline(always)]
    fn step(&mut self, target: &[f64]) -> bool {
        let d = self.dimension;
        self.trial.clear();
        for direction in self.orthonormal.chunks(d) {
            self.trial.push(dot(direction, target));
        }
        for at in (0..self.active.len()).rev() {
            self.trial[at] /= self.triangle[at * d + at];
            let (earlier, solved) = self.trial.split_at_mut(at);
            add_multiple(earlier, -solved[0], &self.triangle[at * d..]);
        }
        let pairs = self.coefficients.iter().zip(&self.trial).enumerate();
        let blocked = pairs
            .filter(|(_, (_, new))| **new < 0.0)
            .map(|(at, (old, new))| (at, old / (old - new)));
        let Some((leaving, share)) = blocked.min_by(|a, b| a.1.total_cmp(&b.1)) else {
            self.coefficients.copy_from_slice(&self.trial);
            return true;
        };
        for (old, new) in self.coefficients.iter_mut().zip(&self.trial) {
            *old = (*old + share * (new - *old)).max(0.0);
        }
        self.deactivate(leaving);
        false
    }

    /// Takes a column out of the factorisation. Givens rotations mend the triangle to its right.
    #[inline(always)]
    fn deactivate(&mut self, leaving: usize) {
        self.active.remove(leaving);
        self.coefficients.remove(leaving);
        let d = self.dimension;
        let count = self.active.len();
        self.triangle.copy_within((leaving + 1) * d..(count + 1) * d, leaving * d);
        for at in leaving..count {
            let pair = &self.triangle[at * d + at..][..2];
            let cosine = pair[0] / length(pair);
            let sine = pair[1] / length(pair);
            let rotate = |a: f64, b: f64| (cosine * a + sine * b, cosine * b - sine * a);
            for column in self.triangle[at * d..count * d].chunks_exact_mut(d) {
                (column[at], column[at + 1]) = rotate(column[at], column[at + 1]);
            }
            let (first, second) = self.orthonormal[at * d..].split_at_mut(d);
            for (a, b) in first.iter_mut().zip(second) {
                (*a, *b) = rotate(*a, *b);
            }
        }
        self.orthonormal.truncate(count * d);
    }
}
