//! What a result promises.

use std::fmt;

/// What a result promises, provided that the oracle told the truth.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Guarantee {
    /// The result is right.
    Exact,
    /// The result's cost is within this epsilon of the best, in the sense that its solver states.
    WithinEpsilon(f64),
}

impl fmt::Display for Guarantee {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact => f.write_str("exact"),
Self::WithinEpsilon(epsilon) => write!(f, "within epsilon {epsilon}"),
        }
    }
}
