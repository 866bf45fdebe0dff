//! Passes over many vertices, with one comparison for each and no edge named.

use std::cmp::Ordering;

use cmpopt_core::driver::Halt;
use cmpopt_core::order::{ask_all, ones};
use cmpopt_core::{NONE, Pass, Probes};
use smallvec::{SmallVec, smallvec};

use super::{Probe, RankSet, Searcher, Threshold};

/// The most questions that go out together. A second core has to be woken for each pass, which favours
/// long ones. These take about 10 ms.
const LONGEST_PASS: usize = 1 << 19;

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

    /// Those of `candidates` whose degree is below that of another vertex, their `rival`.
    pub fn lighter(&mut self, candidates: &[u32], rival: u32) -> Result<Vec<u32>, Halt> {
        self.passing(
            candidates,
            &RankSet::empty(self.vertices),
            Threshold { rival, passing: Ordering::Greater },
        )
    }

    /// Those of `candidates` that pass.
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
            let pass =
                Probes { universe, set: set.words(), members, vertices, thresholds, choices };
            let mut bits: SmallVec<[u64; 4]> = smallvec![0; vertices.len().div_ceil(64)];
            // A trivial cut must not be asked about.
            let has_rivals = || thresholds.iter().all(|threshold| threshold.rival != NONE);
            let may_be_trivial = members < 2 && !has_rivals() || members + 1 >= universe;
            if !may_be_trivial && self.oracle.offer_pass(&Pass::Probes(pass), &mut bits) {
                passed.extend(ones(&bits).map(|at| vertices[at]));
                continue;
            }
            let positions = 0..vertices.len();
            let answers = self.ask_all(positions.clone().map(|at| pass.question(at).0))?;
            let passing =
                positions.filter(|&at| answers[at] >= thresholds[pass.choice(at)].passing);
            passed.extend(passing.map(|at| vertices[at]));
        }
        Ok(passed)
    }
}
