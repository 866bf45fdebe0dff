//! Encodings and line ends.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};

use super::quote;
use crate::{InputError, memory};

/// The text, and its encoding. That is the one with this `label`, or else UTF-8, or else chardetng's guess. A
/// byte-order mark overrules them all.
pub(super) fn decode(
    bytes: Vec<u8>,
    label: Option<&str>,
) -> Result<(String, &'static Encoding), InputError> {
    let named = |label: &str| {
        Encoding::for_label_no_replacement(label.as_bytes())
            .ok_or_else(|| InputError::new(format!("there is no encoding {}", quote(label))))
    };
    let (text, encoding) = match label.map(named).transpose()? {
        Some(encoding) if encoding != UTF_8 => convert(&bytes, encoding)?,
        given => match String::from_utf8(bytes) {
            Ok(text) if !text.starts_with('\u{feff}') => (text, UTF_8),
            Ok(marked) => convert(marked.as_bytes(), UTF_8)?,
            Err(error) => {
                convert(error.as_bytes(), given.unwrap_or_else(|| guess(error.as_bytes())))?
            }
        },
    };
    let is_plain = memchr::memchr2(0, b'\r', text.as_bytes()).is_none();
    if !is_plain && memchr::memchr(0, text.as_bytes()).is_some() {
        return Err(not_text());
    }
    let mut text = if is_plain { text } else { with_plain_line_ends(text) };
    // DOS ends a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    Ok((text, encoding))
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}

fn convert(
    bytes: &[u8],
    encoding: &'static Encoding,
) -> Result<(String, &'static Encoding), InputError> {
    memory::ensure(bytes.len(), 3, "bytes to convert")?;
    match encoding.decode(bytes) {
        (text, used, false) => Ok((text.into_owned(), used)),
        (_, _, true) => Err(not_text()),
    }
}

fn not_text() -> InputError {
    InputError::new(
        "this is not text, plain or under gzip, bzip2, xz or zstd; unpack an archive, export a workbook as CSV, \
         or name the text's --encoding",
    )
}

/// Turns `\r\n`, `\r\r\n` and a lone `\r` into `\n`, in place.
fn with_plain_line_ends(text: String) -> String {
    let mut bytes = text.into_bytes();
    let mut read = 0;
    let mut written = 0;
    while let Some(length) = memchr::memchr(b'\r', &bytes[read..]) {
        bytes.copy_within(read..read + length, written);
        read += length;
        written += length;
        read += match bytes[read..] {
            [b'\r', b'\r', b'\n', ..] => 3,
            [b'\r', b'\n', ..] => 2,
            _ => 1,
        };
        bytes[written] = b'\n';
        written += 1;
    }
    bytes.drain(written..read);
    String::from_utf8(bytes).expect("only ASCII has changed")
}
