//! The paper's minimum cut: sparsify, find the near-minimum non-singleton cuts, contract all that
//! they leave whole, and learn the few edges that remain.

use cmpopt_core::driver::Halt;
use cmpopt_core::{Guarantee, Pair};
use cmpopt_kernels::graph::Components;
use fastrand::Rng;

use super::{Built, Constants, SamplingOptions, build};
use crate::known_cut::cut_known;
use crate::offline::{Multigraph, common_refinement};
use crate::sampling::{Pairs, Percolator};
use crate::search::CutOracle;
use crate::singletons::least_degree;

/// A vertex draws its edges for this many contractions while its row is in the cache.
const DRAWN_AT_ONCE: usize = 64;

pub(crate) fn solve(
    oracle: &mut dyn CutOracle,
    n: u32,
    constants: Constants,
    seed: u64,
    best: &mut Vec<u32>,
) -> Result<Guarantee, Halt> {
    least_degree(oracle, n, best)?;
    let (epsilon, contractions) = match constants {
        Constants::Practical => (0.5, 1500),
        Constants::Proven => (0.1, 2000 * n.ilog2()),
    };
    let mut percolator = Percolator::new(oracle, n as usize, seed)?;
    let Built { mut graph, levels } =
        build(&mut percolator, &SamplingOptions { epsilon, constants, seed })?;
    let Some((_, sampled)) = levels.last() else {
        // Nothing was sampled, so this is the whole graph.
        cut_known(n, &Vec::from_iter(graph.edges.iter().map(|&(ends, _)| ends)), seed, best)?;
        return Ok(Guarantee::Exact);
    };
    let slack = (1.0 + epsilon) / (1.0 - epsilon);
    let groups = near_minimum_cuts(&graph, slack, contractions, &mut percolator.rng);
    percolator.enter("contracted edges");
    let learned = percolator.percolate(Pairs { apart: &groups, within: sampled }, 1.0)?;
    graph.edges.retain(|([u, v], _)| sampled[*u as usize] != sampled[*v as usize]);
    graph.edges.extend(learned.into_iter().map(|edge| (edge, 1)));
    if let Some((_, parts)) = graph.contract(&groups).min_cut() {
        let side: Vec<u32> = (0..n)
            .filter(|&vertex| parts.binary_search(&groups[vertex as usize]).is_ok())
            .collect();
        if oracle.ask(&Pair::new(&side, best))?.is_lt() {
            *best = side;
        }
    }
    Ok(constants.guarantee(0.0, n as usize, true))
}

/// A partition whose parts stay whole in each non-singleton cut that is within `slack` of the
/// minimum and could be the hidden graph's own.
///
/// Such a cut takes at most half of any vertex's edges, so it survives with constant probability
/// when every vertex is contracted along two random edges (Ghaffari, Nowicki and Thorup). That
/// removes the singletons, and leaves a graph so small that its light cuts are quickly found.
fn near_minimum_cuts(graph: &Multigraph, slack: f64, contractions: u32, rng: &mut Rng) -> Vec<u32> {
    let rows = graph.rows();
    let running = |vertex| {
        rows.get(vertex)
            .iter()
            .scan(0, |sum, edge| Some(*sum + edge.1).inspect(|&total| *sum = total))
            .collect()
    };
    let totals: Vec<Vec<u64>> = (0..graph.vertices as u32).map(running).collect();
    let mut least =
        totals.iter().map(|totals| totals.last().copied().unwrap_or(0)).min().unwrap_or(0);
    let mut groups = vec![0; graph.vertices];
    let mut drawn = Vec::new();
    for turn in (0..contractions as usize).map(|contraction| contraction % DRAWN_AT_ONCE) {
        if turn == 0 {
            drawn.clear();
            for (vertex, totals) in (0..).zip(&totals) {
                let mut neighbour = || {
                    let Some(&total) = totals.last() else { return vertex };
                    let draw = rng.u64(..total);
                    rows.get(vertex)[totals.partition_point(|&sum| sum <= draw)].0
                };
                drawn.push([(); DRAWN_AT_ONCE].map(|()| [neighbour(), neighbour()]));
            }
        }
        let mut components = Components::new(graph.vertices);
        for (vertex, drawn) in (0..).zip(&drawn) {
            for &other in drawn[turn].iter() {
                components.join([vertex, other]);
            }
        }
        let labels = components.labels();
        let mut label_of_group = vec![None; graph.vertices];
        if groups
            .iter()
            .zip(&labels)
            .all(|(&group, label)| *label_of_group[group as usize].get_or_insert(label) == label)
        {
            continue;
        }
        let small = graph.contract(&labels);
        least = small.min_cut().map_or(least, |cut| cut.0.min(least));
        let kept = small.keep_cuts((slack * least as f64) as u64);
        groups = common_refinement(
            &groups,
            &labels.iter().map(|&label| kept[label as usize]).collect::<Vec<_>>(),
        );
    }
    groups
}
