//! Numbers as spreadsheets write them: decimal commas and grouped thousands.

use std::borrow::Cow;

use crate::text::{Fault, quote};
use crate::{Decimal, DecimalMark, doubles};

const SPACERS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];

/// Whether a cell is a number in some style.
pub(crate) fn looks_numeric(cell: &str) -> bool {
    let body = cell.trim_start_matches(['-', '−', '+']);
    let (body, power) = body.split_once(['e', 'E']).unwrap_or((body, "0"));
    let is_decimal = body.contains(|c: char| c.is_ascii_digit())
        && body.chars().all(|c| c.is_ascii_digit() || c == '.' || c == ',' || SPACERS.contains(&c))
        && power.parse::<i32>().is_ok();
    is_decimal || doubles::hexadecimal(cell).is_some()
}

/// Whether `mark` splits the whole part of a number into thousands, as in `-12,345`, or commas split
/// it into lakhs and crores, as in `1,24,990`.
pub(super) fn is_grouped(whole: &str, mark: &[char]) -> bool {
    let unsigned = whole.trim_start_matches(['-', '−', '+']);
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let has_groups = |text: &str, mark: &[char], size: usize| {
        let mut groups = text.split(mark);
        let first = groups.next().unwrap_or_default();
        (1..=size).contains(&first.len())
            && is_digits(first)
            && !first.starts_with('0')
            && groups.all(|group| group.len() == size && is_digits(group))
    };
    let is_indian = |(above, last): (&str, &str)| {
        mark.contains(&',') && last.len() == 3 && is_digits(last) && has_groups(above, &[','], 2)
    };
    has_groups(unsigned, mark, 3) || unsigned.rsplit_once(',').is_some_and(is_indian)
}

/// Like [`looks_numeric`], but `1,2,3` is three numbers.
pub(super) fn is_one_number(cell: &str) -> bool {
    let whole = cell.split('.').next().unwrap_or_default();
    looks_numeric(cell) && (cell.matches(',').count() < 2 || is_grouped(whole, &[',']))
}

/// Reads a file's numbers.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Numbers {
    /// `None` if nothing has shown it, and a comma is then refused.
    mark: Option<DecimalMark>,
}

impl Numbers {
    pub fn with(mark: Option<DecimalMark>) -> Self {
        Self { mark }
    }

    pub fn mark(self) -> Option<DecimalMark> {
        self.mark
    }

    /// A cell in the plain form that [`Decimal`] reads.
    pub fn plain<'a>(&self, cell: &'a str) -> Result<Cow<'a, str>, String> {
        let (decimal, grouping) = match self.mark {
            Some(DecimalMark::Comma) => (',', '.'),
            Some(DecimalMark::Point) | None => ('.', ','),
        };
        let is_foreign = |c: char| c == ',' || c == grouping || SPACERS.contains(&c);
        if !cell.contains(is_foreign) || !looks_numeric(cell) {
            return Ok(cell.into());
        }
        if self.mark.is_none() && cell.contains(',') {
            return Err(format!(
                "{} could have a decimal comma or grouped thousands; write it without a comma",
                quote(cell)
            ));
        }
        let (whole, fraction) = cell.split_once(decimal).unwrap_or((cell, ""));
        let is_spacer = |c: char| c == grouping || SPACERS.contains(&c);
        let [a, b, c, d, e] = SPACERS;
        if whole.contains(is_spacer) && !is_grouped(whole, &[grouping, a, b, c, d, e]) {
            let mark = self.mark.unwrap_or(DecimalMark::Point);
            return Err(format!(
                "{} is not a number, where the decimal mark is the {mark}",
                quote(cell)
            ));
        }
        let point = if fraction.is_empty() { "" } else { "." };
        Ok(format!("{}{point}{fraction}", whole.replace(is_spacer, "")).into())
    }

    /// Reads a cell, or says why it is no number.
    pub fn parse(&self, cell: &str) -> Result<Decimal, String> {
        doubles::parse(&self.plain(cell)?).map_err(|error| error.cause)
    }
}

/// A number in a format whose decimal mark is the point.
pub(crate) fn number(word: &str) -> Result<Decimal, Fault> {
    Numbers::default().parse(word).map_err(|cause| Fault::at(word, cause))
}

/// Like [`number`], for the weight of an edge, which may be infinite.
pub(crate) fn weight(word: &str) -> Result<Decimal, Fault> {
    number(word).or_else(|fault| infinity(word).ok_or(fault))
}

/// The stand-in for a cell that is infinity.
pub(super) fn infinity(cell: &str) -> Option<Decimal> {
    let is_negative = cell.starts_with(['-', '−']);
    is_infinite(cell).then(|| if is_negative { -Decimal::INFINITE } else { Decimal::INFINITE })
}

/// Whether a cell is infinity, of either sign.
pub(crate) fn is_infinite(cell: &str) -> bool {
    let unsigned = cell.strip_prefix(['-', '−', '+']).unwrap_or(cell);
    ["inf", "infinity", "∞"].iter().any(|word| word.eq_ignore_ascii_case(unsigned))
}
