//! Edge-disjoint paths from one source to the core, asking for as few edges as it can.
//!
//! The source has learned all of its edges to undominated vertices. So each of its other edges
//! leads to the core or to a vertex next to it, and is a path whether or not its far end is ever
//! named. These *anonymous* paths are counted from the least degree, or by group tests. They stay
//! disjoint from the explicit ones because no vertex gives up its last spare core edge before it
//! is known whether it is the source's neighbour.

use cmpopt_oracle::driver::Halt;

use super::learned::{Arc, Learned, Purpose};
use crate::search::NONE;

/// How many arcs a quick search follows before it gives up.
const QUICK_ARCS: usize = 256;
/// Roughly how many times dearer an explicit path is than a counted one.
const PATH_PRICE: u32 = 4;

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
    carrying: Vec<u32>,
    drawn_on: Vec<u32>,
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
            carrying: Vec::new(),
            drawn_on: Vec::new(),
        }
    }

    /// Shows that `source` has `bound` disjoint paths to the core, or returns a cut with fewer.
    pub fn connect(
        &mut self,
        graph: &mut Learned<'_>,
        source: u32,
        bound: u32,
    ) -> Result<Option<Cut>, Halt> {
        (self.flow, self.source) = (self.flow + 1, source);
        self.paths = 0;
        self.anonymous = graph.least_degree.saturating_sub(graph.known_degree(source));
        self.reach(source, NONE);
        let connected = self.find_paths(graph, bound)?;
        let cut = (!connected).then(|| Cut { value: self.paths, side: self.reached.clone() });

        self.retreat(graph, 0);
        for vertex in self.explored.drain(..) {
            graph.left_behind.set(vertex, false);
            graph.unexplored.set(vertex, true);
        }
        for arc in self.carrying.drain(..) {
            (graph.arcs[arc as usize].flow, graph.arcs[arc as usize ^ 1].flow) = (0, 0);
        }
        self.drawn_on.drain(..).for_each(|vertex| graph.dominate(vertex));
        Ok(cut)
    }

    /// Tries ever dearer ways to find paths, until there are enough or no more exist.
    fn find_paths(&mut self, graph: &mut Learned<'_>, bound: u32) -> Result<bool, Halt> {
        self.adopt_edges(graph, NONE);
        let missing = bound.saturating_sub(self.paths);
        if missing.saturating_sub(self.anonymous) * PATH_PRICE > missing {
            self.anonymous = self.anonymous.max(graph.count_sinks(self.source, missing)?);
        }
        if self.try_each_edge(graph, bound, false)? {
            return Ok(true);
        }
        // The count was only a lower bound, and naming edges is cheaper than a long search.
        let newest = graph.first_arc(self.source);
        graph.learn(self.source, Purpose::Sink, (bound - self.paths) as usize)?;
        self.adopt_edges(graph, newest);
        self.anonymous = 0;
        loop {
            let newest = graph.first_arc(self.source);
            if self.try_each_edge(graph, bound, true)? {
                return Ok(true);
            }
            // The source may still have an edge to a vertex whose core edges are used up.
            self.publish(graph);
            graph.learn(self.source, Purpose::Explore, usize::MAX)?;
            graph.learn(self.source, Purpose::Rejoin, usize::MAX)?;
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

    fn try_each_edge(
        &mut self,
        graph: &mut Learned<'_>,
        bound: u32,
        deep: bool,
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
            match self.grow(graph, start, deep)? {
                Step::Sink(sink) => self.augment(graph, sink)?,
                // Nothing leads out of this tree, and no later path can change that.
                Step::Stuck if deep => continue,
                Step::Stuck => arc = next,
            }
            self.retreat(graph, start);
        }
        Ok(true)
    }

    /// Grows the tree rooted at `reached[start]` until it holds a vertex with a spare core edge.
    /// A quick search follows a few learned edges and asks the root alone for a new one.
    fn grow(&mut self, graph: &mut Learned<'_>, start: usize, deep: bool) -> Result<Step, Halt> {
        let root = self.reached[start];
        if self.spare(graph, root) > 0 {
            return Ok(Step::Sink(root));
        }
        let mut allowance = if deep { usize::MAX } else { QUICK_ARCS };
        // Each cursor passes over the tree once; an earlier one is cheaper and goes first.
        let [mut followed, mut asked_for_sink, mut explored, mut revisited] = [start; 4];
        loop {
            let end = self.reached.len();
            let (vertex, purpose) = if followed < end && allowance > 0 {
                followed += 1;
                let vertex = self.reached[followed - 1];
                match self.follow(graph, vertex, NONE, &mut allowance) {
                    Step::Stuck => continue,
                    sink => return Ok(sink),
                }
            } else if asked_for_sink < end && (deep || asked_for_sink == start) {
                asked_for_sink += 1;
                (self.reached[asked_for_sink - 1], Purpose::Sink)
            } else if deep && explored < end {
                let vertex = self.reached[explored];
                if self.marks(vertex).drained {
                    explored += 1;
                    continue;
                }
                (vertex, Purpose::Explore)
            } else if deep && revisited < end {
                (self.reached[revisited], Purpose::Rejoin)
            } else {
                return Ok(Step::Stuck);
            };

            let newest = graph.first_arc(vertex);
            if let Purpose::Sink = purpose {
                if self.marks(vertex).no_sink {
                    continue;
                }
                // The source is among the sinks if it is next to the core.
                if graph.sinks.set(self.source, false) {
                    self.drawn_on.push(self.source);
                }
                graph.learn(vertex, purpose, 1)?;
            } else {
                self.publish(graph);
                // Doubling keeps the cost of setting known neighbours aside linear for a hub.
                let before = graph.known_degree(vertex) as usize;
                let limit = before.max(1);
                graph.learn(vertex, purpose, limit)?;
                if (graph.known_degree(vertex) as usize) < before + limit {
                    self.marks(vertex).drained = true;
                    if explored < end { explored += 1 } else { revisited += 1 }
                }
            }
            if self.spare(graph, vertex) > 0 {
                return Ok(Step::Sink(vertex));
            }
            if let sink @ Step::Sink(_) = self.follow(graph, vertex, newest, &mut { usize::MAX }) {
                return Ok(sink);
            }
            self.marks(vertex).no_sink = true;
        }
    }

    /// Follows the unsaturated arcs of `vertex` that are newer than `known`.
    fn follow(
        &mut self,
        graph: &Learned<'_>,
        vertex: u32,
        known: u32,
        allowance: &mut usize,
    ) -> Step {
        let mut arc = graph.first_arc(vertex);
        while arc != known && *allowance > 0 {
            let Arc { head, next, flow } = graph.arcs[arc as usize];
            if flow < 1 && !graph.core.contains(head) && !self.marks(head).reached {
                self.reach(head, arc);
                if self.spare(graph, head) > 0 {
                    return Step::Sink(head);
                }
            }
            *allowance -= 1;
            arc = next;
        }
        Step::Stuck
    }

    /// Sends a unit along the tree to `sink`, unless that would rob an anonymous path, which is
    /// then named instead.
    fn augment(&mut self, graph: &mut Learned<'_>, sink: u32) -> Result<(), Halt> {
        let newest = graph.first_arc(self.source);
        let at_risk = self.anonymous > 0 && self.spare(graph, sink) == 1;
        if at_risk && !self.marks(sink).next_to_source && graph.test_edge(self.source, sink)? {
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

    fn push(&mut self, graph: &mut Learned<'_>, arc: u32) {
        graph.arcs[arc as usize].flow += 1;
        graph.arcs[arc as usize ^ 1].flow -= 1;
        self.carrying.push(arc);
    }

    fn finish_at(&mut self, graph: &mut Learned<'_>, sink: u32) {
        self.paths += 1;
        self.marks(sink).used_core_edges += 1;
        if self.spare(graph, sink) == 0 {
            graph.sinks.set(sink, false);
            self.drawn_on.push(sink);
        }
    }

    fn spare(&mut self, graph: &Learned<'_>, vertex: u32) -> u32 {
        graph.core_edges(vertex) - self.marks(vertex).used_core_edges
    }

    fn reach(&mut self, vertex: u32, parent: u32) {
        let marks = self.marks(vertex);
        (marks.reached, marks.parent) = (true, parent);
        self.reached.push(vertex);
    }

    fn publish(&mut self, graph: &mut Learned<'_>) {
        for &vertex in &self.reached[self.published..] {
            if !graph.left_behind.set(vertex, false) {
                graph.unexplored.set(vertex, false);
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
                graph.left_behind.set(vertex, true);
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
