//! Sorting sets by their sums.

use cmpopt::subspace::separators::{BasesOptions, LinearBases, Listed};
use cmpopt::subspace::{self, LearnOptions, Separator};
use pyo3::prelude::*;

use super::{Set, Solved};
use crate::arrays::{self, invalid};
use crate::judge::Judge;

fn learning(method: &str, seed: u64) -> PyResult<LearnOptions> {
    Ok(LearnOptions::default().method(method.parse().map_err(invalid)?).seed(seed))
}

#[pyfunction]
fn subset_sum(
    py: Python<'_>,
    judge: &Judge,
    n: usize,
    k: Option<usize>,
    method: &str,
    equality_only: bool,
    seed: u64,
) -> Solved<Option<Set>> {
    let options = learning(method, seed)?;
    judge.run(py, n, |oracle| {
        let result = match (k, equality_only) {
            (None, false) => subspace::subset_sum(n, oracle, &options),
            (None, true) => subspace::subset_sum_by_equality(n, oracle, &options),
            (Some(k), false) => subspace::k_sum(n, k, oracle, &options),
            (Some(k), true) => subspace::k_sum_by_equality(n, k, oracle, &options),
        };
        found!(result, |sum| sum.witness)
    })
}

#[pyfunction]
fn sumset(
    py: Python<'_>,
    judge: &Judge,
    sizes: [usize; 2],
    method: &str,
    equality_only: bool,
    seed: u64,
) -> Solved<Vec<Vec<[u32; 2]>>> {
    let options = learning(method, seed)?;
    judge.run(py, sizes[0].saturating_add(sizes[1]), |oracle| {
        let result = if equality_only {
            subspace::sumset_by_equality(sizes, oracle, &options)
        } else {
            subspace::sumset(sizes, oracle, &options)
        };
        found!(result, |sorted| sorted.classes)
    })
}

fn sort(
    py: Python<'_>,
    judge: &Judge,
    mut family: impl Separator + Send,
    options: &LearnOptions,
) -> Solved<Vec<Set>> {
    judge.run(py, family.elements(), |oracle| {
        found!(subspace::learn(&mut family, oracle, options), |ranking| ranking
            .classes()
            .map(<[u32]>::to_vec)
            .collect())
    })
}

#[pyfunction]
fn sort_bases(
    py: Python<'_>,
    judge: &Judge,
    columns: usize,
    rows: Vec<Vec<String>>,
    method: &str,
    seed: u64,
) -> Solved<Vec<Set>> {
    let bases =
        LinearBases::new(&arrays::matrix(columns, &rows)?, &BasesOptions::default().seed(seed));
    sort(py, judge, bases, &learning(method, seed)?)
}

#[pyfunction]
fn sort_sets(
    py: Python<'_>,
    judge: &Judge,
    elements: usize,
    sets: Vec<Set>,
    method: &str,
    seed: u64,
) -> Solved<Vec<Set>> {
    sort(py, judge, Listed::new(elements, sets), &learning(method, seed)?)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(subset_sum, module)?)?;
    module.add_function(wrap_pyfunction!(sumset, module)?)?;
    module.add_function(wrap_pyfunction!(sort_bases, module)?)?;
    module.add_function(wrap_pyfunction!(sort_sets, module)?)
}
