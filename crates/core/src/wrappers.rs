//! Oracles that add one duty to another oracle.

use crate::{Element, Error, Forks, Handles, Kind, Objective, Oracle, Pass, Written};

/// Counts the answers that pass through, and the rounds of waiting for them.
#[derive(Clone, Debug)]
pub struct Counting<O> {
    inner: O,
    count: u64,
    /// The answers that shared their round with an earlier one.
    shared: u64,
}

impl<O> Counting<O> {
    /// Starts counting from zero.
    pub fn new(inner: O) -> Self {
        Self { inner, count: 0, shared: 0 }
    }

    /// The answers given so far.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The waits for those. A batch takes one for each [`batch_width`](Oracle::batch_width) of its
    /// questions.
    pub fn rounds(&self) -> u64 {
        self.count - self.shared
    }

    /// Takes note that all answers since there were `before` came in one batch.
    fn end_batch(&mut self, before: u64, width: usize) {
        let answers = self.count - before;
        self.shared += answers - answers.div_ceil(width.max(1) as u64);
    }

    /// The wrapped oracle.
    pub fn into_inner(self) -> O {
        self.inner
    }
}

#[deny(clippy::missing_trait_methods)]
impl<K: Kind, O: Oracle<K>> Oracle<K> for Counting<O> {
    type Error = O::Error;

    #[inline(always)]
    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<O::Error>> {
        let answer = self.inner.ask(question)?;
        self.count += 1;
        Ok(answer)
    }

    fn ask_batch(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(K::Answer),
    ) -> Result<(), Error<O::Error>> {
        let before = self.count;
        let outcome = self.inner.ask_batch(questions, &mut |answer| {
            self.count += 1;
            deliver(answer);
        });
        self.end_batch(before, self.inner.batch_width());
        outcome
    }

    fn ask_unordered(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(usize, K::Answer),
    ) -> Result<(), Error<O::Error>> {
        let before = self.count;
        let outcome = self.inner.ask_unordered(questions, &mut |position, answer| {
            self.count += 1;
            deliver(position, answer);
        });
        self.end_batch(before, self.inner.batch_width());
        outcome
    }

    fn answer_pass(&mut self, pass: &Pass<'_>, passed: &mut [u64]) -> bool {
        let before = self.count;
        let is_answered = self.inner.answer_pass(pass, passed);
        if is_answered {
            self.count += pass.count() as u64;
            self.end_batch(before, self.inner.batch_width());
        }
        is_answered
    }

    fn lend_handles(&mut self, work: &mut dyn FnMut(&Handles<'_>)) -> Option<u64> {
        self.inner.lend_handles(work).inspect(|answers| self.count += answers)
    }

    crate::forward!(inner: batch_width, recorded, objective, hear);
}

/// Lets a fixed number of questions through, then fails with [`Error::Budget`].
#[derive(Clone, Debug)]
pub struct Budget<O> {
    inner: Counting<O>,
    limit: u64,
}

impl<O> Budget<O> {
    /// Allows `limit` answers. A batch that crosses the limit is answered up to it.
    pub fn new(inner: O, limit: u64) -> Self {
        Self { inner: Counting::new(inner), limit }
    }

    /// The answers still allowed.
    pub fn remaining(&self) -> u64 {
        self.limit.saturating_sub(self.inner.count)
    }

    /// The wrapped oracle.
    pub fn into_inner(self) -> O {
        self.inner.into_inner()
    }
}

#[deny(clippy::missing_trait_methods)]
impl<K: Kind, O: Oracle<K>> Oracle<K> for Budget<O> {
    type Error = O::Error;

    #[inline(always)]
    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<O::Error>> {
        if self.inner.count >= self.limit {
            return Err(Error::Budget(self.limit));
        }
        self.inner.ask(question)
    }

    fn ask_unordered(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(usize, K::Answer),
    ) -> Result<(), Error<O::Error>> {
        let allowed = self.remaining().min(questions.len() as u64) as usize;
        self.inner.ask_unordered(&questions[..allowed], deliver)?;
        if allowed < questions.len() { Err(Error::Budget(self.limit)) } else { Ok(()) }
    }

    fn answer_pass(&mut self, pass: &Pass<'_>, passed: &mut [u64]) -> bool {
        pass.count() as u64 <= self.remaining()
            && Oracle::<K>::answer_pass(&mut self.inner, pass, passed)
    }

    crate::ask_in_order!(K);
    crate::forward!(inner: batch_width, recorded, objective, hear);
}

/// A family of feasible solutions, as [`Checked`] needs to know it.
pub trait Feasible {
    /// Accepts a member of the family, or says what is wrong with `solution`.
    fn check(&self, solution: &[Element]) -> Result<(), String>;
}

impl<F: Fn(&[Element]) -> Result<(), String>> Feasible for F {
    fn check(&self, solution: &[Element]) -> Result<(), String> {
        self(solution)
    }
}

/// Writes out every solution in every question, and fails with [`Error::Infeasible`] before the
/// judge sees one that is not in the family.
#[derive(Clone, Debug)]
pub struct Checked<O, F> {
    inner: O,
    family: Option<F>,
    written: Written,
}

impl<O, F: Feasible> Checked<O, F> {
    /// Holds the questions put to `inner` to `family`.
    pub fn new(inner: O, family: F) -> Self {
        Self::optional(inner, Some(family))
    }

    /// Like [`new`](Self::new), but with `None` nothing is written out or checked.
    pub fn optional(inner: O, family: Option<F>) -> Self {
        Self { inner, family, written: Written::default() }
    }

    /// The wrapped oracle.
    pub fn into_inner(self) -> O {
        self.inner
    }

    fn check_all<K: Kind>(&mut self, questions: &[K::Question<'_>]) -> Result<(), String> {
        let checked = if self.family.is_some() { questions } else { &[] };
        checked.iter().try_for_each(|&question| self.check::<K>(question))
    }

    #[inline(never)]
    fn check<K: Kind>(&mut self, question: K::Question<'_>) -> Result<(), String> {
        let Some(family) = &self.family else { return Ok(()) };
        self.written.read::<K>(question).iter().try_for_each(|solution| family.check(solution))
    }
}

#[deny(clippy::missing_trait_methods)]
impl<K: Kind, O: Oracle<K>, F: Feasible> Oracle<K> for Checked<O, F> {
    type Error = O::Error;

    #[inline]
    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<O::Error>> {
        if self.family.is_some() {
            self.check::<K>(question).map_err(Error::Infeasible)?;
        }
        self.inner.ask(question)
    }

    fn ask_unordered(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(usize, K::Answer),
    ) -> Result<(), Error<O::Error>> {
        self.check_all::<K>(questions).map_err(Error::Infeasible)?;
        self.inner.ask_unordered(questions, deliver)
    }

    crate::ask_in_order!(K, passes too);
    crate::forward!(inner: batch_width, recorded, objective, hear);
}

/// Turns every answer round, so that a solver which minimises a linear cost maximises it.
/// Equality tests pass unchanged.
#[derive(Clone, Debug)]
pub struct Reversed<O> {
    inner: O,
    active: bool,
}

impl<O> Reversed<O> {
    /// Reverses the answers of `inner`.
    pub fn new(inner: O) -> Self {
        Self::when(true, inner)
    }

    /// Reverses them only if `active`.
    pub fn when(active: bool, inner: O) -> Self {
        Self { inner, active }
    }
}

#[deny(clippy::missing_trait_methods)]
impl<K: Kind, O: Oracle<K>> Oracle<K> for Reversed<O> {
    type Error = O::Error;

    #[inline]
    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<O::Error>> {
        self.inner.ask(question).map(|answer| if self.active { K::reverse(answer) } else { answer })
    }

    fn ask_unordered(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(usize, K::Answer),
    ) -> Result<(), Error<O::Error>> {
        self.inner.ask_unordered(questions, &mut |position, answer| {
            deliver(position, if self.active { K::reverse(answer) } else { answer })
        })
    }

    fn objective(&self) -> Option<Objective> {
        self.inner
            .objective()
            .and_then(|held| if self.active { held.reversed() } else { Some(held) })
    }

    fn answer_pass(&mut self, pass: &Pass<'_>, passed: &mut [u64]) -> bool {
        match *pass {
            _ if !self.active => self.inner.answer_pass(pass, passed),
            Pass::Forks(forks) => {
                let reversed = Forks { passing: forks.passing.reverse(), ..forks };
                self.inner.answer_pass(&Pass::Forks(reversed), passed)
            }
            Pass::Probes(_) => false,
        }
    }

    crate::ask_in_order!(K);
    crate::forward!(inner: batch_width, recorded, hear);
}
