//! Near-cliques, each contracted for a few comparisons a vertex.
//!
//! Let every member of a set X have at least h neighbours in X, and over half of its edges there. A
//! minimum cut below the least degree leaves each vertex with half of its edges, so it cannot part one
//! member from the rest. If it parts a of them, each has h − a + 1 edges across. So if a (h − a + 1) reaches
//! the bound for all a from 2 to half of X, no such cut splits X at all.

use cmpopt_oracle::driver::Halt;

use super::leaning::{held, leaning};
use super::learned::Purpose;
use super::{Flow, Shortcut, parts};
use crate::search::RankSet;

/// In a smaller graph a failed attempt costs too large a share.
const LEAST_VERTICES: u32 = 128;
/// How many neighbours of a seed are tried before all are.
const SAMPLE: usize = 6;
/// How often the members are tested again without those that failed.
const RETRIES: usize = 5;

/// Covers the graph with near-cliques, from that of `root` on, and says whether that has settled the
/// minimum cut. If not, the core is as it was. `order` is a random one.
pub(super) fn cover(
    flow: &mut Flow<'_>,
    root: u32,
    order: &[u32],
    shortcut: Shortcut,
) -> Result<bool, Halt> {
    let n = flow.graph.searcher.vertices;
    let degree = flow.graph.known_degree(root);
    let bound = flow.bound;
    // A clique must hold over half of each member's edges. If it is most of the graph, few flows are needed.
    let may_suit = n >= LEAST_VERTICES && bound >= 4 && degree <= (2 * bound).min(2 * n / 5);
    if !shortcut.is_taken(may_suit) {
        return Ok(false);
    }
    let mut scratch = RankSet::empty(n);
    let neighbours = Vec::from_iter(flow.graph.neighbours(root));
    let Some(first) = around(flow, root, neighbours, &mut scratch)? else { return Ok(false) };

    // The undominated set stands for the vertices that are in no clique.
    let core = flow.graph.core.clone();
    flow.graph.replace_core(RankSet::empty(n));
    for &vertex in first.iter() {
        flow.graph.sets.undominated.set(vertex, false);
    }
    let mut cliques = vec![first];
    let mut failures = 0;
    // All edges of a loose vertex have to be learned.
    let is_covered = |flow: &Flow<'_>| flow.graph.sets.undominated.len() <= 3 * n / degree;
    for &seed in order {
        if !flow.graph.sets.undominated.contains(seed) {
            continue;
        }
        flow.graph.learn_all(&[seed], Purpose::Dominate)?;
        let loose = &flow.graph.sets.undominated;
        let neighbours =
            Vec::from_iter(flow.graph.neighbours(seed).filter(|&other| loose.contains(other)));
        match around(flow, seed, neighbours, &mut scratch)? {
            Some(clique) => {
                for &vertex in clique.iter() {
                    flow.graph.sets.undominated.set(vertex, false);
                }
                cliques.push(clique);
            }
            None => failures += 1,
        }
        if !shortcut.is_taken(failures <= cliques.len() + 2 || is_covered(flow)) {
            break;
        }
    }
    let loose = Vec::from_iter(flow.graph.sets.undominated.iter());
    if !shortcut.is_taken(is_covered(flow)) {
        flow.graph.replace_core(core);
        return Ok(false);
    }
    parts::conclude(flow, cliques, &loose).map(|()| true)
}

/// The near-clique of `seed` among its `neighbours`, with those of them that lean on it.
fn around(
    flow: &mut Flow<'_>,
    seed: u32,
    neighbours: Vec<u32>,
    scratch: &mut RankSet,
) -> Result<Option<Vec<u32>>, Halt> {
    // A member has over half of the least degree among the others, and the seed besides.
    let inside = flow.graph.least_degree as usize / 2 + 2;
    let is_inseparable = |size: usize| {
        let crossing = |parted: usize| parted * (inside + 1).saturating_sub(parted);
        size > inside && crossing(2).min(crossing(size / 2)) >= flow.bound as usize
    };
    let Some(size) = (0..=neighbours.len() + 1).rfind(|&size| is_inseparable(size)) else {
        return Ok(None);
    };
    let n = flow.graph.searcher.vertices;
    let oracle = &mut *flow.graph.searcher.oracle;
    let mut members = neighbours.clone();
    let sample = members[..SAMPLE.min(members.len())].to_vec();
    if 3 * with(scratch, &members, |set| held(oracle, n, &sample, set))?.len() < sample.len() {
        return Ok(None);
    }
    for _ in 0..RETRIES {
        let kept = with(scratch, &members, |set| held(oracle, n, &members, set))?;
        if kept.len() < inside {
            break;
        } else if kept.len() < members.len() || kept.len() >= size {
            members = kept;
            members.truncate(size - 1);
            continue;
        } else if with(scratch, &members, |set| held(oracle, n, &[seed], set))?.is_empty() {
            break;
        }
        members.push(seed);
        let leaners = with(scratch, &members, |set| {
            let others =
                Vec::from_iter(neighbours.into_iter().filter(|&other| !set.contains(other)));
            leaning(oracle, n, &others, set)
        })?;
        return Ok(Some([members, leaners].concat()));
    }
    Ok(None)
}

/// Runs `work` on `members` as a set. `scratch` is empty before and after.
fn with<T>(scratch: &mut RankSet, members: &[u32], work: impl FnOnce(&RankSet) -> T) -> T {
    for &vertex in members.iter() {
        scratch.set(vertex, true);
    }
    let result = work(scratch);
    for &vertex in members.iter() {
        scratch.set(vertex, false);
    }
    result
}
