//! Growing the core along the numbering, where that follows the graph's shape, as in many meshes.
//!
//! A vertex with half of its edges into the core may join it, since moving it to the core's side makes no
//! cut worse. One question for each vertex says whether half of its edges go to earlier ones. Only the
//! others need a flow, and a short one. The same answers serve a sweep from the last vertex to the first.

use std::cmp::Ordering;
use std::ops::Range;

use cmpopt_core::driver::Halt;

use super::learned::{Among, Learned, Want};
use super::tuning::{PATH_COST, SWEEP_REACH, SWEEP_SAMPLE, SWEEP_SAMPLED_ONE_IN, USUAL_COST};
use super::{Flow, FlowMechanism};
use crate::search::{Probe, RankSet, Searcher};

/// A way through the vertices. Its value is the answer of one that has under half of its edges behind it.
#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Forward = Ordering::Less as isize,
    Backward = Ordering::Greater as isize,
}

impl Direction {
    fn needs_flow(self, answer: Ordering) -> bool {
        answer as isize == self as isize
    }

    /// The vertices that come after `vertex`.
    fn ahead(self, vertex: u32, vertices: u32) -> Range<u32> {
        if self == Self::Forward { vertex + 1..vertices } else { 0..vertex }
    }

    /// The vertices that come before `vertex`.
    fn behind(self, vertex: u32, vertices: u32) -> Range<u32> {
        if self == Self::Forward { 0..vertex } else { vertex + 1..vertices }
    }
}

/// Sweeps the graph if few vertices need a flow, and then says whether it came to the end. It stops early if its flows
/// prove long, since each later one would be as long. `order` is a random one.
pub(super) fn sweep(flow: &mut Flow<'_>, order: &[u32]) -> Result<Option<bool>, Halt> {
    flow.enter("sweep");
    let graph = &mut flow.graph;
    let n = graph.searcher.vertices;
    let Some(direction) = choose_direction(graph, order)? else { return Ok(None) };
    let answers = compare_with_earlier(&mut graph.searcher, 0..n)?;
    if !graph.switches.takes(FlowMechanism::Sweep, is_affordable(graph, direction, &answers)) {
        return Ok(None);
    }

    let mut vertices = Vec::from_iter(0..n);
    if direction == Direction::Backward {
        vertices.reverse();
    }
    let needs_flow = |vertex: &u32| direction.needs_flow(answers[*vertex as usize]);
    let sources = Vec::from_iter(vertices[1..].iter().copied().filter(needs_flow));
    graph.replace_core(RankSet::empty(n));
    let mut passing = vertices.into_iter();
    for wave in sources.chunks(flow.graph.searches_at_once()) {
        flow.count_down(passing.len());
        learn_likely_paths(&mut flow.graph, wave, direction)?;
        for &source in wave {
            for vertex in passing.by_ref().take_while(|&vertex| vertex != source) {
                flow.graph.join_core(vertex);
            }
            if flow.paths.reached_in_all > SWEEP_REACH * i64::from(n) {
                return Ok(Some(false));
            }
            flow.connect_one(source, false)?;
        }
    }
    Ok(Some(true))
}

/// A direction in which the first few vertices of `order` sweep well.
fn choose_direction(graph: &mut Learned<'_>, order: &[u32]) -> Result<Option<Direction>, Halt> {
    let sample = &order[..(order.len() / SWEEP_SAMPLED_ONE_IN).min(SWEEP_SAMPLE.end - 1)];
    let can_tell = SWEEP_SAMPLE.contains(&sample.len()) && flow_cost(graph) <= 4 * sample.len();
    if !graph.switches.takes(FlowMechanism::Sweep, can_tell) {
        return Ok(None);
    }
    let answers = compare_with_earlier(&mut graph.searcher, sample.iter().copied())?;
    // Either may come first. A random choice has tests reach both.
    let mut directions = [Direction::Forward, Direction::Backward];
    directions.rotate_left(order[0] as usize % 2);
    for direction in directions {
        let failing =
            sample.iter().zip(&answers).filter(|(_, answer)| direction.needs_flow(**answer));
        let sources = failing.map(|(&vertex, _)| vertex);
        let suits = is_affordable(graph, direction, &answers)
            && have_edges_back(graph, sources, direction)?;
        if graph.switches.takes(FlowMechanism::Sweep, suits) {
            return Ok(Some(direction));
        }
    }
    Ok(None)
}

/// Whether each of `sources` has an edge back. One that has none may be far from the core.
fn have_edges_back(
    graph: &mut Learned<'_>,
    sources: impl Iterator<Item = u32>,
    direction: Direction,
) -> Result<bool, Halt> {
    let n = graph.searcher.vertices;
    let back = |vertex| Want { vertex, count: 1, within: direction.behind(vertex, n) };
    let wanted = Vec::from_iter(sources.map(back));
    graph.learn(&wanted, Among::All)?;
    let is_met = |want: &Want| graph.neighbours(want.vertex).any(|it| want.within.contains(&it));
    Ok(wanted.iter().all(is_met))
}

/// For each of `vertices`, how its edges to earlier ones compare with half of its degree.
fn compare_with_earlier(
    searcher: &mut Searcher<'_>,
    vertices: impl Iterator<Item = u32> + Clone,
) -> Result<Vec<Ordering>, Halt> {
    let n = searcher.vertices;
    searcher.ask_all(vertices.map(|vertex| Probe::prefix(n, vertex, vertex)))
}

/// About how many comparisons the flow from one source takes.
fn flow_cost(graph: &Learned<'_>) -> usize {
    PATH_COST * (graph.bound as usize + 1)
}

/// Whether the vertices with these `answers` need so few flows that a sweep beats a random order.
fn is_affordable(graph: &Learned<'_>, direction: Direction, answers: &[Ordering]) -> bool {
    let flows = answers.iter().filter(|&&answer| direction.needs_flow(answer)).count();
    // With a low bound, flows are cheaper in any order.
    let usual_cost = USUAL_COST.min(3 + 3 * graph.bound as usize);
    (flows + 1) * flow_cost(graph) <= usual_cost * answers.len()
}

/// Learns the paths that `sources` are likely to take: an edge back, or a step ahead and then an edge back.
fn learn_likely_paths(
    graph: &mut Learned<'_>,
    sources: &[u32],
    direction: Direction,
) -> Result<(), Halt> {
    let n = graph.searcher.vertices;
    let bound = graph.bound as usize;
    let back = |graph: &Learned<'_>, vertex: u32| {
        let within = direction.behind(vertex, n);
        let known = graph.neighbours(vertex).filter(|other| within.contains(other)).count();
        Want { vertex, count: bound.saturating_sub(known), within }
    };
    graph.learn(&Vec::from_iter(sources.iter().map(|&source| back(graph, source))), Among::All)?;

    let has_way_back = |graph: &Learned<'_>, vertex: u32, source: u32| {
        let behind = direction.behind(source, n);
        graph.neighbours(vertex).chain([vertex]).any(|it| behind.contains(&it))
    };
    let missing = |graph: &Learned<'_>, source: u32| {
        let ways = graph.neighbours(source).filter(|&it| has_way_back(graph, it, source));
        bound.saturating_sub(ways.count())
    };
    let ahead = |&vertex: &u32| Want {
        vertex,
        count: missing(graph, vertex),
        within: direction.ahead(vertex, n),
    };
    graph.learn(&Vec::from_iter(sources.iter().map(ahead)), Among::All)?;

    let mut wanted = Vec::new();
    for &source in sources {
        let stuck = graph.neighbours(source).filter(|&it| !has_way_back(graph, it, source));
        let mut nearest = Vec::from_iter(stuck);
        nearest.sort_by_key(|vertex| vertex.abs_diff(source));
        for vertex in nearest.into_iter().take(missing(graph, source)) {
            wanted.push(Want { vertex, count: 1, within: direction.behind(source, n) });
        }
    }
    wanted.sort_by_key(|want| want.vertex);
    wanted.dedup_by_key(|want| want.vertex);
    graph.learn(&wanted, Among::All)
}
