//! The graph of some groups, with the proved bounds as capacities, and the method of Edmonds and Karp.

use std::collections::HashMap;

use cmpopt_cancel::checkpoint;

use super::super::proof::Bound;
use super::graph::Graph;

/// Cuts are tried one by one only among so few nodes, which bounds the depth of the recursion.
const MOST_NODES_TO_TRY: usize = 256;

#[derive(Clone, Copy, PartialEq)]
enum End {
    Source,
    Sink,
}

pub(super) struct Network {
    /// The groups that are not merged yet, ascending. Their positions are the nodes.
    groups: Vec<u32>,
    /// The node that each group is in.
    node_of: Vec<usize>,
    /// For each node, others that are known to hold half of its weight.
    halves: Vec<Option<Vec<usize>>>,
    /// Each node's arcs. Arcs `2k` and `2k + 1` are opposite.
    arcs: Vec<Vec<usize>>,
    heads: Vec<usize>,
    room: Vec<u128>,
    ends: Vec<Option<End>>,
    sources: Vec<usize>,
    /// Each path that has been used, with its amount, and the sum of those.
    paths: Vec<(Vec<usize>, u128)>,
    flow: u128,
    /// The arc by which the present search has come to each node.
    entries: Vec<Option<usize>>,
}

impl Network {
    /// The graph as it is once there are so many groups.
    pub fn new(graph: &Graph, count: usize, bounds: &[Bound]) -> Self {
        let parent =
            |group: usize| graph.parents[group].map(|it| it as usize).filter(|&it| it < count);
        let groups = Vec::from_iter((0..count as u32).filter(|&it| parent(it as usize).is_none()));
        let mut node_of = vec![0; count];
        for group in (0..count).rev() {
            let own = || groups.partition_point(|&other| (other as usize) < group);
            node_of[group] = parent(group).map_or_else(own, |parent| node_of[parent]);
        }
        let mut arcs = vec![Vec::new(); groups.len()];
        let mut heads = Vec::new();
        let mut room = Vec::new();
        let mut arc_between = HashMap::new();
        for Bound(ends, least, _) in bounds {
            let [Some(&u), Some(&v)] = ends.map(|end| node_of.get(end as usize)) else { continue };
            if u != v {
                let arc = *arc_between.entry([u.min(v), u.max(v)]).or_insert_with(|| {
                    arcs[u].push(heads.len());
                    arcs[v].push(heads.len() + 1);
                    heads.extend([v, u]);
                    room.extend([0, 0]);
                    heads.len() - 2
                });
                room[arc] += u128::from(*least);
                room[arc + 1] += u128::from(*least);
            }
        }
        Self {
            ends: vec![None; groups.len()],
            entries: vec![None; groups.len()],
            sources: Vec::new(),
            paths: Vec::new(),
            flow: 0,
            halves: vec![None; groups.len()],
            groups,
            node_of,
            arcs,
            heads,
            room,
        }
    }

    /// Where the edges are known, a node's neighbours hold all of its weight. Otherwise answers show these `halves`.
    pub fn with_halves(mut self, graph: &Graph, halves: &[(u32, &[u32])]) -> Self {
        if let Some(rows) = &graph.rows {
            let mut node_at = vec![0; graph.vertices];
            for (range, &node) in graph.ranges[..graph.vertices].iter().zip(&self.node_of) {
                node_at[range.start] = node;
            }
            for (node, &group) in self.groups.iter().enumerate() {
                let places = rows[graph.ranges[group as usize].clone()].iter().flatten();
                let mut others =
                    Vec::from_iter(places.map(|&place| node_at[place]).filter(|&it| it != node));
                others.sort_unstable();
                others.dedup();
                self.halves[node] = Some(others);
            }
        }
        let node = |group: &u32| self.groups.binary_search(group).ok();
        for (group, half) in halves {
            if let Some(own) = node(group) {
                self.halves[own] = half.iter().map(node).collect();
            }
        }
        self
    }

    /// Whether each of `parts` is tied to those before it: every cut between them has bounds of at least `goal`, or
    /// has half the weight of that part, or of the first. To move such a part across makes the cut no heavier.
    pub fn holds_together(&mut self, parts: &[u32], goal: u64) -> bool {
        let nodes =
            Vec::from_iter(parts.iter().filter_map(|it| self.groups.binary_search(it).ok()));
        let mut holds = nodes.len() == parts.len();
        for (at, pair) in nodes.windows(2).enumerate() {
            let [last, next] = [pair[0], pair[1]];
            self.ends[last] = Some(End::Sink);
            let is_tied = |network: &mut Self| {
                network.fill(goal) || network.for_each_beside(next, End::Source, |it| it.fill(goal))
            };
            let is_tied_to_half =
                |network: &mut Self| at == 0 && network.for_each_beside(last, End::Sink, is_tied);
            // Either way will do. A flow that fails may search the whole graph, so the likelier way comes first.
            let is_light = at == 0
                && self.arcs[last].iter().map(|&arc| self.room[arc]).sum::<u128>()
                    < u128::from(goal);
            holds = holds
                && self.suppose(next, End::Source, |network| match is_light {
                    true => is_tied_to_half(network) || is_tied(network),
                    false => is_tied(network) || is_tied_to_half(network),
                });
        }
        for node in nodes {
            self.ends[node] = None;
        }
        holds
    }

    /// Whether `holds` is true with any one of the half of `node` at the same `end`.
    fn for_each_beside(
        &mut self,
        node: usize,
        end: End,
        holds: impl Fn(&mut Self) -> bool,
    ) -> bool {
        let Some(half) = self.halves[node].clone() else { return false };
        half.into_iter().all(|other| match self.ends[other] {
            None => self.suppose(other, end, &holds),
            Some(own) => own != end || holds(self),
        })
    }

    /// Whether one side or the other `is_known`, for each cut whose bounds are below `goal`.
    pub fn all_below(&mut self, goal: u64, is_known: &dyn Fn(&[u32]) -> bool) -> bool {
        let order = self.connected_order();
        (1..order.len()).all(|at| {
            self.ends[order[at - 1]] = Some(End::Sink);
            self.suppose(order[at], End::Source, |it| {
                it.try_sides(&order[at + 1..], goal, is_known)
            })
        })
    }

    /// The nodes breadth first, which keeps the paths from each to those before it short.
    fn connected_order(&self) -> Vec<usize> {
        let mut order = Vec::<usize>::new();
        let mut is_listed = vec![false; self.groups.len()];
        let mut searched = 0;
        for start in 0..self.groups.len() {
            let mut next = vec![start];
            loop {
                order.extend(
                    next.drain(..).filter(|&it| !std::mem::replace(&mut is_listed[it], true)),
                );
                let Some(&node) = order.get(searched) else { break };
                next.extend(self.arcs[node].iter().map(|&arc| self.heads[arc]));
                searched += 1;
            }
        }
        order
    }

    fn try_sides(&mut self, open: &[usize], goal: u64, is_known: &dyn Fn(&[u32]) -> bool) -> bool {
        if self.fill(goal) {
            return true;
        }
        let Some((&next, rest)) = open.split_first() else {
            return [End::Source, End::Sink].into_iter().any(|end| {
                let side = self.groups.iter().zip(&self.ends).filter(|(_, own)| **own == Some(end));
                is_known(&Vec::from_iter(side.map(|(&group, _)| group)))
            });
        };
        let holds_at = |end| self.suppose(next, end, |it| it.try_sides(rest, goal, is_known));
        open.len() <= MOST_NODES_TO_TRY && [End::Source, End::Sink].into_iter().all(holds_at)
    }

    /// Runs `check` with `node` at an `end`, and leaves all as it was.
    fn suppose(&mut self, node: usize, end: End, check: impl FnOnce(&mut Self) -> bool) -> bool {
        let used = self.paths.len();
        self.ends[node] = Some(end);
        if end == End::Source {
            self.sources.push(node);
        }
        let holds = check(self);
        for (path, amount) in self.paths.split_off(used).into_iter().rev() {
            for arc in path {
                self.room[arc] += amount;
                self.room[arc ^ 1] -= amount;
            }
            self.flow -= amount;
        }
        self.sources.retain(|&source| source != node);
        self.ends[node] = None;
        holds
    }

    /// Whether the flow can be raised to `goal`.
    fn fill(&mut self, goal: u64) -> bool {
        while self.flow < u128::from(goal) {
            checkpoint();
            let Some(path) = self.shortest_path() else { return false };
            let amount = path.iter().map(|&arc| self.room[arc]).min().unwrap_or(0);
            for &arc in &path {
                self.room[arc] -= amount;
                self.room[arc ^ 1] += amount;
            }
            self.flow += amount;
            self.paths.push((path, amount));
        }
        true
    }

    fn shortest_path(&mut self) -> Option<Vec<usize>> {
        let mut queue = self.sources.clone();
        let mut last = None;
        let mut searched = 0;
        while let Some(&node) = queue.get(searched).filter(|_| last.is_none()) {
            for &arc in self.arcs[node].iter().filter(|&&arc| self.room[arc] > 0) {
                let head = self.heads[arc];
                if self.ends[head] == Some(End::Sink) {
                    last = Some(arc);
                } else if self.ends[head].is_none() && self.entries[head].is_none() {
                    self.entries[head] = Some(arc);
                    queue.push(head);
                }
            }
            searched += 1;
        }
        let path =
            Vec::from_iter(std::iter::successors(last, |&arc| self.entries[self.heads[arc ^ 1]]));
        for node in queue {
            self.entries[node] = None;
        }
        last.map(|_| path)
    }
}
