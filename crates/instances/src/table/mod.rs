//! Tables with a header: CSV, TSV and their relatives.

mod numeric;

use std::ops::Range;

pub use numeric::NumericColumns;

use crate::sheet::quantities::Quantity;
use crate::sheet::{Cells, Sheet, Tabs, looks_numeric, names, totals};
use crate::text::{Fault, LineCounter, Strings, plural, quote, spelling};
use crate::{Dialect, InputError, Reading, Separator, Text, memory};

/// The most levels of a categorical column.
const MAX_LEVELS: usize = 200;

cmpopt_core::options! {
    /// Options of [`Table::read`].
    TableOptions {
        /// Whether there is a header, as is assumed. Without one the columns are called 1, 2 and so on.
        header: Option<bool> = None,
        /// How rows and cells are written.
        dialect: Dialect = Dialect::default(),
    }
}

/// A table of text cells. Rows count from 0 below the header, and blank ones do not count.
#[derive(Clone, Debug)]
pub struct Table {
    origin: String,
    /// The file's columns, and then those of `levels`.
    header: Vec<String>,
    cells: Strings,
    rows: Vec<Row>,
    levels: Vec<Level>,
    dialect: Dialect,
    reading: Reading,
    notes: Vec<String>,
}

#[derive(Clone, Debug)]
struct Row {
    line: u32,
    /// Empty cells at the end are left off.
    cells: Range<u32>,
}

/// An indicator: one where `column` has one of these `spellings`, and else zero.
#[derive(Clone, Debug)]
struct Level {
    column: usize,
    spellings: Vec<String>,
}

impl Table {
    /// Reads a table. Lines above the header that are under half its width are a title.
    pub fn read(text: &Text, options: &TableOptions) -> Result<Self, InputError> {
        let sheet = open(text, &options.dialect);
        let sheet =
            sheet.map_err(|fault| text.locate_undeclared(fault, "a table", "csv, tsv, blanks"))?;
        Self::of(sheet, options).map_err(|fault| text.locate(fault))
    }

    fn of(mut sheet: Sheet<'_>, options: &TableOptions) -> Result<Self, Fault> {
        sheet.find_table_header(options.header)?;
        let numbered = || {
            let width = sheet.sample.iter().map(|row| row.cells.len()).max().unwrap_or(0);
            (1..=width).map(|number| number.to_string()).collect()
        };
        let mut table = Self {
            origin: sheet.text.name.clone(),
            header: sheet.header.clone().unwrap_or_else(numbered),
            cells: Strings::default(),
            rows: Vec::new(),
            levels: Vec::new(),
            dialect: options.dialect.clone(),
            reading: sheet.reading("table", Default::default()),
            notes: [&sheet.text.notes[..], &sheet.notes].concat(),
        };
        let mut lines = LineCounter::new(sheet.text);
        let mut records = sheet.records();
        let mut cells = Cells::new();
        while let Some(raw) = records.next(&mut cells)? {
            if cells.len() > table.header.len() {
                let cause = format!(
                    "{} where the header has {}",
                    plural(cells.len(), "cell"),
                    table.header.len()
                );
                return Err(Fault::at(raw, cause));
            }
            let start = table.cells.len() as u32;
            cells.iter().try_for_each(|cell| table.cells.push(cell))?;
            memory::reserve(&mut table.rows, 1, "rows")?;
            table.rows.push(Row {
                line: lines.line_of(raw) as u32,
                cells: start..table.cells.len() as u32,
            });
        }
        table.drop_totals()?;
        Ok(table)
    }

    fn drop_totals(&mut self) -> Result<(), Fault> {
        let label = |row: usize| {
            let mut cells = (0..self.header.len()).map(|column| self.cell(row as u32, column));
            cells.find(|cell| !cell.is_empty() && !looks_numeric(cell)).unwrap_or_default()
        };
        let adds_up = |at: usize, data: Range<usize>| {
            let columns = (0..self.header.len()).filter_map(|column| self.numeric(&[column]).ok());
            columns.into_iter().any(|read| {
                let place = |row: usize| read.rows.binary_search(&(row as u32)).ok();
                let number =
                    |row| place(row).map_or_else(Default::default, |place| read.columns[0][place]);
                number(at) != Default::default() && totals::add_up(at, data.clone(), number)
            })
        };
        if let Some(data) = totals::data_rows(self.rows(), label, &self.dialect, adds_up)? {
            self.rows = self.rows.drain(data).collect();
            self.notes.push("the row of totals is left out".into());
        }
        Ok(())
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
        if let Some(level) = self.level(column) {
            return match self.cell(row, level.column) {
                own if level.spellings.iter().any(|spelling| spelling == own) => "1",
                other if is_level(other) => "0",
                _ => "",
            };
        }
        let at = self.rows[row as usize].cells.clone().nth(column);
        at.map_or("", |at| self.cells.get(at as usize))
    }

    /// The column of this name. Case, and blanks against underscores, matter only to break a tie.
    pub fn column(&self, name: &str) -> Result<usize, InputError> {
        names::find(&self.header, name).map_err(|cause| self.error(cause))
    }

    /// Adds a column `NAME=LEVEL` of ones and zeros for each value in `column`, unless that has been
    /// done, and returns those columns.
    pub fn categorical(&mut self, column: usize) -> Result<Vec<usize>, InputError> {
        let of_column = |table: &Self| -> Vec<usize> {
            let all = 0..table.header.len();
            all.filter(|&at| table.level(at).is_some_and(|level| level.column == column)).collect()
        };
        if of_column(self).is_empty() {
            let mut names = Vec::<String>::new();
            for cell in self.cells_of(column).filter(|cell| is_level(cell)) {
                if names.iter().all(|name| name != cell) {
                    names.push(cell.into());
                }
                if names.len() > MAX_LEVELS {
                    let name = quote(&self.header[column]);
                    return Err(self
                        .error(format!("column {name} is past the limit of {MAX_LEVELS} levels")));
                }
            }
            let firsts = spelling::firsts(&names, self.dialect.names)
                .map_err(|fault| self.error(fault.cause))?;
            for (name, at) in names.iter().zip(0..).filter(|&(_, at)| firsts[at as usize] == at) {
                let spellings = names
                    .iter()
                    .zip(&firsts)
                    .filter(|(_, first)| **first == at)
                    .map(|(own, _)| own.clone());
                self.header.push(format!("{}={name}", self.header[column]));
                self.levels.push(Level { column, spellings: spellings.collect() });
            }
        }
        Ok(of_column(self))
    }

    /// The file's column that `column` is, or that it stands for a level of.
    pub fn source(&self, column: usize) -> usize {
        self.level(column).map_or(column, |level| level.column)
    }

    /// The column of the rows' names: one that is called so, or else the text column that best tells rows apart.
    /// It must have a new value in half of them.
    pub fn name_column(&self) -> Option<usize> {
        let variety = |column: usize| {
            self.cells_of(column)
                .filter(|cell| !cell.is_empty() && !looks_numeric(cell))
                .collect::<ahash::AHashSet<_>>()
                .len()
        };
        let is_called_so = |column: usize| names::is_name(&self.header[column]);
        let texts = (0..self.header.len()).rev().filter(|&column| !self.is_measured(column));
        let telling = texts
            .map(|column| (variety(column), column))
            .filter(|(variety, _)| 2 * variety > self.rows());
        let rank = |&(variety, column): &(usize, usize)| {
            (is_called_so(column), !self.has_codes(column), variety)
        };
        // Names that repeat, or are numbers, are still better than codes.
        let best = telling.max_by_key(rank).map(|(_, column)| column);
        let plain = best.filter(|&column| !self.has_codes(column) || is_called_so(column));
        plain.or_else(|| (0..self.header.len()).find(|&column| is_called_so(column))).or(best)
    }

    /// Whether a column is plainly the rows' names, and not some other text that happens to tell them apart.
    /// That is so if it is called a name, or if it comes first and holds words.
    pub fn has_plain_names(&self, column: usize) -> bool {
        let name = &self.header[column];
        names::is_name(name) || column == 0 && !names::is_private(name) && !self.has_codes(column)
    }

    /// Whether most cells look like identity numbers, telephone numbers or mail addresses.
    fn has_codes(&self, column: usize) -> bool {
        let is_code = |cell: &&str| {
            let digits = cell.chars().filter(char::is_ascii_digit).count();
            let letters = cell.chars().filter(|c| c.is_alphabetic()).count();
            cell.contains('@')
                || digits > 4 && digits > letters
                || digits >= 4 && !cell.contains(|c: char| c.is_lowercase() || c == ' ')
        };
        2 * self.cells_of(column).filter(is_code).count() > self.rows()
    }

    /// Whether a column has numbers with one unit, or with none.
    fn is_measured(&self, column: usize) -> bool {
        let filled = self.cells_of(column).filter(|cell| !names::is_missing(cell));
        let mut units = filled.map(|cell| Quantity::of(cell).map(|quantity| quantity.unit));
        units.next().flatten().is_some_and(|first| units.all(|unit| unit == Some(first)))
    }

    pub(crate) fn cells_of(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.rows() as u32).map(move |row| self.cell(row, column))
    }

    fn level(&self, column: usize) -> Option<&Level> {
        self.levels.get(column.checked_sub(self.header.len() - self.levels.len())?)
    }

    fn error(&self, cause: impl Into<String>) -> InputError {
        InputError::new(cause).within(&self.origin)
    }
}

/// Among categories, `none` is one more.
fn is_level(cell: &str) -> bool {
    !names::is_missing(cell) || cell.eq_ignore_ascii_case("none")
}

/// In a table of one column, a blank is part of its name, or stands before a unit.
fn open<'t>(text: &'t Text, dialect: &Dialect) -> Result<Sheet<'t>, Fault> {
    let sheet = Sheet::open(text, dialect, Tabs::Strict)?;
    let has_one_name = sheet.sample.first().is_some_and(|row| row.cells.len() == 1);
    let is_one_cell = |line: &str| match Quantity::of(line) {
        Some(Quantity { unit: ["", ""], .. }) => !line.contains(char::is_whitespace),
        Some(_) => has_one_name,
        None => names::is_missing(line),
    };
    let is_guessed_blanks =
        dialect.separator.is_none() && sheet.splitter.separator == Separator::Blanks;
    if is_guessed_blanks && text.lines().skip(1).all(is_one_cell) {
        return Sheet::open(
            text,
            &dialect.clone().separator(Some(Separator::Byte(b'\t'))),
            Tabs::Strict,
        );
    }
    Ok(sheet)
}
