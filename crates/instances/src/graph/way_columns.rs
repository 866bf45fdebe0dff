//! Which columns of an edge list say which ways an edge leads.

use super::ReadOptions;
use super::ways::{Marks, Meaning};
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
    sheet: &mut Sheet<'_>,
    width: usize,
    ends: [usize; 2],
    options: &ReadOptions,
) -> Result<WayColumns, Fault> {
    let header = sheet.header.clone().unwrap_or_default();
    let marks = |sheet: &Sheet<'_>, column, meaning| {
        Marks::new(meaning, sheet.first_cell(column, Marks::are_told_by).as_deref())
    };
    match options.direction.as_deref() {
        Some("") => return Ok(WayColumns::None),
        Some(name) => {
            let column = names::find_or_count(sheet.header.as_deref(), width, name);
            let column = column.map_err(Fault::new)?;
            let meaning = Meaning::chosen(&sheet.column_name(column));
            return Ok(WayColumns::Marks(column, marks(sheet, column, meaning)));
        }
        None => {}
    }
    if let Some(costs) = names::signed_costs(&header) {
        return Ok(WayColumns::Costs(costs));
    }
    let mut found = None;
    let mut doubts = Vec::new();
    for column in (0..header.len()).filter(|column| !ends.contains(column)) {
        let name = &header[column];
        let Some(meaning) = Meaning::of(name).or(Meaning::hinted(name)) else { continue };
        let marks = marks(sheet, column, meaning);
        match certainty(sheet, &header, column, marks) {
            Certainty::Sure
                if found.is_none_or(|(_, first): (_, Marks)| first.meaning == Meaning::Sign) =>
            {
                found = Some((column, marks));
            }
            Certainty::Possible => doubts.push(column),
            Certainty::Sure | Certainty::None => {}
        }
    }
    // Beside a column that is used, only edges that may be listed backward are worth a word.
    doubts.retain(|&column| found.is_none() || sheet.sampled(column).any(|cell| cell == "-1"));
    if let Some(&column) = doubts.first().filter(|_| !options.undirected) {
        sheet.notes.push(format!(
            "column {} could say which ways an edge leads; it is passed over unless you give --direction",
            quote(&header[column])
        ));
    }
    Ok(found.map_or(WayColumns::None, |(column, marks)| WayColumns::Marks(column, marks)))
}

/// Whether a column says which ways the edges lead.
enum Certainty {
    None,
    Possible,
    Sure,
}

fn certainty(sheet: &Sheet<'_>, header: &[String], column: usize, marks: Marks) -> Certainty {
    let name = &header[column];
    let cells = || sheet.sampled(column);
    let are_marks = cells().all(|cell| marks.way(cell).is_some());
    let is_sure = match Meaning::of(name) {
        None | Some(Meaning::Type | Meaning::Sign) if !are_marks => return Certainty::None,
        Some(Meaning::Type) if cells().all(str::is_empty) => return Certainty::None,
        Some(Meaning::Directed) if sheet.first_cell(column, |cell| !cell.is_empty()).is_none() => {
            return Certainty::None;
        }
        None => false,
        Some(Meaning::Sign) if sheet.first_cell(column, |cell| cell != "1").is_none() => {
            return Certainty::None;
        }
        // GMNS's flag may be about the order of a link's points.
        Some(Meaning::Sign) if names::key(name) == "dirflag" => false,
        Some(Meaning::Sign) => {
            let is_priced = names::priced_pairs(header).next().is_some();
            is_priced || sheet.first_cell(column, |cell| cell == "-1" || is_word(cell)).is_some()
        }
        Some(_) => are_marks,
    };
    if is_sure { Certainty::Sure } else { Certainty::Possible }
}

/// Whether a mark is more than a digit or a letter, either of which could mean anything.
fn is_word(cell: &str) -> bool {
    cell.len() > 1 && !looks_numeric(cell) && !names::is_missing(cell)
}
