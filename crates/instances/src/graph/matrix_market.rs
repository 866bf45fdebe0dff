//! Matrix Market, as a graph with an edge from each entry's row to its column.

use super::listing::Listing;
use super::names::Names;
use super::{EdgeList, ReadOptions};
use crate::market::{EntryType, Market, Symmetry};
use crate::sheet::weight;
use crate::text::words::{BLANKS, plain_line, split_line};
use crate::text::{Fault, chunks, plural};
use crate::{Decimal, Direction, Reading, Text};

pub(super) fn read(text: &Text, options: &ReadOptions) -> Result<EdgeList, Fault> {
    let market = Market::open(text)?;
    let Market { rows, columns, symmetry, field, .. } = market;
    if rows != columns && !options.two_sided {
        return Err(Fault::new(format!("a graph needs a square matrix, not {rows} by {columns}")));
    }
    let mut listing = Listing::for_lines(market.body, field == EntryType::Real)?;
    let mut notes = Vec::new();
    if market.is_dense {
        market.visit(|_, place, value| {
            let weight = weight(value.unwrap_or("1"))?;
            if weight != Decimal::default() {
                listing.push(place, Some(weight));
            }
            Ok(())
        })?;
    } else {
        chunks::stream(
            &chunks::split(market.body),
            |chunk| parse(&market, chunk),
            |part| listing.append(&part),
        )?;
        market.check_count(listing.edges.len())?;
        let weighted = listing.edges.iter().zip(&listing.weights);
        let zeros =
            weighted.filter(|([u, v], weight)| u != v && **weight == Decimal::default()).count();
        if zeros > 0 {
            notes.push(format!("{} kept, as edges of weight 0", plural(zeros, "explicit zero")));
        }
    }
    let all = 0..listing.edges.len();
    match symmetry {
        Symmetry::Skew => listing.add_mirrors(all, |weight| -weight),
        Symmetry::Symmetric if options.two_sided => listing.add_mirrors(all, |weight| weight),
        Symmetry::Symmetric | Symmetry::General => {}
    }
    let direction =
        if symmetry == Symmetry::Symmetric { Direction::Undirected } else { Direction::Directed };
    let reading = Reading { direction: Some(direction), ..Reading::of("Matrix Market") };
    let mut graph =
        EdgeList { notes, ..EdgeList::new(rows.max(columns), Names::From(1), listing, reading) };
    graph.has_sides = true;
    if field == EntryType::Complex {
        graph.weight_doubt = Some(text.locate(Fault::new("complex entries cannot be weights")));
    }
    Ok(graph)
}

/// The entries of one chunk of a sparse matrix.
fn parse(market: &Market<'_>, mut chunk: &str) -> Result<Listing, Fault> {
    let is_weighted = market.field == EntryType::Real;
    let mut listing = Listing::for_lines(chunk, is_weighted)?;
    let mut cells = [0; 4];
    let cells = &mut cells[..2 + market.field.words()];
    while !chunk.is_empty() {
        if let Some(next) = plain_line(chunk.as_bytes(), 0, BLANKS, cells)
            && (1..=market.rows).contains(&(cells[0] as usize))
            && (1..=market.columns).contains(&(cells[1] as usize))
        {
            listing
                .push([cells[0] - 1, cells[1] - 1], is_weighted.then(|| Decimal::whole(cells[2])));
            chunk = &chunk[next..];
            continue;
        }
        let line;
        (line, chunk) = split_line(chunk);
        if Market::is_content(line) {
            let (place, value) = market.sparse_entry(line)?;
            listing.push(place, value.filter(|_| is_weighted).map(weight).transpose()?);
        }
    }
    Ok(listing)
}
