//! A matrix with a line for each row, below any title, header or line of sizes.

use std::ops::Range;

use super::{Matrix, MatrixOptions, headings};
use crate::Text;
use crate::sheet::{Cells, Record, Sheet, Tabs, is_entry, totals};
use crate::text::{Fault, LineCounter, plural};

pub(super) fn read(matrix: &mut Matrix, text: &Text, options: &MatrixOptions) -> Result<(), Fault> {
    let mut sheet = Sheet::open(text, &options.dialect, Tabs::Loose)?;
    let has_sizes = headings::take_sizes(&mut sheet, options)?;
    sheet.find_matrix_header(if has_sizes { Some(false) } else { options.header });
    let has_entry = |row: &Record<'_>| row.cells.iter().any(|cell| is_entry(cell));
    let is_grid = options.costs && sheet.header.is_some() && !sheet.sample.is_empty();
    if !is_grid && !sheet.sample.iter().any(has_entry) {
        return Err(Fault::new("there is no row of numbers"));
    }
    let has_row_names =
        options.row_names.unwrap_or_else(|| headings::has_row_names(&sheet, options));
    let skipped = usize::from(has_row_names);
    matrix.columns = width(&sheet, skipped);
    let numbers = sheet.numbers(|column| column >= skipped)?;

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
    if !has_sizes {
        headings::settle(&sheet, matrix, options, has_row_names)?;
    }

    let header = sheet.header.as_deref().unwrap_or_default();
    let corner = header.len().checked_sub(matrix.columns).filter(|_| !header.is_empty());
    matrix.column_names = corner.map(|corner| header[corner..].to_vec());
    matrix.row_names = has_row_names.then_some(row_names);
    drop_totals(matrix, &sheet)?;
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

/// Leaves out a row and a column of totals.
fn drop_totals(matrix: &mut Matrix, sheet: &Sheet<'_>) -> Result<(), Fault> {
    for (axis, kind) in ["row", "column"].into_iter().enumerate() {
        let names = [&matrix.row_names, &matrix.column_names][axis].as_deref().unwrap_or_default();
        let label = |at: usize| names.get(at).map_or("", String::as_str);
        let sizes = [matrix.rows, matrix.columns];
        let strides = [matrix.columns, 1];
        let adds_up = |at, data: Range<usize>| {
            matrix.decimals("numbers").is_ok_and(|cells| {
                (0..sizes[1 - axis]).all(|across| {
                    let number = |at| cells[at * strides[axis] + across * strides[1 - axis]];
                    totals::add_up(at, data.clone(), number)
                })
            })
        };
        let Some(data) = totals::data_beside(kind, sizes[axis], label, &sheet.dialect, adds_up)?
        else {
            continue;
        };
        if let Some(names) = [&mut matrix.row_names, &mut matrix.column_names][axis] {
            *names = names.drain(data.clone()).collect();
        }
        *[&mut matrix.rows, &mut matrix.columns][axis] = data.len();
        matrix.entries.retain(|entry| data.contains(&(entry.place[axis] as usize)));
        for entry in &mut matrix.entries {
            entry.place[axis] -= data.start as u32;
        }
        matrix.notes.push(format!("the {kind} of totals is left out"));
    }
    Ok(())
}
