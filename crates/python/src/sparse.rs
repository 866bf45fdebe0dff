//! Adjacency matrices in compressed rows.

use numpy::{PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::arrays::invalid;

/// The edges of a square matrix whose rows are sorted. An entry and its mirror image are one edge.
#[pyfunction]
pub fn undirected_edges<'py>(
    starts: PyReadonlyArray1<'py, i64>,
    columns: PyReadonlyArray1<'py, i32>,
) -> PyResult<Bound<'py, PyArray2<u32>>> {
    let edges = list(starts.as_slice()?, columns.as_slice()?)
        .ok_or_else(|| invalid("the sparse matrix has an index out of range"))?;
    let count = edges.len();
    PyArray1::from_vec(starts.py(), edges.into_flattened()).reshape([count, 2])
}

/// Goes down the rows. Each entry above the diagonal then finds its mirror image at the front of what is
/// left of its column's row, or nowhere.
fn list(starts: &[i64], columns: &[i32]) -> Option<Vec<[u32; 2]>> {
    let row = |ends: &[i64]| columns.get(ends[0] as usize..ends[1] as usize);
    let mut left: Vec<&[i32]> = starts.windows(2).map(row).collect::<Option<_>>()?;
    let mut edges = Vec::with_capacity(columns.len() / 2);
    for vertex in 0..left.len() as i32 {
        for &other in left[vertex as usize] {
            edges.push([vertex as u32, other as u32]);
            let rest = left.get_mut(other as usize)?;
            if other <= vertex {
                continue;
            }
            while let Some((&earlier, later)) = rest.split_first()
                && earlier <= vertex
            {
                if earlier < vertex {
                    edges.push([other as u32, earlier as u32]);
                }
                *rest = later;
            }
        }
    }
    Some(edges)
}
