//! Whether a vertex has at least so many edges into a set, in one comparison and with no edge named.
//!
//! Adding a vertex to a set changes its cut by the vertex's degree, less twice its edges into the set. For
//! a *reference*, a vertex whose edges are all learned, that change is known. So a comparison with one,
//! and a lower bound on the vertex's degree, give a lower bound on its edges into the set.

use std::cmp::Ordering;

use cmpopt_core::driver::Halt;
use fastrand::Rng;

use crate::flow::learned::{Among, Learned};
use crate::flow::tuning::REFERENCES;
use crate::search::{NONE, RankSet, Searcher, Threshold};

struct Reference {
    vertex: u32,
    neighbours: Vec<u32>,
}

pub(super) struct EdgeCounter {
    /// By ascending degree, from a vertex of least degree.
    references: Vec<Reference>,
    /// For each vertex that has been tested, a reference whose degree is at most its own.
    at_least: Vec<Option<u8>>,
    /// The references and their neighbours. To move one of those would alter a reference's change, so they
    /// are never tested.
    pub surroundings: RankSet,
}

impl EdgeCounter {
    /// Draws references and learns their edges. `lightest` has the least degree.
    pub fn new(graph: &mut Learned<'_>, lightest: u32, rng: &mut Rng) -> Result<Self, Halt> {
        let n = graph.searcher.vertices;
        let mut drawn = vec![lightest];
        drawn.extend((0..REFERENCES.min(n / 8)).map(|_| rng.u32(..n)));
        drawn.sort_unstable();
        drawn.dedup();
        graph.learn_all(&drawn, Among::All)?;
        drawn.sort_by_key(|&vertex| graph.known_degree(vertex));
        let reference =
            |&vertex| Reference { vertex, neighbours: graph.neighbours(vertex).collect() };
        let around = drawn.iter().flat_map(|&vertex| graph.neighbours(vertex).chain([vertex]));
        Ok(Self {
            references: drawn.iter().map(reference).collect(),
            at_least: vec![None; n as usize],
            surroundings: RankSet::empty(n).with(around, true),
        })
    }

    /// Those of `candidates` that are shown to have at least so many `edges` into `set`.
    pub fn attached(
        &mut self,
        searcher: &mut Searcher<'_>,
        candidates: &[u32],
        set: &RankSet,
        edges: u32,
    ) -> Result<Vec<u32>, Halt> {
        let is_unknown =
            |&it: &u32| self.at_least[it as usize].is_none() && !self.surroundings.contains(it);
        let unknown = Vec::from_iter(candidates.iter().copied().filter(is_unknown));
        self.bound_degrees(searcher, unknown, 0, self.references.len() - 1)?;
        // A reference must be outside the set, and to show a single edge it must have none into it.
        let set = match edges {
            1 => set.without(&self.surroundings),
            _ => set.with(self.references.iter().map(|it| it.vertex), false),
        };
        // To add no vertex is a known change too.
        let mut changes = vec![(0, NONE)];
        for Reference { vertex, neighbours } in &self.references {
            let inside = neighbours.iter().filter(|&&other| set.contains(other)).count();
            changes.push((neighbours.len() as i64 - 2 * inside as i64, *vertex));
        }
        let for_degree = |it: &Reference| threshold(&changes, it.neighbours.len(), edges);
        let thresholds = Vec::from_iter(self.references.iter().map(for_degree));
        let with_choice = |&vertex: &u32| {
            let choice = self.at_least[vertex as usize]?;
            thresholds[usize::from(choice)].map(|_| (vertex, choice))
        };
        let (tested, choices): (Vec<_>, Vec<_>) = candidates.iter().filter_map(with_choice).unzip();
        // No vertex has chosen one that is lacking.
        let thresholds = Vec::from_iter(thresholds.iter().map(|it| it.unwrap_or(Threshold::HALF)));
        searcher.passing_each(&tested, &set, &thresholds, &choices)
    }

    /// A binary search among the references from `low` to `high`, for `vertices` whose degrees are at
    /// least that of `low`. It stops within one of the best bound.
    fn bound_degrees(
        &mut self,
        searcher: &mut Searcher<'_>,
        vertices: Vec<u32>,
        low: usize,
        high: usize,
    ) -> Result<(), Halt> {
        let degree = |at: usize| self.references[at].neighbours.len();
        if vertices.is_empty() || degree(high) <= degree(low) + 1 {
            for vertex in vertices {
                self.at_least[vertex as usize] = Some(low as u8);
            }
            return Ok(());
        }
        let heavier = (low..high).find(|&at| degree(at) > degree(low)).unwrap_or(high);
        let middle = heavier.max((low + high).div_ceil(2));
        let first_alike =
            (low + 1..middle).find(|&at| degree(at) == degree(middle)).unwrap_or(middle);
        let lower = searcher.lighter(&vertices, self.references[middle].vertex)?;
        let mut others = vertices;
        let mut lighter = lower.iter().peekable();
        others.retain(|vertex| lighter.next_if_eq(&vertex).is_none());
        self.bound_degrees(searcher, lower, low, first_alike - 1)?;
        self.bound_degrees(searcher, others, middle, high)
    }
}

/// The easiest test that a vertex of at least `degree` passes only with so many `edges` into the set.
/// Each of `changes` is by how much a vertex raises the set's cut, with that vertex.
fn threshold(changes: &[(i64, u32)], degree: usize, edges: u32) -> Option<Threshold> {
    // With one edge fewer, the vertex raises the cut by at least this.
    let failing = degree as i64 - 2 * (i64::from(edges) - 1);
    let &(change, rival) = changes.iter().filter(|(change, _)| *change <= failing).max()?;
    let passing = if change < failing { Ordering::Equal } else { Ordering::Greater };
    Some(Threshold { rival, passing })
}
