//! A knock-out that is played again only where its entrants have changed.

use std::cmp::Reverse;

use bitvec::prelude::*;
use cmpopt_core::Question;
use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::order::knock_out_each;

/// Finds the cheapest entrant of each group.
pub(crate) struct Bracket {
    /// The winner below each node of a full binary heap, whose second half is the leaves.
    winners: Vec<Option<u32>>,
    /// The node at which each group ends, and a bit for each node that says whether one does.
    finals: Vec<u32>,
    is_final: BitVec,
    /// The leaves that have changed since the last play, as a list and as a bit for each entrant.
    changed: Vec<u32>,
    is_changed: BitVec,
}

impl Bracket {
    /// One group with room for `len` entrants, numbered from 0, of whom none is present.
    pub fn new(len: usize) -> Self {
        Self::with_groups(&[len]).0
    }

    /// The same for groups of these `sizes`. Also gives the number of each one's first entrant.
    pub fn with_groups(sizes: &[usize]) -> (Self, Vec<u32>) {
        let block = |group: usize| sizes[group].next_power_of_two();
        // With the largest first, each block of leaves is a whole subtree.
        let mut groups = Vec::from_iter(0..sizes.len());
        groups.sort_by_key(|&group| Reverse(block(group)));
        let largest = groups.first().map_or(1, |&group| block(group));
        let leaves = (0..sizes.len()).map(block).sum::<usize>().next_multiple_of(largest);
        let mut bracket = Self {
            winners: vec![None; 2 * leaves],
            finals: vec![0; sizes.len()],
            is_final: bitvec![0; 2 * leaves],
            changed: Vec::new(),
            is_changed: bitvec![0; leaves],
        };
        let mut starts = vec![0; sizes.len()];
        let mut start = 0;
        for group in groups {
            let top = (leaves + start) / block(group);
            bracket.finals[group] = top as u32;
            bracket.is_final.set(top, true);
            starts[group] = start as u32;
            start += block(group);
        }
        (bracket, starts)
    }

    /// Every entrant's number is below this.
    pub fn room(&self) -> usize {
        self.is_changed.len()
    }

    /// The cheapest entrant of a group, as of the last play.
    pub fn winner(&self, group: u32) -> Option<u32> {
        self.winners[self.finals[group as usize] as usize]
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

    /// Plays the matches that the updates call for. The matches of each level share their batches.
    pub fn play<Q: Question>(
        &mut self,
        oracle: &mut dyn Ask,
        question: impl Fn(u32, u32) -> Q,
    ) -> Result<(), Halt> {
        self.changed.sort_unstable();
        let leaves = self.is_changed.len() as u32;
        let mut nodes = Vec::from_iter(self.changed.iter().map(|entrant| leaves + entrant));
        let mut matches = Vec::new();
        while !nodes.is_empty() {
            nodes.retain(|&node| !self.is_final[node as usize]);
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
        Ok(())
    }
}
