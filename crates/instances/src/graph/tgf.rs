//! The Trivial Graph Format: `ID LABEL` for each vertex, a line `#`, and `ID ID LABEL` for each edge.

use super::EdgeList;
use super::listing::Listing;
use super::names::{NameTable, Names};
use crate::sheet::{self, looks_numeric};
use crate::text::{Fault, quote};
use crate::{Direction, Reading, Text};

/// The first word of a line, and the rest.
pub(super) fn split_word(line: &str) -> (&str, &str) {
    line.split_once(char::is_whitespace).map_or((line, ""), |(word, rest)| (word, rest.trim()))
}

pub(super) fn read(text: &Text) -> Result<EdgeList, Fault> {
    let mut table = NameTable::new(&text.body);
    let mut labels = Vec::new();
    let mut lines = text.lines();
    loop {
        let line = lines.next().ok_or_else(|| Fault::new("this TGF file has no line `#`"))?;
        if line == "#" {
            break;
        }
        let (id, label) = split_word(line);
        if table.vertex(id.into()) as usize != labels.len() {
            return Err(Fault::at(line, "an earlier vertex of this TGF file has this id"));
        }
        labels.push(if label.is_empty() { id } else { label }.to_owned());
        table.check_limit()?;
    }
    let mut listing = Listing::default();
    let mut gap = None;
    for line in lines {
        let (tail, rest) = split_word(line);
        let (head, label) = split_word(rest);
        let ends = [tail, head].map(|id| table.vertex(id.into()));
        if table.len() > labels.len() {
            let cause =
                format!("expected the ids of two vertices of this TGF file, found {}", quote(line));
            return Err(Fault::at(line, cause));
        }
        // Labels are weights, if they are numbers.
        let weight =
            (looks_numeric(label) || sheet::is_infinite(label)).then(|| sheet::weight(label));
        if weight.is_none() {
            gap.get_or_insert_with(|| Fault::at(line, "this edge has no weight"));
        }
        listing.push(ends, weight.transpose()?);
    }
    let doubt = gap.filter(|_| !listing.weights.is_empty());
    if doubt.is_some() {
        listing.weights.clear();
    }
    let reading = Reading { direction: Some(Direction::Unstated), ..Reading::of("TGF") };
    let vertices = table.len();
    let mut graph =
        EdgeList::new(vertices, Names::preferring(Some(labels), table.finish()), listing, reading);
    graph.weight_doubt = doubt.map(|fault| text.locate(fault));
    Ok(graph)
}
