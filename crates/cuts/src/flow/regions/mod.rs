//! Large parts that expand, taken in whole.
//!
//! A flow from one such part to another has to reveal all of one before it fails. So the core first grows
//! by sources next to it, which seldom lie across a small cut, until a [`flood`] can take over. What the
//! flood reaches becomes a *region*, and the next core starts elsewhere. The invariant holds for all
//! regions at once: if any cut is below the bound, some minimum cut leaves each of them whole.

mod counter;
mod flood;

use ahash::AHashSet;
use cmpopt_core::driver::Halt;
use cmpopt_core::order::knock_out;
use fastrand::Rng;

use super::learned::{Among, Learned};
use super::tuning::{
    FIRST_FLOOD_ONE_IN, LEAST_EXPANSION, LOOSE_ONE_IN, NEXT_FLOOD_ONE_IN, REGIONS_LEAST_VERTICES,
    SETTLING_PASSES, SPARSE_ONE_IN,
};
use super::{Flow, FlowMechanism, parts};
use crate::search::{RankSet, Searcher, Threshold};
use crate::singletons::Degrees;
use counter::EdgeCounter;

/// Grows regions, and says whether that has settled the minimum cut. If not, the core holds them all.
/// `order` is a random one, and `lightest` has the least degree.
pub(super) fn grow(
    flow: &mut Flow<'_>,
    order: &[u32],
    lightest: u32,
    rng: &mut Rng,
) -> Result<bool, Halt> {
    flow.enter("regions");
    let n = flow.graph.searcher.vertices;
    let Some(mut root) = suitable_root(&mut flow.graph, order)? else { return Ok(false) };
    let mut growth =
        Growth { regions: Vec::new(), loose: RankSet::full(n), counter: None, lightest, rng };
    while growth.grow_region(flow, root)? {
        growth.add_region(flow.graph.core.clone());
        match growth.next_root(&mut flow.graph)? {
            Some(next) => root = next,
            None if growth.regions.len() == 1 => break,
            None => return growth.conclude(flow).map(|()| true),
        }
    }
    // One core is made of all regions, by a flow from each to the largest. The rule of half would not do,
    // since it moves one vertex alone.
    growth.regions.sort_by_key(RankSet::len);
    if let Some(largest) = growth.regions.pop() {
        flow.graph.replace_core(largest);
    }
    for region in growth.regions {
        flow.admit(&[region.select(0)])?;
        flow.graph.replace_core(flow.graph.core.union(&region));
    }
    Ok(false)
}

/// The vertex of highest degree among the first five of `order`, if that degree suits floods. Under a power law most
/// degrees are low, and yet the graph expands.
fn suitable_root(graph: &mut Learned<'_>, order: &[u32]) -> Result<Option<u32>, Halt> {
    let n = graph.searcher.vertices;
    if !graph.switches.takes(FlowMechanism::Regions, n >= REGIONS_LEAST_VERTICES) {
        return Ok(None);
    }
    let mut sample = Vec::from_iter(order.iter().copied().take(5));
    knock_out(graph.searcher.oracle, &mut sample, |u, v| Degrees([v, u]))?;
    let root = sample[0];
    graph.learn_all(&[root], Among::All)?;
    let suits = (expansion_needed(graph)..=n / SPARSE_ONE_IN).contains(&graph.known_degree(root));
    Ok(graph.switches.takes(FlowMechanism::Regions, suits).then_some(root))
}

/// With less, a vertex would hardly have enough neighbours next to the core before all of them are.
fn expansion_needed(graph: &Learned<'_>) -> u32 {
    LEAST_EXPANSION.max(graph.bound + graph.bound / 2)
}

struct Growth<'r> {
    /// Disjoint.
    regions: Vec<RankSet>,
    /// The vertices in no region.
    loose: RankSet,
    /// Made when a flood is first tried.
    counter: Option<EdgeCounter>,
    lightest: u32,
    rng: &'r mut Rng,
}

impl Growth<'_> {
    /// Grows a new core from `root`, and says whether a flood has made it a region.
    fn grow_region(&mut self, flow: &mut Flow<'_>, root: u32) -> Result<bool, Halt> {
        let n = flow.graph.searcher.vertices;
        flow.count_down(self.loose.len() as usize);
        flow.graph.replace_core(RankSet::empty(n).with([root], true));
        flow.graph.learn_all(&[root], Among::Undominated)?;
        let mut next_flood = n / FIRST_FLOOD_ONE_IN;
        let mut used = AHashSet::new();
        while flow.graph.bound > 0 {
            let graph = &mut flow.graph;
            let dominated = graph.set(Among::Sinks).len();
            if dominated >= next_flood {
                next_flood = dominated + dominated / NEXT_FLOOD_ONE_IN;
                let counter = match &mut self.counter {
                    Some(counter) => counter,
                    None => self.counter.insert(EdgeCounter::new(graph, self.lightest, self.rng)?),
                };
                if flood::flood(graph, counter, &self.loose)? {
                    return Ok(true);
                }
            }
            let expands =
                used.len() < 8 || dominated / used.len() as u32 >= expansion_needed(graph);
            let suits = expands && dominated < n / 2;
            let sources = self.draw_sources(graph, &mut used);
            if sources.is_empty() || !graph.switches.takes(FlowMechanism::Regions, suits) {
                break;
            }
            flow.admit(&sources)?;
        }
        Ok(false)
    }

    /// Random loose vertices in or next to the core that are not yet `used`: a share of those so far, up to a wave.
    fn draw_sources(&mut self, graph: &Learned<'_>, used: &mut AHashSet<u32>) -> Vec<u32> {
        let for_lanes = (used.len() / 4).min(graph.width);
        let wanted = for_lanes.max((used.len() / 16).min(graph.wave())).max(1);
        let near = graph.set(Among::Sinks);
        let drawn = (0..8 * wanted + 8).map(|_| near.select(self.rng.u32(..near.len())));
        let loose = drawn.filter(|&vertex| !self.regions.iter().any(|it| it.contains(vertex)));
        loose.filter(|&vertex| used.insert(vertex)).take(wanted).collect()
    }

    /// Only loose vertices can have joined it.
    fn add_region(&mut self, region: RankSet) {
        self.loose = self.loose.without(&region);
        self.regions.push(region);
    }

    /// Moves each of the loose `vertices` that has half of its edges in a region into it. Says whether any moved.
    fn settle(
        &mut self,
        searcher: &mut Searcher<'_>,
        mut vertices: Vec<u32>,
    ) -> Result<bool, Halt> {
        let before = self.loose.len();
        for region in &mut self.regions {
            *region = region.with(searcher.passing(&vertices, region, Threshold::HALF)?, true);
            vertices.retain(|&vertex| !region.contains(vertex));
            self.loose = self.loose.without(region);
        }
        Ok(self.loose.len() < before)
    }

    /// A loose vertex that does not settle, unless the regions cover the graph.
    fn next_root(&mut self, graph: &mut Learned<'_>) -> Result<Option<u32>, Halt> {
        let one_in = if graph.switches.is_forced { 4 } else { LOOSE_ONE_IN };
        while self.loose.len() as usize > graph.searcher.vertices as usize / one_in {
            let root = self.loose.select(self.rng.u32(..self.loose.len()));
            if !self.settle(&mut graph.searcher, vec![root])? {
                return Ok(Some(root));
            }
            // Where one settles, many are likely to.
            self.settle(&mut graph.searcher, self.loose.members())?;
        }
        Ok(None)
    }

    /// Finds the least of the cuts that leave each region whole.
    fn conclude(mut self, flow: &mut Flow<'_>) -> Result<(), Halt> {
        for _ in 0..SETTLING_PASSES {
            if !self.settle(&mut flow.graph.searcher, self.loose.members())? {
                break;
            }
        }
        let sets = self.regions.iter().map(RankSet::members).collect();
        parts::conclude(flow, sets, &self.loose.members())
    }
}
