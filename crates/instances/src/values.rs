//! Lists of numbers.

use crate::matrix::Matrix;
use crate::sheet::quantities::Quantity;
use crate::sheet::{Cells, Record, Sheet, Tabs, is_grouped, looks_numeric, names};
use crate::table::{Table, TableOptions};
use crate::text::words::is_digits;
use crate::text::{Fault, quote, quote_all};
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
        let sheet =
            Sheet::open(text, &options.dialect, Tabs::Loose).map_err(|fault| text.locate(fault))?;
        if has_grouping_commas(&sheet, &options.dialect) {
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
            doubt_pairs(&mut sheet, options)?;
        }
        if let Some(lines) = grouped_lines(&sheet, &options.dialect) {
            let doubt = "could be one number with grouped digits";
            let line = lines.iter().find(|line| line.contains(',')).unwrap_or(&lines[0]);
            sheet.note(
                line,
                &format!("{doubt}; it is split at its commas unless you give --separator tab"),
            );
        }
        let is_named = |_, cells: &Cells<'_>| matches!(&cells[..], [name, number] if !looks_numeric(name) && looks_numeric(number));
        let has_positions = sheet.sampled(0).all(is_position);
        let has_names = !has_positions && sheet.all_rows(is_named);
        let skipped = usize::from(has_names || has_positions);
        let style = sheet.numbers(|column| column >= skipped);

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
        Ok(Self {
            numbers,
            names: has_names.then_some(names),
            notes: [&sheet.text.notes[..], &sheet.notes].concat(),
            reading: Reading { header: Some(has_heading), ..sheet.reading("list", style) },
        })
    }

    fn of_table(table: &Table, wanted: Option<&str>) -> Result<Self, InputError> {
        let header = table.header();
        let mut notes = Vec::new();
        let column = match wanted {
            Some(name) => {
                names::find_or_count(Some(header), header.len(), name).map_err(InputError::new)?
            }
            None => column_of_numbers(table, &mut notes)?,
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
            notes: [numeric.notes, notes].concat(),
            reading: numeric.reading,
        })
    }
}

/// The lines below any heading, if commas were taken to separate cells and each is one grouped number.
fn grouped_lines<'t>(sheet: &Sheet<'t>, dialect: &Dialect) -> Option<Vec<&'t str>> {
    let is_guessed =
        dialect.separator.is_none() && sheet.splitter.separator == Separator::Byte(b',');
    let is_heading = |row: &&Record<'_>| row.cells.len() == 1 && !looks_numeric(row.raw.trim());
    let lines =
        Vec::from_iter(sheet.sample.iter().skip_while(is_heading).map(|row| row.raw.trim()));
    let is_one = |line: &&str| {
        let whole = line.split('.').next().unwrap_or_default();
        looks_numeric(line)
            && line.matches(',').count() == whole.matches(',').count()
            && (!whole.contains(',') || is_grouped(whole, &[',']))
    };
    (is_guessed && lines.len() > 1 && lines.iter().all(is_one)).then_some(lines)
}

/// Whether the commas group digits. Nobody writes a number as `000`, and `--decimal-mark point` settles
/// what one comma in a line is.
fn has_grouping_commas(sheet: &Sheet<'_>, dialect: &Dialect) -> bool {
    grouped_lines(sheet, dialect).is_some_and(|lines| {
        let have_one_comma = lines.iter().all(|line| line.matches(',').count() < 2);
        match have_one_comma {
            true => dialect.decimal_mark == Some(DecimalMark::Point),
            false => lines.iter().any(|line| line.contains(",0")),
        }
    })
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
            || sheet.clone().take_r_header())
}

/// Two numbers to a line may be one with a decimal comma, or a count of the lines and a number.
fn doubt_pairs(sheet: &mut Sheet<'_>, options: &ValuesOptions) -> Result<(), Fault> {
    let is_pair = |row: &&Record<'_>| {
        row.cells.len() == 2 && row.cells.iter().all(|cell| looks_numeric(cell))
    };
    let Some(pair) = sheet.sample.iter().find(is_pair) else { return Ok(()) };
    if sheet.sample.len() < 2 || !sheet.all_rows(|_, cells| cells.len() <= 2) {
        return Ok(());
    }
    if sheet.splitter.separator == Separator::Byte(b',') && options.dialect.separator.is_none() {
        return Err(Fault::at(
            pair.raw,
            "this could be two numbers, or one with a comma in it; \
             give --separator comma, --weight 2, or --decimal-mark comma or point",
        ));
    }
    if sheet.counts_rows(0) {
        let doubt = "the first column could number the lines";
        sheet.notes.push(format!("{doubt}; it is read as values unless you give --weight 2"));
    }
    Ok(())
}

/// The column with a telling name, or else the only one that has numbers and is no row id.
fn column_of_numbers(table: &Table, notes: &mut Vec<String>) -> Result<usize, InputError> {
    let header = table.header();
    let has_plain_number =
        |column: usize| (0..table.rows() as u32).any(|row| looks_numeric(table.cell(row, column)));
    let has_numbers = |column: usize| table.is_measured(column) || has_plain_number(column);
    let numeric: Vec<usize> =
        (0..header.len()).filter(|&at| !header[at].is_empty() && has_numbers(at)).collect();
    let mut candidates = numeric.clone();
    candidates.retain(|&column| numeric.len() == 1 || !names::is_row_id(&header[column]));
    if candidates.len() > 1 {
        candidates.retain(|&column| has_plain_number(column));
    }
    let by_name = ["value", "weight", "cost"].iter().find_map(|name| table.column(name).ok());
    let ((Some(column), _) | (None, &[column])) = (by_name, &candidates[..]) else {
        let all = quote_all(header);
        return Err(InputError::new(format!(
            "it is unclear which column holds the numbers; choose among {all} with --weight"
        )));
    };
    if numeric.len() > 1 {
        let name = quote(&header[column]);
        notes.push(format!("the numbers are those of column {name}, unless you give --weight"));
    }
    Ok(column)
}
