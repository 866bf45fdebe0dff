//! From bytes to text: the one place that deals with compression, encodings and line ends.

mod numbers;
mod records;

use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::InputError;
pub(crate) use numbers::{Numbers, looks_numeric};
pub(crate) use records::Dialect;

/// The most bytes that an input may have once it is decompressed.
const MAX_BYTES: u64 = 4 << 30;

/// The decoded contents of a file, ready for any reader.
#[derive(Clone, Debug)]
pub struct Text {
    pub(crate) name: String,
    /// With `\n` as the only line end.
    pub(crate) body: String,
    pub(crate) notes: Vec<String>,
}

impl Text {
    /// Reads a file, or standard input for `-`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, InputError> {
        let path = path.as_ref();
        if path == Path::new("-") {
            return Self::read("standard input", std::io::stdin().lock());
        }
        let name = path.display().to_string();
        match std::fs::File::open(path) {
            Ok(file) => Self::read(&name, file),
            Err(error) => Err(InputError::new(error.to_string()).within(&name)),
        }
    }

    /// Reads gzipped or plain bytes in UTF-8, UTF-16 or Windows-1252. Messages call the input
    /// `name`, whose extension is also a hint at the format.
    pub fn read(name: &str, source: impl Read) -> Result<Self, InputError> {
        let mut notes = Vec::new();
        let body = unpack(source).and_then(|bytes| decode(bytes, &mut notes));
        Ok(Self { name: name.to_owned(), body: body.map_err(|e| e.within(name))?, notes })
    }

    /// The decoded text, with `\n` as its only line end.
    pub fn as_str(&self) -> &str {
        &self.body
    }

    /// The name's extension in lower case, looking through `.gz`.
    pub(crate) fn extension(&self) -> String {
        let name = self.name.to_lowercase();
        let name = name.strip_suffix(".gz").unwrap_or(&name);
        name.rsplit_once('.').map_or("", |(_, extension)| extension).to_owned()
    }

    /// Each line, trimmed, with its number.
    pub(crate) fn lines(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        (1..).zip(self.body.lines().map(str::trim))
    }
}

fn unpack(source: impl Read) -> Result<Vec<u8>, InputError> {
    fn slurp(source: impl Read, trouble: &str) -> Result<Vec<u8>, InputError> {
        let mut bytes = Vec::new();
        match source.take(MAX_BYTES + 1).read_to_end(&mut bytes) {
            Ok(length) if length as u64 <= MAX_BYTES => Ok(bytes),
            Ok(_) => Err(InputError::new("the input is past the limit of 4 GiB")),
            Err(error) => Err(InputError::new(format!("{trouble}{error}"))),
        }
    }
    let bytes = slurp(source, "")?;
    if bytes.starts_with(&[0x1f, 0x8b]) {
        return slurp(flate2::read::MultiGzDecoder::new(&bytes[..]), "the gzip data is damaged: ");
    }
    Ok(bytes)
}

fn decode(bytes: Vec<u8>, notes: &mut Vec<String>) -> Result<String, InputError> {
    let zeros = |offset| bytes.iter().take(64).skip(offset).step_by(2).filter(|&&b| b == 0).count();
    let wide = match (zeros(0), zeros(1)) {
        (0, 2..) => Some(UTF_16LE),
        (2.., 0) => Some(UTF_16BE),
        _ => None,
    };
    let mut text = match Encoding::for_bom(&bytes).map(|(encoding, _)| encoding).or(wide) {
        Some(encoding) => match encoding.decode(&bytes) {
            (text, _, false) => text.into_owned(),
            _ => return Err(InputError::new(format!("the text is not valid {}", encoding.name()))),
        },
        None => String::from_utf8(bytes).unwrap_or_else(|error| {
            notes.push("not UTF-8, so read as Windows-1252".into());
            WINDOWS_1252.decode(error.as_bytes()).0.into_owned()
        }),
    };
    if text.contains('\0') {
        return Err(InputError::new(
            "this is binary data, or text in an encoding that is not read; save it as UTF-8 text",
        ));
    }
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // DOS ends a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    Ok(text)
}

/// Users' text for a message: in quotes, escaped, and cut short.
pub(crate) fn quote(text: &str) -> String {
    match text.char_indices().nth(48) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// A count or index in a header or an entry, at most `limit`.
pub(crate) fn count(
    word: &str,
    what: &str,
    limit: usize,
    line: usize,
) -> Result<usize, InputError> {
    let cause = match word.parse::<usize>() {
        Ok(count) if count <= limit => return Ok(count),
        _ if !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit()) => {
            format!("{word} {what} are past the limit of {limit}")
        }
        _ => format!("{} is not a number of {what}", quote(word)),
    };
    Err(InputError::at(line, cause))
}

/// An index from 1 to `size`, as an element numbered from 0.
pub(crate) fn index(word: &str, what: &str, size: usize, line: usize) -> Result<u32, InputError> {
    match word.parse::<u32>() {
        Ok(number @ 1..) if number as usize <= size => Ok(number - 1),
        _ => Err(InputError::at(line, format!("{} is not a {what} from 1 to {size}", quote(word)))),
    }
}

/// "1 loop" or "2 loops".
pub(crate) fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
