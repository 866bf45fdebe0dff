//! How a search comes to use every answer on record.
//!
//! While its own questions are on record it asks those, and so retraces an earlier run of itself. Before
//! its first new question it asks all the others, which costs the judge nothing.

use crate::Candidate;
use crate::driver::Ask;

/// The recorded questions that a search has not asked yet.
pub struct Memory {
    unused: Vec<[Candidate; 2]>,
    /// Whether a question that was answered twice counts twice.
    has_repeats: bool,
}

/// Whether two questions are the same, either way round.
pub fn is_same_pair([a, b]: &[Candidate; 2], [c, d]: &[Candidate; 2]) -> bool {
    a.is_same(c) && b.is_same(d) || a.is_same(d) && b.is_same(c)
}

impl Memory {
    /// Each recorded question once.
    pub fn new(oracle: &dyn Ask) -> Self {
        Self { unused: oracle.recorded(), has_repeats: false }
    }

    /// Each as often as it was answered.
    pub fn with_repeats(oracle: &dyn Ask) -> Self {
        Self { has_repeats: true, ..Self::new(oracle) }
    }

    /// The questions to ask in place of the `planned` ones, if those are all new and others are unused.
    pub fn replay_instead(&mut self, planned: &[[Candidate; 2]]) -> Option<Vec<[Candidate; 2]>> {
        let before = self.unused.len();
        for pair in planned {
            let copies = self.unused.extract_if(.., |other| is_same_pair(pair, other));
            copies.take(if self.has_repeats { 1 } else { usize::MAX }).for_each(drop);
        }
        if before == 0 || self.unused.len() < before {
            return None;
        }
        let mut rest = std::mem::take(&mut self.unused);
        if !self.has_repeats {
            let mut seen = std::collections::HashSet::new();
            rest.retain(|pair| {
                let totals = |side: &Candidate| side.details.as_ref().map(|d| d.decimals.clone());
                let mut key = pair.each_ref().map(|side| (side.elements.clone(), totals(side)));
                key.sort();
                seen.insert(key)
            });
        }
        Some(rest)
    }
}
