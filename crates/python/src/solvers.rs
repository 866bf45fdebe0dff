//! One function for each problem's description.

use cmpopt::conic::{Certificate, Choice, Estimate};
use cmpopt::cuts::heavy::Heavy;
use cmpopt::paths::Route;
use cmpopt::subspace::TargetSum;
use cmpopt_problems::{BestSets, catalogue};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

use crate::arguments::{Argument, Call};
use crate::arrays::{self, invalid};
use crate::judge::Judge;
use crate::long_call::long_call;

/// Each line declares a function that takes a judge and the listed fields as keywords, and names the
/// function that turns its solution into fields of a result.
macro_rules! solvers {
    ($($name:ident: $($problem:ident)::+ { $($field:ident),* } => $fields:expr;)*) => {
        $(
            #[pyfunction(signature = (judge, **keywords))]
            fn $name<'py>(
                py: Python<'py>,
                judge: &Judge,
                keywords: Option<&Bound<'py, PyDict>>,
            ) -> PyResult<Bound<'py, PyDict>> {
                let call = Call::new(keywords);
                let problem = catalogue::$($problem)::+ { $($field: Argument::read(&call, stringify!($field))?),* };
                let result = PyDict::new(py);
                let solution = judge.run(&problem, &result);
                call.raise_held_error()?;
                if let Some(solution) = solution? {
                    $fields(&problem, solution, &result)?;
                }
                judge.mark_votes(&result)?;
                Ok(result)
            }
        )*

        pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
            $(module.add_function(wrap_pyfunction!($name, module)?)?;)*
            module.add_function(wrap_pyfunction!(verify, module)?)
        }
    };
}

solvers! {
    min_cut: mincut::MinCut { vertices, method, constants, seed } => plain;
    weighted_min_cut: weighted_mincut::WeightedMinCut { vertices, method, is_graph, edges, hides_edges, bound, seed } => plain;
    reconstruct: reconstruct::Reconstruct { vertices } => long_list;
    sample_edges: sample::Sample { vertices, count, seed } => long_list;
    percolate: percolate::Percolate { groups, probability, seed } => long_list;
    sparsify: sparsify::Sparsify { vertices, sampling } => weighted_edges;
    densest_subgraph: densest::Densest { vertices, sampling } => heavy;
    densest_bipartite_subgraph: densest_bipartite::DensestBipartite { vertices, sampling } => plain;
    max_cut: maxcut::MaxCut { vertices, ways, sampling } => heavy;
    spanning_forest: mst::SpanningForest { vertices, edges } => plain;
    min_basis: basis::Basis::Lightest { matroid } => lightest;
    sort_bases: basis::Basis::Sorted { matrix, learning } => plain;
    intersect: intersect::Intersect { first, second, goal } => best_sets;
    matching: matching::Matching { sides, edges, goal } => best_sets;
    assign: assign::Assign { assignments, method } => plain;
    shortest_walk: path::ShortestWalk { vertices, arcs, source, target, undirected, non_negative } => route;
    choose: choose::Choose { points, method, preferences, epsilon, confidence, error_rate, seed } => choice;
    subset_sum: subset_sum::SubsetSum { items, learning, equality_only } => witness;
    k_sum: ksum::KSum { items, k, learning, equality_only } => witness;
    sumset: sumset::Sumset { sizes, learning, equality_only } => long_list;
    sort_sets: sort_sets::SortSets { elements, sets, learning } => plain;
}

type Fields<'a, 'py> = &'a Bound<'py, PyDict>;

fn plain<'py, P>(_: &P, solution: impl IntoPyObject<'py>, result: Fields<'_, 'py>) -> PyResult<()> {
    result.set_item("solution", solution)
}

/// Millions of lists take seconds to make.
fn long_list<'py, P>(
    _: &P,
    members: impl IntoIterator<Item: IntoPyObject<'py>>,
    result: Fields<'_, 'py>,
) -> PyResult<()> {
    let list = PyList::empty(result.py());
    for member in members {
        result.py().check_signals()?;
        list.append(member)?;
    }
    result.set_item("solution", list)
}

fn weighted_edges<P>(
    problem: &P,
    edges: Vec<([u32; 2], u64)>,
    result: Fields<'_, '_>,
) -> PyResult<()> {
    let triples = edges.into_iter().map(|([u, v], weight)| [u.into(), v.into(), weight]);
    long_list(problem, triples, result)
}

fn heavy<P>(_: &P, found: Heavy<Vec<u32>>, result: Fields<'_, '_>) -> PyResult<()> {
    result.set_item("solution", found.solution)
}

fn lightest<P>(_: &P, bases: Vec<Vec<u32>>, result: Fields<'_, '_>) -> PyResult<()> {
    result.set_item("solution", bases.first())
}

fn best_sets<P>(_: &P, found: BestSets, result: Fields<'_, '_>) -> PyResult<()> {
    result.set_item("solution", found.solution)?;
    result.set_item("by_size", found.by_size)
}

fn route<P>(_: &P, route: Route, result: Fields<'_, '_>) -> PyResult<()> {
    match route {
        Route::Path(arcs) => result.set_item("solution", arcs),
        Route::NegativeCycle(arcs) => result.set_item("negative_cycle", arcs),
    }
}

fn choice(
    problem: &catalogue::choose::Choose,
    found: Choice,
    result: Fields<'_, '_>,
) -> PyResult<()> {
    result.set_item("solution", found.best)?;
    if let Some(estimate) = found.estimate {
        put_estimate(estimate.map(|row| row, |said| (said.better, said.worse)), result)?;
    }
    let text =
        long_call(result.py(), || found.certificate.map(|proof| proof.to_json(&problem.points)))?;
    result.set_item("certificate", text)
}

pub fn put_estimate<'py, S: IntoPyObject<'py>>(
    estimate: Estimate<S, (S, S)>,
    result: Fields<'_, 'py>,
) -> PyResult<()> {
    result.set_item("probability", estimate.probability)?;
    result.set_item("runners_up", estimate.runners_up)?;
    let doubted =
        estimate.doubted.into_iter().map(|((better, worse), doubt)| (better, worse, doubt));
    result.set_item("doubted", Vec::from_iter(doubted))
}

fn witness<P>(_: &P, found: TargetSum, result: Fields<'_, '_>) -> PyResult<()> {
    result.set_item("solution", found.witness)
}

#[pyfunction]
fn verify(py: Python<'_>, certificate: &str, points: &Bound<'_, PyAny>) -> PyResult<u32> {
    let points = arrays::points(points)?;
    let proof =
        long_call(py, || Certificate::verify_json(certificate, &points))?.map_err(invalid)?;
    Ok(proof.winner)
}
