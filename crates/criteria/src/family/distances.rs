//! Exact distances from one vertex to all others.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use cmpopt_core::Element;
use cmpopt_kernels::graph::Buckets;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Step {
    pub to: u32,
    pub arc: Element,
}

pub(super) type Steps = Buckets<Step>;

type Length<'a> = &'a dyn Fn(Element) -> i128;
/// The distance of each vertex that is reached, or else a negative cycle.
type Distances = Result<Vec<Option<i128>>, Vec<Element>>;

pub(super) fn dijkstra(
    vertices: usize,
    steps: &Steps,
    start: u32,
    length: Length<'_>,
) -> Distances {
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

pub(super) fn bellman_ford(
    vertices: usize,
    steps: &Steps,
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
