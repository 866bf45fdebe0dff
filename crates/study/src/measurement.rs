//! The costs of a solve.

use serde::{Deserialize, Serialize};

/// What one solve cost.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Measurement {
    /// The instance's size: its vertices, elements, rows or points.
    pub size: usize,
    /// The questions asked.
    pub comparisons: u64,
    /// The waits for their answers. Records of some releases lack it.
    #[serde(default)]
    pub rounds: Option<u64>,
    /// The time outside the oracle.
    pub solver_seconds: f64,
    /// The time inside it, estimated from a sample of the questions.
    pub oracle_seconds: f64,
    /// The process's peak resident memory up to the end of the solve, where the system tells.
    pub peak_bytes: Option<u64>,
    /// The paper's bound on the comparisons, with its constant taken as one.
    pub paper_bound: f64,
    /// The logarithm to base three of the number of possible results.
    pub information_bound: f64,
}

/// This process's peak resident memory so far, on Linux.
#[doc(hidden)]
pub fn peak_bytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(status.split("VmHWM:").nth(1)?.split_whitespace().next()?.parse::<u64>().ok()? * 1024)
}
