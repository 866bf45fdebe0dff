//! Bipartite matching: intersection of two partition matroids, with the exchange graph implicit
//! and no independence test.

use cmpopt_core::driver::{Ask, Edit, Halt};
use cmpopt_core::{Element, Failure, Feasible, NONE, Objective, Oracle};
use cmpopt_kernels::graph::Buckets;

use crate::bracket::Bracket;
use crate::growth::{Augmenting, grow};
use crate::kinds::check_ends;
use crate::lightest::LightestEdges;
use crate::members::Members;
use crate::repair::{Arc, Forest, Network, PathView, Step};
use crate::{Intersection, IntersectionOptions};

/// The matchings among `[left, right]` edges, for [`cmpopt_core::Checked`].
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
/// Comparisons: O(n² m) at worst, and tens for each edge of a random graph. Time: logarithmic for each,
/// unless the judge writes the matchings out. Memory is linear.
///
/// # Examples
/// ```
/// use cmpopt_matroids::{Goal, IntersectionOptions, bipartite_matching};
///
/// let edges = [[0, 0], [0, 1], [1, 0], [1, 1]];
/// let weights = [1, 2, 3, 9];
/// let total = |set: &[u32]| set.iter().map(|&element| weights[element as usize]).sum::<i32>();
/// let judge = cmpopt_core::from_fn(|a, b| total(a).cmp(&total(b)));
/// let options = IntersectionOptions::default().goal(Goal::Largest);
/// assert_eq!(bipartite_matching([2, 2], &edges, judge, &options)?.solution, [1, 2]);
/// # Ok::<(), cmpopt_core::Failure>(())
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
///
/// Of the edges from one vertex to free ones, only the lightest can be on a shortest augmenting path. The
/// others are left out.
struct Alternating<'g> {
    edges: &'g [[u32; 2]],
    /// The edges at each left vertex, and at each right one.
    incident: [Buckets<Element>; 2],
    /// Each left vertex's partner.
    partner: Vec<u32>,
    /// The matched edge at each right vertex.
    matched: Vec<Element>,
    /// At each right vertex, the lightest edge from a free vertex.
    starts: LightestEdges,
    /// At each matched left vertex, the lightest edge to a free vertex.
    finishes: LightestEdges,
    /// The finishes that took the place of an edge to the last path's end, ascending.
    new_finishes: Vec<Element>,
}

impl Alternating<'_> {
    fn arcs(&self, edges: &[Element]) -> impl Iterator<Item = Arc> {
        edges.iter().filter_map(|&name| {
            let [left, head] = self.edges[name as usize];
            let tail = self.partner[left as usize];
            let (is_arc, is_new) = match self.matched[head as usize] {
                _ if tail == NONE => (self.starts.at(head) == Some(name), false),
                NONE if self.finishes.at(left) != Some(name) => (false, false),
                NONE => (true, self.new_finishes.binary_search(&name).is_ok()),
                taken => (taken != name, false),
            };
            is_arc.then_some(Arc { head, name, tail, is_new })
        })
    }

    /// Takes note that the two `ends` of a path are no longer free.
    fn occupy(&mut self, oracle: &mut dyn Ask, [left, right]: [u32; 2]) -> Result<(), Halt> {
        let mut bereft = Vec::new();
        for &edge in self.incident[1].get(right) {
            let [other, _] = self.edges[edge as usize];
            if self.finishes.at(other) == Some(edge) {
                bereft.push(other);
            }
            self.finishes.set(other, edge, false);
        }
        for &edge in self.incident[0].get(left) {
            let [_, other] = self.edges[edge as usize];
            self.starts.set(other, edge, false);
            self.finishes.set(left, edge, self.matched[other as usize] == NONE);
        }
        self.starts.refresh(oracle)?;
        self.finishes.refresh(oracle)?;
        self.new_finishes = bereft.into_iter().filter_map(|left| self.finishes.at(left)).collect();
        self.new_finishes.sort_unstable();
        Ok(())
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

    fn step(&self, _: PathView<'_>, arc: Arc) -> Option<Step> {
        Some(Step { added: arc.name, removed: self.matched[arc.head as usize] })
    }
}

struct Search<'g> {
    graph: Alternating<'g>,
    forest: Forest,
    /// The free right vertices that a path reaches.
    ends: Bracket,
    /// The left and the right end of the last augmenting path.
    last_ends: Option<[u32; 2]>,
}

impl<'g> Search<'g> {
    fn new([lefts, rights]: [usize; 2], edges: &'g [[u32; 2]]) -> Result<Self, Halt> {
        check_ends([lefts, rights], edges)?;
        let incident = |side: usize, vertices| {
            Buckets::new(vertices, edges.iter().map(|edge| edge[side]).zip(0..))
        };
        let incident = [incident(0, lefts), incident(1, rights)];
        let mut starts = LightestEdges::new(rights, edges.len(), &incident[1]);
        for (edge, &[_, right]) in (0..).zip(edges) {
            starts.set(right, edge, true);
        }
        let graph = Alternating {
            edges,
            partner: vec![NONE; lefts],
            matched: vec![NONE; rights],
            starts,
            finishes: LightestEdges::new(lefts, edges.len(), &incident[0]),
            new_finishes: Vec::new(),
            incident,
        };
        Ok(Self { graph, forest: Forest::new(rights), ends: Bracket::new(rights), last_ends: None })
    }
}

impl Augmenting for Search<'_> {
    fn next_path(&mut self, oracle: &mut dyn Ask, set: &Members) -> Result<Option<Edit>, Halt> {
        let Self { graph, forest, ends, last_ends } = self;
        let mut broken = Vec::new();
        if let Some([left, right]) = *last_ends {
            graph.occupy(oracle, [left, right])?;
            broken.push(right);
            // An edge from there to a free vertex may have ceased to be an arc.
            for &edge in graph.incident[0].get(left) {
                let [_, head] = graph.edges[edge as usize];
                if graph.matched[head as usize] == NONE && forest.via(head) == edge {
                    forest.redirect(head, NONE);
                    broken.push(head);
                }
            }
        } else {
            graph.starts.refresh(oracle)?;
        }
        for right in forest.repair(oracle, set, graph, broken, graph.arcs(&graph.new_finishes))? {
            ends.update(
                right,
                graph.matched[right as usize] == NONE && forest.path(right).is_some(),
            );
        }
        ends.play(oracle, |a, b| forest.question(set, [(a, NONE), (b, NONE)]))?;
        let Some(end) = ends.winner(0) else { return Ok(None) };
        let path = forest.path(end).expect("an end has a path").edit(Step::STAY);
        *last_ends = Some([graph.edges[path.added[0] as usize][0], end]);

        // The path turns round, so that all of its tree hangs from its end.
        for &edge in &path.added {
            let [left, right] = graph.edges[edge as usize];
            graph.partner[left as usize] = right;
            forest.redirect(right, std::mem::replace(&mut graph.matched[right as usize], edge));
        }
        Ok(Some(path))
    }
}
