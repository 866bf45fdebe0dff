//! A table's columns as exact numbers.

use super::Table;
use crate::sheet::quantities::{Quantity, truth};
use crate::sheet::{Numbers, Survey, names};
use crate::text::{plural, quote};
use crate::{Decimal, InputError, Reading, Separator, Weights, memory};

/// How many lines a note lists.
const LISTED: usize = 8;

/// Some columns of a [`Table`] as exact numbers, for the rows that have them all.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NumericColumns {
    /// The rows that were kept.
    pub rows: Vec<u32>,
    /// Each column, with one number per kept row.
    pub columns: Vec<Weights>,
    /// What was skipped or assumed, for the user to be told.
    pub notes: Vec<String>,
    /// How the file was read.
    pub reading: Reading,
}

/// How a column writes its numbers. The first cell that is not a bare zero decides for all.
#[derive(Clone, Copy)]
enum Style<'t> {
    YesOrNo,
    /// What stands before each number, and after it.
    Unit([&'t str; 2]),
}

impl<'t> Style<'t> {
    fn of(mut cells: impl Iterator<Item = &'t str>) -> Self {
        let first = cells.find(|cell| !names::is_missing(cell) && *cell != "0").unwrap_or_default();
        match truth(first) {
            Some(_) => Self::YesOrNo,
            None => Self::Unit(Quantity::of(first).map_or([""; 2], |quantity| quantity.unit)),
        }
    }

    fn parse(self, cell: &str, numbers: Numbers) -> Result<Decimal, String> {
        let unit = match self {
            Self::YesOrNo => {
                let number = truth(cell).map(|is_true| Decimal::whole(is_true.into()));
                return number.ok_or_else(|| {
                    format!("{} is neither yes nor no, as an earlier cell is", quote(cell))
                });
            }
            Self::Unit(unit) => unit,
        };
        match (numbers.parse(cell), Quantity::of(cell)) {
            (Ok(number), _) if unit == [""; 2] || number == Decimal::default() => Ok(number),
            (_, Some(quantity)) if quantity.unit == unit => {
                let number = numbers.parse(quantity.number)?;
                Ok(if quantity.is_negated { -number } else { number })
            }
            (_, Some(_)) if unit == [""; 2] => {
                Err(format!("{} is not a number, and no earlier cell has its unit", quote(cell)))
            }
            (Err(cause), None) => Err(cause),
            _ => Err(format!(
                "{} is not in {}, as an earlier cell is",
                quote(cell),
                quote(&unit.concat())
            )),
        }
    }

    fn note(self, name: &str) -> Option<String> {
        match self {
            Self::YesOrNo => Some(format!("column {}: yes is 1 and no is 0", quote(name))),
            Self::Unit(["", ""]) => None,
            Self::Unit(unit) => {
                Some(format!("column {} is in {}", quote(name), quote(&unit.concat())))
            }
        }
    }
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
        let numbers = self.survey(columns).decide(&mut notes);
        let is_whole =
            |&row: &u32| columns.iter().all(|&column| !names::is_missing(self.cell(row, column)));
        let (rows, skipped): (Vec<u32>, Vec<u32>) = (0..self.rows() as u32).partition(is_whole);

        let mut weights = Vec::new();
        for &column in columns {
            let name = &self.header[column];
            let error = |cause: String| self.error(format!("column {}: {cause}", quote(name)));
            let style = Style::of(self.cells_of(column));
            notes.extend(style.note(name));
            let mut kept = Vec::with_capacity(rows.len());
            for (row, cell) in
                (0..).zip(self.cells_of(column)).filter(|(_, cell)| !names::is_missing(cell))
            {
                let line = Some(self.rows[row as usize].line as usize);
                let number = style
                    .parse(cell, numbers)
                    .map_err(|cause| InputError { line, ..error(cause) })?;
                if rows.get(kept.len()) == Some(&row) {
                    kept.push(number);
                }
            }
            weights.push(Weights::new(&kept).map_err(|cause| error(cause.cause))?);
        }
        notes.extend(self.note_skipped(&skipped));
        let reading = Reading {
            decimal_mark: numbers.mark(),
            columns: columns.iter().map(|&column| self.header[column].clone()).collect(),
            ..self.reading.clone()
        };
        Ok(NumericColumns { rows, columns: weights, notes, reading })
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
                survey.observe(
                    column,
                    Quantity::of(cell).map_or(cell, |quantity| quantity.number),
                    is_used,
                );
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

impl NumericColumns {
    /// The exact sum of weight times column in each row. Rows that were skipped cost zero.
    pub fn costs(&self, weights: &[Decimal]) -> Result<Weights, InputError> {
        let overflow =
            || InputError::new("a weight times its column is past the limit of 38 digits");
        let mut costs =
            vec![Decimal::default(); self.rows.last().map_or(0, |&last| last as usize + 1)];
        for (column, weight) in self.columns.iter().zip(weights) {
            for (&row, &scaled) in self.rows.iter().zip(column.scaled()) {
                let term = weight.checked_mul(column.unscale(scaled)).ok_or_else(overflow)?;
                costs[row as usize] = costs[row as usize].checked_add(term).ok_or_else(overflow)?;
            }
        }
        Weights::new(&costs)
    }

    /// The power of ten of each column, and the digits row by row, as decimal points take them.
    pub fn digits(&self) -> (Vec<i32>, Vec<i128>) {
        let row = |at: usize| self.columns.iter().map(move |column| column.scaled()[at]);
        (
            self.columns.iter().map(|column| column.unscale(1).parts().1).collect(),
            (0..self.rows.len()).flat_map(row).collect(),
        )
    }
}
