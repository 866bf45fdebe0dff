//! The determinant of A diag(y x^c) Aᵀ at roots of unity, one root to a lane.

use super::CauchyBinet;
use crate::modular::elimination::{Fractions, eliminate};
use crate::modular::field::{Field, Job, MAX_LANES, Term};

/// Registers of roots whose matrices are summed together, so that each term is read once for all.
const GROUPS: usize = 4;

/// The positions on and above the diagonal.
fn triangle(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..size).flat_map(move |row| (row..size).map(move |column| (row, column)))
}

/// Each entry of the triangle as a sum of the columns' powers x^c, with non-zero factors.
pub(super) struct Expansion<'a> {
    pub of: &'a CauchyBinet,
    pub multipliers: &'a [u64],
}

impl Job for Expansion<'_> {
    type Output = Vec<Vec<Term>>;

    #[inline(always)]
    fn run<F: Field>(self, field: F) -> Self::Output {
        let modulus = self.of.prime.get();
        let multipliers: Vec<u64> = self.multipliers.iter().map(|y| y % modulus).collect();
        let multipliers = field.load_all(&multipliers);
        let mut rows = Vec::new();
        for row in &self.of.matrix.rows {
            rows.push(field.load_all(row));
        }

        let mut entries = Vec::new();
        let mut weighted = multipliers.clone();
        let mut terms = vec![Term { place: 0, factor: 0 }; multipliers.len() * F::LANES];
        for (index, row) in rows.iter().enumerate() {
            for (at, weighted) in weighted.iter_mut().enumerate() {
                *weighted = field.mul(row[at], multipliers[at]);
            }
            for other in &rows[index..] {
                let mut count = 0;
                for (group, (&a, &b)) in weighted.iter().zip(other).enumerate() {
                    let factors = field.store(field.mul(a, b));
                    for (place, &factor) in (group * F::LANES..).zip(&factors[..F::LANES]) {
                        // The next term overwrites a zero one.
                        terms[count] = Term { place, factor };
                        count += usize::from(factor != 0);
                    }
                }
                entries.push(terms[..count].to_vec());
            }
        }
        entries
    }
}

/// The determinant at `count` consecutive roots.
#[derive(Clone, Copy)]
pub(super) struct Evaluation<'a> {
    pub of: &'a CauchyBinet,
    /// The result of [`Expansion`].
    pub entries: &'a [Vec<Term>],
    pub costs: &'a [usize],
    pub first: usize,
    pub count: usize,
}

impl Evaluation<'_> {
    /// The root with this index, to the power `cost`.
    #[inline(always)]
    fn power(&self, root: usize, cost: usize) -> u64 {
        let roots = &self.of.roots;
        roots[(root as u64 * cost as u64 % roots.len() as u64) as usize]
    }

    /// The determinant at one of the roots, with pivoting.
    pub fn plainly(&self, at: usize) -> u64 {
        let (prime, rank) = (self.of.prime, self.of.matrix.rows.len());
        let powers: Vec<u64> =
            self.costs.iter().map(|&cost| self.power(self.first + at, cost)).collect();
        let mut matrix = vec![0; rank * rank];
        for ((row, column), terms) in triangle(rank).zip(self.entries) {
            let products = terms.iter().map(|term| prime.mul(term.factor, powers[term.place]));
            let sum = products.fold(0, |sum, product| prime.add(sum, product));
            matrix[row * rank + column] = sum;
            matrix[column * rank + row] = sum;
        }
        prime.mul(self.of.matrix.scale, prime.determinant(rank, &matrix))
    }
}

impl Job for Evaluation<'_> {
    type Output = Fractions;

    #[inline(always)]
    fn run<F: Field>(self, field: F) -> Fractions {
        let (prime, rank) = (self.of.prime, self.of.matrix.rows.len());
        let zero = field.splat(0);
        let mut powers = vec![[zero; GROUPS]; self.costs.len()];
        let mut strides = Vec::with_capacity(self.costs.len());
        for (powers, &cost) in powers.iter_mut().zip(self.costs) {
            let lanes: [u64; MAX_LANES] =
                std::array::from_fn(|lane| self.power(self.first + lane, cost));
            let step = field.splat(self.power(F::LANES, cost));
            powers[0] = field.load(lanes);
            for group in 1..GROUPS {
                powers[group] = field.mul(powers[group - 1], step);
            }
            strides.push(field.splat(self.power(GROUPS * F::LANES, cost)));
        }
        // The constant that scales each sum scales the determinant once for each row.
        let [unit] = field.sums_scaled(&[Term { place: 0, factor: 1 }], &[[field.splat(1)]]);
        let excess = field.splat(prime.pow(field.store(unit)[0], rank as u64));
        let scale = field.splat(self.of.matrix.scale);

        let mut matrices = vec![vec![zero; rank * rank]; GROUPS];
        let mut scratch = Vec::new();
        let mut fractions = Fractions::default();
        let groups = self.count.div_ceil(F::LANES);
        for done in (0..groups).step_by(GROUPS) {
            for ((row, column), terms) in triangle(rank).zip(self.entries) {
                for (matrix, sum) in matrices.iter_mut().zip(field.sums_scaled(terms, &powers)) {
                    matrix[row * rank + column] = sum;
                }
            }
            for matrix in matrices.iter_mut().take(groups - done) {
                let [numerator, denominator] =
                    eliminate::<F, true>(field, rank, matrix, &mut scratch);
                fractions
                    .push(field, [field.mul(numerator, scale), field.mul(denominator, excess)]);
            }
            for (powers, &stride) in powers.iter_mut().zip(&strides) {
                for power in powers {
                    *power = field.mul(*power, stride);
                }
            }
        }
        fractions
    }
}
