//! Names that differ only in case, in a kind of space, or in how a number is written.

use std::hash::{BuildHasher, Hash, Hasher};

use ahash::{AHashMap, RandomState};

use super::quote;
use crate::Decimal;

/// These take no room.
const INVISIBLE: [char; 5] = ['\u{ad}', '\u{200b}', '\u{200e}', '\u{2060}', '\u{feff}'];

/// The value of a name such as `7`, `07`, `7.0` or `7e+00`. A `d` or a bare `e` is part of a code.
pub(crate) fn value(name: &str) -> Option<Decimal> {
    let is_figure = |byte: u8| byte.is_ascii_digit() || b"+-.eE".contains(&byte);
    let is_code = name.contains(['e', 'E']) && !name.contains(['.', '+', '-']) && name.len() > 4;
    if is_code || !name.bytes().all(is_figure) {
        return None;
    }
    name.parse().ok()
}

/// The characters in lower case, with one plain space before each word.
fn folded(name: &str) -> impl Iterator<Item = char> {
    let letters = name.split_whitespace().flat_map(|word| [' '].into_iter().chain(word.chars()));
    // By way of upper case, both of the Greek sigmas become one.
    let visible = letters.filter(|letter| !INVISIBLE.contains(letter));
    visible.flat_map(char::to_uppercase).flat_map(char::to_lowercase)
}

pub(crate) fn are_alike(a: &str, b: &str) -> bool {
    match (value(a), value(b)) {
        (None, None) => folded(a).eq(folded(b)),
        (a, b) => a == b,
    }
}

/// Equal for names that [are alike](are_alike).
fn hash(name: &str, state: &RandomState, buffer: &mut String) -> u64 {
    let mut hasher = state.build_hasher();
    buffer.clear();
    match value(name) {
        Some(number) => number.hash(&mut hasher),
        None if name.bytes().all(|byte| byte.is_ascii_graphic()) => {
            buffer.extend([" ", name]);
            buffer.make_ascii_lowercase();
        }
        None => buffer.extend(folded(name)),
    }
    buffer.hash(&mut hasher);
    hasher.finish()
}

/// Points out the first two of the different `names` that are alike. They are those of `things`.
pub(crate) fn note_lookalikes(names: &[String], things: &str) -> Option<String> {
    let state = RandomState::new();
    let mut buffer = String::new();
    let mut seen = AHashMap::with_capacity(names.len());
    let mut pairs = names.iter().filter_map(|name| {
        let earlier = seen.insert(hash(name, &state, &mut buffer), name)?;
        are_alike(earlier, name).then(|| [quote(earlier), quote(name)])
    });
    let [a, b] = pairs.next()?;
    let more = match pairs.count() {
        0 => String::new(),
        count => format!(" (and {count} more such)"),
    };
    Some(format!("{a} and {b} are two {things}{more}; spell them alike if they are one"))
}
