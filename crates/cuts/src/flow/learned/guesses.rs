//! Guessing neighbours before searching for them.
//!
//! In a lattice or a hypercube, the numbers of an edge's ends differ by one of a few *offsets*. To test
//! one guess takes one question, where a search takes about log n. Whether offsets recur shows in the
//! edges that are learned anyway, so other graphs pay nothing.

use std::cell::{Cell, RefCell};

use cmpopt_oracle::driver::{Halt, Lockstep};

use super::{Learned, Purpose, Want};

const MOST_OFFSETS: usize = 32;
/// Guesses are made while this share of recent edges had a known offset.
const RECURRING: f64 = 0.8;
/// What remains of that evidence after each edge.
const MEMORY: f64 = 0.98;
/// In a smaller graph offsets recur by chance.
const LEAST_VERTICES: u32 = 1024;
/// About how many questions a right guess saves, and how many more than that guessing may ever take.
const SAVING: i64 = 8;
const MOST_DEBT: i64 = 512;

#[derive(Default)]
pub(super) struct Offsets {
    /// The latest first.
    recent: Vec<u32>,
    recurrence: f64,
    /// The questions that guesses have taken, less those that right ones have saved.
    debt: i64,
}

impl Offsets {
    /// With more than two offsets for each edge of a vertex, too few guesses would be right.
    #[inline]
    pub fn record(&mut self, offset: u32, least_degree: u32) {
        let known = self.recent.iter().position(|&other| other == offset);
        self.recurrence = MEMORY * self.recurrence + (1.0 - MEMORY) * f64::from(known.is_some());
        if known.is_none() {
            self.recent.truncate((2 * least_degree as usize).clamp(1, MOST_OFFSETS) - 1);
            self.recent.push(offset);
        }
        let at = known.unwrap_or(self.recent.len() - 1);
        self.recent[..=at].rotate_right(1);
    }

    pub fn are_worth_guessing(&self, vertices: u32) -> bool {
        vertices >= LEAST_VERTICES && self.recurrence >= RECURRING && self.debt < MOST_DEBT
    }
}

impl Learned<'_> {
    /// Learns the `wanted` edges that recent offsets lead to, and returns what is still wanted.
    pub(super) fn guess(&mut self, wanted: &[Want], purpose: Purpose) -> Result<Vec<Want>, Halt> {
        self.find_tipping_points(wanted.iter().map(|want| want.vertex))?;
        let n = self.searcher.vertices;
        let mut trials = Vec::new();
        for want @ &Want { vertex, .. } in wanted {
            let both_ways = |&offset: &u32| [vertex.wrapping_sub(offset), vertex + offset];
            let mut guesses = Vec::from_iter(self.offsets.recent.iter().flat_map(both_ways));
            let set = self.sets.get_mut(purpose);
            guesses
                .retain(|guess| *guess < n && want.within.contains(guess) && set.contains(*guess));
            guesses.retain(|&guess| self.neighbours(vertex).all(|known| known != guess));
            trials.push((self.tipping_point(vertex)?, want.count, guesses));
        }
        let found = RefCell::new(Vec::new());
        let debt = Cell::from_mut(&mut self.offsets.debt);
        {
            let lockstep = Lockstep::default();
            let (oracle, finder) = self.searcher.lanes(&lockstep);
            let try_each =
                async |(at, (tip, mut count, guesses)): (usize, (_, usize, Vec<u32>))| {
                    for guess in guesses {
                        debt.update(|debt| debt + i64::from(count > 0));
                        if count > 0 && finder().is_neighbour(&tip, guess).await? {
                            debt.update(|debt| debt - SAVING);
                            found.borrow_mut().push((at, guess));
                            count -= 1;
                        }
                    }
                    Ok(())
                };
            lockstep.run(oracle, trials.into_iter().enumerate().map(&try_each))?;
        }
        let mut left = wanted.to_vec();
        for (at, neighbour) in found.into_inner() {
            let Want { vertex, count, .. } = &mut left[at];
            *count -= 1;
            // Two of the vertices may have found each other.
            if self.neighbours(*vertex).all(|known| known != neighbour) {
                self.add_edge(*vertex, neighbour)?;
            }
        }
        left.retain(|want| want.count > 0);
        Ok(left)
    }
}
