//! Passes over many vertices, with one comparison for each and no edge named.

use std::cmp::Ordering;

use cmpopt_core::driver::Halt;
use cmpopt_core::order::ask_all;

use super::{NONE, Probe, RankSet, Searcher};

/// What a vertex is compared with as it joins a set, and the least answer that passes.
#[derive(Clone, Copy)]
pub(crate) struct Threshold {
    /// A vertex outside the set, or `NONE`.
    pub rival: u32,
    pub passing: Ordering,
}

impl Threshold {
    /// At least half of the vertex's edges go into the set.
    pub const HALF: Self = Self { rival: NONE, passing: Ordering::Equal };
    /// More than half do.
    pub const OVER_HALF: Self = Self { rival: NONE, passing: Ordering::Greater };
}

impl Searcher<'_> {
    /// The answers to `probes`, in order.
    pub fn ask_all<'s>(
        &mut self,
        probes: impl Iterator<Item = Probe<'s>> + Clone,
    ) -> Result<Vec<Ordering>, Halt> {
        let mut count = 0;
        let open = probes.clone().inspect(|_| count += 1).filter(|it| it.known_answer().is_none());
        let mut answers = Vec::new();
        ask_all(self.oracle, open, &mut answers)?;
        if answers.len() == count {
            return Ok(answers);
        }
        let mut answers = answers.into_iter();
        Ok(probes.filter_map(|probe| probe.known_answer().or_else(|| answers.next())).collect())
    }

    /// Keeps those of `candidates` whose edges into `set` pass `threshold`.
    #[inline]
    pub fn retain_passing(
        &mut self,
        candidates: &mut Vec<u32>,
        set: &RankSet,
        threshold: Threshold,
    ) -> Result<(), Halt> {
        if let [only] = candidates[..] {
            let probe = Probe::set(self.vertices, only, threshold.rival, set.words(), set.len());
            candidates.truncate(usize::from(self.ask(&probe)? >= threshold.passing));
        } else {
            *candidates = self.passing(candidates, set, threshold)?;
        }
        Ok(())
    }

    /// Those of `candidates` whose edges into `set` pass `threshold`.
    pub fn passing(
        &mut self,
        candidates: &[u32],
        set: &RankSet,
        threshold: Threshold,
    ) -> Result<Vec<u32>, Halt> {
        if let &[only] = candidates {
            let probe = Probe::set(self.vertices, only, threshold.rival, set.words(), set.len());
            let passes = self.ask(&probe)? >= threshold.passing;
            return Ok(Vec::from_iter(passes.then_some(only)));
        }
        self.passing_each(candidates.iter().map(|&vertex| (vertex, threshold)), set)
    }

    /// The same with a threshold for each.
    pub fn passing_each(
        &mut self,
        candidates: impl Iterator<Item = (u32, Threshold)> + Clone,
        set: &RankSet,
    ) -> Result<Vec<u32>, Halt> {
        let n = self.vertices;
        let probe = |(vertex, Threshold { rival, .. })| {
            Probe::set(n, vertex, rival, set.words(), set.len())
        };
        let answers = self.ask_all(candidates.clone().map(probe))?;
        let passed = candidates.zip(answers).filter(|((_, it), answer)| *answer >= it.passing);
        Ok(passed.map(|((vertex, _), _)| vertex).collect())
    }
}
