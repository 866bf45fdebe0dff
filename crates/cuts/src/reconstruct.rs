//! Recovering every edge.

use cmpopt_core::driver::{Halt, Run};
use cmpopt_core::{Failure, Guarantee, Objective, Oracle};

use crate::rows::read_all;
use crate::search::{CutOracle, Searcher};
use crate::singletons::Degrees;

/// A recovered graph.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reconstruction {
    /// Each edge once, as `[u, v]` with `u < v`, in ascending order.
    pub edges: Vec<[u32; 2]>,
    /// The comparisons asked.
    pub comparisons: u64,
    /// How many times the solver waited for answers.
    pub rounds: u64,
    /// Always exact.
    pub guarantee: Guarantee,
}

/// Recovers a hidden simple graph on `vertices` vertices.
///
/// Comparisons: O(min(n², (n + m) log n)), and on random graphs of any density within a few
/// percent of log₂ of the number of graphs with m edges, plus n log₂ n. Time: O(log n) for each,
/// plus the size of the output.
///
/// # Errors
/// [`NoSolution`](cmpopt_core::Error::NoSolution) for K2, K3 and their complements: every cut
/// ties in each of them, so no comparison can tell the complete graph from the empty one.
///
/// # Examples
/// ```
/// // A path.
/// let edges = [[0, 1], [1, 2], [2, 3]];
/// let cut = |s: &[u32]| edges.iter().filter(|[u, v]| s.contains(u) != s.contains(v)).count();
/// let judge = cmpopt_core::from_fn(|a, b| cut(a).cmp(&cut(b)));
/// assert_eq!(cmpopt_cuts::reconstruct(4, judge)?.edges, edges);
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn reconstruct<O: Oracle>(
    vertices: usize,
    oracle: O,
) -> Result<Reconstruction, Failure<O::Error>> {
    Objective::simple_cuts(vertices).require(&oracle)?;
    let mut run = Run::new(oracle);
    let edges = crate::vertex_count(vertices).and_then(|n| recover(&mut run, n));
    let edges = edges.map_err(|halt| run.fail(halt, None))?;
    Ok(Reconstruction {
        edges,
        comparisons: run.comparisons(),
        rounds: run.rounds(),
        guarantee: Guarantee::Exact,
    })
}

pub(crate) fn recover(oracle: &mut dyn CutOracle, n: u32) -> Result<Vec<[u32; 2]>, Halt> {
    if n < 4 {
        return recover_tiny(oracle, n);
    }
    read_all(&mut Searcher::new(oracle, n))
}

/// On three vertices, the one whose degree differs from the others' gives the graph away.
fn recover_tiny(oracle: &mut dyn CutOracle, n: u32) -> Result<Vec<[u32; 2]>, Halt> {
    use std::cmp::Ordering::Equal;
    let undecidable = || {
        let why = format!("all cuts tie, so K{n} cannot be told apart from its complement");
        Err(Halt::no_solution(why))
    };
    match n {
        0 | 1 => return Ok(Vec::new()),
        2 => return undecidable(),
        _ => {}
    }
    let (odd_one, order) = match (oracle.ask(&Degrees([0, 1]))?, oracle.ask(&Degrees([0, 2]))?) {
        (Equal, Equal) => return undecidable(),
        (Equal, order) => (2, order.reverse()),
        (order, Equal) => (1, order.reverse()),
        (first, second) if first == second => (0, first),
        _ => return Err(Halt::contradiction("three vertices with three different degrees")),
    };
    let pairs = [[0, 1], [0, 2], [1, 2]];
    Ok(pairs.into_iter().filter(|pair| pair.contains(&odd_one) == order.is_gt()).collect())
}
