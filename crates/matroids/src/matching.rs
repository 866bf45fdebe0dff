//! Bipartite matching: intersection of two partition matroids, with the exchange graph implicit
//! and no independence test.

use cmpopt_kernels::graph::Buckets;
use cmpopt_oracle::driver::{Ask, Edit, Halt, Objective};
use cmpopt_oracle::{Element, Failure, Feasible, Oracle};

use crate::bracket::Bracket;
use crate::growth::{Augmenting, grow};
use crate::kinds::check_ends;
use crate::members::{Members, extended};
use crate::repair::{Arc, Forest, NONE, Network};
use crate::{Intersection, IntersectionOptions};

/// The matchings among `[left, right]` edges, for [`cmpopt_oracle::Checked`].
#[derive(Clone, Copy, Debug)]
pub struct Matchings<'g>(&'g [[u32; 2]]);

impl<'g> Matchings<'g> {
    /// Element `e` is `edges[e]`.
    pub fn new(edges: &'g [[u32; 2]]) -> Self {
        Self(edges)
    }
}

impl Feasible for Matchings<'_> {
    fn check(&self, set: &[Element]) -> Result<(), String> {
        for side in 0..2 {
            let ends: Option<Vec<u32>> =
                set.iter().map(|&edge| Some(self.0.get(edge as usize)?[side])).collect();
            let mut ends =
                ends.filter(|_| set.is_sorted()).ok_or("edges out of order or out of range")?;
            ends.sort_unstable();
            if ends.windows(2).any(|pair| pair[0] == pair[1]) {
                return Err("two edges share a vertex".into());
            }
        }
        Ok(())
    }
}

/// Finds a matching of least hidden weight, comparing only matchings. Each edge is
/// `[left, right]`, and `sides` counts the left and the right vertices.
///
/// Comparisons: O(n² m) at worst, and tens for each edge of a random graph. Time: the length of an alternating
/// path for each.
///
/// # Examples
/// ```
/// use cmpopt_matroids::{Goal, IntersectionOptions, bipartite_matching};
///
/// let edges = [[0, 0], [0, 1], [1, 0], [1, 1]];
/// let weights = [1, 2, 3, 9];
/// let total = |set: &[u32]| set.iter().map(|&element| weights[element as usize]).sum::<i32>();
/// let judge = cmpopt_oracle::from_fn(|a, b| total(a).cmp(&total(b)));
/// let options = IntersectionOptions::default().goal(Goal::Largest);
/// assert_eq!(bipartite_matching([2, 2], &edges, judge, &options)?.solution, [1, 2]);
/// # Ok::<(), cmpopt_oracle::Failure>(())
/// ```
pub fn bipartite_matching<O: Oracle>(
    sides: [usize; 2],
    edges: &[[u32; 2]],
    oracle: O,
    options: &IntersectionOptions,
) -> Result<Intersection, Failure<O::Error>> {
    Objective::Sums(edges.len()).require(&oracle)?;
    grow(oracle, options.goal, Search::new(sides, edges))
}

/// The nodes are the right vertices, and each unmatched edge is an arc from its left vertex's partner.
struct Alternating<'g> {
    edges: &'g [[u32; 2]],
    /// The edges at each left vertex, and at each right one.
    incident: [Buckets<Element>; 2],
    /// Each left vertex's partner.
    partner: Vec<u32>,
    /// The matched edge at each right vertex.
    matched: Vec<Element>,
}

impl Alternating<'_> {
    fn arcs(&self, edges: &[Element]) -> impl Iterator<Item = Arc> {
        edges.iter().filter_map(|&name| {
            let [left, head] = self.edges[name as usize];
            let tail = self.partner[left as usize];
            (self.matched[head as usize] != name).then_some(Arc { head, name, tail, is_new: false })
        })
    }
}

impl Network for Alternating<'_> {
    fn arcs_into(&self, right: u32) -> impl Iterator<Item = Arc> {
        self.arcs(self.incident[1].get(right))
    }

    fn arcs_from(&self, right: u32) -> impl Iterator<Item = Arc> {
        let matched = self.edges.get(self.matched[right as usize] as usize);
        self.arcs(matched.map_or(&[], |&[left, _]| self.incident[0].get(left)))
    }

    fn extend(&self, path: &Edit, arc: Arc) -> Option<Edit> {
        match self.matched[arc.head as usize] {
            NONE => Some(extended(path, &[arc.name], &[])),
            taken if path.removed.contains(&taken) => None,
            taken => Some(extended(path, &[arc.name], &[taken])),
        }
    }
}

struct Search<'g> {
    graph: Alternating<'g>,
    forest: Forest,
    /// The free right vertices that a path reaches.
    ends: Bracket,
    /// Where the last augmenting path ended.
    last_end: Option<u32>,
}

impl<'g> Search<'g> {
    fn new([lefts, rights]: [usize; 2], edges: &'g [[u32; 2]]) -> Result<Self, Halt> {
        check_ends([lefts, rights], edges)?;
        let incident = |side: usize, vertices| {
            Buckets::new(vertices, edges.iter().map(|edge| edge[side]).zip(0..))
        };
        let graph = Alternating {
            edges,
            incident: [incident(0, lefts), incident(1, rights)],
            partner: vec![NONE; lefts],
            matched: vec![NONE; rights],
        };
        Ok(Self { graph, forest: Forest::new(rights), ends: Bracket::new(rights), last_end: None })
    }
}

impl Augmenting for Search<'_> {
    fn next_path(&mut self, oracle: &mut dyn Ask, set: &Members) -> Result<Option<Edit>, Halt> {
        let Self { graph, forest, ends, last_end } = self;
        let broken = Vec::from_iter(*last_end);
        for right in forest.repair(oracle, set, graph, broken, std::iter::empty())? {
            ends.update(
                right,
                graph.matched[right as usize] == NONE && forest.path(right).is_some(),
            );
        }
        let path_to = |end| forest.path(end).expect("an end has a path");
        *last_end = ends.play(oracle, |a, b| set.compare(path_to(a), path_to(b)))?;
        let Some(path) = last_end.map(path_to).cloned() else { return Ok(None) };

        // The path turns round, so that all of its tree hangs from its end.
        for &edge in &path.added {
            let [left, right] = graph.edges[edge as usize];
            graph.partner[left as usize] = right;
            forest.redirect(right, std::mem::replace(&mut graph.matched[right as usize], edge));
        }
        Ok(Some(path))
    }
}
