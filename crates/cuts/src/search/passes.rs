//! Passes over many vertices, with one comparison for each and no edge named.

use std::cmp::Ordering;

use cmpopt_core::Pass;
use cmpopt_core::driver::Halt;
use cmpopt_core::order::{ask_all, ask_pass, ones};

use super::{Probe, RankSet, Searcher, Threshold};

/// The most questions that go out together. A second core has to be woken for each pass, which favours
/// long ones. Written out for a plain judge, these take three megabytes.
const LONGEST_PASS: usize = 1 << 15;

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

    /// Whether the edges of `vertex` into `set` pass `threshold`.
    #[inline]
    pub fn passes(
        &mut self,
        vertex: u32,
        set: &RankSet,
        threshold: Threshold,
    ) -> Result<bool, Halt> {
        let probe = Probe::set(self.vertices, vertex, threshold.rival, set.words(), set.len());
        Ok(self.ask(&probe)? >= threshold.passing)
    }

    /// Those of `candidates` that do.
    pub fn passing(
        &mut self,
        candidates: &[u32],
        set: &RankSet,
        threshold: Threshold,
    ) -> Result<Vec<u32>, Halt> {
        if let &[only] = candidates {
            return Ok(Vec::from_iter(self.passes(only, set, threshold)?.then_some(only)));
        }
        self.passing_each(candidates, set, &[threshold], &[])
    }

    /// The same with several `thresholds`, among which each candidate has one of `choices`.
    pub fn passing_each(
        &mut self,
        candidates: &[u32],
        set: &RankSet,
        thresholds: &[Threshold],
        choices: &[u8],
    ) -> Result<Vec<u32>, Halt> {
        let universe = self.vertices;
        let members = set.len();
        let mut passed = Vec::new();
        for (nth, vertices) in candidates.chunks(LONGEST_PASS).enumerate() {
            let choices = choices.chunks(LONGEST_PASS).nth(nth).unwrap_or_default();
            let pass = Pass { universe, set: set.words(), members, vertices, thresholds, choices };
            // Some of the cuts may be trivial, and must not be asked about.
            if members < 2 || members + 1 >= universe {
                let answers = self.ask_all((0..pass.count()).map(|at| pass.question(at).0))?;
                let passing = (0..pass.count()).filter(|&at| answers[at] >= pass.question(at).1);
                passed.extend(passing.map(|at| vertices[at]));
                continue;
            }
            passed.extend(ones(&ask_pass(self.oracle, &pass)?).map(|at| vertices[at]));
        }
        Ok(passed)
    }
}
