//! Sources for a wide oracle, in waves.
//!
//! What each source of a wave is likely to need is learned for all of them at once. They then join one
//! by one as usual, and mostly find their paths among edges that are known.

use cmpopt_oracle::driver::Halt;
use cmpopt_oracle::order::ask_all;

use super::leaning::leaning;
use super::learned::{Learned, Purpose, Want};
use super::paths::is_worth_counting;
use super::{Flow, support};
use crate::singletons::Degrees;

/// The most sources in a wave, for each question that the oracle takes at once.
const LARGEST_WAVE: usize = 8;

/// Admits the vertices of `order` until all are in the core or next to it.
pub(super) fn dominate(flow: &mut Flow<'_>, order: &[u32]) -> Result<(), Halt> {
    let mut order = order.iter().copied();
    // Where every degree is high, no neighbour dominates much more, and few sources are needed.
    let is_dense = flow.graph.least_degree > flow.graph.searcher.vertices / 8;
    let smallest = 1 + usize::from(is_dense);
    let mut size = smallest;
    while flow.bound > 0 {
        let undominated = &flow.graph.sets.undominated;
        let waiting = order.by_ref().filter(|&vertex| undominated.contains(vertex));
        let wave: Vec<u32> = waiting.take(size).collect();
        if wave.is_empty() {
            break;
        }
        let before = undominated.len() as usize;
        let wave = join_leaning(&mut flow.graph, wave, flow.bound)?;
        let sources = if is_dense { wave } else { scout(&mut flow.graph, wave)? };
        flow.admit_all(&sources)?;
        // Sources of one wave pay for neighbours that they share, so it should not dominate too much.
        let left = flow.graph.sets.undominated.len() as usize;
        let affordable = size * left / (2 * (before - left)).max(1);
        size = affordable.clamp(smallest, (2 * size).min(LARGEST_WAVE * flow.graph.width));
    }
    Ok(())
}

/// Joins the vertices that one comparison admits, and returns the others.
fn join_leaning(graph: &mut Learned<'_>, mut wave: Vec<u32>, bound: u32) -> Result<Vec<u32>, Halt> {
    let Some(set) = support(&graph.core, &graph.sets, graph.least_degree, bound) else {
        return Ok(wave);
    };
    for vertex in leaning(graph.searcher.oracle, graph.searcher.vertices, &wave, set)? {
        graph.join_core(vertex, bound);
    }
    wave.retain(|&vertex| !graph.core.contains(vertex));
    Ok(wave)
}

/// Each vertex, or in its place a neighbour outside the core that has at least its degree.
fn scout(graph: &mut Learned<'_>, mut wave: Vec<u32>) -> Result<Vec<u32>, Halt> {
    let unknown = wave.iter().filter(|&&vertex| graph.known_degree(vertex) == 0);
    graph.learn(&Vec::from_iter(unknown.map(|&vertex| Want::some(vertex, 1))), Purpose::Scout)?;
    let rival = |(at, &vertex)| {
        let neighbour =
            graph.neighbours(vertex).next().filter(|&other| !graph.core.contains(other))?;
        Some((at, [neighbour, vertex]))
    };
    let rivals: Vec<(usize, [u32; 2])> = wave.iter().enumerate().filter_map(rival).collect();
    let mut answers = Vec::new();
    ask_all(graph.searcher.oracle, rivals.iter().map(|&(_, pair)| Degrees(pair)), &mut answers)?;
    for ((at, [neighbour, _]), answer) in rivals.into_iter().zip(answers) {
        if answer.is_ge() {
            wave[at] = neighbour;
        }
    }
    let mut seen = ahash::AHashSet::new();
    wave.retain(|&source| seen.insert(source));
    Ok(wave)
}

/// Counts the edges of the sources that are short of paths, and then gives their neighbours a way on.
pub(super) fn prepare_paths(
    graph: &mut Learned<'_>,
    sources: &[u32],
    bound: u32,
) -> Result<(), Halt> {
    let is_next_to_core = |graph: &Learned<'_>, vertex: u32| graph.sets.sinks.contains(vertex);
    let missing = |graph: &Learned<'_>, source: u32| {
        let direct = graph.neighbours(source).filter(|&head| is_next_to_core(graph, head)).count();
        bound.saturating_sub(direct as u32)
    };
    let short = sources.iter().map(|&source| (source, missing(graph, source)));
    let counted =
        short.filter(|&(source, missing)| is_worth_counting(missing, graph.unnamed_edges(source)));
    graph.count_sinks(&Vec::from_iter(
        counted.map(|(source, missing)| Want::some(source, missing as usize)),
    ))?;

    let mut heads = Vec::new();
    for &source in sources {
        let lacking = missing(graph, source).saturating_sub(graph.unnamed_edges(source));
        let far = graph.neighbours(source).filter(|&head| !is_next_to_core(graph, head));
        heads.extend(far.take(lacking as usize));
    }
    heads.sort_unstable();
    heads.dedup();
    graph.learn(&Vec::from_iter(heads.into_iter().map(|head| Want::some(head, 1))), Purpose::Sink)
}
