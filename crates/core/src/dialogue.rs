//! Ask and tell: a solver turned inside out, for callers that cannot wait in a callback.

use std::cmp::Ordering;
use std::convert::Infallible;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};

use crate::oracle::{ask_as_batch, in_order};
use crate::{Details, Element, Error, Kind, Oracle, Written};

/// A question that awaits its answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Prompt {
    /// Counts the run's questions from zero.
    pub id: u64,
    /// `comparison`, `marginal`, `equality`, `target` or `target-equality`.
    pub kind: &'static str,
    /// The solutions, as [`Written::read`] lists them.
    pub sets: Vec<Vec<Element>>,
    /// In a search over criteria: the totals of the two solutions.
    pub details: Option<[Details; 2]>,
}

/// A solver on a thread of its own, which sleeps until its questions are answered.
///
/// It does not exist on WebAssembly, which has no threads.
///
/// Dropping the dialogue stops the solver at its next question. To outlive the process, wrap the
/// solver's oracle in `Recorded`. For many open questions at a time, wrap it in
/// [`Batched`](crate::Batched).
///
/// ```
/// use cmpopt_core::{Comparison, Dialogue, Oracle, Pair};
///
/// let mut dialogue = Dialogue::start(|mut oracle| Oracle::<Comparison>::ask(&mut oracle, &Pair::new(&[1], &[2])));
/// while let Some(prompt) = dialogue.ask().first().cloned() {
///     dialogue.tell(prompt.id, prompt.sets[0].cmp(&prompt.sets[1]))?;
/// }
/// assert!(dialogue.finish()?.is_lt());
/// # Ok::<(), cmpopt_core::Error>(())
/// ```
#[derive(Debug)]
pub struct Dialogue<T> {
    prompts: Receiver<Vec<Prompt>>,
    replies: Sender<(u64, Ordering)>,
    open: Vec<Prompt>,
    solver: JoinHandle<T>,
}

/// The solver's end of a [`Dialogue`]. It answers every kind of question.
#[derive(Debug)]
pub struct Remote {
    prompts: Sender<Vec<Prompt>>,
    replies: Receiver<(u64, Ordering)>,
    asked: u64,
}

impl<T: Send + 'static> Dialogue<T> {
    /// Starts `solve`, which hands its oracle to a solver.
    pub fn start(solve: impl FnOnce(Remote) -> T + Send + 'static) -> Self {
        let (post, prompts) = mpsc::channel();
        let (replies, inbox) = mpsc::channel();
        let solver =
            thread::spawn(move || solve(Remote { prompts: post, replies: inbox, asked: 0 }));
        Self { prompts, replies, open: Vec::new(), solver }
    }

    /// The questions that are open, which can be answered in any order. It waits only while the
    /// solver computes, and is empty once the solver has finished.
    pub fn ask(&mut self) -> &[Prompt] {
        if self.open.is_empty() {
            self.open = self.prompts.recv().unwrap_or_default();
        }
        &self.open
    }

    /// Answers an open question. For an equality test, any answer but `Equal` means unequal.
    pub fn tell(&mut self, id: u64, answer: Ordering) -> Result<(), Error> {
        let at = self.open.binary_search_by_key(&id, |prompt| prompt.id);
        self.open.remove(at.map_err(|_| Error::Invalid(format!("question {id} is not open")))?);
        self.replies.send((id, answer)).map_err(|_| Error::Interrupted)
    }

    /// What `solve` returned. If questions are left, its solver first fails with
    /// [`Error::Interrupted`] and its best solution so far.
    pub fn finish(self) -> T {
        drop((self.prompts, self.replies));
        self.solver.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

impl<K: Kind> Oracle<K> for Remote {
    type Error = Infallible;

    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error> {
        ask_as_batch::<K, _>(self, question)
    }

    fn ask_batch(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(K::Answer),
    ) -> Result<(), Error> {
        Oracle::<K>::ask_unordered(self, questions, &mut in_order(questions.len(), deliver))
    }

    fn ask_unordered(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(usize, K::Answer),
    ) -> Result<(), Error> {
        if questions.is_empty() {
            return Ok(());
        }
        let first = self.asked;
        let mut written = Written::default();
        self.asked += questions.len() as u64;
        let prompt = |(id, &question)| Prompt {
            id,
            kind: K::NAME,
            sets: written.read::<K>(question).to_vec(),
            details: written.details().cloned(),
        };
        self.prompts
            .send((first..).zip(questions).map(prompt).collect())
            .map_err(|_| Error::Interrupted)?;
        for _ in questions {
            let (id, answer) = self.replies.recv().map_err(|_| Error::Interrupted)?;
            deliver((id - first) as usize, K::from_ordering(answer));
        }
        Ok(())
    }
}
