//! Passes over many vertices, with one comparison for each and no edge named.

use std::cmp::Ordering;

use cmpopt_core::driver::{Halt, Pose};
use cmpopt_core::order::ask_all;

use super::described::{Described, Description};
use super::{NONE, Probe, RankSet, Searcher};

/// The most questions of a pass that go out together. A second core has to be woken for each batch, which
/// favours long ones. These take about a megabyte.
const PASS_BATCH: usize = 1 << 15;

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

/// One question of a pass. It is a quarter of the size of its probe, which the judge's own thread spells out.
struct Joining<'s> {
    set: &'s RankSet,
    vertices: u32,
    vertex: u32,
    threshold: Threshold,
}

impl Description for Joining<'_> {
    #[inline]
    fn probe(&self) -> Probe<'_> {
        Probe::set(
            self.vertices,
            self.vertex,
            self.threshold.rival,
            self.set.words(),
            self.set.len(),
        )
    }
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

    /// Whether the edges of `vertex` into `set` pass `threshold`.
    #[inline]
    pub fn passes(
        &mut self,
        vertex: u32,
        set: &RankSet,
        threshold: Threshold,
    ) -> Result<bool, Halt> {
        let joining = Joining { set, vertices: self.vertices, vertex, threshold };
        Ok(self.ask(&joining.probe())? >= threshold.passing)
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
        self.passing_each(candidates.iter().map(|&vertex| (vertex, threshold)), set)
    }

    /// The same with a threshold for each.
    pub fn passing_each(
        &mut self,
        mut candidates: impl Iterator<Item = (u32, Threshold)>,
        set: &RankSet,
    ) -> Result<Vec<u32>, Halt> {
        let vertices = self.vertices;
        let joining = |(vertex, threshold)| Described(Joining { set, vertices, vertex, threshold });
        let has_trivial_cuts = set.len() < 2 || set.len() + 1 >= vertices;
        let mut batch = Vec::new();
        let mut answers = Vec::new();
        let mut passed = Vec::new();
        loop {
            batch.clear();
            batch.extend(candidates.by_ref().take(PASS_BATCH).map(joining));
            if batch.is_empty() {
                return Ok(passed);
            }
            if has_trivial_cuts {
                answers = self.ask_all(batch.iter().map(|it| it.0.probe()))?;
            } else {
                answers.clear();
                self.oracle
                    .ask_batch(&Vec::from_iter(batch.iter().map(Pose::pose)), &mut answers)?;
            }
            // Each is written, and stays if it has passed. A branch on that would be a toss.
            let mut end = passed.len();
            passed.resize(end + batch.len(), NONE);
            for (Described(joining), &answer) in batch.iter().zip(&answers) {
                passed[end] = joining.vertex;
                end += usize::from(answer >= joining.threshold.passing);
            }
            passed.truncate(end);
        }
    }
}
