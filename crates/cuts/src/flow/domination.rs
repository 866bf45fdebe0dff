//! The main loop: sources join the core until every vertex is in it or next to it.
//!
//! Sources come in *waves*, whose edges are learned together. At a width of 1 a wave is one vertex.

use cmpopt_oracle::driver::Halt;
use cmpopt_oracle::order::ask_all;

use super::learned::{Among, Learned, Want};
use super::tuning::{DENSE_ONE_IN, SOURCES_PER_LANE};
use super::{Flow, FlowMechanism};
use crate::singletons::Degrees;

/// Takes the undominated vertices in this `order`.
pub(super) fn dominate(flow: &mut Flow<'_>, order: &[u32]) -> Result<(), Halt> {
    let is_dense = flow.graph.least_degree > flow.graph.searcher.vertices / DENSE_ONE_IN;
    let largest = 1 + SOURCES_PER_LANE * (flow.graph.width - 1);
    let mut size = 1;
    let mut order = order.iter().copied();
    while flow.graph.bound > 0 {
        let undominated = flow.graph.set(Among::Undominated);
        let before = undominated.len() as usize;
        let waiting = order.by_ref().filter(|&vertex| undominated.contains(vertex));
        let mut wave = Vec::from_iter(waiting.take(size));
        if wave.is_empty() {
            break;
        }
        flow.graph.join_by_half_degree(&wave)?;
        wave.retain(|&vertex| !flow.graph.core.contains(vertex));
        if flow.graph.switches.takes(FlowMechanism::Scouting, !is_dense) {
            scout(&mut flow.graph, &mut wave)?;
        }
        flow.admit(&wave)?;
        // Sources pay for the neighbours that they share, so a wave should dominate under half of the rest.
        let left = flow.graph.set(Among::Undominated).len() as usize;
        let affordable = size * left / (2 * (before - left)).max(1);
        size = affordable.clamp(1 + usize::from(is_dense), 2 * size).min(largest);
    }
    Ok(())
}

/// Replaces each vertex by a neighbour outside the core, if that has the higher degree and so dominates more.
fn scout(graph: &mut Learned<'_>, wave: &mut Vec<u32>) -> Result<(), Halt> {
    graph.find_tipping_points(wave.iter().copied())?;
    let unknown = wave.iter().filter(|&&vertex| graph.known_degree(vertex) == 0);
    let wanted = Vec::from_iter(unknown.map(|&vertex| Want::new(vertex, 1)));
    graph.learn(&wanted, Among::All)?;

    let mut rivals = Vec::new();
    for vertex in wave.iter_mut() {
        let neighbour = graph.neighbours(*vertex).next();
        if let Some(neighbour) = neighbour.filter(|&other| !graph.core.contains(other)) {
            rivals.push((neighbour, vertex));
        }
    }
    let questions = rivals.iter().map(|(neighbour, vertex)| Degrees([*neighbour, **vertex]));
    let mut answers = Vec::new();
    ask_all(graph.searcher.oracle, questions, &mut answers)?;
    for ((neighbour, vertex), answer) in rivals.into_iter().zip(answers) {
        if answer.is_ge() {
            *vertex = neighbour;
        }
    }
    wave.sort_unstable();
    wave.dedup();
    Ok(())
}
