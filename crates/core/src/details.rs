//! What is shown of a solution that is known by its totals of some criteria.

/// What a search over criteria shows of a solution, besides its elements.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Details {
    /// Its total of each criterion, rounded.
    pub totals: Vec<f64>,
    /// The same with all of their digits, as JSON numbers.
    pub decimals: Vec<String>,
    /// What its optimiser calls it.
    pub label: Option<String>,
}

// No total is ever NaN.
impl Eq for Details {}

impl Details {
    /// `None` unless each of `decimals` is written like `12` or `-0.75`.
    pub fn new(decimals: Vec<String>, label: Option<String>) -> Option<Self> {
        let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
        let rounded = |text: &String| {
            let unsigned = text.strip_prefix('-').unwrap_or(text);
            let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, "0"));
            let is_padded = whole.len() > 1 && whole.starts_with('0');
            text.parse().ok().filter(|_| is_digits(whole) && is_digits(fraction) && !is_padded)
        };
        let totals = decimals.iter().map(rounded).collect::<Option<_>>()?;
        Some(Self { totals, decimals, label })
    }
}
