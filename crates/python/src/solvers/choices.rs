//! The best of a set of points.

use cmpopt::conic::{ChooseOptions, Points, Preference};
use pyo3::prelude::*;

use super::Solved;
use crate::arrays::{self, invalid};
use crate::judge::Judge;

fn points(dimension: usize, coordinates: &Bound<'_, PyAny>) -> PyResult<Points> {
    match arrays::entries::<i64>(coordinates) {
        Ok(whole) => Points::integer(dimension, whole),
        Err(_) => Points::real(dimension, arrays::entries(coordinates)?),
    }
    .map_err(invalid)
}

/// `hints` are the coordinates in which lower is better, and those in which higher is.
#[pyfunction]
fn choose(
    judge: &Judge,
    dimension: usize,
    coordinates: &Bound<'_, PyAny>,
    method: &str,
    hints: [Vec<usize>; 2],
    epsilon: Option<f64>,
    seed: u64,
) -> Solved<(u32, Option<String>)> {
    let (points, [lower, higher]) = (points(dimension, coordinates)?, hints);
    let preferences = lower
        .into_iter()
        .map(Preference::Lower)
        .chain(higher.into_iter().map(Preference::Higher))
        .collect();
    let method = method.parse().map_err(invalid)?;
    let options = ChooseOptions::default()
        .method(method)
        .preferences(preferences)
        .epsilon(epsilon)
        .seed(seed);
    judge.run(coordinates.py(), points.len(), |oracle| {
        found!(cmpopt::conic::choose(&points, oracle, &options), |choice| (
            choice.best,
            choice.certificate.map(|proof| proof.to_json(&points))
        ))
    })
}

#[pyfunction]
fn verify(
    py: Python<'_>,
    certificate: &str,
    dimension: usize,
    coordinates: &Bound<'_, PyAny>,
) -> PyResult<u32> {
    let points = points(dimension, coordinates)?;
    py.detach(|| cmpopt::conic::Certificate::verify_json(certificate, &points))
        .map(|proof| proof.winner)
        .map_err(invalid)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(choose, module)?)?;
    module.add_function(wrap_pyfunction!(verify, module)?)
}
