//! Which of some rows or columns are data, and which hold their totals.

use std::ops::Range;

use super::names;
use crate::choice::Choice;
use crate::text::{Fault, quote};
use crate::{Decimal, Dialect};

const TOTALS: &[&str] = &[
    "total",
    "totals",
    "grandtotal",
    "sum",
    "all",
    "overall",
    "summe",
    "gesamt",
    "somme",
    "suma",
    "totale",
    "totaal",
];
/// These often stand beside the totals.
const STATISTICS: &[&str] = &["average", "avg", "mean", "median", "min", "max", "count"];
/// How many last rows or columns may sum up the others.
const MOST_SUMMARIES: usize = 8;

/// Whether the `number` at one place is the sum of those of the `data`.
pub(crate) fn add_up(at: usize, mut data: Range<usize>, number: impl Fn(usize) -> Decimal) -> bool {
    data.try_fold(Decimal::default(), |sum, next| sum.checked_add(number(next))) == Some(number(at))
}

fn is_among(words: &[&str], label: &str) -> bool {
    words.contains(&names::key(label).as_str())
}

/// As `Total sales` does, but also `Total Recall`.
fn mentions_totals(label: &str) -> bool {
    label.split_whitespace().any(|word| is_among(TOTALS, word)) || is_among(TOTALS, label)
}

/// The data among `count` rows or columns, if totals stand before or after it. `adds_up` says whether the one at a
/// place is the sum of some others.
pub(crate) fn data_beside<'l>(
    kind: &str,
    count: usize,
    label: impl Fn(usize) -> &'l str,
    dialect: &Dialect,
    adds_up: impl Fn(usize, Range<usize>) -> bool,
) -> Result<Option<Range<usize>>, Fault> {
    if count < 2 || dialect.totals == Some(false) {
        return Ok(None);
    }
    let is_given = dialect.totals == Some(true);
    let is_summary = |&at: &usize| mentions_totals(label(at)) || is_among(STATISTICS, label(at));
    let end =
        (1..count).rev().take(MOST_SUMMARIES).take_while(is_summary).last().unwrap_or(count - 1);
    for (at, data) in (end..count).map(|at| (at, 0..end)).chain([(0, 1..count)]) {
        let is_called = at > 0 && is_among(TOTALS, label(at));
        let is_nameless = label(at).is_empty() && !label(0).is_empty();
        let is_hinted = mentions_totals(label(at)) || at > 0 && (is_nameless || is_given);
        let is_sum = is_hinted && (is_called || data.len() > 1) && adds_up(at, data.clone());
        if is_called || is_sum {
            return Choice::of(format!("the {kind} {}", quote(label(at))))
                .or(true, "the totals", "--totals yes", Some(data))
                .or(!is_given && (!is_sum || is_nameless), "data", "--totals no", None)
                .settle();
        }
    }
    Ok(None)
}

/// The same for the rows of a table or a list, where `--totals yes` can only mean the last.
pub(crate) fn data_rows<'l>(
    count: usize,
    label: impl Fn(usize) -> &'l str,
    dialect: &Dialect,
    adds_up: impl Fn(usize, Range<usize>) -> bool,
) -> Result<Option<Range<usize>>, Fault> {
    let given = (dialect.totals == Some(true) && count > 1).then(|| 0..count - 1);
    Ok(data_beside("row", count, label, dialect, adds_up)?.or(given))
}
