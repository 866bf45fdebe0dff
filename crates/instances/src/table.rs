//! Tables with a header: CSV, TSV and their relatives.

use std::ops::ControlFlow;

use crate::text::{Dialect, Numbers, looks_numeric, plural, quote};
use crate::{Decimal, InputError, Text, Weights};

/// How many records may stand above the header as a title.
const TITLE: usize = 8;

/// A table of text cells. Rows count from 0 below the header, and blank ones do not count.
#[derive(Clone, Debug)]
pub struct Table {
    origin: String,
    header: Vec<String>,
    /// Each row with its line. Empty cells at the end are left off.
    rows: Vec<(usize, Vec<String>)>,
    numbers: Numbers,
    notes: Vec<String>,
}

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
}

impl Table {
    /// Reads a table. Lines above the header that are under half its width are a title.
    pub fn read(text: &Text) -> Result<Self, InputError> {
        let mut dialect = Dialect::sniff(text, false);
        // Above a lone column of numbers, a blank is part of the column's name.
        let lone_number = |line: &str| looks_numeric(line) && !line.contains(char::is_whitespace);
        let lines = text.lines().map(|(_, line)| line).filter(|line| !line.is_empty());
        if dialect == Dialect::Blanks && lines.skip(1).all(lone_number) {
            dialect = Dialect::Delimited(b'\t');
        }
        let mut rows = Vec::<(usize, Vec<String>)>::new();
        let fault = |error: InputError| error.within(&text.name);
        let collect = |line, cells: &[&str]| {
            rows.push((line, cells.iter().map(|&cell| cell.to_owned()).collect()));
            Ok(ControlFlow::Continue(()))
        };
        dialect.visit(text, collect).map_err(fault)?;
        let width = rows.iter().take(4 * TITLE).map(|row| row.1.len()).max();
        let width = width.ok_or_else(|| fault(InputError::new("the input is empty")))?;
        let is_title = |cells: &[String]| cells.len() == 1 && width > 1 || 2 * cells.len() < width;
        let start = rows.iter().take(TITLE).position(|row| !is_title(&row.1)).unwrap_or(0);

        let mut notes = text.notes.clone();
        notes
            .extend(rows.drain(..start).map(|(line, _)| format!("line {line} skipped as a title")));
        let (_, header) = rows.remove(0);
        if let Some((line, cells)) = rows.iter().find(|row| row.1.len() > header.len()) {
            let cause =
                format!("{} where the header has {}", plural(cells.len(), "cell"), header.len());
            return Err(fault(InputError::at(*line, cause)));
        }
        if let Some((line, cells)) = rows.last()
            && cells.iter().any(|cell| cell.eq_ignore_ascii_case("total"))
        {
            notes.push(format!("line {line} looks like a total, and is used like any other row"));
        }
        Ok(Self { origin: text.name.clone(), header, rows, numbers: dialect.numbers(), notes })
    }

    /// The names of the columns.
    pub fn header(&self) -> &[String] {
        &self.header
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// The text of a cell.
    pub fn cell(&self, row: u32, column: usize) -> &str {
        self.rows[row as usize].1.get(column).map_or("", String::as_str)
    }

    /// The column of this name. Case, and blanks against underscores, matter only to break a tie.
    pub fn column(&self, name: &str) -> Result<usize, InputError> {
        let loose = |name: &str| {
            name.trim().to_lowercase().replace(|c: char| c.is_whitespace() || c == '-', "_")
        };
        let find = |same: &dyn Fn(&str) -> bool| {
            (0..self.header.len()).filter(|&at| same(&self.header[at])).collect::<Vec<_>>()
        };
        let exact = find(&|other| other == name);
        let cause = match (if exact.is_empty() {
            find(&|other| loose(other) == loose(name))
        } else {
            exact
        })[..]
        {
            [column] => return Ok(column),
            [] => format!(
                "no column {}; there are {}",
                quote(name),
                self.header.iter().map(|name| quote(name)).collect::<Vec<_>>().join(", ")
            ),
            _ => format!("more than one column is called {}", quote(name)),
        };
        Err(InputError::new(cause).within(&self.origin))
    }

    /// The text column that best tells rows apart, if one has a new value in half of them.
    pub fn name_column(&self) -> Option<usize> {
        let variety = |column: usize| {
            let cells = (0..self.rows() as u32).map(|row| self.cell(row, column));
            cells
                .filter(|cell| !cell.is_empty() && !looks_numeric(cell))
                .collect::<ahash::AHashSet<_>>()
                .len()
        };
        let (variety, column) = (0..self.header.len())
            .rev()
            .map(|column| (variety(column), column))
            .max_by_key(|best| best.0)?;
        (2 * variety > self.rows()).then_some(column)
    }

    /// Reads `columns` as numbers. A row with an empty cell among them is skipped and noted, and
    /// text in one is an error that names the cell.
    pub fn numeric(&self, columns: &[usize]) -> Result<NumericColumns, InputError> {
        let (all, mut numbers) = (0..self.rows() as u32, self.numbers);
        all.clone().for_each(|row| {
            columns.iter().for_each(|&column| numbers.observe(self.cell(row, column)))
        });
        let fault = |column: usize, error: InputError| {
            InputError {
                cause: format!("column {}: {}", quote(&self.header[column]), error.cause),
                ..error
            }
            .within(&self.origin)
        };
        let (mut rows, mut skipped, mut values) =
            (Vec::new(), Vec::new(), vec![Vec::new(); columns.len()]);
        for (row, &(line, _)) in all.zip(&self.rows) {
            let filled = columns.iter().filter(|&&column| !self.cell(row, column).is_empty());
            let read = filled.map(|&column| {
                numbers.parse(self.cell(row, column), line).map_err(|error| fault(column, error))
            });
            let read: Vec<Decimal> = read.collect::<Result<_, _>>()?;
            if read.len() == columns.len() {
                rows.push(row);
                values.iter_mut().zip(read).for_each(|(column, number)| column.push(number));
            } else {
                skipped.push(line.to_string());
            }
        }
        let mut notes = self.notes.clone();
        if !skipped.is_empty() {
            let lines = skipped[..skipped.len().min(8)].join(", ")
                + if skipped.len() > 8 { ", ..." } else { "" };
            notes.push(format!(
                "{} with an empty cell skipped (line {lines})",
                plural(skipped.len(), "row")
            ));
        }
        let scale = |(values, &column): (&Vec<Decimal>, &usize)| {
            Weights::new(values).map_err(|error| fault(column, error))
        };
        Ok(NumericColumns {
            rows,
            columns: values.iter().zip(columns).map(scale).collect::<Result<_, _>>()?,
            notes,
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
