//! What the columns of an edge list mean.

use super::way_columns::{self, WayColumns};
use super::ways::{Marks, Meaning};
use super::{ReadOptions, dictionary, ends};
use crate::sheet::weight::{self, Column, Found};
use crate::sheet::{Numbers, Sheet, Style, names};
use crate::text::{Fault, quote};

pub(super) struct Columns {
    pub ends: [usize; 2],
    pub weight: Weight,
    pub style: Style,
    pub numbers: Numbers,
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
    Doubt(Fault),
    /// Why no column of numbers is one.
    Unfit(Fault),
}

impl Weight {
    pub fn column(&self) -> Option<usize> {
        match *self {
            Self::Column(column) | Self::Guessed(column) | Self::Attribute(column, _) => {
                Some(column)
            }
            Self::None | Self::Doubt(_) | Self::Unfit(_) => None,
        }
    }
}

/// If the file `is_of_konect`, its first columns are the ends and the weight.
pub(super) fn find(
    sheet: &Sheet<'_>,
    is_of_konect: bool,
    options: &ReadOptions,
) -> Result<Columns, Fault> {
    let width = width(sheet);
    if width < 2 {
        return Err(Fault::at(sheet.text.opening(), "an edge needs two cells, for its two ends"));
    }
    let ends = match &options.ends {
        Some([tail, head]) => {
            let find = |name| names::find_or_count(sheet.header.as_deref(), width, name);
            [find(tail).map_err(Fault::new)?, find(head).map_err(Fault::new)?]
        }
        None if is_of_konect => [0, 1],
        None => ends::choose(sheet, width, options.undirected || options.capacities)?,
    };
    if ends[0] == ends[1] {
        return Err(Fault::new("--ends names one column twice"));
    }
    let ways = way_columns::find(sheet, width, ends, options)?;
    let mut weight = match &options.weight {
        _ if sheet.splitter.has_dictionaries => from_dictionaries(sheet, width - 1, options)?,
        Some(name) => {
            let found = names::find_or_count(sheet.header.as_deref(), width, name);
            match found.map_err(Fault::new)? {
                column if ends.contains(&column) => {
                    return Err(Fault::new("--weight names a column of ends; see --ends"));
                }
                column => Weight::Column(column),
            }
        }
        None if is_of_konect && width > 2 && ends == [0, 1] => Weight::Column(2),
        None => choose_weight(sheet, width, ends, ways, options),
    };
    let style = match &weight {
        Weight::Column(column) | Weight::Guessed(column) => sheet.style(*column),
        Weight::Attribute(column, key) => {
            let tells = |cell: &str| dictionary::get(cell, key).is_some_and(Style::is_told_by);
            let first = sheet.first_cell(*column, tells).unwrap_or_default();
            Style::of(dictionary::get(&first, key))
        }
        _ => Style::Plain,
    };
    let header = sheet.header.as_deref().unwrap_or_default();
    let back_weight = weight.column().and_then(|column| names::way_back(header, column));
    let mut numbers = Numbers::default();
    if let Weight::Column(own) | Weight::Guessed(own) = weight {
        match sheet.numbers(|column| column == own || Some(column) == back_weight) {
            Ok(decided) => numbers = decided,
            Err(fault) if back_weight.is_none() => weight = Weight::Doubt(fault),
            Err(fault) => return Err(fault),
        }
    }
    // A caller to whom direction means nothing still needs the other price of an edge.
    let ways = match ways {
        WayColumns::Marks(_, Marks { meaning, .. })
            if options.undirected && meaning != Meaning::Type && back_weight.is_none() =>
        {
            WayColumns::None
        }
        other => other,
    };
    Ok(Columns { ends, weight, style, numbers, back_weight, ways, width })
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

fn choose_weight(
    sheet: &Sheet<'_>,
    width: usize,
    ends: [usize; 2],
    ways: WayColumns,
    options: &ReadOptions,
) -> Weight {
    if let WayColumns::Costs([cost, _]) = ways {
        return Weight::Column(cost);
    }
    let header = sheet.header.as_deref().unwrap_or_default();
    let mut taken = [&ends, ways.columns()].concat();
    if !ways.columns().is_empty() {
        taken.extend(names::priced_pairs(header).map(|[_, back]| back));
    }
    // A first column of ids may have no name to say so.
    let holds_ids =
        header.first().is_some_and(String::is_empty) || ends[0] == 1 && sheet.counts_rows(0);
    let others =
        Vec::from_iter((usize::from(holds_ids)..width).filter(|column| !taken.contains(column)));
    let names = Vec::from_iter(others.iter().map(|&column| sheet.column_name(column)));
    let columns = others
        .iter()
        .zip(&names)
        .map(|(&column, name)| Column { name, cells: sheet.sampled(column).collect() });
    // With no header, a third cell is a weight or a mistake.
    let is_bare = header.is_empty() && options.ends.is_none() && others.first() == Some(&2);
    match weight::choose(&Vec::from_iter(columns), options.purpose()) {
        Found::None | Found::Sole(0) if is_bare => Weight::Column(2),
        Found::None => Weight::None,
        Found::Named(at) => Weight::Column(others[at]),
        Found::Sole(at) => Weight::Guessed(others[at]),
        Found::Doubt(why) => Weight::Doubt(why),
        Found::Unfit(why) => Weight::Unfit(why),
    }
}

fn from_dictionaries(
    sheet: &Sheet<'_>,
    column: usize,
    options: &ReadOptions,
) -> Result<Weight, Fault> {
    let mut columns = Vec::<Column<'_>>::new();
    for (name, value) in sheet.sampled(column).flat_map(dictionary::entries) {
        if Meaning::of(name).is_some_and(Meaning::is_plain)
            && !options.undirected
            && options.direction.is_none()
        {
            let advice = "give --direction none to take each line as one arc, or --undirected";
            return Err(Fault::ambiguous(format!(
                "{} is not read from a dictionary; {advice}",
                quote(name)
            )));
        }
        match columns.iter().position(|known| known.name == name) {
            Some(known) => columns[known].cells.push(value),
            None if columns.len() < 1000 => columns.push(Column { name, cells: vec![value] }),
            None => {}
        }
    }
    if let Some(key) = &options.weight {
        return Ok(Weight::Attribute(column, key.clone()));
    }
    Ok(match weight::choose(&columns, options.purpose()) {
        Found::Named(at) | Found::Sole(at) => Weight::Attribute(column, columns[at].name.into()),
        Found::Doubt(why) => Weight::Doubt(why),
        Found::Unfit(why) => Weight::Unfit(why),
        Found::None if sheet.body.contains("'weight'") => {
            Weight::Attribute(column, "weight".into())
        }
        Found::None => Weight::None,
    })
}
