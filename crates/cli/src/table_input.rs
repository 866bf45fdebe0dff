//! A table's chosen columns as points.

use cmpopt::conic::Points;
use cmpopt::instances::table::{NumericColumns, Table};
use serde_json::{Map, Value, json};

use crate::exit::Exit;
use crate::terminal;

pub struct Options {
    pub table: Table,
    pub columns: Vec<usize>,
    pub numeric: NumericColumns,
    pub points: Points,
}

impl Options {
    pub fn new(table: Table, names: &[String]) -> Result<Self, Exit> {
        let columns = names.iter().map(|name| table.column(name)).collect::<Result<Vec<_>, _>>()?;
        let numeric = table.numeric(&columns)?;
        terminal::note(&numeric.notes);
        let (exponents, digits) = numeric.digits();
        let points = Points::decimal(exponents, digits)?.numbered(numeric.rows.clone())?;
        Ok(Self { table, columns, numeric, points })
    }

    /// The row's name, or else its place below the header, counted from 1.
    pub fn labels(&self, row: u32) -> Value {
        json!([self.table.name_column().map_or_else(
            || format!("row {}", row + 1),
            |column| self.table.cell(row, column).into()
        )])
    }

    /// The row's chosen cells.
    pub fn cells(&self, row: u32) -> Value {
        let cell = |&column: &usize| {
            (self.table.header()[column].clone(), json!(self.table.cell(row, column)))
        };
        self.columns.iter().map(cell).collect::<Map<_, _>>().into()
    }
}
