//! The four kernels.

use cmpopt::kernels::cone::{Cone, Rows};
use cmpopt::kernels::cut::{CutGraph, VertexSet};
use cmpopt::kernels::modular::{CauchyBinet, Determinants, Prime};
use cmpopt::kernels::smith::{self, IntMatrix, NullSpace};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray2, PyReadonlyArray3, PyUntypedArrayMethods};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::arrays::{self, hexadecimal, invalid};
use crate::long_call::long_call;

/// A matrix in hexadecimal.
pub type Text = Vec<Py<PyList>>;

pub fn rows(py: Python<'_>, matrix: &IntMatrix) -> PyResult<Text> {
    let listed = |row| {
        py.check_signals()?;
        PyList::new(py, hexadecimal(&matrix.row(row))).map(Bound::unbind)
    };
    (0..matrix.rows()).map(listed).collect()
}

fn prime(value: u64) -> PyResult<Prime> {
    Prime::new(value).ok_or_else(|| invalid(format!("{value} is not a prime below 2^50")))
}

/// Each row of `sides` has one flag per vertex.
#[pyfunction]
fn cut_values<'py>(
    edges: &Bound<'py, PyAny>,
    sides: PyReadonlyArray2<'py, bool>,
) -> PyResult<Bound<'py, PyArray1<u64>>> {
    let py = edges.py();
    let vertices = sides.shape()[1];
    let edges = arrays::pairs(edges)?;
    let side = |flags: &[bool]| {
        VertexSet::from_members(vertices, (0..vertices as u32).filter(|&v| flags[v as usize]))
    };
    let sides: Vec<VertexSet> = sides.as_slice()?.chunks(vertices.max(1)).map(side).collect();
    let values =
        long_call(py, || CutGraph::new(vertices, &edges).map(|graph| graph.cut_values(&sides)))?;
    Ok(values.map_err(invalid)?.into_pyarray(py))
}

type Vectors<'py> = PyReadonlyArray2<'py, f64>;

fn with_cone<'py, T: numpy::Element>(
    generators: Vectors<'py>,
    points: Vectors<'py>,
    work: fn(&Cone, &Rows<'_>) -> Vec<T>,
) -> PyResult<Bound<'py, PyArray1<T>>> {
    let py = points.py();
    let dimension = points.shape()[1];
    // Copies, since another thread may write to an array once the lock is released.
    let generators = generators.as_slice()?.to_vec();
    let points = points.as_slice()?.to_vec();
    let generators = Rows::new(dimension, &generators).map_err(invalid)?;
    let points = Rows::new(dimension, &points).map_err(invalid)?;
    Ok(long_call(py, || work(&Cone::new(&generators), &points))?.into_pyarray(py))
}

#[pyfunction]
fn cone_contains<'py>(
    generators: Vectors<'py>,
    points: Vectors<'py>,
) -> PyResult<Bound<'py, PyArray1<bool>>> {
    with_cone(generators, points, |cone, points| cone.contains(points))
}

#[pyfunction]
fn cone_distances<'py>(
    generators: Vectors<'py>,
    points: Vectors<'py>,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    with_cone(generators, points, |cone, points| cone.distances(points))
}

#[pyfunction]
fn invariant_factors(py: Python<'_>, matrix: &Bound<'_, PyAny>) -> PyResult<Vec<String>> {
    let matrix = arrays::matrix(matrix)?;
    long_call(py, || hexadecimal(&smith::invariant_factors(&matrix)))
}

#[pyfunction]
fn smith_decomposition(py: Python<'_>, matrix: &Bound<'_, PyAny>) -> PyResult<[Text; 3]> {
    let matrix = arrays::matrix(matrix)?;
    let smith = long_call(py, || smith::decompose(&matrix))?;
    Ok([rows(py, &smith.diagonal())?, rows(py, &smith.left)?, rows(py, &smith.right)?])
}

#[pyfunction]
fn null_space(py: Python<'_>, matrix: &Bound<'_, PyAny>) -> PyResult<Text> {
    let matrix = arrays::matrix(matrix)?;
    rows(py, long_call(py, || NullSpace::of(&matrix))?.basis())
}

#[pyfunction]
fn determinants<'py>(
    modulus: u64,
    matrices: PyReadonlyArray3<'py, u64>,
) -> PyResult<Bound<'py, PyArray1<u64>>> {
    let py = matrices.py();
    let prime = prime(modulus)?;
    let size = matrices.shape()[1];
    if size == 0 || size != matrices.shape()[2] {
        return Err(invalid("the matrices must be square and not empty"));
    }
    let entries = matrices.as_slice()?.to_vec();
    Ok(long_call(py, || Determinants::new(prime, size).of(&entries))?.into_pyarray(py))
}

#[pyfunction]
fn cauchy_binet(
    py: Python<'_>,
    modulus: u64,
    period: usize,
    columns: Vec<Vec<u64>>,
    multipliers: Vec<u64>,
    costs: Vec<u64>,
) -> PyResult<Vec<u64>> {
    let prime = prime(modulus)?;
    let rank = columns.first().map_or(0, Vec::len);
    let polynomial = long_call(py, || CauchyBinet::new(prime, period, rank, &columns))?;
    let polynomial =
        polynomial.filter(|_| multipliers.len() == columns.len() && costs.len() == columns.len());
    let polynomial = polynomial.ok_or_else(|| {
        invalid(
            "the prime must be 1 modulo the period, and each column needs a multiplier and a cost",
        )
    })?;
    long_call(py, || polynomial.coefficients(&multipliers, &costs))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(cut_values, module)?)?;
    module.add_function(wrap_pyfunction!(cone_contains, module)?)?;
    module.add_function(wrap_pyfunction!(cone_distances, module)?)?;
    module.add_function(wrap_pyfunction!(invariant_factors, module)?)?;
    module.add_function(wrap_pyfunction!(smith_decomposition, module)?)?;
    module.add_function(wrap_pyfunction!(null_space, module)?)?;
    module.add_function(wrap_pyfunction!(determinants, module)?)?;
    module.add_function(wrap_pyfunction!(cauchy_binet, module)?)
}
