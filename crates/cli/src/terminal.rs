//! The standard streams, where users' text must stay text.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashSet;
use std::io::{self, Write};
use std::path::Path;
use std::sync::OnceLock;

use cmpopt::instances::{InputError, Text};
use cmpopt_problems::command::printable;

/// Standard output cannot be written.
pub struct OutputError(pub io::Error);

/// One line on standard error.
pub fn warn(message: &str) {
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(io::stderr(), "cmpopt: {}", printable(message));
}

thread_local!(static NOTICES: RefCell<(Vec<String>, HashSet<String>)> = RefCell::default());

/// What a reader skipped or assumed, in one line on standard error. An undo reads the input again,
/// so a notice that was shown is not repeated.
pub fn note(notes: &[String]) {
    NOTICES.with_borrow_mut(|(in_order, shown)| {
        let before = in_order.len();
        in_order.extend(notes.iter().filter(|&note| shown.insert(note.clone())).cloned());
        if in_order.len() > before {
            warn(&in_order[before..].join("; "));
        }
    });
}

/// All that was [noted](note) so far.
pub fn notices() -> Vec<String> {
    NOTICES.with_borrow(|(in_order, _)| in_order.clone())
}

/// Writes to standard output. A reader that has seen enough and closed the pipe is no error.
pub fn output(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), OutputError> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(OutputError(error)),
        _ => Ok(()),
    }
}

/// Reads a file, or for `-` standard input, which is kept in case an undo starts the command again.
pub fn open(path: &Path, encoding: Option<&str>) -> Result<Cow<'static, Text>, InputError> {
    static INPUT: OnceLock<Result<Text, InputError>> = OnceLock::new();
    let read = || Text::open_as(path, encoding);
    if path == Path::new("-") {
        INPUT.get_or_init(read).as_ref().map(Cow::Borrowed).map_err(Clone::clone)
    } else {
        read().map(Cow::Owned)
    }
}
