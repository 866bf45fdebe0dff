//! Recovering every edge.

use cmpopt_oracle::driver::{Ask, Halt, Run};
use cmpopt_oracle::{Failure, Guarantee, Oracle};

use crate::search::{Density, Half, RankSet, Searcher, TippingPoint};
use crate::singletons::Degrees;

/// With fewer candidates than this to an edge, a search for non-edges is the cheaper one.
const MOSTLY_EDGES: f64 = 1.6;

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
/// [`NoSolution`](cmpopt_oracle::Error::NoSolution) for K2, K3 and their complements: every cut
/// ties in each of them, so no comparison can tell the complete graph from the empty one.
///
/// # Examples
/// ```
/// // A path.
/// let edges = [[0, 1], [1, 2], [2, 3]];
/// let cut = |s: &[u32]| edges.iter().filter(|[u, v]| s.contains(u) != s.contains(v)).count();
/// let judge = cmpopt_oracle::from_fn(|a, b| cut(a).cmp(&cut(b)));
/// assert_eq!(cmpopt_cuts::reconstruct(4, judge)?.edges, edges);
/// # Ok::<(), cmpopt_oracle::Failure>(())
/// ```
pub fn reconstruct<O: Oracle>(
    vertices: usize,
    oracle: O,
) -> Result<Reconstruction, Failure<O::Error>> {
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

pub(crate) fn recover(oracle: &mut dyn Ask, n: u32) -> Result<Vec<[u32; 2]>, Halt> {
    if n < 4 {
        return recover_tiny(oracle, n);
    }
    let mut rows = RowReader {
        searcher: Searcher::new(oracle, n),
        later: RankSet::full(n),
        edges: Density::new(f64::from(n) / 8.0),
        gaps: Density::new(2.0),
        recent: (1.0, f64::from(n) / 8.0),
    };
    // Each pair is tested from its lower end, so a vertex knows its earlier neighbours already.
    let mut earlier = vec![Vec::new(); n as usize];
    let mut edges = Vec::new();
    for vertex in 0..n - 1 {
        for later in rows.read(vertex, &std::mem::take(&mut earlier[vertex as usize]))? {
            earlier[later as usize].push(vertex);
            edges.push([vertex, later]);
        }
    }
    Ok(edges)
}

/// On three vertices, the one whose degree differs from the others' gives the graph away.
fn recover_tiny(oracle: &mut dyn Ask, n: u32) -> Result<Vec<[u32; 2]>, Halt> {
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
    let (odd_one, lean) = match (oracle.ask(&Degrees([0, 1]))?, oracle.ask(&Degrees([0, 2]))?) {
        (Equal, Equal) => return undecidable(),
        (Equal, lean) => (2, lean.reverse()),
        (lean, Equal) => (1, lean.reverse()),
        (first, second) if first == second => (0, first),
        _ => return Err(Halt::contradiction("three vertices with three different degrees")),
    };
    let pairs = [[0, 1], [0, 2], [1, 2]];
    Ok(pairs.into_iter().filter(|pair| pair.contains(&odd_one) == lean.is_gt()).collect())
}

/// Reads the upper triangle of the adjacency matrix, row by row.
struct RowReader<'o> {
    searcher: Searcher<'o>,
    later: RankSet,
    edges: Density,
    gaps: Density,
    /// Edges found and candidates passed lately, which decides what to search for.
    recent: (f64, f64),
}

impl RowReader<'_> {
    /// The later neighbours of `vertex`, ascending, given its `earlier` ones.
    fn read(&mut self, vertex: u32, earlier: &[u32]) -> Result<Vec<u32>, Halt> {
        self.later.set(vertex, false);
        if earlier.is_empty() && self.searcher.is_isolated(vertex)? {
            return Ok(Vec::new());
        }
        let sparse = self.recent.1 > 16.0 * self.recent.0;
        let tip =
            self.searcher.tipping_point(vertex, earlier.last().copied().filter(|_| sparse))?;
        let new_pivot = tip.pivot().filter(|&pivot| self.later.set(pivot, false));
        let mut row = self.read_halves(&tip, earlier)?;
        if let Some(pivot) = new_pivot {
            self.later.set(pivot, true);
            row.insert(row.partition_point(|&v| v < pivot), pivot);
        }
        row.drain(..row.partition_point(|&v| v < vertex));
        Ok(row)
    }

    /// All neighbours but the pivot.
    fn read_halves(&mut self, tip: &TippingPoint, earlier: &[u32]) -> Result<Vec<u32>, Halt> {
        let (mut inside, mut outside): (Vec<u32>, Vec<u32>) =
            earlier.iter().filter(|&&v| v != tip.pivot).partition(|&&v| v < tip.prefix);
        let [(_, mut rest_inside), (_, mut rest_outside)] = self.searcher.halves(tip, &self.later);
        self.edges.restart();
        self.gaps.restart();
        while rest_inside.len() + rest_outside.len() > 0 {
            // A test for non-edges spends known neighbours of the other half, so take the half
            // that has more of those to draw on.
            let outward = rest_inside.len() == 0
                || (rest_outside.len() > 0 && inside.len() >= outside.len().min(1024));
            let (half, rest, found, offsets, others_left) = if outward {
                (Half::Outside, &mut rest_outside, &mut outside, &inside, rest_inside.len())
            } else {
                (Half::Inside, &mut rest_inside, &mut inside, &outside, rest_outside.len())
            };
            // Once one half is read, the balance says how many neighbours the other holds.
            if others_left == 0 && found.len() as i64 >= offsets.len() as i64 + tip.surplus(half) {
                break;
            }
            let before = (found.len(), rest.len());
            let (searcher, later) = (&mut self.searcher, &self.later);
            if self.recent.1 < MOSTLY_EDGES * self.recent.0 {
                searcher.advance_to_gap(tip, half, later, rest, &mut self.gaps, offsets, found)?;
            } else {
                found.extend(searcher.advance(tip, half, later, rest, &mut self.edges)?);
            }
            self.recent.0 = self.recent.0 * 0.97 + (found.len() - before.0) as f64;
            self.recent.1 = self.recent.1 * 0.97 + f64::from(before.1 - rest.len());
        }
        inside.append(&mut outside);
        Ok(inside)
    }
}
