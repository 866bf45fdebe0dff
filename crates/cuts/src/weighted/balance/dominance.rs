//! An edge is *dominant* at a vertex if it carries half of that vertex's weight. Moving the vertex to the
//! edge's other end then makes no cut heavier. So the two may be merged, once the vertex alone has met the leader.

use std::cell::Cell;

use cmpopt_core::driver::{Ask, Halt, Lockstep};
use cmpopt_kernels::graph::Buckets;

use super::level::{Level, ascending};

/// For each of the `tested` vertices, the other end of a dominant edge if it finds one. Needs three vertices.
pub(super) fn dominant_edges(
    oracle: &mut dyn Ask,
    level: &Level,
    tested: impl Iterator<Item = u32>,
) -> Result<Vec<Option<u32>>, Halt> {
    let lockstep = Lockstep::default();
    let holds_half = async |vertex: u32, neighbours: &[u32]| {
        lockstep.ask(level.joining(vertex, neighbours)).await.is_le()
    };
    let ends = vec![Cell::new(None); level.len()];
    // Only the weighted median of the neighbours can hold over half.
    let search = async |vertex: u32| {
        let neighbours = ascending(level.neighbours(vertex));
        let holds = async |count: usize| holds_half(vertex, &neighbours[..count]).await;
        let median = fewest(neighbours.len(), holds).await - 1;
        let is_known = median == 0 && neighbours.len() > 1;
        if is_known || holds_half(vertex, &neighbours[median..=median]).await {
            ends[vertex as usize].set(Some(neighbours[median]));
        }
        Ok(())
    };
    let has_edges = |&vertex: &u32| level.neighbours(vertex).len() > 0;
    lockstep.run(oracle, tested.filter(has_edges).map(&search))?;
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

/// The least count for which `holds` is true, given that it is false for 0 and true for `most`.
pub(super) async fn fewest(most: usize, holds: impl AsyncFn(usize) -> bool) -> usize {
    let [mut too_few, mut enough] = [0, most];
    while enough - too_few > 1 {
        let middle = too_few.midpoint(enough);
        match holds(middle).await {
            true => enough = middle,
            false => too_few = middle,
        }
    }
    enough
}
