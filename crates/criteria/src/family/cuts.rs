//! Minimum cuts, by contraction.
//!
//! Each phase notes the lightest vertex as a cut, and then contracts edges that no lighter cut needs:
//! those of Nagamochi and Ibaraki's ordering, and those of Padberg and Rinaldi's test of half a degree.

use cmpopt_cancel::checkpoint;
use cmpopt_core::{Element, Error};
use cmpopt_kernels::graph::{Buckets, Components, join_by_ordering};

use super::Criteria;
use super::cost::Cost;

/// Fails unless every edge costs at least zero under all weights that keep to the signs.
pub(super) fn check_signs(edges: &[[u32; 2]], criteria: &Criteria) -> Result<(), Error> {
    let proper = criteria.rows().zip(edges).enumerate().filter(|(_, (_, [u, v]))| u != v);
    for (edge, (amounts, _)) in proper {
        for (criterion, &amount) in criteria.owners().zip(amounts) {
            if criterion.sign.directions().iter().any(|&sign| i128::from(sign) * amount < 0) {
                return Err(Error::Invalid(format!(
                    "a minimum cut needs edges that cost at least zero, and {:?} may make edge {edge} \
                     cost less",
                    criterion.name
                )));
            }
        }
    }
    Ok(())
}

/// The edges with one end in `side`.
pub(super) fn leaving(vertices: usize, edges: &[[u32; 2]], side: &[Element]) -> Vec<Element> {
    let mut is_inside = vec![false; vertices];
    for &vertex in side {
        is_inside[vertex as usize] = true;
    }
    let is_cut = |[u, v]: [u32; 2]| is_inside[u as usize] != is_inside[v as usize];
    (0..edges.len() as Element).filter(|&edge| is_cut(edges[edge as usize])).collect()
}

/// The smaller side of a lightest cut, if there are two vertices.
pub(super) fn lightest<C: Cost>(
    vertices: usize,
    edges: &[[u32; 2]],
    costs: Vec<C>,
) -> Option<Vec<Element>> {
    let mut labels: Vec<u32> = (0..vertices as u32).collect();
    let mut graph = Graph { vertices, edges: edges.to_vec(), costs }.contract(&labels);
    let mut best: Option<(C, Vec<bool>)> = None;
    while graph.vertices > 1 {
        checkpoint();
        let degrees = graph.degrees();
        let (degree, part) = degrees.iter().zip(0..).min()?;
        if best.as_ref().is_none_or(|(least, _)| degree < least) {
            best = Some((degree.clone(), labels.iter().map(|&label| label == part).collect()));
        }
        let least = &best.as_ref()?.0;
        if *least == C::default() {
            break;
        }
        let mut merged = Components::new(graph.vertices);
        graph.merge_by_ordering(least, &mut merged);
        graph.merge_heavy_edges(&degrees, &mut merged);
        let merged = merged.labels();
        for label in &mut labels {
            *label = merged[*label as usize];
        }
        graph = graph.contract(&merged);
    }
    let (_, is_inside) = best?;
    let is_smaller = 2 * is_inside.iter().filter(|&&inside| inside).count() <= vertices;
    Some((0..vertices as u32).filter(|&v| is_inside[v as usize] == is_smaller).collect())
}

struct Graph<C> {
    vertices: usize,
    edges: Vec<[u32; 2]>,
    costs: Vec<C>,
}

impl<C: Cost> Graph<C> {
    fn degrees(&self) -> Vec<C> {
        let mut degrees = vec![C::default(); self.vertices];
        for (&[u, v], cost) in self.edges.iter().zip(&self.costs) {
            degrees[u as usize] += cost;
            degrees[v as usize] += cost;
        }
        degrees
    }

    /// Joins vertices that no cut lighter than `least` separates.
    fn merge_by_ordering(&self, least: &C, merged: &mut Components) {
        let ends =
            self.edges.iter().zip(0..).flat_map(|(&[u, v], at)| [(u, (v, at)), (v, (u, at))]);
        let rows: Buckets<(u32, u32)> = Buckets::new(self.vertices, ends);
        let add_cost = |sum: &mut C, &edge: &u32| *sum += &self.costs[edge as usize];
        join_by_ordering(&rows, self.vertices, add_cost, least, merged);
    }

    /// A vertex can follow an edge that holds half of its degree across any cut but its own, at no
    /// cost. That stays true for several such edges that share no end.
    fn merge_heavy_edges(&self, degrees: &[C], merged: &mut Components) {
        let mut is_taken = vec![false; self.vertices];
        for (&ends, cost) in self.edges.iter().zip(&self.costs) {
            let [u, v] = ends.map(|end| end as usize);
            let is_heavy = cost.clone().plus(cost) >= *(&degrees[u]).min(&degrees[v]);
            if is_heavy && !is_taken[u] && !is_taken[v] {
                is_taken[u] = true;
                is_taken[v] = true;
                merged.join(ends);
            }
        }
    }

    /// One vertex for each label, with no loops or parallel edges.
    fn contract(&self, labels: &[u32]) -> Self {
        let vertices = labels.iter().max().map_or(0, |&last| last as usize + 1);
        let moved = self.edges.iter().map(|ends| ends.map(|end| labels[end as usize])).zip(0..);
        let proper = moved.filter(|([u, v], _)| u != v);
        let rows: Buckets<(u32, u32)> =
            Buckets::new(vertices, proper.map(|([u, v], edge)| (u.min(v), (u.max(v), edge))));
        let mut graph = Self { vertices, edges: Vec::new(), costs: Vec::new() };
        let mut latest_edge_to = vec![usize::MAX; vertices];
        for low in 0..vertices as u32 {
            for &(high, edge) in rows.get(low) {
                let cost = &self.costs[edge as usize];
                let latest = &mut latest_edge_to[high as usize];
                if graph.edges.get(*latest) == Some(&[low, high]) {
                    graph.costs[*latest] += cost;
                } else {
                    *latest = graph.edges.len();
                    graph.edges.push([low, high]);
                    graph.costs.push(cost.clone());
                }
            }
        }
        graph
    }
}
