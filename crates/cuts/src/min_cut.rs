//! Minimum cut of an unweighted graph: options, result and choice of method.

use cmpopt_core::driver::{Halt, Run};
use cmpopt_core::{Failure, Guarantee, Objective, Oracle, Phase};

use crate::flow::Switches;
use crate::known_cut::cut_known;
use crate::search::CutOracle;
use crate::singletons::least_degree;
use crate::{Constants, flow, reconstruct, sparsifier};

cmpopt_core::methods! {
    /// How [`min_cut`] works.
    MinCutMethod {
        /// Flows from a dominating set, on a graph revealed on demand. Always exact. It asks a few
        /// tens of comparisons per vertex in practice, but no near-linear bound is proved.
        Flow = "flow": "Flows from a dominating set, learning few edges",
        /// The paper's pipeline: sparsify, contract what no near-minimum cut splits, and learn the rest.
        /// O(n log³ n) comparisons and O(n²) time; it can fail, with small probability.
        Sparsifier = "sparsifier": "The paper's near-linear pipeline, by sampling",
        /// Recovers the whole graph first, at the cost of [`reconstruct`](crate::reconstruct).
        Reconstruct = "reconstruct": "Learn every edge first",
    }
}

cmpopt_core::options! {
    /// Options of [`min_cut`].
    MinCutOptions {
        /// The algorithm.
        method: MinCutMethod = MinCutMethod::Flow,
        /// The constants of the sparsifier method.
        constants: Constants = Constants::Practical,
        /// Fixes every random choice, and with them the questions and the result.
        seed: u64 = 0,
    }
}

/// A minimum cut.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MinCut {
    /// The smaller side, ascending.
    pub side: Vec<u32>,
    /// The comparisons asked.
    pub comparisons: u64,
    /// How many times the solver waited for answers.
    pub rounds: u64,
    /// Where the comparisons went. It is empty for a method that has no phases.
    pub phases: Vec<Phase>,
    /// What the method promises.
    pub guarantee: Guarantee,
}

/// Finds a minimum cut of a hidden simple graph on `vertices` vertices.
///
/// A disconnected graph gives a cut of no edges. Memory is linear in the vertices and the edges
/// learned. See [`MinCutMethod`] for the comparisons. Time: O(log n) for each, and for the default method
/// also that of following learned edges, which is O(m) for a path at worst.
///
/// # Errors
/// [`NoSolution`](cmpopt_core::Error::NoSolution) below two vertices. If the oracle stops the
/// run, the failure carries the best cut so far.
///
/// # Examples
/// ```
/// // Two triangles and a bridge.
/// let edges = [[0, 1], [0, 2], [1, 2], [2, 3], [3, 4], [3, 5], [4, 5]];
/// let cut = |s: &[u32]| edges.iter().filter(|[u, v]| s.contains(u) != s.contains(v)).count();
/// let judge = cmpopt_core::from_fn(|a, b| cut(a).cmp(&cut(b)));
/// let found = cmpopt_cuts::min_cut(6, judge, &Default::default())?;
/// assert_eq!(cut(&found.side), 1);
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn min_cut<O: Oracle>(
    vertices: usize,
    oracle: O,
    options: &MinCutOptions,
) -> Result<MinCut, Failure<O::Error>> {
    min_cut_with(vertices, oracle, options, Switches::default())
}

/// The same with `switches`.
pub fn min_cut_with<O: Oracle>(
    vertices: usize,
    oracle: O,
    options: &MinCutOptions,
    switches: Switches<'_>,
) -> Result<MinCut, Failure<O::Error>> {
    Objective::simple_cuts(vertices).require(&oracle)?;
    let mut run = Run::new(oracle);
    let mut best = Vec::new();
    let outcome = solve(&mut run, vertices, options, switches, &mut best);
    conclude(run, vertices, best, outcome)
}

/// Wraps up a run that has left its best cut, if any, in `side`.
pub(crate) fn conclude<O, E>(
    mut run: Run<O, E>,
    vertices: usize,
    mut side: Vec<u32>,
    outcome: Result<Guarantee, Halt>,
) -> Result<MinCut, Failure<E>> {
    side.sort_unstable();
    if 2 * side.len() > vertices {
        let mut larger = side.into_iter().peekable();
        side = (0..vertices as u32).filter(|v| larger.next_if_eq(v).is_none()).collect();
    }
    match outcome {
        Ok(guarantee) => Ok(MinCut {
            side,
            comparisons: run.comparisons(),
            rounds: run.rounds(),
            phases: run.phases(),
            guarantee,
        }),
        Err(halt) => Err(run.fail(halt, (!side.is_empty()).then_some(side))),
    }
}

/// The vertex count of a graph that has a cut.
pub(crate) fn cuttable(vertices: usize) -> Result<u32, Halt> {
    match crate::vertex_count(vertices)? {
        0 | 1 => Err(Halt::no_solution("a graph of fewer than two vertices has no cut")),
        n => Ok(n),
    }
}

fn solve(
    oracle: &mut dyn CutOracle,
    vertices: usize,
    options: &MinCutOptions,
    switches: Switches<'_>,
    best: &mut Vec<u32>,
) -> Result<Guarantee, Halt> {
    let n = cuttable(vertices)?;
    oracle.enter("least degree");
    if n < 4 {
        // Every cut has a single vertex on one side.
        return least_degree(oracle, n, best).map(|_| Guarantee::Exact);
    }
    match options.method {
        MinCutMethod::Flow => flow::solve(oracle, n, options.seed, switches, best)?,
        MinCutMethod::Sparsifier => {
            return sparsifier::min_cut::solve(oracle, n, options.constants, options.seed, best);
        }
        MinCutMethod::Reconstruct => {
            *best = vec![0];
            oracle.enter("recovery");
            cut_known(n, &reconstruct::recover(oracle, n)?, options.seed, best)?;
        }
    }
    Ok(Guarantee::Exact)
}
