//! The kinds of certificate, as outputs.

use crate::OutputKind;

/// Each starts with the name of its format.
fn has_format(head: &str, name: &str) -> bool {
    let compact = String::from_iter(head.chars().filter(|c| !c.is_whitespace()).take(64));
    compact.starts_with(&format!("{{\"format\":\"{name}\""))
}

pub(crate) const OF_CHOICE: OutputKind = OutputKind {
    noun: "certificate of a choice",
    starts: |head| has_format(head, "cmpopt-certificate"),
};
pub(crate) const OF_SEARCH: OutputKind = OutputKind {
    noun: "certificate of a search over criteria",
    starts: |head| has_format(head, "cmpopt-criteria-certificate"),
};
pub(crate) const OF_CUT: OutputKind = OutputKind {
    noun: "certificate of a cut",
    starts: |head| has_format(head, "cmpopt-cut-certificate"),
};

/// What a certificate keeps of the flags, by their names.
pub(crate) type Notes = std::collections::BTreeMap<String, String>;
