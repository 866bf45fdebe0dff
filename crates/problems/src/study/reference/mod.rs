//! Algorithms that see the weights, for the problems that share them. None shares code with a solver.

mod connectivity;

use std::collections::BTreeSet;

use cmpopt::Element;
use cmpopt::instances::Weights;
use cmpopt::matroids::Matroid;
use cmpopt::oracle::Feasible;
use cmpopt::subspace::TargetSum;
use petgraph::graph::DiGraph;

use super::{TargetedWeights, agree, require};
pub(crate) use connectivity::min_cut;

/// The sum of the scaled weights of `set`.
pub fn total(weights: &Weights, set: &[Element]) -> i128 {
    set.iter().map(|&element| weights.scaled()[element as usize]).sum()
}

/// Passes if `set` is in `family` and weighs `least`.
pub(crate) fn is_optimal(
    family: impl Feasible,
    weights: &Weights,
    set: &[Element],
    least: i128,
) -> Result<(), String> {
    family.check(set)?;
    agree(total(weights, set), least)
}

/// A graph with an arc for each edge, and with `both_ways` one more for the way back.
pub(crate) fn digraph<W: Copy>(
    vertices: usize,
    edges: impl Iterator<Item = ([u32; 2], W)>,
    both_ways: bool,
) -> DiGraph<(), W> {
    let mut graph = DiGraph::new();
    for _ in 0..vertices {
        graph.add_node(());
    }
    for ([u, v], weight) in edges {
        graph.add_edge(u.into(), v.into(), weight);
        if both_ways {
            graph.add_edge(v.into(), u.into(), weight);
        }
    }
    graph
}

/// The least cost of an assignment, by the Hungarian method with potentials.
pub fn assignment(n: usize, cost: impl Fn(usize, usize) -> i128) -> i128 {
    // Column n is a spare that holds the row being added.
    let mut row_potential = vec![0; n];
    let mut column_potential = vec![0; n + 1];
    let mut holder = vec![None; n + 1];
    for new_row in 0..n {
        let mut slack = vec![i128::MAX; n];
        let mut reached_from = vec![n; n];
        let mut visited = vec![false; n + 1];
        let mut at = n;
        holder[n] = Some(new_row);
        while let Some(row) = holder[at] {
            visited[at] = true;
            let open = (0..n).filter(|&column| !visited[column]);
            for column in open.clone() {
                let reduced = cost(row, column) - row_potential[row] - column_potential[column];
                if reduced < slack[column] {
                    slack[column] = reduced;
                    reached_from[column] = at;
                }
            }
            at = open.min_by_key(|&column| slack[column]).expect("a column is free");
            let step = slack[at];
            for column in 0..=n {
                if let Some(row) = holder[column].filter(|_| visited[column]) {
                    row_potential[row] += step;
                    column_potential[column] -= step;
                } else {
                    slack[column] -= step;
                }
            }
        }
        while at < n {
            holder[at] = holder[reached_from[at]];
            at = reached_from[at];
        }
    }
    (0..n).filter_map(|column| Some(cost(holder[column]?, column))).sum()
}

/// The least weight of a largest matching, as an assignment in which a missing edge costs more
/// than any set of real ones can save.
pub fn largest_matching(side: usize, edges: &[[u32; 2]], weights: &[i128]) -> i128 {
    let penalty = 4 * weights.iter().map(|weight| weight.abs()).sum::<i128>() + 2;
    let mut costs = vec![penalty; side * side];
    for (&[left, right], &weight) in edges.iter().zip(weights) {
        let cost = &mut costs[left as usize * side + right as usize];
        *cost = weight.min(*cost);
    }
    let with_penalties = assignment(side, |row, column| costs[row * side + column]);
    (with_penalties + penalty / 2).rem_euclid(penalty) - penalty / 2
}

/// Passes if `set` is a largest common independent set, and the lightest of those. That is so when
/// its exchange graph has no path from a source to a sink, and no cycle of negative length.
pub fn is_best_largest_intersection(
    [first, second]: [&dyn Matroid; 2],
    weights: &Weights,
    set: &[Element],
) -> Result<(), String> {
    let is_common = first.is_independent(set) && second.is_independent(set);
    require(is_common, "the set is not independent in both matroids")?;
    let with = |outsider: Element, without: Option<Element>| {
        let kept = set.iter().copied().filter(|&member| Some(member) != without);
        Vec::from_iter(BTreeSet::from_iter(kept.chain([outsider])))
    };
    // An arc is as long as the change in weight when its head joins or leaves the set.
    let mut arcs = Vec::new();
    let [source, sink, everywhere] = [0, 1, 2].map(|extra| first.elements() as Element + extra);
    for outsider in (0..source).filter(|element| set.binary_search(element).is_err()) {
        if first.is_independent(&with(outsider, None)) {
            arcs.push(([source, outsider], 0));
        }
        if second.is_independent(&with(outsider, None)) {
            arcs.push(([outsider, sink], 0));
        }
        for &member in set {
            let swapped = with(outsider, Some(member));
            if first.is_independent(&swapped) {
                arcs.push(([member, outsider], total(weights, &[outsider])));
            }
            if second.is_independent(&swapped) {
                arcs.push(([outsider, member], -total(weights, &[member])));
            }
        }
    }
    arcs.extend(set.iter().map(|&member| ([everywhere, member], 0)));
    let graph = digraph(everywhere as usize + 1, arcs.into_iter(), false);
    let can_grow = petgraph::algo::has_path_connecting(&graph, source.into(), sink.into(), None);
    require(!can_grow, "a larger set exists")?;
    let distances = petgraph::algo::spfa(&graph, everywhere.into(), |arc| *arc.weight());
    require(distances.is_ok(), "a lighter set of that size exists")
}

/// Passes if the witness is in `family` and hits the target, or if no set of `size` items does.
pub(crate) fn hits_target(
    family: impl Feasible,
    size: Option<usize>,
    TargetedWeights { weights, target }: &TargetedWeights,
    found: &TargetSum,
) -> Result<(), String> {
    if let Some(witness) = &found.witness {
        family.check(witness)?;
        return agree(weights.total(witness), *target);
    }
    // Each state is a number of items, which stays zero where any will do, and their sum.
    let mut reached = BTreeSet::from([(0, 0)]);
    for weight in weights.scaled() {
        let open = reached.iter().filter(|(count, _)| Some(*count) != size);
        let grown = open.map(|(count, sum)| (count + usize::from(size.is_some()), sum + weight));
        reached.extend(grown.collect::<Vec<_>>());
    }
    let hits = |&(count, sum): &(usize, i128)| {
        count == size.unwrap_or(0) && weights.unscale(sum) == *target
    };
    require(!reached.iter().any(hits), "the solver found no set, and the reference one")
}
