//! Text in rows and cells: edge lists, tables, lists and plain matrices.
//!
//! A [`Sheet`] knows a file's separator, comment sign and header. Each is a [choice](crate::choice), made once.

mod comments;
mod decimal_mark;
mod header;
pub(crate) mod names;
mod numbers;
pub(crate) mod quantities;
mod records;
mod row_names;
mod separator;
mod style;
pub(crate) mod totals;
pub(crate) mod weight;

use std::borrow::Cow;

use crate::text::Fault;
use crate::{Dialect, Reading, Separator, Text};
pub(crate) use decimal_mark::Survey;
pub(crate) use header::{ascend, counts_columns, counts_from, is_entry};
pub(crate) use numbers::{Numbers, is_infinite, looks_numeric, number, weight};
pub(crate) use records::{Cells, MAX_CELLS, Records, Splitter};
pub(crate) use style::Style;

/// How many records are looked at before the rest is read, unless they hold very many cells.
const SAMPLE: usize = 256;
const SAMPLE_CELLS: usize = 1 << 20;

/// One row.
#[derive(Clone)]
pub(crate) struct Record<'t> {
    /// As the file has it.
    pub raw: &'t str,
    /// Trimmed, without the empty ones at the end. There is at least one.
    pub cells: Vec<Cow<'t, str>>,
}

impl Record<'_> {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }
}

/// Whether a tab between numbers marks a cell, which may then be empty, or is just blank space.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tabs {
    Strict,
    Loose,
}

#[derive(Clone)]
pub(crate) struct Sheet<'t> {
    pub text: &'t Text,
    pub splitter: Splitter,
    pub dialect: Dialect,
    /// The names of the columns, once one of the rules in [`header`] has found them.
    pub header: Option<Vec<String>>,
    /// Whether the first row was the header, or was data. `None` if it was something else.
    first_row_is_header: Option<bool>,
    /// The first rows that are not known to be a title or a header.
    pub sample: Vec<Record<'t>>,
    /// The text from those rows on.
    pub body: &'t str,
    pub notes: Vec<String>,
}

impl<'t> Sheet<'t> {
    /// Decides the separator and the comment sign.
    pub fn open(text: &'t Text, dialect: &Dialect, tabs: Tabs) -> Result<Self, Fault> {
        let is_markup = ["<", "{", "[{", "[[", "[\"", "[\n"]
            .iter()
            .any(|start| text.opening().starts_with(start));
        if is_markup && dialect.separator.is_none() {
            return Err(Fault::at(
                text.opening(),
                "it starts with a bracket, as no row of cells does",
            ));
        }
        let (declared, body) = separator::declared(text);
        let mut splitter = Splitter::new(dialect.comment.as_deref(), body);
        splitter.separator = match dialect.separator.or(declared) {
            Some(Separator::Byte(byte)) if !byte.is_ascii() || b"\n\"".contains(&byte) => {
                return Err(Fault::new("a separator must be ASCII, and no quote or line end"));
            }
            Some(separator) => separator,
            None => separator::choose(body, &splitter, tabs)?,
        };
        if dialect.comment.is_none() {
            comments::tell_from_names(body, &mut splitter)?;
        }
        let sample = splitter.records(body).take_sample()?;
        Ok(Self {
            text,
            splitter,
            dialect: dialect.clone(),
            header: None,
            first_row_is_header: Some(false),
            sample,
            body,
            notes: Vec::new(),
        })
    }

    /// Every row of data.
    pub fn records(&self) -> Records<'_, 't> {
        self.splitter.records(self.body)
    }

    /// Takes the first row out of the data.
    pub fn take_row(&mut self) -> Record<'t> {
        let record = self.sample.remove(0);
        self.first_row_is_header = None;
        self.body = self.text.after(record.raw);
        record
    }

    /// Whether a record has a separator after its last cell.
    pub fn ends_in_empty_cell(&self, raw: &str) -> bool {
        let Separator::Byte(separator) = self.splitter.separator else { return false };
        raw.trim_end_matches(' ').ends_with(char::from(separator))
    }

    /// The number of a record's cells, with the empty ones at its end.
    pub fn full_width(&self, raw: &str, cells: usize) -> usize {
        let Separator::Byte(separator) = self.splitter.separator else { return cells };
        let is_empty = |cell: &&str| ["", "\"\""].contains(&cell.trim());
        cells + raw.rsplit(char::from(separator)).take_while(is_empty).count()
    }

    /// Notes something about a row.
    pub fn note(&mut self, row: &str, remark: &str) {
        self.notes.push(format!("line {} {remark}", self.text.line_of(row)));
    }

    /// Whether `holds` is true of every row, with its position.
    pub fn all_rows(&self, mut holds: impl FnMut(usize, &Cells<'t>) -> bool) -> bool {
        let mut records = self.records();
        let mut cells = Cells::new();
        let mut at = 0;
        loop {
            match records.next(&mut cells) {
                Ok(None) => return true,
                Ok(Some(_)) if holds(at, &cells) => at += 1,
                Ok(Some(_)) | Err(_) => return false,
            }
        }
    }

    /// The first cell of a column that `is_wanted`.
    pub fn first_cell(&self, column: usize, is_wanted: impl Fn(&str) -> bool) -> Option<String> {
        let mut found = None;
        self.all_rows(|_, cells| {
            found = cells.get(column).filter(|cell| is_wanted(cell)).map(|cell| cell.to_string());
            found.is_none()
        });
        found
    }

    /// How a column writes its numbers.
    pub fn style(&self, column: usize) -> Style {
        Style::of(self.first_cell(column, Style::is_told_by))
    }

    /// The cells of a column in the first rows.
    pub fn sampled(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.sample.iter().map(move |row| row.cell(column))
    }

    /// Whether those are numbers and gaps alone.
    pub fn is_numeric(&self, column: usize) -> bool {
        let filled = self.sampled(column).filter(|cell| !names::is_missing(cell));
        let numbers = filled.clone().filter(|cell| looks_numeric(cell) || is_infinite(cell));
        let numbers = numbers.count();
        // A stray word is a mistake in a column of numbers, which its line is to be named for.
        numbers > 0 && 4 * numbers >= 3 * filled.count()
    }

    /// Whether a column of three rows or more counts them, from 0 or from 1.
    pub fn counts_rows(&self, column: usize) -> bool {
        let number = |cell: Option<&Cow<'_, str>>| cell?.parse::<usize>().ok();
        let Some(start @ 0..=1) = self.sample.first().and_then(|row| number(row.cells.get(column)))
        else {
            return false;
        };
        self.sample.len() >= 3
            && self.all_rows(|at, cells| number(cells.get(column)) == Some(start + at))
    }

    /// Whether the first rows each have a whole number of their own in a column, as ids are.
    pub fn has_distinct_integers(&self, column: usize) -> bool {
        let mut seen = ahash::AHashSet::new();
        self.sample
            .iter()
            .map(|row| row.cell(column))
            .all(|cell| crate::text::words::is_digits(cell) && seen.insert(cell))
    }

    /// Decides the decimal mark, for the columns that are `used`.
    pub fn numbers(&self, used: impl Fn(usize) -> bool) -> Result<Numbers, Fault> {
        let mut survey = Survey::new(&self.dialect, self.splitter.separator);
        // Between commas, only a quoted cell can hold one.
        let comma = if self.splitter.separator == Separator::Byte(b',') { b'"' } else { b',' };
        if memchr::memchr2(b'.', comma, self.body.as_bytes()).is_some() {
            self.all_rows(|_, cells| {
                for (column, cell) in cells.iter().enumerate() {
                    survey.observe(cell, used(column));
                }
                !survey.is_settled()
            });
        }
        survey.decide()
    }

    /// A column's name in the header, or else its number from 1.
    pub fn column_name(&self, column: usize) -> String {
        let named = self.header.as_ref().and_then(|header| header.get(column));
        named.filter(|name| !name.is_empty()).cloned().unwrap_or_else(|| (column + 1).to_string())
    }

    pub fn reading(&self, format: &'static str, numbers: Numbers) -> Reading {
        Reading {
            separator: Some(self.splitter.separator),
            encoding: Some(self.text.encoding),
            header: Some(self.header.is_some()),
            first_row_is_header: self.first_row_is_header,
            decimal_mark: numbers.mark(),
            ..Reading::of(format)
        }
    }
}

impl<'t> Records<'_, 't> {
    fn take_sample(mut self) -> Result<Vec<Record<'t>>, Fault> {
        let mut sample = Vec::new();
        let mut cells_held = 0;
        while sample.len() < SAMPLE && (cells_held < SAMPLE_CELLS || sample.len() < 4) {
            let mut cells = Cells::new();
            let Some(raw) = self.next(&mut cells)? else { break };
            cells_held += cells.len();
            sample.push(Record { raw, cells });
        }
        Ok(sample)
    }
}
