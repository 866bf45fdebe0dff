//! Which assignments are feasible.

use bitvec::prelude::*;
use cmpopt_core::{Element, Feasible};

/// The ways to give each row its own column, or each column its own row if there are more rows.
/// The elements are the cells, numbered `row * columns + column`.
#[derive(Clone, Debug)]
pub struct Assignments {
    rows: usize,
    columns: usize,
    /// It ends at the last forbidden cell.
    forbidden: BitVec,
}

impl Assignments {
    /// With every cell allowed.
    pub fn new(rows: usize, columns: usize) -> Self {
        Self { rows, columns, forbidden: BitVec::new() }
    }

    /// Without those that use any of `cells`.
    #[must_use]
    pub fn forbid(mut self, cells: impl IntoIterator<Item = Element>) -> Self {
        for cell in cells {
            self.forbidden.resize(self.forbidden.len().max(cell as usize + 1), false);
            self.forbidden.set(cell as usize, true);
        }
        self
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The forbidden cells, ascending.
    pub fn forbidden(&self) -> impl Iterator<Item = Element> {
        self.forbidden.iter_ones().map(|cell| cell as Element)
    }

    #[inline]
    pub(super) fn allows(&self, cell: Element) -> bool {
        self.forbidden.get(cell as usize).is_none_or(|is_forbidden| !is_forbidden)
    }

    pub(super) fn last_forbidden(&self) -> Option<usize> {
        self.forbidden.len().checked_sub(1)
    }
}

impl Feasible for Assignments {
    fn check(&self, cells: &[Element]) -> Result<(), String> {
        if cells.len() != self.rows.min(self.columns) {
            return Err("the cells are not one in each row or column".into());
        }
        let mut columns = Vec::with_capacity(cells.len());
        let mut next_row = 0;
        for &cell in cells {
            let row = cell as usize / self.columns;
            if !self.allows(cell) {
                return Err(format!("cell {cell} is forbidden"));
            }
            if !(next_row..self.rows).contains(&row) {
                return Err("the cells are not each in a row of their own".into());
            }
            next_row = row + 1;
            columns.push(cell as usize % self.columns);
        }
        let mut taken = bitvec![0; columns.iter().max().map_or(0, |last| last + 1)];
        if columns.into_iter().any(|column| taken.replace(column, true)) {
            return Err("two cells are in one column".into());
        }
        Ok(())
    }
}

impl Feasible for &Assignments {
    fn check(&self, cells: &[Element]) -> Result<(), String> {
        Assignments::check(self, cells)
    }
}
