//! Answers from memory, so that no cycle of cells is priced twice within a generation of questions.
//!
//! A question is known by its fingerprint: the difference of its two sides' costs under fixed
//! pseudorandom costs. Two different questions share one with a chance of about 2^-118.

use std::cmp::Ordering;
use std::num::Wrapping;

use ahash::{AHashMap, AHashSet};
use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::{Candidate, ChainCosts, Difference, Element, Fork, Question};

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
    /// The newer generation comes first.
    generations: [AHashMap<Key, Ordering>; 2],
    /// The most answers in one of them.
    capacity: usize,
    width: usize,
    difference: Difference,
    chains: ChainCosts<Wrapping<i128>>,
}

impl<'o> Recall<'o> {
    pub fn new(oracle: &'o mut dyn Ask, capacity: usize) -> Self {
        Self {
            width: oracle.width(),
            oracle,
            generations: Default::default(),
            capacity,
            difference: Difference::default(),
            chains: ChainCosts::default(),
        }
    }

    /// The answer, if it is remembered. Those of the latest batch always are.
    pub fn answer(&mut self, fork: Fork<'_>) -> Option<Ordering> {
        let print = self.print_of(fork);
        self.look_up(print)
    }

    fn print_of(&mut self, fork: Fork<'_>) -> Fingerprint {
        let [a, b] = self.chains.totals(fork, |cell| Wrapping(cost(cell)));
        Fingerprint::new((a - b).0)
    }

    fn fingerprint(&mut self, question: &dyn Question) -> Fingerprint {
        if let Some(fork) = question.fork() {
            return self.print_of(fork);
        }
        let total = |cells: &[Element]| cells.iter().copied().map(cost).fold(0, i128::wrapping_add);
        self.difference.read(question);
        Fingerprint::new(
            total(&self.difference.only_a).wrapping_sub(total(&self.difference.only_b)),
        )
    }

    fn look_up(&self, print: Fingerprint) -> Option<Ordering> {
        let answer = self.generations.iter().find_map(|known| known.get(&print.key))?;
        Some(print.orient(*answer))
    }

    /// Forgets the older generation, if the newer one has no room for so many answers.
    fn make_room(&mut self, answers: usize) {
        if self.generations[0].len() + answers > self.capacity {
            self.generations.reverse();
            self.generations[0].clear();
        }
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
        if let Some(answer) = self.look_up(print) {
            return Ok(answer);
        }
        let answer = self.oracle.ask(question)?;
        self.generations[0].insert(print.key, print.orient(answer));
        Ok(answer)
    }

    fn ask_batch(
        &mut self,
        questions: &[&dyn Question],
        answers: &mut Vec<Ordering>,
    ) -> Result<(), Halt> {
        if let [only] = questions {
            return self.ask(*only).map(|answer| answers.push(answer));
        }
        self.make_room(questions.len());
        let prints = Vec::from_iter(questions.iter().map(|&question| self.fingerprint(question)));
        let mut seen = AHashSet::new();
        let is_new =
            |&at: &usize| self.look_up(prints[at]).is_none() && seen.insert(prints[at].key);
        let new = Vec::from_iter((0..questions.len()).filter(is_new));
        let mut given = Vec::new();
        self.oracle.ask_batch(&Vec::from_iter(new.iter().map(|&at| questions[at])), &mut given)?;
        for (at, answer) in new.into_iter().zip(given) {
            self.generations[0].insert(prints[at].key, prints[at].orient(answer));
        }
        answers.extend(prints.into_iter().filter_map(|print| self.look_up(print)));
        Ok(())
    }

    fn width(&self) -> usize {
        self.width
    }

    fn recorded(&self) -> Vec<[Candidate; 2]> {
        self.oracle.recorded()
    }
}
