//! Asking a judge a few of its own answers again, to catch one that is broken.

use crate::candidate::Between;
use crate::oracle::Judge;
use crate::sample::{Answered, Sample};
use crate::{Candidate, Comparison, Equality, Marginal, Target, TargetEquality};
use crate::{Error, Kind, Oracle, Written};

/// Keeps a few answers from all over a run, so that the judge can be asked them again with the sides swapped.
///
/// That catches a judge which favours one side or answers at random. It does not suit one that is expected to err.
///
/// ```
/// # #[cfg(all(unix, feature = "process"))] {
/// use cmpopt_core::{Comparison, Error, Oracle, Pair, Process, Rechecked};
///
/// let always_less = Process::shell("while read -r _; do echo '<'; done")?;
/// let mut judge = Rechecked::new(always_less, 4);
/// Oracle::<Comparison>::ask(&mut judge, &Pair::new(&[0], &[1]))?;
/// assert!(matches!(judge.check(), Err(Error::Contradiction(_))));
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Rechecked<O> {
    inner: O,
    /// How many answers one check asks for.
    count: usize,
    sample: Sample,
    checks: u64,
    written: Written,
}

/// How many answers the command and the Python package ask for again. Each may cost money.
pub const USUAL_CHECKS: usize = 4;
/// The most answers that one check asks for.
pub const MAX_CHECKS: usize = 32;

impl<O> Rechecked<O> {
    /// Each check will ask for up to `count` answers, and at most [`MAX_CHECKS`].
    pub fn new(inner: O, count: usize) -> Self {
        let count = count.min(MAX_CHECKS);
        Self { inner, count, sample: Sample::new(count), checks: 0, written: Written::default() }
    }

    /// How many answers were asked for again.
    pub fn checks(&self) -> u64 {
        self.checks
    }

    /// The wrapped oracle.
    pub fn into_inner(self) -> O {
        self.inner
    }

    /// Fails with [`Error::Contradiction`] unless the judge stands by the answers that it has given.
    pub fn check<E>(&mut self) -> Result<(), Error<E>>
    where
        O: Judge<E>,
    {
        let chosen = self.sample.spread(self.count, 0);
        self.ask_again(
            &chosen,
            "the judge changed its answer when it was asked again with the sides swapped",
        )
    }

    /// The same for the answers of a `transcript`, before a run goes on from it.
    #[cfg(feature = "transcript")]
    pub fn check_transcript<E>(&mut self, transcript: &crate::Transcript) -> Result<(), Error<E>>
    where
        O: Judge<E>,
    {
        if transcript.is_refuted {
            return Err(Error::Contradiction(
                "the judge of this transcript failed a check, so start a new one".into(),
            ));
        }
        // Another judge shows in the ties as much as in the other answers.
        let chosen = transcript.sample.spread(self.count, self.count / 2);
        self.ask_again(
            &chosen,
            "the judge does not repeat an answer of the transcript, which may be another judge's",
        )
    }

    fn ask_again<E>(&mut self, chosen: &[Answered], fault: &str) -> Result<(), Error<E>>
    where
        O: Judge<E>,
    {
        for answered in chosen {
            let stands = stands_by(&mut self.inner, answered)?;
            self.checks += 1;
            if !stands {
                return Err(Error::Contradiction(fault.into()));
            }
        }
        Ok(())
    }

    fn keep<K: Kind>(
        sample: &mut Sample,
        written: &mut Written,
        question: K::Question<'_>,
        answer: K::Answer,
    ) {
        sample.offer(|| {
            written.read::<K>(question);
            Answered::new(K::NAME, written.sets(), written.details(), K::symbol(answer))
        });
    }
}

/// Whether the judge's answer to the swapped question agrees with the one that it gave.
fn stands_by<E>(judge: &mut impl Judge<E>, answered: &Answered) -> Result<bool, Error<E>> {
    fn agrees<K: Kind, O: Oracle<K>>(
        judge: &mut O,
        question: K::Question<'_>,
        expected: Option<K::Answer>,
    ) -> Result<bool, Error<O::Error>> {
        Ok(Some(judge.ask(question)?) == expected)
    }
    fn opposite<K: Kind>(symbol: u8) -> Option<K::Answer> {
        K::parse(symbol).map(K::reverse)
    }
    let swapped = |a: &Candidate, b: &Candidate| [b.clone(), a.clone()];
    let symbol = answered.symbol;
    match (answered.kind.as_str(), &answered.sides[..]) {
        (Comparison::NAME, [a, b]) => agrees::<Comparison, _>(
            judge,
            &Between::new(&swapped(a, b)),
            opposite::<Comparison>(symbol),
        ),
        (Equality::NAME, [a, b]) => agrees::<Equality, _>(
            judge,
            &Between::new(&swapped(a, b)),
            opposite::<Equality>(symbol),
        ),
        // Turning each difference round also catches a judge that ignores what is subtracted.
        (Marginal::NAME, [a, a_minus, b, b_minus]) => {
            let [first, second] = [swapped(a, a_minus), swapped(b, b_minus)];
            let [first, second] = [Between::new(&first), Between::new(&second)];
            agrees::<Marginal, _>(judge, [&first, &second], opposite::<Marginal>(symbol))
        }
        // The target cannot change sides.
        (Target::NAME, [set]) => agrees::<Target, _>(judge, &set.elements, Target::parse(symbol)),
        (TargetEquality::NAME, [set]) => {
            agrees::<TargetEquality, _>(judge, &set.elements, TargetEquality::parse(symbol))
        }
        // No solver asks such a question, so its answer is never used.
        _ => Ok(true),
    }
}

#[deny(clippy::missing_trait_methods)]
impl<K: Kind, O: Oracle<K>> Oracle<K> for Rechecked<O> {
    type Error = O::Error;

    #[inline]
    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<O::Error>> {
        let answer = self.inner.ask(question)?;
        if self.count > 0 {
            Self::keep::<K>(&mut self.sample, &mut self.written, question, answer);
        }
        Ok(answer)
    }

    fn ask_unordered(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(usize, K::Answer),
    ) -> Result<(), Error<O::Error>> {
        let Self { inner, count, sample, written, .. } = self;
        if *count == 0 {
            return inner.ask_unordered(questions, deliver);
        }
        inner.ask_unordered(questions, &mut |position, answer| {
            Self::keep::<K>(sample, written, questions[position], answer);
            deliver(position, answer);
        })
    }

    crate::ask_in_order!(K, passes too);
    crate::forward!(inner: batch_width, recorded, objective, hear);
}
