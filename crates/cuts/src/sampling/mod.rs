//! Random edges of a hidden simple graph.

mod percolator;
mod scan;
mod thinning;

use cmpopt_core::driver::{Halt, Run};
use cmpopt_core::{Failure, Guarantee, Objective, Oracle};

pub(crate) use percolator::{Pairs, Percolator};

cmpopt_core::options! {
    /// Options of [`percolate`] and [`sample_edges`].
    DrawOptions {
        /// Fixes every random choice, and with them the questions and the result.
        seed: u64 = 0,
    }
}

/// Edges drawn at random.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// Each as `[u, v]` with `u < v`, in ascending order.
    pub edges: Vec<[u32; 2]>,
    /// The comparisons asked.
    pub comparisons: u64,
    /// How many times the solver waited for answers.
    pub rounds: u64,
    /// Always exact: the distribution is the stated one.
    pub guarantee: Guarantee,
}

/// Keeps each edge of a contraction of the hidden graph independently with `probability`.
///
/// `groups[v]` names the vertex that `v` is contracted into, or is `None` to leave `v` out, which
/// gives an induced part. Edges come back between original vertices.
///
/// Comparisons: O((n + k) log n) for k edges kept, in batches across vertices. Time: for each, a
/// look at one vertex's neighbours, if the judge is a simulated one.
///
/// # Examples
/// ```
/// // A path.
/// let edges = [[0, 1], [1, 2], [2, 3]];
/// let cut = |s: &[u32]| edges.iter().filter(|[u, v]| s.contains(u) != s.contains(v)).count();
/// let judge = cmpopt_core::from_fn(|a, b| cut(a).cmp(&cut(b)));
/// let halves = [Some(0), Some(0), Some(1), Some(1)];
/// let between = cmpopt_cuts::percolate(&halves, 1.0, judge, &Default::default())?;
/// assert_eq!(between.edges, [[1, 2]]);
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn percolate<O: Oracle>(
    groups: &[Option<u32>],
    probability: f64,
    oracle: O,
    options: &DrawOptions,
) -> Result<Sample, Failure<O::Error>> {
    with_percolator(groups.len(), oracle, options.seed, |percolator| {
        if !(0.0..=1.0).contains(&probability) {
            return Err(Halt::invalid("the probability must be from 0 to 1"));
        }
        let apart: Vec<u32> = groups.iter().map(|group| group.unwrap_or(0)).collect();
        // A vertex that is left out shares its part with nothing.
        let within: Vec<u32> =
            (1..).zip(groups).map(|(alone, group)| group.map_or(alone, |_| 0)).collect();
        percolator.percolate(Pairs { apart: &apart, within: &within }, probability)
    })
}

/// Draws `count` edges uniformly without replacement, or all of them if there are fewer. Costs as
/// for [`percolate`].
///
/// # Examples
/// ```
/// // A path.
/// let edges = [[0, 1], [1, 2], [2, 3]];
/// let cut = |s: &[u32]| edges.iter().filter(|[u, v]| s.contains(u) != s.contains(v)).count();
/// let judge = cmpopt_core::from_fn(|a, b| cut(a).cmp(&cut(b)));
/// let sample = cmpopt_cuts::sample_edges(4, 2, judge, &Default::default())?.edges;
/// assert!(sample.len() == 2 && sample.iter().all(|edge| edges.contains(edge)));
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn sample_edges<O: Oracle>(
    vertices: usize,
    count: usize,
    oracle: O,
    options: &DrawOptions,
) -> Result<Sample, Failure<O::Error>> {
    with_percolator(vertices, oracle, options.seed, |percolator| percolator.draw(count))
}

fn with_percolator<O: Oracle>(
    vertices: usize,
    oracle: O,
    seed: u64,
    body: impl FnOnce(&mut Percolator<'_>) -> Result<Vec<[u32; 2]>, Halt>,
) -> Result<Sample, Failure<O::Error>> {
    Objective::simple_cuts(vertices).require(&oracle)?;
    let mut run = Run::new(oracle);
    let edges =
        Percolator::new(&mut run, vertices, seed).and_then(|mut percolator| body(&mut percolator));
    Ok(Sample {
        edges: edges.map_err(|halt| run.fail(halt, None))?,
        comparisons: run.comparisons(),
        rounds: run.rounds(),
        guarantee: Guarantee::Exact,
    })
}
