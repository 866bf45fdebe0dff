//! From bytes to text: the one place that deals with compression, encodings and line ends.

pub(crate) mod chunks;
mod decode;
mod fault;
pub(crate) mod spelling;
mod strings;
mod unpack;
pub(crate) mod words;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::InputError;
pub(crate) use crate::error::quote;
pub(crate) use fault::{Fault, LineCounter};
pub(crate) use strings::Strings;

/// The decoded contents of a file, ready for any reader.
#[derive(Clone, Debug)]
pub struct Text {
    pub(crate) name: String,
    /// With `\n` as the only line end.
    pub(crate) body: String,
    pub(crate) encoding: &'static str,
    pub(crate) notes: Vec<String>,
}

impl Text {
    /// Reads a file, or standard input for `-`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::open_as(path, None)
    }

    /// Like [`open`](Self::open). An `encoding`, such as `windows-1251`, overrules the guess for a
    /// file with no byte-order mark.
    pub fn open_as(path: impl AsRef<Path>, encoding: Option<&str>) -> Result<Self, InputError> {
        let path = path.as_ref();
        if path == Path::new("-") {
            return Self::new("standard input", unpack::read(std::io::stdin().lock()), encoding);
        }
        let bytes = File::open(path).map_err(|error| InputError::new(error.to_string()));
        let bytes = bytes.and_then(unpack::read_file);
        Self::new(&path.display().to_string(), bytes, encoding)
    }

    /// Reads plain bytes, or those of gzip, bzip2, xz or zstd, in UTF-8, UTF-16 or a legacy code
    /// page. Messages call the input `name`, whose extension is also a hint at the format.
    pub fn read(name: &str, source: impl Read) -> Result<Self, InputError> {
        Self::new(name, unpack::read(source), None)
    }

    fn new(
        name: &str,
        bytes: Result<Vec<u8>, InputError>,
        encoding: Option<&str>,
    ) -> Result<Self, InputError> {
        let decoded = bytes.and_then(|bytes| decode::decode(bytes, encoding));
        let (body, used) = decoded.map_err(|error| error.within(name))?;
        let is_guessed = encoding.is_none() && !used.name().starts_with("UTF");
        let notes =
            Vec::from_iter(is_guessed.then(|| format!("not UTF-8, so read as {}", used.name())));
        Ok(Self { name: name.to_owned(), body, encoding: used.name(), notes })
    }

    /// The decoded text, with `\n` as its only line end.
    pub fn as_str(&self) -> &str {
        &self.body
    }

    /// The name's extension in lower case, looking through that of a compressor.
    pub(crate) fn extension(&self) -> String {
        let name = self.name.to_lowercase();
        let mut parts = name.split('.').skip(1).collect::<Vec<_>>();
        parts.pop_if(|last| ["gz", "bz2", "xz", "zst"].contains(last));
        parts.pop().unwrap_or_default().to_owned()
    }

    /// The first few kilobytes, from the first character that is not blank.
    pub(crate) fn opening(&self) -> &str {
        let body = self.body.trim_start();
        body.char_indices().nth(4096).map_or(body, |(end, _)| &body[..end])
    }

    /// Each line that is not blank, trimmed.
    pub(crate) fn lines(&self) -> impl Iterator<Item = &str> + Clone {
        self.body.lines().map(str::trim).filter(|line| !line.is_empty())
    }

    /// All that follows the line on which `part` of this text ends.
    pub(crate) fn after(&self, part: &str) -> &str {
        let rest = &self.body[self.offset(part) + part.len()..];
        rest.split_once('\n').map_or(&rest[rest.len()..], |(_, later)| later)
    }

    /// All up to `part` of this text.
    pub(crate) fn before(&self, part: &str) -> &str {
        &self.body[..self.offset(part)]
    }

    /// All from `part` of this text on.
    pub(crate) fn from(&self, part: &str) -> &str {
        &self.body[self.offset(part)..]
    }

    fn offset(&self, part: &str) -> usize {
        part.as_ptr().addr() - self.body.as_ptr().addr()
    }
}

/// The first few of users' `names`, each in quotes.
pub(crate) fn quote_all(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    const SHOWN: usize = 40;
    let mut quoted: Vec<String> =
        names.into_iter().take(SHOWN + 1).map(|name| quote(name.as_ref())).collect();
    if let Some(surplus) = quoted.get_mut(SHOWN) {
        *surplus = "...".into();
    }
    quoted.join(", ")
}

/// "1 loop" or "2 loops".
pub(crate) fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
