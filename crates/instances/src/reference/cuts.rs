//! Cuts with the graph in view. Without `weights`, every edge weighs one.

use std::collections::BinaryHeap;

use bitvec::prelude::*;

/// The total weight of the edges with exactly one end in `side`.
pub fn cut_weight(
    vertices: usize,
    edges: &[[u32; 2]],
    weights: Option<&[i128]>,
    side: &[u32],
) -> i128 {
    let mut inside = bitvec![0; vertices];
    for &vertex in side {
        inside.set(vertex as usize, true);
    }
    let crossing =
        edges.iter().enumerate().filter(|(_, [u, v])| inside[*u as usize] != inside[*v as usize]);
    crossing.map(|(at, _)| weights.map_or(1, |weights| weights[at])).sum()
}

/// The weight of a minimum cut, for non-negative weights, by Nagamochi and Ibaraki's algorithm.
/// There is none below two vertices.
pub fn min_cut_weight(
    vertices: usize,
    edges: &[[u32; 2]],
    weights: Option<&[i128]>,
) -> Option<i128> {
    let weight = |at: usize| weights.map_or(1, |weights| weights[at]);
    let mut edges: Vec<([u32; 2], i128)> =
        edges.iter().enumerate().map(|(at, &e)| (e, weight(at))).collect();
    let mut n = vertices;
    let mut best = None::<i128>;
    while n > 1 && best != Some(0) {
        let mut rows = vec![Vec::new(); n];
        for &([u, v], weight) in edges.iter().filter(|([u, v], _)| u != v) {
            rows[u as usize].push((v as usize, weight));
            rows[v as usize].push((u as usize, weight));
        }
        let degrees: Vec<i128> =
            rows.iter().map(|row| row.iter().map(|edge| edge.1).sum()).collect();
        let mut bound = degrees.iter().copied().chain(best).min()?;

        // In a maximum-adjacency order, no cut lighter than a vertex's attachment separates it
        // from the vertex before it.
        let mut attached = vec![0; n];
        let mut group = vec![None; n];
        let mut queue = BinaryHeap::from([(0, 0)]);
        let mut groups = 0;
        let mut placed = 0;
        let mut prefix_cut = 0;
        while let Some((attachment, vertex)) = queue.pop() {
            if group[vertex].is_some() {
                continue;
            }
            groups += u32::from(placed == 0 || attachment < bound);
            group[vertex] = Some(groups - 1);
            placed += 1;
            prefix_cut += degrees[vertex] - 2 * attachment;
            if placed < n {
                bound = bound.min(prefix_cut);
            }
            for &(other, weight) in rows[vertex].iter().filter(|edge| group[edge.0].is_none()) {
                attached[other] += weight;
                queue.push((attached[other], other));
            }
        }
        best = Some(bound);
        for (ends, _) in &mut edges {
            *ends = ends.map(|vertex| group[vertex as usize].unwrap_or(0));
            ends.sort_unstable();
        }
        edges.sort_unstable_by_key(|edge| edge.0);
        edges.dedup_by(|next, kept| {
            next.0 == kept.0 && {
                kept.1 += next.1;
                true
            }
        });
        n = groups as usize;
    }
    best
}
