//! The Smith normal form and the null space of an integer matrix.
//!
//! Pivots that divide their row and column, above all units, are eliminated sparsely in machine
//! words, and Euclid's algorithm makes more of them while the matrix stays sparse. What is left is
//! triangularised from exact solutions of linear systems, by p-adic lifting or modulo many primes.
//! That bounds every entry by a minor, and exposes new such pivots. All of it is deterministic and
//! exact.
//!
//! ```
//! use cmpopt_kernels::smith::{IntMatrix, decompose, invariant_factors};
//!
//! let a = IntMatrix::from_rows(3, [[6, 0, 10], [0, 4, 14], [0, 0, 35]])?;
//! assert_eq!(invariant_factors(&a), [1, 2, 420]);
//! let smith = decompose(&a);
//! assert_eq!(smith.left.multiply(&a)?.multiply(&smith.right)?, smith.diagonal());
//! # Ok::<(), cmpopt_kernels::smith::ShapeError>(())
//! ```

mod elimination;
mod int;
mod inverse;
mod lattice;
mod lifting;
mod lll;
mod lu;
mod matrix;
mod modulus;
mod null_space;
mod row;
mod triangular;

use cmpopt_cancel::{checkpoint, in_pool};
use rayon::prelude::*;
use rug::Integer;

use elimination::{Elimination, Remainder};
use int::Int;
pub use matrix::{IntMatrix, ShapeError};
pub use null_space::NullSpace;
use row::Row;

/// Euclid's algorithm finishes a remainder whose shorter side times its entries' bits is at most
/// this. Past that, its entries grow faster than a modular inverse costs.
const EUCLID_BITS: usize = 96;
/// It also takes pivots while there are at most this many word-size entries to a row.
const SPARSE_ENTRIES: usize = 8;
/// Once under way it goes on up to this many, unless transforms are kept: it does not bound theirs.
const FILLED_ENTRIES: usize = 24;
/// Triangularising from alternate sides ends in a few rounds in practice. After this many,
/// Euclid's algorithm takes over, because it is sure to end.
const MAX_ROUNDS: usize = 12;

/// D = UAV, with U and V unimodular and D diagonal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decomposition {
    /// The non-zero diagonal of D: positive, each dividing the next. Their count is the rank.
    pub factors: Vec<Integer>,
    /// U.
    pub left: IntMatrix,
    /// V. Its columns past the rank are a basis of the null space.
    pub right: IntMatrix,
}

impl Decomposition {
    /// D.
    pub fn diagonal(&self) -> IntMatrix {
        let entries = self.factors.iter().enumerate().map(|(at, factor)| (at, at, factor.clone()));
        IntMatrix::from_entries(self.left.rows(), self.right.rows(), entries)
            .expect("the rank fits both sides")
    }
}

/// The non-zero invariant factors of `matrix`, ascending. Their count is its rank.
pub fn invariant_factors(matrix: &IntMatrix) -> Vec<Integer> {
    diagonalise(Elimination::new(matrix, false, false)).factors
}

/// [`invariant_factors`] of each matrix, in the caller's rayon pool.
pub fn invariant_factors_of_each(matrices: &[IntMatrix]) -> Vec<Vec<Integer>> {
    in_pool(|relay| matrices.par_iter().map(|a| relay.task(|| invariant_factors(a))).collect())
}

/// The Smith normal form of `matrix` with both transforms.
pub fn decompose(matrix: &IntMatrix) -> Decomposition {
    diagonalise(Elimination::new(matrix, true, true))
}

/// [`decompose`] for each matrix, in the caller's rayon pool.
pub fn decompose_each(matrices: &[IntMatrix]) -> Vec<Decomposition> {
    in_pool(|relay| matrices.par_iter().map(|a| relay.task(|| decompose(a))).collect())
}

fn diagonalise(mut work: Elimination) -> Decomposition {
    let mut round = 0;
    let mut row_limit = SPARSE_ENTRIES;
    loop {
        work.take_dividing_pivots();
        let Some(Remainder { rows, columns, entries, bits }) = work.remainder() else { break };
        let is_sparse = entries <= row_limit * rows.min(columns) && bits < 64;
        if is_sparse || rows.min(columns) * bits <= EUCLID_BITS || round >= MAX_ROUNDS {
            work.take_euclid_pivot();
            if !work.keeps_transforms() {
                row_limit = FILLED_ENTRIES;
            }
            continue;
        }
        // Spare columns absorb the determinant, so the longer side goes first.
        if rows > columns || rows == columns && round > 0 {
            work.transpose();
        }
        round += 1;
        row_limit = SPARSE_ENTRIES;
        if !work.triangularise() {
            work.take_euclid_pivot();
        }
    }
    let (mut factors, mut left, mut right) = work.finish();
    chain(&mut factors, &mut left, &mut right);
    let square = |rows: Vec<Row>| IntMatrix { columns: rows.len(), rows };
    Decomposition {
        factors: factors.iter().map(Int::to_integer).collect(),
        left: square(left),
        right: square(right).transpose(),
    }
}

/// Replaces pairs of factors by their gcd and lcm until each divides the next. The transforms,
/// where they are kept, follow.
fn chain(factors: &mut [Int], left: &mut [Row], right: &mut [Row]) {
    for i in 0..factors.len() {
        checkpoint();
        for j in i + 1..factors.len() {
            if factors[i].is_unit() {
                break;
            }
            if factors[i].divides(&factors[j]) {
                continue;
            }
            let (gcd, s, t) = factors[i].extended_gcd(&factors[j]);
            let a = factors[i].div_exact(&gcd);
            let b = factors[j].div_exact(&gcd);
            for (rows, mix) in [
                (&mut *left, [[s.clone(), t.clone()], [b.neg(), a.clone()]]),
                (&mut *right, [[Int::ONE, Int::ONE], [t.mul(&b).neg(), s.mul(&a)]]),
            ] {
                if !rows.is_empty() {
                    [rows[i], rows[j]] =
                        mix.map(|[x, y]| Row::combination([(&x, &rows[i]), (&y, &rows[j])]));
                }
            }
            (factors[i], factors[j]) = (gcd, a.mul(&factors[j]));
        }
    }
}
