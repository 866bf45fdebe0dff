//! The least of the cuts that leave some sets of vertices whole.

use cmpopt_core::Pair;
use cmpopt_core::driver::Halt;

use super::Flow;
use super::learned::{Among, Learned};
use super::tuning::EDGES_PER_BOUND;
use crate::offline::Multigraph;

/// Takes note of that cut, if it is better. The `sets` and the `loose` vertices cover the graph.
pub(super) fn conclude(
    flow: &mut Flow<'_>,
    mut sets: Vec<Vec<u32>>,
    loose: &[u32],
) -> Result<(), Halt> {
    let count = sets.len() + loose.len();
    if count > 3 {
        sets.sort_by_key(Vec::len);
        return contract(flow, loose.iter().map(|&vertex| vec![vertex]).chain(sets).collect());
    }
    // Each cut then has one of the sets or a single vertex for a side, and two sets have only one cut.
    if count < 3 && loose.is_empty() {
        sets.pop();
    }
    for mut side in sets {
        side.sort();
        flow.best.sort();
        if flow.graph.searcher.oracle.ask(&Pair::new(&side, flow.best))?.is_lt() {
            *flow.best = side;
        }
    }
    Ok(())
}

/// Learns edges between `parts`, and merges those that no cut below the bound separates, until all edges
/// between the rest are known. The contracted graph is then solved in plain view.
fn contract(flow: &mut Flow<'_>, mut parts: Vec<Vec<u32>>) -> Result<(), Halt> {
    let mut labels = vec![0; flow.graph.searcher.vertices as usize];
    while parts.len() > 1 && flow.graph.bound > 0 {
        for (label, part) in (0..).zip(&parts) {
            for &vertex in part {
                labels[vertex as usize] = label;
            }
        }
        let finished = learn_edges(&mut flow.graph, &parts, &labels)?;
        let known = contracted(&flow.graph, parts.len(), &labels);
        // The edges of a last part are known from their other ends.
        if finished.len() + 1 >= parts.len() {
            let (value, side) = known.min_cut().expect("there are two parts");
            offer(flow, value, side.iter().flat_map(|&part| &parts[part as usize]));
            break;
        }
        let degrees = known.degrees();
        for part in finished {
            offer(flow, degrees[part], &parts[part]);
        }
        // Every degree now reaches the bound, so some parts merge.
        let merged = known.keep_cuts(flow.graph.bound.saturating_sub(1).into());
        let mut unions = vec![Vec::new(); parts.len()];
        for (part, union) in parts.into_iter().zip(merged) {
            unions[union as usize].extend(part);
        }
        unions.retain(|union| !union.is_empty());
        unions.sort_by_key(Vec::len);
        parts = unions;
    }
    Ok(())
}

/// Gives each part enough edges, or else all that leave it. Lists the parts for which it is all.
///
/// [`Among::Unreached`] here holds the vertices that may still have an unlearned edge to another part.
fn learn_edges(
    graph: &mut Learned<'_>,
    parts: &[Vec<u32>],
    labels: &[u32],
) -> Result<Vec<usize>, Halt> {
    let mut degrees = contracted(graph, parts.len(), labels).degrees();
    let enough = EDGES_PER_BOUND * u64::from(graph.bound);
    let mut finished = Vec::new();
    for (label, part) in parts.iter().enumerate() {
        let others = graph.set_mut(Among::Unreached);
        let mut unscanned = Vec::from_iter(part.iter().copied().filter(|&it| others.contains(it)));
        others.set_all(&unscanned, false);
        if others.len() == 0 {
            unscanned.clear();
        }
        let mut count = 1;
        while !unscanned.is_empty() && degrees[label] < enough {
            let arcs_before = graph.arcs.len();
            let some = unscanned.split_off(unscanned.len().saturating_sub(count));
            graph.learn_all(&some, Among::Unreached)?;
            for ends in graph.edges_since(arcs_before) {
                let [u, v] = ends.map(|end| labels[end as usize] as usize);
                degrees[u] += u64::from(u != v);
                degrees[v] += u64::from(u != v);
            }
            count = (4 * count).min(graph.searches_at_once());
        }
        if unscanned.is_empty() {
            finished.push(label);
        }
        graph.set_mut(Among::Unreached).set_all(&unscanned, true);
    }
    Ok(finished)
}

/// The learned edges between the parts.
fn contracted(graph: &Learned<'_>, parts: usize, labels: &[u32]) -> Multigraph {
    let edges = graph.edges_since(0).map(|ends| (ends.map(|end| labels[end as usize]), 1));
    Multigraph { vertices: parts, edges: edges.filter(|([u, v], _)| u != v).collect() }
}

fn offer<'s>(flow: &mut Flow<'_>, value: u64, side: impl IntoIterator<Item = &'s u32>) {
    if value < u64::from(flow.graph.bound) {
        flow.graph.bound = value as u32;
        *flow.best = side.into_iter().copied().collect();
    }
}
