//! The lightest cut so far.

use cmpopt_core::Pair;
use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::order::ask_all;

use super::level::{Level, Set};
use super::proof::{Proof, Side};

#[derive(Clone, PartialEq)]
pub(super) struct Leader {
    /// One side, ascending.
    pub side: Vec<u32>,
    /// The same in the certificate's groups.
    pub groups: Side,
}

impl Leader {
    pub fn new(level: &Level, set: &[u32]) -> Self {
        Self { side: level.expanded(set), groups: level.named(set) }
    }

    /// Compares the `rivals` in a knock-out, and its winner with the leader. The `proof` gets every answer.
    pub fn meet(
        &mut self,
        oracle: &mut dyn Ask,
        level: &Level,
        mut rivals: Vec<Vec<u32>>,
        proof: &mut Proof,
    ) -> Result<(), Halt> {
        let mut answers = Vec::new();
        while rivals.len() > 1 {
            answers.clear();
            let matches = rivals.as_chunks::<2>().0.iter();
            let sides = matches.map(|pair| pair.each_ref().map(|set| Set::from_slice(set)));
            ask_all(oracle, sides.map(|sides| level.compare(sides)), &mut answers)?;
            for (at, answer) in answers.iter().enumerate() {
                let winner = 2 * at + usize::from(answer.is_gt());
                proof.record(level.named(&rivals[winner]), level.named(&rivals[winner ^ 1]));
                rivals.swap(at, winner);
            }
            rivals.drain(answers.len()..2 * answers.len());
        }
        let Some(winner) = rivals.first() else { return Ok(()) };
        let mut other = Self::new(level, winner);
        if other.side != self.side && oracle.ask(&Pair::new(&other.side, &self.side))?.is_lt() {
            std::mem::swap(self, &mut other);
        }
        // Merges may have given the leader's own side another name.
        if other.groups != self.groups {
            proof.record(self.groups.clone(), other.groups);
        }
        Ok(())
    }
}
