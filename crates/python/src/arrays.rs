//! Arrays as the Python half passes them: of the right type, and in C order.

use std::fmt::Display;

use cmpopt::conic::Points;
use cmpopt::instances::Decimal;
use cmpopt::kernels::rug::Integer;
use cmpopt::kernels::smith::IntMatrix;
use cmpopt_problems::Numbers;
use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::long_call::long_call;

pub fn invalid(error: impl Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// An array of `uint32` with two columns.
pub fn pairs(array: &Bound<'_, PyAny>) -> PyResult<Vec<[u32; 2]>> {
    Ok(array.extract::<PyReadonlyArray2<'_, u32>>()?.as_slice()?.as_chunks().0.to_vec())
}

/// An array of `int64` or of `float64`, or a list of decimals as text.
pub fn numbers(numbers: &Bound<'_, PyAny>) -> PyResult<Numbers> {
    if let Ok(whole) = numbers.extract::<PyReadonlyArray1<'_, i64>>() {
        return Ok(Numbers::Narrow(whole.as_slice()?.iter().copied().collect()));
    }
    let py = numbers.py();
    let decimals = match numbers.extract::<PyReadonlyArray1<'_, f64>>() {
        Ok(real) => parse_all(py, real.as_slice()?.iter().map(|number| format!("{number:e}")))?,
        Err(_) => parse_all(py, numbers.extract::<Vec<String>>()?.into_iter())?,
    };
    long_call(py, || Numbers::exact(&decimals))
}

fn parse_all(py: Python<'_>, texts: impl Iterator<Item = String>) -> PyResult<Vec<Decimal>> {
    let parse = |text: String| py.check_signals().and_then(|()| text.parse().map_err(invalid));
    texts.map(parse).collect()
}

/// An array of `int64` or of `float64`, with a point in each row.
pub fn points(array: &Bound<'_, PyAny>) -> PyResult<Points> {
    if let Ok(whole) = array.extract::<PyReadonlyArray2<'_, i64>>() {
        return Points::integer(whole.shape()[1], whole.as_slice()?.iter().copied())
            .map_err(invalid);
    }
    let real = array.extract::<PyReadonlyArray2<'_, f64>>()?;
    Points::real(real.shape()[1], real.as_slice()?.to_vec()).map_err(invalid)
}

/// A row of integers in hexadecimal, on which Python sets no limit of length.
#[derive(FromPyObject)]
enum Row {
    Dense(Vec<String>),
    /// The entries with their columns.
    Sparse(Vec<(usize, String)>),
}

/// The number of columns, and the rows.
pub fn matrix(matrix: &Bound<'_, PyAny>) -> PyResult<IntMatrix> {
    let (columns, rows): (usize, Vec<Bound<'_, PyAny>>) = matrix.extract()?;
    let mut entries = Vec::new();
    for (at, row) in rows.iter().enumerate() {
        matrix.py().check_signals()?;
        let listed = match row.extract()? {
            Row::Dense(texts) => texts.into_iter().enumerate().collect(),
            Row::Sparse(listed) => listed,
        };
        for (column, text) in listed.into_iter().filter(|(_, text)| text != "0") {
            entries.push((at, column, Integer::from_str_radix(&text, 16).map_err(invalid)?));
        }
    }
    IntMatrix::from_entries(rows.len(), columns, entries).map_err(invalid)
}

pub fn hexadecimal(numbers: &[Integer]) -> Vec<String> {
    numbers.iter().map(|number| number.to_string_radix(16)).collect()
}
