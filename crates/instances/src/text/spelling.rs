//! Names that differ only in case, in a kind of space, or in how a number is written.

use std::borrow::Cow;

use ahash::AHashMap;

use super::{Fault, quote};
use crate::choice::Choice;
use crate::{Decimal, Spelling};

/// These take no room.
const INVISIBLE: [char; 5] = ['\u{ad}', '\u{200b}', '\u{200e}', '\u{2060}', '\u{feff}'];

/// The value of a name such as `7`, `07`, `7.0` or `7e+00`. A `d` or a bare `e` is part of a code.
pub(crate) fn value(name: &str) -> Option<Decimal> {
    let is_figure = |byte: u8| byte.is_ascii_digit() || b"+-.eE".contains(&byte);
    let is_code = name.contains(['e', 'E']) && !name.contains(['.', '+', '-']);
    if is_code || !name.bytes().all(is_figure) {
        return None;
    }
    name.parse().ok()
}

/// The one spelling of a number, or else the visible letters with one plain space between words.
pub(crate) fn plain(name: &str) -> Cow<'_, str> {
    match value(name) {
        Some(number) => number.to_string().into(),
        None if name
            .split(' ')
            .all(|word| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_graphic())) =>
        {
            name.into()
        }
        None => Vec::from_iter(name.replace(INVISIBLE, "").split_whitespace()).join(" ").into(),
    }
}

/// The same in lower case. By way of upper case, both of the Greek sigmas become one.
pub(crate) fn caseless(name: &str) -> Cow<'_, str> {
    match plain(name) {
        lower if lower.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase()) => lower,
        ascii if ascii.is_ascii() => ascii.to_ascii_lowercase().into(),
        other => other.chars().flat_map(char::to_uppercase).flat_map(char::to_lowercase).collect(),
    }
}

/// For each of the different `names`, the position of the first that stands for the same thing.
pub(crate) fn firsts(names: &[String], given: Option<Spelling>) -> Result<Vec<u32>, Fault> {
    let by = |key: fn(&str) -> Cow<'_, str>| {
        let mut seen = AHashMap::with_capacity(names.len());
        Vec::from_iter(names.iter().zip(0..).map(|(name, at)| *seen.entry(key(name)).or_insert(at)))
    };
    let firsts = match given {
        Some(Spelling::Exact) => return Ok((0..names.len() as u32).collect()),
        Some(Spelling::Cased) => return Ok(by(plain)),
        Some(Spelling::Caseless) => return Ok(by(caseless)),
        None => by(caseless),
    };
    let later = firsts.iter().enumerate().filter(|&(at, &first)| at != first as usize);
    let mut pairs = later.map(|(at, &first)| [&names[first as usize], &names[at]]);
    let Some([a, b]) = pairs.find(|[a, b]| plain(a) != plain(b)) else { return Ok(firsts) };
    Choice::of(format!("{} and {}", quote(a), quote(b)))
        .or(true, "one name", "--names caseless", firsts)
        .or(true, "two", "--names cased", by(plain))
        .settle()
}
