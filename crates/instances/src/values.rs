//! Lists of numbers.

use crate::choice::Choice;
use crate::matrix::Matrix;
use crate::sheet::quantities::Quantity;
use crate::sheet::weight::{self, Column, Found, Purpose};
use crate::sheet::{Cells, Numbers, Record, Sheet, Tabs, looks_numeric, names, totals};
use crate::table::{Table, TableOptions};
use crate::text::words::is_digits;
use crate::text::{Fault, quote_all};
use crate::{Decimal, DecimalMark, Dialect, InputError, Reading, Separator, Text, memory};

cmpopt_core::options! {
    /// Options of [`Values::read`]. What is left at `None` is told from the file.
    ValuesOptions {
        /// Whether the file is a table, one column of which holds the numbers.
        table: Option<bool> = None,
        /// That column, by name or by number from 1.
        column: Option<String> = None,
        /// Whether the first row is a header.
        header: Option<bool> = None,
        /// How rows and cells are written.
        dialect: Dialect = Dialect::default(),
    }
}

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
    /// How the file was read.
    pub reading: Reading,
}

impl Values {
    /// Reads a list.
    pub fn read(text: &Text, options: &ValuesOptions) -> Result<Self, InputError> {
        if Matrix::is_declared(text) {
            return Self::of_matrix(&Matrix::read(text, &Default::default())?);
        }
        let sheet = Sheet::open(text, &options.dialect, Tabs::Loose);
        let sheet =
            sheet.map_err(|fault| text.locate_undeclared(fault, "a list", "list, table"))?;
        if has_commas_in_numbers(&sheet, options).map_err(|fault| text.locate(fault))? {
            let dialect = options.dialect.clone().separator(Some(Separator::Byte(b'\t')));
            return Self::read(text, &options.clone().dialect(dialect));
        }
        let headings = match options.header {
            Some(false) => 0,
            Some(true) => count_headings(&sheet).max(1).min(sheet.sample.len()),
            None => count_headings(&sheet),
        };
        if options.table.unwrap_or_else(|| options.column.is_some() || is_table(&sheet, headings)) {
            let is_named = options.column.as_ref().is_some_and(|name| !looks_numeric(name));
            let header = options.header.unwrap_or(headings > 0 || is_named);
            let table =
                TableOptions::default().header(Some(header)).dialect(options.dialect.clone());
            let read = Self::of_table(&Table::read(text, &table)?, options.column.as_deref());
            return read.map_err(|error| error.within(&text.name));
        }
        Self::of_list(sheet, headings, options).map_err(|fault| text.locate(fault))
    }

    /// Row by row.
    fn of_matrix(matrix: &Matrix) -> Result<Self, InputError> {
        Ok(Self {
            numbers: matrix.decimals("numbers")?,
            names: None,
            notes: matrix.notes().to_vec(),
            reading: matrix.reading().clone(),
        })
    }

    fn of_list(
        mut sheet: Sheet<'_>,
        headings: usize,
        options: &ValuesOptions,
    ) -> Result<Self, Fault> {
        let has_heading =
            headings > 0 && (headings < sheet.sample.len() || options.header == Some(true));
        for _ in 0..if has_heading { headings } else { 0 } {
            let heading = sheet.take_row();
            sheet.note(heading.raw, "taken as a heading");
        }
        if options.table.is_none() {
            let is_numbered = sheet.counts_rows(0) && sheet.all_rows(|_, cells| cells.len() == 2);
            Choice::of("the first column")
                .or(true, "values", "--format list", false)
                .or(is_numbered, "the lines' numbers", "--weight 2", true)
                .settle()?;
        }
        if let Some(first) =
            sheet.sample.first().filter(|_| options.header.is_none() && !has_heading)
        {
            Choice::of("this")
                .or(true, "values", "--header no", false)
                .or(counts_items(&sheet), "a count of the items", "--header yes", true)
                .settle_at(first.raw)?;
        }
        let is_named = |_, cells: &Cells<'_>| matches!(&cells[..], [name, number] if !looks_numeric(name) && looks_numeric(number));
        let has_positions = sheet.sampled(0).all(is_position);
        let has_names = !has_positions && sheet.all_rows(is_named);
        let skipped = usize::from(has_names || has_positions);
        let style = sheet.numbers(|column| column >= skipped)?;

        let mut numbers = Vec::new();
        let mut names = Vec::new();
        let mut records = sheet.records();
        let mut cells = Cells::new();
        while let Some(raw) = records.next(&mut cells)? {
            names.extend(cells[..skipped].iter().map(|name| name.to_string()));
            memory::reserve(&mut numbers, cells.len(), "numbers")?;
            for cell in &cells[skipped..] {
                numbers.push(style.parse(cell).map_err(|cause| Fault::at(raw, cause))?);
            }
        }
        let label = |at: usize| names.get(at).filter(|_| has_names).map_or("", String::as_str);
        let adds_up = |at, data| totals::add_up(at, data, |at| numbers[at]);
        if let Some(data) = totals::data_rows(numbers.len(), label, &options.dialect, adds_up)? {
            if has_names {
                names = names.drain(data.clone()).collect();
            }
            numbers = numbers.drain(data).collect();
            sheet.notes.push("the total is left out".into());
        }
        Ok(Self {
            numbers,
            names: has_names.then_some(names),
            notes: [&sheet.text.notes[..], &sheet.notes].concat(),
            reading: Reading { header: Some(has_heading), ..sheet.reading("list", style) },
        })
    }

    fn of_table(table: &Table, wanted: Option<&str>) -> Result<Self, InputError> {
        let header = table.header();
        let column = match wanted {
            Some(name) => {
                names::find_or_count(Some(header), header.len(), name).map_err(InputError::new)?
            }
            None => column_of_numbers(table)?,
        };
        let numeric = table.numeric(&[column])?;
        let rows = 0..table.rows() as u32;
        if let Some(row) = rows.clone().find(|row| numeric.rows.binary_search(row).is_err()) {
            return Err(InputError::new(format!("row {} has no number", row + 1)));
        }
        let names = |column| rows.clone().map(|row| table.cell(row, column).to_owned()).collect();
        Ok(Self {
            names: table.name_column().map(names),
            numbers: numeric.columns.concat(),
            notes: numeric.notes,
            reading: numeric.reading,
        })
    }
}

/// Whether the commas that were taken to separate cells are within one number on each line.
fn has_commas_in_numbers(sheet: &Sheet<'_>, options: &ValuesOptions) -> Result<bool, Fault> {
    let is_guessed =
        options.dialect.separator.is_none() && sheet.splitter.separator == Separator::Byte(b',');
    let is_heading = |row: &&Record<'_>| row.cells.len() == 1 && !looks_numeric(row.raw.trim());
    let lines =
        Vec::from_iter(sheet.sample.iter().skip_while(is_heading).map(|row| row.raw.trim()));
    let is_one = |line: &&str| {
        let reads_with = |mark| {
            Numbers::with(Some(mark)).parse(line).is_ok()
                && !line.starts_with(',')
                && !line.contains(' ')
        };
        reads_with(DecimalMark::Point) || reads_with(DecimalMark::Comma)
    };
    if !is_guessed || options.column.is_some() || lines.len() < 2 || !lines.iter().all(is_one) {
        return Ok(false);
    }
    // Nobody writes a number as `000`.
    let has_zeros = lines.iter().any(|line| {
        line.split(',')
            .skip(1)
            .any(|cell| cell.len() > 1 && cell.starts_with('0') && !cell.starts_with("0."))
    });
    let may_be_marks = lines.iter().all(|line| line.matches(',').count() < 2);
    let is_declared = options.dialect.decimal_mark.is_some() && may_be_marks;
    let advice = if may_be_marks { "--decimal-mark" } else { "--separator tab" };
    Choice::of("this")
        .or(!has_zeros && !is_declared, "several numbers", "--separator comma", false)
        .or(true, "one with commas in it", advice, true)
        .settle_at(lines.iter().find(|line| line.contains(',')).unwrap_or(&lines[0]))
}

/// Whether the first line counts the later numbers, or the later lines with or without one for a target.
fn counts_items(sheet: &Sheet<'_>) -> bool {
    let first = &sheet.sample[0].cells;
    let Some(count @ 3..) = first[0].parse::<usize>().ok().filter(|_| first.len() <= 2) else {
        return false;
    };
    let (mut lines, mut numbers) = (0, 0);
    sheet.all_rows(|at, cells| {
        (lines, numbers) = (at, numbers + cells.len());
        at <= count.saturating_add(1)
    });
    let has_target = first.len() == 1
        && sheet.sample.get(1).is_some_and(|row| row.cells.len() == 1)
        && numbers > lines + 1;
    count == numbers - first.len() || count == lines - usize::from(has_target)
}

/// R starts each line of a vector with its position, such as `[13]`.
fn is_position(cell: &str) -> bool {
    cell.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).is_some_and(is_digits)
}

/// The rows at the top that have no number. pandas heads a series with an empty corner and a zero.
fn count_headings(sheet: &Sheet<'_>) -> usize {
    let is_heading = |row: &&Record<'_>| {
        matches!(&row.cells[..], [corner, _] if corner.is_empty() && sheet.sample[0].raw == row.raw)
            || !row.cells.iter().any(|cell| looks_numeric(cell))
    };
    let without_numbers = sheet.sample.iter().take_while(is_heading).count();
    let has_quantity = |row: &Record<'_>| row.cells.iter().any(|cell| Quantity::of(cell).is_some());
    match without_numbers == sheet.sample.len() {
        true => sheet.sample.iter().position(has_quantity).unwrap_or(without_numbers),
        false => without_numbers,
    }
}

fn is_table(sheet: &Sheet<'_>, headings: usize) -> bool {
    let (above, below) = sheet.sample.split_at(headings);
    let is_wide = |row: &Record<'_>| row.cells.len() > 1;
    let is_text = |cell: &std::borrow::Cow<'_, str>| !cell.is_empty() && !looks_numeric(cell);
    let all_below = |holds: &dyn Fn(&Cells<'_>) -> bool| {
        sheet.all_rows(|at, cells| at < headings || holds(cells))
    };
    let is_whole = above.last().is_some_and(is_wide) && all_below(&|cells| cells.len() > 1);
    // A named row that lacks its number is narrow, and at the top looks like one more heading.
    let has_named_rows = sheet.splitter.separator != Separator::Blanks
        && above.iter().any(is_wide)
        && all_below(&|cells| cells.iter().any(is_text));
    let has_unit =
        |row: &Record<'_>| Quantity::of(row.raw).is_some_and(|quantity| quantity.unit != [""; 2]);
    !below.is_empty()
        && (is_whole
            || has_named_rows
            || below.iter().all(has_unit)
            || sheet.has_quoted_row_names() && sheet.clone().take_short_header())
}

/// The column with a telling name, or else the only one that could hold the values.
fn column_of_numbers(table: &Table) -> Result<usize, InputError> {
    let header = table.header();
    let columns = header
        .iter()
        .enumerate()
        .map(|(at, name)| Column { name, cells: table.cells_of(at).take(256).collect() });
    match weight::choose(&Vec::from_iter(columns), Purpose::Values) {
        Found::Named(column) | Found::Sole(column) => Ok(column),
        _ if header.len() == 1 => Ok(0),
        Found::Doubt(why) | Found::Unfit(why) => Err(InputError::new(why.cause)),
        Found::None => Err(InputError::new(format!("none of {} holds numbers", quote_all(header)))),
    }
}
