//! A simulated judge's weights, however many digits they span.

use cmpopt::Element;
use cmpopt::criteria::{Rational, decimal};
use cmpopt::instances::simulated::Linear;
use cmpopt::instances::table::NumericColumns;
use cmpopt::instances::{Decimal, InputError, Weights};
use cmpopt::kernels::rug::Integer;

use crate::Simulated;
use crate::wide::WideSums;

/// The most that big integers may take, beyond which a file's numbers are rounded.
const WIDE_BYTES: usize = 2 << 30;

/// Exact numbers, in machine words if they fit.
pub enum Numbers {
    /// They do.
    Narrow(Weights),
    /// Integers, and the power of ten that multiplies them.
    Wide(Vec<Integer>, i32),
}

fn power_of_ten(exponent: i32) -> Rational {
    let power = Rational::from(Integer::from(Integer::u_pow_u(10, exponent.unsigned_abs())));
    if exponent < 0 { power.recip() } else { power }
}

/// The least and the greatest power of ten among `numbers`.
fn exponents(numbers: &[Decimal]) -> [i32; 2] {
    let all = numbers.iter().map(|number| number.parts().1);
    [all.clone().min(), all.max()].map(Option::unwrap_or_default)
}

/// `numbers` as integers over one power of ten, and that power.
fn scale(numbers: &[Decimal]) -> (Vec<Integer>, i32) {
    let [finest, _] = exponents(numbers);
    let scaled = |number: &Decimal| {
        let (digits, exponent) = number.parts();
        Integer::from(Integer::u_pow_u(10, exponent.abs_diff(finest))) * digits
    };
    (numbers.iter().map(scaled).collect(), finest)
}

impl Numbers {
    /// With every digit.
    pub fn exact(numbers: &[Decimal]) -> Self {
        Weights::new(numbers).map(Self::Narrow).unwrap_or_else(|_| {
            let (scaled, exponent) = scale(numbers);
            Self::Wide(scaled, exponent)
        })
    }

    /// With every digit, unless that takes too much memory. They are then [rounded](Weights::nearest).
    pub fn new(numbers: &[Decimal]) -> Result<Self, InputError> {
        let [finest, coarsest] = exponents(numbers);
        let bytes_each = 48 + coarsest.abs_diff(finest) as usize / 2;
        if numbers.len().saturating_mul(bytes_each) > WIDE_BYTES {
            return Weights::nearest(numbers).map(Self::Narrow);
        }
        Ok(Self::exact(numbers))
    }

    /// The sum of weight times column in each row of a table. Rows that were skipped cost zero.
    pub(crate) fn costs(table: &NumericColumns, weights: &[Decimal]) -> Self {
        if let Ok(costs) = table.costs(weights) {
            return Self::Narrow(costs);
        }
        let in_steps = |(column, weight): (&Weights, &Decimal)| {
            let (digits, exponent) = weight.parts();
            Decimal::new(digits, exponent + column.parts().1)
        };
        let (factors, exponent) =
            scale(&Vec::from_iter(table.columns.iter().zip(weights).map(in_steps)));
        let mut costs =
            vec![Integer::new(); table.rows.last().map_or(0, |&last| last as usize + 1)];
        for (column, factor) in table.columns.iter().zip(&factors) {
            for (&row, &steps) in table.rows.iter().zip(column.scaled()) {
                costs[row as usize] += factor * steps;
            }
        }
        Self::Wide(costs, exponent)
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        match self {
            Self::Narrow(weights) => weights.scaled().len(),
            Self::Wide(scaled, _) => scaled.len(),
        }
    }

    /// The position of the first that compares with zero in this way.
    pub fn first_with_sign(&self, sign: std::cmp::Ordering) -> Option<usize> {
        match self {
            Self::Narrow(weights) => weights.scaled().iter().position(|own| own.cmp(&0) == sign),
            Self::Wide(scaled, _) => scaled.iter().position(|own| own.cmp0() == sign),
        }
    }

    /// The sum of those at `elements`, in decimals.
    pub fn total(&self, elements: &[Element]) -> String {
        match self {
            Self::Narrow(weights) => weights.total(elements).to_string(),
            Self::Wide(scaled, exponent) => {
                let sum: Integer = elements.iter().map(|&element| &scaled[element as usize]).sum();
                decimal(&(sum * power_of_ten(*exponent)))
            }
        }
    }

    /// Integers, and the power of ten that multiplies them.
    pub fn into_wide(self) -> (Vec<Integer>, i32) {
        match self {
            Self::Narrow(weights) => {
                let (digits, exponent) = weights.parts();
                (digits.iter().map(|&digits| digits.into()).collect(), exponent)
            }
            Self::Wide(scaled, exponent) => (scaled, exponent),
        }
    }

    /// A judge of sums of them, with a `target`.
    pub fn judge(&self, target: Decimal) -> Simulated<'_> {
        match self {
            Self::Narrow(weights) => Simulated::Weights(Linear::new(weights).target(target)),
            Self::Wide(scaled, exponent) => {
                let (digits, own) = target.parts();
                Simulated::WideWeights(WideSums::new(scaled, power_of_ten(own - exponent) * digits))
            }
        }
    }
}
