//! Block LU factorisation modulo a prime.
//!
//! The diagonal blocks are inverted outright, so all other work is products of matrices. Their
//! sums are integers below 2^53, which makes them exact in whatever order faer adds.

use cmpopt_cancel::checkpoint;
use faer::linalg::matmul::matmul;
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, Mat, MatMut, MatRef, Par};

use super::modulus::{DELAY, Modulus};
use crate::Backend;

/// The side of a block. A product with one block must not need reducing midway.
const BLOCK: usize = 48;
const _: () = assert!(BLOCK < DELAY);

/// B = LU, with L block lower triangular and U block upper triangular with a unit diagonal.
pub(super) struct Lu {
    residues: Residues,
    /// L below the diagonal blocks, the inverses of L's diagonal blocks on them, and U above.
    factors: Mat<f64>,
    /// det B, from zero up to the prime.
    pub determinant: u64,
}

impl Lu {
    /// Factors a square matrix of integers below 2^52. `None` if the prime divides a leading minor.
    pub fn new(mut factors: Mat<f64>, modulus: Modulus, backend: Backend) -> Option<Self> {
        let residues = Residues { modulus, backend };
        let size = factors.nrows();
        let mut determinant = 1;
        residues.reduce(factors.as_mut());
        // Crout's order: each block gathers all its updates at once, and so is reduced seldom.
        for start in (0..size).step_by(BLOCK) {
            let side = BLOCK.min(size - start);
            let (_, upper, lower, rest) = factors.as_mut().split_at_mut(start, start);
            let (upper_near, upper_far) = upper.rb().split_at_col(side);
            let (mut column, right) = rest.split_at_col_mut(side);
            let mut row = right.subrows_mut(0, side);
            residues.subtract_product(column.rb_mut(), lower.rb(), upper_near);
            residues.subtract_product(row.rb_mut(), lower.rb().subrows(0, side), upper_far);

            let mut diagonal = column.subrows_mut(0, side);
            determinant = modulus.prime.mul(determinant, residues.invert(diagonal.rb_mut())?);
            residues.premultiply(diagonal.rb(), row);
        }
        Some(Self { residues, factors, determinant })
    }

    /// The prime.
    pub fn modulus(&self) -> Modulus {
        self.residues.modulus
    }

    /// Replaces integers C below 2^52 by the reduced residues of B⁻¹C.
    pub fn solve(&self, mut sides: MatMut<'_, f64>) {
        let size = self.factors.nrows();
        self.residues.reduce(sides.rb_mut());
        for start in (0..size).step_by(BLOCK) {
            let side = BLOCK.min(size - start);
            let (solved, rest) = sides.rb_mut().split_at_row_mut(start);
            let mut block = rest.subrows_mut(0, side);
            let lower = self.factors.submatrix(start, 0, side, start);
            self.residues.subtract_product(block.rb_mut(), lower, solved.rb());
            self.residues.premultiply(self.factors.submatrix(start, start, side, side), block);
        }
        for end in (BLOCK..size).step_by(BLOCK).rev() {
            let start = end - BLOCK;
            let (rest, solved) = sides.rb_mut().split_at_row_mut(end);
            let upper = self.factors.submatrix(start, end, BLOCK, size - end);
            self.residues.subtract_product(rest.subrows_mut(start, BLOCK), upper, solved.rb());
        }
    }
}

/// Operations on matrices of residues, which they leave reduced.
#[derive(Clone, Copy)]
struct Residues {
    modulus: Modulus,
    backend: Backend,
}

impl Residues {
    fn reduce(self, matrix: MatMut<'_, f64>) {
        self.backend.vectorise(
            #[inline(always)]
            || {
                for column in matrix.col_iter_mut() {
                    let column = column.try_as_col_major_mut().expect("stored by columns");
                    for entry in column.as_slice_mut() {
                        *entry = self.modulus.reduce(*entry);
                    }
                }
            },
        );
    }

    /// `target -= left * right`.
    fn subtract_product(
        self,
        mut target: MatMut<'_, f64>,
        left: MatRef<'_, f64>,
        right: MatRef<'_, f64>,
    ) {
        checkpoint();
        for start in (0..left.ncols()).step_by(DELAY) {
            let depth = DELAY.min(left.ncols() - start);
            let left = left.subcols(start, depth);
            let right = right.subrows(start, depth);
            // Most blocks of a banded matrix are zero, and a dense one is told at its first entry.
            if !is_zero(left) && !is_zero(right) {
                matmul(target.rb_mut(), Accum::Add, left, right, -1.0, Par::Seq);
                self.reduce(target.rb_mut());
            }
        }
    }

    /// `target = block * target`.
    fn premultiply(self, block: MatRef<'_, f64>, mut target: MatMut<'_, f64>) {
        let before = target.to_owned();
        matmul(target.rb_mut(), Accum::Replace, block, &before, 1.0, Par::Seq);
        self.reduce(target);
    }

    /// Inverts a block in place by Gauss-Jordan elimination on its columns, and returns its
    /// determinant. `None` at a zero pivot.
    fn invert(self, mut block: MatMut<'_, f64>) -> Option<u64> {
        let modulus = self.modulus;
        let side = block.nrows();
        let mut columns = [[0.0; BLOCK]; BLOCK];
        MatMut::from_column_major_slice_mut(columns.as_flattened_mut(), BLOCK, BLOCK)
            .submatrix_mut(0, 0, side, side)
            .copy_from(block.rb());
        let determinant = self.backend.vectorise(
            #[inline(always)]
            || {
                let mut determinant = 1.0;
                for at in 0..side {
                    // The entries that a step clears make room for a row of the inverse.
                    let mut pivot_column = columns[at];
                    let pivot = modulus.reduce(std::mem::replace(&mut pivot_column[at], 1.0));
                    if pivot == 0.0 {
                        return None;
                    }
                    determinant = modulus.reduce(determinant * pivot);
                    modulus.normalise(&mut pivot_column, pivot);
                    for column in &mut columns[..side] {
                        let factor = modulus.reduce(std::mem::take(&mut column[at]));
                        modulus.subtract(column, factor, &pivot_column, at);
                    }
                    columns[at] = pivot_column;
                }
                Some(determinant)
            },
        )?;
        let inverse = MatRef::from_column_major_slice(columns.as_flattened(), BLOCK, BLOCK);
        block.copy_from(inverse.submatrix(0, 0, side, side));
        self.reduce(block);
        Some(modulus.positive(determinant))
    }
}

fn is_zero(matrix: MatRef<'_, f64>) -> bool {
    matrix.col_iter().all(|column| column.iter().all(|&entry| entry == 0.0))
}

#[cfg(test)]
mod tests {
    use super::super::modulus::primes;
    use super::*;

    #[test]
    fn every_back_end_solves_and_agrees_with_plain_elimination() {
        let prime = primes().next().unwrap();
        let modulus = Modulus::new(prime);
        let mut rng = fastrand::Rng::with_seed(0);
        for size in [1, BLOCK - 1, BLOCK, BLOCK + 1, DELAY + BLOCK + 1] {
            let entries: Vec<u64> = (0..size * size).map(|_| rng.u64(..prime.get())).collect();
            let determinant = prime.determinant(size, &entries);
            let matrix = Mat::from_fn(size, size, |row, at| entries[row * size + at] as f64);
            let solution = Mat::from_fn(size, 3, |_, _| f64::from(rng.i8(..)));
            for &backend in Backend::available() {
                let lu = Lu::new(matrix.clone(), modulus, backend).unwrap();
                let mut sides = &matrix * &solution;
                lu.solve(sides.as_mut());
                assert_eq!(lu.determinant, determinant, "{backend}, size {size}");
                assert!(sides == solution, "{backend}, size {size}");
            }
        }
    }
}
