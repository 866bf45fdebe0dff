//! Directions in the space of weights.

use crate::{Integer, Rational};

/// Whole weights with no common factor.
#[derive(Clone, Debug)]
pub(crate) struct Weighting {
    pub exact: Vec<Integer>,
    /// The same times a power of two that puts the largest between a half and 1, each cut to 53 bits.
    pub rough: Vec<f64>,
    /// For weights that stand in for a sample: the most by which each rough one misses it.
    pub blur: Option<Vec<f64>>,
}

impl Weighting {
    pub fn new(mut exact: Vec<Integer>) -> Self {
        let mut divisor = Integer::new();
        for entry in &exact {
            if divisor != 1 {
                divisor.gcd_mut(entry);
            }
        }
        if divisor > 1 {
            for entry in &mut exact {
                entry.div_exact_mut(&divisor);
            }
        }
        let bits = exact.iter().map(Integer::significant_bits).max().unwrap_or(0);
        let scaled = |entry: &Integer| {
            let (fraction, exponent) = entry.to_f64_exp();
            libm::ldexp(fraction, exponent as i32 - bits as i32)
        };
        Self { rough: exact.iter().map(scaled).collect(), exact, blur: None }
    }

    /// The weight `direction` on one of `count` criteria, and zero on the others.
    pub fn axis(count: usize, criterion: usize, direction: i8) -> Self {
        let entry = |at| Integer::from(if at == criterion { direction } else { 0 });
        Self::new((0..count).map(entry).collect())
    }

    /// The direction of `a - b`.
    pub fn between(a: &[Rational], b: &[Rational]) -> Self {
        let difference: Vec<Rational> = a.iter().zip(b).map(|(a, b)| (a - b).into()).collect();
        let common = difference.iter().fold(Integer::from(1), |all, entry| all.lcm(entry.denom()));
        let whole = |entry: Rational| (entry * &common).into_numer_denom().0;
        Self::new(difference.into_iter().map(whole).collect())
    }

    pub fn negated(&self) -> Self {
        Self::new(self.exact.iter().map(|entry| (-entry).into()).collect())
    }

    pub fn dot(&self, other: &Self) -> Integer {
        Integer::dot(self.exact.iter().zip(&other.exact)).into()
    }

    /// The weighted sum of `totals`.
    pub fn cost(&self, totals: &[Rational]) -> Rational {
        self.exact.iter().zip(totals).map(|(weight, total)| Rational::from(total * weight)).sum()
    }
}
