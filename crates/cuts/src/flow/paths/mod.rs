//! Edge-disjoint paths from one source to the core, asking for as few edges as it can.
//!
//! A *sink* is a vertex of the core, or one with a *spare* edge into it, which no path uses yet. Paths are
//! found by ever dearer means: the source's learned edges to sinks, then [`short`] paths, then the
//! augmenting paths of a [`tree`] search.
//!
//! Let the source have learned all of its edges to undominated vertices. Each of its other edges then leads
//! to the core or next to it, and is a path whether or not its far end is ever named. The least degree, or a
//! count by group tests, says how many such *unnamed* paths there are at least.

mod short;
mod tree;

use cmpopt_core::driver::Halt;

use super::FlowMechanism;
use super::learned::{Among, Learned, Want};
use crate::search::NONE;
pub(super) use short::prepare;

/// A cut below the bound.
pub(super) struct Cut {
    pub value: u32,
    pub side: Vec<u32>,
}

/// What the current flow knows of a vertex.
#[derive(Clone, Copy, Default)]
struct Marks {
    /// The flow that wrote them. Those of another count as blank.
    flow: u32,
    /// The arc that reached it, while it is in the search tree.
    parent: Option<u32>,
    used_core_edges: u32,
    /// It is known whether it is a neighbour of the source.
    is_tested: bool,
    /// A scan has found it no way to a sink. That only orders the scans.
    lacks_sink: bool,
    /// The latest tree in which it had no unlearned edge to an unreached vertex, or zero.
    exhausted_in: u32,
}

#[derive(Default)]
pub(super) struct PathSearch {
    marks: Vec<Marks>,
    /// Counts the flows, of which there is one for each source.
    flow: u32,
    source: u32,
    /// The paths that are named.
    paths: u32,
    /// How many of the source's edges have been tried as paths of their own.
    adopted: u32,
    /// The source, the vertices that are cut off from the core, then the current search tree.
    reached: Vec<u32>,
    /// How many of those have been taken out of [`Among::Unreached`], which is done only before a scan.
    hidden: usize,
    /// Counts the search trees.
    tree: u32,
    /// How many scans this flow's trees have made.
    scans: usize,
    /// How many vertices all flows have reached, which measures their time.
    pub reached_in_all: i64,
    /// The arcs with flow on them, and the sinks that are used up, to be reset at the end.
    used_arcs: Vec<u32>,
    used_sinks: Vec<u32>,
}

impl PathSearch {
    pub fn new(vertices: u32) -> Self {
        Self { marks: vec![Marks::default(); vertices as usize], ..Self::default() }
    }

    /// Shows that `source` has as many disjoint paths to the core as the bound, or gives a cut with fewer.
    pub fn connect(
        &mut self,
        graph: &mut Learned<'_>,
        source: u32,
        has_dominated: bool,
    ) -> Result<Option<Cut>, Halt> {
        self.flow += 1;
        self.source = source;
        self.paths = 0;
        self.adopted = 0;
        self.scans = 0;
        self.reach(source, NONE);
        self.adopt_new_edges(graph);
        let counts_unnamed =
            has_dominated && graph.switches.takes(FlowMechanism::UnnamedPaths, true);
        let is_connected =
            counts_unnamed && self.has_short_paths(graph)? || self.has_named_paths(graph)?;
        let cut = (!is_connected).then(|| Cut { value: self.paths, side: self.reached.clone() });

        self.retreat(graph, 0);
        for arc in self.used_arcs.drain(..) {
            graph.arcs[arc as usize].flow = 0;
            graph.arcs[arc as usize ^ 1].flow = 0;
        }
        for vertex in self.used_sinks.drain(..) {
            graph.set_mut(Among::Sinks).set(vertex, true);
        }
        Ok(cut)
    }

    /// Finds paths until there are enough, or else `reached` is the side of a cut that they saturate.
    fn has_named_paths(&mut self, graph: &mut Learned<'_>) -> Result<bool, Halt> {
        if self.paths < graph.bound {
            let missing = (graph.bound - self.paths) as usize;
            graph.learn(&[Want::new(self.source, missing)], Among::Sinks)?;
        }
        loop {
            self.adopt_new_edges(graph);
            for arc in self.free_arcs(graph) {
                if self.paths < graph.bound {
                    self.augment_through(graph, arc)?;
                }
            }
            if self.paths >= graph.bound {
                return Ok(true);
            }
            // The source may still have an edge to a vertex whose core edges are used up.
            self.hide_reached(graph);
            graph.learn_all(&[self.source], Among::Unreached)?;
            if graph.known_degree(self.source) == self.adopted {
                return Ok(false);
            }
        }
    }

    /// Takes the paths that the source's new edges give at once.
    fn adopt_new_edges(&mut self, graph: &mut Learned<'_>) {
        let new = graph.known_degree(self.source) - self.adopted;
        self.adopted += new;
        let mut number = graph.newest_arc(self.source);
        for _ in 0..new {
            let arc = graph.arcs[number as usize];
            self.marks_mut(arc.head).is_tested = true;
            if graph.core.contains(arc.head) {
                self.paths += 1;
            } else if self.paths < graph.bound && self.spare(graph, arc.head) > 0 {
                self.send(graph, [number], arc.head);
            }
            number = arc.next;
        }
    }

    /// The source's arcs that are no path yet.
    fn free_arcs(&self, graph: &Learned<'_>) -> Vec<u32> {
        let arcs = graph.arcs_from(self.source);
        let free = arcs.filter(|(_, arc)| arc.flow == 0 && !graph.core.contains(arc.head));
        free.map(|(number, _)| number).collect()
    }

    /// Sends a unit along `arcs` to `sink`, and on by one of its spare edges.
    fn send(&mut self, graph: &mut Learned<'_>, arcs: impl IntoIterator<Item = u32>, sink: u32) {
        for arc in arcs {
            graph.arcs[arc as usize].flow += 1;
            graph.arcs[arc as usize ^ 1].flow -= 1;
            self.used_arcs.push(arc);
        }
        self.paths += 1;
        self.marks_mut(sink).used_core_edges += 1;
        if self.spare(graph, sink) == 0 {
            graph.set_mut(Among::Sinks).set(sink, false);
            self.used_sinks.push(sink);
        }
    }

    fn spare(&self, graph: &Learned<'_>, vertex: u32) -> u32 {
        match graph.core_edges(vertex) {
            0 => 0,
            edges => edges - self.marks(vertex).used_core_edges,
        }
    }

    fn marks(&self, vertex: u32) -> Marks {
        let marks = self.marks[vertex as usize];
        if marks.flow == self.flow { marks } else { Marks { flow: self.flow, ..Marks::default() } }
    }

    fn marks_mut(&mut self, vertex: u32) -> &mut Marks {
        let marks = &mut self.marks[vertex as usize];
        if marks.flow != self.flow {
            *marks = Marks { flow: self.flow, ..Marks::default() };
        }
        marks
    }
}
