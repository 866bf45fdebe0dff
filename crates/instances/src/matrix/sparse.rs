//! Matrix Market and SMS.

use super::{MAX_SIDE, Matrix};
use crate::market::{EntryType, Market, Symmetry};
use crate::text::words::{count, first_words, index, is_digits};
use crate::text::{Fault, LineCounter, quote};
use crate::{Reading, Text};

pub(super) fn read_market(matrix: &mut Matrix, text: &Text) -> Result<(), Fault> {
    let market = Market::open(text)?;
    if market.field == EntryType::Complex {
        return Err(Fault::at(
            text.as_str(),
            "the entries are complex, and only real ones are read",
        ));
    }
    matrix.rows = market.rows;
    matrix.columns = market.columns;
    matrix.is_sparse = !market.is_dense;
    matrix.reading = Reading::of("Matrix Market");
    let mut lines = LineCounter::new(text);
    market.visit(|line, [row, column], value| {
        let line = lines.line_of(line);
        let value = value.unwrap_or("1");
        matrix.push(line, [row, column], value)?;
        match (market.symmetry, value.strip_prefix('-')) {
            _ if row == column => Ok(()),
            (Symmetry::General, _) => Ok(()),
            (Symmetry::Symmetric, _) => matrix.push(line, [column, row], value),
            (Symmetry::Skew, Some(positive)) => matrix.push(line, [column, row], positive),
            (Symmetry::Skew, None) => {
                matrix.push(line, [column, row], &format!("-{}", value.trim_start_matches('+')))
            }
        }
    })
}

pub(super) fn has_sms_header(text: &Text) -> bool {
    let words = first_words(text.lines().next().unwrap_or_default());
    matches!(words[..], [rows, _, "M" | "I" | "R" | "m"] if is_digits(rows))
}

pub(super) fn read_sms(matrix: &mut Matrix, text: &Text) -> Result<(), Fault> {
    let misfit =
        |line, wanted| Fault::at(line, format!("expected {wanted}, found {}", quote(line)));
    let mut lines = text.lines().filter(|line| Market::is_content(line));
    let header = lines.next().ok_or_else(|| Fault::new("the input is empty"))?;
    let [rows, columns, _] = first_words(header)[..] else {
        return Err(misfit(header, "`ROWS COLUMNS M`"));
    };
    matrix.rows = count(rows, "rows", MAX_SIDE)?;
    matrix.columns = count(columns, "columns", MAX_SIDE)?;
    matrix.is_sparse = true;
    matrix.reading = Reading::of("SMS");
    let mut counter = LineCounter::new(text);
    while let Some(line) = lines.next() {
        match triple(line) {
            Some(["0", "0", "0"]) => {
                return lines
                    .next()
                    .map_or(Ok(()), |late| Err(misfit(late, "nothing after the closing `0 0 0`")));
            }
            Some([row, column, value]) => {
                let place =
                    [index(row, "row", matrix.rows)?, index(column, "column", matrix.columns)?];
                matrix.push(counter.line_of(line), place, value)?;
            }
            None => return Err(misfit(line, "`ROW COLUMN VALUE` before the closing `0 0 0`")),
        }
    }
    Err(Fault::new("the closing `0 0 0` is missing, so the file may be cut short"))
}

/// The words of a line that has just three.
pub(super) fn triple(line: &str) -> Option<[&str; 3]> {
    let mut words = line.split_whitespace();
    let all = [words.next()?, words.next()?, words.next()?];
    words.next().is_none().then_some(all)
}
