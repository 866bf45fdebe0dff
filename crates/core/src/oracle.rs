//! The oracle trait.

use cmpopt_cancel::checkpoint;

use crate::{
    Candidate, Comparison, Equality, Error, Handles, Kind, Marginal, Objective, Pass, Status,
    Target, TargetEquality,
};

/// A judge of solutions. Plain `Oracle` answers [`Comparison`]s.
///
/// Solvers take an oracle by value; pass `&mut oracle` to keep it.
pub trait Oracle<K: Kind = Comparison> {
    /// The judge's own error, which comes back from a solver unchanged in [`Error::Judge`].
    type Error;

    /// Answers one question.
    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<Self::Error>>;

    /// Answers independent questions, in parallel if it likes, and delivers the answers in order.
    ///
    /// It should deliver each as soon as it can, since a transcript stores it at that moment.
    /// After an error, a prefix of the answers has been delivered.
    fn ask_batch(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(K::Answer),
    ) -> Result<(), Error<Self::Error>> {
        for &question in questions {
            checkpoint();
            deliver(self.ask(question)?);
        }
        Ok(())
    }

    /// Like [`ask_batch`](Self::ask_batch), but it delivers each answer with its question's position,
    /// in any order. An oracle whose answers overtake each other should implement this too.
    fn ask_unordered(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(usize, K::Answer),
    ) -> Result<(), Error<Self::Error>> {
        let mut positions = 0..questions.len();
        self.ask_batch(questions, &mut |answer| {
            if let Some(position) = positions.next() {
                deliver(position, answer);
            }
        })
    }

    /// Answers all questions of a `pass` at once, or gives `false` and then gets them as batches.
    ///
    /// `passed` arrives as zeros. The bit of each question that passes is to be set, where bit `i` is `1 << i % 64` in word `i / 64`. Each
    /// counts as a comparison, and must get the answer that [`ask`](Self::ask) would give it.
    fn answer_pass(&mut self, _pass: &Pass<'_>, _passed: &mut [u64]) -> bool {
        false
    }

    /// Does `work` with further handles on the same cost, through [`Handles::lend`], and gives the number of their
    /// answers. A solver then searches on several threads. With `None` it asks the same questions one by one.
    fn lend_handles(&mut self, _work: &mut dyn FnMut(&Handles<'_>)) -> Option<u64> {
        None
    }

    /// How many questions it answers in the time of one. Solvers ask the fewest questions at a width
    /// of 1, and otherwise spend a few more to fill their batches.
    fn batch_width(&self) -> usize {
        1
    }

    /// The comparisons between rows, or between solutions with totals, that it can answer from a record.
    /// Searches of those start from them. A wrapper should pass this on.
    fn recorded(&self) -> Vec<[Candidate; 2]> {
        Vec::new()
    }

    /// The kind of cost that it computes, so that a solver can refuse one that it would misread. A judge that
    /// says so is taken to be quick, and a [`Cancel`](crate::Cancel) is looked at only every few dozen questions.
    /// A wrapper should pass this on.
    fn objective(&self) -> Option<Objective> {
        None
    }

    /// Hears how far the solver has come, for a display. A solver may say so every few questions. A wrapper should pass this on.
    fn hear(&mut self, _status: Status) {}
}

/// An oracle that takes every kind of question, and fails with `E`.
pub trait Judge<E>:
    Oracle<Comparison, Error = E>
    + Oracle<Marginal, Error = E>
    + Oracle<Equality, Error = E>
    + Oracle<Target, Error = E>
    + Oracle<TargetEquality, Error = E>
{
}

impl<E, O> Judge<E> for O where
    O: Oracle<Comparison, Error = E>
        + Oracle<Marginal, Error = E>
        + Oracle<Equality, Error = E>
        + Oracle<Target, Error = E>
        + Oracle<TargetEquality, Error = E>
{
}

/// Takes `count` answers in any order, and passes each on once those before it have come.
pub fn in_order<A: Copy>(count: usize, deliver: &mut dyn FnMut(A)) -> impl FnMut(usize, A) {
    let mut early = Vec::new();
    let mut next = 0;
    move |position, answer| {
        if position != next {
            early.resize(count, None);
            early[position] = Some(answer);
            return;
        }
        deliver(answer);
        next += 1;
        while let Some(&Some(answer)) = early.get(next) {
            deliver(answer);
            next += 1;
        }
    }
}

/// One question, for an oracle that works in batches. Out of line, to keep wrappers small.
#[inline(never)]
pub fn ask_as_batch<K: Kind, O: Oracle<K>>(
    oracle: &mut O,
    question: K::Question<'_>,
) -> Result<K::Answer, Error<O::Error>> {
    let mut answer = None;
    oracle.ask_batch(&[question], &mut |given| answer = Some(given))?;
    answer.ok_or_else(|| Error::Contradiction("the oracle gave no answer".into()))
}

macro_rules! forward_oracle {
    ($pointer:ty) => {
        #[deny(clippy::missing_trait_methods)]
        impl<K: Kind, O: Oracle<K> + ?Sized> Oracle<K> for $pointer {
            type Error = O::Error;

            #[inline]
            fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<O::Error>> {
                (**self).ask(question)
            }

            fn ask_batch(
                &mut self,
                questions: &[K::Question<'_>],
                deliver: &mut dyn FnMut(K::Answer),
            ) -> Result<(), Error<O::Error>> {
                (**self).ask_batch(questions, deliver)
            }

            fn ask_unordered(
                &mut self,
                questions: &[K::Question<'_>],
                deliver: &mut dyn FnMut(usize, K::Answer),
            ) -> Result<(), Error<O::Error>> {
                (**self).ask_unordered(questions, deliver)
            }

            fn answer_pass(&mut self, pass: &Pass<'_>, passed: &mut [u64]) -> bool {
                (**self).answer_pass(pass, passed)
            }

            fn lend_handles(&mut self, work: &mut dyn FnMut(&Handles<'_>)) -> Option<u64> {
                (**self).lend_handles(work)
            }

            fn batch_width(&self) -> usize {
                (**self).batch_width()
            }

            fn recorded(&self) -> Vec<[Candidate; 2]> {
                (**self).recorded()
            }

            fn objective(&self) -> Option<Objective> {
                (**self).objective()
            }

            fn hear(&mut self, status: Status) {
                (**self).hear(status)
            }
        }
    };
}

forward_oracle!(&mut O);
forward_oracle!(Box<O>);
