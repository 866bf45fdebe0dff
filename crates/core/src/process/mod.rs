//! A program as an oracle, over the line protocol.

#[cfg(unix)]
mod group;
pub(crate) mod pipe;

use std::cmp::Ordering;
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;
use std::{fmt, io};

use crate::objective::Objective;
use crate::{Difference, Error, Kind, Oracle, Question, Side, Written, wire};
use pipe::Pipe;

/// A batch is sent in pieces of about this many bytes, each answered before the next is written.
const PIECE: usize = 1 << 20;
/// The most blank space that may surround one answer.
const PADDING: usize = 256;

/// How an outside judge failed.
#[derive(Debug)]
#[non_exhaustive]
pub enum ProcessError {
    /// It could not be started.
    Start(io::Error),
    /// It exited or closed its output with a question open.
    Stopped(String),
    /// It printed something that is no answer.
    Rubbish {
        /// The start of what it printed.
        printed: String,
        /// The legal answers.
        expected: &'static str,
    },
    /// It answered `?` to a solver that needs a verdict on each question.
    NoVerdict,
    /// It printed this when no question was open.
    Unasked(String),
    /// It answers questions that it has not read.
    NotReading,
    /// It took too long.
    Timeout(Duration),
}

impl fmt::Display for ProcessError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Start(cause) => write!(f, "the judge could not be started: {cause}"),
            Self::Stopped(how) => write!(f, "the judge stopped before it answered ({how})"),
            Self::Rubbish { printed, expected } => {
                write!(f, "the judge printed {printed:?} where a line holding {expected} was due")
            }
            Self::NoVerdict => f.write_str(
                "the judge answered \"?\", and only the method robust can do without a verdict",
            ),
            Self::Unasked(printed) => {
                write!(f, "the judge printed {printed:?} when no question was open")
            }
            Self::NotReading => f.write_str("the judge answers without reading its questions"),
            Self::Timeout(limit) => write!(f, "the judge gave no answer within {limit:?}"),
        }
    }
}

impl std::error::Error for ProcessError {}

/// What a [`Process`] is sent of two solutions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// The lists `a` and `b`.
    Full,
    /// The lists `only_a` and `only_b`, which is enough where cost is a sum over elements.
    Difference,
    /// The hexadecimal numbers `a_bits` and `b_bits`, for sets of elements below this number.
    Bits(usize),
}

/// A judge in any language: it reads one JSON question per line and prints one answer per line.
///
/// The question `{"a":[0,3],"b":[0,3,7]}` is answered with `<`, `=` or `>`. A search that allows for errors also takes
/// `?` for no verdict. Dropping the oracle
/// ends the judge's input, and kills the judge if it has not exited two seconds later.
#[derive(Debug)]
pub struct Process {
    pipe: Pipe,
    written: Written,
    view: View,
    difference: Difference,
    rows: Option<Arc<[String]>>,
}

impl Process {
    /// Starts `command` through the system's shell.
    ///
    /// On Unix it gets a process group of its own, all of which ends with the oracle. If it reads the
    /// terminal, it is lent that until then.
    pub fn shell(command: &str) -> Result<Self, ProcessError> {
        Pipe::shell(command).map(Self::new)
    }

    /// Starts `command` with its standard input and output taken over. If it leads a process group, all
    /// of that ends with the oracle.
    pub fn spawn(command: &mut Command) -> Result<Self, ProcessError> {
        Pipe::spawn(command).map(Self::new)
    }

    fn new(pipe: Pipe) -> Self {
        Self {
            pipe,
            written: Written::default(),
            view: View::Full,
            difference: Difference::default(),
            rows: None,
        }
    }

    /// Writes questions between two solutions in another form. Other kinds stay in full.
    #[must_use]
    pub fn view(mut self, view: View) -> Self {
        self.view = view;
        self
    }

    /// Where a solution is one of a table's `rows`, each of which is a line of JSON, sends that along.
    #[doc(hidden)]
    #[must_use]
    pub fn rows(mut self, rows: Option<Arc<[String]>>) -> Self {
        self.rows = rows;
        self
    }

    /// Fails with [`ProcessError::Timeout`] if the judge is silent for this long.
    #[must_use]
    pub fn timeout(mut self, timeout: Option<Duration>) -> Self {
        self.pipe.timeout = timeout;
        self
    }

    /// Stops waiting, with [`Error::Interrupted`], once `flag` is set, as by a signal handler.
    #[must_use]
    pub fn interrupt_on(mut self, flag: Arc<AtomicBool>) -> Self {
        self.pipe.interrupt = flag;
        self
    }

    /// Ends the judge, and fails with [`ProcessError::Unasked`] if it printed more than its answers. Those may
    /// then have been taken for the answers to other questions, so call this before you trust a result.
    pub fn finish(self) -> Result<(), ProcessError> {
        self.pipe.finish()
    }

    fn explain(&self, error: ProcessError) -> Error<ProcessError> {
        if self.pipe.is_interrupted() { Error::Interrupted } else { Error::Judge(error) }
    }

    fn encode<K: Kind>(&mut self, question: K::Question<'_>, line: &mut Vec<u8>) {
        line.push(b'{');
        match (self.view, K::pair(question)) {
            (View::Difference, Some(pair)) => {
                self.difference.read(pair);
                let Difference { only_a, only_b } = &self.difference;
                wire::encode_lists(&["only_a", "only_b"], [only_a, only_b].into_iter(), line);
                wire::encode_details(K::details(question).into_iter().flatten(), line);
            }
            (View::Bits(elements), Some(pair)) => {
                encode_bits(pair, elements, line);
                wire::encode_details(K::details(question).into_iter().flatten(), line);
            }
            _ => {
                let against_target = self.written.read::<K>(question).len() == 1;
                self.written.encode::<K>(line);
                line.extend_from_slice(if against_target { b",\"b\":\"target\"" } else { b"" });
            }
        }
        if let Some(rows) = &self.rows {
            for (key, set) in ["a", "b"].iter().zip(self.written.read::<K>(question)) {
                if let Some(row) = set.first().and_then(|&row| rows.get(row as usize)) {
                    line.extend(format!(",\"{key}_row\":{row}").bytes());
                }
            }
        }
        line.extend_from_slice(b"}\n");
    }

    fn receive<K: Kind>(&mut self, question: K::Question<'_>) -> Result<K::Answer, ProcessError> {
        let allows_for_errors = K::pair(question).is_some_and(|pair| pair.remark().is_some());
        match K::parse(self.symbol::<K>()?) {
            Some(answer) => Ok(answer),
            // To such a search a tie says only that the judge did not tell the two apart.
            None if allows_for_errors => Ok(K::from_ordering(Ordering::Equal)),
            None => Err(ProcessError::NoVerdict),
        }
    }

    /// Reads byte by byte, so that rubbish is caught even if its line never ends.
    fn symbol<K: Kind>(&mut self) -> Result<u8, ProcessError> {
        let mut answer = None;
        let mut line = [0; PADDING];
        let mut length = 0;
        while length < PADDING {
            let Some(byte) = self.pipe.byte()? else {
                return answer.ok_or_else(|| self.pipe.stopped());
            };
            line[length] = byte;
            length += 1;
            match (byte, answer) {
                (b'\n', Some(answer)) => return Ok(answer),
                (b' ' | b'\t' | b'\r', _) => {}
                (_, None) if K::parse(byte).is_some() || byte == b'?' => answer = Some(byte),
                _ => break,
            }
        }
        let printed = pipe::first_line(line[..length].iter().chain(&self.pipe.unread).copied());
        Err(ProcessError::Rubbish {
            printed,
            expected: if K::ANSWERS.len() == 3 { "<, = or >" } else { "= or !" },
        })
    }
}

impl<K: Kind> Oracle<K> for Process {
    type Error = ProcessError;

    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<ProcessError>> {
        let mut line = Vec::new();
        self.encode::<K>(question, &mut line);
        self.pipe
            .send(line)
            .and_then(|()| self.receive::<K>(question))
            .map_err(|error| self.explain(error))
    }

    fn ask_batch(
        &mut self,
        mut questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(K::Answer),
    ) -> Result<(), Error<ProcessError>> {
        while !questions.is_empty() {
            let mut piece = Vec::new();
            let mut sent = 0;
            while sent < questions.len() && piece.len() < PIECE {
                self.encode::<K>(questions[sent], &mut piece);
                sent += 1;
            }
            self.pipe.send(piece).map_err(|error| self.explain(error))?;
            for &question in &questions[..sent] {
                deliver(self.receive::<K>(question).map_err(|error| self.explain(error))?);
            }
            questions = &questions[sent..];
        }
        Ok(())
    }

    fn objective(&self) -> Option<Objective> {
        (self.view == View::Difference).then_some(Objective::ANY_SUMS)
    }
}

/// Appends both sides as members that hold a hexadecimal number, in which bit `e` is element `e`.
fn encode_bits(question: &dyn Question, elements: usize, line: &mut Vec<u8>) {
    let mut words = vec![0; elements.div_ceil(64).max(1)];
    for (side, start) in [(Side::A, "\"a_bits\":\""), (Side::B, ",\"b_bits\":\"")] {
        question.write_bits(side, &mut words);
        line.extend_from_slice(start.as_bytes());
        for word in words.iter().rev() {
            line.extend(
                (0..16).rev().map(|digit| b"0123456789abcdef"[(word >> (4 * digit)) as usize & 15]),
            );
        }
        line.push(b'"');
    }
}
