//! The main loop: sources join the core until every vertex is in it or next to it.
//!
//! Sources come in *waves*, whose edges are learned together. At a width of 1 a wave is one vertex.

use cmpopt_core::driver::Halt;
use cmpopt_core::order::ask_all;

use super::learned::{Among, Learned, Want};
use super::tuning::{
    BOTTLENECK_COST, CREDIT_PER_DOMINATED, CREDIT_PER_WAVE, DENSE_ONE_IN, FIRST_CREDIT_ONE_IN,
    SOURCE_COST, SOURCES_PER_LANE, SPREADING_LEAST_VERTICES, TRIED_PER_UNSETTLED,
    WAVES_BEFORE_LIGHTEST,
};
use super::{Flow, FlowMechanism};
use crate::singletons::Degrees;

/// Takes the undominated vertices in this `order`. All edges of `root` and of `lightest` are learned.
pub(super) fn dominate(
    flow: &mut Flow<'_>,
    order: &[u32],
    root: u32,
    lightest: u32,
) -> Result<(), Halt> {
    flow.enter("domination");
    let n = flow.graph.searcher.vertices;
    let is_dense = flow.graph.least_degree > n / DENSE_ONE_IN;
    // Paths are long if two steps, even at the root's degree, reach only a part of the graph.
    let degree = flow.graph.known_degree(root);
    let has_long_paths =
        n >= SPREADING_LEAST_VERTICES && u64::from(degree).pow(2) < 2 * u64::from(n);
    // A vertex of least degree is the likeliest to lie behind a small cut, which would make later flows cheap.
    let lightest_wave =
        if is_dense { Some(0) } else { (!has_long_paths).then_some(WAVES_BEFORE_LIGHTEST) };
    // In a regular graph every edge of a source has to start a path, and those that face outwards are long.
    let suits = has_long_paths && degree > flow.graph.least_degree;
    let spreads = flow.graph.switches.takes(FlowMechanism::Spreading, suits);
    let mut credit = i64::from(n / FIRST_CREDIT_ONE_IN);
    let mut tried = Vec::new();

    let largest = 1 + SOURCES_PER_LANE * (flow.graph.width - 1);
    let mut size = 1;
    let mut order = order.iter().copied();
    for number in 0.. {
        if lightest_wave == Some(number) {
            flow.connect_one(lightest, true)?;
        }
        if spreads {
            flow.graph.is_spreading = true;
            credit = spread(flow, &mut tried, credit + CREDIT_PER_WAVE)?;
            flow.graph.is_spreading = false;
        }
        let before = flow.unsettled();
        flow.count_down(before);
        if before == 0 {
            break;
        }
        let undominated = flow.graph.set(Among::Undominated);
        let waiting = order.by_ref().filter(|&vertex| undominated.contains(vertex));
        let mut wave = Vec::from_iter(waiting.take(size));
        if wave.is_empty() {
            break;
        }
        flow.graph.join_by_half_degree(&wave)?;
        wave.retain(|&vertex| !flow.graph.core.contains(vertex));
        if flow.graph.switches.takes(FlowMechanism::Scouting, !is_dense && !wave.is_empty()) {
            scout(&mut flow.graph, &mut wave)?;
        }
        flow.admit(&wave)?;
        // Sources pay for the neighbours that they share, so a wave should dominate under half of the rest.
        let left = flow.unsettled();
        let affordable = size.saturating_mul(left) / (2 * (before - left)).max(1);
        size = affordable.clamp(1 + usize::from(is_dense), 2 * size).min(largest);
    }
    Ok(())
}

/// Takes sources next to the core, whose paths are short, for as long as they pay. Gives the `credit` that is left.
/// `tried` has the vertices that have been taken from the frontier.
fn spread(flow: &mut Flow<'_>, tried: &mut Vec<u32>, mut credit: i64) -> Result<i64, Halt> {
    let count = flow.graph.searches_at_once();
    let mut sources = Vec::new();
    while credit > 0 && flow.unsettled() > 0 {
        let unsettled = flow.unsettled();
        flow.count_down(unsettled);
        let is_much_left = tried.len() <= TRIED_PER_UNSETTLED * unsettled;
        let reached = flow.paths.reached_in_all;
        if !flow.graph.frontier.is_empty() {
            take_newest(&mut flow.graph.frontier, count, &mut sources);
            tried.extend(&sources);
            credit -= sources.len() as i64;
            flow.graph.retain_facing_outwards(&mut sources)?;
        } else if !tried.is_empty()
            && flow.graph.switches.takes(FlowMechanism::Bottlenecks, is_much_left)
        {
            take_newest(tried, count, &mut sources);
            credit -= BOTTLENECK_COST * sources.len() as i64;
            sources = undominated_neighbours(&mut flow.graph, &sources)?;
        } else {
            break;
        }
        if !sources.is_empty() {
            flow.graph.learn_all(&sources, Among::Undominated)?;
            if flow.graph.follows_chains() {
                // A link has half of its edges into the core, while its second path is a whole cycle.
                let links = sources.iter().filter(|&&it| flow.graph.may_join_by_half_degree(it));
                flow.graph.join_by_half_degree(&Vec::from_iter(links.copied()))?;
            }
            flow.connect_all(&sources)?;
        }
        credit += CREDIT_PER_DOMINATED * (unsettled - flow.unsettled()) as i64;
        credit -= SOURCE_COST * sources.len() as i64;
        credit -= flow.paths.reached_in_all - reached;
    }
    Ok(credit)
}

/// Replaces `taken` with up to `count` of `vertices`. The newest comes first: it sticks out from the core, where an
/// even front would face nowhere. The others lie far apart in the list, and so share few neighbours.
fn take_newest(vertices: &mut Vec<u32>, count: usize, taken: &mut Vec<u32>) {
    taken.clear();
    if count == 1 {
        taken.extend(vertices.pop());
    } else {
        let stride = vertices.len().div_ceil(count).max(2);
        taken.extend((0..vertices.len()).rev().step_by(stride).map(|at| vertices.swap_remove(at)));
    }
}

/// One for each of `vertices` that has any, without repeats.
fn undominated_neighbours(graph: &mut Learned<'_>, vertices: &[u32]) -> Result<Vec<u32>, Halt> {
    let wanted = Vec::from_iter(vertices.iter().map(|&vertex| Want::new(vertex, 1)));
    graph.learn(&wanted, Among::Undominated)?;
    let is_undominated = |&vertex: &u32| graph.set(Among::Undominated).contains(vertex);
    let found = vertices.iter().filter_map(|&vertex| graph.neighbours(vertex).find(is_undominated));
    let mut found = Vec::from_iter(found);
    found.sort_unstable();
    found.dedup();
    Ok(found)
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
