//! Mistakes in a text, and the lines that they are on.

use super::Text;
use crate::InputError;

/// A mistake at some place in a [`Text`]. Parsers count no lines: that is done once, for the one
/// mistake that is reported.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    /// The address of the offending text.
    address: Option<usize>,
    pub cause: String,
    /// Whether the file reads well, but in more than one way.
    pub is_ambiguous: bool,
}

impl Fault {
    /// A mistake of the file as a whole.
    pub fn new(cause: impl Into<String>) -> Self {
        Self { address: None, cause: cause.into(), is_ambiguous: false }
    }

    /// A file that needs a flag.
    pub fn ambiguous(cause: impl Into<String>) -> Self {
        Self { is_ambiguous: true, ..Self::new(cause) }
    }

    /// A mistake in `part`, which is a slice of the text.
    #[cold]
    pub fn at(part: &str, cause: impl Into<String>) -> Self {
        Self::new(cause).placed(part)
    }

    pub fn placed(self, part: &str) -> Self {
        Self { address: Some(part.as_ptr().addr()), ..self }
    }
}

impl From<InputError> for Fault {
    fn from(error: InputError) -> Self {
        Self::new(error.cause)
    }
}

impl Text {
    /// The line, counted from 1, on which `part` of this text starts.
    pub(crate) fn line_of(&self, part: &str) -> usize {
        LineCounter::new(self).line_of(part)
    }

    /// The error that names this file, and the fault's line.
    pub(crate) fn locate(&self, fault: Fault) -> InputError {
        let offset = fault.address.map(|address| address.wrapping_sub(self.body.as_ptr().addr()));
        let line = offset.and_then(|offset| self.body.get(offset..)).map(|rest| self.line_of(rest));
        InputError { line, ..InputError::new(fault.cause) }.within(&self.name)
    }

    /// The same for a file that nothing declared to be what it was `read_as`. If that fails within its first lines,
    /// it is none of the `formats`.
    pub(crate) fn locate_undeclared(
        &self,
        fault: Fault,
        read_as: &str,
        formats: &str,
    ) -> InputError {
        let extension = self.extension().to_uppercase();
        let is_declared = fault.is_ambiguous || ["CSV", "TSV"].contains(&extension.as_str());
        let error = self.locate(fault);
        let fourth = self.lines().filter(|line| !line.starts_with(['#', '%'])).nth(3);
        let is_late =
            error.line.zip(fourth).is_some_and(|(line, fourth)| line >= self.line_of(fourth));
        if is_declared || is_late {
            return error;
        }
        let file = format!("{extension} file");
        let detail = InputError { origin: None, ..error };
        let cause = format!(
            "this {} is in no format that is read (as {read_as}, {detail}); --format has {formats}",
            file.trim_start()
        );
        InputError::new(cause).within(&self.name)
    }
}

/// Finds the lines of ever later parts of a text, in one pass.
pub(crate) struct LineCounter<'t> {
    text: &'t Text,
    offset: usize,
    line: usize,
}

impl<'t> LineCounter<'t> {
    pub fn new(text: &'t Text) -> Self {
        Self { text, offset: 0, line: 1 }
    }

    pub fn line_of(&mut self, part: &str) -> usize {
        let offset = self.text.offset(part);
        let passed = &self.text.body.as_bytes()[self.offset..offset];
        self.line += memchr::memchr_iter(b'\n', passed).count();
        self.offset = offset;
        self.line
    }
}
