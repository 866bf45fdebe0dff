//! Which of an edge's columns or attributes is its weight.

use crate::sheet::quantities::Quantity;
use crate::sheet::{is_infinite, looks_numeric, names};
use crate::text::{quote, quote_all};

/// A column or attribute that is not known to be something else.
pub(super) struct Candidate<'a> {
    pub name: &'a str,
    pub cells: Content,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    Numbers,
    /// Numbers with a currency sign or a unit. Plain ones come first.
    Quantities,
    Other,
}

impl Content {
    /// That of a column, none of whose `cells` is a gap.
    pub fn of<'c>(cells: impl Iterator<Item = &'c str> + Clone) -> Self {
        let mut finite = cells.filter(|cell| !is_infinite(cell));
        match () {
            () if finite.clone().next().is_none() => Self::Other,
            () if finite.clone().all(looks_numeric) => Self::Numbers,
            () if is_measured(&mut finite) => Self::Quantities,
            () => Self::Other,
        }
    }
}

/// Whether all `cells` but bare zeros have one unit.
fn is_measured<'c>(cells: impl Iterator<Item = &'c str>) -> bool {
    let mut units = cells.filter(|&cell| cell != "0").map(|cell| Some(Quantity::of(cell)?.unit));
    units.next().flatten().is_some_and(|first| units.all(|unit| unit == Some(first)))
}

pub(super) enum Choice {
    /// Nothing holds numbers.
    None,
    /// This candidate is called a weight.
    Named(usize),
    /// This one alone holds numbers.
    Sole(usize),
    /// Why it cannot be told. That is an error only for a problem that needs weights.
    Doubt(String),
}

/// The first that is called a weight, or else the only one with numbers. Others that are as likely are
/// noted.
pub(super) fn choose(candidates: &[Candidate<'_>], notes: &mut Vec<String>) -> Choice {
    let those = |test: &dyn Fn(&Candidate<'_>) -> bool| -> Vec<usize> {
        (0..candidates.len()).filter(|&at| test(&candidates[at])).collect()
    };
    let holding = |cells| those(&|own| own.cells == cells && !names::is_row_id(own.name));
    let listed = |all: &[usize]| quote_all(all.iter().map(|&at| candidates[at].name));
    let mut numeric = holding(Content::Numbers);
    if numeric.is_empty() {
        numeric = holding(Content::Quantities);
    }
    let named = those(&|own| names::is_weight(own.name));
    let (chosen, choice) = match (named.first(), &numeric[..]) {
        (Some(&first), _) => (first, Choice::Named(first)),
        (None, &[sole]) => (sole, Choice::Sole(sole)),
        (None, []) => return Choice::None,
        (None, several) => {
            let all = listed(several);
            return Choice::Doubt(format!(
                "the weight could be any of {all}; choose with --weight"
            ));
        }
    };
    let is_amount =
        |own: &Candidate<'_>| own.cells != Content::Other && !names::is_no_amount(own.name);
    let mut rivals = those(&|own| names::is_weight(own.name) || is_amount(own));
    rivals.retain(|&rival| rival != chosen);
    let name = candidates[chosen].name;
    if !rivals.is_empty() && names::key(name) != "weight" {
        let [name, others] = [quote(name), listed(&rivals)];
        notes.push(format!("the weight is {name} and not {others}, unless you give --weight"));
    }
    choice
}
