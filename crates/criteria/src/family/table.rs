//! The criteria of each element.

use cmpopt_kernels::rug::ops::Pow;
use cmpopt_oracle::{Element, Error};

use crate::optimizer::check_count;
use crate::{Criterion, Integer, Rational};

/// The amounts of one criterion may add up to this many bits, without their signs.
const MAX_BITS: u32 = 120;
/// The largest power of ten, either way, that a criterion's amounts may carry.
const MAX_EXPONENT: u32 = 400;

/// How much of each criterion each element has. A solution's totals are sums of these amounts.
#[derive(Clone, Debug)]
pub struct Criteria {
    pub(super) named: Vec<Criterion>,
    /// Element by element, in steps of each criterion's power of ten.
    digits: Vec<i128>,
    exponents: Vec<i32>,
    /// The sum of each criterion's digits, without their signs.
    masses: Vec<u128>,
}

impl Criteria {
    /// Whole amounts: those of the first element in the order of `criteria`, then of the second, ...
    pub fn integer(
        criteria: Vec<Criterion>,
        amounts: impl IntoIterator<Item = i64>,
    ) -> Result<Self, Error> {
        let exponents = vec![0; criteria.len()];
        Self::new(criteria, exponents, amounts.into_iter().map(i128::from).collect())
    }

    /// Decimal amounts, in a column for each criterion: the digits of each element, and the power of ten
    /// that multiplies them.
    pub fn from_columns(
        criteria: Vec<Criterion>,
        columns: &[(&[i128], i32)],
    ) -> Result<Self, Error> {
        let elements = columns.first().map_or(0, |(digits, _)| digits.len());
        if columns.len() != criteria.len()
            || columns.iter().any(|(digits, _)| digits.len() != elements)
        {
            return Err(Error::Invalid(
                "each criterion needs a column, and all of one length".into(),
            ));
        }
        let row = |element: usize| columns.iter().map(move |(digits, _)| digits[element]);
        let exponents = columns.iter().map(|&(_, exponent)| exponent).collect();
        Self::new(criteria, exponents, (0..elements).flat_map(row).collect())
    }

    fn new(
        criteria: Vec<Criterion>,
        exponents: Vec<i32>,
        digits: Vec<i128>,
    ) -> Result<Self, Error> {
        check_count(&criteria)?;
        let count = criteria.len();
        let is_table = digits.len().is_multiple_of(count) && digits.len() / count < 1 << 31;
        if !is_table {
            let amounts = digits.len();
            let fault = format!("{amounts} amounts do not make a table of {count} criteria");
            return Err(Error::Invalid(fault));
        }
        let mut masses = vec![0u128; count];
        for amounts in digits.chunks(count) {
            for (mass, amount) in masses.iter_mut().zip(amounts) {
                *mass = mass.saturating_add(amount.unsigned_abs());
            }
        }
        for ((criterion, mass), exponent) in criteria.iter().zip(&masses).zip(&exponents) {
            if mass >> MAX_BITS > 0 || exponent.unsigned_abs() > MAX_EXPONENT {
                let name = &criterion.name;
                return Err(Error::Invalid(format!("{name:?} is past the limit of 36 digits")));
            }
        }
        Ok(Self { named: criteria, digits, exponents, masses })
    }

    /// The number of elements.
    pub fn elements(&self) -> usize {
        self.digits.len() / self.named.len()
    }

    /// The digits of one element.
    #[inline]
    pub(super) fn of(&self, element: Element) -> &[i128] {
        &self.digits[element as usize * self.named.len()..][..self.named.len()]
    }

    /// The digits of each element.
    pub(super) fn rows(&self) -> impl Iterator<Item = &[i128]> {
        self.digits.chunks(self.named.len())
    }

    pub(super) fn totals(&self, elements: &[Element]) -> Vec<Rational> {
        let mut sums = vec![0; self.named.len()];
        for &element in elements {
            for (sum, amount) in sums.iter_mut().zip(self.of(element)) {
                *sum = amount.saturating_add(*sum);
            }
        }
        let total = |(sum, &exponent): (i128, &i32)| Rational::from(10).pow(exponent) * sum;
        sums.into_iter().zip(&self.exponents).map(total).collect()
    }

    /// Weights on the digits that rank solutions as `weights` on the amounts do.
    pub(super) fn on_digits(&self, weights: &[Integer]) -> Vec<Integer> {
        let finest = self.exponents.iter().copied().min().unwrap_or(0);
        let scaled = |(weight, exponent): (&Integer, &i32)| {
            Integer::from(10).pow(exponent.abs_diff(finest)) * weight
        };
        weights.iter().zip(&self.exponents).map(scaled).collect()
    }

    /// A number above each of these weights on the digits, and above the cost of all elements
    /// together, without signs.
    pub(super) fn ceiling(&self, weights: &[Integer]) -> Integer {
        let most = |(weight, mass): (&Integer, &u128)| weight.clone().abs() * (mass + 1);
        weights.iter().zip(&self.masses).map(most).sum::<Integer>() + 1
    }
}
