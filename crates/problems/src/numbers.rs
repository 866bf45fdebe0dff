//! A simulated judge's weights, however many digits they span.

use std::cmp::Ordering;

use cmpopt::criteria::{Criteria, Criterion, Rational, decimal};
use cmpopt::instances::simulated::{Adjacency, Linear, WeightedCuts};
use cmpopt::instances::{Decimal, InputError, Weights};
use cmpopt::kernels::rug::Integer;
use cmpopt::oracle::{EdgeCuts, Objective, Sums};
use cmpopt::{Element, Error};

use crate::simulated::{Doubled, Simulated};

/// The most that big integers may take, beyond which a file's numbers are rounded.
const WIDE_BYTES: usize = 2 << 30;

/// Exact numbers, in machine words if they fit.
#[derive(Clone)]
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

    /// In machine words if rounding to those keeps all numbers apart, and else with every digit.
    pub fn kept_apart(numbers: &[Decimal]) -> Self {
        Weights::nearest(numbers).map_or_else(|_| Self::exact(numbers), Self::Narrow)
    }

    /// The sum of weight times column in each of a table's `rows`. Other rows cost zero.
    pub(crate) fn costs(rows: &[u32], columns: &[Self], weights: &[Decimal]) -> Self {
        let in_steps = |(column, weight): (&Self, &Decimal)| {
            let (digits, exponent) = weight.parts();
            Decimal::new(digits, exponent + column.exponent())
        };
        let (factors, exponent) = scale(&Vec::from_iter(columns.iter().zip(weights).map(in_steps)));
        let mut costs = vec![Integer::new(); rows.last().map_or(0, |&last| last as usize + 1)];
        for (column, factor) in columns.iter().zip(&factors) {
            for (position, &row) in rows.iter().enumerate() {
                costs[row as usize] += factor * column.steps(position);
            }
        }
        let narrow = |cost: &Integer| Some(Decimal::new(cost.to_i128()?, exponent));
        let decimals: Option<Vec<Decimal>> = costs.iter().map(narrow).collect();
        let weights = decimals.and_then(|decimals| Weights::new(&decimals).ok());
        weights.map_or(Self::Wide(costs, exponent), Self::Narrow)
    }

    /// The power of ten of which each is a whole multiple.
    fn exponent(&self) -> i32 {
        match self {
            Self::Narrow(weights) => weights.parts().1,
            Self::Wide(_, exponent) => *exponent,
        }
    }

    /// That multiple.
    fn steps(&self, position: usize) -> Integer {
        match self {
            Self::Narrow(weights) => weights.scaled()[position].into(),
            Self::Wide(scaled, _) => scaled[position].clone(),
        }
    }

    /// Those at some `positions`.
    pub(crate) fn at(&self, positions: &[usize]) -> Self {
        match self {
            Self::Narrow(weights) => {
                let number = |&position: &usize| weights.unscale(weights.scaled()[position]);
                Self::exact(&Vec::from_iter(positions.iter().map(number)))
            }
            Self::Wide(scaled, exponent) => Self::Wide(
                positions.iter().map(|&position| scaled[position].clone()).collect(),
                *exponent,
            ),
        }
    }

    /// Each of them as a fraction.
    pub(crate) fn fractions(&self) -> Vec<Rational> {
        let step = power_of_ten(self.exponent());
        (0..self.count()).map(|position| Rational::from(self.steps(position)) * &step).collect()
    }

    /// The machine words, if they are in such.
    pub(crate) fn narrow(&self) -> Option<&Weights> {
        let Self::Narrow(weights) = self else { return None };
        Some(weights)
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        match self {
            Self::Narrow(weights) => weights.scaled().len(),
            Self::Wide(scaled, _) => scaled.len(),
        }
    }

    /// The position of the first that compares with zero in this way.
    pub fn first_with_sign(&self, sign: Ordering) -> Option<usize> {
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

    /// Criteria with the amounts of these `columns`.
    pub fn criteria(named: Vec<Criterion>, columns: &[Self]) -> Result<Criteria, Error> {
        let narrow: Option<Vec<_>> =
            columns.iter().map(|column| Some(column.narrow()?.parts())).collect();
        match narrow {
            Some(columns) => Criteria::from_columns(named, &columns),
            None => Criteria::from_wide_columns(
                named,
                columns.iter().cloned().map(Self::into_wide).collect(),
            ),
        }
    }

    /// A judge of sums of them, with a `target`.
    pub fn judge(&self, target: Decimal) -> Simulated<'_> {
        match self {
            Self::Narrow(weights) => Simulated::Weights(Linear::new(weights).target(target)),
            Self::Wide(scaled, exponent) => {
                let (digits, own) = target.parts();
                let target = power_of_ten(own - exponent) * digits;
                let doubled = Integer::from(target.floor_ref()) + Integer::from(target.ceil_ref());
                let objective =
                    Objective::sums(scaled.len(), self.first_with_sign(Ordering::Less).is_none());
                Simulated::WideWeights(
                    Sums::new(Doubled(scaled)).target(doubled).stating(objective),
                )
            }
        }
    }

    /// A judge of the cuts of a graph whose `edges` weigh them. None may be negative.
    pub fn cut_judge(&self, vertices: usize, edges: &[[u32; 2]]) -> Simulated<'static> {
        match self {
            Self::Narrow(weights) => {
                Simulated::WeightedGraph(WeightedCuts::new(vertices, edges, weights))
            }
            Self::Wide(scaled, _) => {
                let graph = Adjacency::new(vertices, edges, scaled);
                Simulated::WideGraph(EdgeCuts::new(
                    vertices,
                    graph,
                    Objective::weighted_cuts(vertices),
                ))
            }
        }
    }
}
