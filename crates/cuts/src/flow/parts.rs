//! The least of the cuts that leave some sets of vertices whole.

use cmpopt_oracle::Pair;
use cmpopt_oracle::driver::Halt;

use super::Flow;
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
        return by_edges(
            flow,
            &Vec::from_iter(loose.iter().map(|&vertex| vec![vertex]).chain(sets)),
        );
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

/// Learns every edge between two `parts`, and solves the contracted graph.
fn by_edges(flow: &mut Flow<'_>, parts: &[Vec<u32>]) -> Result<(), Halt> {
    let mut labels = vec![0; flow.graph.searcher.vertices as usize];
    for (label, part) in (0..).zip(parts) {
        part.iter().for_each(|&vertex| labels[vertex as usize] = label);
    }
    flow.graph.learn_between(parts)?;
    let edges = flow.graph.edges().map(|ends| (ends.map(|end| labels[end as usize]), 1));
    let edges = edges.filter(|([u, v], _)| u != v).collect();
    let least = Multigraph { vertices: parts.len(), edges }.min_cut();
    if let Some((_, side)) = least.filter(|(value, _)| *value < u64::from(flow.bound)) {
        *flow.best = side.iter().flat_map(|&part| &parts[part as usize]).copied().collect();
    }
    Ok(())
}
