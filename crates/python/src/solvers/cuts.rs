//! Problems on a hidden graph.

use cmpopt::cuts::{self, Constants, DrawOptions, MinCutOptions, SamplingOptions, heavy, weighted};
use pyo3::prelude::*;

use super::{Set, Solved};
use crate::arrays::{self, invalid};
use crate::judge::Judge;

fn sampling(epsilon: f64, proven: bool, seed: u64) -> SamplingOptions {
    SamplingOptions::default()
        .epsilon(epsilon)
        .constants(if proven { Constants::Proven } else { Constants::Practical })
        .seed(seed)
}

#[pyfunction]
fn min_cut(
    py: Python<'_>,
    judge: &Judge,
    n: usize,
    method: &str,
    proven: bool,
    seed: u64,
) -> Solved<Set> {
    let method = method.parse().map_err(invalid)?;
    let options = MinCutOptions::default()
        .method(method)
        .constants(sampling(0.5, proven, seed).constants)
        .seed(seed);
    judge.run(py, n, |oracle| found!(cuts::min_cut(n, oracle, &options), |cut| cut.side))
}

#[pyfunction]
fn weighted_min_cut(
    py: Python<'_>,
    judge: &Judge,
    n: usize,
    method: &str,
    edges: &Bound<'_, PyAny>,
    bound: u32,
    seed: u64,
) -> Solved<Set> {
    if !["marginals", "subsets", "classes", "cone"].contains(&method) {
        return Err(invalid(format!(
            "no method {method:?}; there are marginals, subsets, classes, cone"
        )));
    }
    let edges = arrays::pairs(edges)?;
    judge.run(py, if method == "subsets" { edges.len() } else { n }, |oracle| {
        let result = match method {
            "marginals" => weighted::by_marginals(n, oracle),
            "subsets" => weighted::by_subsets(n, &edges, oracle),
            "classes" => weighted::by_classes(n, bound, oracle),
            _ => weighted::by_cone(n, oracle, &weighted::ConeOptions::default().seed(seed)),
        };
        found!(result, |cut| cut.side)
    })
}

#[pyfunction]
fn reconstruct(py: Python<'_>, judge: &Judge, n: usize) -> Solved<Vec<[u32; 2]>> {
    judge.run(py, n, |oracle| found!(cuts::reconstruct(n, oracle), |graph| graph.edges))
}

#[pyfunction]
fn sample_edges(
    py: Python<'_>,
    judge: &Judge,
    n: usize,
    count: usize,
    seed: u64,
) -> Solved<Vec<[u32; 2]>> {
    judge.run(py, n, |oracle| {
        found!(cuts::sample_edges(n, count, oracle, &DrawOptions::default().seed(seed)), |sample| {
            sample.edges
        })
    })
}

#[pyfunction]
fn percolate(
    py: Python<'_>,
    judge: &Judge,
    groups: Vec<Option<u32>>,
    probability: f64,
    seed: u64,
) -> Solved<Vec<[u32; 2]>> {
    judge.run(py, groups.len(), |oracle| {
        found!(
            cuts::percolate(&groups, probability, oracle, &DrawOptions::default().seed(seed)),
            |sample| sample.edges
        )
    })
}

#[pyfunction]
fn sparsify(
    py: Python<'_>,
    judge: &Judge,
    n: usize,
    epsilon: f64,
    proven: bool,
    seed: u64,
) -> Solved<Vec<[u64; 3]>> {
    let triple = |([u, v], weight): ([u32; 2], u64)| [u.into(), v.into(), weight];
    judge.run(py, n, |oracle| {
        found!(cuts::sparsify(n, oracle, &sampling(epsilon, proven, seed)), |graph| graph
            .edges
            .into_iter()
            .map(triple)
            .collect())
    })
}

#[pyfunction]
fn densest_subgraph(
    py: Python<'_>,
    judge: &Judge,
    n: usize,
    epsilon: f64,
    proven: bool,
    seed: u64,
) -> Solved<Set> {
    judge.run(py, n, |oracle| {
        found!(heavy::densest_subgraph(n, oracle, &sampling(epsilon, proven, seed)), |heavy| heavy
            .solution)
    })
}

#[pyfunction]
fn densest_bipartite_subgraph(
    py: Python<'_>,
    judge: &Judge,
    n: usize,
    epsilon: f64,
    proven: bool,
    seed: u64,
) -> Solved<[Set; 2]> {
    judge.run(py, n, |oracle| {
        found!(
            heavy::densest_bipartite_subgraph(n, oracle, &sampling(epsilon, proven, seed)),
            |heavy| heavy.solution
        )
    })
}

#[pyfunction]
fn max_cut(
    py: Python<'_>,
    judge: &Judge,
    n: usize,
    ways: u32,
    epsilon: f64,
    proven: bool,
    seed: u64,
) -> Solved<Set> {
    judge.run(py, n, |oracle| {
        found!(heavy::max_cut(n, ways, oracle, &sampling(epsilon, proven, seed)), |heavy| heavy
            .solution)
    })
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(min_cut, module)?)?;
    module.add_function(wrap_pyfunction!(weighted_min_cut, module)?)?;
    module.add_function(wrap_pyfunction!(reconstruct, module)?)?;
    module.add_function(wrap_pyfunction!(sample_edges, module)?)?;
    module.add_function(wrap_pyfunction!(percolate, module)?)?;
    module.add_function(wrap_pyfunction!(sparsify, module)?)?;
    module.add_function(wrap_pyfunction!(densest_subgraph, module)?)?;
    module.add_function(wrap_pyfunction!(densest_bipartite_subgraph, module)?)?;
    module.add_function(wrap_pyfunction!(max_cut, module)?)
}
