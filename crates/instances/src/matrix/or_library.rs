//! OR-Library's two layouts of assignment costs. Both start with the size on a line of its own.

use super::sparse::triple;
use super::{MAX_SIDE, Matrix, MatrixFormat};
use crate::choice::Choice;
use crate::text::words::{count, index, is_digits};
use crate::text::{Fault, LineCounter, quote};
use crate::{Reading, Text};

pub(super) const SPARSE: &str = "OR-Library, sparse";

fn content(text: &Text) -> impl Iterator<Item = &str> + Clone {
    text.lines().filter(|line| !line.starts_with('#'))
}

/// Which layout the whole file fits, if it starts like either.
pub(super) fn choose(text: &Text) -> Result<MatrixFormat, Fault> {
    let mut lines = content(text).peekable();
    let size =
        lines.next().filter(|line| is_digits(line)).and_then(|line| line.parse::<usize>().ok());
    let Some(size) = size.filter(|_| lines.peek().is_some()) else { return Ok(MatrixFormat::Rows) };
    let is_dense =
        Some(lines.clone().flat_map(str::split_whitespace).count()) == size.checked_mul(size);
    let mut seen = ahash::AHashSet::new();
    let is_sparse =
        lines.all(|line| place(line, size).is_ok_and(|(place, _)| !is_dense || seen.insert(place)));
    Choice::of("this")
        .or(is_dense, "every cost", "--format or-library", MatrixFormat::OrLibrary)
        .or(
            is_sparse,
            "a row, a column and a cost on each line",
            "--format or-library-sparse",
            MatrixFormat::OrLibrarySparse,
        )
        .settle()
}

fn place(line: &str, size: usize) -> Result<([u32; 2], &str), Fault> {
    let misfit = || Fault::at(line, format!("expected `ROW COLUMN COST`, found {}", quote(line)));
    let [row, column, cost] = triple(line).ok_or_else(misfit)?;
    Ok(([index(row, "row", size)?, index(column, "column", size)?], cost))
}

/// Reads the size, and returns its line.
fn start<'t>(matrix: &mut Matrix, text: &'t Text, format: &'static str) -> Result<&'t str, Fault> {
    let first = content(text).next().ok_or_else(|| Fault::new("the input is empty"))?;
    matrix.rows = count(first, "rows", MAX_SIDE)?;
    matrix.columns = matrix.rows;
    matrix.reading = Reading::of(format);
    Ok(first)
}

pub(super) fn read_dense(matrix: &mut Matrix, text: &Text) -> Result<(), Fault> {
    let first = start(matrix, text, "OR-Library")?;
    let size = matrix.rows;
    let words = content(text).skip(1).flat_map(str::split_whitespace);
    let found = words.clone().count();
    if Some(found) != size.checked_mul(size) {
        let advice = "if this line is no size, give --format rows";
        return Err(Fault::at(
            first,
            format!("{size} by {size} costs promised, {found} found; {advice}"),
        ));
    }
    let mut lines = LineCounter::new(text);
    for (at, word) in words.enumerate() {
        matrix.push(lines.line_of(word), [(at / size) as u32, (at % size) as u32], word)?;
    }
    Ok(())
}

pub(super) fn read_sparse(matrix: &mut Matrix, text: &Text) -> Result<(), Fault> {
    start(matrix, text, SPARSE)?;
    matrix.is_sparse = true;
    let mut lines = LineCounter::new(text);
    for line in content(text).skip(1) {
        let (place, cost) = place(line, matrix.rows)?;
        matrix.push(lines.line_of(line), place, cost)?;
    }
    Ok(())
}
