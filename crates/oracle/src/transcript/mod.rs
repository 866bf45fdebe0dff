//! A record of every answer, from which a run can go on.

mod file;

use std::collections::{HashMap, HashSet};
use std::ops::DerefMut;
use std::path::Path;

use sha2::{Digest, Sha256};

use crate::oracle::ask_as_batch;
use crate::{Element, Error, Kind, Oracle, Written};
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
            set.iter().for_each(|element| hash.update(element.to_le_bytes()));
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
    replayed: u64,
    torn: bool,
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
            Entry::Answer { kind, sets, totals: [a, b], symbol } => {
                transcript.remember(identify(&kind, &sets, [&a, &b]), symbol)
            }
            Entry::Undo => drop(transcript.forget()),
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

    fn remember(&mut self, (key, mirrored): (Key, bool), symbol: u8) {
        self.answers.entry(key).or_default().0.push(turn(symbol, mirrored));
        self.history.push(key);
    }

    fn forget(&mut self) -> Option<u8> {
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
            transcript.answers.values_mut().for_each(|(_, used)| *used = 0);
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

impl<K: Kind, O: Oracle<K>, T: DerefMut<Target = Transcript>> Oracle<K> for Recorded<O, T> {
    type Error = O::Error;

    #[inline]
    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<O::Error>> {
        match self.transcript {
            None => self.inner.ask(question),
            Some(_) => ask_as_batch(self, question),
        }
    }

    fn ask_batch(
        &mut self,
        mut questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(K::Answer),
    ) -> Result<(), Error<O::Error>> {
        let Self { inner, transcript, repeats, written } = self;
        let Some(transcript) = transcript else { return inner.ask_batch(questions, deliver) };
        while !questions.is_empty() {
            // Known answers go out at once, until a run of new and distinct questions begins.
            let mut new = HashSet::new();
            while let Some(&question) = questions.get(new.len()) {
                let (key, mirrored) = identify_asked::<K>(written, question);
                let recorded = transcript.answers.get_mut(&key).and_then(|(symbols, used)| {
                    let symbol = if *repeats { symbols.get(*used) } else { symbols.first() };
                    Some((K::parse(turn(*symbol?, mirrored))?, used))
                });
                match recorded {
                    Some((answer, used)) if new.is_empty() => {
                        *used += 1;
                        transcript.replayed += 1;
                        deliver(answer);
                        questions = &questions[1..];
                    }
                    None if new.insert(key) => {}
                    _ => break,
                }
            }
            let (mut asked, mut failure) =
                (questions.split_off(..new.len()).unwrap_or_default().iter(), None);
            let outcome = inner.ask_batch(asked.as_slice(), &mut |answer| {
                let Some(&question) = asked.next().filter(|_| failure.is_none()) else { return };
                let identity = identify_asked::<K>(written, question);
                failure = transcript
                    .journal
                    .as_mut()
                    .and_then(|journal| journal.append_answer::<K>(written, answer).err());
                if failure.is_none() {
                    transcript.remember(identity, K::symbol(answer));
                    transcript.answers.entry(identity.0).or_default().1 += 1;
                    deliver(answer);
                }
            });
            failure.map_or(outcome, |error| Err(Error::Transcript(error.to_string())))?;
        }
        Ok(())
    }
}
