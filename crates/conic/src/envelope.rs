//! Envelopes, conic independence and the conic dimension. Sequences hold the numbers of points.

use cmpopt_core::{Element, Error};
use cmpopt_kernels::cone::Cone;

use crate::Points;
use crate::knowledge::{Direction, Directions, above};

/// The cone of each later point of `sequence` less each earlier one: all that is known to cost at
/// least zero once the sequence is known to ascend. Decimal points count in their digits.
pub fn envelope(points: &Points, sequence: &[Element]) -> Result<Cone, Error> {
    Ok(cone_of(points, &positions(points, sequence)?))
}

/// Whether no point of `sequence`, less the first, is in the envelope of those before it.
pub fn is_conically_independent(points: &Points, sequence: &[Element]) -> Result<bool, Error> {
    Ok(basic_subsequence(points, sequence)?.len() == sequence.len())
}

/// The conically independent subsequence that a greedy pass keeps. Its envelope holds every point
/// of `sequence` less the first, so its order alone proves that the first is the least.
pub fn basic_subsequence(points: &Points, sequence: &[Element]) -> Result<Vec<Element>, Error> {
    Ok(Basic::new(points, &positions(points, sequence)?)
        .map(|position| points.number(position))
        .collect())
}

/// A bound on the conic dimension of any subset of {0, 1}^`dimension`: O(d log d).
pub fn boolean_bound(dimension: usize) -> usize {
    grid_bound(dimension, 1)
}

/// A bound on the conic dimension of integer points whose coordinates each vary by at most
/// `range`.
pub fn grid_bound(dimension: usize, range: u64) -> usize {
    pigeonhole(dimension, |k| 2.0 * k * range as f64 + 1.0)
}

/// A bound on the `epsilon`-approximate conic dimension of points in the unit ball. There is none
/// unless `epsilon` is positive.
pub fn approximate_bound(dimension: usize, epsilon: f64) -> Option<usize> {
    (epsilon > 1e-300).then(|| pigeonhole(dimension, |k| (2.0 * k + 1.0) * 2.0 / epsilon.min(2.0)))
}

/// The least k for which 2^k subset sums cannot all differ, given the `places` on each axis.
fn pigeonhole(dimension: usize, places: impl Fn(f64) -> f64) -> usize {
    (1..usize::MAX)
        .find(|&k| k as f64 > dimension as f64 * libm::log2(places(k as f64)))
        .unwrap_or(usize::MAX)
}

fn positions(points: &Points, sequence: &[Element]) -> Result<Vec<u32>, Error> {
    let find = |&number| {
        points.position(number).ok_or_else(|| Error::Invalid(format!("there is no point {number}")))
    };
    sequence.iter().map(find).collect()
}

fn cone_of(points: &Points, sequence: &[u32]) -> Cone {
    let get = |at: usize| Direction::Between(sequence[at + 1], sequence[at]);
    Cone::new(&Directions { points, count: sequence.len().saturating_sub(1), get })
}

/// A basic subsequence, found lazily.
pub(crate) struct Basic<'a> {
    points: &'a Points,
    rest: &'a [u32],
    kept: Vec<u32>,
}

impl<'a> Basic<'a> {
    pub fn new(points: &'a Points, sequence: &'a [u32]) -> Self {
        Self { points, rest: sequence, kept: Vec::new() }
    }
}

impl Iterator for Basic<'_> {
    type Item = u32;

    fn next(&mut self) -> Option<u32> {
        if let Some(&first) = self.kept.first() {
            let cone = cone_of(self.points, &self.kept);
            // Batches double, so at most half of the verdicts are wasted.
            let mut size = 2;
            while !self.rest.is_empty() {
                let batch = &self.rest[..size.min(self.rest.len())];
                let verdicts = cone.contains(&above(self.points, batch, first));
                let covered = verdicts.iter().take_while(|&&inside| inside).count();
                self.rest = &self.rest[covered..];
                if covered < batch.len() {
                    break;
                }
                size *= 2;
            }
        }
        let next = *self.rest.split_off_first()?;
        self.kept.push(next);
        Some(next)
    }
}
