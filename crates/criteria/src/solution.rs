//! Solutions, and their totals as text.

use cmpopt_core::{Candidate, Details, Element};
use cmpopt_kernels::rug::ops::Pow;
use serde::{Deserialize, Serialize};

use crate::{Integer, Rational};

/// The largest power of ten, either way, in a number that is read.
const MAX_EXPONENT: u32 = 400;
/// The decimals that are shown of a fraction whose decimals never end.
const PLACES: u32 = 30;

/// A member of a family.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Solution {
    /// What the judge is shown, in this order.
    pub elements: Vec<Element>,
    /// Its total of each criterion.
    #[serde(with = "as_text")]
    pub totals: Vec<Rational>,
    /// What people are to call it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
}

impl Solution {
    /// A solution with no label.
    pub fn new(elements: Vec<Element>, totals: impl IntoIterator<Item: Into<Rational>>) -> Self {
        Self { elements, totals: totals.into_iter().map(Into::into).collect(), label: None }
    }

    /// Gives it a label.
    #[must_use]
    pub fn label(self, label: Option<String>) -> Self {
        Self { label, ..self }
    }

    pub(crate) fn candidate(&self) -> Candidate {
        let decimals = self.totals.iter().map(decimal).collect();
        Candidate::new(self.elements.clone(), Details::new(decimals, self.label.clone()))
    }

    /// The solution that a judge was shown, if that has totals.
    pub(crate) fn shown(candidate: &Candidate) -> Option<Self> {
        let Details { decimals, label, .. } = candidate.details.as_ref()?;
        let totals = decimals.iter().map(|total| parse_number(total)).collect::<Option<_>>()?;
        Some(Self { elements: candidate.elements.clone(), totals, label: label.clone() })
    }

    /// Whether one of the totals may be the rounded form of a fraction whose decimals never end.
    pub(crate) fn may_be_rounded(candidate: &Candidate) -> bool {
        let mut decimals = candidate.details.iter().flat_map(|details| &details.decimals);
        decimals
            .any(|total| total.split_once('.').is_some_and(|(_, end)| end.len() == PLACES as usize))
    }
}

/// The decimals of `number`, if they end.
fn places(number: &Rational) -> Option<u32> {
    let (odd, twos) = number.denom().clone().remove_factor(&2.into());
    let (rest, fives) = odd.remove_factor(&5.into());
    (rest == 1).then_some(twos.max(fives))
}

/// `number` with all of its decimals, or with thirty if they never end.
pub fn decimal(number: &Rational) -> String {
    let places = places(number).unwrap_or(PLACES);
    let digits = (number.clone().abs() * Integer::from(10).pow(places)).round();
    let digits = format!("{:0>1$}", digits.numer().to_string(), places as usize + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    let sign = if number.is_negative() { "-" } else { "" };
    let point = if places > 0 { "." } else { "" };
    format!("{sign}{whole}{point}{fraction}")
}

/// Reads forms such as `-12`, `7.5`, `1e-3` and `1/3`, exactly.
pub fn parse_number(text: &str) -> Option<Rational> {
    if text.contains('/') {
        return text.parse().ok();
    }
    let (body, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = body.split_once('.').unwrap_or((body, ""));
    let exponent: i32 = exponent.parse().ok()?;
    if exponent.unsigned_abs() > MAX_EXPONENT || !fraction.bytes().all(|b| b.is_ascii_digit()) {
        return None;
    }
    let digits: Integer = format!("{whole}{fraction}").parse().ok()?;
    let exponent = exponent.checked_sub(fraction.len().try_into().ok()?)?;
    Some(Rational::from(10).pow(exponent) * digits)
}

/// Totals as strings, which no reader of JSON rounds.
mod as_text {
    use serde::{Deserialize, Deserializer, Serializer, de};

    use super::{Rational, decimal, parse_number, places};

    pub fn serialize<S: Serializer>(totals: &[Rational], out: S) -> Result<S::Ok, S::Error> {
        let exact = |total| places(total).map_or_else(|| total.to_string(), |_| decimal(total));
        out.collect_seq(totals.iter().map(exact))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Rational>, D::Error> {
        let read = |text: &String| {
            parse_number(text).ok_or_else(|| de::Error::custom(format!("{text:?} is no number")))
        };
        Vec::<String>::deserialize(from)?.iter().map(read).collect()
    }
}
