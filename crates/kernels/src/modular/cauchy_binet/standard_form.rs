//! Row operations that turn a basis into unit columns, each of which adds to one entry of A D Aᵀ.

use crate::Backend;
use crate::modular::Prime;
use crate::modular::field::Field;
use crate::modular::job::{Job, run};

/// A matrix R that stands for A: det(A D Aᵀ) is `scale` times det(R D Rᵀ), whatever D is.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Representation {
    pub rows: Vec<Vec<u64>>,
    pub columns: usize,
    pub scale: u64,
}

impl Representation {
    /// A itself, from columns of `rank` entries.
    pub fn new(prime: Prime, rank: usize, columns: &[Vec<u64>]) -> Self {
        let row = |at: usize| columns.iter().map(|column| column[at] % prime.get()).collect();
        Self { rows: (0..rank).map(row).collect(), columns: columns.len(), scale: 1 }
    }

    /// The standard form, unless the rows are dependent or it fills in more than it clears.
    pub fn sparser(self, prime: Prime, backend: Backend) -> Self {
        let standard = run(backend, prime, GaussJordan { matrix: &self, prime });
        standard.filter(|standard| standard.terms() < self.terms()).unwrap_or(self)
    }

    /// How many entries of a column are not zero.
    pub fn support(&self, column: usize) -> usize {
        self.rows.iter().filter(|row| row[column] != 0).count()
    }

    /// Visits the non-zero entries, on and above the diagonal, of a column times its transpose and
    /// a non-zero `weight`.
    #[inline(always)]
    pub fn outer_product(
        &self,
        prime: Prime,
        column: usize,
        weight: u64,
        mut visit: impl FnMut(usize, usize, u64),
    ) {
        let entries = self.rows.iter().map(|row| row[column]).enumerate();
        let support: Vec<(usize, u64)> = entries.filter(|entry| entry.1 != 0).collect();
        for (at, &(row, entry)) in support.iter().enumerate() {
            let weighted = prime.mul(weight, entry);
            for &(other, entry) in &support[at..] {
                visit(row, other, prime.mul(weighted, entry));
            }
        }
    }

    /// How many products add up to the upper triangle of R D Rᵀ.
    fn terms(&self) -> usize {
        let supports = (0..self.columns).map(|column| self.support(column));
        supports.map(|support| support * (support + 1) / 2).sum()
    }
}

struct GaussJordan<'a> {
    matrix: &'a Representation,
    prime: Prime,
}

impl Job for GaussJordan<'_> {
    type Output = Option<Representation>;

    #[inline(always)]
    fn run<F: Field>(self, field: F) -> Self::Output {
        let Self { matrix, prime } = self;
        let mut rows = Vec::new();
        for row in &matrix.rows {
            rows.push(field.load_all(row));
        }
        let mut scale = matrix.scale;
        for at in 0..rows.len() {
            let mut pivot_row = std::mem::take(&mut rows[at]);
            let residues = field.store_all(&pivot_row);
            let column = residues.iter().position(|&residue| residue != 0)?;
            let pivot = residues[column];
            scale = prime.mul(scale, prime.mul(pivot, pivot));
            let inverse = field.splat(prime.inverse(pivot));
            for entry in &mut pivot_row {
                *entry = field.mul(*entry, inverse);
            }

            let group = column / F::LANES;
            let lane = column % F::LANES;
            for row in rows.iter_mut().filter(|row| !row.is_empty()) {
                let factor = field.store(row[group])[lane];
                if factor != 0 {
                    let factor = field.splat(factor);
                    for (entry, &above) in row[group..].iter_mut().zip(&pivot_row[group..]) {
                        *entry = field.sub(*entry, field.mul(factor, above));
                    }
                }
            }
            rows[at] = pivot_row;
        }

        let mut standard = Representation { rows: Vec::new(), columns: matrix.columns, scale };
        for row in &rows {
            let mut residues = field.store_all(row);
            residues.truncate(matrix.columns);
            standard.rows.push(residues);
        }
        Some(standard)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_back_end_finds_the_same_form() {
        let mut rng = fastrand::Rng::with_seed(0);
        for start in [3, Prime::LIMIT - 999] {
            let prime = Prime::with_roots(1, start).unwrap();
            let column = |_| (0..9).map(|_| rng.u64(..)).collect();
            let matrix = Representation::new(prime, 9, &(0..21).map(column).collect::<Vec<_>>());
            let on = |backend| run(backend, prime, GaussJordan { matrix: &matrix, prime }).unwrap();
            for &backend in Backend::available() {
                assert_eq!(on(backend), on(Backend::PORTABLE), "{backend}");
            }
        }
    }
}
