//! Judges that are sometimes wrong: simulating one, and outvoting one.

use fastrand::Rng;

use crate::{Error, Kind, Oracle};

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

#[inline]
fn garble<K: Kind>(answer: K::Answer, rate: f64, rng: &mut Rng) -> K::Answer {
    if rate <= 0.0 || rng.f64() >= rate {
        return answer;
    }
    let nth = rng.u8(1..K::ANSWERS.len() as u8) - 1;
    K::ANSWERS.iter().copied().filter(|&other| other != answer).nth(nth.into()).unwrap_or(answer)
}

impl<K: Kind, O: Oracle<K>> Oracle<K> for Noisy<O> {
    type Error = O::Error;

    #[inline]
    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<O::Error>> {
        self.inner.ask(question).map(|answer| garble::<K>(answer, self.rate, &mut self.rng))
    }

    fn ask_batch(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(K::Answer),
    ) -> Result<(), Error<O::Error>> {
        self.inner.ask_batch(questions, &mut |answer| {
            deliver(garble::<K>(answer, self.rate, &mut self.rng))
        })
    }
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

    #[inline(never)]
    fn vote<K: Kind>(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<O::Error>>
    where
        O: Oracle<K>,
    {
        self.comparisons += 1;
        let (p, i) = (self.error_rate, self.comparisons as f64);
        while self.lead.1 > self.allowance / (i * (i + 1.0)) {
            self.lead = (self.lead.0 + 1, self.lead.1 * p / (1.0 - p));
        }
        // A judge as good as promised needs about lead / (1 - 2p) answers.
        let patience = 100.0 * self.lead.0 as f64 / ((1.0 - 2.0 * p) * (1.0 - 2.0 * p));
        let mut votes = [0u64; 3];
        for _ in 0..patience as u64 {
            let answer = self.inner.ask(question)?;
            self.answers += 1;
            let own = K::ANSWERS.iter().position(|&other| other == answer).unwrap_or(0);
            votes[own] += 1;
            if (0..3).all(|other| other == own || votes[own] >= votes[other] + self.lead.0) {
                return Ok(answer);
            }
        }
        Err(Error::Contradiction(format!(
            "no answer to one question prevails, so the judge errs more often than {p}"
        )))
    }
}

impl<K: Kind, O: Oracle<K>> Oracle<K> for Voting<O> {
    type Error = O::Error;

    #[inline]
    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<O::Error>> {
        if self.error_rate > 0.0 {
            return self.vote::<K>(question);
        }
        self.inner.ask(question).inspect(|_| self.answers += 1)
    }

    fn ask_batch(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(K::Answer),
    ) -> Result<(), Error<O::Error>> {
        if self.error_rate > 0.0 {
            return questions
                .iter()
                .try_for_each(|&question| self.vote::<K>(question).map(&mut *deliver));
        }
        self.inner.ask_batch(questions, &mut |answer| {
            self.answers += 1;
            deliver(answer);
        })
    }
}
