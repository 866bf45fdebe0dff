//! Judges that take many questions at once.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc;
use std::thread;

use crate::{Error, Kind, Oracle};

/// States the [`batch_width`](Oracle::batch_width) of any oracle, and never gives it more at once.
#[derive(Clone, Debug)]
pub struct Batched<O> {
    inner: O,
    width: Option<usize>,
}

impl<O> Batched<O> {
    /// A `width` of zero counts as one.
    pub fn new(inner: O, width: usize) -> Self {
        Self::optional(inner, Some(width))
    }

    /// Like [`new`](Self::new), but with `None` it only passes questions on.
    pub fn optional(inner: O, width: Option<usize>) -> Self {
        Self { inner, width: width.map(|width| width.max(1)) }
    }
}

#[deny(clippy::missing_trait_methods)]
impl<K: Kind, O: Oracle<K>> Oracle<K> for Batched<O> {
    type Error = O::Error;

    #[inline]
    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<O::Error>> {
        self.inner.ask(question)
    }

    fn ask_unordered(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(usize, K::Answer),
    ) -> Result<(), Error<O::Error>> {
        let width = self.width.unwrap_or(usize::MAX);
        questions.chunks(width).enumerate().try_for_each(|(nth, batch)| {
            self.inner.ask_unordered(batch, &mut |at, answer| deliver(nth * width + at, answer))
        })
    }

    fn batch_width(&self) -> usize {
        self.width.unwrap_or_else(|| self.inner.batch_width())
    }

    crate::ask_in_order!(K, passes too);
    crate::forward!(inner: recorded, objective, hear);
}

/// Copies of one judge, which share each batch on a thread each. They must give the same answers.
///
/// If one fails, the others finish what they have begun, and those answers are still delivered. WebAssembly has
/// no threads, so there the first copy answers all.
#[derive(Clone, Debug)]
pub struct Jobs<O>(Vec<O>);

impl<O> Jobs<O> {
    /// Fails if there are no `copies`.
    pub fn new(copies: Vec<O>) -> Result<Self, Error> {
        if copies.is_empty() {
            return Err(Error::Invalid("there must be at least one judge".into()));
        }
        Ok(Self(copies))
    }

    /// The copies.
    pub fn into_inner(self) -> Vec<O> {
        self.0
    }
}

#[deny(clippy::missing_trait_methods)]
impl<K: Kind, O: Oracle<K, Error: Send> + Send> Oracle<K> for Jobs<O> {
    type Error = O::Error;

    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<O::Error>> {
        self.0[0].ask(question)
    }

    fn ask_unordered(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(usize, K::Answer),
    ) -> Result<(), Error<O::Error>> {
        if self.0.len() == 1 || questions.len() <= 1 || cfg!(target_family = "wasm") {
            return self.0[0].ask_unordered(questions, deliver);
        }
        // Small shares let a quick copy take over from a slow one.
        let share = (questions.len() / (4 * self.0.len())).max(self.0[0].batch_width()).max(1);
        let next = &AtomicUsize::new(0);
        let (post, inbox) = mpsc::channel();
        thread::scope(|scope| {
            for judge in self.0.iter_mut().take(questions.len().div_ceil(share)) {
                let post = post.clone();
                scope.spawn(move || {
                    // The inbox outlives every copy, so no message is lost.
                    let send = |message| drop(post.send(message));
                    loop {
                        let nth = next.fetch_add(1, Relaxed);
                        let Some(taken) = questions.chunks(share).nth(nth) else { return };
                        let deliver = &mut |at, answer| send(Ok((nth * share + at, answer)));
                        if let Err(error) = judge.ask_unordered(taken, deliver) {
                            next.store(questions.len(), Relaxed);
                            send(Err(error));
                        }
                    }
                });
            }
            drop(post);
            let mut outcome = Ok(());
            for message in inbox {
                match message {
                    Ok((position, answer)) => deliver(position, answer),
                    Err(error) => outcome = outcome.and(Err(error)),
                }
            }
            outcome
        })
    }

    fn batch_width(&self) -> usize {
        self.0.iter().map(O::batch_width).fold(0, usize::saturating_add)
    }

    crate::ask_in_order!(K, passes too);
    crate::forward!(0[0]: recorded, objective, hear);
}
