//! The part of the graph that has been revealed, and where each vertex stands with the core.

use std::ops::Range;

use cmpopt_core::driver::Halt;

use super::tuning::{FlowMechanism, SEARCHES_PER_LANE, SPARSE_GAP, Switches, WAVE_ONE_IN};
use crate::search::{Density, NONE, RankSet, Scan, Searcher, Threshold, TippingPoint};

/// The sets of vertices in which new edges are looked for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Among {
    /// Those that are neither in the core nor known to be next to it.
    Undominated,
    /// All others, less those whose edges into the core the current flow has used up.
    Sinks,
    /// Those that the current search for a path has not reached.
    Unreached,
    All,
}

/// A request for about `count` new edges from `vertex`, to vertices `within` a range.
pub(super) struct Want {
    pub vertex: u32,
    pub count: usize,
    pub within: Range<u32>,
}

impl Want {
    pub fn new(vertex: u32, count: usize) -> Self {
        Self { vertex, count, within: 0..NONE }
    }
}

/// One direction of a learned edge. Arc `a ^ 1` is the reverse of arc `a`.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub head: u32,
    /// The next older arc with the same tail, or `NONE`.
    pub next: u32,
    /// -1, 0 or 1. The arc is saturated at 1.
    pub flow: i8,
}

#[derive(Clone, Copy)]
struct Vertex {
    newest_arc: u32,
    known_degree: u32,
    /// A lower bound on its degree, or zero until its edges have been counted.
    counted_degree: u32,
    /// Its learned edges into the core.
    core_edges: u32,
    tip: Option<TippingPoint>,
}

pub(super) struct Learned<'o> {
    pub searcher: Searcher<'o>,
    pub switches: Switches<'o>,
    /// How many questions the oracle takes at once.
    pub width: usize,
    pub least_degree: u32,
    /// The value of the best cut so far.
    pub bound: u32,
    pub arcs: Vec<Arc>,
    pub core: RankSet,
    /// The vertices in or next to the core that spreading has not tried as sources, the newest last.
    pub frontier: Vec<u32>,
    /// Whether the sources now come from there.
    pub is_spreading: bool,
    vertices: Vec<Vertex>,
    /// For each [`Among`], its set.
    sets: [RankSet; 4],
    /// For each, how often its members have turned out to be neighbours.
    densities: [Density; 4],
    scratch: Scratch,
}

/// Lists whose memory one search leaves to the next.
#[derive(Default)]
struct Scratch {
    /// Vertices without a tipping point, each with a neighbour to start from.
    untipped: Vec<(u32, Option<u32>)>,
    tips: Vec<TippingPoint>,
    scans: Vec<Scan>,
    found: Vec<[u32; 2]>,
}

impl<'o> Learned<'o> {
    pub fn new(searcher: Searcher<'o>, switches: Switches<'o>) -> Self {
        let n = searcher.vertices;
        let unknown = Vertex {
            newest_arc: NONE,
            known_degree: 0,
            counted_degree: 0,
            core_edges: 0,
            tip: None,
        };
        Self {
            width: searcher.oracle.width(),
            searcher,
            switches,
            least_degree: 0,
            bound: 0,
            arcs: Vec::new(),
            core: RankSet::empty(n),
            frontier: Vec::new(),
            is_spreading: false,
            vertices: vec![unknown; n as usize],
            sets: [RankSet::full(n), RankSet::empty(n), RankSet::full(n), RankSet::full(n)],
            scratch: Scratch::default(),
            densities: [(); 4].map(|()| Density::new(f64::from(n) / 8.0)),
        }
    }

    pub fn set(&self, among: Among) -> &RankSet {
        &self.sets[among as usize]
    }

    pub fn set_mut(&mut self, among: Among) -> &mut RankSet {
        &mut self.sets[among as usize]
    }

    /// How many searches keep the oracle's lanes busy. One, if it has one lane.
    pub fn searches_at_once(&self) -> usize {
        1 + SEARCHES_PER_LANE * (self.width - 1)
    }

    /// How many sources of a large graph are worth scanning side by side. It does not depend on the threads.
    pub fn wave(&self) -> usize {
        self.searcher.vertices as usize / WAVE_ONE_IN
    }

    pub fn known_degree(&self, vertex: u32) -> u32 {
        self.vertices[vertex as usize].known_degree
    }

    /// A lower bound on the edges of `vertex` that are not learned.
    pub fn unnamed_edges(&self, vertex: u32) -> u32 {
        let Vertex { known_degree, counted_degree, .. } = self.vertices[vertex as usize];
        counted_degree.max(self.least_degree).saturating_sub(known_degree)
    }

    pub fn core_edges(&self, vertex: u32) -> u32 {
        self.vertices[vertex as usize].core_edges
    }

    pub fn newest_arc(&self, vertex: u32) -> u32 {
        self.vertices[vertex as usize].newest_arc
    }

    /// The arcs out of `vertex` with their numbers, newest first.
    pub fn arcs_from(&self, vertex: u32) -> impl Iterator<Item = (u32, Arc)> {
        let numbered = |number: u32| Some((number, *self.arcs.get(number as usize)?));
        let newest = numbered(self.newest_arc(vertex));
        std::iter::successors(newest, move |(_, arc)| numbered(arc.next))
    }

    /// The known neighbours, newest first.
    pub fn neighbours(&self, vertex: u32) -> impl Iterator<Item = u32> {
        self.arcs_from(vertex).map(|(_, arc)| arc.head)
    }

    /// The edges that were learned since there were so many `arcs`.
    pub fn edges_since(&self, arcs: usize) -> impl Iterator<Item = [u32; 2]> {
        self.arcs[arcs..].chunks_exact(2).map(|pair| [pair[0].head, pair[1].head])
    }

    /// Learns all edges that `vertices` have into a set.
    pub fn learn_all(&mut self, vertices: &[u32], among: Among) -> Result<(), Halt> {
        let all = |&vertex: &u32| Want::new(vertex, usize::MAX);
        match vertices {
            [only] => self.learn(&[all(only)], among),
            _ => self.learn(&Vec::from_iter(vertices.iter().map(all)), among),
        }
    }

    /// Learns the `wanted` edges into a set, or all that there are. No vertex may be wanted twice.
    pub fn learn(&mut self, wanted: &[Want], among: Among) -> Result<(), Halt> {
        if wanted.is_empty() {
            return Ok(());
        }
        self.prepare_scans(wanted, among)?;
        let Scratch { scans, found, .. } = &mut self.scratch;
        found.clear();
        let density = &mut self.densities[among as usize];
        self.searcher.scan(scans, &self.sets[among as usize], density, found)?;
        if wanted.len() > 1 {
            // Two of the vertices may have found each other.
            let mut seen = ahash::AHashSet::new();
            found.retain(|&[u, v]| seen.insert([u.min(v), u.max(v)]));
        }
        for at in 0..found.len() {
            self.add_edge(self.scratch.found[at])?;
        }
        Ok(())
    }

    /// Counts up to the `wanted` edges to sinks, beyond those that are learned. It raises
    /// [`unnamed_edges`](Self::unnamed_edges). A vertex with a count is passed over.
    pub fn count_edges(&mut self, mut wanted: Vec<Want>) -> Result<(), Halt> {
        wanted.retain(|want| self.vertices[want.vertex as usize].counted_degree == 0);
        self.prepare_scans(&wanted, Among::Sinks)?;
        let scans = &mut self.scratch.scans;
        self.searcher.count(scans, &self.sets[Among::Sinks as usize])?;
        for (scan, want) in scans.iter().zip(wanted) {
            let state = &mut self.vertices[want.vertex as usize];
            let counted = want.count - scan.wanted.get();
            state.counted_degree = state.known_degree + counted as u32;
        }
        Ok(())
    }

    /// Leaves the searches for `wanted` edges in the scratch lists. They pass over those that are learned.
    #[inline(always)]
    fn prepare_scans(&mut self, wanted: &[Want], among: Among) -> Result<(), Halt> {
        self.find_tipping_points(wanted.iter().map(|want| want.vertex))?;
        let mut scans = std::mem::take(&mut self.scratch.scans);
        scans.clear();
        for (at, &Want { vertex, count, ref within }) in wanted.iter().enumerate() {
            let tip = self.vertices[vertex as usize].tip.expect("found above");
            scans.push(Scan::new(tip, within.clone(), count));
            let skipped = &mut scans[at].skipped;
            for known in [vertex].into_iter().chain(self.neighbours(vertex)) {
                if self.set(among).contains(known) {
                    skipped.push(known);
                }
            }
            skipped.sort_unstable();
        }
        self.scratch.scans = scans;
        Ok(())
    }

    /// Learns which of `others` are neighbours of `vertex`. None is known to be, and `vertex` has been scanned.
    pub fn test_edges(&mut self, vertex: u32, others: &[u32]) -> Result<(), Halt> {
        if others.is_empty() {
            return Ok(());
        }
        let tip = self.vertices[vertex as usize].tip.expect("a scan needs it");
        let prober = self.searcher.prober();
        let test = async |&other| Ok(prober.is_neighbour(&tip, other).await?.then_some(other));
        let neighbours = prober.run_each(others, test)?;
        drop(prober);
        neighbours.into_iter().flatten().try_for_each(|other| self.add_edge([vertex, other]))
    }

    /// For those of `vertices` that lack one. An odd degree reveals an edge on the way.
    pub fn find_tipping_points(&mut self, vertices: impl Iterator<Item = u32>) -> Result<(), Halt> {
        self.scratch.untipped.clear();
        self.scratch.tips.clear();
        for vertex in vertices.filter(|&vertex| self.vertices[vertex as usize].tip.is_none()) {
            let is_sparse = self.densities[Among::Undominated as usize].gap() > SPARSE_GAP;
            let pivot = self.neighbours(vertex).next().filter(|_| is_sparse);
            self.scratch.untipped.push((vertex, pivot));
        }
        self.searcher.tipping_points(&self.scratch.untipped, &mut self.scratch.tips)?;
        for at in 0..self.scratch.tips.len() {
            let tip = self.scratch.tips[at];
            self.vertices[tip.vertex as usize].tip = Some(tip);
            let is_new = |&pivot: &u32| self.neighbours(tip.vertex).all(|known| known != pivot);
            if let Some(pivot) = tip.pivot().filter(is_new) {
                self.add_edge([tip.vertex, pivot])?;
            }
        }
        Ok(())
    }

    fn add_edge(&mut self, [u, v]: [u32; 2]) -> Result<(), Halt> {
        if self.arcs.len() >= NONE as usize - 2 {
            return Err(Halt::invalid("more than 2^31 edges would have to be learned"));
        }
        for (tail, head) in [(u, v), (v, u)] {
            let state = &mut self.vertices[tail as usize];
            self.arcs.push(Arc { head, next: state.newest_arc, flow: 0 });
            state.newest_arc = self.arcs.len() as u32 - 1;
            state.known_degree += 1;
            if self.core.contains(head) {
                state.core_edges += 1;
                self.dominate(tail);
            }
        }
        Ok(())
    }

    fn dominate(&mut self, vertex: u32) {
        if self.set_mut(Among::Undominated).set(vertex, false) {
            self.frontier.push(vertex);
        }
        self.set_mut(Among::Sinks).set(vertex, true);
    }

    /// Whether the core is spreading along chains of vertices, as in a power grid.
    pub fn follows_chains(&self) -> bool {
        self.is_spreading && self.switches.takes(FlowMechanism::Chains, self.bound <= 2)
    }

    /// Whether the rule of half may spare `vertex` a flow.
    pub fn may_join_by_half_degree(&self, vertex: u32) -> bool {
        let degree = self.known_degree(vertex) + self.unnamed_edges(vertex);
        let has_half = (degree.div_ceil(2)..self.bound).contains(&self.core_edges(vertex));
        has_half && !self.core.contains(vertex)
    }

    /// Joins those of `vertices` that have half of their edges into the core, for a comparison each. To move
    /// such a vertex to the core's side makes no cut worse.
    ///
    /// Once the bound is at most half of the least degree, half of its edges to sinks will do. Each of those
    /// is a path of its own.
    pub fn join_by_half_degree(&mut self, vertices: &[u32]) -> Result<(), Halt> {
        if vertices.is_empty() {
            return Ok(());
        }
        let are_sinks_enough = self.bound <= self.least_degree.div_ceil(2);
        let set = if are_sinks_enough { &self.sets[Among::Sinks as usize] } else { &self.core };
        if self.switches.takes(FlowMechanism::HalfDegree, 2 * set.len() >= self.least_degree) {
            for vertex in self.searcher.passing(vertices, set, Threshold::HALF)? {
                self.join_core(vertex);
            }
        }
        Ok(())
    }

    /// Keeps those of `vertices` that have at least half of their edges to undominated ones, for a comparison each.
    pub fn retain_facing_outwards(&mut self, vertices: &mut Vec<u32>) -> Result<(), Halt> {
        let undominated = &self.sets[Among::Undominated as usize];
        if let [only] = vertices[..] {
            vertices.truncate(self.searcher.passes(only, undominated, Threshold::HALF)?.into());
        } else {
            *vertices = self.searcher.passing(vertices, undominated, Threshold::HALF)?;
        }
        Ok(())
    }

    /// Adds `vertex` to the core, and dominates its known neighbours.
    pub fn join_core(&mut self, vertex: u32) {
        if !self.core.set(vertex, true) {
            return;
        }
        self.dominate(vertex);
        let mut next = self.newest_arc(vertex);
        while let Some(&arc) = self.arcs.get(next as usize) {
            self.vertices[arc.head as usize].core_edges += 1;
            self.dominate(arc.head);
            next = arc.next;
        }
    }

    /// Starts over with another core, and keeps the learned edges.
    pub fn replace_core(&mut self, core: RankSet) {
        for arc in &self.arcs {
            self.vertices[arc.head as usize].core_edges = 0;
        }
        let mut neighbours = Vec::new();
        for (number, _) in self.arcs.iter().enumerate().filter(|(_, arc)| core.contains(arc.head)) {
            let tail = self.arcs[number ^ 1].head;
            self.vertices[tail as usize].core_edges += 1;
            neighbours.push(tail);
        }
        let sinks = core.with(neighbours, true);
        *self.set_mut(Among::Undominated) = self.set(Among::All).without(&sinks);
        *self.set_mut(Among::Sinks) = sinks;
        self.core = core;
        self.frontier.clear();
    }
}
