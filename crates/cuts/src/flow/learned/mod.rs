//! The part of the graph that has been revealed, and where each vertex stands with the core.

mod guesses;
mod scans;
mod together;

use std::ops::Range;

use cmpopt_oracle::driver::Halt;
use smallvec::SmallVec;

use super::Shortcut;
use crate::search::{Density, NONE, RankSet, Searcher, TippingPoint, at_once};
use guesses::Offsets;

/// With this many candidates to an edge, a search takes several questions.
const SPARSE_GAP: f64 = 16.0;

/// Which vertices a search for new edges looks among.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    /// Those not yet next to the core.
    Dominate,
    /// Those in the core or with a spare edge to it.
    Sink,
    /// Those that no search tree of the current flow has held.
    Explore,
    /// Those that an earlier tree of the flow held, and the current one does not.
    Rejoin,
    /// All, and the first that turns up will do.
    Scout,
    /// All.
    Whole,
}

/// A request for about `count` new edges from `vertex`, to vertices `within` a range.
#[derive(Clone)]
pub(super) struct Want {
    pub vertex: u32,
    pub count: usize,
    pub within: Range<u32>,
}

impl Want {
    pub fn some(vertex: u32, count: usize) -> Self {
        Self { vertex, count, within: 0..NONE }
    }

    pub fn all(vertex: u32) -> Self {
        Self::some(vertex, usize::MAX)
    }
}

/// The vertices of each [`Purpose`].
pub(super) struct Sets {
    /// Vertices that are neither in the core nor known to be next to it.
    pub undominated: RankSet,
    /// All others, less those whose core edges the current flow has used up.
    pub sinks: RankSet,
    pub unexplored: RankSet,
    pub left_behind: RankSet,
    everything: RankSet,
}

impl Sets {
    fn get_mut(&mut self, purpose: Purpose) -> &mut RankSet {
        match purpose {
            Purpose::Dominate => &mut self.undominated,
            Purpose::Sink => &mut self.sinks,
            Purpose::Explore => &mut self.unexplored,
            Purpose::Rejoin => &mut self.left_behind,
            Purpose::Scout | Purpose::Whole => &mut self.everything,
        }
    }
}

/// One direction of a learned edge. Arc `a ^ 1` is the reverse of arc `a`.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub head: u32,
    /// The next arc with the same tail, or `NONE`.
    pub next: u32,
    /// -1, 0 or 1; the arc is saturated at 1.
    pub flow: i8,
}

#[derive(Clone, Copy)]
struct Vertex {
    first_arc: u32,
    known_degree: u32,
    /// Learned edges into the core.
    core_edges: u32,
    /// A lower bound on its degree, from a count of edges that were not named.
    counted_degree: u32,
    tip: Option<TippingPoint>,
}

pub(super) struct Learned<'o> {
    pub searcher: Searcher<'o>,
    /// Zero until it is known.
    pub least_degree: u32,
    /// How many questions the oracle takes at once.
    pub width: usize,
    pub arcs: Vec<Arc>,
    pub core: RankSet,
    pub sets: Sets,
    vertices: Vec<Vertex>,
    densities: [Density; 6],
    guesses: Shortcut,
    offsets: Offsets,
    hidden: Vec<u32>,
    found: Vec<u32>,
}

impl<'o> Learned<'o> {
    pub fn new(searcher: Searcher<'o>, guesses: Shortcut) -> Self {
        let n = searcher.vertices;
        let vertex = Vertex {
            first_arc: NONE,
            known_degree: 0,
            core_edges: 0,
            counted_degree: 0,
            tip: None,
        };
        Self {
            width: searcher.oracle.width(),
            searcher,
            least_degree: 0,
            arcs: Vec::new(),
            core: RankSet::empty(n),
            sets: Sets {
                undominated: RankSet::full(n),
                sinks: RankSet::empty(n),
                unexplored: RankSet::full(n),
                left_behind: RankSet::empty(n),
                everything: RankSet::full(n),
            },
            vertices: vec![vertex; n as usize],
            densities: [(); 6].map(|()| Density::new(f64::from(n) / 8.0)),
            guesses,
            offsets: Offsets::default(),
            hidden: Vec::new(),
            found: Vec::new(),
        }
    }

    /// How many searches keep the oracle's lanes busy while the slowest ends. One, if it has one lane.
    pub fn wave(&self) -> usize {
        4 * self.width - 3
    }

    pub fn known_degree(&self, vertex: u32) -> u32 {
        self.vertices[vertex as usize].known_degree
    }

    /// A lower bound on the edges of `vertex` that are not learned.
    pub fn unnamed_edges(&self, vertex: u32) -> u32 {
        let Vertex { counted_degree, known_degree, .. } = self.vertices[vertex as usize];
        counted_degree.max(self.least_degree).saturating_sub(known_degree)
    }

    /// Whether the edges of `vertex` to sinks have been counted.
    pub fn is_counted(&self, vertex: u32) -> bool {
        self.vertices[vertex as usize].counted_degree > 0
    }

    pub fn core_edges(&self, vertex: u32) -> u32 {
        self.vertices[vertex as usize].core_edges
    }

    /// The newest arc out of `vertex`, or `NONE`.
    pub fn first_arc(&self, vertex: u32) -> u32 {
        self.vertices[vertex as usize].first_arc
    }

    /// The known neighbours, newest first.
    pub fn neighbours(&self, vertex: u32) -> impl Iterator<Item = u32> {
        heads(&self.arcs, self.first_arc(vertex))
    }

    /// Learns the `wanted` edges, or all that there are for this purpose.
    pub fn learn(&mut self, wanted: &[Want], purpose: Purpose) -> Result<(), Halt> {
        let is_sparse = self.densities[purpose as usize].gap() > SPARSE_GAP;
        if self
            .guesses
            .is_taken(is_sparse && self.offsets.are_worth_guessing(self.searcher.vertices))
        {
            let left = self.guess(wanted, purpose)?;
            return self.search(&left, purpose);
        }
        self.search(wanted, purpose)
    }

    fn search(&mut self, wanted: &[Want], purpose: Purpose) -> Result<(), Halt> {
        if self.width > 1 {
            return self.learn_together(wanted, purpose);
        }
        wanted.iter().try_for_each(|want| self.learn_alone(want, purpose))
    }

    /// Learns all edges that `vertices` have for this purpose.
    pub fn learn_all(&mut self, vertices: &[u32], purpose: Purpose) -> Result<(), Halt> {
        let wanted: SmallVec<[_; 2]> = vertices.iter().copied().map(Want::all).collect();
        self.learn(&wanted, purpose)
    }

    /// The edges that were learned since there were so many `arcs`.
    pub fn edges_since(&self, arcs: usize) -> impl Iterator<Item = [u32; 2]> {
        self.arcs[arcs..].chunks_exact(2).map(|pair| [pair[0].head, pair[1].head])
    }

    fn learn_alone(&mut self, want: &Want, purpose: Purpose) -> Result<(), Halt> {
        let vertex = want.vertex;
        let before = self.known_degree(vertex);
        let tip = self.tipping_point(vertex)?;
        if self.known_degree(vertex) > before && matches!(purpose, Purpose::Scout) {
            return Ok(());
        }
        // The scan passes over the vertex and its known neighbours.
        let set = self.sets.get_mut(purpose);
        let known = heads(&self.arcs, self.vertices[vertex as usize].first_arc).chain([vertex]);
        self.hidden.extend(known.filter(|&v| set.set(v, false)));
        let mut found = std::mem::take(&mut self.found);
        let density = &mut self.densities[purpose as usize];
        let outcome =
            self.searcher.scan(&tip, set, (want.count, &want.within), density, &mut found);
        for v in self.hidden.drain(..) {
            set.set(v, true);
        }
        outcome?;
        found.drain(..).try_for_each(|neighbour| self.add_edge(vertex, neighbour))?;
        self.found = found;
        Ok(())
    }

    /// Asks whether two vertices, with no edge learned between them, have one, and learns it.
    pub fn test_edge(&mut self, vertex: u32, other: u32) -> Result<bool, Halt> {
        let tip = self.tipping_point(vertex)?;
        let adjacent = at_once(self.searcher.finder().is_neighbour(&tip, other))?;
        if adjacent {
            self.add_edge(vertex, other)?;
        }
        Ok(adjacent)
    }

    /// Adds `vertex` to the core, and then every vertex that has `bound` edges into it.
    pub fn join_core(&mut self, vertex: u32, bound: u32) {
        let mut joining = SmallVec::<[u32; 8]>::from_slice(&[vertex]);
        while let Some(vertex) = joining.pop() {
            if !self.core.set(vertex, true) {
                continue;
            }
            self.dominate(vertex);
            let mut arc = self.first_arc(vertex);
            while let Some(&Arc { head, next, .. }) = self.arcs.get(arc as usize) {
                self.vertices[head as usize].core_edges += 1;
                self.dominate(head);
                if self.core_edges(head) >= bound {
                    joining.push(head);
                }
                arc = next;
            }
        }
    }

    /// Starts over with another core, and keeps the learned edges.
    pub fn replace_core(&mut self, core: RankSet) {
        for vertex in self.vertices.iter_mut() {
            vertex.core_edges = 0;
        }
        let mut neighbours = Vec::new();
        for (index, arc) in self.arcs.iter().enumerate() {
            if core.contains(arc.head) {
                let tail = self.arcs[index ^ 1].head;
                self.vertices[tail as usize].core_edges += 1;
                neighbours.push(tail);
            }
        }
        self.sets.sinks = core.with(neighbours, true);
        self.sets.undominated = self.sets.everything.without(&self.sets.sinks);
        self.core = core;
    }

    /// Lets in the vertices that a new, lower bound admits.
    pub fn lower_bound(&mut self, bound: u32) {
        for vertex in 0..self.searcher.vertices {
            if bound > 0 && self.core_edges(vertex) >= bound {
                self.join_core(vertex, bound);
            }
        }
    }

    pub fn dominate(&mut self, vertex: u32) {
        self.sets.undominated.set(vertex, false);
        self.sets.sinks.set(vertex, true);
    }

    fn tipping_point(&mut self, vertex: u32) -> Result<TippingPoint, Halt> {
        if let Some(tip) = self.vertices[vertex as usize].tip {
            return Ok(tip);
        }
        let tip = self.searcher.tipping_point(vertex, self.pivot_for(vertex))?;
        self.adopt(tip).map(|()| tip)
    }

    /// A known neighbour to search for the tipping point with. Where neighbours lie close together, a
    /// plain search ends as soon.
    fn pivot_for(&self, vertex: u32) -> Option<u32> {
        let is_sparse = self.densities[Purpose::Dominate as usize].gap() > SPARSE_GAP;
        self.neighbours(vertex).next().filter(|_| is_sparse)
    }

    fn adopt(&mut self, tip: TippingPoint) -> Result<(), Halt> {
        self.vertices[tip.vertex as usize].tip = Some(tip);
        match tip.pivot().filter(|&pivot| self.neighbours(tip.vertex).all(|v| v != pivot)) {
            Some(pivot) => self.add_edge(tip.vertex, pivot),
            None => Ok(()),
        }
    }

    fn add_edge(&mut self, u: u32, v: u32) -> Result<(), Halt> {
        if self.arcs.len() >= NONE as usize - 2 {
            return Err(Halt::invalid("more than 2^31 edges would have to be learned"));
        }
        self.offsets.record(u.abs_diff(v), self.least_degree);
        for (tail, head) in [(u, v), (v, u)] {
            let state = &mut self.vertices[tail as usize];
            self.arcs.push(Arc { head, next: state.first_arc, flow: 0 });
            state.first_arc = self.arcs.len() as u32 - 1;
            state.known_degree += 1;
            if self.core.contains(head) {
                state.core_edges += 1;
                self.dominate(tail);
            }
        }
        Ok(())
    }
}

fn heads(arcs: &[Arc], first: u32) -> impl Iterator<Item = u32> {
    let arc = |index: u32| arcs.get(index as usize);
    std::iter::successors(arc(first), move |previous| arc(previous.next)).map(|arc| arc.head)
}
