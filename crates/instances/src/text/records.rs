//! Splitting text into records and cells, whatever separates them.

use std::ops::ControlFlow;

use super::{Numbers, Text, looks_numeric};
use crate::InputError;

/// How many lines decide the dialect.
const SAMPLE: usize = 200;

/// What separates cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// Any run of blank space.
    Blanks,
    /// This byte, with CSV's quoting.
    Delimited(u8),
}

fn is_comment(line: &str) -> bool {
    const SPREADSHEET_ERRORS: [&str; 6] =
        ["#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"];
    line.starts_with('%')
        || line.starts_with("//")
        || line.starts_with('#') && !SPREADSHEET_ERRORS.iter().any(|error| line.starts_with(error))
}

/// The separator that Excel's `sep=;` line declares.
fn declared(line: &str) -> Option<u8> {
    match line.trim_matches(['"', ' ']).strip_prefix("sep=")?.as_bytes() {
        &[separator] => Some(separator),
        _ => None,
    }
}

impl Dialect {
    /// The separator that most of the first lines have. With `loose`, tabs between numbers count
    /// as blank space, so they may be mixed with spaces but cannot mark an empty cell.
    pub fn sniff(text: &Text, loose: bool) -> Self {
        if let Some(separator) = text.body.lines().next().and_then(declared) {
            return Self::Delimited(separator);
        }
        let content =
            text.lines().map(|(_, line)| line).filter(|l| !l.is_empty() && !is_comment(l));
        let sample: Vec<&str> = content.take(SAMPLE).collect();
        let unquoted =
            |line: &str, mark| line.split('"').step_by(2).any(|part| part.contains(mark));
        let common = |mark: char| {
            let having = sample.iter().filter(|line| unquoted(line, mark)).count();
            having > 0 && 2 * having >= sample.len()
        };
        let body = &sample[sample.len() / 2..];
        let numbers = |line: &&str| line.split_whitespace().all(looks_numeric);
        // In `a b 0,5` the comma is a decimal one, but in `1, 2` and `a b,c d` it separates.
        let decimal_commas = |line: &&str| {
            let words: Vec<&str> = line.split_whitespace().collect();
            let decimal =
                |word: &str| looks_numeric(word) && !word.starts_with(',') && !word.ends_with(',');
            words.len() > 1
                && words.iter().all(|word| !word.contains(',') || decimal(word))
                && (words.len() > 2 || numbers(line))
        };
        match ['\t', ';', ',', '|'].into_iter().find(|&mark| common(mark)) {
            Some('\t') if loose && body.iter().all(numbers) => Self::Blanks,
            Some(',') if body.iter().all(decimal_commas) => Self::Blanks,
            Some(mark) => Self::Delimited(mark as u8),
            None => Self::Blanks,
        }
    }

    /// A number reader with no evidence yet but the dialect.
    pub fn numbers(self) -> Numbers {
        Numbers::new(self == Self::Delimited(b';'))
    }

    /// Shows `visit` the line number and trimmed cells of each record until it breaks. Blank
    /// records, comments and trailing empty cells are left out.
    pub fn visit(
        self,
        text: &Text,
        mut visit: impl FnMut(usize, &[&str]) -> Result<ControlFlow<()>, InputError>,
    ) -> Result<(), InputError> {
        let mut cells = Vec::new();
        let Self::Delimited(delimiter) = self else {
            for (number, line) in text.lines().filter(|(_, l)| !l.is_empty() && !is_comment(l)) {
                cells.clear();
                split_blanks(line, &mut cells);
                if visit(number, &cells)?.is_break() {
                    break;
                }
            }
            return Ok(());
        };
        let preamble = |line: &&str| {
            let line = line.trim_end_matches('\n');
            let mut rest = line.trim().chars();
            let named_column = rest.next() == Some('#') && rest.next() == Some(delimiter.into());
            line.trim().is_empty()
                || declared(line).is_some()
                || is_comment(line.trim()) && !named_column
        };
        let skipped: Vec<&str> = text.body.split_inclusive('\n').take_while(preamble).collect();
        let body = &text.body.as_bytes()[skipped.iter().map(|line| line.len()).sum()..];
        let mut builder = csv::ReaderBuilder::new();
        let mut reader =
            builder.delimiter(delimiter).has_headers(false).flexible(true).from_reader(body);
        let mut record = csv::StringRecord::new();
        while reader.read_record(&mut record).map_err(|error| InputError::new(error.to_string()))? {
            let start = record.position().expect("set by the reader");
            let raw = &body[start.byte() as usize..reader.position().byte() as usize];
            let blank_lines = raw.iter().take_while(|&&byte| byte == b'\n').count();
            let number = skipped.len() + start.line() as usize + blank_lines;
            let unclosed = raw.iter().filter(|&&byte| byte == b'"').count() % 2 == 1;
            if unclosed && record.iter().any(|cell| cell.contains('\n')) {
                return Err(InputError::at(number, "a quote is opened and never closed"));
            }
            let mut cells: Vec<&str> = record.iter().map(unwrap_cell).collect();
            while cells.pop_if(|cell| cell.is_empty()).is_some() {}
            // Past the preamble, `#` may start a name: only a lone cell is a comment.
            let skip = cells.is_empty() || cells.len() == 1 && is_comment(cells[0]);
            if !skip && visit(number, &cells)?.is_break() {
                break;
            }
        }
        Ok(())
    }

    /// The first `count` records.
    pub fn head(self, text: &Text, count: usize) -> Result<Vec<(usize, Vec<String>)>, InputError> {
        let mut head = Vec::new();
        self.visit(text, |line, cells| {
            head.push((line, cells.iter().map(|&cell| cell.to_owned()).collect()));
            Ok(if head.len() < count { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        })?;
        Ok(head)
    }
}

/// Trims a cell, and the quotes that a space before them has hidden from the CSV reader.
fn unwrap_cell(cell: &str) -> &str {
    let trimmed = cell.trim();
    let inner = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|_| cell.starts_with(' ')).unwrap_or(trimmed)
}

/// Splits at blank space outside double quotes, up to a lone `#`.
fn split_blanks<'a>(mut line: &'a str, cells: &mut Vec<&'a str>) {
    while !line.is_empty() {
        let quoted = line.strip_prefix('"').and_then(|rest| rest.split_once('"'));
        let (cell, rest) =
            quoted.or_else(|| line.split_once(char::is_whitespace)).unwrap_or((line, ""));
        if cell == "#" && quoted.is_none() {
            return;
        }
        cells.push(cell);
        line = rest.trim_start();
    }
}
