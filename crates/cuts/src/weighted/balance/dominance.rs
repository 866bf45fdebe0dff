//! An edge is *dominant* at a vertex if it carries half of that vertex's weight. Moving the vertex to the
//! edge's other end then makes no cut heavier. So the two may be merged, once the vertex alone has met the leader.

use std::cell::Cell;

use cmpopt_core::driver::{Ask, Halt, Lockstep};
use cmpopt_kernels::graph::Buckets;

use super::level::{Level, Set, toggle};

/// For each of the `tested` vertices, the other end of a dominant edge if it finds one. Needs three vertices.
pub(super) fn dominant_edges(
    oracle: &mut dyn Ask,
    level: &Level,
    tested: impl Iterator<Item = u32>,
) -> Result<Vec<Option<u32>>, Halt> {
    let lockstep = Lockstep::default();
    let holds_half = async |vertex: u32, neighbours: &[u32]| {
        let without = Set::from_slice(neighbours);
        let mut with = without.clone();
        toggle(&mut with, vertex);
        lockstep.ask(level.compare([with, without])).await.is_le()
    };
    let ends = vec![Cell::new(None); level.len()];
    // Only the weighted median of the neighbours can hold over half.
    let search = async |vertex: u32| {
        let mut neighbours = Set::from_iter(level.neighbours(vertex));
        neighbours.sort_unstable();
        let mut range = 0..neighbours.len();
        while range.len() > 1 {
            let middle = range.start + range.len() / 2;
            match holds_half(vertex, &neighbours[..middle]).await {
                true => range.end = middle,
                false => range.start = middle,
            }
        }
        let is_known = range.start == 0 && neighbours.len() > 1;
        if is_known || holds_half(vertex, &neighbours[range.clone()]).await {
            ends[vertex as usize].set(Some(neighbours[range.start]));
        }
        Ok(())
    };
    lockstep.run(oracle, tested.map(&search))?;
    Ok(ends.into_iter().map(Cell::into_inner).collect())
}

/// The clusters that the edges to these `ends` form. In each, every vertex but the first comes after its end.
pub(super) fn clusters(ends: &[Option<u32>]) -> Vec<Vec<u32>> {
    let edges = (0..).zip(ends).filter_map(|(vertex, end)| Some(((*end)?, vertex)));
    let children = Buckets::new(ends.len(), edges);
    let mut is_seen = vec![false; ends.len()];
    let mut is_placed = is_seen.clone();
    let mut clusters = Vec::new();
    for start in 0..ends.len() {
        if is_placed[start] {
            continue;
        }
        // The edges lead to a vertex that has none, or round a cycle.
        let mut root = start;
        while let Some(end) = ends[root].filter(|_| !std::mem::replace(&mut is_seen[root], true)) {
            root = end as usize;
        }
        let mut cluster = vec![root as u32];
        let mut placed = 0;
        while let Some(&vertex) = cluster.get(placed) {
            is_placed[vertex as usize] = true;
            cluster.extend(children.get(vertex).iter().filter(|&&child| child as usize != root));
            placed += 1;
        }
        if cluster.len() > 1 {
            clusters.push(cluster);
        }
    }
    clusters
}
