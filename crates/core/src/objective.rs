//! What kind of cost a judge holds, where that is known, so that a solver can refuse one that it would misread.

use crate::{Error, Failure, Kind, Oracle};

/// The kind of a judge's cost, or the most that a solver can handle. No solver reads it but to refuse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objective {
    /// The weight of a cut, where no pair of vertices weighs more than `heaviest` times the weights' greatest
    /// common divisor. That is 1 in a simple graph.
    Cuts {
        /// The size of the graph.
        vertices: usize,
        /// See above.
        heaviest: u128,
    },
    /// The weight of a cut, where some pair weighs less than zero.
    SignedCuts,
    /// A sum of one weight for each of so many elements.
    Sums(usize),
    /// The same, with no weight below zero.
    NonNegativeSums(usize),
}

impl Objective {
    /// That of a judge who sees only what sets two solutions apart. Every solver of sums accepts it.
    pub const ANY_SUMS: Self = Self::NonNegativeSums(usize::MAX);

    /// The cuts of a simple graph.
    pub fn simple_cuts(vertices: usize) -> Self {
        Self::Cuts { vertices, heaviest: 1 }
    }

    /// Cuts under any weights of at least zero.
    pub fn weighted_cuts(vertices: usize) -> Self {
        Self::Cuts { vertices, heaviest: u128::MAX }
    }

    /// Sums over so many `elements`.
    pub fn sums(elements: usize, is_non_negative: bool) -> Self {
        if is_non_negative { Self::NonNegativeSums(elements) } else { Self::Sums(elements) }
    }

    /// The kind of the opposite cost, if that follows.
    pub(crate) fn reversed(self) -> Option<Self> {
        match self {
            Self::Cuts { heaviest: 1.., .. } => Some(Self::SignedCuts),
            Self::ANY_SUMS => Some(self),
            Self::NonNegativeSums(elements) => Some(Self::Sums(elements)),
            _ => None,
        }
    }

    /// Fails if `oracle` says that it holds a cost that is not of this kind.
    pub fn require<K: Kind, O: Oracle<K>>(self, oracle: &O) -> Result<(), Failure<O::Error>> {
        let Some(why) = oracle.objective().and_then(|held| self.objection(held)) else {
            return Ok(());
        };
        Err(Error::Invalid(format!("the judge {why}")).into())
    }

    fn objection(self, held: Self) -> Option<String> {
        use Objective::{Cuts, NonNegativeSums, SignedCuts, Sums};
        Some(match (self, held) {
            (Sums(needed) | NonNegativeSums(needed), Sums(known) | NonNegativeSums(known)) if known < needed => {
                format!("knows {known} elements, and the problem has {needed}")
            }
            (NonNegativeSums(_), Sums(_)) | (Cuts { .. }, SignedCuts) => {
                "has a negative weight, and this solver takes none".into()
            }
            (Sums(_) | NonNegativeSums(_), Cuts { .. } | SignedCuts) => "weighs cuts, and this solver needs sums of weights".into(),
            (Cuts { .. }, Sums(_) | NonNegativeSums(_)) => "adds up weights, and this solver needs cuts of a graph".into(),
            (Cuts { vertices: needed, .. }, Cuts { vertices, .. }) if vertices != needed => {
                format!("knows {vertices} vertices, and the problem has {needed}")
            }
            (Cuts { heaviest: 1, .. }, Cuts { heaviest: 2.., .. }) => {
                "has edges of unequal weight, and this solver needs a simple graph: leave the weights \
                 out, or use a solver for weighted cuts"
                    .into()
            }
            (Cuts { heaviest: bound, .. }, Cuts { heaviest, .. }) if heaviest > bound => {
                format!("has weights that are not whole numbers up to the bound of {bound}")
            }
            _ => return None,
        })
    }
}
