//! The simplex method in integers, with fraction-free pivots.

use std::cmp::Ordering;

use cmpopt_cancel::checkpoint;
use rug::{Integer, Rational};

use super::vectors::Vectors;
use super::whole::Whole;

/// The proof of a verdict, which exact arithmetic can check.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Witness {
    /// Generators, by position, with positive coefficients that add up to the vector.
    Inside(Vec<(usize, Rational)>),
    /// A vector whose product is negative with this one and non-negative with every generator.
    Outside(Vec<Integer>),
}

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
        let denominators = exact.iter().map(Rational::denom).filter(|&below| *below != 1);
        let factor = denominators.fold(Integer::from(1), Integer::lcm);
        if factor != 1 {
            for entry in exact.iter_mut() {
                *entry *= &factor;
            }
        }
        Self {
            entries: exact.into_iter().map(|entry| entry.into_numer_denom().0).collect(),
            factor,
        }
    }
}

impl AsRef<[Integer]> for Scaled {
    fn as_ref(&self) -> &[Integer] {
        &self.entries
    }
}

/// `vector` divided by the greatest common divisor of its entries.
pub(super) fn primitive(mut vector: Vec<Integer>) -> Vec<Integer> {
    let divisor = vector.iter().fold(Integer::new(), |gcd, entry| gcd.gcd(entry));
    if divisor > 1 {
        for entry in vector.iter_mut() {
            entry.div_exact_mut(&divisor);
        }
    }
    vector
}

/// Whether `target` is in the cone of `generators`, with the proof. Those in `hint` are tried first.
pub(super) fn witness(
    generators: &[impl AsRef<[Integer]>],
    target: &[Integer],
    hint: &[usize],
) -> Witness {
    let basis = ExactBasis::solve(generators, target, hint).expect("big integers hold anything");
    if let Some(row) = basis.violated() {
        let negative = basis.value(row).is_negative();
        let toward = |entry: &Integer| if negative { entry.clone() } else { -entry.clone() };
        return Witness::Outside(primitive(basis.row(row).iter().map(toward).collect()));
    }
    let term = |(row, member): (usize, &Option<usize>)| {
        let value = Some(basis.value(row)).filter(|value| !value.is_zero())?;
        Some(((*member)?, Rational::from((value, &basis.determinant))))
    };
    Witness::Inside(basis.members.iter().enumerate().filter_map(term).collect())
}

/// The verdict of [`witness`] alone, unless the numbers outgrow their type.
pub(super) fn contains<T: Whole>(
    generators: &[Vec<T>],
    target: &[T],
    hint: &[usize],
) -> Option<bool> {
    ExactBasis::solve(generators, target, hint).map(|basis| basis.violated().is_none())
}

/// A basis of the space, made of generators and of unit vectors that stand in where none has
/// entered yet. Methods give `None` when a number outgrows `T`.
#[derive(Clone, Debug)]
pub(super) struct ExactBasis<T> {
    /// The inverse times `determinant`, each row followed by its product with the target.
    rows: Vec<Vec<T>>,
    /// Positive.
    determinant: T,
    /// The generator in each row.
    pub members: Vec<Option<usize>>,
}

impl<T: Whole> ExactBasis<T> {
    pub fn new(target: &[T]) -> Self {
        let unit = |row: usize| (0..target.len()).map(move |at| T::from(at == row));
        let rows = target
            .iter()
            .enumerate()
            .map(|(row, entry)| unit(row).chain([entry.clone()]).collect());
        Self { rows: rows.collect(), determinant: true.into(), members: vec![None; target.len()] }
    }

    /// A basis with no violated row, or one whose violated row no generator can mend.
    fn solve(generators: &[impl AsRef<[T]>], target: &[T], hint: &[usize]) -> Option<Self> {
        let mut basis = Self::new(target);
        for &generator in hint {
            if basis.violated().is_none() {
                break;
            }
            basis.admit(generator, generators[generator].as_ref())?;
        }
        // Bland's rule of least indices cannot cycle, and a stand-in never comes back.
        'pivots: while let Some(row) = basis.violated() {
            checkpoint();
            for (entering, generator) in generators.iter().enumerate() {
                if T::dot(basis.row(row), generator.as_ref())?.sign() == basis.value(row).sign() {
                    basis.pivot(row, entering, generator.as_ref())?;
                    continue 'pivots;
                }
            }
            break;
        }
        Some(basis)
    }

    /// Lets a generator replace a stand-in, unless the members span it already.
    pub fn admit(&mut self, generator: usize, entries: &[T]) -> Option<()> {
        for row in 0..self.members.len() {
            if self.members[row].is_none() && T::dot(self.row(row), entries)?.sign().is_ne() {
                return self.pivot(row, generator, entries);
            }
        }
        Some(())
    }

    /// A row of the scaled inverse. A stand-in's row is orthogonal to every member.
    pub fn row(&self, row: usize) -> &[T] {
        &self.rows[row][..self.members.len()]
    }

    /// The product of that row with the target.
    pub fn value(&self, row: usize) -> &T {
        &self.rows[row][self.members.len()]
    }

    /// A stand-in that is not zero, or else the least generator that is negative.
    fn violated(&self) -> Option<usize> {
        let wrong = |&row: &usize| match self.value(row).sign() {
            Ordering::Less => true,
            Ordering::Equal => false,
            Ordering::Greater => self.members[row].is_none(),
        };
        (0..self.members.len()).filter(wrong).min_by_key(|&row| self.members[row])
    }

    fn pivot(&mut self, row: usize, generator: usize, entries: &[T]) -> Option<()> {
        let mut pivot = T::dot(self.row(row), entries)?;
        let mut pivot_row = std::mem::take(&mut self.rows[row]);
        if pivot.sign().is_lt() {
            pivot.negate();
            pivot_row.iter_mut().for_each(T::negate);
        }
        for other in self.rows.iter_mut().filter(|other| !other.is_empty()) {
            checkpoint();
            let factor = T::dot(other, entries)?;
            T::eliminate(other, &pivot_row, [&pivot, &factor, &self.determinant])?;
        }
        self.rows[row] = pivot_row;
        self.determinant = pivot;
        self.members[row] = Some(generator);
        Some(())
    }
}
