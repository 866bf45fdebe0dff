//! The search: merge what is proved safe, weigh what is left, and compare the cuts that stay in doubt.

use cmpopt_core::driver::{Ask, Halt};
use cmpopt_kernels::graph::Components;

use super::leader::Leader;
use super::level::Level;
use super::proof::{Merge, Proof};
use super::tuning::{
    FEW_CUTS, FREE_READS, LAST_CUTS_PER_SIZE, PROGRESS_ONE_IN, READS_PER_EDGE, REFINEMENTS,
    SIZE_PER_UNKNOWN, UNKNOWNS,
};
use super::weights::Weights;
use super::{clusters, dominance};
use crate::offline::Multigraph;

/// Its invariant: if a cut is lighter than the leader, some minimum cut splits no vertex of the level.
pub(super) struct Search<'e> {
    edges: &'e [[u32; 2]],
    level: Level,
    pub leader: Leader,
    /// The vertices of the level that may have gained a dominant edge.
    is_untested: Vec<bool>,
    weights: Option<Weights>,
    proof: Proof,
    groups: u32,
    is_exact: bool,
}

impl<'e> Search<'e> {
    pub fn new(vertices: usize, edges: &'e [[u32; 2]]) -> Self {
        let level = Level::new(vertices, edges);
        let mut components = Components::new(vertices);
        for &edge in edges {
            components.join(edge);
        }
        let labels = components.labels();
        let first = Vec::from_iter((0..vertices as u32).filter(|&it| labels[it as usize] == 0));
        let is_exact = first.len() < vertices || vertices == 2;
        Self {
            edges,
            leader: Leader::new(&level, if first.len() < vertices { &first } else { &[0] }),
            level,
            is_untested: vec![true; vertices],
            weights: None,
            proof: Proof::default(),
            groups: vertices as u32,
            is_exact,
        }
    }

    pub fn run(&mut self, oracle: &mut dyn Ask, seed: u64) -> Result<(), Halt> {
        if self.is_exact {
            return Ok(());
        }
        oracle.enter("leader");
        let size = self.level.len() + self.level.graph.edges.len();
        self.offer(oracle, (0..self.level.len() as u32).map(|vertex| vec![vertex]).collect())?;
        self.merge_dominated(oracle)?;
        if self.finish(oracle, FEW_CUTS)? {
            return Ok(());
        }
        let unknowns = (size / SIZE_PER_UNKNOWN).clamp(UNKNOWNS[0], UNKNOWNS[1]);
        oracle.enter("calibration");
        self.weights = Some(Weights::calibrated(oracle, &self.level, unknowns, seed)?);
        for refinements in 0..=REFINEMENTS {
            self.merge_by_weights(oracle, refinements)?;
            // To weigh more finely would take a few comparisons for each edge.
            if self.finish(oracle, FEW_CUTS / 8 + 2 * self.level.graph.edges.len())? {
                return Ok(());
            }
        }
        self.finish(oracle, 8 * FEW_CUTS + LAST_CUTS_PER_SIZE * size).map(drop)
    }

    fn offer(&mut self, oracle: &mut dyn Ask, cuts: Vec<Vec<u32>>) -> Result<(), Halt> {
        oracle.count_down(self.level.len(), "vertices");
        oracle.enter("leader");
        self.leader.meet(oracle, &self.level, cuts, &mut self.proof)
    }

    fn merge_dominated(&mut self, oracle: &mut dyn Ask) -> Result<(), Halt> {
        // Each round reads the graph several times.
        let mut allowance = (FREE_READS + READS_PER_EDGE * self.edges.len()) / 8;
        while self.level.len() > 2 && allowance > 0 {
            allowance =
                allowance.saturating_sub(self.level.label.len() + self.level.graph.edges.len());
            let untested = (0..self.level.len() as u32).filter(|&it| self.is_untested[it as usize]);
            oracle.enter("dominance");
            let ends = dominance::dominant_edges(oracle, &self.level, untested)?;
            self.is_untested.fill(false);
            let clusters = dominance::clusters(&ends);
            if clusters.is_empty() {
                break;
            }
            self.merge(oracle, &clusters, Some(&ends))?;
        }
        Ok(())
    }

    /// Weighs and merges in turn, for as long as that makes progress.
    fn merge_by_weights(&mut self, oracle: &mut dyn Ask, refinements: u32) -> Result<(), Halt> {
        let mut weighed = None;
        while let Some(weights) = self.weights.as_mut().filter(|_| self.level.len() > 2) {
            if weighed.is_none() && refinements > 0 {
                oracle.enter("calibration");
                weights.refine(oracle, refinements)?;
            }
            oracle.enter("weighing");
            if weighed.as_ref() != Some(&self.leader) {
                weights.weigh_leader(oracle, &self.leader, self.edges)?;
                weighed = Some(self.leader.clone());
            }
            weights.weigh(oracle, &self.level)?;
            let before = self.level.len();
            let (lower, ceiling) = self.lower_bounds();
            self.merge(oracle, &clusters::grow(&self.level, &lower, ceiling), None)?;
            self.merge_dominated(oracle)?;
            let is_slow = (before - self.level.len()) * PROGRESS_ONE_IN < before;
            if is_slow && weighed.as_ref() == Some(&self.leader) {
                break;
            }
        }
        Ok(())
    }

    /// Merges `clusters`, and has each meet the leader. They are proved by dominant edges to these `ends`, or else by flows.
    fn merge(
        &mut self,
        oracle: &mut dyn Ask,
        clusters: &[Vec<u32>],
        ends: Option<&[Option<u32>]>,
    ) -> Result<(), Halt> {
        if clusters.is_empty() {
            return Ok(());
        }
        let mut round = Vec::new();
        for cluster in clusters {
            let mut answers = Vec::new();
            for &vertex in &cluster[1..] {
                if let Some(end) = ends.and_then(|ends| ends[vertex as usize]) {
                    answers.push(
                        self.proof
                            .record(self.level.named(&[vertex, end]), self.level.named(&[end])),
                    );
                }
            }
            let parts = cluster.iter().map(|&vertex| self.level.groups[vertex as usize]).collect();
            round.push(Merge { parts, answers });
        }
        self.proof.rounds.push(round);

        let (level, numbers) = self.level.merged(clusters, self.groups);
        let mut is_untested = vec![true; level.len()];
        for (old, new) in (0..).zip(numbers).filter(|&(_, new)| new as usize >= clusters.len()) {
            let has_merged_edges = level.neighbours(new).len() < self.level.neighbours(old).len();
            is_untested[new as usize] = self.is_untested[old as usize] || has_merged_edges;
        }
        self.groups += clusters.len() as u32;
        self.is_untested = is_untested;
        self.level = level;
        if self.level.len() > 1 {
            self.offer(oracle, (0..clusters.len() as u32).map(|vertex| vec![vertex]).collect())?;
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

    /// What has been proved, however the search ended. Only with `is_whole` does it have the bounds' proofs.
    pub fn into_proof(mut self, is_whole: bool) -> Proof {
        let (lower, ceiling) = self.lower_bounds();
        let least = || lower.min_cut().map_or(ceiling, |(least, _)| least.min(ceiling));
        self.proof.floor = if self.is_exact { ceiling } else { least() };
        match self.weights {
            Some(weights) if is_whole => weights.certify(&mut self.proof),
            Some(weights) => weights.ceiling.certify(&mut self.proof),
            None => {}
        }
        Proof { cut: self.leader.groups, ..self.proof }
    }
}
