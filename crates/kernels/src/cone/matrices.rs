//! Products and inverses of small matrices, each held as vectors one after another.
//!
//! Only the products' rounding enters an error bound. A poor inverse or a poor choice of basis
//! shows as skew, and costs speed but no verdict.

use crate::dense::{add_multiple, dot};

/// The dot product of each of `rows` with each of `vectors`, vector by vector. All have `length`
/// entries, which is not zero.
pub(super) fn multiply_into(out: &mut Vec<f64>, length: usize, rows: &[f64], vectors: &[f64]) {
    let (height, count) = (rows.len() / length, vectors.len() / length);
    out.resize(height * count, 0.0);
    let (a, b, c) = (rows.as_ptr(), vectors.as_ptr(), out.as_mut_ptr());
    let (stride, column) = (length as isize, height as isize);
    // SAFETY: with these strides the call reads `height * length` entries of `rows` and
    // `count * length` of `vectors`, and writes the `height * count` of `out`, once each.
    unsafe {
        matrixmultiply::dgemm(
            height, length, count, 1.0, a, stride, 1, b, 1, stride, 0.0, c, 1, column,
        );
    }
}

/// [`multiply_into`] a new vector.
pub(super) fn multiply(length: usize, rows: &[f64], vectors: &[f64]) -> Vec<f64> {
    let mut product = Vec::new();
    multiply_into(&mut product, length, rows, vectors);
    product
}

/// The first entries of `vectors`, then their second entries, and so on.
pub(super) fn transpose(length: usize, vectors: &[f64]) -> Vec<f64> {
    (0..length).flat_map(|at| vectors.iter().skip(at).step_by(length)).copied().collect()
}

/// The vectors at `positions`.
pub(super) fn select(length: usize, vectors: &[f64], positions: &[usize]) -> Vec<f64> {
    positions.iter().flat_map(|at| &vectors[at * length..][..length]).copied().collect()
}

pub(super) fn identity(size: usize) -> Vec<f64> {
    (0..size * size).map(|at| f64::from(at / size == at % size)).collect()
}

/// The rows of the inverse of the matrix with these columns, by Gauss and Jordan's method with
/// partial pivoting. A singular matrix gives entries that are huge or not finite.
pub(super) fn invert(size: usize, columns: &[f64]) -> Vec<f64> {
    let (left, right) = (transpose(size, columns), identity(size));
    let mut rows: Vec<Vec<f64>> =
        left.chunks(size).zip(right.chunks(size)).map(|(a, b)| [a, b].concat()).collect();
    for at in 0..size {
        let largest = (at..size).max_by(|&a, &b| rows[a][at].abs().total_cmp(&rows[b][at].abs()));
        rows.swap(at, largest.unwrap_or(at));
        let mut pivot = std::mem::take(&mut rows[at]);
        let factor = 1.0 / pivot[at];
        pivot.iter_mut().for_each(|entry| *entry *= factor);
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let factor = -row[at];
            add_multiple(&mut row[at..], factor, &pivot[at..]);
        }
        rows[at] = pivot;
    }
    rows.iter().flat_map(|row| &row[size..]).copied().collect()
}

/// The positions of all `vectors`, starting with a well-conditioned basis: each member is the one
/// furthest from the span of those before it. There must be at least `size` vectors.
pub(super) fn basis_first(size: usize, vectors: &[f64]) -> Vec<usize> {
    let mut rests: Vec<_> =
        vectors.chunks(size).enumerate().map(|(at, v)| (at, dot(v, v), v.to_vec())).collect();
    for taken in 0..size {
        let furthest = (taken..rests.len()).max_by(|&a, &b| rests[a].1.total_cmp(&rests[b].1));
        rests.swap(taken, furthest.unwrap_or(taken));
        let ((_, square, member), others) = rests[taken..].split_first_mut().expect("enough");
        for (_, own_square, rest) in others {
            let overlap = dot(rest, member) / *square;
            add_multiple(rest, -overlap, member);
            *own_square = dot(rest, rest);
        }
    }
    rests.into_iter().map(|rest| rest.0).collect()
}
