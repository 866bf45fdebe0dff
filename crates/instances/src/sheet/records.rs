//! Splitting text into records and cells. A cell is borrowed, unless it has quotes to undo.

use std::borrow::Cow;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder, Terminator};

use crate::Separator;
use crate::text::Fault;
use crate::text::words::split_line;

/// The most cells in a row: a million, and the row's name.
pub(crate) const MAX_CELLS: usize = 1_000_001;
pub(super) const USUAL_SIGNS: [&str; 3] = ["#", "%", "//"];
/// These start like comments.
const SPREADSHEET_ERRORS: [&str; 7] =
    ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];

pub(crate) type Cells<'t> = Vec<Cow<'t, str>>;

/// Something that may start a comment.
#[derive(Clone)]
pub(super) struct Sign {
    pub text: String,
    /// If so, it starts a comment only before a blank, or on a line with no second cell.
    pub starts_names: bool,
}

/// How a file's lines fall into cells.
#[derive(Clone)]
pub(crate) struct Splitter {
    pub separator: Separator,
    pub(super) signs: Vec<Sign>,
    /// Whether lines end in a Python dictionary, which is one cell whatever it holds.
    pub has_dictionaries: bool,
}

impl Splitter {
    /// A splitter of `body` at blanks, with the `comment` sign or else the usual ones.
    pub(super) fn new(comment: Option<&str>, body: &str) -> Self {
        let signs = comment.as_slice();
        let signs = if signs.is_empty() { &USUAL_SIGNS } else { signs };
        let sign = |text: &&str| Sign { text: text.to_string(), starts_names: false };
        let signs = signs.iter().filter(|text| !text.is_empty()).map(sign).collect();
        let mut splitter = Self { separator: Separator::Blanks, signs, has_dictionaries: false };
        let mut lines = splitter.content(body).take(8).peekable();
        let is_dictionary =
            |line: &str| line.ends_with("{}") || line.ends_with('}') && line.contains("{'");
        let has_dictionaries = lines.peek().is_some() && lines.all(is_dictionary);
        drop(lines);
        splitter.has_dictionaries = has_dictionaries;
        splitter
    }

    /// The lines of `text` that are neither blank nor comments, trimmed.
    pub(super) fn content<'t>(&self, text: &'t str) -> impl Iterator<Item = &'t str> {
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !self.is_comment(line))
    }

    pub fn records<'t>(&self, text: &'t str) -> Records<'_, 't> {
        let separator = self.gaps()[0];
        let reader =
            ReaderBuilder::new().delimiter(separator).terminator(Terminator::Any(b'\n')).build();
        Records { splitter: self, reader, unquoted: vec![0; 256], rest: text }
    }

    /// The bytes that may stand between the plain integers of a line.
    pub fn gaps(&self) -> [u8; 2] {
        match self.separator {
            Separator::Blanks => crate::text::words::BLANKS,
            Separator::Byte(byte) => [byte; 2],
        }
    }

    /// Whether a record can run over a line end somewhere in `text`.
    pub fn may_span_lines(&self, text: &str) -> bool {
        self.separator != Separator::Blanks && memchr::memchr(b'"', text.as_bytes()).is_some()
    }

    /// `line` is trimmed.
    pub(super) fn is_comment(&self, line: &str) -> bool {
        self.signs.iter().any(|sign| {
            let Some(rest) = line.strip_prefix(&sign.text) else { return false };
            match self.separator {
                _ if SPREADSHEET_ERRORS.iter().any(|error| line.starts_with(error)) => false,
                // A column may be called `#`.
                Separator::Byte(byte) if line.as_bytes().starts_with(&[b'#', byte]) => false,
                _ if !sign.starts_names || rest.starts_with(' ') => true,
                Separator::Byte(byte) => !rest.as_bytes().contains(&byte),
                Separator::Blanks => !rest.contains(char::is_whitespace),
            }
        })
    }

    /// Splits at blank space outside double quotes, up to a lone `#`.
    fn split_at_blanks<'t>(&self, mut line: &'t str, cells: &mut Cells<'t>) {
        while !line.is_empty() && cells.len() <= MAX_CELLS {
            let quoted = line.strip_prefix('"').and_then(|rest| rest.split_once('"'));
            let (cell, rest) = match quoted {
                Some(parts) => parts,
                None if self.has_dictionaries && line.starts_with('{') => (line, ""),
                None => split_tuple(line)
                    .or_else(|| line.split_once(char::is_whitespace))
                    .unwrap_or((line, "")),
            };
            if cell == "#" && quoted.is_none() && self.is_comment(cell) {
                return;
            }
            cells.push(cell.into());
            line = rest.trim_start();
        }
    }
}

/// A short Python tuple such as `(0, 1)`, and what follows it.
fn split_tuple(line: &str) -> Option<(&str, &str)> {
    let end = line.strip_prefix('(')?.bytes().take(256).position(|byte| byte == b')')? + 2;
    let (tuple, rest) = line.split_at(end);
    (tuple.contains(", ") && (rest.is_empty() || rest.starts_with(' '))).then_some((tuple, rest))
}

/// A pass over records, which leaves out blank ones and comments.
pub(crate) struct Records<'s, 't> {
    splitter: &'s Splitter,
    reader: Reader,
    /// Where that writes a field.
    unquoted: Vec<u8>,
    /// What is not read yet.
    pub rest: &'t str,
}

impl<'t> Records<'_, 't> {
    /// Fills `cells`, and returns the record as the file has it.
    pub fn next(&mut self, cells: &mut Cells<'t>) -> Result<Option<&'t str>, Fault> {
        while !self.rest.is_empty() {
            let (line, later) = split_line(self.rest);
            if line.is_empty() || self.splitter.is_comment(line) {
                self.rest = later;
                continue;
            }
            cells.clear();
            let raw = if self.splitter.separator == Separator::Blanks {
                self.splitter.split_at_blanks(line, cells);
                self.rest = later;
                line
            } else {
                self.split_delimited(cells)?
            };
            if cells.len() > MAX_CELLS {
                return Err(Fault::at(
                    raw,
                    format!("a row is past the limit of {} cells", MAX_CELLS - 1),
                ));
            }
            while cells.pop_if(|cell| cell.is_empty()).is_some() {}
            // A spreadsheet puts quotes round a comment that holds its separator.
            let is_quoted_comment = || {
                self.splitter.separator != Separator::Blanks
                    && matches!(&cells[..], [only] if self.splitter.is_comment(only))
            };
            if !cells.is_empty() && !is_quoted_comment() {
                return Ok(Some(raw));
            }
        }
        Ok(None)
    }

    /// Takes a CSV record, and returns it as the file has it.
    fn split_delimited(&mut self, cells: &mut Cells<'t>) -> Result<&'t str, Fault> {
        let start = self.rest;
        loop {
            if self.splitter.separator != Separator::Byte(b' ') {
                self.rest = self.rest.trim_start_matches(' ');
            }
            let (cell, is_last) = self
                .field()
                .ok_or_else(|| Fault::at(start, "a quote is opened and never closed"))?;
            cells.push(cell);
            if is_last || cells.len() > MAX_CELLS {
                let raw = &start[..start.len() - self.rest.len()];
                return Ok(raw.strip_suffix('\n').unwrap_or(raw));
            }
        }
    }

    /// Takes a field, trimmed, and says whether it ends its record. `None` if its quote is not closed.
    #[inline]
    fn field(&mut self) -> Option<(Cow<'t, str>, bool)> {
        let text = self.rest;
        if self.splitter.has_dictionaries && text.starts_with('{') {
            let dictionary;
            (dictionary, self.rest) = split_line(text);
            self.reader.reset();
            return Some((dictionary.into(), true));
        }
        let (mut length, mut filled) = (0, 0);
        let (is_last, end) = loop {
            let (result, read, written) =
                self.reader.read_field(&text.as_bytes()[length..], &mut self.unquoted[filled..]);
            length += read;
            filled += written;
            match result {
                // A field at the end of the text has no separator after it.
                ReadFieldResult::Field { record_end } => break (record_end, length - read.min(1)),
                ReadFieldResult::End => break (true, length),
                ReadFieldResult::OutputFull => self.unquoted.resize(2 * filled, 0),
                ReadFieldResult::InputEmpty => {}
            }
        };
        self.rest = &text[length..];
        let raw = &text[..end];
        let Some(opened) = raw.strip_prefix('"') else { return Some((raw.trim().into(), is_last)) };
        if let Some(inside) = opened.strip_suffix('"').filter(|inside| {
            inside.as_bytes() == &self.unquoted[..filled] && !inside.ends_with('"')
        }) {
            return Some((inside.trim().into(), is_last));
        }
        let is_closed = raw.matches('"').count().is_multiple_of(2)
            && (raw.trim_end().ends_with('"') || !raw.contains('\n'));
        is_closed.then(|| {
            (String::from_utf8_lossy(&self.unquoted[..filled]).trim().to_owned().into(), is_last)
        })
    }
}
