//! TSPLIB, as a graph.

use super::EdgeList;
use super::listing::Listing;
use super::names::Names;
use crate::text::Fault;
use crate::tsplib::Tsplib;
use crate::{Direction, Reading, Text};

pub(super) fn read(text: &Text) -> Result<EdgeList, Fault> {
    let file = Tsplib::read(text)?;
    let mut listing = Listing::with_room(file.count_edges(), file.has_distances())?;
    for (ends, distance) in file.edges() {
        listing.push(ends, distance);
    }
    let direction = if file.is_directed { Direction::Directed } else { Direction::Undirected };
    let reading = Reading { direction: Some(direction), ..Reading::of("TSPLIB") };
    Ok(EdgeList {
        notes: file.notes,
        ..EdgeList::new(file.cities, Names::From(1), listing, reading)
    })
}
