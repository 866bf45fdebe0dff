//! Adjacency matrices in compressed rows.

use numpy::{PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::arrays::invalid;

/// The entries of a square matrix whose rows are sorted, as edges. Of a symmetric one, the upper half.
#[pyfunction]
pub fn undirected_edges<'py>(
    starts: PyReadonlyArray1<'py, i64>,
    columns: PyReadonlyArray1<'py, i32>,
) -> PyResult<Bound<'py, PyArray2<u32>>> {
    let py = starts.py();
    let (starts, columns) = (starts.as_slice()?, columns.as_slice()?);
    let row = |ends: &[i64]| columns.get(ends[0] as usize..ends[1] as usize);
    let rows: Option<Vec<&[i32]>> = starts.windows(2).map(row).collect();
    let rows = rows.ok_or_else(|| invalid("the sparse matrix has an index out of range"))?;
    let mut edges = list(&rows, |row, column| row < column);
    if !is_symmetric(&rows, starts, columns, &edges) {
        edges = list(&rows, |_, _| true);
    }
    let count = edges.len();
    PyArray1::from_vec(py, edges.into_flattened()).reshape([count, 2])
}

/// The entries at the end of each row that are `wanted`.
fn list(rows: &[&[i32]], wanted: impl Fn(i32, i32) -> bool) -> Vec<[u32; 2]> {
    let mut edges = Vec::with_capacity(rows.iter().map(|row| row.len()).sum::<usize>() / 2);
    for (at, row) in (0..).zip(rows) {
        let unwanted = row.iter().filter(|&&column| !wanted(at, column)).count();
        edges.extend(row[unwanted..].iter().map(|&column| [at as u32, column as u32]));
    }
    edges
}

/// Taken in order, the mirror images of the `upper` entries must be just what starts each row.
fn is_symmetric(rows: &[&[i32]], starts: &[i64], columns: &[i32], upper: &[[u32; 2]]) -> bool {
    let mut next = starts.to_vec();
    // No branch waits for these loads, so they overlap.
    let mut is_mirrored = true;
    for &[row, column] in upper {
        let Some(place) = next.get_mut(column as usize) else { return false };
        is_mirrored &= columns.get(*place as usize) == Some(&(row as i32));
        *place += 1;
    }
    let is_used_up = |(at, row): (usize, &&[i32])| {
        let lower = row.iter().filter(|&&column| column < at as i32).count();
        next[at] - starts[at] == lower as i64
    };
    is_mirrored && rows.iter().enumerate().all(is_used_up)
}
