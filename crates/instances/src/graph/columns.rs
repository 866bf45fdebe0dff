//! What the columns of an edge list mean.

use ahash::AHashSet;

use super::weight::{self, Candidate, Choice};
use super::{ReadOptions, dictionary};
use crate::sheet::{Sheet, looks_numeric, names};
use crate::text::words::is_digits;
use crate::text::{Fault, quote};

pub(super) struct Columns {
    pub ends: [usize; 2],
    pub weight: Weight,
    /// Gephi's column of `Directed` and `Undirected`.
    pub direction: Option<usize>,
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

/// Whether a cell of Gephi's `Type` column says that an edge leads both ways.
pub(super) fn is_two_way(cell: &str) -> Option<bool> {
    let is = |word: &str| cell.eq_ignore_ascii_case(word);
    let two_way = is("undirected") || is("mutual");
    (two_way || is("directed") || is("")).then_some(two_way)
}

pub(super) fn find(sheet: &mut Sheet<'_>, options: &ReadOptions) -> Result<Columns, Fault> {
    let width = sheet.usual_width().max(sheet.header.as_ref().map_or(0, Vec::len));
    if width < 2 {
        let last = sheet.sample.last().map_or(sheet.body, |row| row.raw);
        return Err(Fault::at(last, "an edge needs two cells, for its two ends"));
    }
    let ends = match &options.ends {
        Some([tail, head]) => {
            let find = |name| names::find_or_count(sheet.header.as_deref(), width, name);
            [find(tail).map_err(Fault::new)?, find(head).map_err(Fault::new)?]
        }
        None => infer_ends(sheet, width)?,
    };
    if ends[0] == ends[1] {
        return Err(Fault::new("--ends names one column twice"));
    }
    let is_direction = |column: &usize| {
        names::key(&sheet.column_name(*column)) == "type"
            && cells(sheet, *column).all(|cell| is_two_way(cell).is_some())
            && cells(sheet, *column).any(|cell| !cell.is_empty())
    };
    let direction = (0..width).filter(|column| !ends.contains(column)).find(is_direction);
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
        None => infer_weight(sheet, width, ends, options.ends.is_some()),
    };
    Ok(Columns { ends, weight, direction, width })
}

/// The first cells of a column.
fn cells<'s>(sheet: &'s Sheet<'_>, column: usize) -> impl Iterator<Item = &'s str> + Clone {
    sheet.sample.iter().map(move |row| row.cell(column))
}

/// Whether a column has numbers and gaps alone.
fn is_numeric(sheet: &Sheet<'_>, column: usize) -> bool {
    let mut filled = cells(sheet, column).filter(|cell| !names::is_missing(cell)).peekable();
    let numbers = filled.clone().filter(|cell| looks_numeric(cell)).count();
    // A stray word is a mistake in a column of numbers, which its line is to be named for.
    filled.peek().is_some() && 4 * numbers >= 3 * filled.count()
}

/// The share of the second column's values that the first has too. Ends share vertices.
fn overlap(sheet: &Sheet<'_>, columns: [usize; 2]) -> f64 {
    let [first, second] = columns.map(|column| cells(sheet, column).collect::<AHashSet<_>>());
    second.intersection(&first).count() as f64 / second.len().max(1) as f64
}

fn two_readings(sheet: &Sheet<'_>, pairs: [[usize; 2]; 2]) -> String {
    let [usual, other] =
        pairs.map(|pair| pair.map(|at| quote(&sheet.column_name(at))).join(" and "));
    format!("the ends could be columns {usual}, or {other}")
}

fn infer_ends(sheet: &mut Sheet<'_>, width: usize) -> Result<[usize; 2], Fault> {
    let header = sheet.header.clone().unwrap_or_default();
    let (usual, rival, is_plausible) = match names::named_ends(&header) {
        Some(named) => {
            let twins = names::twins(&header).map(|first| [first, first + 1]);
            let mut rivals = twins.filter(|&pair| named.is_vague && overlap(sheet, pair) > 0.0);
            (named.columns, rivals.next(), overlap(sheet, named.columns) > 0.0)
        }
        None => match first_column(sheet, width) {
            FirstColumn::Ends => ([0, 1], None, true),
            FirstColumn::PerhapsIds => ([0, 1], Some([1, 2]), true),
            FirstColumn::LikelyIds => ([0, 1], Some([1, 2]), false),
            FirstColumn::Ids => ([1, 2], None, true),
        },
    };
    // A header that is one name short may lack that of an index.
    let is_short =
        header.len() + 1 == width && sheet.has_distinct_integers(0) && sheet.sample.len() > 2;
    let (rival, is_plausible) = match rival {
        None if is_short && !header.is_empty() => {
            (Some(usual.map(|column| column + 1)), header.len() == 2)
        }
        None if usual == [0, 1] && names::named_ends(&header).is_none() => {
            likelier_ends(sheet, &header)
        }
        _ => (rival, is_plausible),
    };
    if let Some(rival) = rival {
        let doubt = two_readings(sheet, [usual, rival]);
        if !is_plausible {
            return Err(Fault::new(format!("{doubt}; choose with --ends")));
        }
        sheet.notes.push(format!("{doubt}; the first are taken unless you give --ends"));
    } else if sheet.header.is_none() && width > 4 {
        let cause = format!(
            "{width} columns are too many for an edge list with no header; give --ends, or --format"
        );
        return Err(Fault::at(sheet.body, cause));
    }
    Ok(usual)
}

/// Two later columns that share vertices, if the first two share none. It also says whether the first
/// two stay plausible, as the sides of a bipartite graph.
fn likelier_ends(sheet: &Sheet<'_>, header: &[String]) -> (Option<[usize; 2]>, bool) {
    if header.is_empty() || overlap(sheet, [0, 1]) > 0.0 {
        return (None, true);
    }
    let shares_vertices = |pair: &[usize; 2]| {
        pair.iter().all(|&column| {
            !names::is_weight(&header[column]) && cells(sheet, column).all(|cell| !cell.is_empty())
        }) && overlap(sheet, *pair) >= 0.5
    };
    let rival = (2..header.len().min(16)).map(|second| [second - 1, second]).find(shares_vertices);
    let is_telling = |[first, _]: [usize; 2]| {
        first == 1 && (!is_numeric(sheet, 1) || names::twins(header).any(|twin| twin == 1))
    };
    (rival, !rival.is_some_and(is_telling))
}

enum FirstColumn {
    Ends,
    PerhapsIds,
    LikelyIds,
    Ids,
}

/// A column that counts the rows may still hold ends, as in a path or a list of parents.
fn first_column(sheet: &Sheet<'_>, width: usize) -> FirstColumn {
    let header = sheet.header.as_deref().unwrap_or_default();
    if width < 3 || sheet.splitter.has_dictionaries && width == 3 {
        return FirstColumn::Ends;
    }
    if header.first().is_some_and(String::is_empty) {
        return FirstColumn::Ids;
    }
    let is_distinct = cells(sheet, 0).collect::<AHashSet<_>>().len() == sheet.sample.len();
    let is_called_id = header.first().is_some_and(|name| names::is_row_id(name)) && is_distinct;
    let third_is_weight = header.get(2).is_some_and(|name| names::is_weight(name));
    if third_is_weight || !is_called_id && !sheet.counts_rows(0) {
        return FirstColumn::Ends;
    }
    let shared = overlap(sheet, [1, 2]);
    let are_words = !is_numeric(sheet, 1) && !is_numeric(sheet, 2) && overlap(sheet, [0, 1]) == 0.0;
    let are_whole = [1, 2].iter().all(|&column| cells(sheet, column).all(is_digits));
    let has_loop = cells(sheet, 0).zip(cells(sheet, 1)).any(|(tail, head)| tail == head);
    let is_ring = overlap(sheet, [0, 1]) > shared.max(0.5) && !has_loop;
    let are_alike = are_words || are_whole && shared > 0.0;
    if names::twins(header).any(|first| first == 1) || is_called_id && are_words {
        FirstColumn::Ids
    } else if are_alike && (are_words || is_called_id || width > 3 && !is_ring) {
        FirstColumn::LikelyIds
    } else if !header.is_empty() || are_whole && (shared > 0.5 || are_alike && width > 3) {
        FirstColumn::PerhapsIds
    } else {
        FirstColumn::Ends
    }
}

fn infer_weight(sheet: &mut Sheet<'_>, width: usize, ends: [usize; 2], are_chosen: bool) -> Weight {
    if sheet.header.is_none() && !are_chosen {
        if width == 4 {
            sheet.notes.push("fourth column ignored; --weight 4 takes it as the weight".into());
        }
        return if width > 2 { Weight::Column(2) } else { Weight::None };
    }
    let others: Vec<usize> = (0..width).filter(|column| !ends.contains(column)).collect();
    // A first column of ids may have no name to say so.
    let holds_ids = |column: usize| column == 0 && ends[0] == 1 && sheet.counts_rows(0);
    let names: Vec<String> = others.iter().map(|&column| sheet.column_name(column)).collect();
    let is_unnamed = |column: usize| {
        sheet.header.as_ref().is_some_and(|header| column == 0 && header[0].is_empty())
    };
    let mut candidates = Vec::new();
    for (&column, name) in others.iter().zip(&names) {
        let is_numeric = is_numeric(sheet, column) && !holds_ids(column) && !is_unnamed(column);
        candidates.push(Candidate { name, is_numeric });
    }
    match weight::choose(&candidates, &mut sheet.notes) {
        Choice::Named(at) => Weight::Column(others[at]),
        Choice::Sole(at) => Weight::Guessed(others[at]),
        Choice::Doubt(why) => Weight::Doubt(why),
        Choice::None => Weight::None,
    }
}

fn from_dictionaries(sheet: &mut Sheet<'_>, column: usize, options: &ReadOptions) -> Weight {
    if let Some(key) = &options.weight {
        return Weight::Attribute(column, key.clone());
    }
    let mut candidates = Vec::<Candidate<'_>>::new();
    for (name, value) in sheet.sample.iter().flat_map(|row| dictionary::entries(row.cell(column))) {
        if candidates.iter().all(|candidate| candidate.name != name) && candidates.len() < 1000 {
            candidates.push(Candidate { name, is_numeric: looks_numeric(value) });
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
