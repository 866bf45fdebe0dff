//! Large Graph Layout: `# VERTEX`, and then a neighbour on each line, perhaps with a weight.

use ahash::AHashSet;

use super::EdgeList;
use super::listing::Listing;
use super::lookalike::Evidence;
use super::names::NameTable;
use crate::sheet::{self, looks_numeric};
use crate::text::words::first_words;
use crate::text::{Fault, quote};
use crate::{Direction, Reading, Text};

enum Line<'t> {
    Vertex(&'t str),
    Neighbour(&'t str, Option<&'t str>),
}

impl<'t> Line<'t> {
    fn of(line: &'t str) -> Option<Self> {
        match first_words(line)[..] {
            ["#", vertex] => Some(Self::Vertex(vertex)),
            _ if line.starts_with('#') => None,
            [neighbour] => Some(Self::Neighbour(neighbour, None)),
            [neighbour, weight] => Some(Self::Neighbour(neighbour, Some(weight))),
            _ => None,
        }
    }
}

/// How well a text fits, which may as well be an edge list with comments of one word.
pub(super) fn evidence(text: &Text) -> Option<Evidence> {
    let mut lines = text.lines().map(Line::of);
    let Line::Vertex(mut vertex) = lines.next()?? else { return None };
    let has_more = memchr::memmem::find(text.after(vertex).as_bytes(), b"#").is_some();
    let mut vertices = AHashSet::from([vertex]);
    let mut neighbours = AHashSet::new();
    let mut are_bare = true;
    for line in lines {
        match line? {
            Line::Vertex(next) => {
                vertex = next;
                vertices.insert(next);
            }
            Line::Neighbour(neighbour, weight) => {
                let is_cell = !neighbour.contains([',', ';', '|']);
                let is_plain_list = !has_more && weight.is_some() && looks_numeric(neighbour);
                if !is_cell
                    || is_plain_list
                    || neighbour == vertex
                    || !weight.is_none_or(looks_numeric)
                {
                    return None;
                }
                are_bare &= weight.is_none();
                neighbours.insert(neighbour);
            }
        }
    }
    match () {
        () if neighbours.is_empty() => None,
        () if are_bare || !vertices.is_disjoint(&neighbours) => Some(Evidence::Declared),
        () if has_more && vertices.len() > 1
            || !neighbours.iter().any(|name| looks_numeric(name)) =>
        {
            Some(Evidence::Weak)
        }
        () => None,
    }
}

pub(super) fn read(text: &Text) -> Result<EdgeList, Fault> {
    let mut table = NameTable::new(&text.body);
    let mut listing = Listing::default();
    let mut vertex = None;
    for line in text.lines() {
        match (Line::of(line), vertex) {
            (Some(Line::Vertex(name)), _) => vertex = Some(table.vertex(name.into())),
            (Some(Line::Neighbour(name, weight)), Some(vertex)) => {
                let ends = [vertex, table.vertex(name.into())];
                listing.push(ends, weight.map(sheet::weight).transpose()?);
            }
            _ => {
                let expected = "expected LGL's `# VERTEX`, or below it `NEIGHBOUR [WEIGHT]`";
                return Err(Fault::at(line, format!("{expected}, found {}", quote(line))));
            }
        }
        if ![0, listing.edges.len()].contains(&listing.weights.len()) {
            return Err(Fault::at(
                line,
                "some edges of this LGL file have a weight and some have none",
            ));
        }
        table.check_limit()?;
    }
    let reading = Reading { direction: Some(Direction::Undirected), ..Reading::of("LGL") };
    let mut graph = EdgeList::new(table.len(), table.finish(), listing, reading);
    graph.notes.extend(graph.names.note_lookalikes());
    Ok(graph)
}
