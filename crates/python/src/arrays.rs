//! Arguments as the Python half passes them.

use std::fmt::Display;

use cmpopt::instances::{Decimal, Weights};
use cmpopt::kernels::rug::Integer;
use cmpopt::kernels::smith::IntMatrix;
use pyo3::buffer::{Element, PyBuffer};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub fn invalid(error: impl Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// The entries of a contiguous array.
pub fn entries<T: Element>(array: &Bound<'_, PyAny>) -> PyResult<Vec<T>> {
    PyBuffer::get(array)?.to_vec(array.py())
}

/// An array of pairs.
pub fn pairs(array: &Bound<'_, PyAny>) -> PyResult<Vec<[u32; 2]>> {
    Ok(entries::<u32>(array)?.as_chunks().0.to_vec())
}

/// An array of `int64`, or a list of decimals as text.
pub fn weights(numbers: &Bound<'_, PyAny>) -> PyResult<Weights> {
    if let Ok(whole) = entries::<i64>(numbers) {
        return Ok(whole.into_iter().collect());
    }
    let decimals: Result<Vec<Decimal>, _> =
        numbers.extract::<Vec<String>>()?.iter().map(|text| text.parse()).collect();
    decimals.and_then(|decimals| Weights::new(&decimals)).map_err(invalid)
}

/// Rows of integers in hexadecimal, on which Python sets no limit of length.
pub fn matrix(columns: usize, rows: &[Vec<String>]) -> PyResult<IntMatrix> {
    let parse = |row: &Vec<String>| {
        row.iter().map(|text| Integer::from_str_radix(text, 16)).collect::<Result<Vec<_>, _>>()
    };
    IntMatrix::from_rows(
        columns,
        rows.iter().map(parse).collect::<Result<Vec<_>, _>>().map_err(invalid)?,
    )
    .map_err(invalid)
}

pub fn hexadecimal(numbers: &[Integer]) -> Vec<String> {
    numbers.iter().map(|number| number.to_string_radix(16)).collect()
}
