//! Adjacency matrices in compressed, sorted rows.

use cmpopt::kernels::graph::prefer_huge_pages;
use numpy::{PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::arrays::invalid;
use crate::hidden::Hidden;

/// All entries as edges, or only those of the `upper` half.
#[pyfunction]
pub fn sparse_edges<'py>(
    starts: PyReadonlyArray1<'py, i64>,
    columns: PyReadonlyArray1<'py, i32>,
    upper: bool,
) -> PyResult<Bound<'py, PyArray2<u32>>> {
    let mut edges = Vec::with_capacity(columns.as_slice()?.len() / 2);
    prefer_huge_pages(&mut edges);
    for (at, row) in (0..).zip(rows(starts.as_slice()?, columns.as_slice()?)?) {
        let skipped = if upper { count_below(row, at + 1) } else { 0 };
        edges.extend(row[skipped..].iter().map(|&column| [at as u32, column as u32]));
    }
    let count = edges.len();
    PyArray1::from_vec(starts.py(), edges.into_flattened()).reshape([count, 2])
}

/// Whether the entries below the diagonal plainly add no edge to `hidden`: in each row they start the
/// vertex's list of neighbours. This reads both in order, unlike a search for mirror images.
#[pyfunction]
pub fn has_lower_half(
    hidden: &Hidden,
    starts: PyReadonlyArray1<'_, i64>,
    columns: PyReadonlyArray1<'_, i32>,
) -> PyResult<bool> {
    let rows = rows(starts.as_slice()?, columns.as_slice()?)?;
    let Some(graph) = hidden.simple_graph().filter(|graph| graph.vertices() == rows.len()) else {
        return Ok(false);
    };
    Ok((0..).zip(rows).all(|(at, row)| {
        let lower: &[u32] = bytemuck::cast_slice(&row[..count_below(row, at)]);
        graph.neighbour_list(at as u32).unwrap_or_default().starts_with(lower)
    }))
}

fn rows<'a>(
    starts: &'a [i64],
    columns: &'a [i32],
) -> PyResult<impl ExactSizeIterator<Item = &'a [i32]>> {
    let is_within = |&start: &i64| (0..=columns.len() as i64).contains(&start);
    if !starts.is_sorted() || !starts.iter().all(is_within) {
        return Err(invalid("the sparse matrix has an index out of range"));
    }
    Ok(starts.windows(2).map(|ends| &columns[ends[0] as usize..ends[1] as usize]))
}

fn count_below(row: &[i32], limit: i32) -> usize {
    row.iter().filter(|&&column| column < limit).count()
}
