//! A table's columns as exact numbers.

use super::Table;
use crate::choice::Choice;
use crate::sheet::{Style, Survey, names};
use crate::text::{plural, quote};
use crate::{Decimal, InputError, Reading, Separator, memory};

/// How many lines a note lists.
const LISTED: usize = 8;

/// Some columns of a [`Table`] as exact numbers, for the rows that have them all.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NumericColumns {
    /// The rows that were kept.
    pub rows: Vec<u32>,
    /// Each column, with one number per kept row.
    pub columns: Vec<Vec<Decimal>>,
    /// What was skipped or assumed, for the user to be told.
    pub notes: Vec<String>,
    /// How the file was read.
    pub reading: Reading,
}

impl Table {
    /// Reads `columns` as numbers. A currency sign or a unit that a whole column shares is dropped,
    /// and yes and no are 1 and 0. A row with a missing value among them is skipped and noted. Other
    /// text is an error that names the cell.
    pub fn numeric(&self, columns: &[usize]) -> Result<NumericColumns, InputError> {
        let size = size_of::<Decimal>() + size_of::<i128>();
        memory::ensure(self.rows().saturating_mul(columns.len()), size, "numbers")
            .map_err(|error| error.within(&self.origin))?;
        let mut notes = self.notes.clone();
        let numbers = self.survey(columns).decide().map_err(|fault| self.error(fault.cause))?;
        let none_is_zero = self.settle_none(columns)?;
        let is_missing = |cell: &str| names::is_missing(cell) && !(none_is_zero && is_none(cell));
        let is_whole =
            |&row: &u32| columns.iter().all(|&column| !is_missing(self.cell(row, column)));
        let (rows, skipped): (Vec<u32>, Vec<u32>) = (0..self.rows() as u32).partition(is_whole);

        let mut all = Vec::new();
        for &column in columns {
            let name = &self.header[column];
            let error = |cause: String| self.error(format!("column {}: {cause}", quote(name)));
            let style = Style::of(self.cells_of(column));
            notes.extend(style.note(name));
            let mut kept = Vec::with_capacity(rows.len());
            for (row, cell) in
                (0..).zip(self.cells_of(column)).filter(|(_, cell)| !is_missing(cell))
            {
                let line = Some(self.rows[row as usize].line as usize);
                let number =
                    if is_none(cell) { Ok(Decimal::default()) } else { style.parse(cell, numbers) };
                let number = number.map_err(|cause| InputError { line, ..error(cause) })?;
                if rows.get(kept.len()) == Some(&row) {
                    kept.push(number);
                }
            }
            all.push(kept);
        }
        notes.extend(self.note_skipped(&skipped));
        let reading = Reading {
            decimal_mark: numbers.mark(),
            columns: columns.iter().map(|&column| self.header[column].clone()).collect(),
            ..self.reading.clone()
        };
        Ok(NumericColumns { rows, columns: all, notes, reading })
    }

    /// Whether `none` in these `columns` is zero.
    fn settle_none(&self, columns: &[usize]) -> Result<bool, InputError> {
        let mut cells = columns.iter().flat_map(|&column| self.cells_of(column));
        let (None, Some(word)) = (self.dialect.none_is_zero, cells.find(|cell| is_none(cell)))
        else {
            return Ok(self.dialect.none_is_zero == Some(true));
        };
        let choice = Choice::of(quote(word)).or(true, "zero", "--none zero", true).or(
            true,
            "a missing value",
            "--none missing",
            false,
        );
        choice.settle().map_err(|fault| self.error(fault.cause))
    }

    /// What all cells say of the decimal mark.
    fn survey(&self, used: &[usize]) -> Survey {
        let mut survey =
            Survey::new(&self.dialect, self.reading.separator.unwrap_or(Separator::Blanks));
        let others =
            (0..self.header.len() - self.levels.len()).filter(|column| !used.contains(column));
        for column in used.iter().copied().chain(others) {
            let is_used = used.contains(&column);
            for cell in self.cells_of(column) {
                if survey.is_settled() {
                    return survey;
                }
                survey.observe(cell, is_used);
            }
        }
        survey
    }

    fn note_skipped(&self, rows: &[u32]) -> Option<String> {
        let lines = rows.iter().take(LISTED).map(|&row| self.rows[row as usize].line.to_string());
        let lines =
            lines.chain((rows.len() > LISTED).then(|| "...".into())).collect::<Vec<_>>().join(", ");
        (!rows.is_empty()).then(|| {
            format!("{} with a missing value skipped (line {lines})", plural(rows.len(), "row"))
        })
    }
}

fn is_none(cell: &str) -> bool {
    cell.eq_ignore_ascii_case("none") || cell.eq_ignore_ascii_case("nil")
}
