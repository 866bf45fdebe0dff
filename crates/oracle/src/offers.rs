//! Batches for solvers that improve one solution by trying small changes to it.
//!
//! Offers are priced against the state as it is, and asked together. One that is accepted may outdate
//! later ones of its batch. So each gain is priced again, and counts only if its question is unchanged.

use std::cmp::Ordering;

use crate::driver::{Ask, Edit, Edited, Halt};
use crate::{Element, Question};

/// One batch of offers of type `T`. It keeps its memory for the next.
pub struct Offers<T> {
    width: usize,
    offers: Vec<T>,
    /// For each offer, the change with it and the change without.
    edits: Vec<[Edit; 2]>,
    answers: Vec<Ordering>,
}

impl<T: Copy> Offers<T> {
    /// A batch that is as wide as `oracle`.
    pub fn new(oracle: &dyn Ask) -> Self {
        Self { width: oracle.width(), offers: Vec::new(), edits: Vec::new(), answers: Vec::new() }
    }

    /// Whether it is time to [`ask`](Self::ask).
    #[inline]
    pub fn is_full(&self) -> bool {
        self.offers.len() >= self.width
    }

    /// Whether there is nothing to ask.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.offers.is_empty()
    }

    /// Adds `offer`, with the change that has it and the change that does not.
    #[inline]
    pub fn push(&mut self, offer: T, edits: [Edit; 2]) {
        self.offers.push(offer);
        self.edits.push(edits);
    }

    /// Asks about every offer as a change to `base`.
    #[inline]
    pub fn ask(&mut self, oracle: &mut dyn Ask, base: &[Element]) -> Result<(), Halt> {
        self.answers.clear();
        let edits = &self.edits[..];
        if let [only] = edits {
            self.answers.push(oracle.ask(&Edited { base, edits: only.each_ref() })?);
            return Ok(());
        }
        let questions: Vec<Edited<'_>> =
            edits.iter().map(|edits| Edited { base, edits: edits.each_ref() }).collect();
        oracle.ask_batch(
            &Vec::from_iter(questions.iter().map(|question| question as &dyn Question)),
            &mut self.answers,
        )
    }

    /// Empties the batch. Gives each offer that was found to gain, with the edits that were asked.
    #[inline]
    pub fn take_gains(&mut self) -> Vec<(T, [Edit; 2])> {
        let asked = self.offers.drain(..).zip(self.edits.drain(..)).zip(&self.answers);
        asked.filter(|(_, answer)| answer.is_lt()).map(|(gain, _)| gain).collect()
    }
}
