//! Integer matrices.

use rug::Integer;

use super::Int;
use super::row::{Row, transpose};

/// Sizes that do not fit together.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ShapeError(pub(super) String);

/// A matrix of integers of any size. Only non-zero entries take memory.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct IntMatrix {
    pub(super) rows: Vec<Row>,
    pub(super) columns: usize,
}

impl IntMatrix {
    /// The matrix with these rows, each of `columns` entries.
    pub fn from_rows<R: IntoIterator<Item: Into<Integer>>>(
        columns: usize,
        rows: impl IntoIterator<Item = R>,
    ) -> Result<Self, ShapeError> {
        let mut matrix = Self::from_entries(0, columns, [(0, 0, 0); 0])?;
        for row in rows {
            let entries: Vec<Int> = row.into_iter().map(|entry| entry.into().into()).collect();
            if entries.len() != columns {
                return Err(ShapeError(format!(
                    "row {} has {} entries, not {columns}",
                    matrix.rows(),
                    entries.len()
                )));
            }
            matrix.rows.push(Row::from_dense(entries));
        }
        Ok(matrix)
    }

    /// The matrix with these (row, column, value) entries. Entries in one place add up.
    pub fn from_entries(
        rows: usize,
        columns: usize,
        entries: impl IntoIterator<Item = (usize, usize, impl Into<Integer>)>,
    ) -> Result<Self, ShapeError> {
        if rows.max(columns) > u32::MAX as usize {
            return Err(ShapeError("a side is past the limit of 2^32 - 1".into()));
        }
        let mut matrix = Self { rows: vec![Row::default(); rows], columns };
        for (row, column, value) in entries {
            if row >= rows || column >= columns {
                return Err(ShapeError(format!(
                    "({row}, {column}) is outside a {rows} by {columns} matrix"
                )));
            }
            matrix.rows[row].0.push((column as u32, value.into().into()));
        }
        for Row(entries) in &mut matrix.rows {
            entries.sort_by_key(|entry| entry.0);
            entries.dedup_by(|next, kept| {
                (next.0 == kept.0).then(|| kept.1.add_product(&next.1, &Int::ONE)).is_some()
            });
            entries.retain(|entry| !entry.1.is_zero());
        }
        Ok(matrix)
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The non-zero entries of a row, with their columns. Panics if there is no such row.
    pub fn entries(&self, row: usize) -> impl Iterator<Item = (usize, Integer)> {
        self.rows[row].0.iter().map(|(column, entry)| (*column as usize, entry.to_integer()))
    }

    /// Like [`entries`](Self::entries) without allocating: `None` for one past 63 bits.
    #[doc(hidden)]
    pub fn word_entries(&self, row: usize) -> impl Iterator<Item = (usize, Option<i64>)> {
        self.rows[row].0.iter().map(|(column, entry)| {
            (*column as usize, if let Int::Small(word) = entry { Some(*word) } else { None })
        })
    }

    /// A row in full. Panics if there is no such row.
    pub fn row(&self, row: usize) -> Vec<Integer> {
        self.rows[row].to_dense(self.columns).iter().map(Int::to_integer).collect()
    }

    /// The number of bits in the largest entry.
    pub fn max_bits(&self) -> usize {
        self.rows.iter().map(Row::bits).max().unwrap_or(0)
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        Self { rows: transpose(self.rows.iter().cloned(), self.columns), columns: self.rows() }
    }

    /// The product `self * other`.
    pub fn multiply(&self, other: &Self) -> Result<Self, ShapeError> {
        if self.columns != other.rows() {
            return Err(ShapeError(format!(
                "{} columns cannot multiply {} rows",
                self.columns,
                other.rows()
            )));
        }
        let product = |row: &Row| {
            Row::combination(row.0.iter().map(|(at, factor)| (factor, &other.rows[*at as usize])))
        };
        Ok(Self { rows: self.rows.iter().map(product).collect(), columns: other.columns })
    }
}
