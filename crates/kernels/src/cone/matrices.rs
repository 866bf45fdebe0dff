//! Products and factorisations of small matrices, each held as vectors one after another.
//!
//! They come from faer, whose order of summation depends on the CPU. That can change which route
//! settles a vector, but never the verdict: only the products' rounding enters the error bound, which
//! holds for any order. A poor inverse or a poor basis shows as skew, and costs speed alone.

use faer::linalg::matmul::matmul;
use faer::linalg::solvers::DenseSolveCore;
use faer::{Accum, MatMut, MatRef, Par};

/// The matrix whose columns are `vectors`.
fn columns(length: usize, vectors: &[f64]) -> MatRef<'_, f64> {
    MatRef::from_column_major_slice(vectors, length, vectors.len() / length)
}

/// The dot product of each of `rows` with each of `vectors`, vector by vector. All have `length`
/// entries, which is not zero.
pub(super) fn multiply_into(out: &mut Vec<f64>, length: usize, rows: &[f64], vectors: &[f64]) {
    let left = columns(length, rows).transpose();
    let right = columns(length, vectors);
    out.resize(left.nrows() * right.ncols(), 0.0);
    let product = MatMut::from_column_major_slice_mut(out, left.nrows(), right.ncols());
    matmul(product, Accum::Replace, left, right, 1.0, Par::Seq);
}

/// [`multiply_into`] a new vector.
pub(super) fn multiply(length: usize, rows: &[f64], vectors: &[f64]) -> Vec<f64> {
    let mut product = Vec::new();
    multiply_into(&mut product, length, rows, vectors);
    product
}

/// The first entries of `vectors`, then their second entries, and so on.
pub(super) fn transpose(length: usize, vectors: &[f64]) -> Vec<f64> {
    let mut turned = vec![0.0; vectors.len()];
    MatMut::from_row_major_slice_mut(&mut turned, length, vectors.len() / length)
        .copy_from(columns(length, vectors));
    turned
}

/// The vectors at `positions`.
pub(super) fn select(length: usize, vectors: &[f64], positions: &[usize]) -> Vec<f64> {
    Vec::from_iter(positions.iter().map(|at| &vectors[at * length..][..length])).concat()
}

pub(super) fn identity(size: usize) -> Vec<f64> {
    (0..size * size).map(|at| f64::from(at / size == at % size)).collect()
}

/// The largest absolute value, or NaN if there is one.
#[inline(always)]
pub(super) fn magnitude(vector: &[f64]) -> f64 {
    f64::from_bits(vector.iter().fold(0, |most, entry| most.max(entry.abs().to_bits())))
}

/// The rows of the inverse of the matrix whose columns are `vectors`, from its LU factorisation with
/// partial pivoting. A singular matrix gives entries that are huge or not finite.
pub(super) fn invert(size: usize, vectors: &[f64]) -> Vec<f64> {
    let inverse = columns(size, vectors).partial_piv_lu().inverse();
    inverse.row_iter().flat_map(|row| row.iter().copied()).collect()
}

/// The positions of all `vectors`, starting with a well-conditioned basis: the pivots of a QR
/// factorisation, each of which is the vector furthest from the span of those before it.
pub(super) fn basis_first(size: usize, vectors: &[f64]) -> Vec<usize> {
    let factorisation = columns(size, vectors).col_piv_qr();
    let (order, _inverse) = factorisation.P().arrays();
    order.to_vec()
}
