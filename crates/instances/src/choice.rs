//! The one place where a file's open choices are decided.
//!
//! What a flag or the file declares is no choice. Anything else has a few candidates, of which the file rules some
//! out. If those that survive agree, reading goes on. If they differ, the file is refused.

use std::fmt::Display;

use crate::text::Fault;

/// Something that a file leaves open, with the candidates that it has not ruled out.
pub(crate) struct Choice<T> {
    subject: String,
    survivors: Vec<Survivor<T>>,
    /// The first candidate, if it fell. With no survivor, reading goes on that way and finds the mistake.
    usual: Option<T>,
}

struct Survivor<T> {
    meaning: String,
    /// What the user gives to get it.
    flag: String,
    value: T,
}

impl<T> Choice<T> {
    /// The `subject` starts a sentence that goes on with "could be".
    pub fn of(subject: impl Display) -> Self {
        Self { subject: subject.to_string(), survivors: Vec::new(), usual: None }
    }

    /// Adds a candidate, which `survives` if the file fits it. Any but the first also needs evidence of its own.
    #[must_use]
    pub fn or(
        mut self,
        survives: bool,
        meaning: impl Display,
        flag: impl Display,
        value: T,
    ) -> Self {
        if survives {
            self.survivors.push(Survivor {
                meaning: meaning.to_string(),
                flag: flag.to_string(),
                value,
            });
        } else if self.survivors.is_empty() {
            self.usual.get_or_insert(value);
        }
        self
    }

    /// The first survivor, if all give the same instance by `agree`.
    pub fn settle_by(self, agree: impl Fn(&T, &T) -> bool) -> Result<T, Fault> {
        let mut survivors = self.survivors.into_iter();
        let Some(first) = survivors.next() else {
            return Ok(self.usual.expect("a choice has a candidate"));
        };
        let Some(rival) = survivors.find(|other| !agree(&first.value, &other.value)) else {
            return Ok(first.value);
        };
        let meanings = format!("{} or {}", first.meaning, rival.meaning);
        let flags = format!("{} or {}", first.flag, rival.flag);
        Err(Fault::ambiguous(format!("{} could be {meanings}; give {flags}", self.subject)))
    }
}

impl<T: PartialEq> Choice<T> {
    /// The one value that survives.
    pub fn settle(self) -> Result<T, Fault> {
        self.settle_by(T::eq)
    }

    /// The same, for a choice about this `part` of the text.
    pub fn settle_at(self, part: &str) -> Result<T, Fault> {
        self.settle().map_err(|fault| fault.placed(part))
    }
}

/// A flag with the user's own text as its `value`, such that a shell takes that as text.
pub(crate) fn flag(name: &str, value: &str) -> String {
    if !value.is_empty() && value.chars().all(|c| c.is_alphanumeric() || "_,.".contains(c)) {
        return format!("{name} {value}");
    }
    format!("{name} '{}'", value.replace('\'', r"'\''"))
}
