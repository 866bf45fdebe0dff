//! The question "S with this vertex, or S with that one?", described in constant space.

use std::cmp::Ordering;

use cmpopt_kernels::Backend;
use cmpopt_kernels::graph::count_below;
use cmpopt_oracle::driver::Halt;
use cmpopt_oracle::order::ask_all;
use cmpopt_oracle::{Difference, Question, Side};

use super::{NONE, RankSet, Searcher};

/// Compares the cut `S + rival` (side A) with `S + vertex` (side B), where `S` is `set` without `vertex`.
///
/// The rival is not in the set. If it is `NONE`, side A is `S` alone.
#[derive(Clone, Copy)]
struct Swap<'a> {
    pub set: &'a RankSet,
    pub vertex: u32,
    pub rival: u32,
}

/// What a vertex is compared with as it joins a set, and the least answer that passes.
#[derive(Clone, Copy)]
pub(crate) struct Threshold {
    pub rival: u32,
    pub passing: Ordering,
}

impl Threshold {
    /// At least half of the vertex's edges go into the set.
    pub const HALF: Self = Self { rival: NONE, passing: Ordering::Equal };
    /// More than half do.
    pub const OVER_HALF: Self = Self { rival: NONE, passing: Ordering::Greater };
}

impl Searcher<'_> {
    /// Those of `candidates` whose edges into `set` pass `threshold`, for a comparison each.
    pub fn passing(
        &mut self,
        candidates: &[u32],
        set: &RankSet,
        threshold: Threshold,
    ) -> Result<Vec<u32>, Halt> {
        self.passing_each(candidates.iter().map(|&vertex| (vertex, threshold)), set)
    }

    /// The same with a threshold for each.
    pub fn passing_each(
        &mut self,
        candidates: impl Iterator<Item = (u32, Threshold)> + Clone,
        set: &RankSet,
    ) -> Result<Vec<u32>, Halt> {
        let vertices = self.vertices;
        let swap = |(vertex, Threshold { rival, .. })| Swap { set, vertex, rival };
        let open = candidates.clone().map(swap).filter(|it| it.known_answer(vertices).is_none());
        let mut answers = Vec::new();
        ask_all(self.oracle, open, &mut answers)?;
        let mut answers = answers.into_iter();
        let passes = |&(vertex, threshold): &(u32, Threshold)| {
            let known = swap((vertex, threshold)).known_answer(vertices);
            known.or_else(|| answers.next()) >= Some(threshold.passing)
        };
        Ok(candidates.filter(passes).map(|(vertex, _)| vertex).collect())
    }
}

impl Swap<'_> {
    /// The answer for a vertex that has edges, if one of the two cuts is trivial.
    pub fn known_answer(&self, vertices: u32) -> Option<Ordering> {
        match self.set.len() - u32::from(self.set.contains(self.vertex)) {
            0 if self.rival == NONE => Some(Ordering::Less),
            size if size + 1 == vertices => Some(Ordering::Greater),
            _ => None,
        }
    }
}

impl Question for Swap<'_> {
    fn write(&self, side: Side, out: &mut Vec<u32>) {
        let mut words = vec![0; self.set.words().len()];
        self.write_bits(side, &mut words);
        out.extend(super::rank_set::ones(&words));
    }

    fn contains(&self, side: Side, vertex: u32) -> bool {
        match vertex {
            _ if vertex == self.vertex => side == Side::B,
            _ if vertex == self.rival => side == Side::A,
            _ => self.set.contains(vertex),
        }
    }

    #[inline]
    fn difference(&self, out: &mut Difference) {
        out.only_b.push(self.vertex);
        if self.rival != NONE {
            out.only_a.push(self.rival);
        }
    }

    fn swapped(&self) -> Option<[Option<u32>; 2]> {
        Some([(self.rival != NONE).then_some(self.rival), Some(self.vertex)])
    }

    fn count_members(&self, side: Side, row: &[u32]) -> usize {
        let in_set: usize = row.iter().map(|&vertex| usize::from(self.set.contains(vertex))).sum();
        let own = if side == Side::A { self.rival } else { self.vertex };
        let removed = if self.set.contains(self.vertex) { self.vertex } else { NONE };
        let marks = [own, own.saturating_add(1), removed, removed.saturating_add(1)];
        let [to_own, past_own, to_removed, past_removed] = count_below(Backend::best(), row, marks);
        in_set + (past_own - to_own) as usize - (past_removed - to_removed) as usize
    }

    fn write_bits(&self, side: Side, words: &mut [u64]) {
        let shared = words.len().min(self.set.words().len());
        words[..shared].copy_from_slice(&self.set.words()[..shared]);
        words[shared..].fill(0);
        words[self.vertex as usize / 64] &= !(1 << (self.vertex % 64));
        let own = if side == Side::A { self.rival } else { self.vertex };
        if own != NONE {
            words[own as usize / 64] |= 1 << (own % 64);
        }
    }
}
