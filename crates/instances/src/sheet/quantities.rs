//! Cells that hold a number in other words: `$1,249.00`, `1.5%`, `2 kg`, `yes`.

use super::looks_numeric;

const CURRENCY_SIGNS: &str = "$¢£¥₩₪₫€₴₺₹₽฿₱₦";
const CURRENCY_WORDS: [&str; 8] = ["kr", "kr.", "Fr.", "Rs", "Rs.", "R", "zł", "Kč"];

/// A number between a currency sign and a unit, either of which may be empty.
pub(crate) struct Quantity<'c> {
    /// Whether there is a minus before the currency sign, or there are an accountant's parentheses.
    pub is_negated: bool,
    pub number: &'c str,
    pub unit: [&'c str; 2],
}

impl<'c> Quantity<'c> {
    pub fn of(cell: &'c str) -> Option<Self> {
        if looks_numeric(cell) {
            return Some(Self { is_negated: false, number: cell, unit: [""; 2] });
        }
        let owed = cell.strip_prefix('(').and_then(|inside| inside.strip_suffix(')'));
        let negated = owed.or_else(|| cell.strip_prefix(['-', '−']));
        let rest = negated.unwrap_or(cell);
        let currency =
            rest.find(|c: char| c.is_ascii_digit() || "-−+".contains(c)).map(|at| &rest[..at])?;
        // In `$.50` the point is the number's.
        let is_word = CURRENCY_WORDS.contains(&currency);
        let (currency, rest) =
            rest.split_at(if is_word { currency } else { currency.trim_end_matches('.') }.len());
        let starts_unit =
            |c: char| c.is_alphabetic() || "%‰°\"".contains(c) || CURRENCY_SIGNS.contains(c);
        let (number, unit) = rest.split_at(rest.find(starts_unit).unwrap_or(rest.len()));
        let [currency, number, unit] = [currency, number, unit].map(str::trim);
        let has_unit = !currency.is_empty() || !unit.is_empty();
        // In `5 ft 11` and `1h30` more than one number counts, but not in `3 m2`.
        let is_one_unit = !unit.trim_end_matches(['2', '3']).contains(|c: char| c.is_ascii_digit());
        (has_unit && is_one_unit && is_currency(currency) && looks_numeric(number))
            .then_some(Self { is_negated: negated.is_some(), number, unit: [currency, unit] })
    }
}

/// Nothing, a sign as in `US$`, or a code of three capitals.
fn is_currency(text: &str) -> bool {
    let letters = text.trim_end_matches(|c| CURRENCY_SIGNS.contains(c));
    let has_sign = letters.len() < text.len();
    let is_code =
        letters.bytes().all(|byte| byte.is_ascii_uppercase()) && (letters.len() == 3 || has_sign);
    text.is_empty() || is_code || CURRENCY_WORDS.contains(&text)
}

/// The meaning of `yes`, `FALSE` and their like.
pub(crate) fn truth(cell: &str) -> Option<bool> {
    let is_among = |words: [&str; 4]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
    let is_true = is_among(["yes", "y", "true", "t"]);
    (is_true || is_among(["no", "n", "false", "f"])).then_some(is_true)
}
