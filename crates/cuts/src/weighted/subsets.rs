//! Nagamochi and Ibaraki's algorithm, on comparisons of arbitrary sets of edges.

use cmpopt_core::driver::{Ask, Halt, Run};
use cmpopt_core::order::{Tournament, knock_out};
use cmpopt_core::{Element, Failure, Guarantee, Objective, Oracle, Pair};
use cmpopt_kernels::graph::Buckets;

use crate::MinCut;
use crate::min_cut::{conclude, cuttable};

/// Finds a minimum cut of a graph with known `edges` and hidden weights, with an oracle that
/// compares any two sets of edges. Its questions hold positions in `edges`, and its result holds
/// vertices. If the edges are unknown too, list every pair.
///
/// Comparisons: those of up to n maximum-adjacency orderings. Time: O(m) for each at most.
///
/// # Examples
/// ```
/// let edges = [[0, 1], [1, 2], [2, 3]];
/// let weights = [2, 5, 3];
/// let total = |set: &[u32]| set.iter().map(|&element| weights[element as usize]).sum::<i32>();
/// let judge = cmpopt_core::from_fn(|a, b| total(a).cmp(&total(b)));
/// assert_eq!(cmpopt_cuts::weighted::by_subsets(4, &edges, judge)?.side, [0]);
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn by_subsets<O: Oracle>(
    vertices: usize,
    edges: &[[u32; 2]],
    oracle: O,
) -> Result<MinCut, Failure<O::Error>> {
    Objective::NonNegativeSums(edges.len()).require(&oracle)?;
    let mut run = Run::new(oracle);
    let mut best = Vec::new();
    let outcome = cuttable(vertices).and_then(|n| solve(&mut run, n, edges, &mut best));
    conclude(run, vertices, best, outcome.map(|()| Guarantee::Exact))
}

fn solve(
    oracle: &mut dyn Ask,
    n: u32,
    edges: &[[u32; 2]],
    best: &mut Vec<u32>,
) -> Result<(), Halt> {
    if edges.len() > 1 << 30 || edges.as_flattened().iter().any(|&end| end >= n) {
        return Err(Halt::invalid(
            "an edge ends at a vertex that the graph lacks, or there are over 2^30",
        ));
    }
    let mut groups = Vec::from_iter(0..n);
    let mut count = n;
    let mut best_edges = None::<Vec<Element>>;
    while count > 1 {
        let ends = edges
            .iter()
            .map(|ends| ends.map(|end| groups[end as usize]))
            .zip(0..)
            .filter(|([u, v], _)| u != v);
        let rows = Buckets::new(
            count as usize,
            ends.flat_map(|([u, v], edge)| [(u, (v, edge)), (v, (u, edge))]),
        );
        let around = |group| Vec::from_iter(rows.get(group).iter().map(|step| step.1));
        let mut cuts = Vec::from_iter((0..count).map(around));
        cuts.extend(best_edges);
        // A group with no edge can merge with nothing, so it must end the run even on a tie.
        let mut lightest = match cuts.iter().position(Vec::is_empty) {
            Some(isolated) => vec![isolated],
            None => Vec::from_iter((0..cuts.len()).rev()),
        };
        let outcome = knock_out(oracle, &mut lightest, |a, b| Pair::new(&cuts[a], &cuts[b]));
        if lightest[0] < count as usize {
            *best =
                (0..n).filter(|&vertex| groups[vertex as usize] == lightest[0] as u32).collect();
        }
        outcome?;
        best_edges = Some(cuts.swap_remove(lightest[0]));
        let mut lighter = |a: &[Element], b: &[Element]| {
            Ok(!b.is_empty() && oracle.ask(&Pair::new(a, b))?.is_lt())
        };
        let Some(bound) = best_edges.as_ref().filter(|bound| !bound.is_empty()) else { break };
        let merged = merge(&rows, count as usize, bound, &mut lighter)?;
        for group in groups.iter_mut() {
            *group = merged[*group as usize];
        }
        count = merged.iter().max().map_or(0, |most| most + 1);
    }
    Ok(())
}

/// Orders the groups by maximum adjacency, and merges each that is attached by at least `bound`
/// with the one before it. The last one of a component always is.
fn merge(
    rows: &Buckets<(u32, Element)>,
    count: usize,
    bound: &[Element],
    lighter: &mut impl FnMut(&[Element], &[Element]) -> Result<bool, Halt>,
) -> Result<Vec<u32>, Halt> {
    let mut attached = vec![Vec::<Element>::new(); count];
    let mut labels = vec![u32::MAX; count];
    let mut parts = 0;
    let mut queue = Tournament::new(count, |_| false, &mut |_, _| Ok(false))?;
    let mut unplaced = 0..count;
    while let Some(group) =
        queue.winner().or_else(|| unplaced.find(|&group| labels[group] == u32::MAX))
    {
        queue.remove(group, &mut |a, b| lighter(&attached[b], &attached[a]))?;
        let own = &attached[group];
        let merges =
            !own.is_empty() && (own.len() == rows.get(group as u32).len() || !lighter(own, bound)?);
        parts += u32::from(!merges);
        labels[group] = parts - 1;

        let mut steps: Vec<_> = rows
            .get(group as u32)
            .iter()
            .filter(|step| labels[step.0 as usize] == u32::MAX)
            .collect();
        steps.sort();
        for parallel in steps.chunk_by(|a, b| a.0 == b.0) {
            let other = parallel[0].0 as usize;
            attached[other].extend(parallel.iter().map(|step| step.1));
            attached[other].sort();
            queue.promote(other, &mut |a, b| lighter(&attached[b], &attached[a]))?;
        }
    }
    Ok(labels)
}
