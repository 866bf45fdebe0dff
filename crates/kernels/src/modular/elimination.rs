//! Gaussian elimination without division or pivoting, so that all lanes run in step.
//!
//! A step replaces the matrix by `pivot * matrix - column * row`. Steps are applied a panel at a
//! time, which makes each entry's update one dot product with one reduction. A zero pivot shows in
//! its own lane's denominator, and only that matrix is then redone with pivoting.

use cmpopt_cancel::checkpoint;

use super::Prime;
use super::field::{Field, TERMS};

/// Steps per panel. The entry's own scaling takes the remaining term.
const PANEL: usize = TERMS - 1;

/// The determinant of `matrix`, which is used up, as a numerator and a denominator. If it is
/// `SYMMETRIC`, nothing below the diagonal is read or written.
#[inline(always)]
pub(super) fn eliminate<F: Field, const SYMMETRIC: bool>(
    field: F,
    size: usize,
    matrix: &mut [F::Lanes],
    above: &mut Vec<[F::Lanes; PANEL]>,
) -> [F::Lanes; 2] {
    let one = field.splat(1);
    above.resize(size, [one; PANEL]);
    // Each pivot scales every later row, so the denominator is the product of all prefix products.
    let mut pivots = one;
    let mut denominator = one;
    for start in (0..size).step_by(PANEL) {
        checkpoint();
        // The matrix after the panel's steps so far is `scale * matrix + Σ weight * column * row`.
        let mut panel =
            Panel::<F, SYMMETRIC> { field, size, start, scale: one, weights: [one; PANEL] };
        macro_rules! steps {
            ($($step:literal)*) => {$(
                if start + $step < size {
                    let pivot = panel.step::<{ $step + 1 }>(matrix, above);
                    denominator = field.mul(denominator, pivots);
                    pivots = field.mul(pivots, pivot);
                }
            )*};
        }
        steps!(0 1 2 3 4 5 6);
        for row in start + PANEL..size {
            panel.update_row::<TERMS>(row, &mut matrix[row * size..][..size], above);
        }
    }
    [pivots, denominator]
}

struct Panel<F: Field, const SYMMETRIC: bool> {
    field: F,
    size: usize,
    start: usize,
    scale: F::Lanes,
    weights: [F::Lanes; PANEL],
}

/// `N` is one more than the number of steps taken in the panel. `above[j]` holds column `j` of
/// the finished pivot rows.
impl<F: Field, const SYMMETRIC: bool> Panel<F, SYMMETRIC> {
    /// Brings the next pivot's row and column up to date, and returns the pivot.
    #[inline(always)]
    fn step<const N: usize>(
        &mut self,
        matrix: &mut [F::Lanes],
        above: &mut [[F::Lanes; PANEL]],
    ) -> F::Lanes {
        let field = self.field;
        let size = self.size;
        let at = self.start + N - 1;
        let row = &mut matrix[at * size..][..size];
        if N > 1 {
            self.update_row::<N>(at, row, above);
        }
        for (column, &entry) in above[at..].iter_mut().zip(&row[at..]) {
            column[N - 1] = entry;
        }
        let pivot = row[at];
        if N > 1 && !SYMMETRIC {
            let factors = self.weighted::<N>(&above[at]);
            for row in matrix[(at + 1) * size..].chunks_exact_mut(size) {
                row[at] =
                    field.dot(&factors, row[self.start..].first_chunk().expect("within the row"));
            }
        }
        for weight in &mut self.weights[..N - 1] {
            *weight = field.mul(*weight, pivot);
        }
        self.weights[N - 1] = field.neg(self.weights[N - 1]);
        self.scale = field.mul(self.scale, pivot);
        pivot
    }

    /// Applies the steps so far to the part of row `index` that later steps read.
    #[inline(always)]
    fn update_row<const N: usize>(
        &self,
        index: usize,
        row: &mut [F::Lanes],
        above: &[[F::Lanes; PANEL]],
    ) {
        // By symmetry, the row's entries under the pivots are the pivot rows' entries in its column.
        let under_pivots = if SYMMETRIC { &above[index] } else { &row[self.start..] };
        let factors = self.weighted::<N>(under_pivots);
        let first = if SYMMETRIC { index } else { self.start + N - 1 };
        let (row, above) =
            self.update_entries::<N, 4>(&factors, &mut row[first..], &above[first..]);
        let (row, above) = self.update_entries::<N, 2>(&factors, row, above);
        self.update_entries::<N, 1>(&factors, row, above);
    }

    /// Updates `W` entries at a time, and returns those that are left over.
    #[inline(always)]
    fn update_entries<'r, const N: usize, const W: usize>(
        &self,
        factors: &[F::Lanes; N],
        row: &'r mut [F::Lanes],
        above: &'r [[F::Lanes; PANEL]],
    ) -> (&'r mut [F::Lanes], &'r [[F::Lanes; PANEL]]) {
        let (groups, rest) = row.as_chunks_mut::<W>();
        let (columns, other_columns) = above.as_chunks::<W>();
        for (entries, columns) in groups.iter_mut().zip(columns) {
            let mut terms = [[entries[0]; N]; W];
            for at in 0..W {
                terms[at][..N - 1].copy_from_slice(&columns[at][..N - 1]);
                terms[at][N - 1] = entries[at];
            }
            *entries = self.field.dots(factors, &terms);
        }
        (rest, other_columns)
    }

    #[inline(always)]
    fn weighted<const N: usize>(&self, entries: &[F::Lanes]) -> [F::Lanes; N] {
        let mut factors = [self.scale; N];
        for step in 0..N - 1 {
            factors[step] = self.field.mul(self.weights[step], entries[step]);
        }
        factors
    }
}

/// Determinants that still await their division.
#[derive(Default)]
pub(super) struct Fractions(Vec<[u64; 2]>);

impl Fractions {
    #[inline(always)]
    pub fn push<F: Field>(&mut self, field: F, [numerator, denominator]: [F::Lanes; 2]) {
        let numerators = field.store(numerator);
        let denominators = field.store(denominator);
        self.0.extend((0..F::LANES).map(|lane| [numerators[lane], denominators[lane]]));
    }

    /// Divides them all with one inversion. `redo` supplies those that met a zero pivot.
    pub fn finish(self, prime: Prime, out: &mut [u64], redo: impl Fn(usize) -> u64) {
        let mut product = 1;
        for (out, &[numerator, denominator]) in out.iter_mut().zip(&self.0) {
            *out = prime.mul(numerator, product);
            product = prime.mul(product, denominator.max(1));
        }
        let mut inverse = prime.inverse(product);
        for (at, (out, &[_, denominator])) in out.iter_mut().zip(&self.0).enumerate().rev() {
            *out = if denominator == 0 { redo(at) } else { prime.mul(*out, inverse) };
            inverse = prime.mul(inverse, denominator.max(1));
        }
    }
}
