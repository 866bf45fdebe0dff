//! The costs of a solve.

use serde::{Deserialize, Serialize};

/// What one solve cost.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Measurement {
    /// The instance's size: its vertices, elements, rows or points.
    pub size: usize,
    /// A graph's edges. Records of some releases lack this and the other optional figures.
    #[serde(default)]
    pub edges: Option<usize>,
    /// The solution's cost in decimals, if it has one.
    #[serde(default)]
    pub value: Option<String>,
    /// The solution's elements. For a cut those are the vertices of the smaller side.
    #[serde(default)]
    pub solution_size: Option<usize>,
    /// The questions asked.
    pub comparisons: u64,
    /// Each phase's name and its part of those, if the solver has phases.
    #[serde(default)]
    pub phases: Vec<(String, u64)>,
    /// The waits for their answers.
    #[serde(default)]
    pub rounds: Option<u64>,
    /// The time outside the oracle.
    pub solver_seconds: f64,
    /// The time inside it, estimated from a sample of the questions.
    pub oracle_seconds: f64,
    /// The processor time of the solve on all threads, with an outside solver's, where the system tells.
    #[serde(default)]
    pub cpu_seconds: Option<f64>,
    /// The process's peak resident memory up to the end of the solve, or an outside solver's if that is more.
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

/// What the system has charged so far.
pub(crate) struct Usage {
    /// The processor time of this process, and of its children that have ended.
    pub cpu_seconds: f64,
    /// The greatest resident memory of one of those children.
    pub child_bytes: u64,
}

impl Usage {
    #[cfg(unix)]
    pub fn now() -> Option<Self> {
        use nix::sys::resource::{UsageWho, getrusage};
        use nix::sys::time::TimeValLike;

        let own = getrusage(UsageWho::RUSAGE_SELF).ok()?;
        let children = getrusage(UsageWho::RUSAGE_CHILDREN).ok()?;
        let time =
            own.user_time() + own.system_time() + children.user_time() + children.system_time();
        // Linux counts in kilobytes, and only there is this process's own peak known.
        Some(Self {
            cpu_seconds: time.num_microseconds() as f64 / 1e6,
            child_bytes: children.max_rss() as u64 * 1024,
        })
    }

    #[cfg(not(unix))]
    pub fn now() -> Option<Self> {
        None
    }
}
