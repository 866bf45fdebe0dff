//! The bounds that a count of comparisons is held against.

use cmpopt::instances::Weights;

/// The paper's bound on a method's comparisons, with its constant taken as one.
pub struct Bound {
    /// As a report prints it.
    pub text: &'static str,
    /// Its value.
    pub formula: fn(&Scale) -> f64,
}

/// An instance's figures.
#[derive(Default)]
pub struct Scale {
    /// The size that plots show: vertices, elements, rows or points.
    pub n: f64,
    /// A second size: the edges, the dimension, or the k of k-SUM.
    pub m: f64,
    /// The greatest absolute weight, B.
    pub heaviest: f64,
    /// The relative error that is allowed.
    pub epsilon: f64,
    /// The natural logarithm of the number of possible results. It is a simple upper estimate where
    /// the exact count is hard, as for trees and paths.
    pub ln_results: f64,
}

impl Scale {
    /// For a result that is any one cut.
    pub(crate) fn of_cuts(vertices: usize, edges: usize) -> Self {
        let ln_results = (vertices - 1) as f64 * 2f64.ln();
        Self { n: vertices as f64, m: edges as f64, ln_results, ..Self::default() }
    }

    /// For a result that names `chosen` pairs of vertices.
    pub(crate) fn of_pairs(vertices: usize, edges: usize, chosen: usize) -> Self {
        let ln_results = ln_binomial(vertices * (vertices - 1) / 2, chosen);
        Self { ln_results, ..Self::of_cuts(vertices, edges) }
    }

    /// For a result that takes `chosen` of the known edges.
    pub(crate) fn of_edges(vertices: usize, edges: usize, chosen: usize) -> Self {
        Self { ln_results: ln_binomial(edges, chosen), ..Self::of_cuts(vertices, edges) }
    }

    /// For a result that can depend on every one of the bounded `weights`.
    pub(crate) fn of_weights(weights: &Weights) -> Self {
        let n = weights.scaled().len() as f64;
        let heaviest = weights.scaled().iter().map(|weight| weight.unsigned_abs()).max();
        let heaviest = heaviest.unwrap_or(0).max(1) as f64;
        Self { n, heaviest, ln_results: n * (2.0 * heaviest + 1.0).ln(), ..Self::default() }
    }
}

/// The logarithm to base two, but at least one.
pub(crate) fn log(x: f64) -> f64 {
    x.max(2.0).log2()
}

/// The natural logarithm of the number of ways to take `chosen` things of `from`.
pub(crate) fn ln_binomial(from: usize, chosen: usize) -> f64 {
    (0..chosen.min(from)).map(|at| ((from - at) as f64 / (at + 1) as f64).ln()).sum()
}

/// For sorting all sets of n elements with weights up to B.
pub(crate) const SORTING_SETS: Bound =
    Bound { text: "nB log nB", formula: |s| s.n * s.heaviest * log(s.n * s.heaviest) };

/// For a problem that is solved on a sample of the edges.
pub(crate) const SAMPLING: Bound =
    Bound { text: "n log² n / ε²", formula: |s| s.n * (log(s.n) / s.epsilon).powi(2) };

/// For the intersection of two matroids on m elements.
pub(crate) const INTERSECTION: Bound = Bound { text: "m⁴", formula: |s| s.m.powi(4) };
