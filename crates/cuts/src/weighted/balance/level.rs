//! The graph after some merges, and questions about sets of its vertices.

use cmpopt_core::{Difference, Question, Side};
use cmpopt_kernels::graph::Buckets;
use smallvec::SmallVec;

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
}

impl Level {
    /// With nothing merged but parallel edges.
    pub fn new(vertices: usize, edges: &[[u32; 2]]) -> Self {
        let label = Vec::from_iter(0..vertices as u32);
        let mut graph = Multigraph::unweighted(vertices, edges).contract(&label);
        for (_, count) in &mut graph.edges {
            *count = 1;
        }
        Self::assemble(label.clone(), label, graph)
    }

    fn assemble(label: Vec<u32>, groups: Vec<u32>, graph: Multigraph) -> Self {
        let members = Buckets::new(groups.len(), label.iter().copied().zip(0..));
        Self { rows: graph.rows(), label, members, groups, graph }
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
        (Self::assemble(label, groups, self.graph.contract(&numbers)), numbers)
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
    pub fn named(&self, set: &[u32]) -> Vec<u32> {
        let mut groups = Vec::from_iter(set.iter().map(|&vertex| self.groups[vertex as usize]));
        groups.sort_unstable();
        groups
    }

    pub fn compare(&self, sides: [Set; 2]) -> Cuts<'_> {
        Cuts { level: self, sides }
    }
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
