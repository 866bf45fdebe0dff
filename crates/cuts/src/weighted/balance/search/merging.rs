//! The two kinds of merges, and what the proof keeps of them.

use cmpopt_core::driver::{Ask, Halt};

use super::super::halves::{Halves, record_half};
use super::super::proof::{Merge, Round};
use super::super::tuning::{FREE_READS, READS_PER_EDGE, SUPPOSED_EDGES_PER_VERTEX};
use super::super::{clusters, discovery, dominance};
use super::Search;

impl Search<'_> {
    /// Merges along dominant edges, for as long as there are any.
    pub(super) fn merge_dominated(&mut self, oracle: &mut dyn Ask) -> Result<(), Halt> {
        let unmerged_vertices = self.level.label.len();
        let edges = self.edges.map_or(SUPPOSED_EDGES_PER_VERTEX * unmerged_vertices, <[_]>::len);
        // Each round reads the graph several times.
        let mut allowance = (FREE_READS + READS_PER_EDGE * edges) / 8;
        while self.level.len() > 2 && allowance > 0 {
            allowance = allowance.saturating_sub(unmerged_vertices + self.level.graph.edges.len());
            let ends = self.dominant_edges(oracle)?;
            let clusters = dominance::clusters(&ends);
            if clusters.is_empty() {
                break;
            }
            let mut round = self.round(&clusters);
            for (merge, cluster) in round.merges.iter_mut().zip(&clusters) {
                for &vertex in &cluster[1..] {
                    let end = ends[vertex as usize];
                    merge.answers.push(record_half(
                        &mut self.proof,
                        &self.level,
                        vertex,
                        end.as_slice(),
                    ));
                }
            }
            self.merge(oracle, &clusters, round)?;
        }
        Ok(())
    }

    /// For each untested vertex, the other end of its dominant edge if it has one.
    fn dominant_edges(&mut self, oracle: &mut dyn Ask) -> Result<Vec<Option<u32>>, Halt> {
        let untested = self.level.vertices().filter(|&vertex| self.is_untested[vertex as usize]);
        let untested = Vec::from_iter(untested);
        self.is_untested.fill(false);
        if self.level.is_partial {
            oracle.enter("discovery");
            // A judge may take long over the largest, whose edges can be found from their other ends.
            let is_small = |&it: &u32| 2 * self.level.members(it).len() < self.level.label.len();
            let searched = untested.iter().copied().filter(is_small);
            let found = discovery::edges(oracle, &self.level, searched, 0, &mut self.rng)?;
            self.level.add(found.edges);
        }
        oracle.enter("dominance");
        dominance::dominant_edges(oracle, &self.level, untested.into_iter())
    }

    /// Merges what flows through the present bounds tie together.
    pub(super) fn merge_by_flows(&mut self, oracle: &mut dyn Ask) -> Result<(), Halt> {
        let (lower, ceiling) = self.lower_bounds();
        let halves = Halves::new(oracle, &self.level, &lower, ceiling)?;
        let clusters =
            clusters::grow(&lower, ceiling, &halves, self.level.graph.edges.len()).clusters;
        if clusters.is_empty() {
            return Ok(());
        }
        // The present scale will be the next in the proof.
        let mut round = Round { scale: Some(self.proof.scales.len()), ..self.round(&clusters) };
        if self.level.is_partial {
            for &vertex in clusters.iter().flatten() {
                if let Some(half) = halves.of(vertex) {
                    round.halves.push(record_half(&mut self.proof, &self.level, vertex, &half));
                }
            }
        }
        self.merge(oracle, &clusters, round)
    }

    /// The merges of `clusters`, with nothing yet that proves them.
    fn round(&self, clusters: &[Vec<u32>]) -> Round {
        let group = |&vertex: &u32| self.level.groups[vertex as usize];
        let parts = clusters.iter().map(|cluster| cluster.iter().map(group).collect());
        let merges = parts.map(|parts| Merge { parts, answers: Vec::new() }).collect();
        Round { merges, ..Round::default() }
    }

    /// Merges the `clusters` that a `round` proves, and has each meet the leader.
    fn merge(
        &mut self,
        oracle: &mut dyn Ask,
        clusters: &[Vec<u32>],
        round: Round,
    ) -> Result<(), Halt> {
        let (level, numbers) = self.level.merged(clusters, self.groups);
        let is_cluster = |vertex: u32| (vertex as usize) < clusters.len();
        // Flows make large clusters, to which a neighbour may have further edges that are not yet found.
        let retests_neighbours = level.is_partial && round.scale.is_some();
        let mut is_untested = vec![true; level.len()];
        for (old, new) in (0..).zip(numbers).filter(|&(_, new)| !is_cluster(new)) {
            let has_merged_edges = level.neighbours(new).len() < self.level.neighbours(old).len();
            is_untested[new as usize] = self.is_untested[old as usize]
                || has_merged_edges
                || retests_neighbours && level.neighbours(new).any(is_cluster);
        }
        self.proof.rounds.push(round);
        self.groups += clusters.len() as u32;
        self.is_untested = is_untested;
        self.level = level;
        if self.level.len() > 1 {
            self.offer(oracle, (0..clusters.len() as u32).map(|vertex| vec![vertex]).collect())?;
        }
        Ok(())
    }
}
