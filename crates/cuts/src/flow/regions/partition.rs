//! Disjoint regions that some minimum cut leaves whole, and the cuts between them.

use cmpopt_oracle::Pair;
use cmpopt_oracle::driver::{Ask, Halt};

use super::gauge::leaning;
use crate::flow::Flow;
use crate::offline::Multigraph;
use crate::search::RankSet;

/// The most passes that draw loose vertices into regions.
const SETTLING_PASSES: usize = 8;

pub(super) struct Partition {
    vertices: u32,
    pub regions: Vec<RankSet>,
    /// The vertices in no region, ascending.
    pub loose: Vec<u32>,
}

impl Partition {
    pub fn new(vertices: u32) -> Self {
        Self { vertices, regions: Vec::new(), loose: (0..vertices).collect() }
    }

    pub fn is_loose(&self, vertex: u32) -> bool {
        self.regions.iter().all(|region| !region.contains(vertex))
    }

    /// Adds a region, which takes in those that it overlaps.
    pub fn add(&mut self, mut region: RankSet) {
        self.regions.retain(|other| {
            let is_apart = other.without(&region).len() == other.len();
            if !is_apart {
                region = region.with(other.iter(), true);
            }
            is_apart
        });
        self.loose.retain(|&vertex| !region.contains(vertex));
        self.regions.push(region);
    }

    /// Moves those of the loose `vertices` that lean on a region into it, and returns how many.
    pub fn settle(&mut self, oracle: &mut dyn Ask, vertices: &[u32]) -> Result<usize, Halt> {
        let mut left = vertices.to_vec();
        for region in &mut self.regions {
            let joined = leaning(oracle, self.vertices, &left, region)?;
            *region = region.with(joined, true);
            left.retain(|&vertex| !region.contains(vertex));
        }
        let regions = &self.regions;
        self.loose.retain(|&vertex| regions.iter().all(|region| !region.contains(vertex)));
        Ok(vertices.len() - left.len())
    }

    /// Finds the least of the cuts that leave each region whole. It suits few loose vertices.
    pub fn conclude(mut self, flow: &mut Flow<'_>) -> Result<(), Halt> {
        for _ in 0..SETTLING_PASSES {
            if self.settle(flow.graph.searcher.oracle, &self.loose.clone())? == 0 {
                break;
            }
        }
        if self.regions.len() + self.loose.len() > 3 {
            return self.conclude_by_edges(flow);
        }
        // Each cut then has a region or a single vertex for one side.
        let distinct = if self.loose.is_empty() && self.regions.len() < 3 { 1 } else { 0 };
        for region in &self.regions[distinct..] {
            let side = Vec::from_iter(region.iter());
            flow.best.sort_unstable();
            if flow.graph.searcher.oracle.ask(&Pair::new(&side, flow.best))?.is_lt() {
                *flow.best = side;
            }
        }
        Ok(())
    }

    /// Learns every edge between two parts, and solves the contracted graph.
    fn conclude_by_edges(mut self, flow: &mut Flow<'_>) -> Result<(), Halt> {
        self.regions.sort_by_key(RankSet::len);
        let singles = self.loose.iter().map(|&vertex| vec![vertex]);
        let regions = self.regions.iter().map(|region| Vec::from_iter(region.iter()));
        let parts: Vec<Vec<u32>> = singles.chain(regions).collect();
        let mut labels = vec![0; self.vertices as usize];
        for (label, part) in (0..).zip(&parts) {
            part.iter().for_each(|&vertex| labels[vertex as usize] = label);
        }
        flow.graph.learn_between(&parts)?;
        let edges = flow.graph.edges().map(|ends| (ends.map(|end| labels[end as usize]), 1));
        let edges = edges.filter(|([u, v], _)| u != v).collect();
        let least = Multigraph { vertices: parts.len(), edges }.min_cut();
        if let Some((_, side)) = least.filter(|(value, _)| *value < u64::from(flow.bound)) {
            *flow.best = side.iter().flat_map(|&part| &parts[part as usize]).copied().collect();
        }
        Ok(())
    }
}
