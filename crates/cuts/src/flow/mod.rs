//! Minimum cut by flows from a dominating set (Matula's argument), on a graph revealed on demand.
//!
//! The *bound* is the value of the best cut so far, at first the least degree. The *core* is a
//! growing vertex set with this invariant: if any cut is below the bound, some minimum cut leaves
//! the core whole. A cut below the least degree has, on each side, a vertex with no edge across.
//! So once every vertex is in the core or next to it, no such cut is left and the bound is optimal.
//!
//! A vertex joins the core once it has as many edge-disjoint paths to it as the bound. If the
//! paths run out first, what they reached is a better cut. It also joins if half of its edges go
//! into the core, since moving it to the core's side makes no cut worse.
//!
//! Three shortcuts come first, each after a small sample has shown that it suits: a [`sweep`] along the
//! numbering of a mesh, a cover by [`cliques`], and [`regions`] for the large parts of a graph that expands.

mod cliques;
mod leaning;
mod learned;
mod parts;
mod paths;
mod regions;
mod sweep;
#[cfg(test)]
mod tests;
mod waves;

use cmpopt_oracle::driver::{Ask, Halt};
use fastrand::Rng;

use crate::search::{NONE, RankSet, Searcher, Swap};
use crate::singletons::{Degrees, least_degree};
use learned::{Learned, Purpose, Sets, Want};
use paths::PathSearch;

/// When a shortcut is taken. Tests force each on and off.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(not(test), allow(dead_code))]
enum Shortcut {
    #[default]
    WhereItSuits,
    Always,
    Never,
}

impl Shortcut {
    fn is_taken(self, suits: bool) -> bool {
        self == Self::Always || self == Self::WhereItSuits && suits
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Shortcuts {
    sweep: Shortcut,
    cliques: Shortcut,
    regions: Shortcut,
    guesses: Shortcut,
}

/// Leaves a minimum cut in `best`, or the best so far after a halt. Needs four vertices.
pub(crate) fn solve(
    oracle: &mut dyn Ask,
    n: u32,
    seed: u64,
    best: &mut Vec<u32>,
) -> Result<(), Halt> {
    solve_with(Shortcuts::default(), oracle, n, seed, best)
}

fn solve_with(
    shortcuts: Shortcuts,
    oracle: &mut dyn Ask,
    n: u32,
    seed: u64,
    best: &mut Vec<u32>,
) -> Result<(), Halt> {
    let first = least_degree(oracle, n, best)?;
    let mut searcher = Searcher::new(oracle, n);
    if searcher.is_isolated(first)? {
        return Ok(());
    }
    let mut rng = Rng::with_seed(seed);
    // In a random order the core is an even sample of the graph, so paths to it are short.
    let mut order = Vec::from_iter(0..n);
    for at in 1..n {
        order.swap(at as usize, rng.u32(..=at) as usize);
    }
    // A core of `first` alone would need every one of its edges, however far round the last lies.
    // From `first` as a source, such an edge is the start of a short search.
    let root = order[usize::from(order[0] == first)];
    let mut graph = Learned::new(searcher, shortcuts.guesses);
    graph.learn_all(&[first, root], Purpose::Dominate)?;
    graph.least_degree = graph.known_degree(first);
    let bound = graph.least_degree;
    graph.join_core(root, bound);

    let mut flow = Flow { graph, search: PathSearch::new(n), bound, best };
    if sweep::sweep(&mut flow, &order, shortcuts.sweep)?
        || cliques::cover(&mut flow, root, &order, shortcuts.cliques)?
        || regions::grow(&mut flow, &order, first, shortcuts.regions, &mut rng)?
    {
        return Ok(());
    }
    flow.connect(first, true)?;
    if flow.graph.width > 1 { waves::dominate(&mut flow, &order) } else { flow.dominate(&order) }
}

/// The core, what is known around it, and the best cut so far.
struct Flow<'a> {
    graph: Learned<'a>,
    search: PathSearch,
    bound: u32,
    best: &'a mut Vec<u32>,
}

impl Flow<'_> {
    /// Admits the vertices of `order` until all are in the core or next to it.
    fn dominate(&mut self, order: &[u32]) -> Result<(), Halt> {
        let mut scouting = Scouting::default();
        for &vertex in order {
            if self.bound == 0 {
                break;
            } else if !self.graph.sets.undominated.contains(vertex) {
                continue;
            } else if self.leans_on_core(vertex)? {
                self.graph.join_core(vertex, self.bound);
            } else {
                let source = scouting.choose(&mut self.graph, vertex)?;
                self.admit_all(&[source])?;
            }
        }
        Ok(())
    }

    /// Learns what `sources` dominate, and admits them.
    fn admit_all(&mut self, sources: &[u32]) -> Result<(), Halt> {
        self.graph.learn_all(sources, Purpose::Dominate)?;
        if self.graph.width > 1 {
            waves::prepare_paths(&mut self.graph, sources, self.bound)?;
        }
        sources.iter().try_for_each(|&source| self.connect(source, true))
    }

    /// Joins `source` to the core, after taking note of any better cut between the two. It
    /// `has_dominated` if its edges to undominated vertices are learned.
    fn connect(&mut self, source: u32, has_dominated: bool) -> Result<(), Halt> {
        if self.bound == 0 || self.graph.core.contains(source) {
            return Ok(());
        }
        if let Some(cut) =
            self.search.connect(&mut self.graph, source, has_dominated, self.bound)?
        {
            self.bound = cut.value;
            *self.best = cut.side;
            self.graph.lower_bound(self.bound);
        }
        self.graph.join_core(source, self.bound);
        Ok(())
    }

    /// Whether one comparison shows that `vertex` may join the core.
    fn leans_on_core(&mut self, vertex: u32) -> Result<bool, Halt> {
        let Learned { core, sets, least_degree, searcher, .. } = &mut self.graph;
        let Some(set) = support(core, sets, *least_degree, self.bound) else { return Ok(false) };
        let question = Swap { set, vertex, rival: NONE };
        let foregone = question.foregone(searcher.vertices);
        Ok(foregone.map_or_else(|| searcher.oracle.ask(&question), Ok)?.is_ge())
    }
}

/// A set that lets a vertex join the core by holding half of its edges, if it is large enough to.
fn support<'a>(
    core: &'a RankSet,
    sets: &'a Sets,
    least_degree: u32,
    bound: u32,
) -> Option<&'a RankSet> {
    // Each neighbour next to the core is a path of its own, and half a degree may be enough.
    let set = if bound <= least_degree.div_ceil(2) { &sets.sinks } else { core };
    (2 * set.len() >= least_degree).then_some(set)
}

/// Decides when to look for a neighbour of higher degree, which would dominate more.
#[derive(Default)]
struct Scouting {
    skip: u32,
    failures: u32,
}

impl Scouting {
    /// `vertex`, or a neighbour outside the core that has a higher degree.
    fn choose(&mut self, graph: &mut Learned<'_>, vertex: u32) -> Result<u32, Halt> {
        if self.skip > 0 {
            self.skip -= 1;
            return Ok(vertex);
        }
        if graph.known_degree(vertex) == 0 {
            graph.learn(&[Want::some(vertex, 1)], Purpose::Scout)?;
        }
        let neighbour = graph.neighbours(vertex).next();
        if let Some(neighbour) = neighbour.filter(|&v| !graph.core.contains(v))
            && graph.searcher.oracle.ask(&Degrees([neighbour, vertex]))?.is_gt()
        {
            self.failures /= 2;
            return Ok(neighbour);
        }
        self.failures += 1;
        self.skip = self.failures / 2;
        Ok(vertex)
    }
}
