//! Heavy subgraph problems, solved on a uniform sample of O(n log n / ε²) edges.
//!
//! A solution that is within a factor α of the best on the sample is within α − ε of the best on
//! the hidden graph (Esfandiari, Hajiaghayi and Woodruff). Comparisons: O(log n) for each sampled
//! edge.

mod densest;
mod max_cut;

use cmpopt_core::driver::{Halt, Run};
use cmpopt_core::{Failure, Guarantee, Objective, Oracle};

use crate::sampling::Percolator;
use crate::{Constants, SamplingOptions};

/// A solution found on a sample.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Heavy<T> {
    /// What the problem asks for.
    pub solution: T,
    /// The size of the sample.
    pub sampled_edges: usize,
    /// The comparisons asked.
    pub comparisons: u64,
    /// How many times the solver waited for answers.
    pub rounds: u64,
    /// The solver's own shortfall, plus epsilon unless the sample is the whole graph.
    pub guarantee: Guarantee,
}

/// Runs the caller's own `solver` on a sample. It returns a solution, and the share α of the
/// sample's optimum that the solution is sure to reach.
///
/// # Examples
/// ```
/// // A path.
/// let edges = [[0, 1], [1, 2], [2, 3]];
/// let cut = |s: &[u32]| edges.iter().filter(|[u, v]| s.contains(u) != s.contains(v)).count();
/// let judge = cmpopt_core::from_fn(|a, b| cut(a).cmp(&cut(b)));
/// let count = |sample: &[[u32; 2]]| (sample.len(), 1.0);
/// let found = cmpopt_cuts::heavy::on_sample(4, judge, &Default::default(), count)?;
/// assert_eq!(found.solution, 3);
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn on_sample<O: Oracle, T>(
    vertices: usize,
    oracle: O,
    options: &SamplingOptions,
    solver: impl FnOnce(&[[u32; 2]]) -> (T, f64),
) -> Result<Heavy<T>, Failure<O::Error>> {
    let constant = if options.constants == Constants::Proven { 60.0 } else { 0.5 };
    let wanted = (constant * vertices as f64 * libm::log(vertices.max(16) as f64)
        / (options.epsilon * options.epsilon)) as usize;
    Objective::simple_cuts(vertices).require(&oracle)?;
    let mut run = Run::new(oracle);
    let edges = options
        .check()
        .and_then(|()| Percolator::new(&mut run, vertices, options.seed)?.draw(wanted));
    let edges = edges.map_err(|halt| run.fail(halt, None))?;
    let (solution, share) = solver(&edges);
    let sampled = !edges.is_empty() && edges.len() == wanted;
    let error = (1.0 - share + if sampled { options.epsilon } else { 0.0 }).min(1.0);
    let guarantee = options.constants.guarantee(error, vertices, sampled);
    Ok(Heavy {
        solution,
        sampled_edges: edges.len(),
        comparisons: run.comparisons(),
        rounds: run.rounds(),
        guarantee,
    })
}

/// A vertex set with the most edges per vertex, within 1 − ε. It is empty if there is no edge.
///
/// Comparisons: Õ(n / ε²). Time: that of [`sample_edges`](crate::sample_edges), and maximum flows on the sample.
///
/// # Examples
/// ```
/// // A triangle, and an edge apart from it.
/// let edges = [[0, 1], [0, 2], [1, 2], [3, 4]];
/// let cut = |s: &[u32]| edges.iter().filter(|[u, v]| s.contains(u) != s.contains(v)).count();
/// let judge = cmpopt_core::from_fn(|a, b| cut(a).cmp(&cut(b)));
/// let found = cmpopt_cuts::heavy::densest_subgraph(5, judge, &Default::default())?;
/// assert_eq!(found.solution, [0, 1, 2]);
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn densest_subgraph<O: Oracle>(
    vertices: usize,
    oracle: O,
    options: &SamplingOptions,
) -> Result<Heavy<Vec<u32>>, Failure<O::Error>> {
    on_sample(vertices, oracle, options, |edges| (densest::solve(vertices, edges), 1.0))
}

/// Two disjoint vertex sets with the most edges between them per vertex, within ½ − ε.
///
/// Comparisons and time: as for [`densest_subgraph`].
///
/// # Examples
/// ```
/// // A square.
/// let edges = [[0, 1], [1, 2], [2, 3], [0, 3]];
/// let cut = |s: &[u32]| edges.iter().filter(|[u, v]| s.contains(u) != s.contains(v)).count();
/// let judge = cmpopt_core::from_fn(|a, b| cut(a).cmp(&cut(b)));
/// let found = cmpopt_cuts::heavy::densest_bipartite_subgraph(4, judge, &Default::default())?;
/// assert!(found.solution.contains(&vec![0, 2]) && found.solution.contains(&vec![1, 3]));
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn densest_bipartite_subgraph<O: Oracle>(
    vertices: usize,
    oracle: O,
    options: &SamplingOptions,
) -> Result<Heavy<[Vec<u32>; 2]>, Failure<O::Error>> {
    on_sample(vertices, oracle, options, |edges| {
        let set = densest::solve(vertices, edges);
        let within = |[u, v]: &[u32; 2]| {
            Some([set.binary_search(u).ok()? as u32, set.binary_search(v).ok()? as u32])
        };
        let (parts, _) = max_cut::solve(
            set.len(),
            &edges.iter().filter_map(within).collect::<Vec<_>>(),
            2,
            options.seed,
        );
        (
            [0, 1].map(|side| {
                set.iter()
                    .zip(&parts)
                    .filter(|(_, part)| **part == side)
                    .map(|(&vertex, _)| vertex)
                    .collect()
            }),
            0.5,
        )
    })
}

/// A part from `0..ways` for each vertex, with the most edges between parts.
///
/// The sample is solved exactly if there are at most 2^20 ways to colour it, which gives 1 − ε.
/// Otherwise local search gives 1 − 1/`ways` − ε for certain, and usually far more.
///
/// Comparisons: Õ(n / ε²). Time: that of [`sample_edges`](crate::sample_edges), and of that search.
///
/// # Examples
/// ```
/// // A path.
/// let edges = [[0, 1], [1, 2], [2, 3]];
/// let cut = |s: &[u32]| edges.iter().filter(|[u, v]| s.contains(u) != s.contains(v)).count();
/// let judge = cmpopt_core::from_fn(|a, b| cut(a).cmp(&cut(b)));
/// let parts = cmpopt_cuts::heavy::max_cut(4, 2, judge, &Default::default())?.solution;
/// assert!(edges.iter().all(|&[u, v]| parts[u as usize] != parts[v as usize]));
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn max_cut<O: Oracle>(
    vertices: usize,
    ways: u32,
    oracle: O,
    options: &SamplingOptions,
) -> Result<Heavy<Vec<u32>>, Failure<O::Error>> {
    if ways < 2 {
        return Err(Run::new(oracle).fail(Halt::invalid("a cut needs at least two parts"), None));
    }
    on_sample(vertices, oracle, options, |edges| {
        max_cut::solve(vertices, edges, ways.min(vertices.max(2) as u32), options.seed)
    })
}
