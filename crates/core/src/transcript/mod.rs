//! A record of every answer, from which a run can go on.

mod file;

use std::collections::{HashMap, HashSet};
use std::ops::DerefMut;
use std::path::Path;

use sha2::{Digest, Sha256};

use crate::oracle::ask_as_batch;
use crate::sample::{Answered, Sample};
use crate::{Candidate, Comparison, Details, Element, Error, Kind, Oracle, Written};
pub use file::TranscriptError;
use file::{Entry, Journal};

/// Identifies a question, whichever way round it was asked.
type Key = [u8; 16];

/// The key, and whether the question's halves are the other way round from the key's.
///
/// Totals count too, since two solutions of a linear program may use the same variables.
fn identify(kind: &str, sets: &[Vec<Element>], totals: [&[String]; 2]) -> (Key, bool) {
    let (first, second) = sets.split_at(sets.len() / 2);
    let mut halves = [(first, totals[0]), (second, totals[1])];
    let mirrored = !first.is_empty() && halves[0] > halves[1];
    if mirrored {
        halves.reverse();
    }
    let mut hash = Sha256::new_with_prefix(kind);
    for (sets, totals) in halves {
        for set in sets {
            hash.update((set.len() as u64).to_le_bytes());
            for element in set.iter() {
                hash.update(element.to_le_bytes());
            }
        }
        for total in totals {
            hash.update(total);
            hash.update(",");
        }
    }
    (*hash.finalize().first_chunk().expect("32 bytes"), mirrored)
}

/// Writes out `question`, and identifies it.
fn identify_asked<K: Kind>(written: &mut Written, question: K::Question<'_>) -> (Key, bool) {
    written.read::<K>(question);
    let totals = written.details().map(|[a, b]| [&a.decimals[..], &b.decimals[..]]);
    identify(K::NAME, written.sets(), totals.unwrap_or_default())
}

fn turn(symbol: u8, mirrored: bool) -> u8 {
    match symbol {
        b'<' if mirrored => b'>',
        b'>' if mirrored => b'<',
        other => other,
    }
}

/// Answers by question, so that they stay useful in whatever order a solver asks.
///
/// The file is append-only JSON Lines, written with each answer and locked while it is open.
#[derive(Debug, Default)]
pub struct Transcript {
    journal: Option<Journal>,
    /// Each question's answers, and how many of them this run has used.
    answers: HashMap<Key, (Vec<u8>, usize)>,
    history: Vec<Key>,
    /// The questions that a search can start from, each with its place in the history.
    choices: Vec<(usize, [Candidate; 2])>,
    /// Some of the answers that the file held, which a judge can be asked again.
    pub(crate) sample: Sample,
    replayed: u64,
    torn: bool,
    pub(crate) is_refuted: bool,
}

impl Transcript {
    /// A transcript with no file, which serves to undo answers and to never ask twice.
    pub fn in_memory() -> Self {
        Self::default()
    }

    /// Opens or creates the transcript of `instance`, which is any text that tells this problem
    /// and judge from all others. A transcript of another instance is refused.
    pub fn open(path: impl AsRef<Path>, instance: &str) -> Result<Self, TranscriptError> {
        let mut transcript = Self::default();
        let (journal, torn) = Journal::open(path.as_ref(), instance, |entry| match entry {
            Entry::Answer { kind, sets, totals, labels, symbol } => {
                let [a, b] = &totals;
                let identity = identify(&kind, &sets, [a, b]);
                let [a, b] = totals;
                let [a_label, b_label] = labels;
                let details = Details::new(a, a_label).zip(Details::new(b, b_label));
                let details = details.map(<[_; 2]>::from).filter(|[a, _]| !a.totals.is_empty());
                transcript.note_choice(&kind, &sets, details.as_ref());
                transcript.sample.offer(|| Answered::new(&kind, &sets, details.as_ref(), symbol));
                transcript.remember(identity, symbol)
            }
            Entry::Refuted => transcript.is_refuted = true,
            Entry::Undo => {
                if transcript.forget().is_some() {
                    transcript.sample.undo();
                }
            }
        })?;
        Ok(Self { journal: Some(journal), torn, ..transcript })
    }

    /// Whether opening dropped a last line that was only partly written.
    pub fn dropped_torn_line(&self) -> bool {
        self.torn
    }

    /// The number of answers on record.
    pub fn answers(&self) -> usize {
        self.history.len()
    }

    /// How many questions the latest run had answered from the record.
    pub fn replayed(&self) -> u64 {
        self.replayed
    }

    /// Takes back the latest answer, and says whether there was one. Run the solver again to go on.
    pub fn undo(&mut self) -> Result<bool, TranscriptError> {
        if let Some(journal) = self.journal.as_mut().filter(|_| !self.history.is_empty()) {
            journal.append(b"{\"undo\":true}\n")?;
        }
        Ok(self.forget().is_some())
    }

    /// Notes that the judge failed a check of these answers, after which
    /// [`check_transcript`](crate::Rechecked::check_transcript) refuses them.
    pub fn refute(&mut self) -> Result<(), TranscriptError> {
        let is_new = !std::mem::replace(&mut self.is_refuted, true);
        let journal = self.journal.as_mut().filter(|_| is_new);
        journal.map_or(Ok(()), |journal| journal.append(b"{\"refuted\":true}\n"))
    }

    /// The answer on record. With `repeats`, each serves once in a run.
    fn replay<K: Kind>(
        &mut self,
        (key, mirrored): (Key, bool),
        repeats: bool,
    ) -> Option<K::Answer> {
        let (symbols, used) = self.answers.get_mut(&key)?;
        let symbol = symbols.get(if repeats { *used } else { 0 })?;
        let answer = K::parse(turn(*symbol, mirrored))?;
        *used += 1;
        self.replayed += 1;
        Some(answer)
    }

    fn remember(&mut self, (key, mirrored): (Key, bool), symbol: u8) {
        self.answers.entry(key).or_default().0.push(turn(symbol, mirrored));
        self.history.push(key);
    }

    /// Keeps the question that is remembered next, if it is between two rows or has totals.
    fn note_choice(&mut self, kind: &str, sets: &[Vec<Element>], details: Option<&[Details; 2]>) {
        let is_choice = details.is_some() || sets.iter().all(|set| set.len() == 1);
        if kind == Comparison::NAME && sets.len() == 2 && is_choice {
            let side =
                |at: usize| Candidate::new(sets[at].clone(), details.map(|both| both[at].clone()));
            self.choices.push((self.history.len(), [side(0), side(1)]));
        }
    }

    fn forget(&mut self) -> Option<u8> {
        self.choices.pop_if(|(place, _)| *place + 1 == self.history.len());
        self.answers.get_mut(&self.history.pop()?)?.0.pop()
    }
}

/// Answers from a [`Transcript`] where it can, and adds each new answer to it.
#[derive(Debug)]
pub struct Recorded<O, T> {
    inner: O,
    transcript: Option<T>,
    repeats: bool,
    written: Written,
}

impl<O, T: DerefMut<Target = Transcript>> Recorded<O, T> {
    /// Starts a run on `transcript`, such as `&mut Transcript`.
    pub fn new(inner: O, transcript: T) -> Self {
        Self::optional(inner, Some(transcript))
    }

    /// Like [`new`](Self::new), but with `None` it only passes questions on.
    pub fn optional(inner: O, mut transcript: Option<T>) -> Self {
        if let Some(transcript) = &mut transcript {
            transcript.replayed = 0;
            for (_, used) in transcript.answers.values_mut() {
                *used = 0;
            }
        }
        Self { inner, transcript, repeats: false, written: Written::default() }
    }

    /// Uses each recorded answer once per run, so that a repeat is a new question. This is what
    /// [`Voting`](crate::Voting) needs below it.
    #[must_use]
    pub fn with_repeats(self, repeats: bool) -> Self {
        Self { repeats, ..self }
    }
}

#[deny(clippy::missing_trait_methods)]
impl<K: Kind, O: Oracle<K>, T: DerefMut<Target = Transcript>> Oracle<K> for Recorded<O, T> {
    type Error = O::Error;

    #[inline]
    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<O::Error>> {
        match self.transcript {
            None => self.inner.ask(question),
            Some(_) => ask_as_batch(self, question),
        }
    }

    fn ask_unordered(
        &mut self,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(usize, K::Answer),
    ) -> Result<(), Error<O::Error>> {
        let Self { inner, transcript, repeats, written } = self;
        let Some(transcript) = transcript else { return inner.ask_unordered(questions, deliver) };
        let mut new = Vec::new();
        let mut pending = HashSet::new();
        // Questions that repeat a new one of this batch.
        let mut echoes = Vec::new();
        for (position, &question) in questions.iter().enumerate() {
            let identity = identify_asked::<K>(written, question);
            let remark = K::pair(question).and_then(|question| question.remark());
            let repeats = *repeats || remark.is_some_and(|remark| remark.is_repeat);
            match transcript.replay::<K>(identity, repeats) {
                Some(answer) => deliver(position, answer),
                None if repeats || pending.insert(identity.0) => new.push((position, identity)),
                None => echoes.push((position, identity)),
            }
        }

        let batch: Vec<_> = new.iter().map(|&(position, _)| questions[position]).collect();
        let mut stored = Ok(());
        let outcome = inner.ask_unordered(&batch, &mut |at, answer| {
            let (position, identity) = new[at];
            written.read::<K>(batch[at]);
            if let Some(journal) = transcript.journal.as_mut().filter(|_| stored.is_ok()) {
                stored = journal.append_answer::<K>(written, answer);
            }
            if stored.is_ok() {
                transcript.note_choice(K::NAME, written.sets(), written.details());
                transcript.remember(identity, K::symbol(answer));
                transcript.answers.entry(identity.0).or_default().1 += 1;
                deliver(position, answer);
            }
        });
        for (position, identity) in echoes {
            if let Some(answer) = transcript.replay::<K>(identity, false) {
                deliver(position, answer);
            }
        }
        stored.map_err(|error| Error::Transcript(error.to_string())).and(outcome)
    }

    fn recorded(&self) -> Vec<[Candidate; 2]> {
        match &self.transcript {
            Some(transcript) => transcript.choices.iter().map(|(_, pair)| pair.clone()).collect(),
            None => self.inner.recorded(),
        }
    }

    crate::ask_in_order!(K, passes too);
    crate::forward!(inner: batch_width, objective, hear);
}
