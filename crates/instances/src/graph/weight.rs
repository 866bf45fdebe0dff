//! Which of an edge's columns or attributes is its weight.

use crate::sheet::names;
use crate::text::{quote, quote_all};

/// A column or attribute that is not known to be something else.
pub(super) struct Candidate<'a> {
    pub name: &'a str,
    pub is_numeric: bool,
}

pub(super) enum Choice {
    /// Nothing holds numbers.
    None,
    /// This candidate is called a weight.
    Named(usize),
    /// This one alone holds numbers.
    Sole(usize),
    /// Why it cannot be told. That is an error only for a problem that needs weights.
    Doubt(String),
}

pub(super) fn choose(candidates: &[Candidate<'_>], notes: &mut Vec<String>) -> Choice {
    let those = |test: fn(&Candidate<'_>) -> bool| -> Vec<usize> {
        (0..candidates.len()).filter(|&at| test(&candidates[at])).collect()
    };
    let listed = |all: &[usize]| quote_all(all.iter().map(|&at| candidates[at].name));
    let named = those(|candidate| names::is_weight(candidate.name));
    if let Some((&first, others)) = named.split_first() {
        let name = candidates[first].name;
        if !others.is_empty() && names::key(name) != "weight" {
            let [name, others] = [quote(name), listed(others)];
            notes.push(format!("the weight is {name} and not {others}, unless you give --weight"));
        }
        return Choice::Named(first);
    }
    match those(|candidate| candidate.is_numeric && !names::is_row_id(candidate.name))[..] {
        [] => Choice::None,
        [sole] => Choice::Sole(sole),
        ref several => Choice::Doubt(format!(
            "the weight could be any of {}; choose with --weight",
            listed(several)
        )),
    }
}
