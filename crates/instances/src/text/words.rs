//! Counts, indices and lines of plain integers, in the formats that consist of those.

use super::{Fault, quote};
use crate::Decimal;

/// A count in a header, at most `limit`.
pub(crate) fn count(word: &str, what: &str, limit: usize) -> Result<usize, Fault> {
    let cause = match word.parse::<usize>() {
        Ok(count) if count <= limit => return Ok(count),
        _ if is_digits(word) => {
            format!("{} {what} are past the limit of {limit}", &word[..word.len().min(48)])
        }
        _ => format!("{} is not a number of {what}", quote(word)),
    };
    Err(Fault::at(word, cause))
}

/// An index from 1 to `size`, as an element numbered from 0.
pub(crate) fn index(word: &str, what: &str, size: usize) -> Result<u32, Fault> {
    match word.parse::<u32>() {
        Ok(number @ 1..) if number as usize <= size => Ok(number - 1),
        _ => Err(Fault::at(word, format!("{} is not a {what} from 1 to {size}", quote(word)))),
    }
}

pub(crate) fn is_digits(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// The first few words of a line: more than any header has, however long the line is.
pub(crate) fn first_words(line: &str) -> Vec<&str> {
    line.split_whitespace().take(8).collect()
}

/// The first line of `text`, trimmed, and the rest.
#[inline]
pub(crate) fn split_line(text: &str) -> (&str, &str) {
    let end = memchr::memchr(b'\n', text.as_bytes()).map_or(text.len(), |at| at + 1);
    let (line, rest) = text.split_at(end);
    (line.trim(), rest)
}

/// The plain integer that starts at `bytes[at]`, and where it ends. Plain means one to eight digits
/// with no leading zero, and so one spelling for each value. It fails within nine bytes of the end.
#[inline(always)]
pub(crate) fn plain_integer(bytes: &[u8], at: usize) -> Option<(u32, usize)> {
    const ONES: u64 = 0x0101_0101_0101_0101;
    let (word, _) = bytes.get(at..at + 9)?.split_first_chunk::<8>()?;
    // A digit becomes its value, and any other byte something above nine.
    let digits = u64::from_le_bytes(*word) ^ (0x30 * ONES);
    let others = (digits | ((digits & (0x7f * ONES)) + 0x76 * ONES)) & (0x80 * ONES);
    let length = others.trailing_zeros() as usize / 8;
    if length == 0 || (length > 1 && digits & 0xff == 0) {
        return None;
    }
    // With zeros in front, neighbours are joined into twos, then fours, then the whole.
    let ones = digits << (64 - 8 * length);
    let twos = (ones.wrapping_mul(10) + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos.wrapping_mul(100) + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    Some(((fours.wrapping_mul(10_000) + (fours >> 32)) as u32, at + length))
}

/// Reads a line that is just `numbers.len()` plain integers, each pair with one of the `gaps` between
/// them, from `bytes[at]` on. Returns where the next line starts. Any other line is left to a parser
/// that knows the whole format.
#[inline(always)]
pub(crate) fn plain_line(
    bytes: &[u8],
    at: usize,
    gaps: [u8; 2],
    numbers: &mut [u32],
) -> Option<usize> {
    let at = plain_numbers(bytes, at, gaps, numbers)?;
    (bytes[at] == b'\n').then_some(at + 1)
}

/// Like [`plain_line`], where the last number may have a point and up to ten decimals. Only its whole
/// part is among the `numbers`, and all of it is returned.
#[inline(always)]
pub(crate) fn plain_line_with_decimals(
    bytes: &[u8],
    at: usize,
    gaps: [u8; 2],
    numbers: &mut [u32],
) -> Option<(Decimal, usize)> {
    let mut at = plain_numbers(bytes, at, gaps, numbers)?;
    let mut digits = u64::from(*numbers.last()?);
    let mut places = 0;
    if bytes[at] == b'.' {
        at += 1;
        while places < 10 && bytes.get(at)?.is_ascii_digit() {
            digits = 10 * digits + u64::from(bytes[at] - b'0');
            places += 1;
            at += 1;
        }
    }
    (*bytes.get(at)? == b'\n').then(|| (Decimal::new(digits.into(), -places), at + 1))
}

/// Returns where the last number ends.
#[inline(always)]
fn plain_numbers(bytes: &[u8], mut at: usize, gaps: [u8; 2], numbers: &mut [u32]) -> Option<usize> {
    let (last, others) = numbers.split_last_mut()?;
    for number in others {
        (*number, at) = plain_integer(bytes, at)?;
        if bytes[at] != gaps[0] && bytes[at] != gaps[1] {
            return None;
        }
        at += 1;
    }
    (*last, at) = plain_integer(bytes, at)?;
    Some(at)
}

/// The gaps between words.
pub(crate) const BLANKS: [u8; 2] = [b' ', b'\t'];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_lines_agree_with_the_standard_parser_or_are_left_alone() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut taken = 0;
        for _ in 0..200_000 {
            let alphabet: Vec<char> = "01234567890123456789  /:é".chars().collect();
            let line: String =
                (0..rng.usize(1..14)).map(|_| alphabet[rng.usize(..alphabet.len())]).collect();
            let plain = |word: &str| {
                word.parse::<u32>().ok().filter(|n| n.to_string() == word && word.len() <= 8)
            };
            let expected = line.split_once(' ').and_then(|(a, b)| Some([plain(a)?, plain(b)?]));
            let mut numbers = [0; 2];
            let end = plain_line(format!("{line}\n12345678").as_bytes(), 0, BLANKS, &mut numbers);
            assert_eq!(end.map(|end| (numbers, end)), expected.map(|both| (both, line.len() + 1)));
            taken += usize::from(end.is_some());
        }
        assert!(taken > 10_000);
    }

    #[test]
    fn plain_decimals_agree_with_the_general_parser() {
        for (weight, is_plain) in [
            ("0.05", true),
            ("120", true),
            ("99999999.9999999999", true),
            ("1.00000000001", false),
            ("1.5e3", false),
            ("1.2.3", false),
        ] {
            let line = format!("7 {weight}\n12345678");
            let read = plain_line_with_decimals(line.as_bytes(), 0, BLANKS, &mut [0; 2]);
            assert_eq!(read, is_plain.then(|| (weight.parse().unwrap(), weight.len() + 3)));
        }
    }
}
