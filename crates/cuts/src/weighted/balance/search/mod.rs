//! The search: merge what is proved safe, weigh what is left, and compare the cuts that stay in doubt.

mod merging;

use cmpopt_core::driver::{Ask, Halt};
use cmpopt_kernels::graph::Components;
use fastrand::Rng;

use super::attempts::Attempt;
use super::clusters;
use super::leader::Leader;
use super::level::Level;
use super::proof::{Floor, Proof};
use super::tuning::{
    FEW_CUTS, LAST_CUTS_PER_SIZE, MOST_ATTEMPTS, MOST_ATTEMPTS_IN_VAIN, PROGRESS_ONE_IN,
    REFINEMENTS, REFINEMENTS_IF_HIDDEN,
};
use super::weights::Weights;
use crate::offline::Multigraph;

/// Its invariant: if a cut is lighter than the leader, some minimum cut splits no vertex of the level.
pub(super) struct Search<'e> {
    /// Those of the hidden graph, if they are known.
    edges: Option<&'e [[u32; 2]]>,
    level: Level,
    pub leader: Leader,
    /// The vertices of the level that may have gained a dominant edge.
    is_untested: Vec<bool>,
    /// The scale of the present attempt.
    weights: Option<Weights>,
    proof: Proof,
    /// Whether the proof is to have the proofs of the bounds.
    is_certified: bool,
    groups: u32,
    is_exact: bool,
    rng: Rng,
}

impl<'e> Search<'e> {
    pub fn new(
        vertices: usize,
        edges: Option<&'e [[u32; 2]]>,
        seed: u64,
        is_certified: bool,
    ) -> Self {
        let level = Level::new(vertices, edges);
        let component = edges.and_then(|edges| proper_component(vertices, edges));
        Self {
            edges,
            leader: Leader::new(&level, component.as_deref().unwrap_or(&[0])),
            level,
            is_untested: vec![true; vertices],
            weights: None,
            proof: Proof { edges_hidden: edges.is_none(), ..Proof::default() },
            is_certified,
            groups: vertices as u32,
            is_exact: component.is_some() || vertices == 2,
            rng: Rng::with_seed(seed),
        }
    }

    pub fn run(&mut self, oracle: &mut dyn Ask) -> Result<(), Halt> {
        if self.is_exact {
            return Ok(());
        }
        oracle.enter("leader");
        let size = self.level.len() + self.level.graph.edges.len();
        let last_cuts = 8 * FEW_CUTS + LAST_CUTS_PER_SIZE * size;
        // With hidden edges another attempt is soon the cheaper way.
        let cuts_between_attempts = if self.level.is_partial { 2 * FEW_CUTS } else { last_cuts };
        self.offer(oracle, self.level.vertices().map(|vertex| vec![vertex]).collect())?;

        let mut in_vain = 0;
        for number in 0..MOST_ATTEMPTS {
            self.merge_dominated(oracle)?;
            if self.finish(oracle, FEW_CUTS)? {
                return Ok(());
            }
            let before = (self.level.len(), self.leader.clone());
            self.retire_scale();
            let attempt = Attempt { number, size, is_last: in_vain + 1 == MOST_ATTEMPTS_IN_VAIN };
            self.weights = Some(attempt.scale(oracle, &self.level, &mut self.rng)?);
            if self.use_scale(oracle)? || self.finish(oracle, cuts_between_attempts)? {
                return Ok(());
            }
            self.offer(oracle, self.suggested_cuts())?;
            self.is_untested.fill(true);
            in_vain =
                if before == (self.level.len(), self.leader.clone()) { in_vain + 1 } else { 0 };
            if in_vain == MOST_ATTEMPTS_IN_VAIN {
                break;
            }
        }
        self.finish(oracle, last_cuts).map(drop)
    }

    /// Weighs ever more finely with the present scale, and says whether that made the leader exact.
    fn use_scale(&mut self, oracle: &mut dyn Ask) -> Result<bool, Halt> {
        let before = self.level.len();
        let most = if self.level.is_partial { REFINEMENTS_IF_HIDDEN } else { REFINEMENTS };
        for refinements in 0..=most {
            self.merge_by_weights(oracle, refinements)?;
            // To weigh more finely would take a few comparisons for each edge.
            if self.finish(oracle, FEW_CUTS / 8 + 2 * self.level.graph.edges.len())? {
                return Ok(true);
            }
            // The scale can weigh no edge that is found between merged vertices.
            if self.level.is_partial && 2 * self.level.len() < before {
                break;
            }
        }
        Ok(false)
    }

    /// The cuts that the lower bounds suggest, and those that have few edges.
    fn suggested_cuts(&self) -> Vec<Vec<u32>> {
        let (lower, ceiling) = self.lower_bounds();
        let layout = &self.level.graph;
        let fewest_edges = layout.degrees().into_iter().min().unwrap_or(0);
        let mut cuts = clusters::light_cuts(&self.level, &lower, ceiling);
        cuts.extend(clusters::light_cuts(&self.level, layout, fewest_edges + 1));
        cuts.sort_unstable();
        cuts.dedup();
        cuts
    }

    fn offer(&mut self, oracle: &mut dyn Ask, cuts: Vec<Vec<u32>>) -> Result<(), Halt> {
        oracle.count_down(self.level.len(), "vertices");
        oracle.enter("leader");
        self.leader.meet(oracle, &self.level, cuts, &mut self.proof)
    }

    /// Weighs and merges in turn, for as long as that makes progress.
    fn merge_by_weights(&mut self, oracle: &mut dyn Ask, refinements: u32) -> Result<(), Halt> {
        let mut weighed = None;
        while let Some(weights) = self.weights.as_mut().filter(|_| self.level.len() > 2) {
            if weighed.is_none() && refinements > 0 {
                weights.refine(oracle, refinements)?;
            }
            oracle.enter("weighing");
            if weighed.as_ref() != Some(&self.leader) {
                weights.weigh_leader(oracle, &self.leader, self.edges)?;
                weighed = Some(self.leader.clone());
            }
            weights.weigh(oracle, &self.level)?;
            while weights.discover(oracle, &mut self.level)? {
                weights.weigh(oracle, &self.level)?;
            }
            let before = self.level.len();
            self.merge_by_flows(oracle)?;
            self.merge_dominated(oracle)?;
            let is_slow = (before - self.level.len()) * PROGRESS_ONE_IN < before;
            if is_slow && weighed.as_ref() == Some(&self.leader) {
                break;
            }
        }
        Ok(())
    }

    /// The level with lower bounds as its weights, and the ceiling. With no scale, no bound reaches that.
    fn lower_bounds(&self) -> (Multigraph, u64) {
        match &self.weights {
            Some(weights) => (weights.lower_graph(&self.level), weights.ceiling.value),
            None => (Multigraph { vertices: self.level.len(), edges: Vec::new() }, 1),
        }
    }

    /// Has the cuts that are in doubt meet the leader, if there are at most so many, and says whether it did.
    fn finish(&mut self, oracle: &mut dyn Ask, most: usize) -> Result<bool, Halt> {
        let (lower, ceiling) = self.lower_bounds();
        if ceiling > 0 {
            let Some(cuts) = clusters::doubtful_cuts(&lower, ceiling, most) else {
                return Ok(false);
            };
            self.offer(oracle, cuts)?;
        }
        self.is_exact = true;
        Ok(true)
    }

    /// Moves the present scale into the proof, and keeps the floor that proves the best ratio.
    fn retire_scale(&mut self) {
        let (lower, ceiling) = self.lower_bounds();
        let scale = self.weights.take().map(|weights| {
            self.proof.scales.push(weights.certified(self.is_certified));
            self.proof.scales.len() - 1
        });
        let least = || lower.min_cut().map_or(ceiling, |(least, _)| least.min(ceiling));
        let floor = Floor { scale, least: if self.is_exact { ceiling } else { least() } };
        let ratio = |floor: Floor| self.proof.ratio(floor).unwrap_or(f64::INFINITY);
        if ratio(floor) < ratio(self.proof.floor) {
            self.proof.floor = floor;
        } else if scale.is_some() && self.proof.rounds.iter().all(|round| round.scale != scale) {
            self.proof.scales.pop();
        }
    }

    /// What has been proved, however the search ended.
    pub fn into_proof(mut self) -> Proof {
        self.retire_scale();
        Proof { cut: self.leader.groups.to_vec(), ..self.proof }
    }
}

/// The component of vertex 0, unless it is the whole graph.
fn proper_component(vertices: usize, edges: &[[u32; 2]]) -> Option<Vec<u32>> {
    let mut components = Components::new(vertices);
    for &edge in edges {
        components.join(edge);
    }
    let labels = components.labels();
    let first = Vec::from_iter((0..vertices as u32).filter(|&it| labels[it as usize] == 0));
    (first.len() < vertices).then_some(first)
}
