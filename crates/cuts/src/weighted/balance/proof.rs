//! The answers that a result rests on, and how they prove it.

use cmpopt_core::Guarantee;

/// Weights are whole numbers, in units of which the coins' unknowns add up to this many.
pub(super) const ONE: i64 = 1 << 34;

/// What a valid [`CutCertificate`](super::CutCertificate) proves.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ProvedCut {
    /// The smaller side of the cut, ascending.
    pub side: Vec<u32>,
    /// It weighs at most this many times the minimum.
    pub ratio: f64,
}

impl ProvedCut {
    /// The ratio as a guarantee.
    pub fn guarantee(&self) -> Guarantee {
        within_ratio(self.ratio)
    }
}

/// The relative error is rounded up.
pub(super) fn within_ratio(ratio: f64) -> Guarantee {
    if ratio == 1.0 { Guarantee::Exact } else { Guarantee::within((ratio - 1.0).next_up()) }
}

/// Each vertex is a *group*, and each merge makes the next one. A *side* lists groups, and has the vertices that
/// are in an odd number of them.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "json", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Proof {
    pub cut: Vec<u32>,
    /// Two sides, of which the first is no heavier. All else names them by position.
    pub answers: Vec<[Vec<u32>; 2]>,
    /// The merges of one round are all proved in the graph that the earlier rounds left.
    pub rounds: Vec<Vec<Merge>>,
    pub coins: Vec<u32>,
    pub unknowns: Vec<Unknown>,
    pub bounds: Vec<Bound>,
    /// Without one there are no bounds, and it counts as 1.
    pub ceiling: Option<Ceiling>,
    /// After all merges, each cut whose bounds stay below this is known to be no lighter than `cut`.
    pub floor: u64,
}

/// Groups that become one, each joining those before it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "json", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Merge {
    pub parts: Vec<u32>,
    /// For each part but the first, the answer that shows a dominant edge. With none, flows prove the merge.
    pub answers: Vec<usize>,
}

/// The weight between two coins, or with one coin twice, from that to all other vertices.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "json", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Unknown {
    pub coins: [u32; 2],
    pub range: [u64; 2],
    /// For each end of the range, the answers and the multipliers whose sum proves it.
    pub sums: [Vec<(usize, u64)>; 2],
}

/// The least weight between two groups. The sum of the answers proves twice that.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "json", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Bound {
    pub ends: [u32; 2],
    pub answers: Vec<usize>,
    pub least: u64,
}

/// The most that some cut weighs, which is no lighter than the proved one.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "json", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Ceiling {
    pub cut: Vec<u32>,
    pub answer: Option<usize>,
    pub most: u64,
}

impl Proof {
    /// Adds an answer, and gives its position.
    pub fn record(&mut self, lighter: Vec<u32>, heavier: Vec<u32>) -> usize {
        self.answers.push([lighter, heavier]);
        self.answers.len() - 1
    }

    /// The ceiling over the floor, rounded up.
    pub fn ratio(&self) -> Option<f64> {
        match self.ceiling.as_ref().map_or(1, |ceiling| ceiling.most) {
            most if most <= self.floor => Some(1.0),
            _ if self.floor == 0 => None,
            most => Some((most as f64 / self.floor as f64).next_up()),
        }
    }
}
