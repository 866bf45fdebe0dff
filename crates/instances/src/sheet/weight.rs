//! Which column or attribute holds an edge's weight, or a list's values.

use super::quantities::Quantity;
use super::{is_infinite, looks_numeric, names};
use crate::choice::{Choice, flag};
use crate::text::{Fault, quote};

const YEARS: std::ops::Range<u64> = 1900..2100;
const UNIX_TIMES: std::ops::Range<u64> = 900_000_000..2_200_000_000;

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
    /// Several could, or one that may as well hold times. That is an error only for a problem that uses weights.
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
        2 * numbers > self.filled().count()
    }

    /// Whether it has three numbers or more, which are whole and of which `holds` is true.
    fn are_all(&self, holds: fn(u64) -> bool) -> bool {
        self.filled().all(|cell| cell.parse().is_ok_and(holds)) && self.filled().count() > 2
    }

    /// Whether its numbers are dates such as 20200131, or Unix times in seconds or milliseconds. Round ones are not.
    fn has_moments(&self) -> bool {
        let is_moment = |number: u64| {
            let (year, month, day) = (number / 10_000, number / 100 % 100, number % 100);
            YEARS.contains(&year) && (1..=12).contains(&month) && (1..=31).contains(&day)
                || UNIX_TIMES.contains(&number)
                || UNIX_TIMES.contains(&(number / 1000))
        };
        self.are_all(is_moment) && !self.are_all(|number| number.is_multiple_of(1_000_000))
    }

    /// Whether its numbers look like years or moments, and its name is not that of an amount.
    fn may_have_times(&self) -> bool {
        (self.are_all(|number| YEARS.contains(&number)) || self.has_moments())
            && !names::is_amount(self.name)
    }

    /// Whether it surely holds ids, codes, dates or coordinates.
    fn is_no_amount(&self) -> bool {
        let is_nameless = looks_numeric(self.name);
        names::is_no_amount(self.name)
            || is_nameless && self.has_moments()
            || names::key(self.name).contains("time") && self.may_have_times()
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
    let could_be =
        |column: &Column<'_>| column.has_numbers() && !column.is_no_amount() && !is_unfit(column);
    // Numbers that merely look like times stay rivals of any other column.
    let has_amounts = columns.iter().any(|column| could_be(column) && !column.may_have_times());
    let ranks = [
        (those(&|column| purpose != Purpose::Values && is_called(column, "weight")), true),
        (those(&|column| names::is_weight(column.name) && !is_unfit(column)), true),
        (those(&|column| has_amounts && could_be(column)), false),
    ];
    let Some((candidates, are_named)) =
        ranks.into_iter().find(|(candidates, _)| !candidates.is_empty())
    else {
        let seems_none = |column: &Column<'_>| {
            let (name, advice) = (quote(column.name), flag("--weight", column.name));
            Fault::ambiguous(format!(
                "column {name} seems to be no weight; if it is, give {advice}"
            ))
        };
        let doubt = columns.iter().find(|column| could_be(column)).map(seems_none);
        let unfit = || columns.iter().find(|column| column.has_numbers()).map(seems_none);
        return doubt
            .map(Found::Doubt)
            .or_else(|| unfit().map(Found::Unfit))
            .unwrap_or(Found::None);
    };
    let choice = candidates.into_iter().fold(Choice::of("the weight"), |choice, at| {
        let name = quote(columns[at].name);
        choice.or(true, format!("column {name}"), flag("--weight", columns[at].name), at)
    });
    choice.settle().map_or_else(Found::Doubt, if are_named { Found::Named } else { Found::Sole })
}
