//! Minimum spanning trees of blocks by selection, which asks far less than sorting.

use bitvec::prelude::*;
use cmpopt_core::Element;
use cmpopt_core::driver::Halt;
use cmpopt_core::order::Tournament;
use cmpopt_kernels::graph::{Buckets, Components};

use crate::kinds::Incidence;
use crate::swap::Scales;

const NONE: u32 = u32::MAX;

/// Its ends within the blocks at hand, and its number in the graph.
pub(super) type Edge = ([u32; 2], Element);

/// Each round keeps the lightest of parallel edges, takes each vertex's lightest, and contracts. The
/// `edges` of each block ascend by number, and blocks share no vertex.
pub(super) fn boruvka(
    mut vertices: usize,
    mut edges: Vec<Edge>,
    scales: &mut Scales<'_>,
    chosen: &mut BitSlice,
) -> Result<(), Halt> {
    while !edges.is_empty() {
        drop_parallel(vertices, &mut edges, scales)?;
        let ends =
            edges.iter().zip(0..).flat_map(|(&(ends, _), at)| ends.map(|end| (end, (end, at))));
        let mut lightest: Vec<(u32, u32)> = Buckets::new(vertices, ends).into_items();
        scales.keep_lightest(&mut lightest, |at| edges[at as usize].1)?;
        let mut components = Components::new(vertices);
        for (ends, edge) in lightest.into_iter().map(|(_, at)| edges[at as usize]) {
            if components.join(ends) {
                chosen.set(edge as usize, true);
            }
        }
        vertices = contract(&mut edges, components);
    }
    Ok(())
}

/// Keeps the lightest edge between each two vertices, in their old order.
fn drop_parallel(
    vertices: usize,
    edges: &mut Vec<Edge>,
    scales: &mut Scales<'_>,
) -> Result<(), Halt> {
    let by_low_end = Buckets::new(
        vertices,
        edges.iter().zip(0..).map(|(&([u, v], _), at)| (u.min(v), (u.max(v), at))),
    );
    // For each high end, the latest low end and the first edge between the two.
    let mut first_to = vec![(NONE, NONE); vertices];
    let mut is_dropped = bitvec![0; edges.len()];
    // Each edge that has a parallel one, under the first of them.
    let mut parallel = Vec::new();
    for low in 0..vertices as u32 {
        let start = parallel.len();
        for &(high, at) in by_low_end.get(low) {
            let (latest, first) = first_to[high as usize];
            if latest != low {
                first_to[high as usize] = (low, at);
                continue;
            }
            for member in [first, at] {
                if !is_dropped.replace(member as usize, true) {
                    parallel.push((first, member));
                }
            }
        }
        parallel[start..].sort_unstable();
    }
    scales.keep_lightest(&mut parallel, |at| edges[at as usize].1)?;
    for (_, lightest) in parallel {
        is_dropped.set(lightest as usize, false);
    }
    let mut is_dropped = is_dropped.iter().by_vals();
    edges.retain(|_| is_dropped.next() == Some(false));
    Ok(())
}

/// Prim's thrift on a dense block, in a few wide rounds. One comparison with a pivot sets most edges
/// aside, and once the light ones have been used, few of those are still needed.
pub(super) fn sift(
    vertices: usize,
    edges: Vec<Edge>,
    scales: &mut Scales<'_>,
    chosen: &mut BitSlice,
) -> Result<(), Halt> {
    let numbers: Vec<Element> = edges.iter().map(|&(_, edge)| edge).collect();
    let pivot = scales.pivot(&numbers, 3 * vertices / 2)?;
    let pairs: Vec<_> =
        numbers.iter().filter(|&&edge| edge != pivot).map(|&edge| [edge, pivot]).collect();
    let mut is_light = scales.are_lighter(&pairs)?.into_iter();
    let (light, mut heavy): (Vec<Edge>, Vec<Edge>) =
        edges.into_iter().partition(|&(_, edge)| edge == pivot || is_light.next() == Some(true));
    let mut components = Components::new(vertices);
    for &(ends, _) in &light {
        components.join(ends);
    }
    boruvka(vertices, light, scales, chosen)?;
    let vertices = contract(&mut heavy, components);
    boruvka(vertices, heavy, scales, chosen)
}

/// Makes each component a vertex, and drops the loops. Returns the number of vertices.
fn contract(edges: &mut Vec<Edge>, components: Components) -> usize {
    let labels = components.labels();
    edges.retain_mut(|(ends, _)| {
        *ends = ends.map(|end| labels[end as usize]);
        ends[0] != ends[1]
    });
    labels.iter().max().map_or(0, |&most| most as usize + 1)
}

/// Grows one tree. Each edge is compared once, with the best so far into its outer end.
pub(super) fn prim(
    vertices: usize,
    edges: Vec<Edge>,
    scales: &mut Scales<'_>,
    chosen: &mut BitSlice,
) -> Result<(), Halt> {
    let mut lighter = |a, b| scales.is_lighter(a, b);
    let graph = Incidence::new(vertices, edges.iter().copied());
    let mut best = vec![NONE; vertices];
    let mut joined = vec![false; vertices];
    let mut queue = Tournament::new(vertices, |_| false, &mut |_, _| Ok(false))?;
    let mut vertex = 0;
    loop {
        joined[vertex] = true;
        for &(other, edge) in graph.at(vertex as u32) {
            let other = other as usize;
            if !joined[other] && (best[other] == NONE || lighter(edge, best[other])?) {
                best[other] = edge;
                queue.promote(other, &mut |a, b| lighter(best[a], best[b]))?;
            }
        }
        let Some(nearest) = queue.winner() else { return Ok(()) };
        vertex = nearest;
        chosen.set(best[nearest] as usize, true);
        queue.remove(vertex, &mut |a, b| lighter(best[a], best[b]))?;
    }
}
