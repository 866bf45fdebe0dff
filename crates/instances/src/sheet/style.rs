//! How one column writes its numbers: plain, with a currency sign or a unit, or as yes and no.

use super::names;
use super::numbers::{Numbers, infinity, is_infinite};
use super::quantities::{Quantity, truth};
use crate::Decimal;
use crate::text::quote;

/// The first cell that [tells](Style::is_told_by) decides for all.
#[derive(Clone, Default, PartialEq)]
pub(crate) enum Style {
    #[default]
    Plain,
    YesOrNo,
    /// What stands before each number, and after it.
    Unit([String; 2]),
}

impl Style {
    /// A bare zero, infinity and a gap go with any unit.
    pub fn is_told_by(cell: &str) -> bool {
        cell != "0" && !names::is_missing(cell) && !is_infinite(cell)
    }

    pub fn of(cells: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let Some(first) = cells.into_iter().find(|cell| Self::is_told_by(cell.as_ref())) else {
            return Self::Plain;
        };
        match Quantity::of(first.as_ref()) {
            None if truth(first.as_ref()).is_some() => Self::YesOrNo,
            None | Some(Quantity { unit: ["", ""], .. }) => Self::Plain,
            Some(quantity) => Self::Unit(quantity.unit.map(String::from)),
        }
    }

    /// Reads a cell, or says why it is no number of this column.
    pub fn parse(&self, cell: &str, numbers: Numbers) -> Result<Decimal, String> {
        match self {
            Self::Plain => numbers.parse(cell).map_err(|cause| match Quantity::of(cell) {
                None | Some(Quantity { unit: ["", ""], .. }) => cause,
                Some(_) => {
                    format!("{} is not a number, and no earlier cell has its unit", quote(cell))
                }
            }),
            Self::YesOrNo => match truth(cell) {
                Some(is_true) => Ok(Decimal::whole(is_true.into())),
                None => {
                    Err(format!("{} is neither yes nor no, as an earlier cell is", quote(cell)))
                }
            },
            Self::Unit(unit) => match (Quantity::of(cell), numbers.parse(cell)) {
                (Some(quantity), _) if quantity.unit == *unit => {
                    let number = numbers.parse(quantity.number)?;
                    Ok(if quantity.is_negated { -number } else { number })
                }
                (_, Ok(zero)) if zero == Decimal::default() => Ok(zero),
                (None, Err(cause)) => Err(cause),
                _ => Err(format!(
                    "{} is not in {}, as an earlier cell is",
                    quote(cell),
                    quote(&unit.concat())
                )),
            },
        }
    }

    /// Like [`parse`](Self::parse), for the weight of an edge, which may be infinite.
    pub fn weight(&self, cell: &str, numbers: Numbers) -> Result<Decimal, String> {
        self.parse(cell, numbers).or_else(|cause| infinity(cell).ok_or(cause))
    }

    /// What to tell the user of the column with this `name`.
    pub fn note(&self, name: &str) -> Option<String> {
        let name = quote(name);
        match self {
            Self::Plain => None,
            Self::YesOrNo => Some(format!("column {name}: yes is 1 and no is 0")),
            Self::Unit(unit) => Some(format!("column {name} is in {}", quote(&unit.concat()))),
        }
    }
}
