//! Lists of numbers.

use crate::table::Table;
use crate::text::{Dialect, looks_numeric};
use crate::{Decimal, InputError, Text};

/// A list of numbers, in any layout: one to a line, several to a line, or the one numeric column
/// of a table.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Values {
    /// The numbers in file order.
    pub numbers: Vec<Decimal>,
    /// A name for each, if a table gives them.
    pub names: Option<Vec<String>>,
    /// What was skipped or assumed, for the user to be told.
    pub notes: Vec<String>,
}

impl Values {
    /// Reads a list.
    pub fn read(text: &Text) -> Result<Self, InputError> {
        Self::read_records(text).map_err(|error| error.within(&text.name))
    }

    fn read_records(text: &Text) -> Result<Self, InputError> {
        let dialect = Dialect::sniff(text, true);
        let mut records = dialect.head(text, usize::MAX)?;
        let has_text = |record: &(usize, Vec<String>)| {
            record.1.iter().any(|cell| !cell.is_empty() && !looks_numeric(cell))
        };
        let headings = records
            .iter()
            .take_while(|record| !record.1.iter().any(|cell| looks_numeric(cell)))
            .count();
        let is_wide = |record: &(usize, Vec<String>)| record.1.len() > 1;
        let (above, below) = records.split_at(headings);
        let is_whole_table = above.last().is_some_and(is_wide) && below.iter().all(is_wide);
        // A named row that lacks its number is narrow, and at the top looks like one more heading.
        let has_named_rows =
            dialect != Dialect::Blanks && above.iter().any(is_wide) && below.iter().all(has_text);
        if !below.is_empty() && (is_whole_table || has_named_rows) {
            return Self::read_table(text);
        }
        let mut notes = text.notes.clone();
        if headings < records.len() {
            notes.extend(
                records
                    .drain(..headings)
                    .map(|(line, _)| format!("line {line} taken as a heading")),
            );
        }
        let split_by_commas = dialect == Dialect::Delimited(b',')
            && records.len() > 1
            && records.iter().all(|record| record.1.len() <= 2);
        if let Some((line, _)) = records
            .iter()
            .find(|record| split_by_commas && record.1.len() == 2 && !has_text(record))
        {
            return Err(InputError::at(
                *line,
                "this could be two numbers, or one with a comma in it; write one number to a line, with a decimal point",
            ));
        }
        let named = records.iter().all(|(_, cells)| matches!(&cells[..], [name, number] if !looks_numeric(name) && looks_numeric(number)));
        let names = (named && !records.is_empty())
            .then(|| records.iter_mut().map(|record| record.1.remove(0)).collect());

        let mut style = dialect.numbers();
        let cells =
            || records.iter().flat_map(|(line, cells)| cells.iter().map(move |cell| (*line, cell)));
        cells().for_each(|(_, cell)| style.observe(cell));
        Ok(Self {
            numbers: cells()
                .map(|(line, cell)| style.parse(cell, line))
                .collect::<Result<_, _>>()?,
            names,
            notes,
        })
    }

    fn read_table(text: &Text) -> Result<Self, InputError> {
        let table = Table::read(text)?;
        let rows = 0..table.rows() as u32;
        let is_numeric = |&column: &usize| {
            !table.header()[column].is_empty()
                && rows.clone().any(|row| looks_numeric(table.cell(row, column)))
        };
        let by_name = ["value", "weight", "cost"].iter().find_map(|name| table.column(name).ok());
        let candidates: Vec<usize> = (0..table.header().len()).filter(is_numeric).collect();
        let column = match (by_name, &candidates[..]) {
            (Some(column), _) | (None, &[column]) => column,
            _ => {
                return Err(InputError::new(
                    "it is unclear which column holds the numbers; name that one `value`",
                ));
            }
        };
        let mut numeric = table.numeric(&[column])?;
        if candidates.len() > 1 {
            numeric
                .notes
                .push(format!("the numbers are those of column {:?}", table.header()[column]));
        }
        if let Some(row) = rows.clone().find(|row| numeric.rows.binary_search(row).is_err()) {
            return Err(InputError::new(format!("row {} has no number", row + 1)));
        }
        let names = table
            .name_column()
            .map(|column| rows.clone().map(|row| table.cell(row, column).to_owned()).collect());
        Ok(Self {
            numbers: rows.map(|row| numeric.columns[0].total(&[row])).collect(),
            names,
            notes: numeric.notes,
        })
    }
}
