//! Doubles as programs write them, where [`Decimal`]'s own parser does not take that. Each counts as
//! the shortest decimal that stands for it, as it does when it is printed in the usual way.

use crate::{Decimal, InputError};

/// Any decimal, or a double in hexadecimal or with more digits than a [`Decimal`] holds.
#[inline]
pub(crate) fn parse(text: &str) -> Result<Decimal, InputError> {
    text.parse().or_else(|error| match hexadecimal(text).or_else(|| expansion(text)) {
        Some(double) => format!("{double:e}").parse(),
        None => Err(error),
    })
}

/// A finite number in the form of C's `%a`, such as `-0x1.8p+1`.
pub(crate) fn hexadecimal(text: &str) -> Option<f64> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let body = unsigned.strip_prefix("0x").or_else(|| unsigned.strip_prefix("0X"))?;
    let (mantissa, power) = body.split_once(['p', 'P'])?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = u128::from_str_radix(&[whole, fraction].concat(), 16).ok()?;
    let power = power.parse::<i32>().ok()?.checked_sub(i32::try_from(4 * fraction.len()).ok()?)?;
    let size = libm::scalbn(digits as f64, power);
    size.is_finite().then_some(if text.starts_with('-') { -size } else { size })
}

/// The double of which `text` has just the digits, as `%f` prints a huge one.
fn expansion(text: &str) -> Option<f64> {
    let significant = |number: &str| {
        let mantissa = number.split(['e', 'E']).next().unwrap_or_default();
        mantissa.replace(['-', '+', '.'], "").trim_matches('0').to_owned()
    };
    let double = text.parse::<f64>().ok().filter(|double| double.is_finite())?;
    let digits = significant(text);
    // No double has more than 767.
    let places = digits.len().checked_sub(1).filter(|&places| places < 767)?;
    (significant(&format!("{double:.places$e}")) == digits).then_some(double)
}
