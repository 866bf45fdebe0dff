//! Decimal numbers, read exactly.

use std::fmt;
use std::str::FromStr;

use crate::InputError;
use crate::error::quote;

/// The largest power of ten, either way, that a number may carry.
const MAX_EXPONENT: i32 = 400;

/// A decimal number of up to 38 significant digits.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Decimal {
    /// An `i128` that ten does not divide, unless it is zero. As bytes it needs no padding, and a
    /// number takes 20 bytes in place of 32.
    digits: [u8; 16],
    exponent: i32,
}

impl Decimal {
    /// `digits` × 10^`exponent`.
    #[inline]
    pub fn new(mut digits: i128, mut exponent: i32) -> Self {
        if digits == 0 {
            return Self::default();
        }
        // To divide 128 bits is slow, and few numbers need it.
        let ends_in_zero = |digits: i128| {
            i64::try_from(digits).map_or_else(|_| digits % 10 == 0, |small| small % 10 == 0)
        };
        while ends_in_zero(digits) {
            digits =
                i64::try_from(digits).map_or_else(|_| digits / 10, |small| (small / 10).into());
            exponent = exponent.saturating_add(1);
        }
        Self { digits: digits.to_ne_bytes(), exponent }
    }

    #[inline]
    pub(crate) fn whole(number: u32) -> Self {
        Self::new(number.into(), 0)
    }

    /// Stands for an infinite weight while a graph is read. No caller ever sees it.
    pub(crate) const INFINITE: Self = Self { digits: 1i128.to_ne_bytes(), exponent: i32::MAX };

    #[inline]
    pub(crate) fn is_infinite(self) -> bool {
        self.exponent == Self::INFINITE.exponent
    }

    #[inline]
    fn digits(self) -> i128 {
        i128::from_ne_bytes(self.digits)
    }

    /// The significant digits and the power of ten that multiplies them.
    #[inline]
    pub fn parts(self) -> (i128, i32) {
        (self.digits(), self.exponent)
    }

    /// The exact sum, if it has at most 38 digits.
    pub fn checked_add(self, other: Self) -> Option<Self> {
        let (fine, coarse) =
            if self.exponent < other.exponent { (self, other) } else { (other, self) };
        if fine.digits() == 0 || coarse.digits() == 0 {
            return Some(if fine.digits() == 0 { coarse } else { fine });
        }
        let shifted = coarse
            .digits()
            .checked_mul(10i128.checked_pow(coarse.exponent.abs_diff(fine.exponent))?)?;
        Some(Self::new(shifted.checked_add(fine.digits())?, fine.exponent))
    }

    /// The exact product, if it has at most 38 digits.
    pub fn checked_mul(self, other: Self) -> Option<Self> {
        Some(Self::new(
            self.digits().checked_mul(other.digits())?,
            self.exponent.checked_add(other.exponent)?,
        ))
    }

    /// The absolute value.
    pub fn abs(self) -> Self {
        Self::new(self.digits().saturating_abs(), self.exponent)
    }

    /// The least power of ten that is above its size. Zero has none.
    pub(crate) fn magnitude(self) -> Option<i32> {
        let length = self.digits().unsigned_abs().checked_ilog10()? + 1;
        Some(self.exponent.saturating_add_unsigned(length))
    }

    /// The nearest multiple of 10^`exponent`, with a half going away from zero.
    pub(crate) fn rounded(self, exponent: i32) -> Self {
        if self.exponent >= exponent {
            return self;
        }
        let Some(unit) = 10u128.checked_pow(exponent.abs_diff(self.exponent)) else {
            return Self::default();
        };
        let units = (self.digits().unsigned_abs() + unit / 2) / unit;
        Self::new(self.digits().signum() * units as i128, exponent)
    }

    /// Whether the two could be one measurement, worked out or rounded in two ways: they differ in the
    /// sixth digit at most. Whole numbers must agree in all the digits that a double has.
    pub(crate) fn is_rounding_of(self, other: Self) -> bool {
        if self == other {
            return true;
        }
        let Some(gap) = self.checked_add(-other) else { return false };
        let is_whole = self.exponent >= 0 && other.exponent >= 0;
        let agreed_digits = if is_whole { 15 } else { 5 };
        Self::new(gap.digits(), gap.exponent.saturating_add(agreed_digits)).abs() <= self.abs()
    }
}

impl std::ops::Neg for Decimal {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(self.digits().saturating_neg(), self.exponent)
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decimal")
            .field("digits", &self.digits())
            .field("exponent", &self.exponent)
            .finish()
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        let sizes = |a: &Self, b: &Self| {
            let shifted = 10u128
                .checked_pow(a.exponent.abs_diff(b.exponent))
                .and_then(|scale| scale.checked_mul(a.digits().unsigned_abs()));
            shifted.unwrap_or(u128::MAX).cmp(&b.digits().unsigned_abs())
        };
        self.digits().signum().cmp(&other.digits().signum()).then_with(|| {
            let by_size = if self.exponent >= other.exponent {
                sizes(self, other)
            } else {
                sizes(other, self).reverse()
            };
            if self.digits() < 0 { by_size.reverse() } else { by_size }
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
        let malformed = || InputError::new(format!("{} is not a number", quote(text)));
        let (body, power) = text.split_once(['e', 'E', 'd', 'D']).unwrap_or((text, "0"));
        let unsigned = body.strip_prefix(['-', '−', '+']).unwrap_or(body);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let power: i64 = power.parse::<i32>().map_err(|_| malformed())?.into();
        let all = || whole.bytes().chain(fraction.bytes());
        if all().next().is_none() || !all().all(|byte| byte.is_ascii_digit()) {
            return Err(malformed());
        }
        let zeros = all().rev().take_while(|&byte| byte == b'0').count();
        let significant = whole.len() + fraction.len() - zeros;
        if significant == 0 {
            return Ok(Self::default());
        }
        let exponent = power + whole.len() as i64 - significant as i64;
        let append =
            |digits: i128, byte: u8| digits.checked_mul(10)?.checked_add((byte - b'0').into());
        match all().take(significant).try_fold(0, append) {
            Some(digits) if exponent.abs() <= i64::from(MAX_EXPONENT) => {
                let sign = if body.starts_with(['-', '−']) { -1 } else { 1 };
                Ok(Self::new(sign * digits, exponent as i32))
            }
            _ => Err(InputError::new(format!(
                "{} is past the limit of 38 significant digits and exponents up to {MAX_EXPONENT}",
                quote(text)
            ))),
        }
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.digits() < 0 { "-" } else { "" };
        let places = self.exponent.unsigned_abs() as usize;
        if self.exponent >= 0 {
            return write!(f, "{}{}", self.digits(), "0".repeat(places));
        }
        let digits = format!("{:0>1$}", self.digits().unsigned_abs(), places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        write!(f, "{sign}{whole}.{fraction}")
    }
}
