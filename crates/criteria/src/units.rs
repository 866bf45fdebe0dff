//! The units in which the models see totals and weights: each criterion's range counts as 1.

use crate::pool::{Member, Pool};
use crate::weighting::Weighting;
use crate::{Integer, Sign};

/// The bits to which a guess is rounded for the optimiser.
const PRECISION: i32 = 30;
/// A rounded sample is trusted to this many bits.
const TRUSTED: i32 = 24;

pub(crate) struct Units {
    signs: Vec<Sign>,
    ranges: Vec<f64>,
}

impl Units {
    /// By the ranges in `pool`.
    pub fn new(pool: &Pool<'_>) -> Self {
        let signs: Vec<Sign> = pool.criteria().iter().map(|criterion| criterion.sign).collect();
        let range = |criterion: usize| {
            let offsets = || pool.members.iter().map(|member| member.offsets[criterion]);
            offsets().fold(0.0, f64::max) - offsets().fold(0.0, f64::min)
        };
        let mut ranges: Vec<f64> = (0..signs.len()).map(range).collect();
        let widest = ranges.iter().copied().reduce(f64::max).filter(|&widest| widest > 1e-150);
        for range in ranges.iter_mut().filter(|range| **range <= 1e-150) {
            *range = widest.unwrap_or(1.0);
        }
        Self { signs, ranges }
    }

    /// The sign of each weight: 1, -1, or 0 for either.
    pub fn signs(&self) -> Vec<i8> {
        self.signs.iter().map(|sign| sign.directions().iter().sum()).collect()
    }

    /// Whole weights that are close to the model's `guess`, and keep to the signs.
    pub fn round(&self, guess: &[f64]) -> Weighting {
        let largest = |all: &[f64]| all.iter().fold(f64::MIN_POSITIVE, |most, x| most.max(x.abs()));
        let heaviest = largest(guess);
        let widest = largest(&self.ranges);
        // What the heaviest weight of the guess would come to on each criterion.
        let full_scales = self.ranges.iter().map(|range| libm::ldexp(widest / range, PRECISION));
        let scaled = |((weight, full_scale), sign): ((&f64, f64), &Sign)| match sign {
            Sign::Lower => weight.max(0.0) / heaviest * full_scale,
            Sign::Higher => weight.min(0.0) / heaviest * full_scale,
            Sign::Either => weight / heaviest * full_scale,
        };
        let scaled: Vec<f64> =
            guess.iter().zip(full_scales.clone()).zip(&self.signs).map(scaled).collect();
        let whole = scaled.iter().map(|&weight| Integer::from_f64(weight).unwrap_or_default());
        let unit = largest(&scaled);
        let blur = full_scales.map(|full_scale| libm::ldexp(full_scale / unit, -TRUSTED));
        Weighting { blur: Some(blur.collect()), ..Weighting::new(whole.collect()) }
    }

    pub fn difference(&self, a: &Member, b: &Member) -> Vec<f64> {
        let entries = a.offsets.iter().zip(&b.offsets).zip(&self.ranges);
        entries.map(|((a, b), range)| (a - b) / range).collect()
    }

    /// The absolute values of a member's totals.
    pub fn magnitudes(&self, member: &Member) -> impl Iterator<Item = f64> {
        member.magnitudes.iter().zip(&self.ranges).map(|(total, range)| total / range)
    }
}
