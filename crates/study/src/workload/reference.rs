//! Optima with the weights in view. None of this shares code with the solvers.

use std::collections::BTreeSet;

use cmpopt::instances::graph::EdgeList;
use cmpopt::instances::reference::min_cut_weight;
use cmpopt::matroids::Matroid;
use petgraph::algo::{dijkstra, dinics, min_spanning_tree, spfa};
use petgraph::data::Element;
use petgraph::graph::{DiGraph, NodeIndex};

/// Up to this many dominating vertices, a flow to each beats Nagamochi and Ibaraki's orderings.
const FEW_FLOWS: usize = 40;

fn arcs<W: Copy>(graph: &EdgeList, weight: impl Fn(usize) -> W, both_ways: bool) -> DiGraph<(), W> {
    let mut arcs = DiGraph::new();
    (0..graph.vertices()).for_each(|_| _ = arcs.add_node(()));
    for (at, &[u, v]) in graph.edges().iter().enumerate() {
        arcs.extend_with_edges(
            [(u, v, weight(at)), (v, u, weight(at))].into_iter().take(1 + usize::from(both_ways)),
        );
    }
    arcs
}

pub(super) fn min_cut(graph: &EdgeList) -> i128 {
    let (n, edges) = (graph.vertices(), graph.edges());
    if 2 * edges.len() / n >= n / FEW_FLOWS {
        // A cut below the least degree splits every dominating set (Matula).
        let network = arcs(graph, |_| 1u32, true);
        let (mut dominated, mut dominating) = (vec![false; n], Vec::<NodeIndex>::new());
        for vertex in network.node_indices() {
            if !dominated[vertex.index()] {
                dominating.push(vertex);
                network.neighbors(vertex).for_each(|other| dominated[other.index()] = true);
            }
        }
        if dominating.len() <= FEW_FLOWS {
            let degrees =
                network.node_indices().map(|vertex| network.neighbors(vertex).count() as u32);
            return dominating[1..]
                .iter()
                .map(|&sink| dinics(&network, dominating[0], sink).0)
                .chain(degrees)
                .min()
                .unwrap_or(0)
                .into();
        }
    }
    min_cut_weight(n, edges, None).unwrap_or(0)
}

pub(super) fn spanning_forest(graph: &EdgeList, weights: &[i128]) -> i128 {
    min_spanning_tree(&arcs(graph, |at| weights[at], false))
        .map(|element| if let Element::Edge { weight, .. } = element { weight } else { 0 })
        .sum()
}

pub(super) fn shortest_path(graph: &EdgeList, weights: &[i128]) -> i128 {
    let (network, target) =
        (arcs(graph, |at| weights[at], graph.is_undirected()), graph.vertices() - 1);
    let distance = if weights.iter().all(|&weight| weight >= 0) {
        dijkstra(&network, 0.into(), Some(NodeIndex::new(target)), |arc| *arc.weight())
            .get(&NodeIndex::new(target))
            .copied()
    } else {
        spfa(&network, 0.into(), |arc| *arc.weight()).ok().map(|paths| paths.distances[target])
    };
    distance.unwrap_or(i128::MAX)
}

/// The Hungarian method, with potentials.
pub(super) fn assignment(n: usize, cost: impl Fn(usize, usize) -> i128) -> i128 {
    // Column n is a spare that holds the row being added.
    let (mut row_potential, mut column_potential, mut holder) =
        (vec![0; n], vec![0; n + 1], vec![None; n + 1]);
    for new in 0..n {
        let (mut slack, mut from, mut visited, mut at) =
            (vec![i128::MAX; n], vec![n; n], vec![false; n + 1], n);
        holder[n] = Some(new);
        while let Some(row) = holder[at] {
            visited[at] = true;
            for column in (0..n).filter(|&column| !visited[column]) {
                let reduced = cost(row, column) - row_potential[row] - column_potential[column];
                if reduced < slack[column] {
                    (slack[column], from[column]) = (reduced, at);
                }
            }
            at = (0..n)
                .filter(|&column| !visited[column])
                .min_by_key(|&column| slack[column])
                .expect("a column is free");
            let step = slack[at];
            for column in 0..=n {
                match holder[column].filter(|_| visited[column]) {
                    Some(row) => {
                        (row_potential[row], column_potential[column]) =
                            (row_potential[row] + step, column_potential[column] - step)
                    }
                    None => slack[column] -= step,
                }
            }
        }
        while at < n {
            (holder[at], at) = (holder[from[at]], from[at]);
        }
    }
    (0..n).filter_map(|column| Some(cost(holder[column]?, column))).sum()
}

/// An assignment in which a missing edge costs more than any set of real ones can save.
pub(super) fn largest_matching(graph: &EdgeList, weights: &[i128]) -> i128 {
    let (n, penalty) =
        (graph.vertices(), 4 * weights.iter().map(|weight| weight.abs()).sum::<i128>() + 2);
    let mut costs = vec![penalty; n * n];
    for (&[u, v], &weight) in graph.edges().iter().zip(weights) {
        costs[u as usize * n + v as usize] = costs[u as usize * n + v as usize].min(weight);
    }
    (assignment(n, |row, column| costs[row * n + column]) + penalty / 2).rem_euclid(penalty)
        - penalty / 2
}

/// A lightest basis, or with a `sign` of −1 a heaviest.
pub(super) fn greedy(matroid: &dyn Matroid, weights: &[i128], sign: i128) -> Vec<u32> {
    let mut order: Vec<u32> = (0..weights.len() as u32).collect();
    order.sort_by_key(|&element| sign * weights[element as usize]);
    order.into_iter().fold(Vec::new(), |basis, element| {
        let mut larger = [&basis[..], &[element]].concat();
        larger.sort_unstable();
        if matroid.is_independent(&larger) { larger } else { basis }
    })
}

/// The sums of all subsets, or of those of one size.
pub(super) fn sums(weights: &[i128], size: Option<usize>) -> Vec<i128> {
    let mut reached = BTreeSet::from([(0, 0)]);
    for weight in weights {
        let open = reached.iter().filter(|(count, _)| Some(*count) != size);
        reached.extend(
            open.map(|(count, sum)| (count + usize::from(size.is_some()), sum + weight))
                .collect::<Vec<_>>(),
        );
    }
    reached
        .into_iter()
        .filter(|(count, _)| *count == size.unwrap_or(0))
        .map(|(_, sum)| sum)
        .collect()
}
