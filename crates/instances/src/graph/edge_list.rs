//! Edge lists: one edge per record, after an optional title and header.

use std::ops::ControlFlow;

use ahash::AHashMap;

use super::{EdgeList, Names};
use crate::text::{Dialect, looks_numeric, plural, quote};
use crate::{InputError, MAX_EDGES, MAX_VERTICES, Text};

/// How many records decide where the data starts.
const SAMPLE: usize = 64;
const TAILS: &[&str] = &["source", "src", "from", "tail", "start", "origin", "left", "head"];
const HEADS: &[&str] =
    &["target", "dst", "dest", "destination", "to", "head", "end", "right", "tail"];
const WEIGHTS: &[&str] = &["weight", "w", "cost", "length", "distance", "capacity", "value"];
const ENDS: &[&str] = &["node", "vertex", "id", "name", "user", "nodeid"];

/// Which records are data, and what their cells mean.
struct Columns {
    first_line: usize,
    ends: [usize; 2],
    weight: Option<usize>,
    width: usize,
    /// With a header, unused cells at the end of a record may be empty.
    named: bool,
}

pub(super) fn read(text: &Text, header: Option<bool>) -> Result<EdgeList, InputError> {
    let dialect = Dialect::sniff(text, true);
    let mut notes = Vec::new();
    let columns = find_columns(&dialect.head(text, SAMPLE)?, header, &mut notes)?;
    let needed = columns.ends.iter().chain(&columns.weight).max().map_or(0, |last| last + 1);

    let mut ids = AHashMap::<Box<str>, u32>::new();
    let (mut edges, mut numbers) = (Vec::new(), dialect.numbers());
    dialect.visit(text, |line, cells| {
        if line < columns.first_line {
            return Ok(ControlFlow::Continue(()));
        }
        if cells.len() > columns.width
            || cells.len() < if columns.named { needed } else { columns.width }
        {
            let (found, record) = (plural(cells.len(), "cell"), quote(&cells.join(" ")));
            return Err(InputError::at(
                line,
                format!("{record} has {found} where other rows have {}", columns.width),
            ));
        }
        if columns.ends.iter().any(|&at| cells[at].is_empty()) {
            return Err(InputError::at(line, "an end of the edge is empty"));
        }
        edges.push(columns.ends.map(|at| {
            let next = ids.len() as u32;
            ids.get(cells[at])
                .copied()
                .unwrap_or_else(|| *ids.entry(cells[at].into()).or_insert(next))
        }));
        if ids.len() > MAX_VERTICES || edges.len() > MAX_EDGES {
            return Err(InputError::at(
                line,
                format!("past the limit of {MAX_VERTICES} vertices or {MAX_EDGES} edges"),
            ));
        }
        columns.weight.inspect(|&at| numbers.observe(cells[at]));
        Ok(ControlFlow::Continue(()))
    })?;

    if header.is_none() && !columns.named && columns.weight.is_none() {
        doubt_first_edge(&edges, &ids, dialect, columns.first_line, &mut notes)?;
    }

    // Weights take a second pass, since the last of them may show what a comma means.
    let mut weights = Vec::new();
    if let Some(at) = columns.weight {
        dialect.visit(text, |line, cells| {
            if line >= columns.first_line {
                weights.push(numbers.parse(cells[at], line)?);
            }
            Ok(ControlFlow::Continue(()))
        })?;
    }
    let mut names = vec![String::new(); ids.len()];
    ids.into_iter().for_each(|(name, id)| names[id as usize] = name.into());
    let weights = columns.weight.map(|_| weights);
    Ok(EdgeList {
        vertices: names.len(),
        names: Names::Listed(names),
        edges,
        weights,
        undirected: false,
        notes,
    })
}

/// Two words that no other edge touches, above edges that do meet, may well be a header. Tables
/// usually have one, so there the user must say.
fn doubt_first_edge(
    edges: &[[u32; 2]],
    ids: &AHashMap<Box<str>, u32>,
    dialect: Dialect,
    line: usize,
    notes: &mut Vec<String>,
) -> Result<(), InputError> {
    let Some(([0, 1], rest)) = edges.split_first() else { return Ok(()) };
    let is_apart = rest.as_flattened().iter().all(|&end| end > 1) && ids.len() < 2 * edges.len();
    if !is_apart || ids.iter().any(|(name, &id)| id < 2 && looks_numeric(name)) {
        return Ok(());
    }
    let doubt = "could be a header, or an edge that no other touches";
    if matches!(dialect, Dialect::Delimited(_)) {
        return Err(InputError::at(line, format!("this {doubt}; choose with --header yes or no")));
    }
    notes.push(format!("line {line} {doubt}; it is read as an edge unless you give --header yes"));
    Ok(())
}

fn find_columns(
    head: &[(usize, Vec<String>)],
    header: Option<bool>,
    notes: &mut Vec<String>,
) -> Result<Columns, InputError> {
    let Some((last_line, _)) = head.last() else {
        return Err(InputError::new("there are no edges"));
    };
    let later = &head[head.len() / 2..];
    let votes = |width: &usize| later.iter().filter(|(_, cells)| cells.len() == *width).count();
    let overall = |width: &usize| head.iter().filter(|(_, cells)| cells.len() == *width).count();
    let widths = later.iter().rev().map(|(_, cells)| cells.len());
    let width = widths.max_by_key(|width| (votes(width), overall(width))).unwrap_or(0);
    if width < 2 {
        return Err(InputError::at(*last_line, "an edge needs two cells, for its two ends"));
    }
    let numeric = |at: usize| {
        later.iter().all(|(_, cells)| cells.get(at).is_some_and(|cell| looks_numeric(cell)))
    };
    let numbered = numeric(0) && numeric(1);
    let recurs = |row: usize| {
        let ends = |cells: &'_ [String]| cells.iter().take(2).cloned().collect::<Vec<_>>();
        head[row + 1..]
            .iter()
            .flat_map(|(_, cells)| ends(cells))
            .any(|name| ends(&head[row].1).contains(&name))
    };
    // Words above a column of numbers are no data, and nor are the usual names of columns.
    let is_header = |row: usize| {
        let cells = &head[row].1;
        let wordy = |at: usize| cells.get(at).is_some_and(|cell| !looks_numeric(cell));
        let telling = numbered && wordy(0) && wordy(1)
            || (2..width).any(|at| numeric(at) && wordy(at))
            || named_ends(cells).is_some();
        cells.len() >= 2 && telling && !recurs(row)
    };
    let is_title = |row: usize| {
        let cells = &head[row].1;
        let above_header = row + 1 < head.len()
            && is_header(row + 1)
            && !recurs(row)
            && named_ends(cells).is_none();
        let misfit =
            cells.len() == 1 || cells.len() != width && numbered && named_ends(cells).is_none();
        !looks_numeric(&cells[0]) && (above_header || misfit)
    };

    let mut row = 0;
    while header != Some(false) && row < 8 && row + 1 < head.len() && is_title(row) {
        notes.push(format!("line {} skipped as a title", head[row].0));
        row += 1;
    }
    let (line, cells) = &head[row];
    if !header.unwrap_or_else(|| is_header(row)) {
        if width > 4 {
            return Err(InputError::at(
                *line,
                format!("{width} columns are too many for an edge list with no header"),
            ));
        }
        if width == 4 {
            notes.push("fourth column ignored".into());
        }
        // NetworkX writes `{}` after an edge with no attributes.
        let weight = cells.get(2).filter(|&cell| width > 2 && cell != "{}").map(|_| 2);
        return Ok(Columns { first_line: *line, ends: [0, 1], weight, width, named: false });
    }
    let ends = named_ends(cells).unwrap_or_else(|| {
        notes.push(format!("line {line} taken as a header"));
        // An unnamed first column is an index, as pandas and R write it.
        if cells[0].is_empty() && width > 2 { [1, 2] } else { [0, 1] }
    });
    let named = (0..cells.len())
        .find(|at| !ends.contains(at) && WEIGHTS.contains(&key(&cells[*at]).as_str()));
    let third = ends[0].max(ends[1]) + 1;
    let weight = named.or((third + 1 == cells.len().max(width) && numeric(third)).then_some(third));
    Ok(Columns { first_line: line + 1, ends, weight, width: cells.len().max(width), named: true })
}

/// A column name without case, blanks or punctuation.
fn key(cell: &str) -> String {
    cell.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The two columns that a header names as the ends of an edge.
fn named_ends(cells: &[String]) -> Option<[usize; 2]> {
    let keys: Vec<String> = cells.iter().map(|cell| key(cell)).collect();
    let find = |words: &[&str], taken: Option<usize>| {
        let is = |key: &str, word: &str| {
            key.strip_prefix(word).is_some_and(|rest| rest.is_empty() || ENDS.contains(&rest))
        };
        words
            .iter()
            .find_map(|word| (0..keys.len()).find(|&at| Some(at) != taken && is(&keys[at], word)))
    };
    let directed = find(TAILS, None).and_then(|tail| Some([tail, find(HEADS, Some(tail))?]));
    directed.or_else(|| {
        let [first, second, ..] = &keys[..] else { return None };
        let pair = |stem: &&str| {
            [["1", "2"], ["a", "b"]]
                .iter()
                .any(|[a, b]| *first == format!("{stem}{a}") && *second == format!("{stem}{b}"))
        };
        (ENDS.iter().any(pair) || first == "u" && second == "v").then_some([0, 1])
    })
}
