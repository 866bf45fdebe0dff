//! A knock-out that is played again only where its entrants have changed.

use bitvec::prelude::*;
use cmpopt_oracle::Question;
use cmpopt_oracle::driver::{Ask, Halt};
use cmpopt_oracle::order::knock_out_each;

/// Finds the cheapest of some entrants, which are numbered from 0.
pub(crate) struct Bracket {
    /// The winner below each node of a full binary heap, whose second half is the leaves.
    winners: Vec<Option<u32>>,
    /// The leaves that have changed since the last play, as a list and as a bit for each entrant.
    changed: Vec<u32>,
    is_changed: BitVec,
}

impl Bracket {
    /// A bracket with room for `len` entrants, of whom none is present.
    pub fn new(len: usize) -> Self {
        let leaves = len.next_power_of_two();
        Self {
            winners: vec![None; 2 * leaves],
            changed: Vec::new(),
            is_changed: bitvec![0; leaves],
        }
    }

    /// Notes that an entrant has come, has gone, or has another cost.
    pub fn update(&mut self, entrant: u32, is_present: bool) {
        let leaf = self.is_changed.len() + entrant as usize;
        let was_present = self.winners[leaf].is_some();
        self.winners[leaf] = is_present.then_some(entrant);
        if (was_present || is_present) && !self.is_changed.replace(entrant as usize, true) {
            self.changed.push(entrant);
        }
    }

    /// The cheapest entrant. The matches of each level share their batches.
    pub fn play<Q: Question>(
        &mut self,
        oracle: &mut dyn Ask,
        question: impl Fn(u32, u32) -> Q,
    ) -> Result<Option<u32>, Halt> {
        self.changed.sort_unstable();
        let leaves = self.is_changed.len() as u32;
        let mut nodes = Vec::from_iter(self.changed.iter().map(|entrant| leaves + entrant));
        let mut matches = Vec::new();
        while nodes.first().is_some_and(|&node| node > 1) {
            for node in nodes.iter_mut() {
                *node /= 2;
            }
            nodes.dedup();
            matches.clear();
            for &node in &nodes {
                let players = self.winners[2 * node as usize..][..2].iter().flatten();
                matches.extend(players.map(|&player| (node, player)));
            }
            knock_out_each(oracle, &mut matches, &question)?;

            let mut results = matches.iter().peekable();
            nodes.retain(|&node| {
                let winner = results.next_if(|result| result.0 == node).map(|result| result.1);
                let former = std::mem::replace(&mut self.winners[node as usize], winner);
                winner != former || winner.is_some_and(|winner| self.is_changed[winner as usize])
            });
        }
        for entrant in self.changed.drain(..) {
            self.is_changed.set(entrant as usize, false);
        }
        Ok(self.winners[1])
    }
}
