//! Lightest spanning forests, by Kruskal's algorithm with filtering.

use cmpopt_oracle::Element;
use petgraph::unionfind::UnionFind;

use super::cost::Cost;

/// The edges of a lightest spanning forest, ascending.
pub(super) fn lightest<C: Cost>(
    vertices: usize,
    edges: &[[u32; 2]],
    costs: Vec<C>,
) -> Vec<Element> {
    let mut open: Vec<(C, Element)> = costs.into_iter().zip(0..).collect();
    let mut components = UnionFind::new(vertices);
    let mut forest = Vec::new();
    // Only the lightest few are sorted. They mostly close the other edges, which then drop out.
    let mut batch = 2 * vertices;
    while !open.is_empty() {
        let count = batch.min(open.len());
        open.select_nth_unstable(count - 1);
        open[..count].sort_unstable();
        for &(_, edge) in &open[..count] {
            let [u, v] = edges[edge as usize];
            if components.union(u, v) {
                forest.push(edge);
            }
        }
        open.retain(|&(_, edge)| {
            let [u, v] = edges[edge as usize];
            components.find_mut(u) != components.find_mut(v)
        });
        batch *= 2;
    }
    forest.sort_unstable();
    forest
}
