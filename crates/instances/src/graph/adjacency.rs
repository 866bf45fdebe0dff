//! Adjacency lists and adjacency matrices.

use ahash::AHashSet;
use bitvec::prelude::*;

use super::listing::{Listing, imbalance};
use super::names::{NameTable, Names};
use super::{EdgeList, ReadOptions};
use crate::choice::Choice;
use crate::matrix::Matrix;
use crate::sheet::is_infinite;
use crate::sheet::{Cells, Sheet, looks_numeric, names};
use crate::text::{Fault, quote};
use crate::{Decimal, Direction, InputError, Reading, memory};

/// A vertex and its neighbours on each line. A colon or an arrow may follow the vertex.
pub(super) fn read_list(mut sheet: Sheet<'_>, options: &ReadOptions) -> Result<EdgeList, Fault> {
    if options.header == Some(true) && !sheet.sample.is_empty() {
        sheet.take_row();
    }
    let mut table = NameTable::new(sheet.body);
    let mut listing = Listing::default();
    let mut has_line = BitVec::<usize>::new();
    let mut records = sheet.records();
    let mut cells = Cells::new();
    while let Some(raw) = records.next(&mut cells)? {
        if let Some((name, first)) =
            cells[0].split_once(": ").or(cells[0].strip_suffix(':').zip(Some("")))
        {
            let parts = [name, first].map(|part| part.trim().to_owned().into());
            cells.splice(..1, parts);
        }
        let mut names = cells.drain(..).filter(|cell| !["", ":", "->"].contains(&&**cell));
        let name = names.next().ok_or_else(|| Fault::at(raw, "this line names no vertex"))?;
        let repeated =
            || Fault::at(raw, format!("{} has a line of neighbours already", quote(&name)));
        let vertex = table.vertex(name.clone());
        has_line.resize(table.len(), false);
        if has_line.replace(vertex as usize, true) {
            return Err(repeated());
        }
        listing.edges.extend(names.map(|neighbour| [vertex, table.vertex(neighbour)]));
        table.check_limit()?;
    }
    let reading = Reading {
        header: None,
        direction: Some(Direction::Unstated),
        ..sheet.reading("adjacency list", Default::default())
    };
    let graph = EdgeList::named(table, listing, reading, &options.dialect)?;
    let has_weight = |name: &str| {
        name.split_once([',', ':'])
            .is_some_and(|(own, weight)| looks_numeric(weight) && graph.vertex(own).is_some())
    };
    let mut names = (0..graph.vertices.min(64) as u32).map(|vertex| graph.name(vertex));
    if let Some(name) = names.find(|name| options.dialect.names.is_none() && has_weight(name)) {
        let advice = "write an edge on each line, or give --names exact if it is a name";
        return Err(Fault::new(format!(
            "{} seems to be a neighbour and its weight; {advice}",
            quote(&name)
        )));
    }
    Ok(graph)
}

/// A row and a column for each vertex. Infinity and a missing value are no edge, and nor is zero as a rule.
pub(super) fn read_matrix(matrix: &Matrix, options: &ReadOptions) -> Result<EdgeList, InputError> {
    let [rows, columns] = [matrix.rows(), matrix.columns()];
    let row_names = (0..rows).map(|row| matrix.row_name(row));
    let column_names = (0..columns).map(|column| matrix.column_name(column));
    if !options.two_sided && rows != columns {
        return Err(InputError::new(format!(
            "a graph needs a square matrix, not {rows} by {columns}"
        )));
    }
    let [rows_are_named, columns_are_named] = matrix.has_names();
    if !options.two_sided
        && rows_are_named
        && columns_are_named
        && row_names.clone().ne(column_names.clone())
    {
        return Err(InputError::new(
            "the rows and the columns do not name the same vertices in the same order",
        ));
    }

    let mut listing = Listing::default();
    for entry in
        matrix.entries().filter(|entry| !is_infinite(entry.text) && !names::is_missing(entry.text))
    {
        let weight = entry.decimal()?;
        if weight != Decimal::default() {
            listing.push(entry.place, Some(weight));
        }
    }
    let zeros =
        free_edges(matrix, &listing, options).map_err(|fault| InputError::new(fault.cause))?;
    zeros.into_iter().for_each(|place| listing.push(place, Some(Decimal::default())));
    let arcs = || listing.edges.iter().zip(&listing.weights);
    let balance =
        arcs().fold(0u64, |sum, (&arc, &weight)| sum.wrapping_add(imbalance(arc, Some(weight))));
    let direction = if balance == 0 { Direction::Undirected } else { Direction::Directed };
    let reading = Reading {
        format: "adjacency matrix",
        direction: Some(direction),
        ..matrix.reading().clone()
    };

    let (names, listing): (Vec<String>, _) = if options.two_sided {
        for [_, column] in listing.edges.iter_mut() {
            *column += rows as u32;
        }
        (row_names.chain(column_names).collect(), listing)
    } else {
        let mut kept = Listing::default();
        for (&[u, v], &weight) in
            arcs().filter(|([u, v], _)| direction == Direction::Directed || u <= v)
        {
            kept.push([u, v], Some(weight));
        }
        (if rows_are_named { row_names.collect() } else { column_names.collect() }, kept)
    };
    let mut graph = EdgeList::new(names.len(), Names::Listed(names), listing, reading);
    graph.has_sides = true;
    Ok(EdgeList { notes: matrix.own_notes().to_vec(), ..graph })
}

/// The places of the zeros off the diagonal, if those are edges. They may be where infinity marks the absent ones.
fn free_edges(
    matrix: &Matrix,
    listing: &Listing,
    options: &ReadOptions,
) -> Result<Vec<[u32; 2]>, Fault> {
    let gaps =
        matrix.entries().filter(|entry| is_infinite(entry.text) || names::is_missing(entry.text));
    let has_infinity =
        gaps.clone().any(|entry| is_infinite(entry.text) && entry.place[0] != entry.place[1]);
    if !options.zero_is_edge.unwrap_or(has_infinity) {
        return Ok(Vec::new());
    }
    memory::ensure(matrix.rows().saturating_mul(matrix.columns()), 48, "edges")?;
    let taken =
        AHashSet::from_iter(gaps.map(|entry| entry.place).chain(listing.edges.iter().copied()));
    let places = (0..matrix.rows() as u32)
        .flat_map(|row| (0..matrix.columns() as u32).map(move |column| [row, column]));
    let zeros = places.filter(|place| place[0] != place[1] && !taken.contains(place)).collect();
    Choice::of("a zero beside inf")
        .or(options.zero_is_edge.is_none(), "no edge", "--zero absent", Vec::new())
        .or(true, "an edge that costs nothing", "--zero edge", zeros)
        .settle()
}
