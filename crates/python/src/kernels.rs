//! The four kernels.

use cmpopt::kernels::cone::{Cone, Rows};
use cmpopt::kernels::cut::{CutGraph, VertexSet};
use cmpopt::kernels::modular::{CauchyBinet, Determinants, Prime};
use cmpopt::kernels::smith::{self, IntMatrix, NullSpace};
use pyo3::prelude::*;

use crate::arrays::{self, entries, hexadecimal, invalid};

type Text = Vec<Vec<String>>;

fn rows(matrix: &IntMatrix) -> Text {
    (0..matrix.rows()).map(|row| hexadecimal(&matrix.row(row))).collect()
}

fn prime(value: u64) -> PyResult<Prime> {
    Prime::new(value).ok_or_else(|| invalid(format!("{value} is not a prime below 2^50")))
}

/// `sides` has one byte per vertex of each side.
#[pyfunction]
fn cut_values(
    py: Python<'_>,
    n: usize,
    edges: &Bound<'_, PyAny>,
    sides: &Bound<'_, PyAny>,
) -> PyResult<Vec<u64>> {
    let (edges, sides) = (arrays::pairs(edges)?, entries::<u8>(sides)?);
    py.detach(|| {
        let side = |flags: &[u8]| {
            VertexSet::from_members(
                n,
                (0..).zip(flags).filter(|(_, flag)| **flag != 0).map(|(vertex, _)| vertex),
            )
        };
        Ok(CutGraph::new(n, &edges)
            .map_err(invalid)?
            .cut_values(&sides.chunks(n.max(1)).map(side).collect::<Vec<_>>()))
    })
}

fn with_cone<T: Send>(
    dimension: usize,
    arrays: [&Bound<'_, PyAny>; 2],
    work: fn(&Cone, &Rows<'_>) -> T,
) -> PyResult<T> {
    let (generators, points) = (entries(arrays[0])?, entries(arrays[1])?);
    let (generators, points) = (
        Rows::new(dimension, &generators).map_err(invalid)?,
        Rows::new(dimension, &points).map_err(invalid)?,
    );
    Ok(arrays[0].py().detach(|| work(&Cone::new(&generators), &points)))
}

#[pyfunction]
fn cone_contains(
    dimension: usize,
    generators: &Bound<'_, PyAny>,
    points: &Bound<'_, PyAny>,
) -> PyResult<Vec<bool>> {
    with_cone(dimension, [generators, points], |cone, points| cone.contains(points))
}

#[pyfunction]
fn cone_distances(
    dimension: usize,
    generators: &Bound<'_, PyAny>,
    points: &Bound<'_, PyAny>,
) -> PyResult<Vec<f64>> {
    with_cone(dimension, [generators, points], |cone, points| cone.distances(points))
}

#[pyfunction]
fn invariant_factors(py: Python<'_>, columns: usize, matrix: Text) -> PyResult<Vec<String>> {
    let matrix = arrays::matrix(columns, &matrix)?;
    Ok(py.detach(|| hexadecimal(&smith::invariant_factors(&matrix))))
}

#[pyfunction]
fn smith_decomposition(py: Python<'_>, columns: usize, matrix: Text) -> PyResult<[Text; 3]> {
    let matrix = arrays::matrix(columns, &matrix)?;
    let smith = py.detach(|| smith::decompose(&matrix));
    Ok([rows(&smith.diagonal()), rows(&smith.left), rows(&smith.right)])
}

#[pyfunction]
fn null_space(py: Python<'_>, columns: usize, matrix: Text) -> PyResult<Text> {
    let matrix = arrays::matrix(columns, &matrix)?;
    Ok(py.detach(|| rows(NullSpace::of(&matrix).basis())))
}

#[pyfunction]
fn determinants(
    py: Python<'_>,
    modulus: u64,
    size: usize,
    matrices: &Bound<'_, PyAny>,
) -> PyResult<Vec<u64>> {
    let (prime, matrices) = (prime(modulus)?, entries::<u64>(matrices)?);
    if size == 0 || !matrices.len().is_multiple_of(size.saturating_mul(size)) {
        return Err(invalid("the matrices must be square and not empty"));
    }
    Ok(py.detach(|| Determinants::new(prime, size).of(&matrices)))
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
    let polynomial =
        CauchyBinet::new(prime(modulus)?, period, columns.first().map_or(0, Vec::len), &columns);
    let polynomial =
        polynomial.filter(|_| multipliers.len() == columns.len() && costs.len() == columns.len());
    let polynomial = polynomial.ok_or_else(|| {
        invalid(
            "the prime must be 1 modulo the period, and each column needs a multiplier and a cost",
        )
    })?;
    Ok(py.detach(|| polynomial.coefficients(&multipliers, &costs)))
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
