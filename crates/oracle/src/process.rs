//! A program as an oracle, over the line protocol.

use std::collections::VecDeque;
use std::io::{self, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender, TrySendError};
use std::thread;
use std::time::{Duration, Instant};

use crate::{Error, Kind, Oracle, Written};

/// A batch is sent in pieces of about this many bytes, each answered before the next is written.
const PIECE: usize = 1 << 20;
/// How often a silent judge is checked for having exited.
const POLL: Duration = Duration::from_millis(100);
/// How long a judge may take to exit once its input has ended.
const GRACE: Duration = Duration::from_secs(2);
/// The most blank space that may surround one answer.
const PADDING: usize = 256;

/// How an outside judge failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ProcessError {
    /// It could not be started.
    #[error("the judge could not be started: {0}")]
    Start(io::Error),
    /// It exited or closed its output with a question open.
    #[error("the judge stopped before it answered ({0})")]
    Stopped(String),
    /// It printed something that is no answer.
    #[error("the judge printed {printed:?} where a line holding {expected} was due")]
    Rubbish {
        /// The start of what it printed.
        printed: String,
        /// The legal answers.
        expected: &'static str,
    },
    /// It answers questions that it has not read.
    #[error("the judge answers without reading its questions")]
    NotReading,
    /// It took too long.
    #[error("the judge gave no answer within {0:?}")]
    Timeout(Duration),
}

/// A judge in any language: it reads one JSON question per line and prints one answer per line.
///
/// The question `{"a":[0,3],"b":[0,3,7]}` is answered with `<`, `=` or `>`. Dropping the oracle
/// ends the judge's input, and kills the judge if it has not exited two seconds later.
#[derive(Debug)]
pub struct Process {
    child: Child,
    // Each pipe has a thread of its own, so a full pipe never blocks the other direction.
    input: Option<SyncSender<Vec<u8>>>,
    output: Receiver<Vec<u8>>,
    unread: VecDeque<u8>,
    written: Written,
    timeout: Option<Duration>,
    interrupt: Arc<AtomicBool>,
}

impl Process {
    /// Starts `command` through the system's shell.
    pub fn shell(command: &str) -> Result<Self, ProcessError> {
        let (shell, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };
        Self::spawn(Command::new(shell).arg(flag).arg(command))
    }

    /// Starts `command` with its standard input and output taken over.
    pub fn spawn(command: &mut Command) -> Result<Self, ProcessError> {
        let started = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut child = started.map_err(ProcessError::Start)?;
        let mut stdin = child.stdin.take().expect("piped above");
        let mut stdout = child.stdout.take().expect("piped above");

        let (input, pieces) = mpsc::sync_channel::<Vec<u8>>(4);
        thread::spawn(move || pieces.iter().try_for_each(|piece| stdin.write_all(&piece)));
        let (chunks, output) = mpsc::sync_channel(16);
        thread::spawn(move || {
            let mut buffer = [0; 8192];
            loop {
                match stdout.read(&mut buffer) {
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    Ok(length @ 1..) if chunks.send(buffer[..length].to_vec()).is_ok() => {}
                    _ => return,
                }
            }
        });
        let (unread, written, timeout, interrupt) = Default::default();
        Ok(Self { child, input: Some(input), output, unread, written, timeout, interrupt })
    }

    /// Fails with [`ProcessError::Timeout`] if the judge is silent for this long.
    #[must_use]
    pub fn timeout(mut self, timeout: Option<Duration>) -> Self {
        self.timeout = timeout;
        self
    }

    /// Stops waiting, with [`Error::Interrupted`], once `flag` is set, as by a signal handler.
    #[must_use]
    pub fn interrupt_on(mut self, flag: Arc<AtomicBool>) -> Self {
        self.interrupt = flag;
        self
    }

    /// Ctrl-C reaches the judge too, so its failure then is only a symptom.
    fn explain(&self, error: ProcessError) -> Error<ProcessError> {
        if self.interrupt.load(Ordering::Relaxed) {
            Error::Interrupted
        } else {
            Error::Judge(error)
        }
    }

    fn encode<K: Kind>(&mut self, question: K::Question<'_>, line: &mut Vec<u8>) {
        let against_target = self.written.read::<K>(question).len() == 1;
        line.push(b'{');
        self.written.encode::<K>(line);
        line.extend_from_slice(if against_target { b",\"b\":\"target\"}\n" } else { b"}\n" });
    }

    fn send(&mut self, piece: Vec<u8>) -> Result<(), ProcessError> {
        match self.input.as_ref().expect("open until dropped").try_send(piece) {
            Ok(()) => Ok(()),
            // Every earlier piece has been answered, so only an unread one can still be queued.
            Err(TrySendError::Full(_)) => Err(ProcessError::NotReading),
            Err(TrySendError::Disconnected(_)) => Err(self.stopped()),
        }
    }

    /// The next byte of output, or `None` at its end.
    fn byte(&mut self) -> Result<Option<u8>, ProcessError> {
        let (mut exited, mut waited) = (false, Duration::ZERO);
        while self.unread.is_empty() {
            let slice = self.timeout.map_or(POLL, |timeout| timeout.min(POLL));
            match self.output.recv_timeout(slice) {
                Ok(chunk) => self.unread = chunk.into(),
                // A child of the judge may hold the pipe open after the judge itself has gone.
                Err(RecvTimeoutError::Timeout) if !exited => {
                    waited += slice;
                    exited = !matches!(self.child.try_wait(), Ok(None));
                    let is_late = self.timeout.is_some_and(|timeout| waited >= timeout);
                    if is_late || self.interrupt.load(Ordering::Relaxed) {
                        return Err(ProcessError::Timeout(self.timeout.unwrap_or(waited)));
                    }
                }
                Err(_) => return Ok(None),
            }
        }
        Ok(self.unread.pop_front())
    }

    /// Reads byte by byte, so that rubbish is caught even if its line never ends.
    fn receive<K: Kind>(&mut self) -> Result<K::Answer, ProcessError> {
        let mut answer = None;
        let mut line = [0; PADDING];
        let mut length = 0;
        while length < PADDING {
            let Some(byte) = self.byte()? else { return answer.ok_or_else(|| self.stopped()) };
            line[length] = byte;
            length += 1;
            match (byte, answer) {
                (b'\n', Some(answer)) => return Ok(answer),
                (b' ' | b'\t' | b'\r', _) => {}
                (_, None) if K::parse(byte).is_some() => answer = K::parse(byte),
                _ => break,
            }
        }
        let text = line[..length].iter().chain(&self.unread).copied();
        let text: Vec<u8> = text.take_while(|&byte| byte != b'\n').take(60).collect();
        let printed = String::from_utf8_lossy(&text).into_owned();
        Err(ProcessError::Rubbish {
            printed,
            expected: if K::ANSWERS.len() == 3 { "<, = or >" } else { "= or !" },
        })
    }

    fn stopped(&mut self) -> ProcessError {
        ProcessError::Stopped(self.wait(5 * POLL).unwrap_or_else(|| "it closed a pipe".into()))
    }

    fn wait(&mut self, patience: Duration) -> Option<String> {
        let start = Instant::now();
        while start.elapsed() < patience {
            if let Some(status) = self.child.try_wait().ok()? {
                return Some(status.to_string());
            }
            thread::sleep(Duration::from_millis(1));
        }
        None
    }
}

impl<K: Kind> Oracle<K> for Process {
    type Error = ProcessError;

    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error<ProcessError>> {
        let mut line = Vec::new();
        self.encode::<K>(question, &mut line);
        self.send(line).and_then(|()| self.receive::<K>()).map_err(|error| self.explain(error))
    }

    fn ask_batch(
        &mut self,
        mut questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(K::Answer),
    ) -> Result<(), Error<ProcessError>> {
        while !questions.is_empty() {
            let (mut piece, mut sent) = (Vec::new(), 0);
            while sent < questions.len() && piece.len() < PIECE {
                self.encode::<K>(questions[sent], &mut piece);
                sent += 1;
            }
            self.send(piece).map_err(|error| self.explain(error))?;
            for _ in 0..sent {
                deliver(self.receive::<K>().map_err(|error| self.explain(error))?);
            }
            questions = &questions[sent..];
        }
        Ok(())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.input = None;
        if self.wait(GRACE).is_none() {
            // Either call fails only if the judge has already gone.
            let _ = self.child.kill();
            let _ = self.child.wait();
        }
    }
}
