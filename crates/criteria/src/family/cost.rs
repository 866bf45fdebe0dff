//! Whole numbers of three widths, so that an optimiser is exact at any weights and fast at most.

use std::ops::{AddAssign, Neg, SubAssign};

use crate::Integer;

/// A cost. Whoever picks the type has made sure that no sum overflows it.
pub(super) trait Cost:
    Clone
    + Default
    + Ord
    + Neg<Output = Self>
    + for<'a> AddAssign<&'a Self>
    + for<'a> SubAssign<&'a Self>
{
    fn from_integer(number: &Integer) -> Self;

    /// Rounds toward zero.
    fn from_f64(number: f64) -> Self;

    /// The sum of each weight times its amount.
    fn weigh(weights: &[Self], amounts: &[impl Copy + Into<i128>]) -> Self;

    #[inline]
    fn plus(mut self, other: &Self) -> Self {
        self += other;
        self
    }

    #[inline]
    fn minus(mut self, other: &Self) -> Self {
        self -= other;
        self
    }
}

macro_rules! machine_cost {
    ($type:ty) => {
        impl Cost for $type {
            fn from_integer(number: &Integer) -> Self {
                number.to_i128_wrapping() as Self
            }

            #[inline]
            fn from_f64(number: f64) -> Self {
                number as Self
            }

            #[inline]
            fn weigh(weights: &[Self], amounts: &[impl Copy + Into<i128>]) -> Self {
                weights
                    .iter()
                    .zip(amounts)
                    .map(|(weight, &amount)| weight * amount.into() as Self)
                    .sum()
            }
        }
    };
}

machine_cost!(i64);
machine_cost!(i128);

impl Cost for Integer {
    fn from_integer(number: &Integer) -> Self {
        number.clone()
    }

    fn from_f64(number: f64) -> Self {
        Integer::from_f64(number).unwrap_or_default()
    }

    fn weigh(weights: &[Self], amounts: &[impl Copy + Into<i128>]) -> Self {
        let mut sum = Self::new();
        for (weight, &amount) in weights.iter().zip(amounts) {
            let amount: i128 = amount.into();
            match i64::try_from(amount) {
                Ok(small) => sum += weight * small,
                Err(_) => sum += weight * amount,
            }
        }
        sum
    }
}
