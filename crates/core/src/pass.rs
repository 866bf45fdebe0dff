//! Many independent questions as one description.

use std::cmp::Ordering;

use crate::{Chains, Element, NONE, Probe};

/// Many independent questions, each of which passes or not. See [`Oracle::answer_pass`](crate::Oracle::answer_pass).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Pass<'a> {
    /// About cuts.
    Probes(Probes<'a>),
    /// About assignments.
    Forks(Forks<'a>),
}

impl Pass<'_> {
    /// How many questions it has.
    pub fn count(&self) -> usize {
        match self {
            Self::Probes(probes) => probes.vertices.len(),
            Self::Forks(forks) => forks.asked.iter().map(|word| word.count_ones() as usize).sum(),
        }
    }
}

/// A table of [`Fork`](crate::Fork)s, in which a row gives side A and a column side B.
#[derive(Clone, Copy, Debug)]
pub struct Forks<'a> {
    /// All chains so far.
    pub chains: &'a Chains,
    /// Each row's chain, and its element in the first column.
    pub rows: &'a [(u32, Element)],
    /// What each further column adds to that element.
    pub stride: u32,
    /// Each column's chain, and its element or [`NONE`].
    pub columns: &'a [(u32, Element)],
    /// A bit for each cell that is a question. Each row starts a new word, here and in the answers.
    pub asked: &'a [u64],
    /// The one answer that passes.
    pub passing: Ordering,
}

/// What a vertex is compared with as it joins a set, and the least answer that passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Threshold {
    /// A vertex outside the set, or [`NONE`].
    pub rival: u32,
    /// The least answer that passes.
    pub passing: Ordering,
}

impl Threshold {
    /// At least half of the vertex's edges go into the set.
    pub const HALF: Self = Self { rival: NONE, passing: Ordering::Equal };
    /// More than half do.
    pub const OVER_HALF: Self = Self { rival: NONE, passing: Ordering::Greater };
}

/// A [`Probe`] for each of many vertices, all about one set. The answers have a bit for each, in order.
#[derive(Clone, Copy, Debug)]
pub struct Probes<'a> {
    /// The number of the graph's vertices.
    pub universe: u32,
    /// The set, with a bit for each of those.
    pub set: &'a [u64],
    /// How many members it has.
    pub members: u32,
    /// The vertex of each question.
    pub vertices: &'a [u32],
    /// A few thresholds.
    pub thresholds: &'a [Threshold],
    /// For each question, the position of its threshold. If this is empty, all have the first.
    pub choices: &'a [u8],
}

impl<'a> Probes<'a> {
    /// The position of the threshold of the question at `position`.
    #[inline(always)]
    pub fn choice(&self, position: usize) -> usize {
        self.choices.get(position).map_or(0, |&choice| choice.into())
    }

    /// The question at `position`, and the least answer to it that passes.
    #[inline]
    pub fn question(&self, position: usize) -> (Probe<'a>, Ordering) {
        let Threshold { rival, passing } = self.thresholds[self.choice(position)];
        (Probe::set(self.universe, self.vertices[position], rival, self.set, self.members), passing)
    }
}
