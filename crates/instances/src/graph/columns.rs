//! What the columns of an edge list mean.

use super::way_columns::{self, WayColumns};
use super::ways::{Marks, Meaning};
use super::weight::{self, Candidate, Choice, Content};
use super::{ReadOptions, dictionary, ends};
use crate::sheet::{Sheet, Style, names};
use crate::text::{Fault, quote};

pub(super) struct Columns {
    pub ends: [usize; 2],
    pub weight: Weight,
    pub style: Style,
    /// The weight of the way back, if that has a column of its own.
    pub back_weight: Option<usize>,
    pub ways: WayColumns,
    pub width: usize,
}

pub(super) enum Weight {
    None,
    Column(usize),
    /// A column that nothing calls a weight. If it has a gap, only problems that need weights fail.
    Guessed(usize),
    /// A key of the dictionary in a column.
    Attribute(usize, String),
    /// Why it cannot be told.
    Doubt(String),
}

impl Weight {
    pub fn column(&self) -> Option<usize> {
        match *self {
            Self::Column(column) | Self::Guessed(column) | Self::Attribute(column, _) => {
                Some(column)
            }
            Self::None | Self::Doubt(_) => None,
        }
    }
}

pub(super) fn find(sheet: &mut Sheet<'_>, options: &ReadOptions) -> Result<Columns, Fault> {
    let width = width(sheet);
    if width < 2 {
        let last = sheet.sample.last().map_or(sheet.body, |row| row.raw);
        return Err(Fault::at(last, "an edge needs two cells, for its two ends"));
    }
    let ends = match &options.ends {
        Some([tail, head]) => {
            let find = |name| names::find_or_count(sheet.header.as_deref(), width, name);
            [find(tail).map_err(Fault::new)?, find(head).map_err(Fault::new)?]
        }
        None => ends::infer(sheet, width)?,
    };
    if ends[0] == ends[1] {
        return Err(Fault::new("--ends names one column twice"));
    }
    let ways = way_columns::find(sheet, width, ends, options)?;
    let weight = match &options.weight {
        _ if sheet.splitter.has_dictionaries => from_dictionaries(sheet, width - 1, options),
        Some(name) => {
            let found = names::find_or_count(sheet.header.as_deref(), width, name);
            match found.map_err(Fault::new)? {
                column if ends.contains(&column) => {
                    return Err(Fault::new("--weight names a column of ends; see --ends"));
                }
                column => Weight::Column(column),
            }
        }
        None => infer_weight(sheet, width, ends, ways, options.ends.is_some()),
    };
    let style = match &weight {
        Weight::Column(column) | Weight::Guessed(column) => sheet.style(*column),
        Weight::Attribute(column, key) => {
            let tells = |cell: &str| dictionary::get(cell, key).is_some_and(Style::is_told_by);
            let first = sheet.first_cell(*column, tells).unwrap_or_default();
            Style::of(dictionary::get(&first, key))
        }
        Weight::None | Weight::Doubt(_) => Style::Plain,
    };
    let header = sheet.header.as_deref().unwrap_or_default();
    let back_weight = weight.column().and_then(|column| names::way_back(header, column));
    // A caller to whom direction means nothing still needs the other price of an edge.
    let ways = match ways {
        WayColumns::Marks(_, Marks { meaning, .. })
            if options.undirected && meaning != Meaning::Type && back_weight.is_none() =>
        {
            WayColumns::None
        }
        other => other,
    };
    Ok(Columns { ends, weight, style, back_weight, ways, width })
}

/// The number of columns. With no header, a last one counts if any of the first rows fills it.
fn width(sheet: &Sheet<'_>) -> usize {
    let usual = sheet.usual_width();
    if let Some(header) = &sheet.header {
        return usual.max(header.len());
    }
    let full_widths = sheet.sample.iter().map(|row| sheet.full_width(row.raw, row.cells.len()));
    let filled = sheet.sample.iter().map(|row| row.cells.len()).max();
    usual.max(filled.min(full_widths.min()).unwrap_or(0))
}

fn infer_weight(
    sheet: &mut Sheet<'_>,
    width: usize,
    ends: [usize; 2],
    ways: WayColumns,
    are_chosen: bool,
) -> Weight {
    if let WayColumns::Costs([cost, _]) = ways {
        return Weight::Column(cost);
    }
    if sheet.header.is_none() && !are_chosen && ways.columns().is_empty() {
        if width == 4 && sheet.is_numeric(3) {
            sheet.notes.push("fourth column ignored; --weight 4 takes it as the weight".into());
        }
        return if width > 2 { Weight::Column(2) } else { Weight::None };
    }
    let header = sheet.header.as_deref().unwrap_or_default();
    let mut taken = [&ends, ways.columns()].concat();
    if !ways.columns().is_empty() {
        taken.extend(names::priced_pairs(header).map(|[_, back]| back));
    }
    let others: Vec<usize> = (0..width).filter(|column| !taken.contains(column)).collect();
    // A first column of ids may have no name to say so.
    let holds_ids = |column: usize| column == 0 && ends[0] == 1 && sheet.counts_rows(0);
    let names: Vec<String> = others.iter().map(|&column| sheet.column_name(column)).collect();
    let is_unnamed = |column: usize| {
        sheet.header.as_ref().is_some_and(|header| column == 0 && header[0].is_empty())
    };
    let mut candidates = Vec::new();
    for (&column, name) in others.iter().zip(&names) {
        let cells = match () {
            () if holds_ids(column) || is_unnamed(column) => Content::Other,
            () if sheet.is_numeric(column) => Content::Numbers,
            () => Content::of(sheet.sampled(column).filter(|cell| !names::is_missing(cell))),
        };
        candidates.push(Candidate { name, cells });
    }
    match weight::choose(&candidates, &mut sheet.notes) {
        Choice::Named(at) => Weight::Column(others[at]),
        Choice::Sole(at) => Weight::Guessed(others[at]),
        Choice::Doubt(why) => Weight::Doubt(why),
        Choice::None => Weight::None,
    }
}

fn from_dictionaries(sheet: &mut Sheet<'_>, column: usize, options: &ReadOptions) -> Weight {
    let keys = sheet.sample.iter().flat_map(|row| dictionary::entries(row.cell(column)));
    let is_about_ways = |key: &str| Meaning::of(key).is_some_and(Meaning::is_plain);
    if let Some((key, _)) = keys.filter(|_| !options.undirected).find(|(key, _)| is_about_ways(key))
    {
        let key = quote(key);
        sheet.notes.push(format!("{key} is not read from a dictionary, so each line is one arc"));
    }
    if let Some(key) = &options.weight {
        return Weight::Attribute(column, key.clone());
    }
    let mut candidates = Vec::<Candidate<'_>>::new();
    for (name, value) in sheet.sample.iter().flat_map(|row| dictionary::entries(row.cell(column))) {
        if candidates.iter().all(|candidate| candidate.name != name) && candidates.len() < 1000 {
            candidates.push(Candidate { name, cells: Content::of([value].into_iter()) });
        }
    }
    match weight::choose(&candidates, &mut sheet.notes) {
        Choice::Named(at) | Choice::Sole(at) => {
            Weight::Attribute(column, candidates[at].name.into())
        }
        Choice::Doubt(why) => Weight::Doubt(why),
        Choice::None
            if sheet.all_rows(|_, cells| {
                cells.last().is_some_and(|last| !last.contains("'weight'"))
            }) =>
        {
            Weight::None
        }
        Choice::None => Weight::Attribute(column, "weight".into()),
    }
}
