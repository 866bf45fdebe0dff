//! The two sides of a bipartite graph whose edges have no direction.

use cmpopt_kernels::graph::SortedRows;

use super::EdgeList;
use super::listing::Kind;
use super::names::Names;
use crate::choice::Choice;
use crate::sheet::names;
use crate::text::{quote, quote_all};
use crate::{Direction, InputError};

/// Where a breadth-first search found a vertex. The parity of its depth is its side.
#[derive(Clone, Copy)]
struct Found {
    parent: u32,
    depth: u32,
}

impl EdgeList {
    /// The graph with each edge turned so that its first end is on one side and its second on the other.
    /// In each component the first edge stays as it is. It fails with an odd cycle, if there is one.
    pub fn into_bipartite(mut self) -> Result<Self, InputError> {
        let kinds = std::mem::take(&mut self.kinds);
        self.retain(|edge| kinds.get(edge) != Some(&Kind::Mirror));
        let forest = self.search();
        let is_left = |vertex: u32| forest[vertex as usize].is_some_and(|at| at.depth % 2 == 0);
        if let Some(&ends) = self.edges.iter().find(|&&[u, v]| is_left(u) == is_left(v)) {
            let names = Vec::from_iter(odd_cycle(&forest, ends).into_iter().map(|v| self.name(v)));
            let cycle = match &names[..] {
                [vertex] => format!("a loop at {}", quote(vertex)),
                _ => format!("the odd cycle {}", quote_all(names)),
            };
            return Err(InputError::new(format!("the graph is not bipartite: it has {cycle}")));
        }
        for ends in &mut self.edges {
            if !is_left(ends[0]) {
                ends.reverse();
            }
        }
        Ok(self)
    }

    /// Fails if first and second ends may be two sides or one set of vertices, since a name is in both. That is so
    /// in an edge list that states no direction, unless each side plainly counts its own vertices.
    pub fn settle_sides(&self) -> Result<(), InputError> {
        let mut is_first = vec![false; self.vertices];
        self.edges.iter().for_each(|ends| is_first[ends[0] as usize] = true);
        let shared = self.edges.iter().find(|ends| is_first[ends[1] as usize]);
        let Some(&[_, shared]) =
            shared.filter(|_| self.reading.direction == Some(Direction::Unstated))
        else {
            return Ok(());
        };
        let are_two_kinds = |ends: &[String; 2]| {
            ends.iter().all(|name| name.len() > 1)
                && names::named_ends(ends).is_none()
                && names::twins(ends).next().is_none()
                && names::end_pairs(ends).is_empty()
        };
        let has_loop = self.edges.iter().any(|[u, v]| u == v);
        let count_apart = matches!(self.names, Names::Numbers(_))
            && (has_loop || self.reading.ends.as_ref().is_some_and(are_two_kinds));
        let choice = Choice::of(format!(
            "{}, which is a first and a second end,",
            quote(&self.name(shared))
        ))
        .or(true, "two vertices", "--two-sided", true)
        .or(!count_apart, "one", "--undirected", false);
        choice.settle().map(drop).map_err(|fault| InputError::new(fault.cause))
    }

    /// Whether the file leaves it open which end of some edge is on which side. A matrix has rows
    /// against columns, and KONECT's `bip` a column for each side.
    pub(super) fn has_undirected_edges(&self) -> bool {
        self.undirected && !self.has_sides || self.kinds.contains(&Kind::Edge)
    }

    /// A breadth-first tree of each component that has an edge, from the first end of its first one.
    fn search(&self) -> Vec<Option<Found>> {
        let neighbours = SortedRows::symmetric(self.vertices, &self.edges);
        let mut forest = vec![None; self.vertices];
        let mut queue = std::collections::VecDeque::new();
        for &[root, _] in &self.edges {
            if forest[root as usize].is_some() {
                continue;
            }
            forest[root as usize] = Some(Found { parent: root, depth: 0 });
            queue.push_back((root, 0));
            while let Some((parent, depth)) = queue.pop_front() {
                for &next in neighbours.row(parent) {
                    if forest[next as usize].is_none() {
                        forest[next as usize] = Some(Found { parent, depth: depth + 1 });
                        queue.push_back((next, depth + 1));
                    }
                }
            }
        }
        forest
    }
}

/// The cycle that an edge between two vertices of one depth closes with their ways up the tree.
fn odd_cycle(forest: &[Option<Found>], mut ends: [u32; 2]) -> Vec<u32> {
    let mut up = Vec::new();
    let mut down = Vec::new();
    while ends[0] != ends[1] {
        up.push(ends[0]);
        down.push(ends[1]);
        ends = ends.map(|end| forest[end as usize].expect("an end was found").parent);
    }
    up.push(ends[0]);
    up.extend(down.into_iter().rev());
    up
}
