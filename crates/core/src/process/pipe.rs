//! A child process that replies to what it is sent.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

#[cfg(unix)]
use super::group::Group;
use crate::ProcessError;

/// How often a silent child is checked for having exited.
const POLL: Duration = Duration::from_millis(100);
/// How long a child may take to exit once its input has ended.
const GRACE: Duration = Duration::from_secs(2);

/// How many bytes of replies a child may leave unread while it goes on asking.
const LONGEST_BACKLOG: usize = 1 << 24;

/// Dropping it ends the child's input, and kills a child that then does not exit. If the child leads a
/// process group, nothing of that is left.
#[derive(Debug)]
pub struct Pipe {
    child: Child,
    #[cfg(unix)]
    group: Option<Group>,
    /// Whether the child has been given up on, and so gets no time to exit.
    is_abandoned: bool,
    // Each direction has a thread of its own, so a full pipe never blocks the other.
    input: Option<Sender<Vec<u8>>>,
    /// The bytes of input that are not yet written to the child, and the size of the latest piece.
    backlog: Arc<AtomicUsize>,
    latest_piece: usize,
    output: Receiver<Vec<u8>>,
    pub(crate) unread: VecDeque<u8>,
    /// How long the child may be silent.
    pub timeout: Option<Duration>,
    /// Ends any wait once it is set.
    pub interrupt: Arc<AtomicBool>,
}

/// The most of a child's output that a message quotes.
const QUOTED: usize = 60;

#[cfg(not(windows))]
fn in_shell(command: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(command);
    shell
}

/// `cmd` does not undo the usual quoting of an argument. With `/S` it strips just the outer quotes.
#[cfg(windows)]
fn in_shell(command: &str) -> Command {
    use std::os::windows::process::CommandExt;
    let mut shell = Command::new("cmd");
    shell.args(["/S", "/C"]).raw_arg(format!("\"{command}\""));
    shell
}

/// The start of the first line of `output`, for a message.
pub(crate) fn first_line(output: impl IntoIterator<Item = u8>) -> String {
    let line = output.into_iter().take_while(|&byte| byte != b'\n');
    String::from_utf8_lossy(&Vec::from_iter(line.take(QUOTED))).into_owned()
}

impl Pipe {
    /// Starts `command` through the system's shell, on Unix in a process group of its own.
    pub fn shell(command: &str) -> Result<Self, ProcessError> {
        Self::shell_with(command, |_| {})
    }

    /// The same with the shell's folder or environment set by `prepare`.
    pub fn shell_with(
        command: &str,
        prepare: impl FnOnce(&mut Command),
    ) -> Result<Self, ProcessError> {
        let mut shell = in_shell(command);
        prepare(&mut shell);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut shell, 0);
        Self::spawn(&mut shell)
    }

    /// Starts `command` with its standard input and output taken over.
    pub(crate) fn spawn(command: &mut Command) -> Result<Self, ProcessError> {
        let started = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut child = started.map_err(ProcessError::Start)?;
        let mut stdin = child.stdin.take().expect("piped above");
        let mut stdout = child.stdout.take().expect("piped above");

        let (input, pieces) = mpsc::channel::<Vec<u8>>();
        let backlog = Arc::new(AtomicUsize::new(0));
        let unwritten = backlog.clone();
        thread::spawn(move || {
            pieces.iter().try_for_each(|piece| {
                stdin
                    .write_all(&piece)
                    .map(|()| _ = unwritten.fetch_sub(piece.len(), Ordering::SeqCst))
            })
        });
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
        let (unread, timeout, interrupt) = Default::default();
        Ok(Self {
            #[cfg(unix)]
            group: Group::led_by(&child),
            child,
            is_abandoned: false,
            input: Some(input),
            backlog,
            latest_piece: 0,
            output,
            unread,
            timeout,
            interrupt,
        })
    }

    /// After Ctrl-C, a failure of the child is only a symptom.
    pub fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    /// Sends `piece`. All earlier ones must have had their replies.
    pub fn send(&mut self, piece: Vec<u8>) -> Result<(), ProcessError> {
        self.unread.extend(self.output.try_recv().unwrap_or_default());
        self.expect_silence()?;
        // The latest piece may have been read and not yet counted off, but no earlier one.
        if self.backlog.load(Ordering::SeqCst) > self.latest_piece {
            return Err(ProcessError::NotReading);
        }
        if self.queue(piece) { Ok(()) } else { Err(self.stopped()) }
    }

    /// Sends `piece` to a child that leads the conversation. If that has gone, its output will show so.
    pub fn reply(&mut self, piece: Vec<u8>) -> Result<(), ProcessError> {
        if self.backlog.load(Ordering::SeqCst) > self.latest_piece + LONGEST_BACKLOG {
            return Err(ProcessError::NotReading);
        }
        self.queue(piece);
        Ok(())
    }

    /// False if the child has closed its input.
    fn queue(&mut self, piece: Vec<u8>) -> bool {
        self.latest_piece = piece.len();
        self.backlog.fetch_add(piece.len(), Ordering::SeqCst);
        self.input.as_ref().expect("open until dropped").send(piece).is_ok()
    }

    /// Has the child ended at once when this is dropped.
    pub fn abandon(&mut self) {
        self.is_abandoned = true;
    }

    /// Ends the child's input, and fails if it has printed anything beyond its replies.
    ///
    /// A line that was printed twice shifts every later reply, and may show only here.
    pub fn finish(mut self) -> Result<(), ProcessError> {
        self.input = None;
        self.timeout = Some(GRACE);
        let start = Instant::now();
        while start.elapsed() < GRACE
            && let Ok(Some(byte)) = self.byte()
        {
            self.unread.push_front(byte);
            self.expect_silence()?;
            self.unread.clear();
        }
        Ok(())
    }

    /// Fails if more than blank space has been printed, since no question is open.
    fn expect_silence(&self) -> Result<(), ProcessError> {
        let Some(start) = self.unread.iter().position(|byte| !byte.is_ascii_whitespace()) else {
            return Ok(());
        };
        Err(ProcessError::Unasked(first_line(self.unread.range(start..).copied())))
    }

    /// The next byte of output, or `None` at its end.
    pub fn byte(&mut self) -> Result<Option<u8>, ProcessError> {
        self.fill()?;
        Ok(self.unread.pop_front())
    }

    /// The next line of output with its line end, or nothing at the end. A line of over `limit` bytes may come in parts.
    pub fn line(&mut self, limit: usize) -> Result<Vec<u8>, ProcessError> {
        let mut line = Vec::new();
        while line.len() <= limit && line.last() != Some(&b'\n') && self.fill()? {
            self.unread.read_until(b'\n', &mut line).expect("memory can be read");
        }
        Ok(line)
    }

    /// Waits for output, and says whether there is any before its end.
    fn fill(&mut self) -> Result<bool, ProcessError> {
        let mut exited = false;
        let mut waited = Duration::ZERO;
        while self.unread.is_empty() {
            let slice = self.timeout.map_or(POLL, |timeout| timeout.min(POLL));
            match self.output.recv_timeout(slice) {
                Ok(chunk) => self.unread = chunk.into(),
                // A child of the child may hold the pipe open after the judge itself has gone.
                Err(RecvTimeoutError::Timeout) if !exited => {
                    waited += slice;
                    #[cfg(unix)]
                    if self.group.as_mut().is_some_and(|group| !group.attend()) {
                        self.is_abandoned = true;
                        return Err(ProcessError::Stopped(
                            "it needs the terminal, which another program has".into(),
                        ));
                    }
                    exited = !matches!(self.child.try_wait(), Ok(None));
                    let is_late = self.timeout.is_some_and(|timeout| waited >= timeout);
                    if is_late || self.is_interrupted() {
                        self.is_abandoned = true;
                        return Err(ProcessError::Timeout(self.timeout.unwrap_or(waited)));
                    }
                }
                Err(_) => return Ok(false),
            }
        }
        Ok(true)
    }

    /// The error for output that has ended.
    pub fn stopped(&mut self) -> ProcessError {
        ProcessError::Stopped(self.wait(5 * POLL).unwrap_or_else(|| "it closed a pipe".into()))
    }

    fn wait(&mut self, patience: Duration) -> Option<String> {
        let start = Instant::now();
        while start.elapsed() < patience {
            if let Some(status) = self.child.try_wait().ok()? {
                #[cfg(unix)]
                if self.group.as_ref().is_some_and(|group| group.was_interrupted(status)) {
                    self.interrupt.store(true, Ordering::Relaxed);
                }
                return Some(status.to_string());
            }
            thread::sleep(Duration::from_millis(1));
        }
        None
    }
}

impl Drop for Pipe {
    fn drop(&mut self) {
        self.input = None;
        if self.is_abandoned || self.is_interrupted() {
            #[cfg(unix)]
            if let Some(group) = &self.group {
                group.ask_to_end();
            }
        }
        if self.wait(if self.is_abandoned { 5 * POLL } else { GRACE }).is_none() {
            // Either call fails only if the child has already gone.
            let _ = self.child.kill();
            let _ = self.child.wait();
        }
    }
}
