//! The graph after some merges, and questions about sets of its vertices.

use std::ops::Range;

use cmpopt_core::{Difference, Question, Side};
use cmpopt_kernels::graph::Buckets;
use smallvec::SmallVec;

use super::proof;
use crate::offline::Multigraph;

/// Some vertices of a [`Level`], ascending.
pub(super) type Set = SmallVec<[u32; 24]>;

/// A contraction of the hidden graph. Each of its vertices is a *group* of the hidden graph's.
#[derive(Clone)]
pub(super) struct Level {
    /// The vertex that each hidden one is in.
    pub label: Vec<u32>,
    members: Buckets<u32>,
    /// Each vertex's number as a group of the certificate.
    pub groups: Vec<u32>,
    /// Its weights count the pairs of hidden vertices that an edge joins.
    pub graph: Multigraph,
    pub rows: Buckets<(u32, u64)>,
    /// Whether the graph has only the edges that have been found, so that any two vertices may have one.
    pub is_partial: bool,
}

impl Level {
    /// With nothing merged but parallel edges. Without `edges` it is partial.
    pub fn new(vertices: usize, edges: Option<&[[u32; 2]]>) -> Self {
        let label = Vec::from_iter(0..vertices as u32);
        let mut graph =
            Multigraph::unweighted(vertices, edges.unwrap_or_default()).contract(&label);
        for (_, count) in &mut graph.edges {
            *count = 1;
        }
        Self::assemble(label.clone(), label, graph, edges.is_none())
    }

    fn assemble(label: Vec<u32>, groups: Vec<u32>, graph: Multigraph, is_partial: bool) -> Self {
        let members = Buckets::new(groups.len(), label.iter().copied().zip(0..));
        Self { rows: graph.rows(), label, members, groups, graph, is_partial }
    }

    /// Lists those of the `found` edges that are new, after the others.
    pub fn add(&mut self, mut found: Vec<[u32; 2]>) {
        for ends in &mut found {
            ends.sort_by_key(|&end| (self.neighbours(end).len(), end));
        }
        found.sort_unstable();
        found.dedup();
        found.retain(|&[u, v]| u != v && !self.neighbours(u).any(|other| other == v));
        if !found.is_empty() {
            self.graph.edges.extend(found.into_iter().map(|ends| (ends, 1)));
            self.rows = self.graph.rows();
        }
    }

    pub fn vertices(&self) -> Range<u32> {
        0..self.len() as u32
    }

    pub fn len(&self) -> usize {
        self.groups.len()
    }

    /// Makes one vertex of each of the disjoint `clusters`. Those come first, as the groups from `first_group` on.
    /// Also gives each vertex's new number.
    pub fn merged(&self, clusters: &[Vec<u32>], first_group: u32) -> (Self, Vec<u32>) {
        let mut numbers = vec![None; self.len()];
        for (number, cluster) in (0..).zip(clusters) {
            for &vertex in cluster {
                numbers[vertex as usize] = Some(number);
            }
        }
        let mut groups = Vec::from_iter((first_group..).take(clusters.len()));
        let number = |(number, &group): (Option<u32>, &u32)| {
            number.unwrap_or_else(|| {
                groups.push(group);
                groups.len() as u32 - 1
            })
        };
        let numbers = Vec::from_iter(numbers.into_iter().zip(&self.groups).map(number));
        let label = self.label.iter().map(|&vertex| numbers[vertex as usize]).collect();
        (Self::assemble(label, groups, self.graph.contract(&numbers), self.is_partial), numbers)
    }

    pub fn members(&self, vertex: u32) -> &[u32] {
        self.members.get(vertex)
    }

    pub fn neighbours(&self, vertex: u32) -> impl ExactSizeIterator<Item = u32> {
        self.rows.get(vertex).iter().map(|&(other, _)| other)
    }

    /// How many edges of the hidden graph leave `vertex`.
    pub fn edges_at(&self, vertex: u32) -> u64 {
        self.rows.get(vertex).iter().map(|&(_, count)| count).sum()
    }

    /// The hidden vertices of a `set`, ascending.
    pub fn expanded(&self, set: &[u32]) -> Vec<u32> {
        let mut all = Vec::from_iter(set.iter().flat_map(|&vertex| self.members(vertex)).copied());
        all.sort();
        all
    }

    /// A `set` as the certificate names it.
    pub fn named(&self, set: &[u32]) -> proof::Side {
        let mut groups =
            proof::Side::from_iter(set.iter().map(|&vertex| self.groups[vertex as usize]));
        groups.sort_unstable();
        groups
    }

    /// The cuts of a set with and without `vertex`. The first is no heavier if the set holds half of that vertex's weight.
    pub fn joining(&self, vertex: u32, set: &[u32]) -> Cuts<'_> {
        let mut with = Set::from_slice(set);
        toggle(&mut with, vertex);
        self.compare([with, Set::from_slice(set)])
    }

    pub fn compare(&self, sides: [Set; 2]) -> Cuts<'_> {
        Cuts { level: self, sides }
    }
}

pub(super) fn ascending(vertices: impl Iterator<Item = u32>) -> Set {
    let mut set = Set::from_iter(vertices);
    set.sort_unstable();
    set
}

/// Moves `vertex` into or out of `set`.
pub(super) fn toggle(set: &mut Set, vertex: u32) {
    match set.binary_search(&vertex) {
        Ok(at) => drop(set.remove(at)),
        Err(at) => set.insert(at, vertex),
    }
}

/// Compares two cuts of a level.
pub(super) struct Cuts<'l> {
    level: &'l Level,
    sides: [Set; 2],
}

impl Question for Cuts<'_> {
    fn write(&self, side: Side, out: &mut Vec<u32>) {
        out.extend(self.level.expanded(&self.sides[side as usize]));
    }

    #[inline]
    fn contains(&self, side: Side, element: u32) -> bool {
        self.sides[side as usize].binary_search(&self.level.label[element as usize]).is_ok()
    }

    fn difference(&self, out: &mut Difference) {
        let [a, b] = &self.sides;
        for (only, own, other) in [(&mut out.only_a, a, b), (&mut out.only_b, b, a)] {
            for &vertex in own.iter().filter(|vertex| other.binary_search(vertex).is_err()) {
                only.extend_from_slice(self.level.members(vertex));
            }
        }
    }

    fn write_bits(&self, side: Side, words: &mut [u64]) {
        words.fill(0);
        for &vertex in &self.sides[side as usize] {
            for &member in self.level.members(vertex) {
                words[member as usize / 64] |= 1 << (member % 64);
            }
        }
    }
}
