//! Maximum cut into several parts, on a graph at hand.

use cmpopt_cancel::checkpoint;
use cmpopt_kernels::graph::Buckets;
use fastrand::Rng;

const EXHAUSTIVE: u64 = 1 << 20;
/// Local search starts this many times, and shakes each result this many.
const STARTS: usize = 4;
const SHAKES: usize = 8;

/// A colouring, with the number of edges inside its parts.
#[derive(Clone)]
struct Colouring<'g> {
    rows: &'g Buckets<u32>,
    parts: Vec<u32>,
    uncut: usize,
}

impl Colouring<'_> {
    fn mates(&self, vertex: usize, part: u32) -> usize {
        self.rows
            .get(vertex as u32)
            .iter()
            .filter(|&&other| self.parts[other as usize] == part)
            .count()
    }

    fn recolour(&mut self, vertex: usize, part: u32) {
        self.uncut = self.uncut + self.mates(vertex, part) - self.mates(vertex, self.parts[vertex]);
        self.parts[vertex] = part;
    }

    /// Moves single vertices until none gains, which leaves at most 1/`ways` of the edges uncut.
    fn descend(&mut self, ways: u32) {
        let mut before = usize::MAX;
        while self.uncut < before {
            checkpoint();
            before = self.uncut;
            for vertex in 0..self.parts.len() {
                // One of any degree + 1 parts is free of neighbours.
                let parts = 0..ways.min(self.rows.get(vertex as u32).len() as u32 + 1);
                let best = parts
                    .min_by_key(|&part| (self.mates(vertex, part), part != self.parts[vertex]));
                self.recolour(vertex, best.unwrap_or(0));
            }
        }
    }
}

/// The part of each vertex, and the share of the optimum that this is sure to reach.
pub(super) fn solve(vertices: usize, edges: &[[u32; 2]], ways: u32, seed: u64) -> (Vec<u32>, f64) {
    let rows = Buckets::new(vertices, edges.iter().flat_map(|&[u, v]| [(u, v), (v, u)]));
    let mut current = Colouring { rows: &rows, parts: vec![0; vertices], uncut: edges.len() };
    // Two non-empty parts, even if there is no edge to cut.
    for vertex in 1..vertices.min(2) {
        current.recolour(vertex, 1);
    }
    let mut best = current.clone();
    if u64::from(ways)
        .checked_pow(vertices.saturating_sub(1) as u32)
        .is_some_and(|count| count <= EXHAUSTIVE)
    {
        while let Some(vertex) = (1..vertices).find(|&vertex| current.parts[vertex] + 1 < ways) {
            for lower in 1..vertex {
                current.recolour(lower, 0);
            }
            current.recolour(vertex, current.parts[vertex] + 1);
            if current.uncut < best.uncut {
                best.clone_from(&current);
            }
        }
        return (best.parts, 1.0);
    }
    let mut rng = Rng::with_seed(seed);
    for round in 0..STARTS * SHAKES {
        let share = if round % SHAKES == 0 { 1.0 } else { 0.1 };
        for vertex in 0..vertices {
            if rng.f64() < share {
                current.recolour(vertex, rng.u32(..ways));
            }
        }
        current.descend(ways);
        if current.uncut < best.uncut {
            best.clone_from(&current);
        }
    }
    (best.parts, 1.0 - 1.0 / f64::from(ways))
}
