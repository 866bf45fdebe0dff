//! Generator specifications with sizes to fill in, such as `planted:n={n},cut={n/16}`.

/// Replaces each `{n}`, `{n*n}`, `{n*2}` or `{n/2}`.
pub(crate) fn substitute(template: &str, size: u64) -> Option<String> {
    let mut parts = template.split('{');
    let mut text = parts.next()?.to_owned();
    for part in parts {
        let (formula, rest) = part.split_once('}')?;
        let operand = |word: &str| if word == "n" { Some(size) } else { word.parse().ok() };
        let value = match formula.replace(' ', "").strip_prefix('n')?.split_at_checked(1) {
            None if formula.trim() == "n" => size,
            Some(("*", factor)) => size.checked_mul(operand(factor)?)?,
            Some(("/", divisor)) => size.checked_div(operand(divisor)?)?,
            _ => return None,
        };
        text += &format!("{value}{rest}");
    }
    Some(text)
}

/// The template for people, with each formula as the range that it covers over `sizes`.
pub(crate) fn in_words(template: &str, sizes: &[u64]) -> String {
    let ends = [sizes.iter().min(), sizes.iter().max()];
    let setting = |setting: &str| {
        let Some((key, value)) = setting.split_once('=') else { return setting.trim().to_owned() };
        let [low, high] = ends.map(|size| substitute(value.trim(), size.copied().unwrap_or(0)));
        let range = if low == high { low } else { low.zip(high).map(|(a, b)| a + " to " + &b) };
        format!("{} = {}", key.trim(), range.unwrap_or_default())
    };
    let (family, settings) = template.split_once(':').unwrap_or((template, ""));
    format!("{family} ({})", settings.split(',').map(setting).collect::<Vec<_>>().join(", "))
}
