//! Growing the core along the numbering, where that follows the graph's shape, as in most meshes.
//!
//! One question for each vertex says whether half of its edges go to earlier ones. Those that *lean* so
//! join the core as it passes, with no edge named. Only the others need a flow, and a short one. The same
//! answers serve a sweep from the last vertex to the first.

use std::cmp::Ordering;
use std::ops::Range;

use cmpopt_oracle::driver::{Ask, Halt};
use cmpopt_oracle::order::ask_all;

use super::learned::{Learned, Purpose, Want};
use super::{Flow, Shortcut};
use crate::search::{Probe, RankSet};

/// The sample is one vertex in this many, and its size is in this range or else not worth it.
const SAMPLED_ONE_IN: usize = 32;
const SAMPLE: Range<usize> = 24..257;

/// About how many comparisons a vertex takes that needs `bound` paths.
fn source_cost(bound: u32) -> usize {
    15 * (bound as usize + 1)
}

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Forward,
    Backward,
}

impl Direction {
    /// Whether a vertex leans on those behind it, given how it leans on the earlier ones.
    fn passes(self, lean: Ordering) -> bool {
        if self == Self::Forward { lean.is_ge() } else { lean.is_le() }
    }

    /// Whether so few of `leans` fail that their flows beat the other methods at their best.
    fn is_affordable(self, leans: &[Ordering], bound: u32) -> bool {
        let failures = leans.iter().filter(|&&lean| !self.passes(lean)).count();
        let usual_per_vertex = (3 + 3 * bound as usize).min(14);
        (failures + 1) * source_cost(bound) <= usual_per_vertex * leans.len()
    }

    /// The vertices that come before `vertex`, and those that come after.
    fn around(self, vertex: u32, vertices: u32) -> [Range<u32>; 2] {
        let [earlier, later] = [0..vertex, vertex + 1..vertices];
        if self == Self::Forward { [earlier, later] } else { [later, earlier] }
    }
}

/// Sweeps the graph if few vertices need a flow, and says whether it has. `order` is a random one.
pub(super) fn sweep(flow: &mut Flow<'_>, order: &[u32], shortcut: Shortcut) -> Result<bool, Halt> {
    let n = flow.graph.searcher.vertices;
    let Some(direction) = choose_direction(flow, order, shortcut)? else { return Ok(false) };
    let leans = leans(flow.graph.searcher.oracle, n, 0..n)?;
    if !shortcut.is_taken(direction.is_affordable(&leans, flow.bound)) {
        return Ok(false);
    }

    let at = |step: u32| if direction == Direction::Forward { step } else { n - 1 - step };
    let sources =
        Vec::from_iter((1..n).filter(|&step| !direction.passes(leans[at(step) as usize])));
    flow.graph.replace_core(RankSet::empty(n));
    let mut passed = 0;
    for wave in sources.chunks(flow.graph.wave()) {
        let vertices = Vec::from_iter(wave.iter().map(|&step| at(step)));
        prepare(&mut flow.graph, &vertices, direction, flow.bound)?;
        for &step in wave {
            for step in passed..step {
                flow.graph.join_core(at(step), flow.bound);
            }
            flow.connect(at(step), false)?;
            passed = step + 1;
        }
        if flow.bound == 0 {
            break;
        }
    }
    Ok(true)
}

/// A direction in which a sample of the vertices sweeps well.
fn choose_direction(
    flow: &mut Flow<'_>,
    order: &[u32],
    shortcut: Shortcut,
) -> Result<Option<Direction>, Halt> {
    let n = flow.graph.searcher.vertices;
    let sample = &order[..(order.len() / SAMPLED_ONE_IN).min(SAMPLE.end - 1)];
    let can_tell = SAMPLE.contains(&sample.len()) && source_cost(flow.bound) <= 4 * sample.len();
    if !shortcut.is_taken(can_tell) {
        return Ok(None);
    }
    // In a random numbering half of the vertices fail either way, which a glance shows.
    let (glance, rest) = sample.split_at(sample.len().min(SAMPLE.start));
    let mut sampled = leans(flow.graph.searcher.oracle, n, glance.iter().copied())?;
    let often = |lean| 3 * sampled.iter().filter(|&&other| other == lean).count() > glance.len();
    if !shortcut.is_taken(!often(Ordering::Less) || !often(Ordering::Greater)) {
        return Ok(None);
    }
    sampled.extend(leans(flow.graph.searcher.oracle, n, rest.iter().copied())?);

    // Either may come first. A random choice has tests reach both.
    let mut directions = [Direction::Forward, Direction::Backward];
    directions.rotate_left(order[0] as usize % 2);
    for direction in directions {
        let failures = sample.iter().zip(&sampled).filter(|(_, lean)| !direction.passes(**lean));
        let sources = Vec::from_iter(failures.map(|(&vertex, _)| vertex));
        let suits = direction.is_affordable(&sampled, flow.bound)
            && look_back(&mut flow.graph, &sources, direction)?;
        if shortcut.is_taken(suits) {
            return Ok(Some(direction));
        }
    }
    Ok(None)
}

/// Whether each of `sources` has an edge back. One that has none may be far from the core.
fn look_back(graph: &mut Learned<'_>, sources: &[u32], direction: Direction) -> Result<bool, Halt> {
    let n = graph.searcher.vertices;
    let back =
        |&vertex: &u32| Want { vertex, count: 1, within: direction.around(vertex, n)[0].clone() };
    let wanted = Vec::from_iter(sources.iter().map(back));
    graph.learn(&wanted, Purpose::Whole)?;
    Ok(wanted
        .iter()
        .all(|want| graph.neighbours(want.vertex).any(|other| want.within.contains(&other))))
}

/// How each of `some` vertices leans on the earlier ones.
fn leans(
    oracle: &mut dyn Ask,
    vertices: u32,
    some: impl Iterator<Item = u32> + Clone,
) -> Result<Vec<Ordering>, Halt> {
    let probes = some.map(|vertex| Probe::prefix(vertices, vertex, vertex));
    let mut answers = Vec::new();
    ask_all(oracle, probes.clone().filter(|probe| probe.foregone().is_none()), &mut answers)?;
    let mut answers = answers.into_iter();
    Ok(probes.filter_map(|probe| probe.foregone().or_else(|| answers.next())).collect())
}

/// Learns the paths that `sources` are likely to take: edges back, and then a step ahead and an edge back.
fn prepare(
    graph: &mut Learned<'_>,
    sources: &[u32],
    direction: Direction,
    bound: u32,
) -> Result<(), Halt> {
    let n = graph.searcher.vertices;
    let [behind, ahead] =
        [0, 1].map(|side| move |source| direction.around(source, n)[side].clone());
    let known = |graph: &Learned<'_>, vertex, within: Range<u32>| {
        graph.neighbours(vertex).filter(|other| within.contains(other)).count()
    };
    let lacking = |graph: &Learned<'_>, source, within| {
        (bound as usize).saturating_sub(known(graph, source, within))
    };

    let back = |&vertex: &u32| Want {
        vertex,
        count: lacking(graph, vertex, behind(vertex)),
        within: behind(vertex),
    };
    graph.learn(
        &Vec::from_iter(sources.iter().map(back).filter(|want| want.count > 0)),
        Purpose::Whole,
    )?;
    let on =
        |&vertex: &u32| Want { vertex, count: lacking(graph, vertex, 0..n), within: ahead(vertex) };
    graph.learn(
        &Vec::from_iter(sources.iter().map(on).filter(|want| want.count > 0)),
        Purpose::Whole,
    )?;

    let mut wanted = Vec::new();
    for &source in sources {
        let heads = graph.neighbours(source).filter(|head| ahead(source).contains(head));
        let (open, closed): (Vec<u32>, Vec<u32>) =
            heads.partition(|&head| known(graph, head, behind(source)) > 0);
        let needed = lacking(graph, source, behind(source)).saturating_sub(open.len());
        wanted.extend(closed.into_iter().take(needed).map(|vertex| Want {
            vertex,
            count: 1,
            within: behind(source),
        }));
    }
    wanted.sort_by_key(|want| want.vertex);
    wanted.dedup_by_key(|want| want.vertex);
    graph.learn(&wanted, Purpose::Whole)
}
