//! Which columns of an edge list say which ways an edge leads.

use super::ReadOptions;
use super::ways::{Marks, Meaning};
use crate::choice::{Choice, flag};
use crate::sheet::{Sheet, looks_numeric, names};
use crate::text::{Fault, quote};

#[derive(Clone, Copy)]
pub(super) enum WayColumns {
    None,
    Marks(usize, Marks),
    /// The signs of pgRouting's `cost` and `reverse_cost`.
    Costs([usize; 2]),
}

impl WayColumns {
    pub fn columns(&self) -> &[usize] {
        match self {
            Self::None => &[],
            Self::Marks(column, _) => std::slice::from_ref(column),
            Self::Costs(both) => both,
        }
    }
}

pub(super) fn find(
    sheet: &Sheet<'_>,
    width: usize,
    ends: [usize; 2],
    options: &ReadOptions,
) -> Result<WayColumns, Fault> {
    let header = sheet.header.as_deref().unwrap_or_default();
    let column = match (options.direction.as_deref(), names::signed_costs(header)) {
        (Some(""), _) => None,
        (Some(name), _) => {
            Some(names::find_or_count(sheet.header.as_deref(), width, name).map_err(Fault::new)?)
        }
        (None, Some(costs)) => return Ok(WayColumns::Costs(costs)),
        (None, None) => choose(sheet, header, ends, options)?,
    };
    let Some(column) = column else { return Ok(WayColumns::None) };
    let name = sheet.column_name(column);
    let is_of_gephi = options.direction.is_none() && Meaning::of(&name) == Some(Meaning::Type);
    let meaning = if is_of_gephi { Meaning::Type } else { Meaning::chosen(&name) };
    let telling = sheet.first_cell(column, Marks::are_told_by);
    let first = telling.or_else(|| sheet.first_cell(column, |cell| !names::is_missing(cell)));
    Ok(WayColumns::Marks(column, Marks::choose(&name, meaning, first.as_deref(), options)?))
}

/// How surely a column says which ways the edges lead.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Certainty {
    None,
    /// Its name and its cells could mean that, or something else.
    Possible,
    /// Its cells could mean nothing else.
    ByCells,
    ByName,
}

/// The surest column. One that is only possible has no column as its rival.
fn choose(
    sheet: &Sheet<'_>,
    header: &[String],
    ends: [usize; 2],
    options: &ReadOptions,
) -> Result<Option<usize>, Fault> {
    let weight = options.weight.as_ref().and_then(|name| names::find(header, name).ok());
    let others =
        (0..header.len()).filter(|&column| !ends.contains(&column) && Some(column) != weight);
    let all = Vec::from_iter(others.map(|column| (certainty(sheet, header, column), column)));
    let surest =
        all.iter().fold(Certainty::Possible, |best, &(own, _)| if own > best { own } else { best });
    let mut choice = Choice::of("the edges' direction").or(
        surest == Certainty::Possible,
        "as they are listed",
        "--direction none",
        None,
    );
    for (certainty, column) in all {
        let name = quote(&header[column]);
        choice = choice.or(
            certainty == surest,
            format!("in column {name}"),
            flag("--direction", &header[column]),
            Some(column),
        );
    }
    choice.settle_by(|a, b| a == b || options.undirected)
}

fn certainty(sheet: &Sheet<'_>, header: &[String], column: usize) -> Certainty {
    let name = &header[column];
    let Some(meaning) = Meaning::of(name).or(Meaning::hinted(name)) else { return Certainty::None };
    let has = |is_wanted: fn(&str) -> bool| sheet.first_cell(column, is_wanted).is_some();
    let are_marks = sheet.sampled(column).all(|cell| Marks::new(meaning, true).way(cell).is_some());
    // A digit or a letter could mean anything.
    let is_telling = |cell: &str| {
        cell == "-1" || cell.len() > 1 && !looks_numeric(cell) && !names::is_missing(cell)
    };
    match Meaning::of(name) {
        Some(Meaning::Directed | Meaning::Type) if !has(|cell| !cell.is_empty()) => Certainty::None,
        Some(meaning) if meaning.is_plain() && are_marks => Certainty::ByName,
        Some(meaning) if meaning.is_plain() => Certainty::Possible,
        _ if !are_marks => Certainty::None,
        Some(Meaning::Type) => Certainty::ByName,
        Some(_) if !has(|cell| cell != "1") => Certainty::None,
        Some(_) if has(is_telling) || names::priced_pairs(header).next().is_some() => {
            Certainty::ByCells
        }
        _ => Certainty::Possible,
    }
}
