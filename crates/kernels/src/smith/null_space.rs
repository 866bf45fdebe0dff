//! A basis of the integer null space, kept up to date as rows are added.

use rug::Integer;

use super::elimination::Elimination;
use super::row::add_row;
use super::{Int, IntMatrix, Row, ShapeError, lll};

/// Vectors with entries of more bits than this are worth a lattice reduction.
const SMALL_BITS: usize = 6;

/// All integer vectors that a matrix sends to zero, as a basis with small entries.
#[derive(Clone, Debug)]
pub struct NullSpace {
    basis: IntMatrix,
    /// The entries' size after the last reduction.
    reduced_bits: usize,
}

impl NullSpace {
    /// The null space of a matrix that has this many columns and no rows yet.
    pub fn full(columns: usize) -> Self {
        Self {
            basis: IntMatrix { rows: (0..columns).map(Row::unit).collect(), columns },
            reduced_bits: 1,
        }
    }

    /// The null space of `matrix`.
    pub fn of(matrix: &IntMatrix) -> Self {
        let mut work = Elimination::new(matrix, false, true);
        work.take_dividing_pivots();
        let mut space = Self {
            basis: IntMatrix { rows: work.null_vectors(), columns: matrix.columns },
            reduced_bits: 0,
        };
        space.shorten();
        // The rank came from one prime, so it is checked, and mended in the rare case.
        let products = matrix.multiply(&space.basis.transpose()).expect("equal widths");
        for (row, _) in
            matrix.rows.iter().zip(products.rows).filter(|(_, products)| !products.0.is_empty())
        {
            space.restrict(row);
        }
        space
    }

    /// The basis vectors, as rows.
    pub fn basis(&self) -> &IntMatrix {
        &self.basis
    }

    /// Adds a row, given by (column, value) entries, to the matrix. Says whether that lowered the
    /// dimension. Costs one pass over the basis, and a lattice reduction when entries have grown.
    pub fn add_row(
        &mut self,
        entries: impl IntoIterator<Item = (usize, impl Into<Integer>)>,
    ) -> Result<bool, ShapeError> {
        let row = IntMatrix::from_entries(
            1,
            self.basis.columns,
            entries.into_iter().map(|(column, value)| (0, column, value)),
        )?;
        Ok(self.restrict(&row.rows[0]))
    }

    fn restrict(&mut self, row: &Row) -> bool {
        let dense = row.to_dense(self.basis.columns);
        let vectors = &mut self.basis.rows;
        let products = vectors.iter().map(|vector| vector.dot(&dense)).enumerate();
        let mut open: Vec<(usize, Int)> =
            products.filter(|(_, product)| !product.is_zero()).collect();
        // Brun's algorithm: reducing each product by the next smaller keeps the factors small. A
        // unit clears all others at once.
        while open.len() > 1 {
            open.sort_by(|a, b| {
                b.1.cmp_abs(&a.1).then(vectors[b.0].0.len().cmp(&vectors[a.0].0.len()))
            });
            let last = open.len() - 1;
            for at in 0..last {
                let (source, divisor) =
                    open[if open[last].1.is_unit() { last } else { at + 1 }].clone();
                let factor = open[at].1.div_round(&divisor).neg();
                open[at].1.add_product(&factor, &divisor);
                add_row(vectors, open[at].0, &factor, source);
            }
            open.retain(|(_, product)| !product.is_zero());
        }
        let Some((lost, _)) = open.pop() else { return false };
        vectors.remove(lost);
        if self.basis.max_bits() > self.reduced_bits + SMALL_BITS {
            self.shorten();
        }
        true
    }

    fn shorten(&mut self) {
        if self.basis.max_bits() > SMALL_BITS {
            self.basis.rows.sort_by_cached_key(|vector| std::cmp::Reverse(vector.bits()));
            lll::shorten(&mut self.basis.rows);
        }
        self.reduced_bits = self.basis.max_bits();
    }
}
