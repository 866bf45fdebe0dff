//! Whether the first row and column of a plain matrix hold entries.

use ahash::AHashSet;

use super::{Matrix, MatrixOptions};
use crate::Separator;
use crate::choice::Choice;
use crate::sheet::{Cells, Sheet, ascend, counts_columns, is_entry, names};
use crate::text::Fault;
use crate::text::words::is_digits;

fn whole_numbers(cells: &[impl AsRef<str>]) -> Vec<usize> {
    cells.iter().take(3).map_while(|cell| cell.as_ref().parse().ok()).collect()
}

/// Takes out a first row that counts the rows and columns below it.
pub(super) fn take_sizes(sheet: &mut Sheet<'_>, options: &MatrixOptions) -> Result<bool, Fault> {
    let Some(first) = sheet.sample.first().filter(|_| options.header != Some(false)) else {
        return Ok(false);
    };
    let (raw, width) = (first.raw, first.cells.len());
    let (rows, columns) = match whole_numbers(&first.cells)[..] {
        [size] if width == 1 => (size, size),
        [rows, columns] if width == 2 => (rows, columns),
        _ => return Ok(false),
    };
    let mut below = 0;
    let fits = sheet.all_rows(|at, cells| {
        below = at;
        at == 0 || at <= rows && cells.len() == columns
    });
    let may_be_row = options.header.is_none() && width == columns;
    let is_size = Choice::of("this")
        .or(may_be_row, "the matrix's first row", "--header no", false)
        .or(
            fits && below == rows && rows > usize::from(may_be_row),
            "its size",
            "--header yes",
            true,
        )
        .settle_at(raw)?;
    if is_size {
        sheet.take_row();
        sheet.note(raw, "taken as the matrix's size");
    }
    Ok(is_size)
}

pub(super) fn has_row_names(sheet: &Sheet<'_>, options: &MatrixOptions) -> bool {
    let header = sheet.header.as_deref().unwrap_or_default();
    let has_corner = matches!(header, [corner, others @ ..] if corner.is_empty() || !is_entry(corner) && others.iter().any(|name| is_entry(name)));
    let is_called_id = header.first().is_some_and(|corner| names::is_row_id(corner));
    let has_width_of_square = || sheet.all_rows(|at, _| at + 1 < header.len());
    let is_name =
        |cells: &Cells<'_>| !is_entry(&cells[0]) && (cells.len() > 1 || !header.is_empty());
    has_corner
        || options.costs && is_called_id && has_width_of_square()
        || sheet.all_rows(|_, cells| is_name(cells))
            && !sheet.all_rows(|_, cells| names::is_missing(&cells[0]))
}

/// Fails if the rows that gave `matrix` could as well be something else.
pub(super) fn settle(
    sheet: &Sheet<'_>,
    matrix: &Matrix,
    options: &MatrixOptions,
    has_row_names: bool,
) -> Result<(), Fault> {
    let first = &sheet.sample[0];
    let header = sheet.header.as_deref().unwrap_or_default();
    let has_spare_row = options.costs && matrix.rows == matrix.columns + 1;
    let has_spare_column = options.costs && matrix.columns == matrix.rows + 1;
    let is_table_of_pairs = options.costs
        && options.format.is_none()
        && matrix.rows > matrix.columns
        && matrix.columns + usize::from(has_row_names) == 3;
    Choice::of("this")
        .or(true, "a matrix", "--format rows", false)
        .or(
            is_table_of_pairs && has_pairs(sheet, has_row_names),
            "a pair and its cost on each line",
            "it to `matching --max-size`",
            true,
        )
        .settle()?;

    if options.header.is_none() && header.is_empty() {
        let is_mirrored = first.cells.iter().map(|cell| &**cell).eq(sheet.sampled(0));
        let is_of_pandas = first.cells[0] == "0"
            && sheet.splitter.separator != Separator::Blanks
            && !is_mirrored
            && matrix.rows > 1;
        let numbers_columns = counts_columns(&first.cells) && (is_of_pandas || has_spare_row);
        let names_columns =
            has_row_names && has_spare_row && first.cells.len() > 3 && ascend(&first.cells[1..]);
        Choice::of("this")
            .or(true, "a row of entries", "--header no", false)
            .or(numbers_columns || names_columns, "the columns' numbers", "--header yes", true)
            .or(
                !has_row_names && starts_with_sizes(sheet, matrix),
                "the sizes of a matrix in another layout",
                "the matrix as rows or Matrix Market",
                true,
            )
            .settle_at(first.raw)?;
    }
    if let [corner, others @ ..] = header {
        let may_be_gap = corner.is_empty()
            && others.iter().all(|name| is_entry(name))
            && !ascend(others)
            && sheet.is_numeric(0);
        Choice::of("the first row")
            .or(true, "a header", "--header yes", true)
            .or(may_be_gap && options.header.is_none(), "entries after a gap", "--header no", false)
            .settle()?;
    }
    let is_called_label =
        options.costs && header.first().is_some_and(|corner| names::is_row_label(corner));
    let counts_rows = || (!header.is_empty() || has_spare_column) && sheet.counts_rows(0);
    // `Problem 1` above two columns may as well be their title.
    let may_be_titled = options.costs
        && matrix.columns == 1
        && !is_called_label
        && !header.is_empty()
        && sheet.is_numeric(0);
    let is_open = if has_row_names { may_be_titled } else { is_called_label || counts_rows() };
    Choice::of("the first column")
        .or(true, "entries", "--row-names no", false)
        .or(options.row_names.is_none() && is_open, "the rows' numbers", "--row-names yes", true)
        .settle()
        .map(drop)
}

/// Whether the first row starts with the sizes, and all entries follow on it, or each has a line with its place.
fn starts_with_sizes(sheet: &Sheet<'_>, matrix: &Matrix) -> bool {
    let [rows, columns, third] = whole_numbers(&sheet.sample[0].cells)[..] else { return false };
    let mut seen = AHashSet::new();
    let mut has_place = |cells: &Cells<'_>| matches!(whole_numbers(cells)[..], [row, column, ..] if (1..=rows).contains(&row) && (1..=columns).contains(&column) && seen.insert((row, column)));
    matrix.rows == 1
        && rows.min(columns) > 1
        && rows.checked_mul(columns) == matrix.columns.checked_sub(2)
        || matrix.columns == 3
            && third > 2
            && matrix.rows - 1 == third
            && sheet.all_rows(|at, cells| at == 0 || has_place(cells))
}

/// Whether three columns look like a row, a column and a cost.
fn has_pairs(sheet: &Sheet<'_>, has_row_names: bool) -> bool {
    let rows = sheet.sample.len();
    let varieties = [0, 1].map(|column| AHashSet::from_iter(sheet.sampled(column)).len());
    let pairs = AHashSet::from_iter(sheet.sampled(0).zip(sheet.sampled(1)));
    let is_id = |cell: &str| is_digits(cell) || !is_entry(cell);
    let are_pairs = pairs.len() == rows
        && varieties.iter().all(|&variety| variety < rows)
        && pairs.iter().all(|&(row, column)| is_id(row) && is_id(column));
    let are_numbered = (0..2).all(|column| {
        sheet
            .sampled(column)
            .all(|cell| cell.parse().ok().is_none_or(|id: usize| id <= varieties[column]))
    });
    let header = sheet.header.as_deref().unwrap_or_default();
    let ends_in_cost = header.last().is_some_and(|name| names::is_weight(name));
    let starts_with_label =
        header.first().is_some_and(|name| !name.is_empty() && names::is_row_label(name));
    ends_in_cost && has_row_names
        || are_pairs && (ends_in_cost || starts_with_label || are_numbered)
}
