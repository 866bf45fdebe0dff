//! Minimum spanning trees of one block by selection, which asks far less than sorting.

use bitvec::prelude::*;
use cmpopt_kernels::graph::{Buckets, Components};
use cmpopt_oracle::Element;
use cmpopt_oracle::driver::Halt;
use cmpopt_oracle::order::Tournament;

use crate::kinds::Incidence;

const NONE: u32 = u32::MAX;

/// Its ends within the block, and its number in the graph.
pub(super) type Edge = ([u32; 2], Element);
type Lighter<'a> = &'a mut dyn FnMut(Element, Element) -> Result<bool, Halt>;

/// Each round keeps the lightest of parallel edges, takes each vertex's lightest, and contracts.
pub(super) fn boruvka(
    mut vertices: usize,
    mut edges: Vec<Edge>,
    lighter: Lighter<'_>,
    chosen: &mut BitSlice,
) -> Result<(), Halt> {
    while !edges.is_empty() {
        let by_low_end = Buckets::new(
            vertices,
            edges.iter().map(|&([u, v], edge)| (u.min(v), (u.max(v), edge))),
        );
        let mut slots = vec![NONE; vertices];
        edges.clear();
        for low in 0..vertices as u32 {
            for &(high, edge) in by_low_end.get(low) {
                match edges.get_mut(slots[high as usize] as usize).filter(|kept| kept.0[0] == low) {
                    Some(kept) if lighter(edge, kept.1)? => kept.1 = edge,
                    Some(_) => {}
                    None => {
                        slots[high as usize] = edges.len() as u32;
                        edges.push(([low, high], edge));
                    }
                }
            }
        }

        slots.fill(NONE);
        for (at, &(ends, edge)) in (0..).zip(&edges) {
            for end in ends {
                let slot = &mut slots[end as usize];
                if *slot == NONE || lighter(edge, edges[*slot as usize].1)? {
                    *slot = at;
                }
            }
        }
        let mut components = Components::new(vertices);
        for &(ends, edge) in slots.iter().filter_map(|&slot| edges.get(slot as usize)) {
            if components.join(ends) {
                chosen.set(edge as usize, true);
            }
        }

        let labels = components.labels();
        vertices = labels.iter().max().map_or(0, |&most| most as usize + 1);
        edges.retain_mut(|(ends, _)| {
            *ends = ends.map(|end| labels[end as usize]);
            ends[0] != ends[1]
        });
    }
    Ok(())
}

/// Grows one tree. Each edge is compared once, with the best so far into its outer end.
pub(super) fn prim(
    vertices: usize,
    edges: Vec<Edge>,
    lighter: Lighter<'_>,
    chosen: &mut BitSlice,
) -> Result<(), Halt> {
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
