//! Exact weights that add up as integers.

use crate::{Decimal, InputError, memory};

/// Decimals as integers over one common power of ten, small enough that sums cannot overflow.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Weights {
    scaled: Vec<i128>,
    exponent: i32,
}

impl Weights {
    /// Scales `numbers`. Fails if their absolute values then add up to 2^120 or more.
    pub fn new(numbers: &[Decimal]) -> Result<Self, InputError> {
        Self::scattered(numbers.len(), numbers.iter().copied().enumerate())?.ok_or_else(|| {
            InputError::new(
                "from their sum to their last decimal, the numbers span more than the limit of 36 digits",
            )
        })
    }

    /// `count` weights that are zero but for the `numbers` at their positions. `None` if those span
    /// too many digits.
    pub(crate) fn scattered(
        count: usize,
        numbers: impl Iterator<Item = (usize, Decimal)> + Clone,
    ) -> Result<Option<Self>, InputError> {
        memory::ensure(count, size_of::<i128>(), "weights")?;
        let nonzero = numbers
            .map(|(at, number)| (at, number.parts()))
            .filter(|(_, (digits, _))| *digits != 0);
        let exponent = nonzero.clone().map(|(_, (_, exponent))| exponent).min().unwrap_or(0);
        let mut scaled = vec![0; count];
        let mut total = 0u128;
        for (at, (digits, own)) in nonzero {
            let weight = 10i128
                .checked_pow(own.abs_diff(exponent))
                .and_then(|scale| scale.checked_mul(digits));
            total = total.saturating_add(weight.map_or(u128::MAX, i128::unsigned_abs));
            scaled[at] = weight.unwrap_or(0);
        }
        Ok((total < 1 << 120).then_some(Self { scaled, exponent }))
    }

    /// The weights in units of the common power of ten.
    pub fn scaled(&self) -> &[i128] {
        &self.scaled
    }

    /// The [`scaled`](Self::scaled) weights, and the common power of ten.
    pub fn parts(&self) -> (&[i128], i32) {
        (&self.scaled, self.exponent)
    }

    /// What a sum of [`scaled`](Self::scaled) weights stands for.
    pub fn unscale(&self, sum: i128) -> Decimal {
        Decimal::new(sum, self.exponent)
    }

    /// The exact total weight of `elements`.
    pub fn total(&self, elements: &[u32]) -> Decimal {
        self.unscale(elements.iter().map(|&element| self.scaled[element as usize]).sum())
    }
}

impl FromIterator<i64> for Weights {
    fn from_iter<I: IntoIterator<Item = i64>>(integers: I) -> Self {
        Self { scaled: integers.into_iter().map(i128::from).collect(), exponent: 0 }
    }
}
