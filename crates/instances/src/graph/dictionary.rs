//! The Python dictionaries that NetworkX writes after each edge, such as `{'weight': 4}`.

/// Each key and its value. A NumPy scalar such as `np.float64(0.5)` gives its number.
pub(super) fn entries(dictionary: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut rest = dictionary.strip_prefix('{').unwrap_or_default();
    std::iter::from_fn(move || {
        let (key, after_key) = up_to(rest, &[':'])?;
        let (value, after_value) = up_to(after_key, &[',', '}'])?;
        rest = after_value;
        let scalar =
            value.strip_prefix("np.").and_then(|call| call.strip_suffix(')')?.split_once('('));
        Some((key.trim_matches(['\'', '"']), scalar.map_or(value, |(_, number)| number)))
    })
}

/// The trimmed text before the first of `stops` that is outside quotes and brackets, and that after.
fn up_to<'a>(text: &'a str, stops: &[char]) -> Option<(&'a str, &'a str)> {
    let mut depth = 0usize;
    let mut quote = None;
    let mut chars = text.char_indices();
    loop {
        let (at, c) = chars.next()?;
        match (quote, c) {
            (Some(_), '\\') => _ = chars.next(),
            (Some(opened), _) => quote = (c != opened).then_some(opened),
            (None, _) if depth == 0 && stops.contains(&c) => {
                return Some((text[..at].trim(), &text[at + 1..]));
            }
            (None, '\'' | '"') => quote = Some(c),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            (None, _) => {}
        }
    }
}

/// The value of `key`, without its quotes.
pub(super) fn get<'a>(dictionary: &'a str, key: &str) -> Option<&'a str> {
    let (_, value) = entries(dictionary).find(|(own, _)| *own == key)?;
    Some(value.trim_matches(['\'', '"']))
}
