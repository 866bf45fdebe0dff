//! The part of the graph that has been revealed, and where each vertex stands with the core.

use cmpopt_oracle::driver::Halt;

use crate::search::{Density, NONE, RankSet, Searcher, TippingPoint};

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
    /// All.
    Scout,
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
    tip: Option<TippingPoint>,
}

pub(super) struct Learned<'o> {
    pub searcher: Searcher<'o>,
    /// Zero until it is known.
    pub least_degree: u32,
    pub arcs: Vec<Arc>,
    pub core: RankSet,
    /// Vertices that are neither in the core nor known to be next to it.
    pub undominated: RankSet,
    /// All others, less those whose core edges the current flow has used up.
    pub sinks: RankSet,
    pub unexplored: RankSet,
    pub left_behind: RankSet,
    everything: RankSet,
    vertices: Vec<Vertex>,
    densities: [Density; 5],
    hidden: Vec<u32>,
    found: Vec<u32>,
}

impl<'o> Learned<'o> {
    pub fn new(searcher: Searcher<'o>) -> Self {
        let n = searcher.vertices;
        let vertex = Vertex { first_arc: NONE, known_degree: 0, core_edges: 0, tip: None };
        Self {
            searcher,
            least_degree: 0,
            arcs: Vec::new(),
            core: RankSet::empty(n),
            undominated: RankSet::full(n),
            sinks: RankSet::empty(n),
            unexplored: RankSet::full(n),
            left_behind: RankSet::empty(n),
            everything: RankSet::full(n),
            vertices: vec![vertex; n as usize],
            densities: [(); 5].map(|()| Density::new(f64::from(n) / 8.0)),
            hidden: Vec::new(),
            found: Vec::new(),
        }
    }

    pub fn known_degree(&self, vertex: u32) -> u32 {
        self.vertices[vertex as usize].known_degree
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

    /// Learns about `limit` new edges from `vertex`, or all that there are for this purpose.
    pub fn learn(&mut self, vertex: u32, purpose: Purpose, limit: usize) -> Result<(), Halt> {
        let before = self.known_degree(vertex);
        let tip = self.tipping_point(vertex)?;
        if self.known_degree(vertex) > before && matches!(purpose, Purpose::Scout) {
            return Ok(());
        }
        let mut found = std::mem::take(&mut self.found);
        self.among_unknown(vertex, purpose, |searcher, set, density| {
            searcher.scan(&tip, set, limit, density, &mut found)
        })?;
        found.drain(..).try_for_each(|neighbour| self.add_edge(vertex, neighbour))?;
        self.found = found;
        Ok(())
    }

    /// A lower bound, up to `enough`, on the unlearned edges from `vertex` to sinks.
    pub fn count_sinks(&mut self, vertex: u32, enough: u32) -> Result<u32, Halt> {
        let tip = self.tipping_point(vertex)?;
        self.among_unknown(vertex, Purpose::Sink, |searcher, set, _| {
            searcher.count(&tip, set, 3 * enough, enough)
        })
    }

    /// Asks whether two vertices, with no edge learned between them, have one, and learns it.
    pub fn test_edge(&mut self, vertex: u32, other: u32) -> Result<bool, Halt> {
        let tip = self.tipping_point(vertex)?;
        let half = tip.half_of(other);
        let other = [other];
        let probe = tip.probe(self.searcher.vertices, half).flipping(&other);
        let adjacent = self.searcher.lean(&probe)? == half.tipped();
        if adjacent {
            self.add_edge(vertex, other[0])?;
        }
        Ok(adjacent)
    }

    /// Adds `vertex` to the core, and then every vertex that has `bound` edges into it.
    pub fn join_core(&mut self, vertex: u32, bound: u32) {
        let mut joining = vec![vertex];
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

    /// Lets in the vertices that a new, lower bound admits.
    pub fn lower_bound(&mut self, bound: u32) {
        for vertex in 0..self.searcher.vertices {
            if bound > 0 && self.core_edges(vertex) >= bound {
                self.join_core(vertex, bound);
            }
        }
    }

    pub fn dominate(&mut self, vertex: u32) {
        self.undominated.set(vertex, false);
        self.sinks.set(vertex, true);
    }

    fn tipping_point(&mut self, vertex: u32) -> Result<TippingPoint, Halt> {
        if let Some(tip) = self.vertices[vertex as usize].tip {
            return Ok(tip);
        }
        // Where neighbours lie close together, a plain search ends as soon as one with a pivot.
        let sparse = self.densities[Purpose::Dominate as usize].gap() > 16.0;
        let known = self.neighbours(vertex).next().filter(|_| sparse);
        let tip = self.searcher.tipping_point(vertex, known)?;
        self.vertices[vertex as usize].tip = Some(tip);
        if let Some(pivot) =
            tip.pivot().filter(|&pivot| self.neighbours(vertex).all(|v| v != pivot))
        {
            self.add_edge(vertex, pivot)?;
        }
        Ok(tip)
    }

    /// Runs `search` on the purpose's vertices, without `vertex` and its known neighbours.
    fn among_unknown<T>(
        &mut self,
        vertex: u32,
        purpose: Purpose,
        search: impl FnOnce(&mut Searcher<'o>, &RankSet, &mut Density) -> T,
    ) -> T {
        let known = heads(&self.arcs, self.first_arc(vertex)).chain([vertex]);
        let set = match purpose {
            Purpose::Dominate => &mut self.undominated,
            Purpose::Sink => &mut self.sinks,
            Purpose::Explore => &mut self.unexplored,
            Purpose::Rejoin => &mut self.left_behind,
            Purpose::Scout => &mut self.everything,
        };
        self.hidden.extend(known.filter(|&v| set.set(v, false)));
        let result = search(&mut self.searcher, set, &mut self.densities[purpose as usize]);
        self.hidden.drain(..).for_each(|v| _ = set.set(v, true));
        result
    }

    fn add_edge(&mut self, u: u32, v: u32) -> Result<(), Halt> {
        if self.arcs.len() >= NONE as usize - 2 {
            return Err(Halt::invalid("more than 2^31 edges would have to be learned"));
        }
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
