//! Exact weights that add up as integers.

use crate::{Decimal, InputError, memory};

/// How many digits a sum of weights may have.
const DIGITS: i32 = 36;
/// A number of 10 to this power or more is no mere residue, and is never rounded to zero.
const LEAST_KEPT: i32 = -3;

/// Decimals as integers over one common power of ten, small enough that sums cannot overflow.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Weights {
    scaled: Vec<i128>,
    exponent: i32,
    /// The numbers were rounded to multiples of this.
    rounding: Option<Decimal>,
    has_negative: bool,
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

    /// Like [`new`](Self::new), but numbers that span too many digits lose their last ones, which
    /// [`rounding`](Self::rounding) then tells. It fails if that would leave nothing of one that is 0.001 or more.
    pub fn rounded(numbers: &[Decimal]) -> Result<Self, InputError> {
        if let Some(exact) = Self::scattered(numbers.len(), numbers.iter().copied().enumerate())? {
            return Ok(exact);
        }
        let largest = numbers.iter().map(|number| number.abs()).max().unwrap_or_default();
        let carries = numbers.len().ilog10() as i32 + 1;
        let exponent = largest.magnitude().unwrap_or(0).saturating_add(carries - DIGITS);
        let rounded = Vec::from_iter(numbers.iter().map(|number| number.rounded(exponent)));
        for (number, near) in numbers.iter().zip(&rounded) {
            if *near == Decimal::default() && number.magnitude() > Some(LEAST_KEPT) {
                let (digits, power) = largest.parts();
                return Err(InputError::new(format!(
                    "beside {digits}e{power}, the limit of {DIGITS} digits leaves nothing of {number}"
                )));
            }
        }
        Ok(Self { rounding: Some(Decimal::new(1, exponent)), ..Self::new(&rounded)? })
    }

    /// Like [`rounded`](Self::rounded), but it also fails if that would make two different numbers equal.
    pub fn nearest(numbers: &[Decimal]) -> Result<Self, InputError> {
        let weights = Self::rounded(numbers)?;
        if weights.rounding.is_none() {
            return Ok(weights);
        }
        let mut ascending = Vec::from_iter(numbers.iter().zip(weights.scaled()));
        ascending.sort_unstable();
        for pair in ascending.windows(2) {
            let [(low, low_near), (high, high_near)] = [pair[0], pair[1]];
            if low != high && low_near == high_near {
                return Err(InputError::new(format!(
                    "the numbers span more than {DIGITS} digits, and rounding would make {low} equal to {high}"
                )));
            }
        }
        Ok(weights)
    }

    /// If the numbers had to be rounded: each is now the nearest multiple of this.
    pub fn rounding(&self) -> Option<Decimal> {
        self.rounding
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
        Ok((total < 1 << 120).then(|| Self::from_parts(scaled, exponent)))
    }

    fn from_parts(scaled: Vec<i128>, exponent: i32) -> Self {
        let has_negative = scaled.iter().any(|&weight| weight < 0);
        Self { scaled, exponent, rounding: None, has_negative }
    }

    pub(crate) fn has_negative(&self) -> bool {
        self.has_negative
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
        Self::from_parts(integers.into_iter().map(i128::from).collect(), 0)
    }
}
