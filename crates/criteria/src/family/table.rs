//! The criteria of each element.

use cmpopt_core::{Element, Error};
use cmpopt_kernels::rug::ops::Pow;

use crate::optimizer::check_count;
use crate::{Criterion, Integer, Rational};

/// The amounts of one criterion may add up to this many bits, without their signs.
const MAX_BITS: u32 = 120;
/// The largest power of ten, either way, that a criterion's amounts may carry.
const MAX_EXPONENT: u32 = 400;

/// An amount that is too wide is split into columns of this many decimal digits, whose sums fit.
const BAND_DIGITS: u32 = 24;

/// How much of each criterion each element has. A solution's totals are sums of these amounts.
#[derive(Clone, Debug)]
pub struct Criteria {
    pub(super) named: Vec<Criterion>,
    /// The criterion that each column of digits counts toward. Mostly each has one column.
    owners: Vec<usize>,
    /// Element by element, in steps of each column's power of ten.
    digits: Vec<i128>,
    exponents: Vec<i32>,
    /// The sum of each column's digits, without their signs.
    masses: Vec<u128>,
}

impl Criteria {
    /// Whole amounts: those of the first element in the order of `criteria`, then of the second, ...
    pub fn integer(
        criteria: Vec<Criterion>,
        amounts: impl IntoIterator<Item = i64>,
    ) -> Result<Self, Error> {
        let exponents = vec![0; criteria.len()];
        let owners = (0..criteria.len()).collect();
        Self::new(criteria, owners, exponents, amounts.into_iter().map(i128::from).collect())
    }

    /// Decimal amounts, in a column for each criterion: the digits of each element, and the power of ten
    /// that multiplies them.
    pub fn from_columns(
        criteria: Vec<Criterion>,
        columns: &[(&[i128], i32)],
    ) -> Result<Self, Error> {
        Self::from_bands(criteria, (0..columns.len()).collect(), columns)
    }

    /// Like [`from_columns`](Self::from_columns), for digits of any length.
    #[doc(hidden)]
    pub fn from_wide_columns(
        criteria: Vec<Criterion>,
        columns: Vec<(Vec<Integer>, i32)>,
    ) -> Result<Self, Error> {
        let base = Integer::from(10).pow(BAND_DIGITS);
        let mut owners = Vec::new();
        let mut bands = Vec::new();
        for (owner, (mut rest, mut exponent)) in columns.into_iter().enumerate() {
            // Division toward zero leaves each band with its amount's sign.
            let take_lowest = |amount: &mut Integer| {
                let mut lowest = base.clone();
                amount.div_rem_mut(&mut lowest);
                lowest.to_i128_wrapping()
            };
            while owners.last() != Some(&owner) || rest.iter().any(|amount| *amount != 0) {
                owners.push(owner);
                bands.push((Vec::from_iter(rest.iter_mut().map(take_lowest)), exponent));
                exponent = exponent.saturating_add_unsigned(BAND_DIGITS);
            }
        }
        let bands = Vec::from_iter(bands.iter().map(|(digits, power)| (&digits[..], *power)));
        Self::from_bands(criteria, owners, &bands)
    }

    fn from_bands(
        criteria: Vec<Criterion>,
        owners: Vec<usize>,
        columns: &[(&[i128], i32)],
    ) -> Result<Self, Error> {
        let elements = columns.first().map_or(0, |(digits, _)| digits.len());
        if owners.last().map_or(0, |last| last + 1) != criteria.len()
            || columns.iter().any(|(digits, _)| digits.len() != elements)
        {
            return Err(Error::Invalid(
                "each criterion needs a column, and all of one length".into(),
            ));
        }
        let row = |element: usize| columns.iter().map(move |(digits, _)| digits[element]);
        let exponents = columns.iter().map(|&(_, exponent)| exponent).collect();
        Self::new(criteria, owners, exponents, (0..elements).flat_map(row).collect())
    }

    fn new(
        criteria: Vec<Criterion>,
        owners: Vec<usize>,
        exponents: Vec<i32>,
        digits: Vec<i128>,
    ) -> Result<Self, Error> {
        check_count(&criteria)?;
        let count = owners.len();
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
        for ((&owner, mass), exponent) in owners.iter().zip(&masses).zip(&exponents) {
            if mass >> MAX_BITS > 0 || exponent.unsigned_abs() > MAX_EXPONENT {
                let name = &criteria[owner].name;
                return Err(Error::Invalid(format!("{name:?} is past the limit of 36 digits")));
            }
        }
        Ok(Self { named: criteria, owners, digits, exponents, masses })
    }

    /// The number of elements.
    pub fn elements(&self) -> usize {
        self.digits.len() / self.owners.len()
    }

    /// The criterion that a column of digits counts toward.
    pub(super) fn owner(&self, column: usize) -> &Criterion {
        &self.named[self.owners[column]]
    }

    /// Whether that criterion has other columns too.
    pub(super) fn is_split(&self, column: usize) -> bool {
        self.owners.iter().filter(|&&owner| owner == self.owners[column]).count() > 1
    }

    /// The criterion of each column.
    pub(super) fn owners(&self) -> impl Iterator<Item = &Criterion> {
        self.owners.iter().map(|&owner| &self.named[owner])
    }

    /// The digits of one element.
    #[inline]
    pub(super) fn of(&self, element: Element) -> &[i128] {
        &self.digits[element as usize * self.owners.len()..][..self.owners.len()]
    }

    /// The digits of each element.
    pub(super) fn rows(&self) -> impl Iterator<Item = &[i128]> {
        self.digits.chunks(self.owners.len())
    }

    pub(super) fn totals(&self, elements: &[Element]) -> Vec<Rational> {
        let mut sums = vec![0; self.owners.len()];
        for &element in elements {
            for (sum, amount) in sums.iter_mut().zip(self.of(element)) {
                *sum = amount.saturating_add(*sum);
            }
        }
        let mut totals = vec![Rational::new(); self.named.len()];
        for ((sum, &exponent), &owner) in sums.into_iter().zip(&self.exponents).zip(&self.owners) {
            totals[owner] += Rational::from(10).pow(exponent) * sum;
        }
        totals
    }

    /// Weights on the digits that rank solutions as `weights` on the amounts do.
    pub(super) fn on_digits(&self, weights: &[Integer]) -> Vec<Integer> {
        let finest = self.exponents.iter().copied().min().unwrap_or(0);
        let scaled = |(&owner, exponent): (&usize, &i32)| {
            Integer::from(10).pow(exponent.abs_diff(finest)) * &weights[owner]
        };
        self.owners.iter().zip(&self.exponents).map(scaled).collect()
    }

    /// A number above each of these weights on the digits, and above the cost of all elements
    /// together, without signs.
    pub(super) fn ceiling(&self, weights: &[Integer]) -> Integer {
        let most = |(weight, mass): (&Integer, &u128)| weight.clone().abs() * (mass + 1);
        weights.iter().zip(&self.masses).map(most).sum::<Integer>() + 1
    }
}
