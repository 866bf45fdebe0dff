//! Matrix Market, as a list of entries and as a graph.

use super::{EdgeList, Names};
use crate::text::{Numbers, count, index, quote};
use crate::{Decimal, InputError, MAX_EDGES, MAX_VERTICES, Text};

pub(crate) fn is_banner(line: &str) -> bool {
    line.starts_with('%') && line.trim_start_matches('%').to_lowercase().starts_with("matrixmarket")
}

/// How the entries that are not listed follow from those that are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Symmetry {
    General,
    Symmetric,
    Skew,
}

pub(crate) struct Header {
    pub rows: usize,
    pub columns: usize,
    pub symmetry: Symmetry,
    /// Whether zeros are listed too.
    pub dense: bool,
}

/// Shows `visit` the line, position and value of each listed entry. A pattern has no values.
pub(crate) fn visit_entries(
    text: &Text,
    mut visit: impl FnMut(&Header, usize, [u32; 2], Option<&str>) -> Result<(), InputError>,
) -> Result<Header, InputError> {
    let mut lines = text.lines().filter(|(_, line)| !line.is_empty());
    let (first, banner) = lines.next().unwrap_or((1, ""));
    let lower = banner.to_lowercase();
    let (dense, pattern, symmetry) = match lower.split_whitespace().collect::<Vec<_>>()[..] {
        [
            _,
            "matrix",
            layout @ ("coordinate" | "array"),
            field @ ("real" | "double" | "integer" | "pattern"),
            symmetry @ ("general" | "symmetric" | "skew-symmetric"),
        ] if is_banner(banner) => {
            let symmetry = match symmetry {
                "general" => Symmetry::General,
                "symmetric" => Symmetry::Symmetric,
                _ => Symmetry::Skew,
            };
            (layout == "array", field == "pattern", symmetry)
        }
        _ => {
            let cause = format!(
                "expected the %%MatrixMarket banner of a real, integer or pattern matrix, found {}",
                quote(banner)
            );
            return Err(InputError::at(first, cause));
        }
    };
    let mut lines = lines.filter(|(_, line)| !line.starts_with(['%', '#']));
    let (at, sizes) = lines.next().ok_or_else(|| InputError::new("there is no line of sizes"))?;
    let mut words: Vec<&str> = sizes.split_whitespace().collect();
    if words.len() != if dense { 2 } else { 3 } {
        return Err(InputError::at(
            at,
            format!("expected the matrix's sizes, found {}", quote(sizes)),
        ));
    }
    let rows = count(words[0], "rows", MAX_VERTICES, at)?;
    let columns = count(words[1], "columns", MAX_VERTICES, at)?;
    if symmetry != Symmetry::General && rows != columns {
        return Err(InputError::at(
            at,
            format!("a symmetric matrix cannot be {rows} by {columns}"),
        ));
    }
    let header = Header { rows, columns, symmetry, dense };
    let top = |column: usize| match symmetry {
        Symmetry::General => 0,
        Symmetry::Symmetric => column,
        Symmetry::Skew => column + 1,
    };
    let promised = match words.get(2) {
        Some(word) => count(word, "entries", MAX_EDGES, at)?,
        None => (0..columns).map(|column| rows - top(column)).fold(0, usize::saturating_add),
    };
    let mut places = (0..columns).flat_map(|c| (top(c)..rows).map(move |r| [r as u32, c as u32]));

    let mut found = 0;
    for (line, content) in lines {
        found += 1;
        words.clear();
        words.extend(content.split_whitespace());
        let (place, value) = match (&words[..], dense) {
            _ if found > promised => continue,
            (&[value], true) => (places.next().expect("counted above"), Some(value)),
            (&[row, column, ref value @ ..], false) if value.len() == usize::from(!pattern) => {
                let place =
                    [index(row, "row", rows, line)?, index(column, "column", columns, line)?];
                (place, value.first().copied())
            }
            _ => {
                return Err(InputError::at(
                    line,
                    format!("{} is not an entry of this kind of matrix", quote(content)),
                ));
            }
        };
        visit(&header, line, place, value)?;
    }
    if found != promised {
        return Err(InputError::at(at, format!("{promised} entries promised, {found} found")));
    }
    Ok(header)
}

pub(super) fn read_graph(text: &Text) -> Result<EdgeList, InputError> {
    let (mut edges, mut weights) = (Vec::new(), Vec::new());
    let header = visit_entries(text, |header, line, place, value| {
        let weight = value.map(|value| Numbers::default().parse(value, line)).transpose()?;
        if !header.dense || weight != Some(Decimal::default()) {
            edges.push(place);
            weights.extend(weight);
        }
        Ok(())
    })?;
    let Header { rows, columns, symmetry, .. } = header;
    if rows != columns {
        return Err(InputError::new(format!(
            "a graph needs a square matrix, not {rows} by {columns}"
        )));
    }
    let weights = (!weights.is_empty()).then_some(weights);
    let undirected = symmetry == Symmetry::Symmetric;
    Ok(EdgeList {
        vertices: rows,
        names: Names::From(1),
        edges,
        weights,
        undirected,
        notes: Vec::new(),
    })
}
