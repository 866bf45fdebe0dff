//! A search over criteria, with a Python callable or a known family as its optimiser.

use std::sync::{Arc, Mutex};

use cmpopt::Error;
use cmpopt::criteria::{
    Certificate, Criterion, Family, Integer, Leader, SearchOptions, Sign, Solution, decimal,
    optimizer_from_fn, parse_number,
};
use cmpopt_problems::Numbers;
use cmpopt_problems::catalogue::optimize::{Optimize, Source};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arrays::{self, hexadecimal, invalid};
use crate::judge::Judge;
use crate::long_call::long_call;
use crate::solvers::put_estimate;

/// The Python half's description of a family.
#[derive(FromPyObject)]
struct Described<'py> {
    kind: String,
    vertices: usize,
    edges: Bound<'py, PyAny>,
    ends: [u32; 2],
    columns: Vec<Bound<'py, PyAny>>,
}

impl Described<'_> {
    fn family(&self, named: Vec<Criterion>) -> PyResult<Family> {
        let columns = self.columns.iter().map(arrays::numbers).collect::<PyResult<Vec<_>>>()?;
        let criteria = Numbers::criteria(named, &columns).map_err(invalid)?;
        let Self { kind, vertices, ends, .. } = self;
        let vertices = *vertices;
        let edges = arrays::pairs(&self.edges)?;
        let family = long_call(self.edges.py(), || match kind.as_str() {
            "rows" => Ok(Family::rows(criteria)),
            "paths" => Family::paths(vertices, &edges, *ends, criteria),
            "undirected paths" => Family::undirected_paths(vertices, &edges, *ends, criteria),
            "forests" => Family::forests(vertices, &edges, criteria),
            "matchings" => Family::matchings(vertices, &edges, criteria),
            "largest matchings" => Family::largest_matchings(vertices, &edges, criteria),
            "assignments" => Family::assignments(&edges, criteria),
            "cuts" => Family::cuts(vertices, &edges, criteria),
            other => Err(Error::Invalid(format!("there is no family {other:?}"))),
        });
        family?.map_err(invalid)
    }
}

/// The exception of a callable, which waits here while the search unwinds.
#[derive(Clone, Default)]
struct Held(Arc<Mutex<Option<PyErr>>>);

impl Held {
    fn raise(&self) -> PyResult<()> {
        self.0.lock().ok().and_then(|mut held| held.take()).map_or(Ok(()), Err)
    }

    /// A callable takes weights in hexadecimal, and returns totals as text.
    fn source(
        &self,
        optimizer: &Bound<'_, PyAny>,
        named: Vec<Criterion>,
        tolerance: f64,
    ) -> PyResult<Source> {
        if !optimizer.is_callable() {
            return Ok(Source::Known(optimizer.extract::<Described<'_>>()?.family(named)?.into()));
        }
        let callable = optimizer.clone().unbind();
        let held = self.clone();
        let optimize = move |weights: &[Integer]| match call(&callable, weights) {
            Ok(found) => found.ok_or(Error::NoSolution("the optimiser finds no solution".into())),
            Err(error) => {
                *held.0.lock().expect("nothing panics while it is locked") = Some(error);
                Err(Error::Optimizer("the optimiser raised an exception".into()))
            }
        };
        Ok(Source::outside(optimizer_from_fn(named, tolerance, optimize)))
    }
}

fn call(callable: &Py<PyAny>, weights: &[Integer]) -> PyResult<Option<Solution>> {
    let reply: Option<(Vec<u32>, Vec<String>, Option<String>)> =
        Python::attach(|py| callable.bind(py).call1((hexadecimal(weights),))?.extract())?;
    let Some((elements, totals, label)) = reply else { return Ok(None) };
    let read = |total: &String| {
        parse_number(total)
            .ok_or_else(|| invalid(format!("the optimiser returned the total {total}")))
    };
    let totals = totals.iter().map(read).collect::<PyResult<Vec<_>>>()?;
    Ok(Some(Solution::new(elements, totals).label(label)))
}

fn describe(leader: &Leader, fields: &Bound<'_, PyDict>) -> PyResult<()> {
    let Solution { elements, totals, label, .. } = &leader.solution;
    let pairs = (0..totals.len()).flat_map(|a| (0..totals.len()).map(move |b| (a, b)));
    let range = |(a, b)| Some((a, b, leader.trade_off(a, b)?.into_inner()));
    fields.set_item("solution", elements)?;
    fields.set_item("totals", Vec::from_iter(totals.iter().map(decimal)))?;
    fields.set_item("label", label)?;
    fields.set_item("gap", leader.gap)?;
    fields
        .set_item("trade_offs", Vec::from_iter(pairs.filter(|(a, b)| a != b).filter_map(range)))?;
    fields.set_item("optimizer_calls", leader.optimizer_calls)?;
    fields.set_item("rays", leader.rays.as_ref().map(Vec::len))
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Settings {
    /// Each name, with 1 for lower, -1 for higher and 0 for either.
    criteria: Vec<(String, i8)>,
    method: String,
    confidence: f64,
    error_rate: f64,
    tolerance: f64,
    epsilon: f64,
    max_rays: usize,
    explore: usize,
    seed: u64,
}

/// Puts the result in `fields`. If it raises, they hold the leader so far.
#[pyfunction]
pub fn optimize(
    judge: &Judge,
    optimizer: &Bound<'_, PyAny>,
    settings: Settings,
    fields: &Bound<'_, PyDict>,
) -> PyResult<()> {
    let Settings {
        criteria,
        method,
        confidence,
        error_rate,
        tolerance,
        epsilon,
        max_rays,
        explore,
        seed,
    } = settings;
    let criterion = |(name, sign): (String, i8)| match sign {
        1 => Criterion::lower(name),
        -1 => Criterion::higher(name),
        _ => Criterion::new(name, Sign::Either),
    };
    let held = Held::default();
    let source =
        held.source(optimizer, criteria.into_iter().map(criterion).collect(), tolerance)?;
    let options = SearchOptions::default()
        .method(method.parse().map_err(invalid)?)
        .confidence(confidence)
        .error_rate(error_rate)
        .epsilon(epsilon)
        .max_rays(max_rays)
        .explore(explore)
        .seed(seed);
    let problem = Optimize::new(source, options);
    let found = judge.run(&problem, fields);
    held.raise()?;
    if let Some(leader) = problem.take_leader() {
        describe(&leader, fields)?;
    }
    let Some(found) = found? else { return Ok(()) };
    describe(&found.leader, fields)?;
    if let Some(estimate) = found.estimate {
        let shown = |own: Solution| {
            (own.elements, Vec::from_iter(own.totals.iter().map(decimal)), own.label)
        };
        put_estimate(estimate.map(shown, |said| (shown(said.better), shown(said.worse))), fields)?;
    }
    fields.set_item("certificate", found.certificate.map(|certificate| certificate.to_json()))?;
    judge.mark_votes(fields)
}

/// The winner's elements and its gap.
#[pyfunction]
pub fn verify_search(
    certificate: &str,
    optimizer: &Bound<'_, PyAny>,
    tolerance: f64,
) -> PyResult<(Vec<u32>, f64)> {
    let certificate = Certificate::from_json(certificate).map_err(invalid)?;
    let held = Held::default();
    let source = held.source(optimizer, certificate.criteria.clone(), tolerance)?;
    let verified = long_call(optimizer.py(), || source.with(|own| certificate.verify(own)))?;
    held.raise()?;
    Ok((certificate.winner.elements, verified.map_err(invalid)?.gap))
}
