//! A matrix with a line for each row, below any title, header or line of sizes.

use ahash::AHashSet;

use super::{Matrix, MatrixOptions};
use crate::sheet::{Cells, Record, Sheet, Tabs, ascend, counts_columns, is_entry, names};
use crate::text::words::is_digits;
use crate::text::{Fault, LineCounter, plural};
use crate::{Separator, Text};

pub(super) fn read(matrix: &mut Matrix, text: &Text, options: &MatrixOptions) -> Result<(), Fault> {
    let mut sheet = Sheet::open(text, &options.dialect, Tabs::Loose)?;
    let has_sizes = take_sizes(&mut sheet, options)?;
    sheet.find_matrix_header(if has_sizes { Some(false) } else { options.header });
    let has_entry = |row: &Record<'_>| row.cells.iter().any(|cell| is_entry(cell));
    let is_grid = options.costs && sheet.header.is_some() && !sheet.sample.is_empty();
    if !is_grid && !sheet.sample.iter().any(has_entry) {
        return Err(Fault::new("there is no row of numbers"));
    }
    let has_row_names = options.row_names.unwrap_or_else(|| has_row_names(&mut sheet, options));
    let skipped = usize::from(has_row_names);
    matrix.columns = width(&sheet, skipped);
    let numbers = sheet.numbers(|column| column >= skipped);

    let mut row_names = Vec::new();
    let mut lines = LineCounter::new(text);
    let mut records = sheet.records();
    let mut cells = Cells::new();
    while let Some(raw) = records.next(&mut cells)? {
        let found = cells.len() - skipped;
        let is_padded = found < matrix.columns && (sheet.ends_in_empty_cell(raw) || found == 0);
        if found != matrix.columns && !is_padded {
            let cause =
                format!("{} where the first row has {}", plural(found, "number"), matrix.columns);
            return Err(Fault::at(raw, cause));
        }
        cells.resize(skipped + matrix.columns, "".into());
        row_names.extend(has_row_names.then(|| cells[0].to_string()));
        let line = lines.line_of(raw);
        for (column, cell) in (0..).zip(&cells[skipped..]).filter(|(_, cell)| *cell != "0") {
            let plain = numbers.plain(cell).map_err(|cause| Fault::at(raw, cause))?;
            matrix.push(line, [matrix.rows as u32, column], &plain)?;
        }
        matrix.rows += 1;
    }
    if options.costs && options.format.is_none() {
        doubt_pairs(&mut sheet, matrix, skipped)?;
    }
    if !has_sizes {
        doubt_headings(&mut sheet, matrix, options, has_row_names)?;
    }

    let header = sheet.header.as_deref().unwrap_or_default();
    let corner = header.len().checked_sub(matrix.columns).filter(|_| !header.is_empty());
    matrix.column_names = corner.map(|corner| header[corner..].to_vec());
    for (names, kind) in [(&row_names[..], "row"), (header, "column")] {
        if names
            .last()
            .is_some_and(|last| ["total", "grandtotal", "sum"].contains(&names::key(last).as_str()))
        {
            matrix
                .notes
                .push(format!("the last {kind} looks like a total, and is used like any other"));
        }
    }
    matrix.row_names = has_row_names.then_some(row_names);
    matrix.reading = sheet.reading("rows", numbers);
    matrix.notes.extend(sheet.notes);
    Ok(())
}

/// The number of columns, after the `skipped` one of names. Rows may end in empty cells.
fn width(sheet: &Sheet<'_>, skipped: usize) -> usize {
    let first = &sheet.sample[0];
    let own = first.cells.len() - skipped;
    if own > 0 && !sheet.ends_in_empty_cell(first.raw) {
        return own;
    }
    let widths =
        sheet.sample.iter().map(|row| row.cells.len()).chain(sheet.header.as_ref().map(Vec::len));
    widths.max().unwrap_or(skipped) - skipped
}

/// Takes out a first row that counts the rows and columns below it, if it can be no row itself.
fn take_sizes(sheet: &mut Sheet<'_>, options: &MatrixOptions) -> Result<bool, Fault> {
    let Some(first) = sheet.sample.first().filter(|_| options.header != Some(false)) else {
        return Ok(false);
    };
    let counts: Option<Vec<usize>> =
        first.cells.iter().take(3).map(|cell| cell.parse().ok()).collect();
    let (rows, columns) = match counts.as_deref() {
        Some(&[size]) => (size, size),
        Some(&[rows, columns]) => (rows, columns),
        _ => return Ok(false),
    };
    let mut below = 0;
    let fits = sheet.all_rows(|at, cells| {
        below = at;
        at == 0 || at <= rows && cells.len() == columns
    });
    if !fits || below != rows || rows == 0 {
        return Ok(false);
    }
    let raw = first.raw;
    if options.header.is_none() && first.cells.len() == columns {
        let doubt = "could be the matrix's size, or its first row";
        if options.costs && rows + 1 != columns {
            return Err(Fault::at(raw, format!("this {doubt}; choose with --header yes or no")));
        }
        sheet.note(raw, &format!("{doubt}; it is read as a row unless you give --header yes"));
        return Ok(false);
    }
    sheet.take_row();
    sheet.note(raw, "taken as the matrix's size");
    Ok(true)
}

fn has_row_names(sheet: &mut Sheet<'_>, options: &MatrixOptions) -> bool {
    let header = sheet.header.as_deref().unwrap_or_default();
    if let [corner, others @ ..] = header
        && others.iter().any(|name| is_entry(name))
        && !is_entry(corner)
    {
        if corner.is_empty()
            && options.header.is_none()
            && sheet.splitter.separator != Separator::Blanks
        {
            let note = "the first row starts with an empty cell, so it and the first column are taken as names";
            sheet.notes.push(format!("{note}; if that is a gap, give --header no"));
        }
        return true;
    }
    let is_called_id = header.first().is_some_and(|corner| names::is_row_id(corner));
    let has_width_of_square = || sheet.all_rows(|at, _| at + 1 < header.len());
    let is_name =
        |cells: &Cells<'_>| !is_entry(&cells[0]) && (cells.len() > 1 || !header.is_empty());
    header.first().is_some_and(String::is_empty)
        || options.costs && is_called_id && has_width_of_square()
        || sheet.all_rows(|_, cells| is_name(cells))
            && !sheet.all_rows(|_, cells| names::is_missing(&cells[0]))
}

/// Three columns may be a row, a column and a cost. The first are `skipped` if they were taken as names.
fn doubt_pairs(sheet: &mut Sheet<'_>, matrix: &Matrix, skipped: usize) -> Result<(), Fault> {
    if skipped + matrix.columns != 3 || matrix.rows <= matrix.columns {
        return Ok(());
    }
    let rows = sheet.sample.len();
    let variety = |column| AHashSet::from_iter(sheet.sampled(column)).len();
    let pairs = AHashSet::from_iter(sheet.sampled(0).zip(sheet.sampled(1)));
    let is_id = |cell: &str| is_digits(cell) || !is_entry(cell);
    let has_pairs = pairs.len() == rows
        && variety(0).max(variety(1)) < rows
        && pairs.iter().all(|&(row, column)| is_id(row) && is_id(column));
    let header = sheet.header.as_deref().unwrap_or_default();
    let ends_in_cost = header.last().is_some_and(|name| names::is_weight(name));
    let starts_with_label =
        header.first().is_some_and(|name| !name.is_empty() && names::is_row_label(name));
    let doubt = "this could be a matrix, or a pair and its cost on each line";
    if ends_in_cost && (has_pairs || skipped > 0) || has_pairs && starts_with_label {
        return Err(Fault::new(format!(
            "{doubt}; give --format rows, or use `matching --max-size`"
        )));
    }
    if has_pairs {
        sheet.notes.push(format!(
            "{doubt}; it is read as a matrix, and `matching --max-size` reads pairs"
        ));
    }
    Ok(())
}

/// A first row or column that counts upwards may have been headings. In costs that are not square it
/// would be one more worker or job, so there the user must say.
fn doubt_headings(
    sheet: &mut Sheet<'_>,
    matrix: &Matrix,
    options: &MatrixOptions,
    has_row_names: bool,
) -> Result<(), Fault> {
    let first = &sheet.sample[0];
    let is_oblong = options.costs && matrix.rows != matrix.columns;
    let has_spare_row = is_oblong && matrix.rows == matrix.columns + 1;
    let has_spare_column = is_oblong && matrix.columns == matrix.rows + 1;
    let may_be_header = options.header.is_none() && sheet.header.is_none();
    let may_be_names = options.row_names.is_none() && !has_row_names;
    let corner = sheet.header.as_ref().map(|header| &header[0]);

    let is_of_pandas = first.cells[0] == "0" && sheet.splitter.separator != Separator::Blanks;
    let row_counts = counts_columns(&first.cells) && (is_of_pandas || has_spare_row);
    let row_ascends = || first.cells.len() > 3 && ascend(&first.cells[1..]);
    let column_counts = || (corner.is_some() || has_spare_column) && sheet.counts_rows(0);
    let is_called_label = is_oblong && corner.is_some_and(|corner| names::is_row_label(corner));
    const ROW: (&str, &str) = ("the first row could number the columns", "--header");
    const COLUMN: (&str, &str) = ("the first column could number the rows", "--row-names");
    let ((doubt, flag), is_likely) = match () {
        () if may_be_header && row_counts => (ROW, true),
        () if may_be_names && (is_called_label || column_counts()) => (COLUMN, true),
        () if may_be_header && has_row_names && has_spare_row && row_ascends() => (ROW, false),
        () if may_be_names
            && corner.is_some()
            && has_spare_column
            && sheet.has_distinct_integers(0) =>
        {
            (COLUMN, false)
        }
        () => return Ok(()),
    };
    if is_oblong && is_likely {
        return Err(Fault::new(format!("{doubt}, or hold costs; choose with {flag} yes or no")));
    }
    sheet.notes.push(format!("{doubt}; it is read as entries unless you give {flag} yes"));
    Ok(())
}
