//! Many small searches in lockstep, so that their questions share batches.
//!
//! A search is an `async` block that reads like its pseudocode, and awaits [`Lockstep::ask`] wherever it
//! needs an answer. Nothing runs in the background: each round advances every open search to its next
//! question, in a fixed order, and then asks those together. At a width of 1 the searches simply run one
//! after another.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use smallvec::SmallVec;

use crate::driver::{Ask, Halt, Pose};

/// Where searches leave questions of type `Q`, and find their answers.
pub struct Lockstep<Q> {
    questions: RefCell<Vec<Q>>,
    answers: RefCell<Vec<Ordering>>,
}

impl<Q> Default for Lockstep<Q> {
    fn default() -> Self {
        Self { questions: RefCell::default(), answers: RefCell::default() }
    }
}

impl<Q: Pose> Lockstep<Q> {
    /// The answer, in the next round. Only a search of [`run`](Self::run) may await it.
    #[inline]
    pub fn ask(&self, question: Q) -> impl Future<Output = Ordering> {
        let position = self.questions.borrow().len();
        self.questions.borrow_mut().push(question);
        let mut has_waited = false;
        poll_fn(move |_| match std::mem::replace(&mut has_waited, true) {
            false => Poll::Pending,
            true => Poll::Ready(self.answers.borrow()[position]),
        })
    }

    /// Runs all `searches`, as many at a time as the oracle is wide.
    ///
    /// They may come from a queue that they add to themselves: the run ends only when the iterator has
    /// nothing while no search is open.
    pub fn run<F: Future<Output = Result<(), Halt>>>(
        &self,
        oracle: &mut dyn Ask<Q::Kind>,
        mut searches: impl Iterator<Item = F>,
    ) -> Result<(), Halt> {
        let width = oracle.width();
        let mut context = Context::from_waker(Waker::noop());
        let mut open: Vec<Pin<Box<F>>> = Vec::new();
        // The memory of searches that have ended.
        let mut spare: Vec<Pin<Box<F>>> = Vec::new();
        loop {
            let mut at = 0;
            while at < width {
                if at == open.len() {
                    let Some(search) = searches.next() else { break };
                    open.push(match spare.pop() {
                        Some(mut place) => {
                            place.set(search);
                            place
                        }
                        None => Box::pin(search),
                    });
                }
                match open[at].as_mut().poll(&mut context) {
                    Poll::Pending => at += 1,
                    Poll::Ready(outcome) => {
                        outcome?;
                        spare.push(open.swap_remove(at));
                    }
                }
            }
            if open.is_empty() {
                return Ok(());
            }
            self.ask_round(oracle)?;
        }
    }

    fn ask_round(&self, oracle: &mut dyn Ask<Q::Kind>) -> Result<(), Halt> {
        let mut questions = self.questions.borrow_mut();
        let mut answers = self.answers.borrow_mut();
        answers.clear();
        if let [only] = &questions[..] {
            answers.push(oracle.ask(only.pose())?);
        } else {
            let batch: SmallVec<[_; 64]> = questions.iter().map(Pose::pose).collect();
            oracle.ask_batch(&batch, &mut answers)?;
        }
        questions.clear();
        Ok(())
    }
}
