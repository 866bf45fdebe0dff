//! The oracle trait.

use crate::{Comparison, Error, Kind};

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
            deliver(self.ask(question)?);
        }
        Ok(())
    }
}

/// One question, for an oracle that works in batches. Out of line, to keep wrappers small.
#[inline(never)]
pub(crate) fn ask_as_batch<K: Kind, O: Oracle<K>>(
    oracle: &mut O,
    question: K::Question<'_>,
) -> Result<K::Answer, Error<O::Error>> {
    let mut answer = None;
    oracle.ask_batch(&[question], &mut |given| answer = Some(given))?;
    answer.ok_or_else(|| Error::Contradiction("the oracle gave no answer".into()))
}

macro_rules! forward_oracle {
    ($pointer:ty) => {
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
        }
    };
}

forward_oracle!(&mut O);
forward_oracle!(Box<O>);
