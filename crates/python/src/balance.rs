//! The weighted cut from plain comparisons, and its certificate.

use cmpopt::cuts::weighted::{BalanceOptions, CutCertificate};
use cmpopt_problems::catalogue::balanced_cut::BalancedCut;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arrays::{self, invalid};
use crate::judge::Judge;
use crate::long_call::long_call;

/// Puts the result in `fields`. If it raises, they hold what was proved so far.
#[pyfunction]
pub fn balanced_cut(
    judge: &Judge,
    vertices: usize,
    edges: &Bound<'_, PyAny>,
    certify: bool,
    seed: u64,
    fields: &Bound<'_, PyDict>,
) -> PyResult<()> {
    let options = BalanceOptions::default().certify(certify).seed(seed);
    let problem = BalancedCut::new(vertices, arrays::pairs(edges)?, options);
    let ending = judge.run(&problem, fields).and_then(|side| fields.set_item("solution", side));
    let bound = problem.take_bound();
    fields.set_item("ratio", bound.ratio)?;
    let text = long_call(fields.py(), || bound.certificate.map(|proof| proof.to_json()))?;
    fields.set_item("certificate", text)?;
    judge.mark_votes(fields)?;
    ending
}

/// The cut's side and its ratio.
#[pyfunction]
pub fn verify_cut(
    certificate: &str,
    vertices: usize,
    edges: &Bound<'_, PyAny>,
) -> PyResult<(Vec<u32>, f64)> {
    let pairs = arrays::pairs(edges)?;
    let check = || CutCertificate::from_json(certificate)?.verify(vertices, &pairs);
    let proved = long_call(edges.py(), check)?.map_err(invalid)?;
    Ok((proved.side, proved.ratio))
}
