//! Large Graph Layout: `# VERTEX`, and then a neighbour on each line, perhaps with a weight.

use super::EdgeList;
use super::listing::Listing;
use super::names::NameTable;
use crate::sheet;
use crate::text::words::first_words;
use crate::text::{Fault, quote};
use crate::{Dialect, Direction, Reading, Text};

pub(super) enum Line<'t> {
    Vertex(&'t str),
    Neighbour(&'t str, Option<&'t str>),
}

impl<'t> Line<'t> {
    pub fn of(line: &'t str) -> Option<Self> {
        match first_words(line)[..] {
            ["#", vertex] => Some(Self::Vertex(vertex)),
            _ if line.starts_with('#') => None,
            [neighbour] => Some(Self::Neighbour(neighbour, None)),
            [neighbour, weight] => Some(Self::Neighbour(neighbour, Some(weight))),
            _ => None,
        }
    }
}

pub(super) fn read(text: &Text, dialect: &Dialect) -> Result<EdgeList, Fault> {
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
    EdgeList::named(table, listing, reading, dialect)
}
