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

mod learned;
mod paths;
mod waves;

use cmpopt_oracle::driver::{Ask, Halt};
use fastrand::Rng;

use crate::search::{Group, Probe, RankSet, Searcher};
use crate::singletons::{Degrees, least_degree};
use learned::{Learned, Purpose, Sets};
use paths::PathSearch;

/// Leaves a minimum cut in `best`, or the best so far after a halt. Needs four vertices.
pub(crate) fn solve(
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
    let mut graph = Learned::new(searcher);

    // In a random order the core is an even sample of the graph, so paths to it are short.
    let mut order: Vec<u32> = (0..n).collect();
    let mut rng = Rng::with_seed(seed);
    (1..n).for_each(|at| order.swap(at as usize, rng.u32(..=at) as usize));

    // A core of `first` alone would need every one of its edges, however far round the last lies.
    // From `first` as a source, such an edge is the start of a short search.
    let root = order[usize::from(order[0] == first)];
    graph.learn(&[(first, usize::MAX), (root, usize::MAX)], Purpose::Dominate)?;
    graph.least_degree = graph.known_degree(first);
    let mut bound = graph.least_degree;
    graph.join_core(root, bound);
    let mut search = PathSearch::new(n);
    if !graph.core.contains(first) {
        admit(&mut graph, &mut search, first, &mut bound, best)?;
    }

    if graph.width > 1 {
        return waves::admit_all(&mut graph, &mut search, &order, bound, best);
    }
    let mut scouting = Scouting::default();
    for vertex in order {
        if bound == 0 {
            break;
        }
        if !graph.sets.undominated.contains(vertex) {
            continue;
        }
        if leans_on_core(&mut graph, vertex, bound)? {
            graph.join_core(vertex, bound);
            continue;
        }
        let source = scouting.choose(&mut graph, vertex)?;
        graph.learn(&[(source, usize::MAX)], Purpose::Dominate)?;
        admit(&mut graph, &mut search, source, &mut bound, best)?;
    }
    Ok(())
}

/// Joins `source` to the core, after taking note of any better cut between the two.
fn admit(
    graph: &mut Learned<'_>,
    search: &mut PathSearch,
    source: u32,
    bound: &mut u32,
    best: &mut Vec<u32>,
) -> Result<(), Halt> {
    if let Some(cut) = search.connect(graph, source, *bound)? {
        (*bound, *best) = (cut.value, cut.side);
        graph.lower_bound(*bound);
    }
    graph.join_core(source, *bound);
    Ok(())
}

/// Whether one comparison shows that `vertex` may join the core.
fn leans_on_core(graph: &mut Learned<'_>, vertex: u32, bound: u32) -> Result<bool, Halt> {
    let Some(set) = support(&graph.core, &graph.sets, graph.least_degree, bound) else {
        return Ok(false);
    };
    let n = graph.searcher.vertices;
    let probe = Probe::prefix(n, vertex, 0).moving(set, &Group::all(set, n));
    Ok(graph.searcher.lean(&probe)?.is_ge())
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
    /// `vertex`, or a neighbour outside the core that has at least its degree.
    fn choose(&mut self, graph: &mut Learned<'_>, vertex: u32) -> Result<u32, Halt> {
        if self.skip > 0 {
            self.skip -= 1;
            return Ok(vertex);
        }
        if graph.known_degree(vertex) == 0 {
            graph.learn(&[(vertex, 1)], Purpose::Scout)?;
        }
        let neighbour = graph.neighbours(vertex).next();
        if let Some(neighbour) = neighbour.filter(|&v| !graph.core.contains(v))
            && graph.searcher.oracle.ask(&Degrees([neighbour, vertex]))?.is_ge()
        {
            self.failures /= 2;
            return Ok(neighbour);
        }
        self.failures += 1;
        self.skip = self.failures / 2;
        Ok(vertex)
    }
}
