//! What the lower bounds prove: clusters that no cut below the ceiling splits, and the cuts that stay in doubt.
//!
//! Every single vertex has met the leader. So a cut that has all edges of one vertex needs no bound.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::flows::{Flows, Role};
use super::level::Level;
use super::tuning::{FREE_READS, LOCAL_READS, MOST_LISTED_VERTICES, READS_PER_EDGE};
use crate::offline::Multigraph;

/// Grows one cluster after another, each time by the vertex that is most tightly attached. `lower` is the `level`
/// with lower bounds as its weights.
pub(super) fn grow(level: &Level, lower: &Multigraph, ceiling: u64) -> Vec<Vec<u32>> {
    let mut growth = Growth {
        level,
        ceiling,
        flows: Flows::new(lower, ceiling),
        degrees: lower.degrees(),
        is_taken: vec![false; level.len()],
        attachments: vec![(u32::MAX, None); level.len()],
        allowance: FREE_READS + READS_PER_EDGE * level.graph.edges.len(),
    };
    let mut roots = Vec::from_iter(0..level.len() as u32);
    roots.sort_by_key(|&root| Reverse(growth.degrees[root as usize]));
    let clusters = roots.into_iter().map(|root| growth.cluster(root));
    clusters.filter(|cluster| cluster.len() > 1).collect()
}

struct Growth<'l> {
    level: &'l Level,
    ceiling: u64,
    flows: Flows,
    degrees: Vec<u64>,
    is_taken: Vec<bool>,
    /// For each vertex, a root and its weight to that one's cluster. It has none once a cut in doubt parts them.
    attachments: Vec<(u32, Option<u64>)>,
    allowance: usize,
}

impl Growth<'_> {
    fn cluster(&mut self, root: u32) -> Vec<u32> {
        let mut cluster = Vec::new();
        let mut queue = BinaryHeap::from([(0, root)]);
        self.attachments[root as usize] = (root, Some(0));
        while let Some((attachment, vertex)) =
            queue.pop().filter(|_| self.flows.reads < 4 * self.allowance)
        {
            if self.is_taken[vertex as usize]
                || self.attachments[vertex as usize].1 != Some(attachment)
            {
                continue;
            }
            if self.flows.reads > self.allowance {
                self.flows.most_reads = LOCAL_READS;
            }
            if attachment < self.ceiling && !self.can_join(vertex, &cluster) {
                for &beyond in self.flows.reached.iter().chain([&vertex]) {
                    self.attachments[beyond as usize] = (root, None);
                }
                continue;
            }
            cluster.push(vertex);
            self.is_taken[vertex as usize] = true;
            self.flows.set_sink(vertex, true);
            for (other, bound) in self.flows.edges(vertex) {
                let (owner, attachment) = &mut self.attachments[other as usize];
                if std::mem::replace(owner, root) != root {
                    *attachment = Some(0);
                }
                // Past the ceiling the order no longer matters, which spares the queue.
                let Some(weight) = attachment.as_mut().filter(|it| **it < self.ceiling) else {
                    continue;
                };
                *weight += bound;
                if !self.is_taken[other as usize] {
                    queue.push((*weight, other));
                }
            }
        }
        for &vertex in &cluster {
            self.flows.set_sink(vertex, false);
        }
        cluster
    }

    /// Whether every cut between `vertex` and the `cluster` reaches the ceiling, or has all edges of a single vertex.
    fn can_join(&mut self, vertex: u32, cluster: &[u32]) -> bool {
        let is_light = |vertex: u32| self.degrees[vertex as usize] < self.ceiling;
        let neighbours = if is_light(vertex) {
            Vec::from_iter(self.level.neighbours(vertex))
        } else {
            Vec::new()
        };
        let is_enough = |flows: &mut Flows| {
            flows.saturate() || is_light(vertex) && suffices_with_any(flows, &neighbours)
        };
        self.flows.with(vertex, Role::Source, |flows| match *cluster {
            [] => true,
            [root] if is_light(root) => {
                let mut others = self.level.neighbours(root).filter(|&other| other != vertex);
                others.all(|other| flows.with(other, Role::Sink, is_enough))
            }
            _ => is_enough(flows),
        })
    }
}

/// Whether the flow reaches its goal as soon as any one of these `neighbours` is a source too.
fn suffices_with_any(flows: &mut Flows, neighbours: &[u32]) -> bool {
    let is_enough = |&other: &u32| {
        flows.role(other) == Role::Sink || flows.with(other, Role::Source, Flows::saturate)
    };
    neighbours.iter().all(is_enough)
}

/// The cuts of `lower` below the `ceiling`, single vertices aside, if there are at most so many.
pub(super) fn doubtful_cuts(
    lower: &Multigraph,
    ceiling: u64,
    most: usize,
) -> Option<Vec<Vec<u32>>> {
    let vertices = lower.vertices as u32;
    if lower.vertices > MOST_LISTED_VERTICES {
        return None;
    }
    let mut flows = Flows::new(lower, ceiling);
    let mut cuts = Vec::new();
    for first in 1..vertices {
        flows.set_sink(first - 1, true);
        flows
            .with(first, Role::Source, |flows| list(flows, first + 1..vertices, most, &mut cuts))?;
    }
    Some(cuts)
}

/// Adds the cuts that agree with the present roles, by trying each of the `free` vertices on both sides.
fn list(
    flows: &mut Flows,
    free: std::ops::Range<u32>,
    most: usize,
    cuts: &mut Vec<Vec<u32>>,
) -> Option<()> {
    if flows.saturate() {
        return Some(());
    }
    if free.is_empty() {
        if (2..free.end as usize - 1).contains(&flows.sources().len()) {
            cuts.push(flows.sources().to_vec());
        }
        return (cuts.len() <= most && flows.reads <= 64 * FREE_READS).then_some(());
    }
    for role in [Role::Source, Role::Sink] {
        flows.with(free.start, role, |flows| list(flows, free.start + 1..free.end, most, cuts))?;
    }
    Some(())
}
