//! A table's chosen columns as points.

use std::collections::BTreeSet;

use cmpopt::conic::Points;
use cmpopt::instances::table::{NumericColumns, Table};
use cmpopt::instances::{Decimal, Weights};
use serde_json::{Map, Value, json};

use super::{Context, JudgeKind, Setup};
use crate::{Numbers, Refusal};

/// The rows of a table, as options to choose from.
pub struct Options {
    /// All of the table.
    pub table: Table,
    /// The chosen columns.
    pub(crate) columns: Vec<usize>,
    /// Their numbers.
    pub numeric: NumericColumns,
    /// The same as a solver and a simulated judge take them.
    numbers: Vec<Numbers>,
    name_column: Option<usize>,
    /// The columns that an outside judge sees beside the chosen ones.
    sent: Vec<usize>,
}

impl Options {
    /// Chooses the columns with these `names`, where `COLUMN=LEVEL` is a level of a categorical one.
    /// The rows' names are those in the `label` column, or else in the likeliest.
    pub fn new(mut table: Table, names: &[String], label: Option<&str>) -> Result<Self, Refusal> {
        let label = label.map(|name| table.column(name)).transpose()?;
        let name_column = label.or_else(|| table.name_column());
        // A column that merely tells rows apart may be private.
        let sent =
            Vec::from_iter(label.or(name_column.filter(|&column| table.has_plain_names(column))));
        for name in names {
            let source = name.match_indices('=').find_map(|(at, _)| table.column(&name[..at]).ok());
            if let Some(source) = source.filter(|_| table.column(name).is_err()) {
                table.categorical(source)?;
            }
        }
        let columns = names.iter().map(|name| table.column(name)).collect::<Result<Vec<_>, _>>()?;
        let numeric = table.numeric(&columns)?;
        let numbers = numeric.columns.iter().map(|column| Numbers::kept_apart(column)).collect();
        Ok(Self { name_column, table, columns, numeric, numbers, sent })
    }

    /// Lets the judge see the columns with these `names` too.
    pub(crate) fn send(&mut self, names: &[String]) -> Result<(), Refusal> {
        for name in names {
            self.sent.push(self.table.source(self.table.column(name)?));
        }
        Ok(())
    }

    /// What was skipped or assumed, and which columns were rounded.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = self.numeric.notes.clone();
        for (coordinate, numbers) in self.numbers.iter().enumerate() {
            if let Some(step) = numbers.narrow().and_then(Weights::rounding) {
                let name = self.column_name(coordinate);
                notes.push(format!(
                    "column {name:?} is rounded to multiples of 1e{}",
                    step.parts().1
                ));
            }
        }
        notes
    }

    /// A point for each row that has all of its numbers, numbered as that row.
    pub fn points(&self) -> Result<Points, Refusal> {
        fn by_rows<T: Clone>(columns: &[impl AsRef<[T]>], rows: usize) -> Vec<T> {
            let row = |row: usize| columns.iter().map(move |column| column.as_ref()[row].clone());
            (0..rows).flat_map(row).collect()
        }
        let rows = &self.numeric.rows;
        let narrow: Option<Vec<&Weights>> = self.numbers.iter().map(Numbers::narrow).collect();
        let points = match narrow {
            Some(columns) => {
                let (digits, exponents): (Vec<_>, _) =
                    columns.into_iter().map(Weights::parts).unzip();
                Points::decimal(exponents, by_rows(&digits, rows.len()))
            }
            None => {
                let columns = Vec::from_iter(self.numbers.iter().map(Numbers::fractions));
                Points::rational(columns.len(), by_rows(&columns, rows.len()))
            }
        };
        Ok(points?.numbered(rows.clone())?)
    }

    /// The cost of each row under these `weights`, of which each chosen column has one.
    pub fn costs(&self, weights: &[Decimal]) -> Numbers {
        Numbers::costs(&self.numeric.rows, &self.numbers, weights)
    }

    /// The row's name, or else its place below the header, counted from 1.
    pub fn name(&self, row: u32) -> String {
        match self.name_column {
            Some(column) => self.table.cell(row, column).into(),
            None => format!("row {}", row + 1),
        }
    }

    /// The row's chosen cells, by their columns' names.
    pub fn cells(&self, row: u32) -> Value {
        let cells = self.named_cells(row).map(|(name, cell)| (name.to_owned(), json!(cell)));
        cells.collect::<Map<_, _>>().into()
    }

    /// The positions of `names` among the chosen columns, each of which may be named once.
    pub(crate) fn coordinates<'a>(
        &self,
        names: impl Iterator<Item = &'a String>,
    ) -> Result<Vec<usize>, Refusal> {
        let mut found = Vec::new();
        for name in names {
            let column = self.table.column(name)?;
            match self.columns.iter().position(|&chosen| chosen == column) {
                Some(at) if !found.contains(&at) => found.push(at),
                Some(_) => return Err(format!("column {name:?} is given twice").into()),
                None if self.columns.iter().any(|&level| self.table.source(level) == column) => {
                    return Err(format!(
                        "column {name:?} is categorical, so name a level: {name}=LEVEL"
                    )
                    .into());
                }
                None => return Err(format!("column {name:?} is not among --columns").into()),
            }
        }
        Ok(found)
    }

    pub(crate) fn column_name(&self, coordinate: usize) -> &str {
        &self.table.header()[self.columns[coordinate]]
    }

    /// Poses questions about single rows.
    pub(crate) fn setup(&self, context: &Context) -> Setup<'_> {
        let mut setup = Setup::new(context, "option").facts(&self.numeric.rows);
        // In the table's order, so that a transcript does not depend on that of the flags.
        let mut columns: Vec<_> =
            self.columns.iter().zip(self.numeric.columns.iter().zip(&self.numbers)).collect();
        columns.sort_by_key(|(column, _)| **column);
        for (_, (column, kept)) in columns {
            setup = setup.column_facts(column, kept);
        }
        setup.wording.lines = Box::new(|row| {
            let further = self
                .sent
                .iter()
                .filter(|&&column| Some(column) != self.name_column && !self.is_chosen(column));
            let further = further.map(|&column| {
                (self.table.header()[column].as_str(), self.table.cell(row[0], column))
            });
            let cells = self
                .named_cells(row[0])
                .chain(further)
                .map(|(name, cell)| format!("{name}: {cell}"));
            [self.name(row[0])].into_iter().chain(cells).collect()
        });
        if context.judge == JudgeKind::Program {
            let rows = 0..self.table.rows() as u32;
            setup.rows = Some(rows.map(|row| self.sent_cells(row).to_string()).collect());
        }
        setup
            .asking("do you prefer")
            .size("rows", self.table.rows())
            .size("rows_skipped", self.table.rows() - self.numeric.rows.len())
    }

    fn is_chosen(&self, column: usize) -> bool {
        self.columns.iter().any(|&chosen| self.table.source(chosen) == column)
    }

    /// The cells of a row that a program may see. A column with no name of its own goes by its number.
    fn sent_cells(&self, row: u32) -> Value {
        let chosen = self.columns.iter().map(|&column| self.table.source(column));
        let mut cells = Map::new();
        for column in BTreeSet::from_iter(chosen.chain(self.sent.iter().copied())) {
            let name = &self.table.header()[column];
            let is_own = !name.is_empty() && !cells.contains_key(name);
            let key = if is_own { name.clone() } else { format!("column {}", column + 1) };
            cells.insert(key, json!(self.table.cell(row, column)));
        }
        cells.into()
    }

    fn named_cells(&self, row: u32) -> impl Iterator<Item = (&str, &str)> {
        let mut shown: Vec<usize> =
            self.columns.iter().map(|&column| self.table.source(column)).collect();
        shown.dedup();
        shown
            .into_iter()
            .map(move |column| (self.table.header()[column].as_str(), self.table.cell(row, column)))
    }
}

/// Reads one member of `--weights`.
pub(crate) fn column_weight(text: &str) -> Result<(String, Decimal), String> {
    let (column, number) = text.rsplit_once('=').ok_or("expected COLUMN=NUMBER")?;
    let weight = number.trim().parse::<Decimal>().map_err(|error| error.to_string())?;
    Ok((column.into(), weight))
}
