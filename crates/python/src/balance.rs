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
    edges: Option<&Bound<'_, PyAny>>,
    certify: bool,
    seed: u64,
    fields: &Bound<'_, PyDict>,
) -> PyResult<()> {
    let options = BalanceOptions::default().certify(certify).seed(seed);
    let problem = BalancedCut::new(vertices, edges.map(arrays::pairs).transpose()?, options);
    let ending = judge.run(&problem, fields).and_then(|side| fields.set_item("solution", side));
    let bound = problem.take_bound();
    fields.set_item("ratio", bound.ratio)?;
    let text = long_call(fields.py(), || bound.certificate.map(|proof| proof.to_json()))?;
    fields.set_item("certificate", text)?;
    judge.mark_votes(fields)?;
    ending
}

/// The cut's side and its ratio. Without `vertices`, the certificate's own number is taken.
#[pyfunction]
pub fn verify_cut(
    py: Python<'_>,
    certificate: &str,
    vertices: Option<usize>,
    edges: Option<&Bound<'_, PyAny>>,
) -> PyResult<(Vec<u32>, f64)> {
    let pairs = edges.map(arrays::pairs).transpose()?;
    let check = || {
        let certificate = CutCertificate::from_json(certificate)?;
        if certificate.needs_edges() && pairs.is_none() {
            return certificate.verify_hidden();
        }
        certificate.verify(vertices.unwrap_or(certificate.vertices()), &pairs.unwrap_or_default())
    };
    let proved = long_call(py, check)?.map_err(invalid)?;
    Ok((proved.side, proved.ratio))
}
