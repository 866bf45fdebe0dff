//! Which column or attribute holds an edge's weight, or a list's values.

use super::quantities::Quantity;
use super::{is_infinite, looks_numeric, names};
use crate::choice::{Choice, flag};
use crate::text::{Fault, quote};

/// What the numbers are for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Lengths,
    Capacities,
    Values,
}

/// A column or attribute that is not known to be something else.
pub(crate) struct Column<'a> {
    pub name: &'a str,
    /// Its first cells.
    pub cells: Vec<&'a str>,
}

pub(crate) enum Found {
    /// Nothing holds numbers.
    None,
    /// This column is called a weight.
    Named(usize),
    /// This one alone could be.
    Sole(usize),
    /// Several could. That is an error only for a problem that uses weights.
    Doubt(Fault),
    /// None could, though some hold numbers. That is an error only for a problem that needs weights.
    Unfit(Fault),
}

impl Column<'_> {
    fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().copied().filter(|cell| !names::is_missing(cell) && !is_infinite(cell))
    }

    /// A stray word is a mistake in a column of numbers, which its line is to be named for.
    fn has_numbers(&self) -> bool {
        let is_number = |cell: &&str| looks_numeric(cell) || Quantity::of(cell).is_some();
        let numbers = self.filled().filter(is_number).count();
        numbers > 0 && 4 * numbers >= 3 * self.filled().count()
    }

    /// Whether its name or its numbers are those of ids, dates or coordinates.
    fn is_no_amount(&self) -> bool {
        const YEARS: std::ops::Range<u64> = 1900..2100;
        const UNIX_TIMES: std::ops::Range<u64> = 900_000_000..2_200_000_000;
        let are_within = |range: std::ops::Range<u64>, per_unit: u64| {
            self.filled().all(|cell| {
                cell.parse().is_ok_and(|number: u64| range.contains(&(number / per_unit)))
            })
        };
        let are_times =
            are_within(YEARS, 1) || are_within(UNIX_TIMES, 1) || are_within(UNIX_TIMES, 1000);
        names::is_no_amount(self.name) || are_times && self.filled().count() > 2
    }
}

/// The column that is called a weight, or else the only one that could be.
pub(crate) fn choose(columns: &[Column<'_>], purpose: Purpose) -> Found {
    let those = |test: &dyn Fn(&Column<'_>) -> bool| {
        Vec::from_iter((0..columns.len()).filter(|&at| test(&columns[at])))
    };
    let is_called = |column: &Column<'_>, word: &str| names::key(column.name) == word;
    let is_unfit =
        |column: &Column<'_>| purpose == Purpose::Lengths && is_called(column, "capacity");
    let ranks = [
        (those(&|column| purpose != Purpose::Values && is_called(column, "weight")), true),
        (those(&|column| names::is_weight(column.name) && !is_unfit(column)), true),
        (
            those(&|column| column.has_numbers() && !column.is_no_amount() && !is_unfit(column)),
            false,
        ),
    ];
    let Some((candidates, are_named)) =
        ranks.into_iter().find(|(candidates, _)| !candidates.is_empty())
    else {
        let Some(column) = columns.iter().find(|column| column.has_numbers()) else {
            return Found::None;
        };
        let (name, advice) = (quote(column.name), flag("--weight", column.name));
        return Found::Unfit(Fault::ambiguous(format!(
            "column {name} seems to be no weight; if it is, give {advice}"
        )));
    };
    let choice = candidates.into_iter().fold(Choice::of("the weight"), |choice, at| {
        let name = quote(columns[at].name);
        choice.or(true, format!("column {name}"), flag("--weight", columns[at].name), at)
    });
    choice.settle().map_or_else(Found::Doubt, if are_named { Found::Named } else { Found::Sole })
}
