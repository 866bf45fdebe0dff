//! Random hyperbolic graphs (Krioukov and others, 2010): points in a disc are joined if they are within its radius of each other.
//!
//! The disc is cut into bands, each sorted by angle, as by von Looz and others (2016). A point's neighbours in a band
//! lie in one window of angles, and most of that window's points are neighbours.

use std::f64::consts::PI;

use cmpopt_cancel::checkpoint;
use fastrand::Rng;
use libm::{acosh, asin, cosh, exp, sincos, sinh, sqrt};

use super::families::size;
use super::{Edges, Plan, solve};
use crate::InputError;
use crate::generate::spec::Spec;

/// A window holds about e^(width / 4) times as many points as neighbours.
const BAND_WIDTH: f64 = 0.5;
/// The radii at which the mean degree is summed.
const STEPS: usize = 160;
/// Even in the smallest disc only 59% of all pairs are joined.
const DENSEST_ONE_IN: f64 = 2.0;
const RADII: std::ops::Range<f64> = 0.01..80.0;

pub(super) fn plan(spec: &Spec<'_>) -> Result<Plan, InputError> {
    let n = size(spec, "n", 3)?;
    let others = (n - 1) as f64;
    let degree = spec.real("degree", 0.01..=others / DENSEST_ONE_IN)?;
    let alpha = (spec.real_or("exponent", 2.1..=10.0, 3.0)? - 1.0) / 2.0;
    let plan = Plan::new(n, n as f64 * degree / 2.0, move |n, edges, rng| {
        let radius = solve(|radius| -others * Disc { radius, alpha }.nearness(), -degree, RADII);
        let disc = Disc { radius, alpha };
        disc.join_near(edges, &disc.bands(n, rng));
    })?;
    Ok(plan.with_scratch((2 * size_of::<Point>()) as f64 * n as f64))
}

#[derive(Clone, Copy)]
struct Disc {
    radius: f64,
    /// The density of points at the radius r is in proportion to sinh(αr).
    alpha: f64,
}

/// A distance r from the centre, in the two forms that other distances need.
#[derive(Clone, Copy)]
struct Radius {
    exp: f64,
    sinh: f64,
}

impl Radius {
    fn new(r: f64) -> Self {
        Self { exp: exp(r), sinh: sinh(r) }
    }

    /// Points at this radius and the `other` are within the distance whose cosh is `limit`, if the squared sine of half
    /// their angle is at most the result. This form of the law of cosines loses no digits at small angles.
    fn reach(self, other: Self, limit: f64) -> f64 {
        let radial = (self.exp / other.exp + other.exp / self.exp) / 2.0;
        (limit - radial) / (2.0 * self.sinh * other.sinh)
    }

    /// The same as half an angle, from 0 to π/2.
    fn half_angle(self, other: Self, limit: f64) -> f64 {
        asin(sqrt(self.reach(other, limit).clamp(0.0, 1.0)))
    }
}

struct Point {
    radius: Radius,
    /// Half of its angle, from 0 to π, with that half's sine and cosine.
    half_angle: f64,
    sin: f64,
    cos: f64,
}

impl Point {
    fn is_within(&self, other: &Self, limit: f64) -> bool {
        let sine = self.sin * other.cos - self.cos * other.sin;
        sine * sine <= self.radius.reach(other.radius, limit)
    }
}

impl Disc {
    /// The probability that two points are joined.
    fn nearness(self) -> f64 {
        let limit = cosh(self.radius);
        let middles = (0..STEPS).map(|step| (step as f64 + 0.5) * self.radius / STEPS as f64);
        let rings = Vec::from_iter(middles.map(|r| (Radius::new(r), sinh(self.alpha * r))));
        let total: f64 = rings.iter().map(|ring| ring.1).sum();
        let near_to = |own: Radius| -> f64 {
            rings.iter().map(|&(other, weight)| weight / total * own.half_angle(other, limit)).sum()
        };
        rings.iter().map(|&(own, weight)| weight / total * near_to(own)).sum::<f64>() / (PI / 2.0)
    }

    /// `n` random points, from the innermost band to the outermost.
    fn bands(self, n: u32, rng: &mut Rng) -> Vec<Vec<Point>> {
        let mut bands =
            Vec::from_iter((0..=(self.radius / BAND_WIDTH) as usize).map(|_| Vec::new()));
        let area = cosh(self.alpha * self.radius) - 1.0;
        for _ in 0..n {
            checkpoint();
            let r = (acosh(1.0 + area * rng.f64()) / self.alpha).min(self.radius);
            let half_angle = PI * rng.f64();
            let (sin, cos) = sincos(half_angle);
            bands[(r / BAND_WIDTH) as usize].push(Point {
                radius: Radius::new(r),
                half_angle,
                sin,
                cos,
            });
        }
        bands
            .iter_mut()
            .for_each(|band| band.sort_by(|a, b| a.half_angle.total_cmp(&b.half_angle)));
        bands
    }

    /// Numbers the points in the order of `bands`. Each looks for its neighbours of a higher number.
    fn join_near(self, edges: &mut Edges, bands: &[Vec<Point>]) {
        let limit = cosh(self.radius);
        let mut first = 0;
        for (number, band) in bands.iter().enumerate() {
            let inner_edge = Radius::new(number as f64 * BAND_WIDTH);
            for (u, point) in (0..).zip(bands[..=number].iter().flatten()) {
                checkpoint();
                // The margin is far above any rounding error.
                let width = point.radius.half_angle(inner_edge, limit) * 1.001 + 1e-15;
                for at in window(band, point.half_angle, width).into_iter().flatten() {
                    let v = first + at as u32;
                    edges.extend((u < v && point.is_within(&band[at], limit)).then_some([u, v]));
                }
            }
            first += band.len() as u32;
        }
    }
}

/// The positions in `band` whose half angles are within `width` of `centre`. They are two ranges where the window wraps round.
fn window(band: &[Point], centre: f64, width: f64) -> [std::ops::Range<usize>; 2] {
    let position = |angle: f64| band.partition_point(|point| point.half_angle < angle);
    match (centre - width, centre + width) {
        _ if width >= PI / 2.0 => [0..band.len(), 0..0],
        (low, high) if low < 0.0 => [0..position(high), position(low + PI)..band.len()],
        (low, high) if high > PI => [0..position(high - PI), position(low)..band.len()],
        (low, high) => [position(low)..position(high), 0..0],
    }
}

#[cfg(test)]
mod tests {
    use super::super::clique;
    use super::*;

    #[test]
    fn windows_find_every_pair_within_the_radius() {
        for (radius, alpha) in [(0.3, 1.0), (4.0, 0.55), (9.0, 1.0), (11.0, 0.6)] {
            let disc = Disc { radius, alpha };
            let bands = disc.bands(400, &mut Rng::with_seed(1));
            let points = Vec::from_iter(bands.iter().flatten());
            let is_near = |ends: &[u32; 2]| {
                let [a, b] = ends.map(|end| points[end as usize]);
                let [r, s] = [a, b].map(|point| point.radius.exp.ln());
                let angle = 2.0 * (a.half_angle - b.half_angle);
                r.cosh() * s.cosh() - r.sinh() * s.sinh() * angle.cos() <= radius.cosh()
            };
            let mut expected = Vec::from_iter(clique(0..400).filter(is_near));
            let mut found = Vec::new();
            disc.join_near(&mut found, &bands);
            found.sort_unstable();
            expected.sort_unstable();
            assert!(found == expected && found.len() > 400, "radius {radius}");
        }
    }
}
