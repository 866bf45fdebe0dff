//! Graphs on uniform points in the unit square, which are numbered from left to right.

use std::f64::consts::PI;

use cmpopt_cancel::checkpoint;
use cmpopt_kernels::graph::Buckets;
use delaunator::{EMPTY, Point, next_halfedge, triangulate};
use fastrand::Rng;

use super::families::{pairs, size};
use super::{Edges, Plan, solve};
use crate::InputError;
use crate::generate::spec::Spec;

/// What a triangulation takes for each point.
const TRIANGULATED_BYTES: f64 = 160.0;

fn points(count: u32, rng: &mut Rng) -> Vec<Point> {
    let mut points = Vec::from_iter((0..count).map(|_| Point { x: rng.f64(), y: rng.f64() }));
    points.sort_by(|a, b| a.x.total_cmp(&b.x));
    points
}

pub(super) fn delaunay(spec: &Spec<'_>) -> Result<Plan, InputError> {
    let n = size(spec, "n", 3)?;
    let plan = Plan::new(n, 3.0 * n as f64, |n, edges, rng| {
        let mesh = triangulate(&points(n, rng));
        // An edge inside the hull is a side of two triangles.
        let sides =
            mesh.halfedges.iter().enumerate().filter(|&(side, &twin)| twin == EMPTY || side < twin);
        edges
            .extend(sides.map(|(side, _)| {
                [side, next_halfedge(side)].map(|end| mesh.triangles[end] as u32)
            }));
    })?;
    Ok(plan.with_scratch(TRIANGULATED_BYTES * n as f64))
}

/// The probability that two points are within a `radius` of at most 1. The square's edges cut off part of each disc.
fn nearness(radius: f64) -> f64 {
    radius * radius * (PI - radius * (8.0 / 3.0 - radius / 2.0))
}

pub(super) fn geometric(spec: &Spec<'_>) -> Result<Plan, InputError> {
    let n = size(spec, "n", 1)?;
    let others = (n - 1) as f64;
    let radius = match (spec.has("radius"), spec.has("degree")) {
        (true, true) => return Err(InputError::new("give radius or degree, not both")),
        (true, false) => spec.real("radius", 0.0..=1.0)?,
        _ => {
            let degree = spec.real("degree", 0.0..=(others * nearness(1.0)).floor())?;
            solve(|radius| others * nearness(radius), degree, 0.0..1.0)
        }
    };
    let plan = Plan::new(n, pairs(n) * nearness(radius), move |n, edges, rng| {
        join_near(edges, &points(n, rng), radius)
    })?;
    Ok(plan.with_scratch((3 * size_of::<Point>()) as f64 * n as f64))
}

/// The points fall into horizontal strips no thinner than `radius`, so each meets only its own strip and the next.
fn join_near(edges: &mut Edges, points: &[Point], radius: f64) {
    let count = ((1.0 / radius) as usize).clamp(1, points.len().isqrt());
    let strip_of = |point: &Point| (point.y * count as f64) as u32;
    let placed =
        points.iter().zip(0..).map(|(point, vertex)| (strip_of(point), (point.x, point.y, vertex)));
    let strips = Buckets::new(count + 2, placed);
    for strip in 0..=count as u32 {
        let (own, next) = (strips.get(strip), strips.get(strip + 1));
        for (at, &(x, y, u)) in own.iter().enumerate() {
            checkpoint();
            let first = next.partition_point(|other| x - other.0 > radius);
            for candidates in [&own[at + 1..], &next[first..]] {
                for &(other_x, other_y, v) in
                    candidates.iter().take_while(|other| other.0 - x <= radius)
                {
                    let [across, up] = [x - other_x, y - other_y];
                    edges.extend((across * across + up * up <= radius * radius).then_some([u, v]));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::{clique, simplify};
    use super::*;

    #[test]
    fn strips_find_every_near_pair() {
        let points = points(300, &mut Rng::with_seed(1));
        for radius in [0.0, 0.01, 0.1, 0.34, 1.0] {
            let is_near = |ends: &[u32; 2]| {
                let [a, b] = ends.map(|end| &points[end as usize]);
                (a.x - b.x).hypot(a.y - b.y) <= radius
            };
            let mut expected = Vec::from_iter(clique(0..300).filter(is_near));
            let mut found = Vec::new();
            join_near(&mut found, &points, radius);
            assert_eq!(found.len(), expected.len());
            simplify(&mut found, 300);
            expected.sort_unstable();
            assert_eq!(found, expected);
        }
    }
}
