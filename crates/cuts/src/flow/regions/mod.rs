//! Large parts that expand, taken in whole.
//!
//! A flow from one such part to another has to reveal all of one before it fails. So the core first grows
//! by sources next to it, which seldom lie across a small cut, until a [`flood`] can take over. What the
//! flood reaches becomes a *region*, and the next core starts elsewhere. The invariant holds for all
//! regions at once: if any cut is below the bound, some minimum cut leaves each of them whole.

mod flood;
mod gauge;
mod partition;

use ahash::AHashSet;
use cmpopt_oracle::driver::{Ask, Halt};
use cmpopt_oracle::order::Classes;
use fastrand::Rng;

use super::learned::Purpose;
use super::{Flow, Shortcut};
use crate::search::RankSet;
use crate::singletons::Degrees;
use flood::{Flood, Spread};
use gauge::Gauge;
use partition::Partition;

/// In a smaller graph the rulers cost more than they save.
const LEAST_VERTICES: u32 = 1 << 14;
/// The fewest vertices that a source must dominate on average, for the graph to count as expanding.
const LEAST_EXPANSION: u32 = 10;
/// Regions cover the graph once all but one vertex in this many are in them.
const LOOSE_ONE_IN: usize = 32;

/// Grows regions, and says whether that has settled the minimum cut. If not, the core holds them all.
/// `order` is a random one, and `first` has the least degree.
pub(super) fn grow(
    flow: &mut Flow<'_>,
    order: &[u32],
    first: u32,
    shortcut: Shortcut,
    rng: &mut Rng,
) -> Result<bool, Halt> {
    let n = flow.graph.searcher.vertices;
    if !shortcut.is_taken(n >= LEAST_VERTICES) {
        return Ok(false);
    }
    let root = typical(flow.graph.searcher.oracle, order)?;
    let has_least_degree =
        root != first && flow.graph.searcher.oracle.ask(&Degrees([root, first]))?.is_eq();
    if !shortcut.is_taken(!has_least_degree) {
        return Ok(false);
    }
    flow.graph.learn_all(&[root], Purpose::Whole)?;
    let degree = flow.graph.known_degree(root);
    if !shortcut.is_taken(degree >= expansion_needed(flow) && degree <= n / 256) {
        return Ok(false);
    }
    flow.graph.replace_core(RankSet::empty(n).with([root], true));
    let mut growth = Growth { partition: Partition::new(n), gauge: None, first, shortcut, rng };
    while let Some(region) = growth.next_region(flow)? {
        growth.partition.add(region);
        let Some(root) = growth.next_root(flow)? else {
            if growth.partition.regions.len() == 1 {
                break;
            }
            return growth.partition.conclude(flow).map(|()| true);
        };
        flow.graph.replace_core(RankSet::empty(n).with([root], true));
        flow.graph.learn_all(&[root], Purpose::Dominate)?;
    }
    merge(flow, growth.partition.regions).map(|()| false)
}

/// The vertex of middle degree among the first few of `order`.
fn typical(oracle: &mut dyn Ask, order: &[u32]) -> Result<u32, Halt> {
    let few = &order[..order.len().min(5)];
    let mut by_degree = Classes::default();
    for &vertex in few {
        by_degree.insert(vertex, |&other| oracle.ask(&Degrees([vertex, other])))?;
    }
    Ok(by_degree.as_slice().concat()[few.len() / 2])
}

/// With fewer, a vertex would hardly have `bound` neighbours next to the core before all of them are.
fn expansion_needed(flow: &Flow<'_>) -> u32 {
    LEAST_EXPANSION.max(flow.bound + flow.bound / 2)
}

/// Makes one core of all `regions`, by a flow from each to the largest.
fn merge(flow: &mut Flow<'_>, mut regions: Vec<RankSet>) -> Result<(), Halt> {
    regions.sort_by_key(RankSet::len);
    let Some(largest) = regions.pop() else { return Ok(()) };
    flow.graph.replace_core(largest);
    for region in regions {
        flow.admit_all(&[region.select(0)])?;
        flow.graph.replace_core(flow.graph.core.with(region.iter(), true));
    }
    Ok(())
}

struct Growth<'r> {
    partition: Partition,
    /// Made when a flood is first tried.
    gauge: Option<Gauge>,
    first: u32,
    shortcut: Shortcut,
    rng: &'r mut Rng,
}

impl Growth<'_> {
    /// The core after a flood, unless it stops expanding before one sets in.
    fn next_region(&mut self, flow: &mut Flow<'_>) -> Result<Option<RankSet>, Halt> {
        let n = flow.graph.searcher.vertices;
        let mut next_try = if self.shortcut == Shortcut::Always { 0 } else { n / 128 };
        let mut used = AHashSet::new();
        while flow.bound > 0 {
            let near = flow.graph.sets.sinks.len();
            if near >= next_try {
                next_try = near + near / 6;
                match self.flood(flow)? {
                    Spread::Not => {}
                    Spread::Stalled(core) => flow.graph.replace_core(core),
                    Spread::Whole(region) => return Ok(Some(region)),
                }
            }
            let expands = used.len() < 8 || near / used.len() as u32 >= expansion_needed(flow);
            let sources = self.sources(flow, &mut used);
            if sources.is_empty() || !self.shortcut.is_taken(expands && near < n / 2) {
                break;
            }
            flow.admit_all(&sources)?;
        }
        Ok(None)
    }

    /// Random vertices in or next to the core that are not yet `used`: one, or for a wide oracle a
    /// quarter as many as there have been.
    fn sources(&mut self, flow: &Flow<'_>, used: &mut AHashSet<u32>) -> Vec<u32> {
        let wanted = (used.len() / 4).clamp(1, flow.graph.width);
        let near = &flow.graph.sets.sinks;
        let drawn = (0..8 * wanted + 8).map(|_| near.select(self.rng.u32(..near.len())));
        let new = drawn.filter(|&vertex| self.partition.is_loose(vertex) && used.insert(vertex));
        new.take(wanted).collect()
    }

    fn flood(&mut self, flow: &mut Flow<'_>) -> Result<Spread, Halt> {
        let graph = &mut flow.graph;
        let gauge = match &mut self.gauge {
            Some(gauge) => gauge,
            None => self.gauge.insert(Gauge::new(graph, self.first, self.rng)?),
        };
        let mut flood = Flood { oracle: graph.searcher.oracle, gauge, bound: flow.bound };
        flood.spread(&graph.core, &graph.sets.sinks, &self.partition.loose)
    }

    /// A loose vertex that leans on no region, unless the regions cover the graph.
    fn next_root(&mut self, flow: &mut Flow<'_>) -> Result<Option<u32>, Halt> {
        let n = flow.graph.searcher.vertices as usize;
        let enough = if self.shortcut == Shortcut::Always { n / 4 } else { n / LOOSE_ONE_IN };
        while self.partition.loose.len() > enough {
            let root = self.partition.loose[self.rng.usize(..self.partition.loose.len())];
            if self.partition.settle(flow.graph.searcher.oracle, &[root])? == 0 {
                return Ok(Some(root));
            }
            // Where one leans, many are likely to.
            self.partition.settle(flow.graph.searcher.oracle, &self.partition.loose.clone())?;
        }
        Ok(None)
    }
}
