//! Edge-disjoint paths from one source to the core, asking for as few edges as it can.
//!
//! A source that *has dominated* has learned all of its edges to undominated vertices. So each of its
//! other edges leads to the core or to a vertex next to it, and is a path whether or not its far end is ever
//! named. These *anonymous* paths are counted from the least degree, or by group tests. They stay
//! disjoint from the explicit ones because no vertex gives up its last spare core edge before it
//! is known whether it is the source's neighbour.

mod grow;
mod together;

use cmpopt_oracle::driver::Halt;

use super::learned::{Arc, Learned, Purpose, Want};
use crate::search::NONE;

/// Roughly how many times dearer an explicit path is than a counted one.
const PATH_PRICE: u32 = 4;

/// Whether to count a source's edges, if it lacks `missing` paths and is known to have `anonymous`.
pub(super) fn is_worth_counting(missing: u32, anonymous: u32) -> bool {
    missing.saturating_sub(anonymous) * PATH_PRICE > missing
}

/// A cut below the bound.
pub(super) struct Cut {
    pub value: u32,
    pub side: Vec<u32>,
}

/// What the current flow knows of a vertex. Other flows' marks count as blank.
#[derive(Clone, Copy, Default)]
struct Marks {
    flow: u32,
    /// The arc that reached it, if it is in the search tree.
    parent: u32,
    used_core_edges: u32,
    reached: bool,
    next_to_source: bool,
    /// It has no unlearned edge to a sink.
    no_sink: bool,
    /// It has no unlearned edge to an unexplored vertex.
    drained: bool,
    /// The tree in which it had no unlearned edge to a vertex that was left behind.
    rejoined_in: u32,
    /// It is known not to be the source's neighbour.
    apart_from_source: bool,
}

pub(super) struct PathSearch {
    marks: Vec<Marks>,
    flow: u32,
    source: u32,
    /// Explicit paths found.
    paths: u32,
    /// A lower bound on the source's unlearned edges.
    anonymous: u32,
    /// The source, the vertices that are cut off from the core, then the current search tree.
    reached: Vec<u32>,
    /// How many of `reached` have been taken out of the graph's sets.
    published: usize,
    /// All that this flow has taken out of the unexplored set.
    explored: Vec<u32>,
    /// How many searches for edges this flow has made.
    searches: usize,
    /// How many trees it has grown.
    trees: u32,
    carrying: Vec<u32>,
    drawn_on: Vec<u32>,
}

/// How hard a path is looked for.
#[derive(Clone, Copy, PartialEq)]
enum Effort {
    /// Along a few learned edges.
    Known,
    /// The same, and the root is asked for a new one.
    Quick,
    /// Until none is left.
    Deep,
}

/// How a step of the search ended.
enum Step {
    Sink(u32),
    Stuck,
}

impl PathSearch {
    pub fn new(vertices: u32) -> Self {
        Self {
            marks: vec![Marks::default(); vertices as usize],
            flow: 0,
            source: NONE,
            paths: 0,
            anonymous: 0,
            reached: Vec::new(),
            published: 0,
            explored: Vec::new(),
            searches: 0,
            trees: 0,
            carrying: Vec::new(),
            drawn_on: Vec::new(),
        }
    }

    /// Shows that `source` has `bound` disjoint paths to the core, or returns a cut with fewer.
    pub fn connect(
        &mut self,
        graph: &mut Learned<'_>,
        source: u32,
        has_dominated: bool,
        bound: u32,
    ) -> Result<Option<Cut>, Halt> {
        self.flow += 1;
        self.source = source;
        self.paths = 0;
        self.searches = 0;
        self.trees = 0;
        self.anonymous = if has_dominated { graph.unnamed_edges(source) } else { 0 };
        self.reach(source, NONE);
        let connected = self.find_paths(graph, has_dominated, bound)?;
        let cut = (!connected).then(|| Cut { value: self.paths, side: self.reached.clone() });

        self.retreat(graph, 0);
        for vertex in self.explored.drain(..) {
            graph.sets.left_behind.set(vertex, false);
            graph.sets.unexplored.set(vertex, true);
        }
        for arc in self.carrying.drain(..) {
            graph.arcs[arc as usize].flow = 0;
            graph.arcs[arc as usize ^ 1].flow = 0;
        }
        for vertex in self.drawn_on.drain(..) {
            graph.dominate(vertex);
        }
        Ok(cut)
    }

    /// Tries ever dearer ways to find paths, until there are enough or no more exist.
    fn find_paths(
        &mut self,
        graph: &mut Learned<'_>,
        may_count: bool,
        bound: u32,
    ) -> Result<bool, Halt> {
        self.adopt_edges(graph, NONE);
        let missing = bound.saturating_sub(self.paths);
        if may_count && is_worth_counting(missing, self.anonymous) && !graph.is_counted(self.source)
        {
            graph.count_sinks(&[Want::some(self.source, missing as usize)])?;
            self.anonymous = self.anonymous.max(graph.unnamed_edges(self.source));
        }
        let quick = if graph.width > 1 { Self::try_edges_together } else { Self::try_quickly };
        if quick(self, graph, bound)? {
            return Ok(true);
        }
        // The count was only a lower bound, and naming edges is cheaper than a long search.
        let newest = graph.first_arc(self.source);
        graph.learn(&[Want::some(self.source, (bound - self.paths) as usize)], Purpose::Sink)?;
        self.adopt_edges(graph, newest);
        self.anonymous = 0;
        loop {
            let newest = graph.first_arc(self.source);
            if self.try_each_edge(graph, bound, Effort::Deep)? {
                return Ok(true);
            }
            // The source may still have an edge to a vertex whose core edges are used up.
            self.publish(graph);
            graph.learn(&[Want::all(self.source)], Purpose::Explore)?;
            graph.learn(&[Want::all(self.source)], Purpose::Rejoin)?;
            if graph.first_arc(self.source) == newest {
                return Ok(false);
            }
            self.adopt_edges(graph, newest);
        }
    }

    /// Takes note of the source's arcs that are newer than `known`, and of the paths that they
    /// give at once.
    fn adopt_edges(&mut self, graph: &mut Learned<'_>, known: u32) {
        let mut arc = graph.first_arc(self.source);
        while arc != known {
            let Arc { head, next, .. } = graph.arcs[arc as usize];
            self.marks(head).next_to_source = true;
            if graph.core.contains(head) {
                self.paths += 1;
            } else if self.spare(graph, head) > 0 {
                self.push(graph, arc);
                self.finish_at(graph, head);
            }
            arc = next;
        }
    }

    fn try_quickly(&mut self, graph: &mut Learned<'_>, bound: u32) -> Result<bool, Halt> {
        self.try_each_edge(graph, bound, Effort::Quick)
    }

    fn try_each_edge(
        &mut self,
        graph: &mut Learned<'_>,
        bound: u32,
        effort: Effort,
    ) -> Result<bool, Halt> {
        let mut arc = graph.first_arc(self.source);
        while self.paths + self.anonymous < bound {
            let Some(&Arc { head, next, flow }) = graph.arcs.get(arc as usize) else {
                return Ok(false);
            };
            if flow == 1 || graph.core.contains(head) || self.marks(head).reached {
                arc = next;
                continue;
            }
            let start = self.reached.len();
            self.reach(head, arc);
            match self.grow(graph, start, effort, bound)? {
                Step::Sink(sink) => self.augment(graph, sink)?,
                // Nothing leads out of this tree, and no later path can change that.
                Step::Stuck if effort == Effort::Deep => continue,
                Step::Stuck => arc = next,
            }
            self.retreat(graph, start);
        }
        Ok(true)
    }

    /// The source is among the sinks if it is next to the core.
    fn withdraw_source(&mut self, graph: &mut Learned<'_>) {
        if graph.sets.sinks.set(self.source, false) {
            self.drawn_on.push(self.source);
        }
    }

    /// Sends a unit along the tree to `sink`, unless that would rob an anonymous path, which is
    /// then named instead.
    fn augment(&mut self, graph: &mut Learned<'_>, sink: u32) -> Result<(), Halt> {
        let newest = graph.first_arc(self.source);
        if self.is_at_risk(graph, sink) && graph.test_edge(self.source, sink)? {
            self.anonymous -= 1;
            self.adopt_edges(graph, newest);
            return Ok(());
        }
        let mut vertex = sink;
        while vertex != self.source {
            let arc = self.marks(vertex).parent;
            self.push(graph, arc);
            vertex = graph.arcs[arc as usize ^ 1].head;
        }
        self.finish_at(graph, sink);
        Ok(())
    }

    /// Whether an anonymous path may need the last spare core edge of `sink`.
    fn is_at_risk(&mut self, graph: &Learned<'_>, sink: u32) -> bool {
        let Marks { next_to_source, apart_from_source, .. } = *self.marks(sink);
        self.anonymous > 0 && self.spare(graph, sink) == 1 && !next_to_source && !apart_from_source
    }

    fn push(&mut self, graph: &mut Learned<'_>, arc: u32) {
        graph.arcs[arc as usize].flow += 1;
        graph.arcs[arc as usize ^ 1].flow -= 1;
        self.carrying.push(arc);
    }

    fn finish_at(&mut self, graph: &mut Learned<'_>, sink: u32) {
        self.paths += 1;
        self.marks(sink).used_core_edges += 1;
        if self.spare(graph, sink) == 0 {
            graph.sets.sinks.set(sink, false);
            self.drawn_on.push(sink);
        }
    }

    fn spare(&mut self, graph: &Learned<'_>, vertex: u32) -> u32 {
        graph.core_edges(vertex) - self.marks(vertex).used_core_edges
    }

    fn reach(&mut self, vertex: u32, parent: u32) {
        let marks = self.marks(vertex);
        marks.reached = true;
        marks.parent = parent;
        self.reached.push(vertex);
    }

    fn publish(&mut self, graph: &mut Learned<'_>) {
        for &vertex in &self.reached[self.published..] {
            if !graph.sets.left_behind.set(vertex, false) {
                graph.sets.unexplored.set(vertex, false);
                self.explored.push(vertex);
            }
        }
        self.published = self.reached.len();
    }

    /// Forgets all but the first `keep` reached vertices.
    fn retreat(&mut self, graph: &mut Learned<'_>, keep: usize) {
        for (at, vertex) in (keep..).zip(self.reached.drain(keep..)) {
            self.marks[vertex as usize].reached = false;
            if at < self.published {
                graph.sets.left_behind.set(vertex, true);
            }
        }
        self.published = self.published.min(keep);
    }

    fn marks(&mut self, vertex: u32) -> &mut Marks {
        let marks = &mut self.marks[vertex as usize];
        if marks.flow != self.flow {
            *marks = Marks { flow: self.flow, ..Marks::default() };
        }
        marks
    }
}
