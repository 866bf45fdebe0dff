//! One function per solver. Each gives a solution or `None`, the comparisons and the guarantee.

use cmpopt::conic::{ChooseMethod, ChooseOptions, Points, Preference};
use cmpopt::cuts::{
    self, Constants, MinCutMethod, MinCutOptions, SamplingOptions, heavy, weighted,
};
use cmpopt::matroids::{self, Goal, IntersectionOptions};
use cmpopt::paths::{self, AssignMethod, AssignOptions, Route, Walks};
use cmpopt::subspace::separators::{BasesOptions, LinearBases, Listed};
use cmpopt::subspace::{self, LearnMethod, LearnOptions, Separator};
use pyo3::prelude::*;

use crate::arrays::{self, invalid, named};
use crate::judge::{Found, Judge};
use crate::matroid::AnyMatroid;

type Solved<T> = PyResult<Found<Option<T>>>;
type Set = Vec<u32>;

/// A solver's result as a tuple, with `$solution` made from it.
macro_rules! found {
    ($result:expr, |$found:ident| $solution:expr) => {
        $result.map(|$found| {
            let (comparisons, guarantee) = ($found.comparisons, $found.guarantee);
            ($solution, comparisons, guarantee)
        })
    };
}

fn sampling(epsilon: f64, proven: bool, seed: u64) -> SamplingOptions {
    SamplingOptions::default()
        .epsilon(epsilon)
        .constants(if proven { Constants::Proven } else { Constants::Practical })
        .seed(seed)
}

fn learning(method: &str, seed: u64) -> PyResult<LearnOptions> {
    Ok(LearnOptions::default()
        .method(named(method, &[LearnMethod::Inferred, LearnMethod::Paper])?)
        .seed(seed))
}

fn goal(max_size: bool, each_size: bool) -> IntersectionOptions {
    IntersectionOptions::default().goal(Goal::new(max_size, each_size))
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
    let method =
        named(method, &[MinCutMethod::Flow, MinCutMethod::Sparsifier, MinCutMethod::Reconstruct])?;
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
    let (method, edges) =
        (named(method, &["marginals", "subsets", "classes", "cone"])?, arrays::pairs(edges)?);
    judge.run(py, if method == "subsets" { edges.len() } else { n }, |oracle| {
        let result = match method {
            "marginals" => weighted::by_marginals(n, oracle),
            "subsets" => weighted::by_subsets(n, &edges, oracle),
            "classes" => weighted::by_classes(n, bound, oracle),
            _ => weighted::by_cone(n, oracle, seed),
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
        found!(cuts::sample_edges(n, count, oracle, seed), |sample| sample.edges)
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
        found!(cuts::percolate(&groups, probability, oracle, seed), |sample| sample.edges)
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
    let method =
        named(method, &[ChooseMethod::Guided, ChooseMethod::Sieve, ChooseMethod::Ellipsoid])?;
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
    let options = AssignOptions::default()
        .method(named(method, &[AssignMethod::Insertion, AssignMethod::Ellipsoid])?);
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
    macro_rules! add {
        ($($name:ident)*) => { $(module.add_function(wrap_pyfunction!($name, module)?)?;)* };
    }
    add!(min_cut weighted_min_cut reconstruct sample_edges percolate sparsify densest_subgraph);
    add!(densest_bipartite_subgraph max_cut choose verify subset_sum sumset sort_bases sort_sets);
    add!(spanning_forest min_basis intersect matching assign shortest_walk);
    Ok(())
}
