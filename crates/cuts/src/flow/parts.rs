//! The least of the cuts that leave some sets of vertices whole.

use cmpopt_oracle::Pair;
use cmpopt_oracle::driver::Halt;

use super::Flow;
use super::learned::Purpose;
use crate::offline::Multigraph;

/// With this many times the bound in edges, a part mostly merges with some neighbour.
const ENOUGH_BOUNDS: u64 = 3;

/// Takes note of that cut, if it is better. The `sets` and the `loose` vertices cover the graph.
pub(super) fn conclude(
    flow: &mut Flow<'_>,
    mut sets: Vec<Vec<u32>>,
    loose: &[u32],
) -> Result<(), Halt> {
    let count = sets.len() + loose.len();
    if count > 3 {
        sets.sort_by_key(Vec::len);
        return by_edges(flow, loose.iter().map(|&vertex| vec![vertex]).chain(sets).collect());
    }
    // Each cut then has one of the sets or a single vertex for a side, and two parts have only one cut.
    for mut side in sets.into_iter().skip(usize::from(count < 3 && loose.is_empty())) {
        side.sort();
        flow.best.sort();
        if flow.graph.searcher.oracle.ask(&Pair::new(&side, flow.best))?.is_lt() {
            *flow.best = side;
        }
    }
    Ok(())
}

/// Learns edges between `parts`, and merges those that they join firmly, until all edges between the
/// rest are known. The contracted graph is then solved.
fn by_edges(flow: &mut Flow<'_>, mut parts: Vec<Vec<u32>>) -> Result<(), Halt> {
    let mut labels = vec![0; flow.graph.searcher.vertices as usize];
    while parts.len() > 1 && flow.bound > 0 {
        for (label, part) in (0..).zip(&parts) {
            for &vertex in part.iter() {
                labels[vertex as usize] = label;
            }
        }
        let is_known = learn_edges(flow, &parts, &labels)?;
        let known = contracted(flow, parts.len(), &labels);
        if is_known.iter().filter(|&&is_known| !is_known).count() <= 1 {
            if let Some((value, side)) = known.min_cut() {
                offer(flow, value, side.iter().flat_map(|&part| &parts[part as usize]));
            }
            break;
        }
        for (at, degree) in known.degrees().into_iter().enumerate().filter(|(at, _)| is_known[*at])
        {
            offer(flow, degree, &parts[at]);
        }
        // Every degree now reaches the bound, so some parts merge.
        let merged = known.keep_cuts(u64::from(flow.bound.max(1) - 1));
        let mut unions = vec![Vec::new(); merged.iter().max().map_or(0, |&last| last as usize + 1)];
        for (part, union) in parts.into_iter().zip(merged) {
            unions[union as usize].extend(part);
        }
        unions.sort_by_key(Vec::len);
        parts = unions;
    }
    Ok(())
}

/// Gives each part enough edges, or all that leave it, and says for which it is all.
///
/// The unexplored set holds the vertices that may still have an unlearned edge to another part.
fn learn_edges(flow: &mut Flow<'_>, parts: &[Vec<u32>], labels: &[u32]) -> Result<Vec<bool>, Halt> {
    let mut degrees = contracted(flow, parts.len(), labels).degrees();
    let enough = ENOUGH_BOUNDS * u64::from(flow.bound);
    let graph = &mut flow.graph;
    let mut is_known = Vec::new();
    for (label, part) in parts.iter().enumerate() {
        let unexplored = &mut graph.sets.unexplored;
        let open =
            Vec::from_iter(part.iter().copied().filter(|&vertex| unexplored.set(vertex, false)));
        let mut rest = &open[..];
        let mut count = 1;
        while !rest.is_empty() && degrees[label] < enough && graph.sets.unexplored.len() > 0 {
            let before = graph.arcs.len();
            let some = rest.split_off(..count.min(rest.len())).expect("within its length");
            graph.learn_all(some, Purpose::Explore)?;
            for ends in graph.edges_since(before) {
                let [u, v] = ends.map(|end| labels[end as usize] as usize);
                degrees[u] += u64::from(u != v);
                degrees[v] += u64::from(u != v);
            }
            count = (4 * count).min(graph.wave());
        }
        is_known.push(rest.is_empty() || graph.sets.unexplored.len() == 0);
        for &vertex in rest.iter() {
            graph.sets.unexplored.set(vertex, true);
        }
    }
    Ok(is_known)
}

/// The learned edges between the parts.
fn contracted(flow: &Flow<'_>, parts: usize, labels: &[u32]) -> Multigraph {
    let edges = flow.graph.edges_since(0).map(|ends| (ends.map(|end| labels[end as usize]), 1));
    Multigraph { vertices: parts, edges: edges.filter(|([u, v], _)| u != v).collect() }
}

fn offer<'s>(flow: &mut Flow<'_>, value: u64, side: impl IntoIterator<Item = &'s u32>) {
    if value < u64::from(flow.bound) {
        flow.bound = value as u32;
        *flow.best = side.into_iter().copied().collect();
    }
}
