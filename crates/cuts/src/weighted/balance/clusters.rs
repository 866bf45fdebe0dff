//! What the lower bounds prove: clusters that no cut below the ceiling splits, and the cuts that stay in doubt.
//!
//! Every single vertex has met the leader, so its own cut needs no bound.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::flows::{Flows, Role};
use super::halves::Halves;
use super::level::Level;
use super::tuning::{
    BORDER_READS, FREE_READS, HEAVIEST_TRIED, LOCAL_READS, MOST_LISTED_VERTICES, READS_PER_EDGE,
};
use crate::offline::Multigraph;

/// What growing clusters leaves.
pub(super) struct Grown {
    pub clusters: Vec<Vec<u32>>,
    /// Cuts below the ceiling that stopped them, as far as they fit in a few times the graph's size.
    pub borders: Vec<Vec<u32>>,
}

/// Grows one cluster after another in `lower`, each time by the vertex that is most tightly attached. The work is
/// bounded by the level's number of `edges`.
pub(super) fn grow(lower: &Multigraph, ceiling: u64, halves: &Halves<'_>, edges: usize) -> Grown {
    let mut growth = Growth {
        halves,
        borders: Vec::new(),
        room_for_borders: BORDER_READS + lower.vertices,
        ceiling,
        flows: Flows::new(lower, ceiling),
        degrees: lower.degrees(),
        is_taken: vec![false; lower.vertices],
        attachments: vec![(u32::MAX, None); lower.vertices],
        allowance: FREE_READS + READS_PER_EDGE * edges,
    };
    let mut roots = Vec::from_iter(0..lower.vertices as u32);
    roots.sort_by_key(|&root| Reverse(growth.degrees[root as usize]));
    // Hubs are seldom neighbours, and may be tied to each other by vertices that can join neither.
    let heaviest = &roots[..HEAVIEST_TRIED.min(roots.len())];
    let later_hubs = |at: usize| heaviest.get(at + 1..).unwrap_or_default();
    let clusters = roots.iter().enumerate().map(|(at, &root)| growth.cluster(root, later_hubs(at)));
    let clusters = clusters.filter(|cluster| cluster.len() > 1).collect();
    Grown { clusters, borders: growth.borders }
}

/// Cuts of the `level` at which flows fall short of a `goal`, if its edges weigh as in `graph`. Each is ascending.
pub(super) fn light_cuts(level: &Level, graph: &Multigraph, goal: u64) -> Vec<Vec<u32>> {
    let Grown { clusters, borders } =
        grow(graph, goal, &Halves::Neighbours(level), level.graph.edges.len());
    let lightest = graph.min_cut().map(|(_, side)| side);
    let mut cuts = Vec::from_iter(borders.into_iter().chain(clusters).chain(lightest));
    cuts.retain(|cut| cut.len() < level.len());
    cuts.iter_mut().for_each(|cut| cut.sort_unstable());
    cuts
}

struct Growth<'l> {
    halves: &'l Halves<'l>,
    borders: Vec<Vec<u32>>,
    room_for_borders: usize,
    ceiling: u64,
    flows: Flows,
    degrees: Vec<u64>,
    is_taken: Vec<bool>,
    /// For each vertex, a root and its weight to that one's cluster. It has none once a cut in doubt parts them.
    attachments: Vec<(u32, Option<u64>)>,
    allowance: usize,
}

impl Growth<'_> {
    /// Besides its neighbours, these `others` try to join it.
    fn cluster(&mut self, root: u32, others: &[u32]) -> Vec<u32> {
        let mut cluster = Vec::new();
        if self.is_taken[root as usize] {
            return cluster;
        }
        let others = others.iter().filter(|&&it| self.degrees[it as usize] >= self.ceiling);
        let mut queue = BinaryHeap::from_iter(others.map(|&other| (0, other)).chain([(1, root)]));
        for &(attachment, vertex) in &queue {
            self.attachments[vertex as usize] = (root, Some(attachment));
        }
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
                if (2..=self.room_for_borders).contains(&self.flows.reached.len()) {
                    self.room_for_borders -= self.flows.reached.len();
                    self.borders.push(self.flows.reached.clone());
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

    /// Whether every cut between `vertex` and the `cluster` reaches the ceiling, or parts a single vertex from its half.
    fn can_join(&mut self, vertex: u32, cluster: &[u32]) -> bool {
        let half_if_light = |vertex: u32| {
            let is_light = self.degrees[vertex as usize] < self.ceiling;
            is_light.then(|| self.halves.of(vertex)).flatten()
        };
        let half = half_if_light(vertex);
        let is_enough = |flows: &mut Flows| {
            flows.saturate() || half.as_ref().is_some_and(|half| suffices_with_any(flows, half))
        };
        let half_of_root = match *cluster {
            [] => return true,
            [root] => half_if_light(root),
            _ => None,
        };
        self.flows.with(vertex, Role::Source, |flows| match half_of_root {
            Some(half) => {
                let mut others = half.into_iter().filter(|&other| other != vertex);
                others.all(|other| flows.with(other, Role::Sink, is_enough))
            }
            None => is_enough(flows),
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
