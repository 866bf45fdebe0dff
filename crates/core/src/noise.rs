//! Judges that are sometimes wrong: simulating one, and outvoting one.

use fastrand::Rng;

use crate::oracle::ask_as_batch;
use crate::{Candidate, Error, Kind, Oracle};

/// Replaces each answer by a random other one, with a fixed probability.
#[derive(Clone, Debug)]
pub struct Noisy<O> {
    inner: O,
    rate: f64,
    rng: Rng,
}

impl<O> Noisy<O> {
    /// At a `rate` of zero it only passes questions on.
    pub fn new(inner: O, rate: f64, seed: u64) -> Self {
        Self { inner, rate, rng: Rng::with_seed(!seed) }
    }
}

/// Which of the other answers is to replace the next one, if any is.
#[inline]
fn draw_error<K: Kind>(rate: f64, rng: &mut Rng) -> Option<u8> {
    (rate > 0.0 && rng.f64() < rate).then(|| rng.u8(1..K::ANSWERS.len() as u8) - 1)
}

#[inline]
fn garble<K: Kind>(answer: K::Answer, error: Option<u8>) -> K::Answer {
    let mut others = K::ANSWERS.iter().copied().filter(|&other| other != answer);
    error.and_then(|nth| others.nth(nth.into())).unwrap_or(answer)
}

#[deny(clippy::missing_trait_methods)]
impl<K: Kind, O: Oracle<K>> Oracle<K> for Noisy<O> {
    type Error = O::Error;

    #[inline]
    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<O::Error>> {
        self.inner
            .ask(question)
            .map(|answer| garble::<K>(answer, draw_error::<K>(self.rate, &mut self.rng)))
    }

    fn ask_unordered(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(usize, K::Answer),
    ) -> Result<(), Error<O::Error>> {
        if self.rate == 0.0 {
            return self.inner.ask_unordered(questions, deliver);
        }
        // Errors are drawn in the order of the questions, whatever that of the answers.
        let errors: Vec<_> =
            questions.iter().map(|_| draw_error::<K>(self.rate, &mut self.rng)).collect();
        self.inner.ask_unordered(questions, &mut |position, answer| {
            deliver(position, garble::<K>(answer, errors[position]))
        })
    }

    crate::ask_in_order!(K, passes too);
    crate::forward!(inner: batch_width, recorded, objective, hear);
}

/// Repeats each question until one answer leads by enough.
///
/// It assumes that errors are independent from one asking to the next. With error rate p, a wrong
/// answer ever leads by k with probability at most (p / (1 − p))^k. Comparison number i may fail
/// with 1 / (i (i + 1)) of the allowance, so a whole run of any length keeps the confidence.
#[derive(Clone, Debug)]
pub struct Voting<O> {
    inner: O,
    error_rate: f64,
    allowance: f64,
    comparisons: u64,
    answers: u64,
    /// The lead that is needed now, and the chance that some wrong answer reaches it.
    lead: (u64, f64),
}

impl<O> Voting<O> {
    /// `error_rate` must be from zero, where each question is asked once, to 0.49. `confidence`
    /// is the wanted probability that every verdict of the run is right, below 1.
    pub fn new(inner: O, error_rate: f64, confidence: f64) -> Result<Self, Error> {
        if !(0.0..=0.49).contains(&error_rate) || !(0.0..1.0).contains(&confidence) {
            return Err(Error::Invalid(
                "the error rate must be from 0 to 0.49, and the confidence from 0 to below 1"
                    .into(),
            ));
        }
        Ok(Self {
            inner,
            error_rate,
            allowance: 1.0 - confidence,
            comparisons: 0,
            answers: 0,
            lead: (0, 2.0),
        })
    }

    /// The raw answers that the votes have taken.
    pub fn answers(&self) -> u64 {
        self.answers
    }

    fn open_ballot(&mut self) -> Ballot {
        self.comparisons += 1;
        let p = self.error_rate;
        let i = self.comparisons as f64;
        while self.lead.1 > self.allowance / (i * (i + 1.0)) {
            self.lead = (self.lead.0 + 1, self.lead.1 * p / (1.0 - p));
        }
        // A judge as good as promised needs about lead / (1 - 2p) answers.
        let patience = 100.0 * self.lead.0 as f64 / ((1.0 - 2.0 * p) * (1.0 - 2.0 * p));
        Ballot { votes: [0; 3], lead: self.lead.0, patience: patience as u64 }
    }

    /// Each batch has, for each question, the repeats that its vote needs at the least.
    #[inline(never)]
    fn vote<K: Kind>(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(K::Answer),
    ) -> Result<(), Error<O::Error>>
    where
        O: Oracle<K>,
    {
        let mut ballots: Vec<Ballot> = questions.iter().map(|_| self.open_ballot()).collect();
        loop {
            let repeats =
                |(at, ballot): (usize, &Ballot)| std::iter::repeat_n(at, ballot.missing());
            let owners: Vec<usize> = ballots.iter().enumerate().flat_map(repeats).collect();
            if owners.is_empty() {
                for ballot in ballots.iter() {
                    deliver(K::ANSWERS[ballot.ranking()[0]]);
                }
                return Ok(());
            }
            if ballots.iter().any(|ballot| ballot.patience == 0) {
                let rate = self.error_rate;
                return Err(Error::Contradiction(format!(
                    "no answer to one question prevails, so the judge errs more often than {rate}"
                )));
            }
            for &owner in &owners {
                ballots[owner].patience = ballots[owner].patience.saturating_sub(1);
            }
            let batch: Vec<_> = owners.iter().map(|&owner| questions[owner]).collect();
            self.inner.ask_unordered(&batch, &mut |position, answer| {
                self.answers += 1;
                let own = K::ANSWERS.iter().position(|&other| other == answer).unwrap_or(0);
                ballots[owners[position]].votes[own] += 1;
            })?;
        }
    }
}

/// The vote on one question.
struct Ballot {
    votes: [u64; 3],
    /// By how much an answer must lead.
    lead: u64,
    /// How many more repeats it may take.
    patience: u64,
}

impl Ballot {
    /// The answers, those with most votes first.
    fn ranking(&self) -> [usize; 3] {
        let mut ranking = [0, 1, 2];
        ranking.sort_by_key(|&answer| std::cmp::Reverse(self.votes[answer]));
        ranking
    }

    /// The fewest further votes that could settle it.
    fn missing(&self) -> usize {
        let [first, second, _] = self.ranking().map(|answer| self.votes[answer]);
        self.lead.saturating_sub(first - second) as usize
    }
}

#[deny(clippy::missing_trait_methods)]
impl<K: Kind, O: Oracle<K>> Oracle<K> for Voting<O> {
    type Error = O::Error;

    #[inline]
    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<O::Error>> {
        if self.error_rate > 0.0 {
            return ask_as_batch::<K, _>(self, question);
        }
        self.inner.ask(question).inspect(|_| self.answers += 1)
    }

    fn ask_unordered(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(usize, K::Answer),
    ) -> Result<(), Error<O::Error>> {
        if self.error_rate == 0.0 {
            return self.inner.ask_unordered(questions, &mut |position, answer| {
                self.answers += 1;
                deliver(position, answer);
            });
        }
        let mut position = 0;
        for group in questions.chunks(self.inner.batch_width().max(1)) {
            self.vote::<K>(group, &mut |verdict| {
                deliver(position, verdict);
                position += 1;
            })?;
        }
        Ok(())
    }

    fn recorded(&self) -> Vec<[Candidate; 2]> {
        // One raw answer settles no vote.
        if self.error_rate > 0.0 { Vec::new() } else { self.inner.recorded() }
    }

    crate::ask_in_order!(K, passes too);
    crate::forward!(inner: batch_width, objective, hear);
}
