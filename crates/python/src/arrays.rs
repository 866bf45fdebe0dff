//! Arrays as the Python half passes them: of the right type, and in C order.

use std::fmt::Display;

use cmpopt::conic::Points;
use cmpopt::instances::{Decimal, Weights};
use cmpopt::kernels::rug::Integer;
use cmpopt::kernels::smith::IntMatrix;
use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub fn invalid(error: impl Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// An array of `uint32` with two columns.
pub fn pairs(array: &Bound<'_, PyAny>) -> PyResult<Vec<[u32; 2]>> {
    Ok(array.extract::<PyReadonlyArray2<'_, u32>>()?.as_slice()?.as_chunks().0.to_vec())
}

/// An array of `int64`, or a list of decimals as text.
pub fn weights(numbers: &Bound<'_, PyAny>) -> PyResult<Weights> {
    if let Ok(whole) = numbers.extract::<PyReadonlyArray1<'_, i64>>() {
        return Ok(whole.as_slice()?.iter().copied().collect());
    }
    let decimals: Result<Vec<Decimal>, _> =
        numbers.extract::<Vec<String>>()?.iter().map(|text| text.parse()).collect();
    decimals.and_then(|decimals| Weights::new(&decimals)).map_err(invalid)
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

/// The number of columns, and rows of integers in hexadecimal, on which Python sets no limit of
/// length.
pub fn matrix(matrix: &Bound<'_, PyAny>) -> PyResult<IntMatrix> {
    let (columns, rows): (usize, Vec<Vec<String>>) = matrix.extract()?;
    let parse = |row: &Vec<String>| -> Result<Vec<Integer>, _> {
        row.iter().map(|text| Integer::from_str_radix(text, 16)).collect()
    };
    let rows: Vec<_> = rows.iter().map(parse).collect::<Result<_, _>>().map_err(invalid)?;
    IntMatrix::from_rows(columns, rows).map_err(invalid)
}

pub fn hexadecimal(numbers: &[Integer]) -> Vec<String> {
    numbers.iter().map(|number| number.to_string_radix(16)).collect()
}
