//! Solutions and results as the command prints them.

use std::fmt::Display;

use cmpopt::{Element, Error, Guarantee};
use serde_json::{Value, json};

use crate::Numbers;

/// A solution as the output shows it. The default is no solution.
#[derive(Default)]
pub struct Shown {
    /// In element numbers.
    pub elements: Value,
    /// The same in the file's own names.
    pub labels: Value,
    /// Worked out from the hidden weights, unless an outside judge holds them.
    pub value: Value,
}

impl Shown {
    /// `elements`, each under its `label`, with their total weight.
    pub(crate) fn sum<L: Into<Value>>(
        elements: &[Element],
        weights: Option<&Numbers>,
        label: impl Fn(Element) -> L,
    ) -> Self {
        Self {
            elements: json!(elements),
            labels: elements.iter().copied().map(label).collect(),
            value: weights.map(|weights| number(weights.total(elements))).into(),
        }
    }
}

/// What a finished run prints and writes.
#[derive(Default)]
pub struct Outcome {
    /// The solution.
    pub solution: Shown,
    /// Further keys of this command.
    pub extra: Vec<(&'static str, Value)>,
    /// The content for the run's [`Output`](super::Output).
    pub file: Option<Vec<u8>>,
    /// Whether that is a certificate, which is to say if its answers were votes.
    pub is_certificate: bool,
    /// What is proved of the solution, even if the run stopped early.
    pub proved: Option<Guarantee>,
    /// What went wrong after the solve. The result is printed all the same, but a contradiction
    /// takes its guarantee away.
    pub trouble: Option<Error<String>>,
}

impl From<Shown> for Outcome {
    fn from(solution: Shown) -> Self {
        Self { solution, ..Self::default() }
    }
}

impl Outcome {
    pub(crate) fn with(mut self, key: &'static str, value: impl Into<Value>) -> Self {
        self.extra.push((key, value.into()));
        self
    }

    pub(crate) fn certify(&mut self, certificate: String) {
        self.file = Some(certificate.into());
        self.is_certificate = true;
    }

    /// Adds further solutions, by number under the first key and by name under the second.
    pub(crate) fn with_sets(
        self,
        [key, labels_key]: [&'static str; 2],
        sets: impl Iterator<Item = Shown>,
    ) -> Self {
        let (elements, labels): (Vec<_>, Vec<_>) =
            sets.map(|set| (set.elements, set.labels)).unzip();
        self.with(key, elements).with(labels_key, labels)
    }
}

/// A decimal as a JSON number with all of its digits.
pub fn number(decimal: impl Display) -> Value {
    Value::Number(decimal.to_string().parse().expect("a decimal is a JSON number"))
}

/// Spells out control characters and direction overrides, which a terminal would act on.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    safe
}
