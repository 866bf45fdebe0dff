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
    /// For each offer, the change with it and the change without. Further ones are spare.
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

    /// Adds `offer`, and takes its `edits`. Those are left as spare memory.
    #[inline]
    pub fn push(&mut self, offer: T, edits: &mut [Edit; 2]) {
        if self.edits.len() == self.offers.len() {
            self.edits.push(Default::default());
        }
        std::mem::swap(&mut self.edits[self.offers.len()], edits);
        self.offers.push(offer);
    }

    /// Asks about every offer as a change to `base`.
    #[inline]
    pub fn ask(&mut self, oracle: &mut dyn Ask, base: &[Element]) -> Result<(), Halt> {
        self.answers.clear();
        let edits = &self.edits[..self.offers.len()];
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

    /// Empties the batch. Gives each offer, and if it was found to gain, the edits that were asked.
    #[inline]
    pub fn drain(&mut self) -> impl Iterator<Item = (T, Option<&[Edit; 2]>)> {
        let gains = self
            .edits
            .iter()
            .zip(&self.answers)
            .map(|(edits, answer)| answer.is_lt().then_some(edits));
        self.offers.drain(..).zip(gains)
    }
}
