//! Near-cliques, each contracted for a few comparisons a vertex.
//!
//! Let every member of a set X have at least h neighbours in X, and over half of its edges there. A
//! minimum cut below the least degree leaves each vertex with half of its edges, so it cannot part one
//! member from the rest. If it parts a of them, each has h − a + 1 edges across. So if a (h − a + 1) reaches
//! the bound for all a from 2 to half of X, no such cut splits X at all.

use cmpopt_core::driver::Halt;

use super::learned::{Among, Learned};
use super::tuning::{CLIQUE_RETRIES, CLIQUE_SAMPLE, CLIQUES_LEAST_VERTICES};
use super::{Flow, FlowMechanism, parts};
use crate::search::{RankSet, Threshold};

/// Covers the graph with near-cliques, from that of `root` on, and says whether that has settled the
/// minimum cut. If not, the core is as it was. `order` is a random one.
pub(super) fn cover(flow: &mut Flow<'_>, root: u32, order: &[u32]) -> Result<bool, Halt> {
    flow.enter("cliques");
    let graph = &mut flow.graph;
    let switches = graph.switches;
    let goes_on = |suits| switches.takes(FlowMechanism::Cliques, suits);
    let n = graph.searcher.vertices;
    let degree = graph.known_degree(root);
    // A clique must hold over half of each member's edges. If it is most of the graph, few flows are needed.
    let may_be_clique = graph.bound >= 4 && degree <= (2 * graph.bound).min(2 * n / 5);
    if !goes_on(n >= CLIQUES_LEAST_VERTICES && may_be_clique) {
        return Ok(false);
    }
    // With no core, the undominated set can stand for the vertices that are in no clique.
    let core = graph.core.clone();
    graph.replace_core(RankSet::empty(n));
    // All edges of those have to be learned in the end.
    let is_covered =
        |graph: &Learned<'_>| graph.set(Among::Undominated).len() <= 3 * n / degree.max(1);
    let mut scratch = RankSet::empty(n);
    let mut cliques = Vec::new();
    let mut failures = 0;
    for &seed in [root].iter().chain(order) {
        if !graph.set(Among::Undominated).contains(seed) {
            continue;
        }
        let uncovered = graph.set(Among::Undominated).len();
        graph.searcher.oracle.count_down(uncovered as usize, "vertices");
        if seed != root {
            graph.learn_all(&[seed], Among::Undominated)?;
        }
        if let Some(clique) = around(graph, seed, &mut scratch)? {
            graph.set_mut(Among::Undominated).set_all(&clique, false);
            cliques.push(clique);
        } else {
            failures += 1;
        }
        let is_promising = !cliques.is_empty() && failures <= cliques.len() + 2;
        if !goes_on(is_promising || is_covered(graph)) {
            break;
        }
    }
    if !goes_on(is_covered(graph)) {
        graph.replace_core(core);
        return Ok(false);
    }
    let loose = graph.set(Among::Undominated).members();
    parts::conclude(flow, cliques, &loose)?;
    Ok(true)
}

/// The near-clique of `seed` among its neighbours that are in none yet, with those others of them that
/// have half of their edges in it. `scratch` is empty before and after.
fn around(
    graph: &mut Learned<'_>,
    seed: u32,
    scratch: &mut RankSet,
) -> Result<Option<Vec<u32>>, Halt> {
    let loose = graph.set(Among::Undominated);
    // A hub cannot have half of its edges in the clique, and to ask about it for each would take long.
    let may_belong =
        |&it: &u32| loose.contains(it) && graph.known_degree(it) <= 2 * graph.known_degree(seed);
    let mut neighbours = Vec::from_iter(graph.neighbours(seed).filter(may_belong));
    // The h of the argument: over half of the least degree among the other members, and the seed besides.
    let inside = graph.least_degree as usize / 2 + 2;
    let crossing = |parted: usize| parted * (inside + 1).saturating_sub(parted);
    let is_inseparable = |size: &usize| crossing(2).min(crossing(size / 2)) >= graph.bound as usize;
    let Some(largest) = (inside + 1..=neighbours.len() + 1).rfind(is_inseparable) else {
        return Ok(None);
    };
    let mut passing = |candidates: &[u32], members: &[u32], threshold| {
        scratch.set_all(members, true);
        let passed = graph.searcher.passing(candidates, scratch, threshold);
        scratch.set_all(members, false);
        passed
    };
    let sample = &neighbours[..CLIQUE_SAMPLE.min(neighbours.len())];
    if 3 * passing(sample, &neighbours, Threshold::OVER_HALF)?.len() < sample.len() {
        return Ok(None);
    }
    let mut members = neighbours.clone();
    for _ in 0..CLIQUE_RETRIES {
        let tested = members.len();
        members = passing(&members, &members, Threshold::OVER_HALF)?;
        members.truncate(largest - 1);
        if members.len() < inside {
            break;
        }
        if members.len() < tested {
            continue;
        }
        if passing(&[seed], &members, Threshold::OVER_HALF)?.is_empty() {
            break;
        }
        neighbours.retain(|other| !members.contains(other));
        members.push(seed);
        members.extend(passing(&neighbours, &members, Threshold::HALF)?);
        return Ok(Some(members));
    }
    Ok(None)
}
