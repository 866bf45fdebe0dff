//! Shortest paths, by A*.
//!
//! The distances to the target are found once for each criterion alone, and each sign that its weight
//! may have. Their weighted sum is a consistent lower bound under any weights. It aims the search,
//! and makes it right where arcs are negative. Where none is, [`Landmarks`] sharpen it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cmpopt_cancel::{checkpoint, in_pool};
use cmpopt_core::{Element, Error};
use cmpopt_kernels::graph::Buckets;
use rayon::prelude::*;

use super::Criteria;
use super::cost::Cost;
use super::distances::{Step, Steps, bellman_ford, dijkstra};
use super::landmarks::Landmarks;
use super::memo::Memo;
use crate::Integer;

/// The part of a graph that lies on walks from a source to a target.
#[derive(Clone, Debug)]
pub(super) struct Network {
    pub ends: [u32; 2],
    pub undirected: bool,
    /// Whether each vertex is on such a walk.
    is_on_way: Vec<bool>,
    steps: Steps,
    /// The steps into each vertex, unless some length is negative.
    back: Option<Steps>,
    /// Each criterion with each sign, 1 or -1, that its weight may have.
    axes: Vec<(usize, i8)>,
    /// Vertex by vertex, its distance to the target along each axis.
    distances: Vec<i128>,
    /// The arcs' amounts and those distances again, if they fit. A search mostly waits for them to be read.
    narrow: Option<[Vec<i32>; 2]>,
}

fn narrowed<'n>(numbers: impl IntoIterator<Item = &'n i128>) -> Option<Vec<i32>> {
    numbers.into_iter().map(|&number| number.try_into().ok()).collect()
}

/// Row `at` of a table with so many `columns`.
#[inline]
fn row<T>(table: &[T], columns: usize, at: u32) -> &[T] {
    &table[at as usize * columns..][..columns]
}

/// The vertices that `steps` reach from `start`.
fn reach(vertices: usize, steps: &Steps, start: u32) -> Vec<bool> {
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
        let has_negative = |&(criterion, sign): &(usize, i8)| {
            criteria.rows().any(|amounts| i128::from(sign) * amounts[criterion] < 0)
        };
        let along = |axis @ &(criterion, sign): &(usize, i8)| {
            let length = |arc| i128::from(sign) * criteria.of(arc)[criterion];
            let find = if has_negative(axis) { bellman_ford } else { dijkstra };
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
        let back = Some(back).filter(|_| !axes.iter().any(has_negative));
        let narrow = narrowed(criteria.rows().flatten()).zip(narrowed(&distances)).map(Into::into);
        Ok(Self { ends, undirected, is_on_way, steps, back, axes, distances, narrow })
    }

    /// What `weights` on the digits come to along each axis, rounded down.
    fn rough_pulls(&self, weights: &[Integer]) -> Vec<f64> {
        let pull = |&(criterion, sign): &(usize, i8)| f64::from(sign) * weights[criterion].to_f64();
        self.axes.iter().map(|axis| pull(axis).max(0.0)).collect()
    }

    /// Places landmarks around a `batch` of weights, if the searches so far have cost enough to pay for them.
    pub fn prepare(&self, criteria: &Criteria, batch: &[&[Integer]], memo: &mut Memo) {
        let vertices = self.is_on_way.len();
        let axes = self.axes.len();
        let Some(back) = &self.back else { return };
        if !memo.is_due(batch.len(), axes * vertices) {
            return;
        }
        let [source, target] = self.ends;
        let pulls = |weights: &&[Integer]| self.rough_pulls(&criteria.on_digits(weights));
        let from_source = row(&self.distances, axes, source);
        let scales = from_source.iter().map(|&distance| 1.0 + distance as f64).collect();
        let amounts = || {
            let along = |amounts: &[i128], axis: usize| {
                // The wide conversion is slow.
                let amount = amounts[self.axes[axis].0].unsigned_abs();
                u64::try_from(amount).map_or_else(|_| amount as f64, |small| small as f64)
            };
            criteria.rows().flat_map(|row| (0..axes).map(move |axis| along(row, axis))).collect()
        };
        let batch = Vec::from_iter(batch.iter().map(pulls));
        if let Some(placed) = Landmarks::around(&batch, scales, amounts, (vertices, back, target)) {
            memo.keep(placed);
        }
    }

    /// The arcs of a shortest path, in the order of travel. The `weights` are the `exact` ones in a quicker type.
    pub fn shortest<C: Cost>(
        &self,
        criteria: &Criteria,
        exact: &[Integer],
        weights: &[C],
        memo: &Memo,
    ) -> Option<Vec<Element>> {
        let [source, target] = self.ends;
        if !self.is_on_way[source as usize] {
            return None;
        }
        let pull = |&(criterion, sign): &(usize, i8)| {
            let weight = weights[criterion].clone();
            if sign > 0 { weight } else { -weight }.max(C::default())
        };
        let pulls: Vec<C> = self.axes.iter().map(pull).collect();
        let by_axes = |vertex: u32| match &self.narrow {
            Some([_, distances]) => C::weigh(&pulls, row(distances, pulls.len(), vertex)),
            None => C::weigh(&pulls, row(&self.distances, pulls.len(), vertex)),
        };
        let length = |arc: Element| match &self.narrow {
            Some([amounts, _]) => C::weigh(weights, row(amounts, weights.len(), arc)),
            None => C::weigh(weights, criteria.of(arc)),
        };
        let sharper = memo.best_bound(&self.rough_pulls(exact), source);
        let sharper = sharper.filter(|sharper| C::from_f64(sharper.at(source)) > by_axes(source));
        // Rounding can leave it slightly inconsistent, so a vertex may be scanned again.
        let bound = |vertex: u32| match &sharper {
            Some(sharper) => C::from_f64(sharper.at(vertex)),
            None => by_axes(vertex),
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
        let has_no_negative = self.back.is_some();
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
                let known = (numbers[to as usize] as usize).checked_sub(1);
                if has_no_negative && known.is_some_and(|at| labels[at].cost <= cost_here) {
                    continue;
                }
                let cost = length(arc).plus(&cost_here);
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

        memo.count_work(labels.len());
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
