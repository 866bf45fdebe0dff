//! Growing a core by passes over all vertices, which name no edge and depend on no other answer.
//!
//! A vertex with as many neighbours in or next to the core as the bound has that many disjoint paths to
//! it. One pass finds such vertices, the next finds those that they dominate, and so on. In a graph
//! that expands, two or three turns take in all that hangs together.

use cmpopt_core::driver::Halt;

use super::counter::EdgeCounter;
use crate::flow::learned::{Among, Learned};
use crate::flow::tuning::{FLOOD_SAMPLE, LARGE_ONE_IN, WORTHWHILE_ONE_IN};
use crate::search::{RankSet, Searcher, Threshold};

/// Spreads the core over the `loose` vertices as far as that pays, and says whether it has run its
/// course: most of what it dominates has joined.
pub(super) fn flood(
    graph: &mut Learned<'_>,
    counter: &mut EdgeCounter,
    loose: &RankSet,
) -> Result<bool, Halt> {
    let bound = graph.bound;
    let mut core = graph.core.clone();
    // The core, and vertices that are known to be next to it.
    let mut near = graph.set(Among::Sinks).clone();
    let searcher = &mut graph.searcher;
    if !counter.is_common(searcher, loose, &near, bound, WORTHWHILE_ONE_IN)?
        || !counter.is_common(searcher, loose, &near, 1, LARGE_ONE_IN)?
    {
        return Ok(false);
    }
    let mut waiting = loose.without(&core);
    loop {
        let joined = counter.attached(searcher, &waiting.members(), &near, bound)?;
        if joined.is_empty() {
            break;
        }
        core = core.with(joined, true);
        near = near.union(&core);
        // The counter cannot test these, and its tests are sharp only once they are known to be near.
        let untested = counter.surroundings.without(&near).members();
        near = near.with(searcher.passing(&untested, &core, Threshold::HALF)?, true);
        let far = loose.without(&near);
        if bound > 1 && counter.is_common(searcher, &far, &core, 1, WORTHWHILE_ONE_IN)? {
            near = near.with(counter.attached(searcher, &far.members(), &core, 1)?, true);
        }
        waiting = loose.without(&core);
        if near.len() <= 2 * core.len() {
            // What the core has not touched by now is unlikely to join.
            let untouched = loose.without(&near);
            waiting = waiting.without(&untouched);
        }
        if !counter.is_common(searcher, &waiting, &near, bound, WORTHWHILE_ONE_IN)? {
            break;
        }
    }
    let has_run_its_course = core.len() > graph.core.len() && near.len() <= 2 * core.len();
    graph.replace_core(core);
    Ok(has_run_its_course)
}

impl EdgeCounter {
    /// Whether, in a sample of `candidates`, over `one_in` so many have that many `edges` into `set`.
    fn is_common(
        &mut self,
        searcher: &mut Searcher<'_>,
        candidates: &RankSet,
        set: &RankSet,
        edges: u32,
        one_in: usize,
    ) -> Result<bool, Halt> {
        let stride = (candidates.len() as usize).div_ceil(FLOOD_SAMPLE).max(1);
        let ranks = (0..candidates.len()).step_by(stride);
        let sample = Vec::from_iter(ranks.map(|rank| candidates.select(rank)));
        Ok(self.attached(searcher, &sample, set, edges)?.len() * one_in > sample.len())
    }
}
