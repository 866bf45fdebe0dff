//! A *half* of a vertex is a set that holds at least half of its weight. If a cut parts the two wholly, moving the vertex
//! across makes the cut no heavier. So flows need to cover only the cuts that leave it with some of its half.

use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::order::ask_all;

use super::level::{Level, Set};
use super::proof::Proof;

/// Says which vertices' neighbours are a half. Where the edges are known, all are.
pub(super) struct Halves<'l> {
    level: &'l Level,
    is_shown: Vec<bool>,
}

impl<'l> Halves<'l> {
    /// In a partial `level`, asks about the `wanted` vertices.
    pub fn new(
        oracle: &mut dyn Ask,
        level: &'l Level,
        wanted: impl Iterator<Item = u32>,
    ) -> Result<Self, Halt> {
        let mut halves = Self { level, is_shown: vec![!level.is_partial; level.len()] };
        if level.is_partial {
            let asked = Vec::from_iter(wanted.filter(|&it| level.neighbours(it).len() > 0));
            let questions = asked.iter().map(|&it| level.joining(it, &halves.neighbours(it)));
            let mut answers = Vec::new();
            ask_all(oracle, questions, &mut answers)?;
            for (vertex, answer) in asked.into_iter().zip(answers) {
                halves.is_shown[vertex as usize] = answer.is_le();
            }
        }
        Ok(halves)
    }

    /// Takes the neighbours on trust, for flows that prove nothing.
    pub fn assumed(level: &'l Level) -> Self {
        Self { level, is_shown: vec![true; level.len()] }
    }

    pub fn of(&self, vertex: u32) -> Option<Set> {
        self.is_shown[vertex as usize].then(|| self.neighbours(vertex))
    }

    /// A question must leave some vertex on the other side.
    fn neighbours(&self, vertex: u32) -> Set {
        let most = self.level.len() - 1 - usize::from(self.level.is_partial);
        let mut set = Set::from_iter(self.level.neighbours(vertex).take(most));
        set.sort_unstable();
        set
    }
}

/// Adds the answer that shows a `half` of `vertex` to the `proof`, and gives its position.
pub(super) fn record_half(proof: &mut Proof, level: &Level, vertex: u32, half: &[u32]) -> usize {
    proof.record(level.named(&[half, &[vertex]].concat()), level.named(half))
}
