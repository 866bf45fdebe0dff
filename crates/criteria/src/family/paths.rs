//! Shortest paths, by A*.
//!
//! The distances to the target are found once for each criterion alone, and each sign that its weight
//! may have. Their weighted sum is a consistent lower bound under any weights. It aims the search,
//! and makes it right where arcs are negative.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use cmpopt_cancel::{checkpoint, in_pool};
use cmpopt_kernels::graph::Buckets;
use cmpopt_oracle::{Element, Error};
use rayon::prelude::*;

use super::Criteria;
use super::cost::Cost;

#[derive(Clone, Copy, Debug, Default)]
struct Step {
    to: u32,
    arc: Element,
}

/// The part of a graph that lies on walks from a source to a target.
#[derive(Clone, Debug)]
pub(super) struct Network {
    pub ends: [u32; 2],
    pub undirected: bool,
    /// Whether each vertex is on such a walk.
    is_on_way: Vec<bool>,
    steps: Buckets<Step>,
    /// Each criterion with each sign, 1 or -1, that its weight may have.
    axes: Vec<(usize, i8)>,
    /// Vertex by vertex, its distance to the target along each axis.
    distances: Vec<i128>,
}

/// The vertices that `steps` reach from `start`.
fn reach(vertices: usize, steps: &Buckets<Step>, start: u32) -> Vec<bool> {
    let mut is_reached = vec![false; vertices];
    let mut stack = vec![start];
    while let Some(vertex) = stack.pop() {
        if !std::mem::replace(&mut is_reached[vertex as usize], true) {
            stack.extend(steps.get(vertex).iter().map(|step| step.to));
        }
    }
    is_reached
}

impl Network {
    pub fn new(
        vertices: usize,
        arcs: &[[u32; 2]],
        ends: [u32; 2],
        undirected: bool,
        criteria: &Criteria,
    ) -> Result<Self, Error> {
        let [source, target] = ends;
        // The steps between `kept` vertices, out of each or with `backward` into it.
        let steps = |kept: &[bool], backward: bool| {
            let listed = arcs.iter().zip(0..);
            let within = listed.filter(|([u, v], _)| kept[*u as usize] && kept[*v as usize]);
            let steps = within.flat_map(|(&[u, v], arc)| {
                let forward = (undirected || !backward).then_some((u, Step { to: v, arc }));
                forward
                    .into_iter()
                    .chain((undirected || backward).then_some((v, Step { to: u, arc })))
            });
            Buckets::new(vertices, steps)
        };
        let is_reached = reach(vertices, &steps(&vec![true; vertices], false), source);
        let back = steps(&is_reached, true);
        let mut is_on_way = reach(vertices, &back, target);
        is_on_way[target as usize] = is_reached[target as usize];

        let signs = criteria.owners().map(|criterion| criterion.sign.directions());
        let axes: Vec<(usize, i8)> = (signs.enumerate())
            .flat_map(|(criterion, signs)| signs.iter().map(move |&sign| (criterion, sign)))
            .collect();
        let along = |&(criterion, sign): &(usize, i8)| {
            let length = |arc| i128::from(sign) * criteria.of(arc)[criterion];
            let has_negative = (0..arcs.len() as Element).any(|arc| length(arc) < 0);
            let find = if has_negative { bellman_ford } else { dijkstra };
            find(vertices, &back, target, &length)
        };
        let found: Vec<_> =
            in_pool(|relay| axes.par_iter().map(|axis| relay.task(|| along(axis))).collect());
        let mut distances = vec![0; vertices * axes.len()];
        for (axis, (found, &(criterion, sign))) in found.into_iter().zip(&axes).enumerate() {
            let name = &criteria.owner(criterion).name;
            let found = found.map_err(|cycle| match criteria.is_split(criterion) {
                // The cycle may be negative in these digits alone.
                true => Error::Invalid(format!(
                    "{name:?} may improve a walk, and then is limited to 36 digits"
                )),
                false => ill_posed(name, sign, &cycle),
            })?;
            for (vertex, distance) in found.into_iter().enumerate() {
                distances[vertex * axes.len() + axis] = distance.unwrap_or(0);
            }
        }
        let steps = steps(&is_on_way, false);
        Ok(Self { ends, undirected, is_on_way, steps, axes, distances })
    }

    /// The arcs of a shortest path, in the order of travel.
    pub fn shortest<C: Cost>(&self, criteria: &Criteria, weights: &[C]) -> Option<Vec<Element>> {
        let [source, target] = self.ends;
        if !self.is_on_way[source as usize] {
            return None;
        }
        let pull = |&(criterion, sign): &(usize, i8)| {
            let weight = weights[criterion].clone();
            if sign > 0 { weight } else { -weight }.max(C::default())
        };
        let pulls: Vec<C> = self.axes.iter().map(pull).collect();
        let bound = |vertex: u32| {
            C::weigh(&pulls, &self.distances[vertex as usize * pulls.len()..][..pulls.len()])
        };

        /// The best known way to a vertex.
        struct Label<C> {
            cost: C,
            /// The cost with the bound on the rest of the way.
            estimate: C,
            back: Step,
        }
        // Most vertices get no label, and zeroed memory that is never touched costs nothing.
        let mut numbers = vec![0u32; self.is_on_way.len()];
        numbers[source as usize] = 1;
        let mut labels =
            vec![Label { cost: C::default(), estimate: bound(source), back: Step::default() }];
        let mut queue = BinaryHeap::from([Reverse((bound(source), source))]);
        while let Some(Reverse((estimate, vertex))) = queue.pop() {
            checkpoint();
            let label = &labels[numbers[vertex as usize] as usize - 1];
            if vertex == target {
                break;
            } else if estimate > label.estimate {
                continue;
            }
            let cost_here = label.cost.clone();
            for &Step { to, arc } in self.steps.get(vertex) {
                let cost = C::weigh(weights, criteria.of(arc)).plus(&cost_here);
                let known = (numbers[to as usize] as usize).checked_sub(1);
                if known.is_some_and(|at| labels[at].cost <= cost) {
                    continue;
                }
                let estimate = bound(to).plus(&cost);
                queue.push(Reverse((estimate.clone(), to)));
                let label = Label { cost, estimate, back: Step { to: vertex, arc } };
                match known {
                    Some(at) => labels[at] = label,
                    None => {
                        labels.push(label);
                        numbers[to as usize] = labels.len() as u32;
                    }
                }
            }
        }

        let mut path = Vec::new();
        let mut at = target;
        while at != source {
            let back = labels[numbers[at as usize] as usize - 1].back;
            path.push(back.arc);
            at = back.to;
        }
        path.reverse();
        Some(path)
    }
}

fn ill_posed(name: &str, sign: i8, cycle: &[Element]) -> Error {
    let effect = if sign > 0 { "lowers" } else { "raises" };
    let more = if cycle.len() > 12 { " and more" } else { "" };
    Error::Invalid(format!(
        "no path is best: a walk {effect} {name:?}, which may be an improvement, \
         each time it goes round the edges {:?}{more}, counted from 0",
        &cycle[..cycle.len().min(12)]
    ))
}

type Length<'a> = &'a dyn Fn(Element) -> i128;
/// The distance of each vertex that is reached, or else a negative cycle.
type Distances = Result<Vec<Option<i128>>, Vec<Element>>;

fn dijkstra(vertices: usize, steps: &Buckets<Step>, start: u32, length: Length<'_>) -> Distances {
    let mut distances = vec![None; vertices];
    let mut queue = BinaryHeap::from([Reverse((0, start))]);
    while let Some(Reverse((distance, vertex))) = queue.pop() {
        if distances[vertex as usize].is_none() {
            distances[vertex as usize] = Some(distance);
            let open =
                steps.get(vertex).iter().filter(|step| distances[step.to as usize].is_none());
            queue.extend(open.map(|step| Reverse((distance + length(step.arc), step.to))));
        }
    }
    Ok(distances)
}

fn bellman_ford(
    vertices: usize,
    steps: &Buckets<Step>,
    start: u32,
    length: Length<'_>,
) -> Distances {
    let mut distances = vec![None::<i128>; vertices];
    let mut parents = vec![None; vertices];
    let mut is_queued = vec![false; vertices];
    distances[start as usize] = Some(0);
    let mut queue = VecDeque::from([start]);
    let mut scans = 0;
    while let Some(vertex) = queue.pop_front() {
        is_queued[vertex as usize] = false;
        let here = distances[vertex as usize].unwrap_or_default();
        for &Step { to, arc } in steps.get(vertex) {
            let distance = here.saturating_add(length(arc));
            if distances[to as usize].is_none_or(|known| distance < known) {
                distances[to as usize] = Some(distance);
                parents[to as usize] = Some(Step { to: vertex, arc });
                if !std::mem::replace(&mut is_queued[to as usize], true) {
                    queue.push_back(to);
                }
            }
        }
        // A negative cycle shows among the parents sooner or later, and looking now and then is cheap.
        scans += 1;
        if scans % vertices == 0 || queue.is_empty() {
            cycle_among(&parents).map_or(Ok(()), Err)?;
        }
    }
    Ok(distances)
}

/// The arcs of a cycle of `parents`.
fn cycle_among(parents: &[Option<Step>]) -> Option<Vec<Element>> {
    let climb =
        |from: usize| std::iter::successors(parents[from], |step| parents[step.to as usize]);
    let mut reached_from = vec![None; parents.len()];
    for first in 0..parents.len() {
        for Step { to, .. } in climb(first) {
            match reached_from[to as usize].replace(first) {
                None => {}
                Some(earlier) if earlier != first => break,
                Some(_) => {
                    let length = climb(to as usize).position(|step| step.to == to)? + 1;
                    return Some(climb(to as usize).take(length).map(|step| step.arc).collect());
                }
            }
        }
    }
    None
}
