//! Integers that stay in a machine word while they fit.

use std::borrow::Cow;
use std::cmp::Ordering;

use rug::ops::RemRounding;
use rug::{Complete, Integer};

/// `Big` holds only what `Small` cannot, and `Small` never holds `i64::MIN`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Int {
    Small(i64),
    Big(Integer),
}

use Int::{Big, Small};

impl From<Integer> for Int {
    #[inline]
    fn from(value: Integer) -> Self {
        value.to_i64().filter(|&small| small != i64::MIN).map_or(Big(value), Small)
    }
}

impl Default for Int {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Int {
    pub const ZERO: Self = Small(0);
    pub const ONE: Self = Small(1);

    pub fn to_integer(&self) -> Integer {
        self.big().into_owned()
    }

    pub fn big(&self) -> Cow<'_, Integer> {
        match self {
            Small(value) => Cow::Owned((*value).into()),
            Big(value) => Cow::Borrowed(value),
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Small(0))
    }

    #[inline]
    pub fn is_unit(&self) -> bool {
        matches!(self, Small(1 | -1))
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Small(value) => *value < 0,
            Big(value) => value.is_negative(),
        }
    }

    #[inline]
    pub fn bits(&self) -> usize {
        match self {
            Small(value) => (u64::BITS - value.unsigned_abs().leading_zeros()) as usize,
            Big(value) => value.significant_bits() as usize,
        }
    }

    /// The value times 2^-`shift`, roughly.
    pub fn scaled(&self, shift: i64) -> f64 {
        let (fraction, exponent) = match self {
            Small(value) => (*value as f64, 0),
            Big(value) => value.to_f64_exp(),
        };
        fraction
            * f64::from_bits(((1023 + i64::from(exponent) - shift).clamp(0, 2046) as u64) << 52)
    }

    #[inline]
    pub fn cmp_abs(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Small(a), Small(b)) => a.abs().cmp(&b.abs()),
            (Small(_), Big(_)) => Ordering::Less,
            (Big(_), Small(_)) => Ordering::Greater,
            (Big(a), Big(b)) => a.cmp_abs(b),
        }
    }

    #[inline]
    pub fn neg(&self) -> Self {
        match self {
            Small(value) => Small(-value),
            Big(value) => Big((-value).complete()),
        }
    }

    #[inline]
    pub fn mul(&self, other: &Self) -> Self {
        let mut product = Self::ZERO;
        product.add_product(self, other);
        product
    }

    /// `self += a * b`.
    #[inline]
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        if let (Small(sum), Small(a), Small(b)) = (&mut *self, a, b)
            && let Some(total) = a.checked_mul(*b).and_then(|product| product.checked_add(*sum))
            && total != i64::MIN
        {
            *sum = total;
        } else {
            self.add_big_product(a, b);
        }
    }

    fn add_big_product(&mut self, a: &Self, b: &Self) {
        let mut sum = match std::mem::take(self) {
            Small(0) => Integer::new(),
            Small(value) => value.into(),
            Big(value) => value,
        };
        match (a, b) {
            (Small(a), Small(b)) => sum += i128::from(*a) * i128::from(*b),
            (Small(small), Big(big)) | (Big(big), Small(small)) => sum += big * *small,
            (Big(a), Big(b)) => sum += a * b,
        }
        *self = sum.into();
    }

    /// The nearest integer to `self / divisor`.
    #[inline]
    pub fn div_round(&self, divisor: &Self) -> Self {
        match (self, divisor) {
            (Small(a), Small(b)) => {
                Small(a / b + if (a % b).abs() > b.abs() / 2 { a.signum() * b.signum() } else { 0 })
            }
            _ => self.big().div_rem_round_ref(&divisor.big()).complete().0.into(),
        }
    }

    pub fn div_exact(&self, divisor: &Self) -> Self {
        match (self, divisor) {
            (Small(a), Small(b)) => Small(a / b),
            _ => self.big().div_exact_ref(&divisor.big()).complete().into(),
        }
    }

    /// The least non-negative residue.
    pub fn modulo(&self, modulus: &Self) -> Self {
        match (self, modulus) {
            (Small(a), Small(b)) => Small(a.rem_euclid(*b)),
            _ => self.to_integer().rem_euc(&*modulus.big()).into(),
        }
    }

    #[inline]
    pub fn divides(&self, other: &Self) -> bool {
        match (self, other) {
            (Small(a), Small(b)) => b % a == 0,
            _ => other.big().is_divisible(&self.big()),
        }
    }

    pub fn gcd(&self, other: &Self) -> Self {
        self.big().gcd_ref(&other.big()).complete().into()
    }

    /// The gcd, and cofactors `s` and `t` with `s * self + t * other` equal to it.
    pub fn extended_gcd(&self, other: &Self) -> (Self, Self, Self) {
        let (gcd, s, t) = self.to_integer().extended_gcd(other.to_integer(), Integer::new());
        (gcd.into(), s.into(), t.into())
    }
}
