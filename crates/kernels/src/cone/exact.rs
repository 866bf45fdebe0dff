//! The simplex method in integers, with fraction-free pivots.

use std::cmp::Ordering;

use rug::ops::NegAssign;
use rug::{Integer, Rational};

use super::{Vectors, Witness};

/// A rational vector times a positive `factor` that makes it integral.
#[derive(Clone, Debug)]
pub(super) struct Scaled {
    pub entries: Vec<Integer>,
    pub factor: Integer,
}

impl Scaled {
    pub fn read(vectors: &dyn Vectors, index: usize) -> Self {
        let mut exact = vec![Rational::new(); vectors.dimension()];
        vectors.exact(index, &mut exact);
        let factor = exact.iter().fold(Integer::from(1), |lcm, entry| lcm.lcm(entry.denom()));
        Self {
            entries: exact
                .into_iter()
                .map(|entry| (entry * &factor).into_numer_denom().0)
                .collect(),
            factor,
        }
    }
}

impl AsRef<[Integer]> for Scaled {
    fn as_ref(&self) -> &[Integer] {
        &self.entries
    }
}

pub(super) fn dot(a: &[Integer], b: &[Integer]) -> Integer {
    let mut sum = Integer::new();
    a.iter().zip(b).filter(|(a, b)| !a.is_zero() && !b.is_zero()).for_each(|(a, b)| sum += a * b);
    sum
}

/// `vector` divided by the greatest common divisor of its entries.
pub(super) fn primitive(mut vector: Vec<Integer>) -> Vec<Integer> {
    let divisor = vector.iter().fold(Integer::new(), |gcd, entry| gcd.gcd(entry));
    if divisor > 1 {
        vector.iter_mut().for_each(|entry| entry.div_exact_mut(&divisor));
    }
    vector
}

/// A basis of the space, made of generators and of unit vectors that stand in where none has
/// entered yet.
pub(super) struct ExactBasis {
    /// The inverse times `determinant`, each row followed by its product with the target.
    rows: Vec<Vec<Integer>>,
    /// Positive.
    determinant: Integer,
    /// The generator in each row.
    pub members: Vec<Option<usize>>,
}

impl ExactBasis {
    pub fn new(target: &[Integer]) -> Self {
        let unit = |row: usize| (0..target.len()).map(move |at| Integer::from(at == row));
        let rows = target
            .iter()
            .enumerate()
            .map(|(row, entry)| unit(row).chain([entry.clone()]).collect());
        Self { rows: rows.collect(), determinant: 1.into(), members: vec![None; target.len()] }
    }

    /// Whether `target` is in the cone of `generators`. Those in `hint` enter the basis first.
    pub fn solve(
        generators: &[impl AsRef<[Integer]>],
        target: &[Integer],
        hint: &[usize],
    ) -> Witness {
        let mut basis = Self::new(target);
        for &generator in hint {
            if basis.violated().is_none() {
                break;
            }
            basis.admit(generator, generators[generator].as_ref());
        }
        // Bland's rule of least indices cannot cycle, and a stand-in never comes back.
        while let Some(row) = basis.violated() {
            let sign = basis.value(row).cmp0();
            let helps =
                |generator: &_| dot(basis.row(row), AsRef::as_ref(generator)).cmp0() == sign;
            let Some(entering) = generators.iter().position(helps) else {
                let toward =
                    |entry: &Integer| if sign.is_lt() { entry.clone() } else { -entry.clone() };
                return Witness::Outside(primitive(basis.row(row).iter().map(toward).collect()));
            };
            basis.pivot(row, entering, basis.column(generators[entering].as_ref()));
        }
        let term = |(row, member): (usize, &Option<usize>)| {
            let value = Some(basis.value(row)).filter(|value| !value.is_zero())?;
            Some(((*member)?, Rational::from((value, &basis.determinant))))
        };
        Witness::Inside(basis.members.iter().enumerate().filter_map(term).collect())
    }

    /// Lets a generator replace a stand-in, unless the members span it already.
    pub fn admit(&mut self, generator: usize, entries: &[Integer]) {
        let open =
            |&row: &usize| self.members[row].is_none() && !dot(self.row(row), entries).is_zero();
        if let Some(row) = (0..self.members.len()).find(open) {
            self.pivot(row, generator, self.column(entries));
        }
    }

    /// A row of the scaled inverse. A stand-in's row is orthogonal to every member.
    pub fn row(&self, row: usize) -> &[Integer] {
        &self.rows[row][..self.members.len()]
    }

    fn value(&self, row: usize) -> &Integer {
        &self.rows[row][self.members.len()]
    }

    /// A stand-in that is not zero, or else the least generator that is negative.
    fn violated(&self) -> Option<usize> {
        let wrong = |&row: &usize| match self.value(row).cmp0() {
            Ordering::Less => true,
            Ordering::Equal => false,
            Ordering::Greater => self.members[row].is_none(),
        };
        (0..self.members.len()).filter(wrong).min_by_key(|&row| self.members[row])
    }

    fn column(&self, entries: &[Integer]) -> Vec<Integer> {
        (0..self.members.len()).map(|row| dot(self.row(row), entries)).collect()
    }

    fn pivot(&mut self, row: usize, generator: usize, mut column: Vec<Integer>) {
        let mut pivot_row = std::mem::take(&mut self.rows[row]);
        let mut pivot = std::mem::take(&mut column[row]);
        if pivot.is_negative() {
            pivot.neg_assign();
            pivot_row.iter_mut().for_each(NegAssign::neg_assign);
        }
        for (other, factor) in self.rows.iter_mut().zip(&column) {
            for (entry, above) in other.iter_mut().zip(&pivot_row) {
                if !entry.is_zero() || !above.is_zero() {
                    *entry *= &pivot;
                    *entry -= factor * above;
                    entry.div_exact_mut(&self.determinant);
                }
            }
        }
        (self.rows[row], self.determinant, self.members[row]) = (pivot_row, pivot, Some(generator));
    }
}
