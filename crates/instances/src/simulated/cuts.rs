//! Cuts of a hidden weighted graph.

use std::convert::Infallible;
use std::sync::Arc;

use cmpopt_core::{Cost, EdgeCuts, Edges, Error, Kind, Objective, Oracle};
use cmpopt_kernels::graph::Buckets;

use crate::Weights;

/// Each vertex's neighbours with their weights. Clones share them.
#[derive(Clone, Debug)]
pub struct Adjacency<C>(Arc<Buckets<(u32, C)>>);

impl<C: Cost> Adjacency<C> {
    /// Loops are left out. Panics if an edge ends at a vertex that the graph lacks.
    pub fn new(vertices: usize, edges: &[[u32; 2]], weights: &[C]) -> Self {
        let proper = edges.iter().zip(weights).filter(|([u, v], _)| u != v);
        let steps = proper
            .flat_map(|(&[u, v], weight)| [(u, (v, weight.clone())), (v, (u, weight.clone()))]);
        Self(Buckets::new(vertices, steps).into())
    }
}

impl<C: Cost> Edges for Adjacency<C> {
    type Weight = C;

    #[inline(always)]
    fn at(&self, vertex: u32) -> impl Iterator<Item = (u32, C)> {
        self.0.get(vertex).iter().cloned()
    }
}

/// The judge of [`EdgeCuts`] under decimal weights.
#[derive(Clone, Debug)]
pub struct WeightedCuts(EdgeCuts<Adjacency<i128>>);

impl WeightedCuts {
    /// Hides a graph. Panics if an edge ends at a vertex that it lacks.
    pub fn new(vertices: usize, edges: &[[u32; 2]], weights: &Weights) -> Self {
        let graph = Adjacency::new(vertices, edges, weights.scaled());
        let objective = objective(vertices, &graph.0);
        Self(EdgeCuts::new(vertices, graph, objective))
    }
}

impl<K: Kind> Oracle<K> for WeightedCuts
where
    EdgeCuts<Adjacency<i128>>: Oracle<K, Error = Infallible>,
{
    type Error = Infallible;

    fn ask(&mut self, question: K::Question<'_>) -> Result<K::Answer, Error> {
        self.0.ask(question)
    }

    cmpopt_core::forward!(0: objective);
}

/// Parallel edges count as one, of their total weight.
fn objective(vertices: usize, rows: &Buckets<(u32, i128)>) -> Objective {
    let mut totals = vec![0; vertices];
    let mut heaviest = 0;
    let mut unit = 0;
    for vertex in 0..vertices as u32 {
        let later = || rows.get(vertex).iter().filter(|(other, _)| *other > vertex);
        for &(other, weight) in later() {
            totals[other as usize] += weight;
        }
        for &(other, _) in later() {
            let Ok(mut total) = u128::try_from(std::mem::take(&mut totals[other as usize])) else {
                return Objective::SignedCuts;
            };
            heaviest = total.max(heaviest);
            // Euclid's algorithm.
            while total != 0 && unit != 1 {
                (unit, total) = (total, unit % total);
            }
        }
    }
    Objective::Cuts { vertices, heaviest: heaviest / unit.max(1) }
}
