//! Cut sparsifiers from edge-strength estimates.
//!
//! For κ = n, n/2, n/4, ... a sample shows which parts of the graph are about κ-connected. Their
//! edges are sampled at a rate that falls with κ, and each part is then contracted.

pub(crate) mod min_cut;

use cmpopt_core::driver::{Halt, Run};
use cmpopt_core::{Failure, Guarantee, Objective, Oracle};

use crate::offline::Multigraph;
use crate::sampling::{Pairs, Percolator};

/// The constants in the sampling rates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Constants {
    /// Small ones, whose failure rate is measured but not proved.
    #[default]
    Practical,
    /// Those of the proofs. Below some tens of thousands of vertices they read every edge.
    Proven,
}

impl Constants {
    /// The guarantee of a result with this relative error, if it was `sampled` at all.
    pub(crate) fn guarantee(self, error: f64, vertices: usize, sampled: bool) -> Guarantee {
        let failure =
            if sampled { (self == Self::Proven).then(|| 1.0 / vertices as f64) } else { Some(0.0) };
        match (error == 0.0, failure) {
            (true, Some(failure)) => Guarantee::failing_with(failure),
            (true, None) => Guarantee::Likely,
            (false, failure) => Guarantee::Approximate { error, failure },
        }
    }
}

cmpopt_core::options! {
    /// Options of [`sparsify`] and of the [`heavy`](crate::heavy) subgraph problems.
    SamplingOptions {
        /// The relative error that sampling may add, between 0 and 1.
        epsilon: f64 = 0.25,
        /// The constants in the sampling rates.
        constants: Constants = Constants::Practical,
        /// Fixes every random choice, and with them the questions and the result.
        seed: u64 = 0,
    }
}

impl SamplingOptions {
    pub(crate) fn check(&self) -> Result<(), Halt> {
        if self.epsilon > 0.0 && self.epsilon < 1.0 {
            Ok(())
        } else {
            Err(Halt::invalid("epsilon must be above 0 and below 1"))
        }
    }
}

/// A weighted subgraph whose every cut is within 1 ± epsilon of the hidden graph's.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sparsifier {
    /// Each edge, ascending, with its weight: one over the rate at which it was kept.
    pub edges: Vec<([u32; 2], u64)>,
    /// The comparisons asked.
    pub comparisons: u64,
    /// How many times the solver waited for answers.
    pub rounds: u64,
    /// Exact if every edge was kept.
    pub guarantee: Guarantee,
    levels: Vec<(f64, Vec<u32>)>,
}

impl Sparsifier {
    /// The estimated strength of an edge between `u` and `v`, sampled or not: the connectivity of
    /// the best-connected subgraph that holds it. `None` if it is too weak to have been sampled.
    pub fn strength(&self, u: u32, v: u32) -> Option<f64> {
        let joins = |labels: &[u32]| {
            labels.get(u as usize).is_some_and(|label| labels.get(v as usize) == Some(label))
        };
        self.levels.iter().find(|(_, labels)| joins(labels)).map(|level| level.0)
    }
}

/// Builds a cut sparsifier of a hidden simple graph.
///
/// It has O(n log n / ε²) edges and takes O(log n) comparisons for each. Time: O(n²) at worst.
///
/// # Examples
/// ```
/// // A path has no edge to spare, so each is kept with weight one.
/// let edges = [[0, 1], [1, 2], [2, 3]];
/// let cut = |s: &[u32]| edges.iter().filter(|[u, v]| s.contains(u) != s.contains(v)).count();
/// let judge = cmpopt_core::from_fn(|a, b| cut(a).cmp(&cut(b)));
/// let options = cmpopt_cuts::SamplingOptions::default().epsilon(0.5);
/// let sparse = cmpopt_cuts::sparsify(4, judge, &options)?;
/// assert_eq!(sparse.edges, edges.map(|edge| (edge, 1)));
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn sparsify<O: Oracle>(
    vertices: usize,
    oracle: O,
    options: &SamplingOptions,
) -> Result<Sparsifier, Failure<O::Error>> {
    Objective::simple_cuts(vertices).require(&oracle)?;
    let mut run = Run::new(oracle);
    let built = options
        .check()
        .and_then(|()| build(&mut Percolator::new(&mut run, vertices, options.seed)?, options));
    let Built { graph, levels } = built.map_err(|halt| run.fail(halt, None))?;
    let error = if levels.is_empty() { 0.0 } else { options.epsilon };
    let guarantee = options.constants.guarantee(error, vertices, !levels.is_empty());
    Ok(Sparsifier {
        edges: graph.edges,
        comparisons: run.comparisons(),
        rounds: run.rounds(),
        guarantee,
        levels,
    })
}

pub(crate) struct Built {
    pub graph: Multigraph,
    /// Each strength estimate, with the contraction after it. Every edge between the parts of the
    /// last contraction is in the graph, with weight one.
    pub levels: Vec<(f64, Vec<u32>)>,
}

pub(crate) fn build(
    percolator: &mut Percolator<'_>,
    options: &SamplingOptions,
) -> Result<Built, Halt> {
    let n = percolator.vertices;
    let (to_estimate, to_keep) = match options.constants {
        Constants::Practical => (3.0, 4.0),
        Constants::Proven => (4000.0, 8000.0),
    };
    let log = libm::log(n.max(16) as f64);
    let whole = vec![0; n];
    let mut groups = Vec::from_iter(0..n as u32);
    let mut edges = Vec::new();
    let mut levels = Vec::new();
    let mut strength = n as f64;
    loop {
        // Rates are one over a whole number, which makes the weights whole.
        let weight = (strength * options.epsilon * options.epsilon / (to_keep * log)) as u64;
        if weight <= 1 || groups.iter().all(|&group| group == 0) {
            break;
        }
        percolator.enter("strengths");
        let rate = to_estimate * log / strength;
        let sample = Multigraph::unweighted(
            n,
            &percolator.percolate(Pairs { apart: &groups, within: &whole }, rate)?,
        );
        // A graph this sparse has about as few edges as its sparsifier would.
        if levels.is_empty() && (sample.edges.len() as f64) < rate * 2.0 * n as f64 * log {
            percolator.read_whole()?;
        }
        let strong = sample.contract(&groups).strong_components((0.8 * rate * strength) as u64);
        let coarser: Vec<u32> = groups.iter().map(|&group| strong[group as usize]).collect();
        if coarser.iter().max() < groups.iter().max() {
            percolator.enter("sampling");
            let kept = percolator
                .percolate(Pairs { apart: &groups, within: &coarser }, 1.0 / weight as f64)?;
            edges.extend(kept.into_iter().map(|edge| (edge, weight)));
            levels.push((strength / 2.0, coarser.clone()));
            groups = coarser;
        }
        strength /= 2.0;
    }
    if levels.is_empty() {
        percolator.read_whole()?;
    }
    if groups.iter().any(|&group| group > 0) {
        percolator.enter("weak edges");
        edges.extend(
            percolator
                .percolate(Pairs { apart: &groups, within: &whole }, 1.0)?
                .into_iter()
                .map(|edge| (edge, 1)),
        );
    }
    edges.sort_unstable();
    Ok(Built { graph: Multigraph { vertices: n, edges }, levels })
}
