//! Minimum cut by flows from a dominating set, after Matula, on a graph that is revealed on demand.
//! docs/algorithms.md has the argument, and a picture.
//!
//! The *bound* is the value of the best cut so far, at first the least degree. The *core* is a
//! growing vertex set with this invariant: if any cut is below the bound, some minimum cut leaves
//! the core whole. A cut below the least degree has, on each side, a vertex with no edge across.
//! So once every vertex is in the core or next to it, no such cut is left and the bound is optimal.
//!
//! A vertex joins the core once it has as many edge-disjoint [`paths`] to it as the bound. If the
//! paths run out first, what they reached is a better cut. A single vertex may also join by the *rule of
//! half*: it has half of its edges into the core. [`domination`] picks the vertices.
//!
//! Three shortcuts come first, each after a small sample has shown that it suits: a [`sweep`] along the
//! numbering of a mesh, a cover by [`cliques`], and [`regions`] for the large parts of a graph that expands.

mod cliques;
mod domination;
mod learned;
mod parts;
mod paths;
mod regions;
mod sweep;
#[cfg(test)]
mod tests;
mod tuning;

use cmpopt_core::driver::Halt;
use cmpopt_core::order::knock_out;
use fastrand::Rng;

use crate::search::{CutOracle, Searcher};
use crate::singletons::{Degrees, least_degree};
use learned::{Among, Learned};
use paths::PathSearch;
pub use tuning::FlowMechanism;
pub use tuning::Switches;
use tuning::{KNOCKED_OUT, LARGEST_ROOT_SAMPLE, ROOT_SAMPLED_ONE_IN};

/// The phase of every flow, whichever other phase has picked its source.
const PATHS: &str = "paths";

/// Leaves a minimum cut in `best`, or the best so far after a halt. Needs four vertices.
pub(crate) fn solve(
    oracle: &mut dyn CutOracle,
    n: u32,
    seed: u64,
    switches: Switches<'_>,
    best: &mut Vec<u32>,
) -> Result<(), Halt> {
    let mut searcher = Searcher::with_backend(oracle, n, switches.backend);
    let lightest = find_lightest(&mut searcher, best)?;
    if searcher.run(async |prober| prober.is_isolated(lightest).await)? {
        return Ok(());
    }
    searcher.oracle.enter("root");
    // In a random order the core is an even sample of the graph, so paths to it are short.
    let mut rng = Rng::with_seed(seed);
    let mut order = Vec::from_iter(0..n);
    for at in 1..n {
        order.swap(at as usize, rng.u32(..=at) as usize);
    }
    // A root of high degree is near most of the graph, and seldom on the small side of a cut.
    let sampled = (n as usize / ROOT_SAMPLED_ONE_IN).clamp(1, LARGEST_ROOT_SAMPLE);
    let sampled = if switches.takes(FlowMechanism::HeavyRoot, true) { sampled } else { 1 };
    let mut sample =
        Vec::from_iter(order.iter().copied().filter(|&it| it != lightest).take(sampled));
    knock_out(searcher.oracle, &mut sample, |u, v| Degrees([v, u]))?;
    let root = sample[0];
    let mut graph = Learned::new(searcher, switches);
    graph.learn_all(&[lightest, root], Among::Undominated)?;
    graph.least_degree = graph.known_degree(lightest);
    graph.bound = graph.least_degree;
    graph.join_core(root);

    let mut flow = Flow { graph, paths: PathSearch::new(n), best };
    let is_settled = match sweep::sweep(&mut flow, &order)? {
        Some(has_ended) => has_ended,
        None => {
            cliques::cover(&mut flow, root, &order)?
                || regions::grow(&mut flow, &order, lightest, &mut rng)?
        }
    };
    if !is_settled {
        domination::dominate(&mut flow, &order, root, lightest)?;
    }
    Ok(())
}

/// A vertex of least degree, whose cut becomes the `best`. In a large graph the lightest so far meets as many more
/// in a pass, and only those that beat it meet each other.
fn find_lightest(searcher: &mut Searcher<'_>, best: &mut Vec<u32>) -> Result<u32, Halt> {
    let n = searcher.vertices;
    let mut met = n.min(KNOCKED_OUT);
    let mut lightest = least_degree(searcher.oracle, met, best)?;
    while met < n {
        searcher.oracle.count_down((n - met) as usize, "vertices");
        let more = Vec::from_iter(met..n.min(2 * met));
        let mut lighter = searcher.lighter(&more, lightest)?;
        knock_out(searcher.oracle, &mut lighter, |u, v| Degrees([u, v]))?;
        lightest = lighter.pop().unwrap_or(lightest);
        *best = vec![lightest];
        met *= 2;
    }
    Ok(lightest)
}

/// What is known of the graph, and the best cut so far.
struct Flow<'a> {
    graph: Learned<'a>,
    paths: PathSearch,
    best: &'a mut Vec<u32>,
}

impl Flow<'_> {
    /// How many vertices are left to dominate. None are once the bound is zero.
    fn unsettled(&self) -> usize {
        if self.graph.bound == 0 { 0 } else { self.graph.set(Among::Undominated).len() as usize }
    }

    /// Counts the next questions for `phase`, and gives the phase that ends.
    fn enter(&mut self, phase: &'static str) -> &'static str {
        self.graph.searcher.oracle.enter(phase)
    }

    /// Says how many vertices the present phase has still to deal with.
    fn count_down(&mut self, vertices: usize) {
        self.graph.searcher.oracle.count_down(vertices, "vertices");
    }

    /// Learns which vertices the `sources` dominate, and joins the sources to the core, each by a flow.
    fn admit(&mut self, sources: &[u32]) -> Result<(), Halt> {
        self.graph.learn_all(sources, Among::Undominated)?;
        self.connect_all(sources)
    }

    /// The same once their edges to undominated vertices are learned.
    fn connect_all(&mut self, sources: &[u32]) -> Result<(), Halt> {
        let outer = self.enter(PATHS);
        paths::prepare(&mut self.graph, sources)?;
        for &source in sources {
            self.connect(source, true)?;
        }
        self.enter(outer);
        Ok(())
    }

    /// Like [`connect`](Self::connect), from within another phase.
    fn connect_one(&mut self, source: u32, has_dominated: bool) -> Result<(), Halt> {
        let outer = self.enter(PATHS);
        self.connect(source, has_dominated)?;
        self.enter(outer);
        Ok(())
    }

    /// Joins `source` to the core, after taking note of any better cut between the two. It
    /// `has_dominated` if all of its edges to undominated vertices are learned.
    fn connect(&mut self, source: u32, has_dominated: bool) -> Result<(), Halt> {
        if self.graph.bound == 0 || self.graph.core.contains(source) {
            return Ok(());
        }
        if self.graph.core_edges(source) < self.graph.bound
            && let Some(cut) = self.paths.connect(&mut self.graph, source, has_dominated)?
        {
            *self.best = cut.side;
            self.graph.bound = cut.value;
        }
        self.graph.join_core(source);
        Ok(())
    }
}
