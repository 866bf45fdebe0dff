//! A *half* of a vertex is a set that holds at least half of its weight. If a cut parts the two wholly, moving the vertex
//! across makes the cut no heavier. So flows need to cover only the cuts that leave it with some of its half.

use ahash::AHashMap;
use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::order::ask_all;

use super::level::{Level, Set, ascending};
use super::proof::Proof;
use crate::offline::Multigraph;

/// A half of each vertex that is known to have one.
pub(super) enum Halves<'l> {
    /// All neighbours in this level. That is sure only where the edges are known.
    Neighbours(&'l Level),
    /// Those that answers have shown.
    Shown(AHashMap<u32, Set>),
}

impl<'l> Halves<'l> {
    /// In a partial `level`, asks about the vertices whose bounds in `lower` stay below the `ceiling`. A half with no
    /// unbounded edge leaves the least to the flows, so that is tried first.
    pub fn new(
        oracle: &mut dyn Ask,
        level: &'l Level,
        lower: &Multigraph,
        ceiling: u64,
    ) -> Result<Self, Halt> {
        if !level.is_partial {
            return Ok(Self::Neighbours(level));
        }
        let (degrees, bounded) = (lower.degrees(), lower.rows());
        let mut wanted =
            Vec::from_iter(level.vertices().filter(|&it| degrees[it as usize] < ceiling));
        let mut shown = AHashMap::new();
        for rows in [&bounded, &level.rows] {
            // A question must leave some vertex on the other side.
            let set = |vertex: u32| {
                ascending(rows.get(vertex).iter().map(|it| it.0).take(level.len() - 2))
            };
            let asked =
                Vec::from_iter(wanted.iter().copied().filter(|&it| !rows.get(it).is_empty()));
            let mut answers = Vec::new();
            ask_all(oracle, asked.iter().map(|&it| level.joining(it, &set(it))), &mut answers)?;
            let held = asked.into_iter().zip(answers).filter(|(_, answer)| answer.is_le());
            shown.extend(held.map(|(vertex, _)| (vertex, set(vertex))));
            wanted.retain(|&it| {
                !shown.contains_key(&it) && level.rows.get(it).len() > bounded.get(it).len()
            });
        }
        Ok(Self::Shown(shown))
    }

    pub fn of(&self, vertex: u32) -> Option<Set> {
        match self {
            Self::Neighbours(level) => Some(ascending(level.neighbours(vertex))),
            Self::Shown(shown) => shown.get(&vertex).cloned(),
        }
    }
}

/// Adds the answer that shows a `half` of `vertex` to the `proof`, and gives its position.
pub(super) fn record_half(proof: &mut Proof, level: &Level, vertex: u32, half: &[u32]) -> usize {
    proof.record(level.named(&[half, &[vertex]].concat()), level.named(half))
}
