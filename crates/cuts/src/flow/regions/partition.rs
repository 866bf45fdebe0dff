//! Disjoint regions that some minimum cut leaves whole.

use cmpopt_oracle::driver::{Ask, Halt};

use crate::flow::leaning::leaning;
use crate::flow::{Flow, parts};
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
        let sets = self.regions.iter().map(|region| region.iter().collect()).collect();
        parts::conclude(flow, sets, &self.loose)
    }
}
