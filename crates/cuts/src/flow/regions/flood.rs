//! Growing a core by passes over all vertices, which name no edge and depend on no other answer.
//!
//! A vertex with `bound` neighbours that are in the core or next to it has that many disjoint paths to
//! the core. One pass finds such vertices, the next finds those that they dominate, and so on. In a graph
//! that expands, two or three turns take in all that hangs together.

use cmpopt_oracle::driver::{Ask, Halt};

use super::gauge::Gauge;
use crate::search::RankSet;

/// How many candidates are tried before a pass is made.
const SAMPLE: usize = 1024;
/// A pass is made if one in this many of them joins. A flow costs more than that.
const WORTHWHILE_ONE_IN: usize = 128;

/// Passes go over all loose vertices, so one in this many must be within two steps of the core.
const LARGE_ONE_IN: usize = 8;

/// How far a flood has taken the core.
pub(super) enum Spread {
    Not,
    /// So far, but most of what it dominates has not joined.
    Stalled(RankSet),
    Whole(RankSet),
}

pub(super) struct Flood<'a> {
    pub oracle: &'a mut dyn Ask,
    pub gauge: &'a mut Gauge,
    pub bound: u32,
}

impl Flood<'_> {
    /// Spreads `core` over the vertices of `loose`. `near` is the core and some of its neighbours.
    pub fn spread(
        &mut self,
        core: &RankSet,
        near: &RankSet,
        loose: &[u32],
    ) -> Result<Spread, Halt> {
        let mut core = core.clone();
        let mut near = near.clone();
        let before = core.len();
        let outside = |set: &RankSet, vertices: &[u32]| -> Vec<u32> {
            vertices.iter().copied().filter(|&vertex| !set.contains(vertex)).collect()
        };
        if !self.is_worthwhile(loose, &near, self.bound)?
            || !self.passes(LARGE_ONE_IN, loose, &near, 1)?
        {
            return Ok(Spread::Not);
        }
        let mut loose = outside(&core, loose);
        loop {
            let joined = self.gauge.attached(self.oracle, &loose, &near, self.bound)?;
            core = core.with(joined.iter().copied(), true);
            near = near.with(joined.iter().copied(), true);
            loose = outside(&core, &loose);
            let far = outside(&near, &loose);
            if self.bound > 1 && !joined.is_empty() && self.is_worthwhile(&far, &core, 1)? {
                near = near.with(self.gauge.attached(self.oracle, &far, &core, 1)?, true);
            }
            if joined.is_empty() || !self.is_worthwhile(&loose, &near, self.bound)? {
                break;
            }
        }
        Ok(match near.len() - core.len() {
            _ if core.len() == before => Spread::Not,
            waiting if waiting > core.len() => Spread::Stalled(core),
            _ => Spread::Whole(core),
        })
    }

    fn is_worthwhile(
        &mut self,
        candidates: &[u32],
        set: &RankSet,
        edges: u32,
    ) -> Result<bool, Halt> {
        self.passes(WORTHWHILE_ONE_IN, candidates, set, edges)
    }

    /// Whether, in a sample of `candidates`, over `one_in` so many have that many `edges` into `set`.
    fn passes(
        &mut self,
        one_in: usize,
        candidates: &[u32],
        set: &RankSet,
        edges: u32,
    ) -> Result<bool, Halt> {
        let stride = candidates.len().div_ceil(SAMPLE).max(1);
        let sample = Vec::from_iter(candidates.iter().copied().step_by(stride));
        let passed = self.gauge.attached(self.oracle, &sample, set, edges)?;
        Ok(passed.len() * one_in > sample.len())
    }
}
