//! Matrices: plain rows, CSV, brackets, R's printing, Matrix Market, SMS, TSPLIB and OR-Library's costs.

mod brackets;
mod costs;
#[cfg(feature = "gmp")]
mod exact;
mod headings;
mod or_library;
mod printed;
mod rows;
mod sparse;
mod tsplib;

pub use costs::{Absent, CostOptions, Costs};

use crate::market::Market;
use crate::text::{Fault, Strings};
use crate::tsplib::Tsplib;
use crate::{Decimal, Dialect, InputError, Reading, Text, doubles, memory};

/// The most rows or columns that a matrix may have.
pub const MAX_SIDE: usize = crate::sheet::MAX_CELLS - 1;

const FLAGS: &str = "rows, brackets, mtx, sms, or-library, or-library-sparse, printed, tsplib";

/// A matrix file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MatrixFormat {
    /// A line for each row, with an optional header and row names.
    Rows,
    /// Rows in brackets, as Python, MATLAB and Mathematica print them.
    Brackets,
    /// Matrix Market.
    MatrixMarket,
    /// SMS.
    Sms,
    /// n on a line of its own, and then n² costs wrapped at any width.
    OrLibrary,
    /// n on a line of its own, and then a row, a column and a cost on each line.
    OrLibrarySparse,
    /// As R prints a matrix, in one block of columns or several.
    Printed,
    /// TSPLIB's distances, with `inf` on the diagonal.
    Tsplib,
}

cmpopt_core::options! {
    /// Options of [`Matrix::read`]. What is left at `None` is told from the file.
    MatrixOptions {
        /// The format.
        format: Option<MatrixFormat> = None,
        /// Whether the first row names the columns, or gives the size.
        header: Option<bool> = None,
        /// Whether the first column names the rows.
        row_names: Option<bool> = None,
        /// How rows and cells are written.
        dialect: Dialect = Dialect::default(),
        /// Whether these are the costs of an assignment. OR-Library's formats are then recognised,
        /// and a row or column that may be a heading is never read as one more worker or job.
        costs: bool = false,
    }
}

/// A matrix whose entries are still text, so that they can be of any size.
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    origin: String,
    rows: usize,
    columns: usize,
    /// In order of place. A dense matrix leaves its zeros out.
    entries: Vec<Stored>,
    texts: Strings,
    /// Whether the file leaves cells out.
    is_sparse: bool,
    column_names: Option<Vec<String>>,
    row_names: Option<Vec<String>>,
    /// Those of the text come first.
    notes: Vec<String>,
    notes_of_text: usize,
    reading: Reading,
}

#[derive(Clone, Copy, Debug)]
struct Stored {
    place: [u32; 2],
    line: u32,
    text: u32,
}

/// A cell that the file lists.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'m> {
    pub place: [u32; 2],
    /// With a decimal point, if any, and no grouping.
    pub text: &'m str,
    line: u32,
    origin: &'m str,
}

impl Entry<'_> {
    pub fn decimal(&self) -> Result<Decimal, InputError> {
        doubles::parse(self.text).map_err(|error| self.error(error.cause))
    }

    fn error(&self, cause: impl Into<String>) -> InputError {
        InputError::at(self.line as usize, cause).within(self.origin)
    }
}

impl Matrix {
    /// Reads a matrix in any [`MatrixFormat`].
    pub fn read(text: &Text, options: &MatrixOptions) -> Result<Self, InputError> {
        let mut matrix = Self {
            origin: text.name.clone(),
            notes: text.notes.clone(),
            notes_of_text: text.notes.len(),
            ..Self::default()
        };
        let format = match options.format {
            Some(format) => format,
            None if Market::has_banner(text) => MatrixFormat::MatrixMarket,
            None if sparse::has_sms_header(text) => MatrixFormat::Sms,
            None if Tsplib::has_header(text) => MatrixFormat::Tsplib,
            None if printed::has_marks(text) || printed::has_blocks(text) => MatrixFormat::Printed,
            None if brackets::inside(text).is_some() => MatrixFormat::Brackets,
            None if options.costs && options.header != Some(false) => {
                or_library::choose(text).map_err(|fault| text.locate(fault))?
            }
            None => MatrixFormat::Rows,
        };
        let read = match format {
            MatrixFormat::Rows => rows::read(&mut matrix, text, options),
            MatrixFormat::Brackets => brackets::read(&mut matrix, text),
            MatrixFormat::MatrixMarket => sparse::read_market(&mut matrix, text),
            MatrixFormat::Sms => sparse::read_sms(&mut matrix, text),
            MatrixFormat::Printed => printed::read(&mut matrix, text),
            MatrixFormat::Tsplib => tsplib::read(&mut matrix, text),
            MatrixFormat::OrLibrary => or_library::read_dense(&mut matrix, text),
            MatrixFormat::OrLibrarySparse => or_library::read_sparse(&mut matrix, text),
        };
        let pairs = if options.costs { ", and `matching --max-size` reads pairs" } else { "" };
        read.map_err(|fault| match (options.format, format) {
            (None, MatrixFormat::Rows) => {
                text.locate_undeclared(fault, "rows", &format!("{FLAGS}{pairs}"))
            }
            _ => text.locate(fault),
        })?;
        matrix.check().map_err(|error| error.within(&text.name))?;
        Ok(matrix)
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// A row's name in the file, or else its number from 1.
    pub fn row_name(&self, row: usize) -> String {
        self.row_names.as_ref().map_or_else(|| (row + 1).to_string(), |names| names[row].clone())
    }

    /// A column's name in the header, or else its number from 1.
    pub fn column_name(&self, column: usize) -> String {
        self.column_names
            .as_ref()
            .map_or_else(|| (column + 1).to_string(), |names| names[column].clone())
    }

    /// What was skipped or assumed, for the user to be told.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// How the file was read.
    pub fn reading(&self) -> &Reading {
        &self.reading
    }

    /// Whether `text` is plainly in a format that only matrices have.
    pub(crate) fn is_declared(text: &Text) -> bool {
        Market::has_banner(text) || Self::is_printed_by_r(text) || brackets::inside(text).is_some()
    }

    pub(crate) fn is_printed_by_r(text: &Text) -> bool {
        printed::has_marks(text)
    }

    /// The notes, without those on the encoding.
    pub(crate) fn own_notes(&self) -> &[String] {
        &self.notes[self.notes_of_text..]
    }

    /// Whether the file names the rows, and whether the columns.
    pub(crate) fn has_names(&self) -> [bool; 2] {
        [self.row_names.is_some(), self.column_names.is_some()]
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = Entry<'_>> + Clone {
        self.entries.iter().map(|&Stored { place, line, text }| Entry {
            place,
            text: self.texts.get(text as usize),
            line,
            origin: &self.origin,
        })
    }

    fn push(&mut self, line: usize, place: [u32; 2], text: &str) -> Result<(), Fault> {
        memory::reserve(&mut self.entries, 1, "entries")?;
        self.entries.push(Stored { place, line: line as u32, text: self.texts.len() as u32 });
        Ok(self.texts.push(text)?)
    }

    fn check(&mut self) -> Result<(), InputError> {
        let Self { rows, columns, .. } = *self;
        if rows.max(columns) > MAX_SIDE {
            return Err(InputError::new(format!(
                "{rows} by {columns} is past the limit of {MAX_SIDE} a side"
            )));
        }
        self.entries.sort_unstable_by_key(|entry| (entry.place, entry.line));
        match self.entries.windows(2).find(|pair| pair[0].place == pair[1].place) {
            Some([first, second]) => {
                let cause = format!("line {} has given this entry already", first.line);
                Err(InputError::at(second.line as usize, cause))
            }
            _ => Ok(()),
        }
    }
}
