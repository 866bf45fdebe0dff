//! A table's chosen columns as points.

use cmpopt::conic::Points;
use cmpopt::instances::table::{NumericColumns, Table};
use serde_json::{Map, Value, json};

use super::{Context, Posed};
use crate::Refusal;

/// The rows of a table, as options to choose from.
pub struct Options {
    /// All of the table.
    pub table: Table,
    /// The chosen columns.
    pub(crate) columns: Vec<usize>,
    /// Their numbers.
    pub numeric: NumericColumns,
    name_column: Option<usize>,
}

impl Options {
    /// Chooses the columns with these `names`.
    pub fn new(table: Table, names: &[String]) -> Result<Self, Refusal> {
        let columns = names.iter().map(|name| table.column(name)).collect::<Result<Vec<_>, _>>()?;
        let numeric = table.numeric(&columns)?;
        Ok(Self { name_column: table.name_column(), table, columns, numeric })
    }

    /// A point for each row that has all of its numbers, numbered as that row.
    pub fn points(&self) -> Result<Points, Refusal> {
        let (exponents, digits) = self.numeric.digits();
        Ok(Points::decimal(exponents, digits)?.numbered(self.numeric.rows.clone())?)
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
                None => return Err(format!("column {name:?} is not among --columns").into()),
            }
        }
        Ok(found)
    }

    pub(crate) fn column_name(&self, coordinate: usize) -> &str {
        &self.table.header()[self.columns[coordinate]]
    }

    /// Poses questions about single rows.
    pub(crate) fn pose(&self, context: &Context) -> Posed<'_> {
        let mut posed = Posed::new(context, "option").facts(&self.numeric.rows);
        // In the table's order, so that a transcript does not depend on that of the flags.
        let mut columns: Vec<_> = self.columns.iter().zip(&self.numeric.columns).collect();
        columns.sort_by_key(|(column, _)| **column);
        for (_, numbers) in columns {
            posed = posed.weight_facts(Some(numbers));
        }
        posed.wording.lines = Box::new(|row| {
            let cells = self.named_cells(row[0]).map(|(name, cell)| format!("{name}: {cell}"));
            [self.name(row[0])].into_iter().chain(cells).collect()
        });
        posed
            .asking("do you prefer")
            .size("rows", self.table.rows())
            .size("rows_skipped", self.table.rows() - self.numeric.rows.len())
    }

    fn named_cells(&self, row: u32) -> impl Iterator<Item = (&str, &str)> {
        let named = move |&column: &usize| {
            (self.table.header()[column].as_str(), self.table.cell(row, column))
        };
        self.columns.iter().map(named)
    }
}
