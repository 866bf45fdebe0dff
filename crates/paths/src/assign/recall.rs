//! Answers from memory, so that no cycle of cells is priced twice.
//!
//! A question is known by its fingerprint: the difference of its two sides' costs under fixed
//! pseudorandom costs. Two different questions share one with a chance of about 2^-118.

use std::cmp::Ordering;
use std::collections::hash_map::Entry;
use std::num::Wrapping;

use ahash::AHashMap;
use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::{Candidate, ChainCosts, Difference, Element, Question};

use super::tuning::MOST_ANSWERS;

/// With its answer it fills 16 bytes.
type Key = [u8; 15];

/// A question and its reverse have one `key`.
#[derive(Clone, Copy)]
struct Fingerprint {
    key: Key,
    is_reversed: bool,
}

impl Fingerprint {
    fn new(excess: i128) -> Self {
        let [key @ .., _] = excess.unsigned_abs().to_le_bytes();
        Self { key, is_reversed: excess < 0 }
    }

    fn orient(self, answer: Ordering) -> Ordering {
        if self.is_reversed { answer.reverse() } else { answer }
    }
}

/// Passes on only the questions whose difference is new.
pub(super) struct Recall<'o> {
    oracle: &'o mut dyn Ask,
    known: AHashMap<Key, Ordering>,
    difference: Difference,
    chains: ChainCosts<Wrapping<i128>>,
}

impl<'o> Recall<'o> {
    pub fn new(oracle: &'o mut dyn Ask) -> Self {
        let (known, difference, chains) = Default::default();
        Self { oracle, known, difference, chains }
    }

    fn make_room(&mut self, answers: usize) {
        if self.known.len() + answers > MOST_ANSWERS {
            self.known.clear();
        }
    }

    fn fingerprint(&mut self, question: &dyn Question) -> Fingerprint {
        let cost = |cell| Wrapping(cost(cell));
        let [a, b] = if let Some(fork) = question.fork() {
            self.chains.totals(fork, cost)
        } else {
            self.difference.read(question);
            [&self.difference.only_a, &self.difference.only_b]
                .map(|cells| cells.iter().copied().map(cost).sum())
        };
        Fingerprint::new((a - b).0)
    }
}

/// Two outputs of the SplitMix64 generator.
fn cost(cell: Element) -> i128 {
    let half = |position: u64| {
        let mut bits = position.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        i128::from(bits ^ (bits >> 31))
    };
    let position = 2 * u64::from(cell);
    half(position + 1) << 64 | half(position + 2)
}

impl Ask for Recall<'_> {
    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Halt> {
        self.make_room(1);
        let print = self.fingerprint(question);
        let answer = match self.known.entry(print.key) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(place) => *place.insert(print.orient(self.oracle.ask(question)?)),
        };
        Ok(print.orient(answer))
    }

    fn ask_batch(
        &mut self,
        questions: &[&dyn Question],
        answers: &mut Vec<Ordering>,
    ) -> Result<(), Halt> {
        self.make_room(questions.len());
        let prints = Vec::from_iter(questions.iter().map(|&question| self.fingerprint(question)));
        // A new question gets its place at once, so that a batch has it only once.
        let is_new = |&at: &usize| match self.known.entry(prints[at].key) {
            Entry::Occupied(_) => false,
            Entry::Vacant(place) => {
                place.insert(Ordering::Equal);
                true
            }
        };
        let new = Vec::from_iter((0..questions.len()).filter(is_new));
        let mut given = Vec::new();
        if !new.is_empty() {
            self.oracle
                .ask_batch(&Vec::from_iter(new.iter().map(|&at| questions[at])), &mut given)?;
        }
        for (at, answer) in new.into_iter().zip(given) {
            self.known.insert(prints[at].key, prints[at].orient(answer));
        }
        answers.extend(prints.into_iter().map(|print| print.orient(self.known[&print.key])));
        Ok(())
    }

    fn width(&self) -> usize {
        self.oracle.width()
    }

    fn recorded(&self) -> Vec<[Candidate; 2]> {
        self.oracle.recorded()
    }

    fn enter(&mut self, phase: &'static str) -> &'static str {
        self.oracle.enter(phase)
    }

    fn count_down(&mut self, count: usize, things: &'static str) {
        self.oracle.count_down(count, things);
    }
}
