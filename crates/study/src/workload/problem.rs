//! The problems that a profile can name.

use std::fmt;

use cmpopt::instances::generate;
use serde::{Deserialize, Serialize};

type Formula = fn(f64, f64, f64) -> f64;

/// A problem, named in a profile as its command is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Problem {
    /// Minimum cut.
    Mincut,
    /// Graph recovery.
    Reconstruct,
    /// Minimum spanning forest.
    Mst,
    /// A shortest path from the first vertex to the last.
    Path,
    /// The lightest largest matching between the edges' tails and heads.
    Matching,
    /// The same, as the intersection of two partition matroids.
    Intersect,
    /// A lightest basis of a linear matroid.
    Basis,
    /// Perfect matching.
    Assign,
    /// The best of a set of Boolean points.
    Choose,
    /// Subset sum.
    SubsetSum,
    /// k-SUM.
    Ksum,
    /// Sorting the sumset of the two halves of a list.
    Sumset,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

impl Problem {
    /// Its methods, the default first.
    pub fn methods(self) -> &'static [&'static str] {
        match self {
            Self::Mincut => &["flow", "sparsifier", "reconstruct"],
            Self::Basis => &["greedy", "subspace"],
            Self::Assign => &["insertion", "ellipsoid"],
            Self::Choose => &["guided", "sieve", "ellipsoid"],
            Self::SubsetSum | Self::Ksum | Self::Sumset => {
                &["inferred", "paper", "inferred-equality", "paper-equality"]
            }
            _ => &["default"],
        }
    }

    pub(crate) fn has_graph(self) -> bool {
        matches!(
            self,
            Self::Mincut
                | Self::Reconstruct
                | Self::Mst
                | Self::Path
                | Self::Matching
                | Self::Intersect
        )
    }

    pub(crate) fn reads_files(self) -> bool {
        !matches!(self, Self::Basis | Self::Choose)
    }

    pub(crate) fn check_generator(self, spec: &str) -> Result<(), String> {
        let wanted = match self {
            Self::Basis => "columns",
            Self::Choose => "boolean",
            _ if self.has_graph() => "graph",
            _ => "values",
        };
        match generate::kind(spec).map_err(|error| error.to_string())? {
            kind if kind == wanted => Ok(()),
            kind => Err(format!("{self} needs a {wanted} family, not a {kind} one")),
        }
    }

    /// The paper's bound on the comparisons of a method, as text and in terms of the size n, the
    /// edges or dimension m, and the bound b on the weights.
    pub(crate) fn paper_bound(self, method: &str) -> (&'static str, Formula) {
        fn log(x: f64) -> f64 {
            x.max(2.0).log2()
        }
        match (self, method.ends_with("equality")) {
            (Self::Mincut, _) => ("n log³ n", |n, _, _| n * log(n).powi(3)),
            (Self::Reconstruct, _) => {
                ("min(n², (n + m) log n)", |n, m, _| (n * n).min((n + m) * log(n)))
            }
            (Self::Mst, _) => ("m log m", |_, m, _| m * log(m)),
            (Self::Path, _) => ("n³", |n, _, _| n.powi(3)),
            (Self::Matching | Self::Intersect, _) => ("m⁴", |_, m, _| m.powi(4)),
            (Self::Basis, _) if method == "greedy" => ("n log n", |n, _, _| n * log(n)),
            (Self::Assign, _) => ("n¹²", |n, _, _| n.powi(12)),
            (Self::Choose, _) => ("d log² d log n", |n, d, _| d * log(d).powi(2) * log(n)),
            (Self::Basis | Self::SubsetSum, false) => ("nB log nB", |n, _, b| n * b * log(n * b)),
            (Self::Basis | Self::SubsetSum, true) => ("n²B²", |n, _, b| (n * b).powi(2)),
            (Self::Ksum, false) => ("(n + kB) log kB", |n, k, b| (n + k * b) * log(k * b)),
            (Self::Ksum, true) => ("kB (n + kB)", |n, k, b| k * b * (n + k * b)),
            (Self::Sumset, false) => ("(n + B) log B", |n, _, b| (n + b) * log(b)),
            (Self::Sumset, true) => ("B (n + B)", |n, _, b| b * (n + b)),
        }
    }
}
