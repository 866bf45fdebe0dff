//! Numbers as spreadsheets write them: decimal commas and grouped thousands.

use std::borrow::Cow;

use super::quote;
use crate::{Decimal, InputError};

const SPACERS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];

/// Whether a cell is a number in some style.
pub(crate) fn looks_numeric(cell: &str) -> bool {
    let body = cell.trim_start_matches(['-', '−', '+']);
    let (body, power) = body.split_once(['e', 'E']).unwrap_or((body, "0"));
    body.contains(|c: char| c.is_ascii_digit())
        && body.chars().all(|c| c.is_ascii_digit() || c == '.' || c == ',' || SPACERS.contains(&c))
        && power.parse::<i32>().is_ok()
}

/// Whether `mark` splits the whole part of a number into thousands, as in `-12,345`.
fn is_grouped(whole: &str, mark: &[char]) -> bool {
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = whole.trim_start_matches(['-', '−', '+']).split(mark);
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len())
        && digits(first)
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3 && digits(group))
}

/// Works out from all of a file's numbers which mark is the decimal one, then reads them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Numbers {
    point_seen: bool,
    comma_seen: bool,
    semicolons: bool,
}

impl Numbers {
    /// In a file split by semicolons, a comma is a decimal comma unless shown otherwise.
    pub fn new(semicolons: bool) -> Self {
        Self { semicolons, ..Self::default() }
    }

    /// Takes a cell as evidence.
    pub fn observe(&mut self, cell: &str) {
        let Some(at) = cell.rfind(['.', ',']).filter(|_| looks_numeric(cell)) else { return };
        let mark = char::from(cell.as_bytes()[at]);
        let decimal = if is_grouped(cell, &[mark]) {
            // One such mark could be either; two of them are grouping.
            if cell.matches(mark).count() == 1 {
                return;
            }
            if mark == '.' { ',' } else { '.' }
        } else {
            mark
        };
        *(if decimal == '.' { &mut self.point_seen } else { &mut self.comma_seen }) = true;
    }

    /// A cell in the plain form that [`Decimal`] reads.
    pub fn plain<'a>(&self, cell: &'a str) -> Result<Cow<'a, str>, InputError> {
        if !cell.contains(|c| c == '.' || c == ',' || SPACERS.contains(&c)) || !looks_numeric(cell)
        {
            return Ok(cell.into());
        }
        let refuse = |why| Err(InputError::new(format!("{} {why}", quote(cell))));
        let (decimal, grouping) = match (self.point_seen, self.comma_seen, cell.contains(',')) {
            (true, true, true) => {
                return refuse(
                    "has a comma, while other numbers have a decimal point; use one mark",
                );
            }
            (false, false, true) if !self.semicolons => {
                return refuse(
                    "could have a decimal comma or grouped thousands; write it without a comma",
                );
            }
            (false, true, _) | (false, false, true) => (',', '.'),
            _ => ('.', ','),
        };
        let (whole, fraction) = cell.split_once(decimal).unwrap_or((cell, ""));
        let marks = [&SPACERS[..], &[grouping]].concat();
        if whole.contains(&marks[..]) && !is_grouped(whole, &marks) {
            return refuse("is not a number");
        }
        let point = if fraction.is_empty() { "" } else { "." };
        Ok(format!("{}{point}{fraction}", whole.replace(&marks[..], "")).into())
    }

    /// Reads a cell on `line`.
    pub fn parse(&self, cell: &str, line: usize) -> Result<Decimal, InputError> {
        let number = self.plain(cell).and_then(|plain| plain.parse());
        number.map_err(|error| InputError::at(line, error.cause))
    }
}
