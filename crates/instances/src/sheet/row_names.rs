//! Headers that have no cell above the rows' names, as R writes them.

use super::numbers::is_grouped;
use super::quantities::Quantity;
use super::{Record, Sheet, is_entry, names};
use crate::Separator;

impl Sheet<'_> {
    /// R puts quotes round the names of columns and of rows, unless it is told otherwise.
    pub fn has_quoted_row_names(&self) -> bool {
        self.sample.iter().all(|row| row.raw.starts_with('"'))
            && self.sample.first().is_some_and(|header| header.raw.ends_with('"'))
    }

    /// Whether an edge list's header lacks only the name of a first column that tells the rows apart.
    pub(super) fn has_row_names_beside_edges(&self) -> bool {
        let Some(header) = &self.header else { return false };
        if !self.are_named_rows(&self.sample, header.len()) {
            return false;
        }
        let is_named = |name: &str| self.sampled(1).chain(self.sampled(2)).any(|end| end == name);
        let are_no_vertices = !self.sampled(0).any(is_named);
        // R writes blanks or tabs unless it is told otherwise.
        let may_be_of_r = self.splitter.separator != Separator::Byte(b',');
        let have_one_kind = self.is_numeric(1) == self.is_numeric(2);
        let shares_vertices = self.sampled(2).any(|head| self.sampled(1).any(|tail| tail == head));
        match header.len() {
            ..=1 => false,
            2 => !self.is_numeric(2) && have_one_kind && are_no_vertices,
            _ if self.counts_rows(0) => true,
            _ => are_no_vertices && shares_vertices && (may_be_of_r || !self.is_numeric(0)),
        }
    }

    /// Whether each of `rows` has a first cell of its own, and then `width` more.
    fn are_named_rows(&self, rows: &[Record<'_>], width: usize) -> bool {
        let names: ahash::AHashSet<&str> = rows.iter().map(|row| row.cell(0)).collect();
        let fits = |row: &Record<'_>| {
            (row.cells.len()..=self.full_width(row.raw, row.cells.len())).contains(&(width + 1))
        };
        names.len() == rows.len()
            && rows.iter().all(fits)
            && rows.iter().any(|row| row.cells.len() == width + 1)
    }

    /// Gives the header an empty corner.
    pub(super) fn head_row_names(&mut self) {
        self.header.get_or_insert_default().insert(0, String::new());
    }

    /// R's header is one cell short of every row.
    pub fn take_short_header(&mut self) -> bool {
        let Some((first, rows)) = self.sample.split_first() else { return false };
        let width = first.cells.len();
        let is_quoted = self.has_quoted_row_names();
        let has_entry = |row: &Record<'_>| {
            row.cells.iter().skip(usize::from(!is_quoted)).any(|cell| is_entry(cell))
        };
        let is_short = self.are_named_rows(rows, width)
            && self.full_width(first.raw, width)
                < self.full_width(rows[0].raw, rows[0].cells.len())
            && (is_quoted
                || !first.cells.iter().any(|cell| is_entry(cell))
                    && !names::is_row_label(&first.cells[0]))
            && has_entry(&rows[0]);
        // An unquoted `1,200` makes one cell more as well.
        let splits_number = |at: usize| {
            rows.iter().all(|row| {
                let joined = format!("{},{}", row.cell(at - 1), row.cell(at));
                Quantity::of(&joined).is_some_and(|whole| is_grouped(whole.number, &[',']))
            })
        };
        let has_commas = self.splitter.separator == Separator::Byte(b',');
        if !is_short || has_commas && !is_quoted && (2..=width).any(splits_number) {
            return false;
        }
        self.take_header();
        self.head_row_names();
        true
    }
}
