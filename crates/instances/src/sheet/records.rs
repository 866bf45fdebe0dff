//! Splitting text into records and cells. A cell is borrowed, unless it has a doubled quote to undo.

use std::borrow::Cow;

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
        Records { splitter: self, rest: text }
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

    /// Splits the record at the start of `text`, comment or not, and returns it with what follows.
    pub(super) fn split<'t>(
        &self,
        text: &'t str,
        cells: &mut Cells<'t>,
    ) -> Result<(&'t str, &'t str), Fault> {
        cells.clear();
        let (raw, rest) = match self.separator {
            Separator::Blanks => {
                let (line, rest) = split_line(text);
                self.split_at_blanks(line, cells);
                (line, rest)
            }
            Separator::Byte(separator) => self.split_at_byte(text, separator, cells)?,
        };
        if cells.len() > MAX_CELLS {
            return Err(Fault::at(
                raw,
                format!("a row is past the limit of {} cells", MAX_CELLS - 1),
            ));
        }
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        Ok((raw, rest))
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

    fn split_at_byte<'t>(
        &self,
        text: &'t str,
        separator: u8,
        cells: &mut Cells<'t>,
    ) -> Result<(&'t str, &'t str), Fault> {
        let mut rest = text;
        loop {
            let start = if separator == b' ' { rest } else { rest.trim_start_matches(' ') };
            let quoted = start.strip_prefix('"').and_then(closing_quote);
            // After a blank, a quote counts only if it is closed on its line.
            let is_spaced = start.len() < rest.len();
            let quoted = quoted.filter(|(inside, _)| !is_spaced || !inside.contains('\n'));
            if quoted.is_none() && rest.starts_with('"') {
                return Err(Fault::at(text, "a quote is opened and never closed"));
            }
            let bare = quoted.map_or(start, |(_, after)| after);
            let stop =
                if self.has_dictionaries && bare.starts_with('{') { b'\n' } else { separator };
            let end = bare.bytes().position(|byte| byte == stop || byte == b'\n');
            let (bare, after) = bare.split_at(end.unwrap_or(bare.len()));
            cells.push(match quoted {
                None => bare.trim().into(),
                Some((inside, _)) if bare.trim().is_empty() && !inside.contains('"') => {
                    inside.trim().into()
                }
                Some((inside, _)) if inside.contains('\n') && !bare.trim().is_empty() => {
                    return Err(Fault::at(text, "a quote is opened and never closed"));
                }
                Some((inside, _)) => (inside.replace("\"\"", "\"") + bare).trim().to_owned().into(),
            });
            rest = after.get(1..).unwrap_or(after);
            if after.as_bytes().first() != Some(&separator) || cells.len() > MAX_CELLS {
                return Ok((&text[..text.len() - after.len()], rest));
            }
        }
    }
}

/// A short Python tuple such as `(0, 1)`, and what follows it.
fn split_tuple(line: &str) -> Option<(&str, &str)> {
    let end = line.strip_prefix('(')?.bytes().take(256).position(|byte| byte == b')')? + 2;
    let (tuple, rest) = line.split_at(end);
    (tuple.contains(", ") && (rest.is_empty() || rest.starts_with(' '))).then_some((tuple, rest))
}

/// The text up to the first quote that is not doubled, and that after it.
fn closing_quote(text: &str) -> Option<(&str, &str)> {
    let mut at = 0;
    loop {
        at += text[at..].find('"')?;
        if !text[at + 1..].starts_with('"') {
            return Some((&text[..at], &text[at + 1..]));
        }
        at += 2;
    }
}

/// A pass over records, which leaves out blank ones and comments.
pub(crate) struct Records<'s, 't> {
    splitter: &'s Splitter,
    /// What is not read yet.
    pub rest: &'t str,
}

impl<'t> Records<'_, 't> {
    /// Fills `cells`, and returns the record as the file has it.
    pub fn next(&mut self, cells: &mut Cells<'t>) -> Result<Option<&'t str>, Fault> {
        while !self.rest.is_empty() {
            let (line, later) = split_line(self.rest);
            if self.splitter.is_comment(line) {
                self.rest = later;
                continue;
            }
            let raw;
            (raw, self.rest) = self.splitter.split(self.rest, cells)?;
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
}
