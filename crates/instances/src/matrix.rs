//! Matrices: plain rows, CSV, Matrix Market, SMS, and OR-Library assignment costs.

#[cfg(feature = "gmp")]
mod exact;

use crate::graph::matrix_market::{Symmetry, is_banner, visit_entries};
use crate::text::{Dialect, count, index, looks_numeric, plural, quote};
use crate::{Decimal, InputError, Text};

/// The most rows or columns that a matrix may have.
pub const MAX_SIDE: usize = 1_000_000;
/// The most rows that a matrix of costs may have, since all of its cells are held.
const MAX_COST_SIDE: usize = 10_000;

/// A matrix whose entries are still text, so that they can be of any size.
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    origin: String,
    rows: usize,
    columns: usize,
    entries: Vec<Entry>,
    column_names: Option<Vec<String>>,
    row_names: Option<Vec<String>>,
    notes: Vec<String>,
}

#[derive(Clone, Debug)]
struct Entry {
    line: usize,
    place: [u32; 2],
    /// With a decimal point, if any, and no grouping.
    text: Box<str>,
}

fn is_entry(cell: &str) -> bool {
    cell.split_once('/').map_or_else(
        || looks_numeric(cell),
        |(above, below)| looks_numeric(above) && looks_numeric(below),
    )
}

impl Matrix {
    /// Reads a matrix in any format but OR-Library's. Plain rows may have a header and row names.
    pub fn read(text: &Text) -> Result<Self, InputError> {
        let first = text.lines().find(|(_, line)| !line.is_empty()).map_or("", |(_, line)| line);
        let mut matrix =
            Self { origin: text.name.clone(), notes: text.notes.clone(), ..Self::default() };
        let is_sms = matches!(first.split_whitespace().collect::<Vec<_>>()[..], [rows, _, "M" | "I" | "R" | "m"] if looks_numeric(rows));
        let read = match () {
            () if is_banner(first) => matrix.read_market(text),
            () if is_sms => matrix.read_sms(text),
            () => matrix.read_rows(text),
        };
        let checked = read.and_then(|()| matrix.check());
        checked.map(|()| matrix).map_err(|error| error.within(&text.name))
    }

    /// Like [`read`](Self::read), and also OR-Library's layout: n on a line of its own, and then
    /// n² costs wrapped at any width.
    pub fn read_costs(text: &Text) -> Result<Self, InputError> {
        let mut lines =
            text.lines().filter(|(_, line)| !line.is_empty() && !line.starts_with('#')).peekable();
        let Some((at, size)) =
            lines.next().filter(|(_, line)| line.parse::<u64>().is_ok() && lines.peek().is_some())
        else {
            return Self::read(text);
        };
        let size =
            count(size, "rows", MAX_COST_SIDE, at).map_err(|error| error.within(&text.name))?;
        let words = lines
            .flat_map(|(line, content)| content.split_whitespace().map(move |word| (line, word)));
        let entry = |(at, (line, word)): (usize, (usize, &str))| Entry {
            line,
            place: [at / size.max(1), at % size.max(1)].map(|i| i as u32),
            text: word.into(),
        };
        let entries: Vec<Entry> = words.enumerate().map(entry).collect();
        if entries.len() != size * size {
            return Err(InputError::at(
                at,
                format!("{size} by {size} costs promised, {} found", entries.len()),
            )
            .within(&text.name));
        }
        Ok(Self {
            origin: text.name.clone(),
            rows: size,
            columns: size,
            entries,
            notes: text.notes.clone(),
            ..Self::default()
        })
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

    /// Every cell of a square matrix, row by row.
    pub fn costs(&self) -> Result<Vec<Decimal>, InputError> {
        let Self { rows, columns, .. } = *self;
        if rows != columns || rows > MAX_COST_SIDE {
            let cause = format!(
                "costs must be square, with at most {MAX_COST_SIDE} rows, not {rows} by {columns}"
            );
            return Err(InputError::new(cause).within(&self.origin));
        }
        let mut cells = vec![Decimal::default(); rows * columns];
        for entry in &self.entries {
            let cost = entry
                .text
                .parse::<Decimal>()
                .map_err(|error| InputError::at(entry.line, error.cause).within(&self.origin))?;
            cells[entry.place[0] as usize * columns + entry.place[1] as usize] = cost;
        }
        Ok(cells)
    }

    fn check(&mut self) -> Result<(), InputError> {
        if self.rows.max(self.columns) > MAX_SIDE {
            return Err(InputError::new(format!(
                "{} by {} is past the limit of {MAX_SIDE} a side",
                self.rows, self.columns
            )));
        }
        self.entries.sort_by_key(|entry| entry.place);
        match self.entries.windows(2).find(|pair| pair[0].place == pair[1].place) {
            Some([first, second]) => Err(InputError::at(
                second.line,
                format!("line {} has given this entry already", first.line),
            )),
            _ => Ok(()),
        }
    }

    fn read_market(&mut self, text: &Text) -> Result<(), InputError> {
        let header = visit_entries(text, |header, line, [row, column], value| {
            let value = value.unwrap_or("1");
            self.entries.push(Entry { line, place: [row, column], text: value.into() });
            let mirrored = match (header.symmetry, value.strip_prefix('-')) {
                (Symmetry::General, _) => return Ok(()),
                (Symmetry::Symmetric, _) => value.into(),
                (Symmetry::Skew, Some(positive)) => positive.into(),
                (Symmetry::Skew, None) => format!("-{}", value.trim_start_matches('+')).into(),
            };
            self.entries.extend((row != column).then_some(Entry {
                line,
                place: [column, row],
                text: mirrored,
            }));
            Ok(())
        })?;
        (self.rows, self.columns) = (header.rows, header.columns);
        Ok(())
    }

    fn read_sms(&mut self, text: &Text) -> Result<(), InputError> {
        let mut ended = false;
        for (nth, (line, content)) in text
            .lines()
            .filter(|(_, line)| !line.is_empty() && !line.starts_with(['#', '%']))
            .enumerate()
        {
            match content.split_whitespace().collect::<Vec<_>>()[..] {
                [rows, columns, _] if nth == 0 => {
                    (self.rows, self.columns) = (
                        count(rows, "rows", MAX_SIDE, line)?,
                        count(columns, "columns", MAX_SIDE, line)?,
                    )
                }
                ["0", "0", "0"] if !ended => ended = true,
                [row, column, value] if !ended => {
                    let place = [
                        index(row, "row", self.rows, line)?,
                        index(column, "column", self.columns, line)?,
                    ];
                    self.entries.push(Entry { line, place, text: value.into() });
                }
                _ => {
                    return Err(InputError::at(
                        line,
                        format!(
                            "expected `ROW COLUMN VALUE` before the closing `0 0 0`, found {}",
                            quote(content)
                        ),
                    ));
                }
            }
        }
        if ended {
            Ok(())
        } else {
            Err(InputError::new("the closing `0 0 0` is missing, so the file may be cut short"))
        }
    }

    fn read_rows(&mut self, text: &Text) -> Result<(), InputError> {
        let dialect = Dialect::sniff(text, true);
        let mut records = dialect.head(text, usize::MAX)?;
        // A header has no number in it, or starts with the empty corner above the row names.
        let is_heading =
            |cells: &[String]| !cells.iter().any(|cell| is_entry(cell)) || cells[0].is_empty();
        let headings = records.iter().take_while(|record| is_heading(&record.1)).count();
        if headings == records.len() {
            return Err(InputError::new("there is no row of numbers"));
        }
        let mut headings: Vec<_> = records.drain(..headings).collect();
        let corner = headings.last().is_some_and(|header| header.1[0].is_empty());
        if let Some((line, cells)) = headings.last()
            && cells.iter().any(|cell| is_entry(cell))
        {
            self.notes.push(format!(
                "line {line} starts with an empty cell, so it and the first column are taken as names"
            ));
        }
        if corner || records.iter().all(|record| !is_entry(&record.1[0]) && record.1.len() > 1) {
            self.row_names = Some(records.iter_mut().map(|record| record.1.remove(0)).collect());
        }
        (self.rows, self.columns) = (records.len(), records[0].1.len());
        let widths = self.columns..=self.columns + usize::from(self.row_names.is_some());
        let header = headings.pop_if(|header| widths.contains(&header.1.len()));
        self.column_names = header.map(|(_, names)| names[names.len() - self.columns..].to_vec());
        self.notes
            .extend(headings.iter().map(|(line, _)| format!("line {line} skipped as a title")));

        let mut style = dialect.numbers();
        records.iter().flat_map(|record| &record.1).for_each(|cell| style.observe(cell));
        for (row, (line, cells)) in (0..).zip(&records) {
            if cells.len() != self.columns {
                return Err(InputError::at(
                    *line,
                    format!(
                        "{} where the first row has {}",
                        plural(cells.len(), "number"),
                        self.columns
                    ),
                ));
            }
            for (column, cell) in (0..).zip(cells).filter(|(_, cell)| *cell != "0") {
                let text = style.plain(cell).map_err(|error| InputError::at(*line, error.cause))?;
                self.entries.push(Entry { line: *line, place: [row, column], text: text.into() });
            }
        }
        Ok(())
    }
}
