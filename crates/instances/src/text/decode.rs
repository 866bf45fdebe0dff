//! Encodings and line ends.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::quote;
use crate::{InputError, memory};

/// How many bytes, from the first that is not ASCII, a code page is guessed from.
const SAMPLE: usize = 1 << 20;

pub(super) fn decode(
    bytes: Vec<u8>,
    label: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<String, InputError> {
    let named = |label: &str| {
        Encoding::for_label_no_replacement(label.as_bytes())
            .ok_or_else(|| InputError::new(format!("there is no encoding {}", quote(label))))
    };
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let text = match marked.or(label.map(named).transpose()?).or_else(|| unmarked_utf16(&bytes)) {
        Some(encoding) => convert(bytes, encoding)?,
        None => String::from_utf8(bytes).or_else(|error| {
            let bytes = error.into_bytes();
            let encoding = guess_code_page(&bytes, notes);
            convert(bytes, encoding)
        })?,
    };
    let is_plain = memchr::memchr2(0, b'\r', text.as_bytes()).is_none();
    if !is_plain && memchr::memchr(0, text.as_bytes()).is_some() {
        return Err(InputError::new(
            "this is binary data, or text in an encoding that is not read; save it as UTF-8 text",
        ));
    }
    let mut text = if is_plain { text } else { with_plain_line_ends(text) };
    // DOS ends a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    Ok(text)
}

/// ASCII in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |offset| bytes.iter().take(64).skip(offset).step_by(2).filter(|&&b| b == 0).count();
    match (zeros(0), zeros(1)) {
        (0, 2..) => Some(UTF_16LE),
        (2.., 0) => Some(UTF_16BE),
        _ => None,
    }
}

fn convert(mut bytes: Vec<u8>, encoding: &'static Encoding) -> Result<String, InputError> {
    let invalid = || {
        let name = encoding.name();
        InputError::new(format!("the text is not valid {name}; name its own with --encoding"))
    };
    if encoding == UTF_8 {
        bytes.drain(..Encoding::for_bom(&bytes).map_or(0, |(_, length)| length));
        return String::from_utf8(bytes).map_err(|_| invalid());
    }
    memory::ensure(bytes.len(), 3, "bytes to convert")?;
    match encoding.decode(&bytes) {
        (text, _, false) => Ok(text.into_owned()),
        (_, _, true) => Err(invalid()),
    }
}

/// A few accents say little, so Windows-1252 stands unless it makes nonsense of the text.
fn guess_code_page(bytes: &[u8], notes: &mut Vec<String>) -> &'static Encoding {
    let rest = &bytes[Encoding::ascii_valid_up_to(bytes).saturating_sub(16)..];
    let sample = &rest[..rest.len().min(SAMPLE)];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, sample.len() == rest.len());
    let detected = detector.guess(None, Utf8Detection::Deny);
    let is_western = looks_western(&WINDOWS_1252.decode_without_bom_handling(sample).0);
    let chosen = if is_western { WINDOWS_1252 } else { detected };
    let rival = if chosen == detected { "another" } else { detected.name() };
    notes.push(format!(
        "not UTF-8, so read as {}; if it is {rival}, give --encoding",
        chosen.name()
    ));
    chosen
}

/// Western text has no long run of accents, and no stray symbol inside a word.
fn looks_western(text: &str) -> bool {
    let is_stray =
        |c: char| !c.is_ascii() && !c.is_alphabetic() && !"‘’“”«»–—…·\u{a0}°€™®©²´".contains(c);
    let chars: Vec<char> = text.chars().collect();
    let touches_letter =
        |pair: &[char]| pair.iter().any(|&c| is_stray(c)) && pair.iter().any(|c| c.is_alphabetic());
    let is_accents = |run: &[char]| run.iter().all(|c| !c.is_ascii() && c.is_alphabetic());
    !chars.windows(2).any(touches_letter) && !chars.windows(4).any(is_accents)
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
