//! Decimal numbers, read exactly.

use std::fmt;
use std::str::FromStr;

use crate::InputError;

/// The largest power of ten, either way, that a number may carry.
const MAX_EXPONENT: i32 = 400;

/// A decimal number of up to 38 significant digits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Decimal {
    /// Not divisible by ten, unless zero.
    digits: i128,
    exponent: i32,
}

impl Decimal {
    /// `digits` × 10^`exponent`.
    pub fn new(mut digits: i128, mut exponent: i32) -> Self {
        if digits == 0 {
            return Self::default();
        }
        while digits % 10 == 0 {
            (digits, exponent) = (digits / 10, exponent.saturating_add(1));
        }
        Self { digits, exponent }
    }

    /// The significant digits and the power of ten that multiplies them.
    pub fn parts(self) -> (i128, i32) {
        (self.digits, self.exponent)
    }

    /// The exact sum, if it has at most 38 digits.
    pub fn checked_add(self, other: Self) -> Option<Self> {
        let (fine, coarse) =
            if self.exponent < other.exponent { (self, other) } else { (other, self) };
        if fine.digits == 0 || coarse.digits == 0 {
            return Some(if fine.digits == 0 { coarse } else { fine });
        }
        let shifted = coarse
            .digits
            .checked_mul(10i128.checked_pow(coarse.exponent.abs_diff(fine.exponent))?)?;
        Some(Self::new(shifted.checked_add(fine.digits)?, fine.exponent))
    }

    /// The exact product, if it has at most 38 digits.
    pub fn checked_mul(self, other: Self) -> Option<Self> {
        Some(Self::new(
            self.digits.checked_mul(other.digits)?,
            self.exponent.checked_add(other.exponent)?,
        ))
    }

    /// The absolute value.
    pub fn abs(self) -> Self {
        Self { digits: self.digits.saturating_abs(), ..self }
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        let sizes = |a: &Self, b: &Self| {
            let shifted = 10u128
                .checked_pow(a.exponent.abs_diff(b.exponent))
                .and_then(|scale| scale.checked_mul(a.digits.unsigned_abs()));
            shifted.unwrap_or(u128::MAX).cmp(&b.digits.unsigned_abs())
        };
        self.digits.signum().cmp(&other.digits.signum()).then_with(|| {
            let by_size = if self.exponent >= other.exponent {
                sizes(self, other)
            } else {
                sizes(other, self).reverse()
            };
            if self.digits < 0 { by_size.reverse() } else { by_size }
        })
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl FromStr for Decimal {
    type Err = InputError;

    /// Reads forms such as `-12`, `.5` and `1.25e-3`.
    fn from_str(text: &str) -> Result<Self, InputError> {
        if let Ok(whole) = text.parse::<i64>() {
            return Ok(Self::new(whole.into(), 0));
        }
        let malformed = || InputError::new(format!("{} is not a number", crate::text::quote(text)));
        let (body, power) = text.split_once(['e', 'E', 'D']).unwrap_or((text, "0"));
        let unsigned = body.strip_prefix(['-', '−', '+']).unwrap_or(body);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let all = [whole, fraction].concat();
        let power: i64 = power.parse::<i32>().map_err(|_| malformed())?.into();
        if all.is_empty() || !all.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(malformed());
        }
        let significant = all.trim_end_matches('0');
        if significant.is_empty() {
            return Ok(Self::default());
        }
        let exponent = power + whole.len() as i64 - significant.len() as i64;
        match significant.parse::<i128>() {
            Ok(digits) if exponent.abs() <= i64::from(MAX_EXPONENT) => {
                let sign = if body.starts_with(['-', '−']) { -1 } else { 1 };
                Ok(Self::new(sign * digits, exponent as i32))
            }
            _ => Err(InputError::new(format!(
                "{} is past the limit of 38 significant digits and exponents up to {MAX_EXPONENT}",
                crate::text::quote(text)
            ))),
        }
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.digits < 0 { "-" } else { "" };
        let places = self.exponent.unsigned_abs() as usize;
        if self.exponent >= 0 {
            return write!(f, "{}{}", self.digits, "0".repeat(places));
        }
        let digits = format!("{:0>1$}", self.digits.unsigned_abs(), places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        write!(f, "{sign}{whole}.{fraction}")
    }
}

/// Decimals as integers over one common power of ten, small enough that sums cannot overflow.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Weights {
    scaled: Vec<i128>,
    exponent: i32,
}

impl Weights {
    /// Scales `numbers`. Fails if their absolute values then add up to 2^120 or more.
    pub fn new(numbers: &[Decimal]) -> Result<Self, InputError> {
        let nonzero = numbers.iter().filter(|number| number.digits != 0);
        let exponent = nonzero.map(|number| number.exponent).min().unwrap_or(0);
        let mut total = 0u128;
        let scale = |number: &Decimal| {
            let shift = if number.digits == 0 { 0 } else { number.exponent.abs_diff(exponent) };
            let scaled = number.digits.checked_mul(10i128.checked_pow(shift)?)?;
            total = total.saturating_add(scaled.unsigned_abs());
            (total < 1 << 120).then_some(scaled)
        };
        let scaled = numbers.iter().map(scale).collect::<Option<_>>().ok_or_else(|| {
            InputError::new("from their sum to their last decimal, the numbers span more than the limit of 36 digits")
        })?;
        Ok(Self { scaled, exponent })
    }

    /// The weights in units of the common power of ten.
    pub fn scaled(&self) -> &[i128] {
        &self.scaled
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
