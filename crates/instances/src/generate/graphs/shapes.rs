//! Families in which nothing is random.

use super::families::{pairs, size};
use super::{Plan, clique};
use crate::InputError;
use crate::generate::spec::Spec;

pub(super) fn grid(spec: &Spec<'_>) -> Result<Plan, InputError> {
    let columns = size(spec, "columns", 1)?;
    let cells = size(spec, "rows", 1)? * columns;
    Plan::new(cells, 2.0 * cells as f64, move |n, edges, _| {
        let columns = columns as u32;
        for v in 0..n {
            edges.extend(((v + 1) % columns != 0).then_some([v, v + 1]));
            edges.extend((v + columns < n).then_some([v, v + columns]));
        }
    })
}

/// With fewer than three rows or columns it would have loops or parallel edges.
pub(super) fn torus(spec: &Spec<'_>) -> Result<Plan, InputError> {
    let columns = size(spec, "columns", 3)?;
    let cells = size(spec, "rows", 3)? * columns;
    Plan::new(cells, 2.0 * cells as f64, move |n, edges, _| {
        let columns = columns as u32;
        let right = |v: u32| v / columns * columns + (v + 1) % columns;
        edges.extend((0..n).flat_map(|v| [[v, right(v)], [v, (v + columns) % n]]));
    })
}

pub(super) fn hypercube(spec: &Spec<'_>) -> Result<Plan, InputError> {
    let dimension = spec.whole("dimension", 0..=25)?;
    Plan::new(1 << dimension, (dimension << dimension) as f64 / 2.0, move |n, edges, _| {
        let corners = (0..n).flat_map(|v| (0..dimension).map(move |bit| [v, v | 1 << bit]));
        edges.extend(corners.filter(|[u, v]| u != v));
    })
}

fn cycle(n: u32) -> impl Iterator<Item = [u32; 2]> {
    (0..n).map(move |v| [v, (v + 1) % n])
}

/// Edges from the last of `n` vertices to all others.
fn spokes(n: u32) -> impl Iterator<Item = [u32; 2]> {
    (0..n - 1).map(move |v| [v, n - 1])
}

/// Each vertex's second path goes all the way round.
pub(super) fn chords(spec: &Spec<'_>) -> Result<Plan, InputError> {
    let n = size(spec, "n", 5)?;
    Plan::new(n, 1.1 * n as f64, |n, edges, _| {
        edges.extend(cycle(n).chain((0..n).step_by(10).map(|v| [v, (v + 3) % n])));
    })
}

pub(super) fn wheel(spec: &Spec<'_>) -> Result<Plan, InputError> {
    let n = size(spec, "n", 4)?;
    Plan::new(n, 2.0 * (n - 1) as f64, |n, edges, _| edges.extend(cycle(n - 1).chain(spokes(n))))
}

pub(super) fn windmill(spec: &Spec<'_>) -> Result<Plan, InputError> {
    let blades = size(spec, "blades", 1)?;
    let size = size(spec, "size", 1)?;
    Plan::new(blades * size + 1, blades as f64 * pairs(size + 1), move |n, edges, _| {
        let starts = (0..n - 1).step_by(size as usize);
        edges.extend(starts.flat_map(|first| clique(first..first + size as u32)).chain(spokes(n)));
    })
}

pub(super) fn paley(spec: &Spec<'_>) -> Result<Plan, InputError> {
    let prime = size(spec, "n", 5)?;
    // Only then is the negative of a square a square.
    if prime % 4 != 1 || (2..=prime.isqrt()).any(|divisor| prime % divisor == 0) {
        return Err(InputError::new("n must be a prime that is one above a multiple of 4"));
    }
    Plan::new(prime, pairs(prime) / 2.0, move |n, edges, _| {
        for square in (1..=prime / 2).map(|root| (root * root % prime) as u32) {
            edges.extend((0..n - square).map(|u| [u, u + square]));
        }
    })
}
