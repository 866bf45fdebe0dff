//! Whether a last row or column holds the totals of the others.

use super::names;
use crate::choice::Choice;
use crate::text::{Fault, quote};
use crate::{Decimal, Dialect};

/// Whether the last of `numbers` is the sum of the others.
pub(crate) fn add_up(numbers: impl IntoIterator<Item = Decimal>) -> bool {
    let numbers = Vec::from_iter(numbers);
    let Some((&last, others)) = numbers.split_last() else { return false };
    others.iter().try_fold(Decimal::default(), |sum, &next| sum.checked_add(next)) == Some(last)
}

pub(crate) fn is_label(cell: &str) -> bool {
    ["total", "totals", "grandtotal", "sum", "all", "overall"].contains(&names::key(cell).as_str())
}

/// Whether the last of some rows or columns, which has this `label`, is to be left out. `adds_up` says whether it is
/// the sum of the others.
pub(crate) fn are_last(
    kind: &str,
    label: &str,
    dialect: &Dialect,
    adds_up: impl FnOnce() -> bool,
) -> Result<bool, Fault> {
    if let Some(given) = dialect.totals.or((!is_label(label)).then_some(false)) {
        return Ok(given);
    }
    Choice::of(format!("the {kind} {}", quote(label)))
        .or(true, "the totals", "--totals yes", true)
        .or(!adds_up(), "data", "--totals no", false)
        .settle()
}
