//! Answers from memory, so that no cycle of cells is priced twice.
//!
//! A question is known by its fingerprint: the difference of its two sides' costs under fixed
//! pseudorandom costs of 128 bits. Two different questions share one with a chance of about 2^-124.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use ahash::{AHashMap, AHashSet};
use cmpopt_oracle::driver::{Ask, Halt};
use cmpopt_oracle::{Candidate, Difference, Element, Question};

/// The answers in one generation, which fill a table of 71 MB. Two generations are kept.
const GENERATION: usize = 7 << 19;
/// The bits of an [`Entry`] that hold its answer.
const ANSWER: u128 = 3;

/// A fingerprint, with an answer in its lowest bits. Equality ignores those.
#[derive(Clone, Copy)]
struct Entry(u128);

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.0 | ANSWER == other.0 | ANSWER
    }
}

impl Eq for Entry {}

impl Hash for Entry {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64((self.0 >> 32) as u64);
    }
}

/// A question and its reverse have one `entry`.
#[derive(Clone, Copy)]
struct Fingerprint {
    entry: Entry,
    is_reversed: bool,
}

impl Fingerprint {
    fn orient(self, answer: Ordering) -> Ordering {
        if self.is_reversed { answer.reverse() } else { answer }
    }
}

/// Passes on only the questions whose difference is new.
pub(super) struct Recall<'o> {
    oracle: &'o mut dyn Ask,
    /// The newer generation comes first.
    generations: [AHashSet<Entry>; 2],
    difference: Difference,
}

impl<'o> Recall<'o> {
    pub fn new(oracle: &'o mut dyn Ask) -> Self {
        Self { oracle, generations: Default::default(), difference: Difference::default() }
    }

    fn fingerprint(&mut self, question: &dyn Question) -> Fingerprint {
        let total = |cells: &[Element]| cells.iter().copied().map(cost).fold(0, i128::wrapping_add);
        self.difference.read(question);
        let excess = total(&self.difference.only_a).wrapping_sub(total(&self.difference.only_b));
        Fingerprint { entry: Entry(excess.unsigned_abs() & !ANSWER), is_reversed: excess < 0 }
    }

    fn look_up(&self, print: Fingerprint) -> Option<Ordering> {
        let entry = self.generations.iter().find_map(|known| known.get(&print.entry))?;
        Some(print.orient((entry.0 & ANSWER).cmp(&1)))
    }

    fn store(&mut self, print: Fingerprint, answer: Ordering) {
        if self.generations[0].len() == GENERATION {
            self.generations.reverse();
            self.generations[0].clear();
        }
        let bits = (print.orient(answer) as i8 + 1) as u128;
        self.generations[0].insert(Entry(print.entry.0 | bits));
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
        let print = self.fingerprint(question);
        if let Some(answer) = self.look_up(print) {
            return Ok(answer);
        }
        let answer = self.oracle.ask(question)?;
        self.store(print, answer);
        Ok(answer)
    }

    fn ask_batch(
        &mut self,
        questions: &[&dyn Question],
        answers: &mut Vec<Ordering>,
    ) -> Result<(), Halt> {
        let prints = Vec::from_iter(questions.iter().map(|&question| self.fingerprint(question)));
        let known = Vec::from_iter(prints.iter().map(|&print| self.look_up(print)));
        let mut new = Vec::new();
        // For each new entry, its place in `new` and the way round that it is asked.
        let mut places = AHashMap::new();
        for at in (0..questions.len()).filter(|&at| known[at].is_none()) {
            places.entry(prints[at].entry).or_insert_with(|| {
                new.push(questions[at]);
                (new.len() - 1, prints[at])
            });
        }
        let mut given = Vec::new();
        if !new.is_empty() {
            self.oracle.ask_batch(&new, &mut given)?;
        }
        for (print, known) in prints.into_iter().zip(known) {
            answers.push(known.unwrap_or_else(|| {
                let (place, asked) = places[&print.entry];
                self.store(asked, given[place]);
                print.orient(asked.orient(given[place]))
            }));
        }
        Ok(())
    }

    fn width(&self) -> usize {
        self.oracle.width()
    }

    fn recorded(&self) -> Vec<[Candidate; 2]> {
        self.oracle.recorded()
    }
}
