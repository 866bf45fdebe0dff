//! The graph section of a SteinLib file, which PACE 2018 uses too.

use super::EdgeList;
use super::listing::Listing;
use super::names::Names;
use crate::sheet;
use crate::text::words::{count, first_words, index};
use crate::text::{Fault, quote};
use crate::{Direction, MAX_EDGES, MAX_VERTICES, Reading, Text};

fn opens_graph(line: &str) -> bool {
    matches!(first_words(line)[..], [section, name]
        if section.eq_ignore_ascii_case("section") && name.eq_ignore_ascii_case("graph"))
}

pub(super) fn has_header(text: &Text) -> bool {
    let has_magic =
        |line: &str| line.get(..8).is_some_and(|id| id.eq_ignore_ascii_case("33D32945"));
    text.lines().next().is_some_and(|line| opens_graph(line) || has_magic(line))
}

pub(super) fn read(text: &Text) -> Result<EdgeList, Fault> {
    let mut vertices = 0;
    let mut promised = 0;
    let mut listing = Listing::default();
    let mut two_way = Vec::new();
    for line in text.lines().skip_while(|line| !opens_graph(line)).skip(1) {
        let words = first_words(line);
        match (words[0].to_lowercase().as_str(), &words[1..]) {
            ("nodes", [word]) if listing.edges.is_empty() => {
                vertices = count(word, "vertices", MAX_VERTICES)?
            }
            ("edges" | "arcs", [word]) => promised += count(word, "edges", MAX_EDGES)?,
            (tag @ ("e" | "a"), [u, v, weight]) => {
                two_way.extend((tag == "e").then_some(listing.edges.len()));
                let ends = [index(u, "vertex", vertices)?, index(v, "vertex", vertices)?];
                listing.push(ends, Some(sheet::weight(weight)?));
            }
            ("end", []) if listing.edges.len() != promised => {
                let found = listing.edges.len();
                return Err(Fault::at(line, format!("{promised} edges promised, {found} found")));
            }
            ("end", []) => {
                let direction = listing.settle_direction(two_way, Direction::Undirected);
                let reading = Reading { direction: Some(direction), ..Reading::of("SteinLib") };
                return Ok(EdgeList::new(vertices, Names::From(1), listing, reading));
            }
            _ => {
                return Err(Fault::at(
                    line,
                    format!("expected `E U V WEIGHT`, found {}", quote(line)),
                ));
            }
        }
    }
    Err(Fault::new("there is no `SECTION Graph` with its `END`"))
}
