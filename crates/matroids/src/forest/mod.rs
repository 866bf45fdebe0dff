//! Minimum spanning forests, block by block.
//!
//! Two edges of one block can be swapped between two spanning forests, so comparing those forests
//! compares the edges. Edges of different blocks never need comparing.

mod blocks;
mod select;

use bitvec::prelude::*;
use cmpopt_core::driver::{Ask, Halt, optimise};
use cmpopt_core::{Element, Failure, Objective, Optimum, Oracle};
use cmpopt_kernels::graph::{Buckets, Components};

use crate::kinds::{Incidence, check_ends};
use crate::swap::Scales;
use select::{Edge, boruvka, prim, sift};

/// Finds a spanning forest of least hidden weight, comparing only spanning forests. The elements
/// are the positions in `edges`, which may hold loops and parallel edges.
///
/// Comparisons: O(m log n) at worst, and from m on dense graphs to about 6m on large sparse ones. Time and memory are linear
/// besides, unless the oracle writes out a question, which takes O(n + m).
///
/// # Examples
/// ```
/// let triangle = [[0, 1], [1, 2], [2, 0]];
/// let weights = [5, 1, 3];
/// let total = |set: &[u32]| set.iter().map(|&element| weights[element as usize]).sum::<i32>();
/// let judge = cmpopt_core::from_fn(|a, b| total(a).cmp(&total(b)));
/// assert_eq!(cmpopt_matroids::spanning_forest(3, &triangle, judge)?.solution, [1, 2]);
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn spanning_forest<O: Oracle>(
    vertices: usize,
    edges: &[[u32; 2]],
    oracle: O,
) -> Result<Optimum, Failure<O::Error>> {
    Objective::Sums(edges.len()).require(&oracle)?;
    optimise(oracle, |oracle, best| {
        check_ends([vertices; 2], edges)?;
        let mut chosen = bitvec![0; edges.len()];
        let outcome = solve(oracle, vertices, edges, &mut chosen);
        let chosen = || chosen.iter_ones().map(|edge| edge as Element);
        if outcome.is_err() {
            *best = Some(forest_from(vertices, edges, chosen().chain(0..edges.len() as Element)));
        }
        outcome.map(|()| chosen().collect())
    })
}

fn solve(
    oracle: &mut dyn Ask,
    vertices: usize,
    edges: &[[u32; 2]],
    chosen: &mut BitSlice,
) -> Result<(), Halt> {
    let graph = Incidence::new(vertices, edges.iter().copied().zip(0..));
    let (block_of, blocks) = blocks::find(&graph, vertices, edges);
    let complete = |[a, b]: [Element; 2]| {
        // Both edges cross a cut of their block that leaves each side connected.
        let block = block_of[a as usize];
        let near = blocks::split(&graph, vertices, &block_of, edges, [a, b]);
        let crosses = |edge: usize| {
            block_of[edge] == block
                && near[edges[edge][0] as usize] != near[edges[edge][1] as usize]
        };
        forest_from(
            vertices,
            edges,
            (0..edges.len() as Element).filter(|&edge| !crosses(edge as usize)),
        )
    };
    let width = oracle.width();
    let dense = if width == 1 { prim } else { sift };
    let mut scales = Scales { oracle, complete: &complete };

    let members =
        Buckets::new(blocks as usize + 1, block_of.iter().map(|&block| block.min(blocks)).zip(0..));
    // Each vertex's latest block, and its number within that block.
    let mut local = vec![(u32::MAX, 0); vertices];
    // The sparse blocks side by side, so that they share their rounds.
    let mut sparse = Vec::new();
    let mut sparse_vertices = 0;
    for block in 0..blocks {
        if let &[bridge] = members.get(block) {
            chosen.set(bridge as usize, true);
            continue;
        }
        let mut size = 0;
        let mut number = |vertex: u32| {
            if local[vertex as usize].0 != block {
                local[vertex as usize] = (block, size);
                size += 1;
            }
            local[vertex as usize].1
        };
        let within: Vec<Edge> = members
            .get(block)
            .iter()
            .map(|&edge: &Element| (edges[edge as usize].map(&mut number), edge))
            .collect();
        // Prim's algorithm asks about m + n log n, and Borůvka's about 3m.
        let is_dense = 2 * within.len() > size as usize * size.ilog2().max(4) as usize;
        // A block that cannot fill its batches had better share them.
        if is_dense && (width == 1 || within.len() > (4 * width).max(8 * size as usize)) {
            dense(size as usize, within, &mut scales, chosen)?;
        } else {
            sparse.extend(
                within
                    .into_iter()
                    .map(|(ends, edge)| (ends.map(|end| end + sparse_vertices), edge)),
            );
            sparse_vertices += size;
        }
    }
    boruvka(sparse_vertices as usize, sparse, &mut scales, chosen)
}

/// The forest that takes each of `candidates` in turn unless it closes a cycle, ascending.
fn forest_from(
    vertices: usize,
    edges: &[[u32; 2]],
    candidates: impl Iterator<Item = Element>,
) -> Vec<Element> {
    let mut components = Components::new(vertices);
    let mut forest: Vec<Element> =
        candidates.filter(|&edge| components.join(edges[edge as usize])).collect();
    forest.sort_unstable();
    forest
}
