//! What speaks for each format that a file with no banner can have, other than an edge list.

use ahash::AHashSet;

use super::{EdgeList, Format, ReadOptions, lgl, listing, metis, tgf};
use crate::sheet::{Record, Sheet, counts_from, is_entry, looks_numeric, names};
use crate::{Direction, Text};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Evidence {
    None,
    /// The file has the format's shape, which an edge list seldom has by chance.
    Shape,
    /// No edge list is like that.
    Declared,
}

/// The formats that are worth reading a file in, as its first rows and its number of lines show.
pub(super) fn worth_trying(text: &Text, sheet: Option<&Sheet<'_>>) -> Vec<Format> {
    let has_later_sign = || {
        text.lines()
            .next()
            .is_some_and(|first| memchr::memchr(b'#', text.after(first).as_bytes()).is_some())
    };
    let first = text.lines().next().unwrap_or_default();
    let is_square = |sheet: &Sheet<'_>| {
        let width = sheet.usual_width();
        width > 2
            && sheet.all_rows(|at, _| at <= width + 1)
            && names::named_ends(&sheet.sample[0].cells).is_none()
    };
    let is_wide = |sheet: &Sheet<'_>| sheet.sample.iter().any(|row| row.cells.len() > 2);
    let all = [
        (Format::Metis, metis::has_shape(text)),
        (
            Format::Lgl,
            text.lines().take(64).all(|line| lgl::Line::of(line).is_some())
                && first.starts_with('#'),
        ),
        (Format::Tgf, !first.starts_with(['#', '%']) && has_later_sign()),
        (Format::AdjacencyMatrix, sheet.is_some_and(is_square)),
        (
            Format::AdjacencyList,
            sheet.is_some_and(|sheet| {
                !sheet.splitter.has_dictionaries && (is_wide(sheet) || has_list_marks(sheet))
            }),
        ),
    ];
    all.into_iter().filter(|(_, is_worth)| *is_worth).map(|(format, _)| format).collect()
}

/// What speaks for `format`, in which `text` reads as this `graph`.
pub(super) fn weigh(
    format: Format,
    graph: &EdgeList,
    text: &Text,
    sheet: Option<&Sheet<'_>>,
    options: &ReadOptions,
) -> Evidence {
    let has_no_loop = || graph.edges.iter().all(|[u, v]| u != v);
    let (is_declared, has_shape) = match (format, sheet) {
        (Format::Lgl, _) => of_lgl(text),
        (Format::Tgf, _) => (
            !graph.edges.is_empty() && !has_edges_for_vertices(text, graph),
            !graph.edges.is_empty(),
        ),
        (Format::AdjacencyMatrix, Some(sheet)) => of_matrix(sheet, graph, options.two_sided),
        (Format::AdjacencyList, Some(sheet)) => {
            (has_list_marks(sheet), listing::is_symmetric(&graph.edges) && has_no_loop())
        }
        _ => (false, true),
    };
    match (is_declared, has_shape) {
        (true, _) => Evidence::Declared,
        (false, true) => Evidence::Shape,
        (false, false) => Evidence::None,
    }
}

/// LGL may as well be an edge list with comments of one word, unless those name vertices.
fn of_lgl(text: &Text) -> (bool, bool) {
    let (mut vertices, mut neighbours) = (AHashSet::new(), AHashSet::new());
    let mut latest = "";
    let mut are_bare = true;
    for line in text.lines().filter_map(lgl::Line::of) {
        match line {
            lgl::Line::Vertex(name) => {
                latest = name;
                vertices.insert(name);
            }
            lgl::Line::Neighbour(name, _) if name == latest || name.contains([',', ';', '|']) => {
                return (false, false);
            }
            lgl::Line::Neighbour(name, weight) => {
                are_bare &= weight.is_none();
                neighbours.insert(name);
            }
        }
    }
    let are_words = !neighbours.is_empty() && !neighbours.iter().any(|name| looks_numeric(name));
    let do_meet = vertices.len() > 1 && !vertices.is_disjoint(&neighbours);
    (
        are_bare && !neighbours.is_empty() || are_words && do_meet,
        do_meet || are_words && vertices.len() > 1,
    )
}

/// Whether each of TGF's lines for a vertex could be an edge.
fn has_edges_for_vertices(text: &Text, graph: &EdgeList) -> bool {
    let ids = AHashSet::from_iter(text.lines().map(|line| tgf::split_word(line).0));
    let mut labels = text.lines().take(graph.vertices).map(|line| tgf::split_word(line).1);
    labels.all(|label| ids.contains(tgf::split_word(label).0))
}

/// A matrix shows by names that head both its rows and its columns, or by its symmetry and its empty diagonal.
fn of_matrix(sheet: &Sheet<'_>, graph: &EdgeList, two_sided: bool) -> (bool, bool) {
    let header = &sheet.sample[0].cells;
    let is_labelled = !is_entry(&header[0])
        && header[1..]
            .iter()
            .map(|name| &**name)
            .eq(sheet.sampled(0).skip(1).take(header.len() - 1));
    let rows = if two_sided { graph.vertices / 2 } else { graph.vertices };
    let is_symmetric = graph.reading.direction == Some(Direction::Undirected);
    let has_no_loop = graph.edges.iter().all(|&[u, v]| u as usize != v as usize % rows.max(1));
    // pandas numbers the rows and columns of an edge list just so.
    let is_of_pandas = !is_symmetric && !has_no_loop && counts_from(0, &header[1..]);
    (
        is_labelled && !is_of_pandas,
        is_labelled || is_symmetric && has_no_loop || rows > 3 && (is_symmetric || has_no_loop),
    )
}

/// Whether most lines have a colon after their vertex, or the file starts with NetworkX's three comments.
fn has_list_marks(sheet: &Sheet<'_>) -> bool {
    let widest = sheet.sample.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let has_colon = |row: &&Record<'_>| {
        row.cells[0].ends_with(':')
            || row.cells[0].contains(": ") && widest > 1 && row.cells.len() != widest
            || row.cell(1) == ":"
    };
    2 * sheet.sample.iter().filter(has_colon).count() > sheet.sample.len()
        || sheet.text.lines().nth(1).is_some_and(|line| line.starts_with("# GMT "))
}
