//! The answers that a result rests on, and how they prove it.

use cmpopt_core::Guarantee;
use smallvec::SmallVec;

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
    /// Whether it holds whichever pairs of vertices have an edge.
    pub edges_hidden: bool,
    pub cut: Vec<u32>,
    /// Two sides, of which the first is no heavier. The rounds name them by position.
    pub answers: Vec<[Side; 2]>,
    pub rounds: Vec<Round>,
    pub scales: Vec<Weighings>,
    pub floor: Floor,
}

pub(super) type Side = SmallVec<[u32; 4]>;

/// Merges that are all proved in the graph that the earlier rounds left.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "json", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Round {
    pub merges: Vec<Merge>,
    /// The scale whose bounds carry the flows.
    pub scale: Option<usize>,
    /// Answers that each show a set to hold half of one group's weight.
    pub halves: Vec<usize>,
}

/// Groups that become one, each joining those before it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "json", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Merge {
    pub parts: Vec<u32>,
    /// For each part but the first, the answer that shows a dominant edge. With none, flows prove the merge.
    pub answers: Vec<usize>,
}

/// All that is proved in the units of one scale.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "json", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Weighings {
    /// The groups of each coin.
    pub coins: Vec<Side>,
    /// Two pans, of which the first is no heavier. The rest of the scale names them by position.
    pub answers: Vec<[Pan; 2]>,
    pub unknowns: Vec<Unknown>,
    pub bounds: Vec<Bound>,
    pub ceiling: Ceiling,
}

/// A side in short: a number with a bit for each of its coins, and then its other groups.
pub(super) type Pan = SmallVec<[u32; 4]>;

/// The weight between two coins, or with one coin twice, from that to all other vertices.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "json", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Unknown {
    pub coins: [u32; 2],
    pub range: [u64; 2],
    /// For each end of the range, the answers and the multipliers whose sum proves it.
    pub sums: [Vec<(usize, u64)>; 2],
}

/// Two groups, the least weight between them, and the answers whose sum proves twice that. It has no names for
/// these, since it makes up much of a file.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "json", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Bound(pub [u32; 2], pub u64, pub SmallVec<[u32; 4]>);

/// The most that some cut weighs, which is no lighter than the proved one.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "json", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Ceiling {
    pub cut: Vec<u32>,
    pub answers: Vec<u32>,
    pub most: u64,
}

/// After all merges, each cut whose bounds stay below `least` is known to be no lighter than the proved one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "json", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Floor {
    /// Without one there are no bounds, and the ceiling counts as 1.
    pub scale: Option<usize>,
    pub least: u64,
}

impl Proof {
    /// Adds an answer, and gives its position.
    pub fn record(&mut self, lighter: Side, heavier: Side) -> usize {
        self.answers.push([lighter, heavier]);
        self.answers.len() - 1
    }

    /// The ceiling over a `floor`, rounded up.
    pub fn ratio(&self, floor: Floor) -> Option<f64> {
        match floor.scale.map_or(1, |scale| self.scales[scale].ceiling.most) {
            most if most <= floor.least => Some(1.0),
            _ if floor.least == 0 => None,
            most => Some((most as f64 / floor.least as f64).next_up()),
        }
    }
}

impl Weighings {
    /// Adds an answer, and gives its position.
    pub fn record(&mut self, pans: [Pan; 2]) -> u32 {
        self.answers.push(pans);
        self.answers.len() as u32 - 1
    }
}
