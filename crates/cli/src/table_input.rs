//! A table's chosen columns as points.

use std::cell::RefCell;
use std::cmp::Ordering;

use cmpopt::conic::{Answer, Contenders, Points};
use cmpopt::instances::table::{NumericColumns, Table};
use cmpopt::oracle::{Difference, Question};
use cmpopt::{Error, Oracle};
use serde_json::{Map, Value, json};

use crate::exit::Exit;
use crate::judge::{RunArgs, Subject};
use crate::terminal;

pub struct Options {
    pub table: Table,
    pub columns: Vec<usize>,
    pub numeric: NumericColumns,
    pub points: Points,
    names: Option<usize>,
}

impl Options {
    pub fn new(table: Table, names: &[String]) -> Result<Self, Exit> {
        let columns = names.iter().map(|name| table.column(name)).collect::<Result<Vec<_>, _>>()?;
        let numeric = table.numeric(&columns)?;
        terminal::note(&numeric.notes);
        let (exponents, digits) = numeric.digits();
        let points = Points::decimal(exponents, digits)?.numbered(numeric.rows.clone())?;
        Ok(Self { names: table.name_column(), table, columns, numeric, points })
    }

    /// The row's name, or else its place below the header, counted from 1.
    fn name(&self, row: u32) -> String {
        self.names.map_or_else(
            || format!("row {}", row + 1),
            |column| self.table.cell(row, column).into(),
        )
    }

    pub fn labels(&self, row: u32) -> Value {
        json!([self.name(row)])
    }

    pub fn subject(&self, run: &RunArgs) -> Subject<'_> {
        let cell = |row, column: usize| {
            format!("{}: {}", self.table.header()[column], self.table.cell(row, column))
        };
        let lines = move |row: &[u32]| {
            [self.name(row[0])]
                .into_iter()
                .chain(self.columns.iter().map(|&column| cell(row[0], column)))
                .collect()
        };
        // In the table's order, so that a transcript does not depend on that of the flags.
        let mut columns: Vec<_> = self.columns.iter().zip(&self.numeric.columns).collect();
        columns.sort_by_key(|(column, _)| **column);
        let subject = run.subject("option").facts(&self.numeric.rows);
        columns
            .into_iter()
            .map(|(_, numbers)| Some(numbers))
            .fold(subject, Subject::weights)
            .shown(lines)
    }

    /// The row's chosen cells.
    pub fn cells(&self, row: u32) -> Value {
        let cell = |&column: &usize| {
            (self.table.header()[column].clone(), json!(self.table.cell(row, column)))
        };
        self.columns.iter().map(cell).collect::<Map<_, _>>().into()
    }
}

/// Shows `contenders` every answer, those from a transcript included.
pub struct Watched<'a, 'p, O> {
    pub judge: O,
    pub contenders: Option<&'a RefCell<Contenders<'p>>>,
}

impl<O: Oracle> Oracle for Watched<'_, '_, O> {
    type Error = O::Error;

    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error<O::Error>> {
        let (answer, mut rows) = (self.judge.ask(question)?, Difference::default());
        rows.read(question);
        if let (Some(contenders), &[a], &[b]) =
            (self.contenders, &rows.only_a[..], &rows.only_b[..])
        {
            contenders.borrow_mut().learn(Answer::new(a, b, answer));
        }
        Ok(answer)
    }
}
