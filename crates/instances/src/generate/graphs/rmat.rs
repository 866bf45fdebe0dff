//! R-MAT (Chakrabarti, Zhan and Faloutsos, 2004): an edge picks a quadrant of the adjacency matrix, then a quadrant of that, and so on.

use ahash::AHashSet;
use cmpopt_cancel::{checkpoint, share};
use cmpopt_kernels::graph::SortedRows;
use fastrand::Rng;

use super::{Edges, Plan};
use crate::InputError;
use crate::generate::spec::Spec;

/// Graph500's quadrants have the probabilities 0.57, 0.19, 0.19 and 0.05. These are their running sums, in units of 2⁻¹⁶.
const THRESHOLDS: [u16; 3] = [37_356, 49_807, 62_259];
/// So many edges share a stream of random numbers, whatever the number of threads.
const CHUNK: usize = 1 << 16;
/// A denser graph needs pairs that are hardly ever drawn.
const DENSEST_ONE_IN: u64 = 4;

pub(super) fn plan(spec: &Spec<'_>) -> Result<Plan, InputError> {
    let scale = spec.whole("scale", 2..=25)? as u32;
    let n = 1 << scale;
    let degree = spec.real("degree", 0.0..=(n / DENSEST_ONE_IN) as f64)?;
    let count = (n as f64 * degree / 2.0).round();
    let plan =
        Plan::new(n, count, move |_, edges, rng| draw_distinct(edges, scale, count as usize, rng))?;
    Ok(plan.with_scratch(size_of::<[u32; 2]>() as f64 * count))
}

/// Loops and repeats are drawn again, so that the degree is as stated.
fn draw_distinct(edges: &mut Edges, scale: u32, count: usize, rng: &mut Rng) {
    edges.resize(count, [0, 0]);
    let chunks = Vec::from_iter(edges.chunks_mut(CHUNK).map(|chunk| (chunk, rng.fork())));
    share(chunks.into_iter(), |(chunk, mut rng)| chunk.fill_with(|| draw(scale, &mut rng)));
    let rows = SortedRows::upper(1 << scale, edges);
    rows.write_pairs(edges);
    let mut added = AHashSet::with_capacity(count - edges.len());
    while edges.len() < count {
        checkpoint();
        let [u, v] = draw(scale, rng);
        if u != v && rows.row(u).binary_search(&v).is_err() && added.insert([u, v]) {
            edges.push([u, v]);
        }
    }
}

/// One pair, with its lower end first.
fn draw(scale: u32, rng: &mut Rng) -> [u32; 2] {
    let [mut row, mut column] = [0, 0];
    for _ in 0..scale.div_ceil(4) {
        let random = rng.u64(..);
        for shift in [0, 16, 32, 48] {
            let [first, second, third] =
                THRESHOLDS.map(|threshold| (random >> shift) as u16 >= threshold);
            row = row << 1 | u32::from(second);
            column = column << 1 | u32::from(first ^ second ^ third);
        }
    }
    let [row, column] = [row, column].map(|end| end & ((1 << scale) - 1));
    [row.min(column), row.max(column)]
}
