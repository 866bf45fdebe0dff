//! The entries of A diag(y x^c) Aᵀ as linear forms in the columns' powers x^c.
//!
//! The forms are the same at every root. Dense columns make a table with a row for each entry, and
//! sparse ones add a term to just the entries that they reach.

use super::{CauchyBinet, Column, triangle};
use crate::modular::field::{Field, Term};
use crate::modular::job::Job;

/// Entries that are summed together, so that each power is read once for all.
pub(super) const ENTRIES: usize = 4;

/// Factors are in the encoding of the back end that made them.
pub(super) struct Expansion {
    /// The cost of each place: first the dense columns, and then the sparse ones.
    pub costs: Vec<usize>,
    /// How many places the table covers. It is even.
    pub dense: usize,
    /// A row for each entry, and rows of zeros up to a multiple of [`ENTRIES`].
    table: Vec<u64>,
    pub entries: Vec<Entry>,
}

/// An entry on or above the diagonal.
pub(super) struct Entry {
    /// Its place in a full matrix that is stored row by row.
    pub position: usize,
    /// The offset that [`Field::dense_sums`] adds for its row of the table.
    pub offset: u64,
    pub terms: Vec<Term>,
}

impl Expansion {
    /// The table's rows for one block of [`ENTRIES`] entries.
    #[inline(always)]
    pub fn block(&self, block: usize) -> [&[u64]; ENTRIES] {
        std::array::from_fn(|at| &self.table[(block * ENTRIES + at) * self.dense..][..self.dense])
    }
}

pub(super) struct Expand<'a> {
    pub of: &'a CauchyBinet,
    pub columns: &'a [Column],
}

impl Job for Expand<'_> {
    type Output = Expansion;

    #[inline(always)]
    fn run<F: Field>(self, field: F) -> Expansion {
        let matrix = &self.of.matrix;
        let rank = matrix.rows.len();
        // A column that reaches under half of the entries is cheaper as separate terms.
        let is_dense = |column: &&Column| 2 * matrix.support(column.index).pow(2) >= rank * rank;
        let (dense, sparse): (Vec<&Column>, Vec<&Column>) = self.columns.iter().partition(is_dense);
        let width = dense.len().next_multiple_of(2);
        let mut costs: Vec<usize> = dense.iter().map(|column| column.cost).collect();
        costs.resize(width, 0);
        costs.extend(sparse.iter().map(|column| column.cost));

        let entry =
            |(row, other)| Entry { position: row * rank + other, offset: 0, terms: Vec::new() };
        let mut entries: Vec<Entry> = triangle(rank).map(entry).collect();
        for (place, column) in (width..).zip(sparse) {
            matrix.outer_product(
                self.of.prime,
                column.index,
                column.multiplier,
                #[inline(always)]
                |row, other, product| {
                    let factor = field.words(field.splat(product))[0];
                    let index = row * rank + other - row * (row + 1) / 2;
                    entries[index].terms.push(Term { place, factor });
                },
            );
        }

        let table = tabulate(field, &matrix.rows, &dense, width);
        let mut expansion = Expansion { costs, dense: width, table, entries };
        let zeros = vec![[field.splat(0)]; width];
        for block in 0..expansion.entries.len().div_ceil(ENTRIES) {
            let offsets = field.dense_sums(expansion.block(block), &zeros);
            for (entry, [offset]) in expansion.entries[block * ENTRIES..].iter_mut().zip(offsets) {
                entry.offset = field.words(offset)[0];
            }
        }
        expansion
    }
}

/// For each pair of rows, their products with the multipliers in `columns`, padded to `width`.
#[inline(always)]
fn tabulate<F: Field>(field: F, rows: &[Vec<u64>], columns: &[&Column], width: usize) -> Vec<u64> {
    let multipliers: Vec<u64> = columns.iter().map(|column| column.multiplier).collect();
    let multipliers = field.load_all(&multipliers);
    let mut loaded = Vec::new();
    for row in rows {
        let entries: Vec<u64> = columns.iter().map(|column| row[column.index]).collect();
        loaded.push(field.load_all(&entries));
    }

    // Zero is a word of zeros in every encoding. A row's last register may spill zeros into the
    // next row, which is written later.
    let height = (rows.len() * (rows.len() + 1) / 2).next_multiple_of(ENTRIES);
    let mut table = vec![0; height * width + F::LANES];
    let mut start = 0;
    let mut weighted = multipliers.clone();
    for (index, row) in loaded.iter().enumerate() {
        for (at, weighted) in weighted.iter_mut().enumerate() {
            *weighted = field.mul(row[at], multipliers[at]);
        }
        for other in &loaded[index..] {
            let slots = table[start..].chunks_exact_mut(F::LANES);
            for (slot, (&a, &b)) in slots.zip(weighted.iter().zip(other)) {
                slot.copy_from_slice(&field.words(field.mul(a, b))[..F::LANES]);
            }
            start += width;
        }
    }
    table
}
