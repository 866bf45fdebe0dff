//! Whether `1.250` is one and a quarter, or 1250.

use super::Numbers;
use super::numbers::is_grouped;
use super::quantities::Quantity;
use crate::choice::Choice;
use crate::text::{Fault, quote};
use crate::{DecimalMark, Dialect, Separator};

/// Works out a file's decimal mark from its cells.
pub(crate) struct Survey {
    separator: Separator,
    /// As declared, or as a used cell shows.
    settled: Option<DecimalMark>,
    /// The first used number that has one mark before three digits, with that mark.
    ambiguous: Option<(String, DecimalMark)>,
    /// The most digits of a used number that has no mark. Decimals to three places would have one.
    bare_digits: usize,
    /// The marks that other cells show. Those may be lists or codes, so they settle nothing by themselves.
    elsewhere: Vec<DecimalMark>,
}

impl DecimalMark {
    fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }
}

impl Survey {
    pub fn new(dialect: &Dialect, separator: Separator) -> Self {
        Self {
            separator,
            settled: dialect.decimal_mark,
            ambiguous: None,
            bare_digits: 0,
            elsewhere: Vec::new(),
        }
    }

    /// Whether further cells can change nothing. One that disagrees fails when it is read.
    pub fn is_settled(&self) -> bool {
        self.settled.is_some()
    }

    pub fn observe(&mut self, cell: &str, is_used: bool) {
        let Some(Quantity { number, .. }) = Quantity::of(cell) else { return };
        let Some(sign) = number.chars().rfind(|&c| c == '.' || c == ',') else {
            let digits = number.bytes().filter(|_| is_used).filter(u8::is_ascii_digit).count();
            self.bare_digits = self.bare_digits.max(digits);
            return;
        };
        let last = if sign == '.' { DecimalMark::Point } else { DecimalMark::Comma };
        let shown = match (is_grouped(number, &[sign]), number.matches(sign).count()) {
            (true, 1) if is_used && self.ambiguous.is_none() => {
                return self.ambiguous = Some((number.into(), last));
            }
            (true, 1) => return,
            (true, _) => last.other(),
            (false, _) => last,
        };
        if is_used {
            self.settled.get_or_insert(shown);
        } else if !self.elsewhere.contains(&shown) {
            self.elsewhere.push(shown);
        }
    }

    /// Custom puts a decimal comma between semicolons, and a point elsewhere. Thousands are a rival to the custom in
    /// a file that hints at them. It takes two strong hints to rule out a fraction.
    pub fn decide(self) -> Result<Numbers, Fault> {
        let Some((number, written)) = self.ambiguous.filter(|_| self.settled.is_none()) else {
            return Ok(Numbers::with(self.settled));
        };
        let [has_commas, has_semicolons] =
            [b',', b';'].map(|mark| self.separator == Separator::Byte(mark));
        let is_customary = (written == DecimalMark::Comma) == has_semicolons;
        let is_shown_elsewhere = self.elsewhere.contains(&written.other());
        let strong_hints = [self.bare_digits == 3, is_shown_elsewhere, has_commas]
            .into_iter()
            .filter(|&hint| hint)
            .count();
        let may_be_grouped =
            !has_commas && (self.separator != Separator::Blanks || self.bare_digits == 3);
        let is_hinted = is_shown_elsewhere || (1..=3).contains(&self.bare_digits);
        let flag = |mark| format!("--decimal-mark {mark}");
        let whole = number.replace(['.', ','], "");
        let mark = Choice::of(quote(&number))
            .or(is_customary || strong_hints < 2, "a fraction", flag(written), written)
            .or(
                !is_customary || may_be_grouped && is_hinted,
                whole,
                flag(written.other()),
                written.other(),
            );
        Ok(Numbers::with(Some(mark.settle()?)))
    }
}
