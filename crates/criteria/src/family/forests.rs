//! Lightest spanning forests, by Kruskal's algorithm with filtering.

use cmpopt_core::Element;
use cmpopt_kernels::graph::Components;

use super::cost::Cost;

/// The edges of a lightest spanning forest, ascending.
pub(super) fn lightest<C: Cost>(
    vertices: usize,
    edges: &[[u32; 2]],
    costs: Vec<C>,
) -> Vec<Element> {
    let mut open: Vec<(C, Element)> = costs.into_iter().zip(0..).collect();
    let mut components = Components::new(vertices);
    let mut forest = Vec::new();
    // Only the lightest few are sorted. They mostly close the other edges, which then drop out.
    let mut batch = 2 * vertices;
    while !open.is_empty() {
        let count = batch.min(open.len());
        open.select_nth_unstable(count - 1);
        open[..count].sort_unstable();
        for &(_, edge) in &open[..count] {
            if components.join(edges[edge as usize]) {
                forest.push(edge);
            }
        }
        open.retain(|&(_, edge)| {
            let [u, v] = edges[edge as usize];
            components.root(u) != components.root(v)
        });
        batch *= 2;
    }
    forest.sort_unstable();
    forest
}
