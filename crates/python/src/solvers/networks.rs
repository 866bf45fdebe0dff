//! Forests, bases, matchings and walks.

use cmpopt::matroids::{self, Goal, IntersectionOptions};
use cmpopt::paths::{self, AssignOptions, Route, Walks};
use pyo3::prelude::*;

use super::{Set, Solved};
use crate::arrays::{self, invalid};
use crate::judge::Judge;
use crate::matroid::AnyMatroid;

fn goal(max_size: bool, each_size: bool) -> IntersectionOptions {
    IntersectionOptions::default().goal(Goal::new(max_size, each_size))
}

#[pyfunction]
fn spanning_forest(
    py: Python<'_>,
    judge: &Judge,
    n: usize,
    edges: &Bound<'_, PyAny>,
) -> Solved<Set> {
    let edges = arrays::pairs(edges)?;
    judge.run(py, edges.len(), |oracle| {
        found!(matroids::spanning_forest(n, &edges, oracle), |forest| forest.solution)
    })
}

#[pyfunction]
fn min_basis(py: Python<'_>, judge: &Judge, matroid: &AnyMatroid) -> Solved<Set> {
    matroid.lend(|matroid| {
        judge.run(py, matroid.elements(), |oracle| {
            found!(matroids::min_basis(matroid, oracle), |basis| basis.solution)
        })
    })
}

#[pyfunction]
fn intersect(
    py: Python<'_>,
    judge: &Judge,
    first: &AnyMatroid,
    second: &AnyMatroid,
    max_size: bool,
    each_size: bool,
) -> Solved<(Set, Vec<Set>)> {
    let options = goal(max_size, each_size);
    first.lend(|first| {
        second.lend(|second| {
            judge.run(py, first.elements(), |oracle| {
                found!(matroids::intersect(first, second, oracle, &options), |best| (
                    best.solution,
                    best.by_size
                ))
            })
        })
    })
}

#[pyfunction]
fn matching(
    py: Python<'_>,
    judge: &Judge,
    sides: [usize; 2],
    edges: &Bound<'_, PyAny>,
    max_size: bool,
    each_size: bool,
) -> Solved<(Set, Vec<Set>)> {
    let (edges, options) = (arrays::pairs(edges)?, goal(max_size, each_size));
    judge.run(py, edges.len(), |oracle| {
        found!(matroids::bipartite_matching(sides, &edges, oracle, &options), |best| (
            best.solution,
            best.by_size
        ))
    })
}

#[pyfunction]
fn assign(py: Python<'_>, judge: &Judge, size: usize, method: &str) -> Solved<Set> {
    let options = AssignOptions::default().method(method.parse().map_err(invalid)?);
    judge.run(py, size.saturating_mul(size), |oracle| {
        found!(paths::assign(size, oracle, &options), |best| best.solution)
    })
}

/// The arcs, and whether they are a negative cycle.
#[pyfunction]
fn shortest_walk(
    py: Python<'_>,
    judge: &Judge,
    n: usize,
    arcs: &Bound<'_, PyAny>,
    ends: [u32; 2],
    undirected: bool,
) -> Solved<(Set, bool)> {
    let (arcs, kind) =
        (arrays::pairs(arcs)?, if undirected { Walks::undirected } else { Walks::directed });
    let flatten = |route| match route {
        Route::Path(arcs) => (arcs, false),
        Route::NegativeCycle(arcs) => (arcs, true),
    };
    judge.run(py, arcs.len(), |oracle| {
        found!(paths::shortest_walk(&kind(n, &arcs, ends[0], ends[1]), oracle), |walk| flatten(
            walk.route
        ))
    })
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(spanning_forest, module)?)?;
    module.add_function(wrap_pyfunction!(min_basis, module)?)?;
    module.add_function(wrap_pyfunction!(intersect, module)?)?;
    module.add_function(wrap_pyfunction!(matching, module)?)?;
    module.add_function(wrap_pyfunction!(assign, module)?)?;
    module.add_function(wrap_pyfunction!(shortest_walk, module)?)
}
