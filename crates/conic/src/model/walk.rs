//! Weights drawn from the prior, among those that fit the answers.
//!
//! A hit-and-run walk moves along the axes of the fitted Gaussian. In those the cone is round
//! however thin it has become, so a few sweeps forget where the walk began.

use cmpopt_kernels::dense::{add_multiple, dot, least_product};
use fastrand::Rng;

use super::Belief;

/// Steps along every axis between one sample and the next.
const SWEEPS: usize = 2;
/// Samples that are thrown away while the walk leaves the mean.
const WARM_UP: usize = 8;

/// A direction of the walk.
struct Axis<'b> {
    direction: &'b [f64],
    /// How a unit step changes the margin of each answer.
    slopes: Vec<f64>,
    /// How far a unit of each margin lets the walk go backward, and forward.
    reaches: [Vec<f64>; 2],
}

impl Belief {
    /// `count` weight vectors that fit every answer, or fewer if rounding has lost the cone.
    pub fn sample(&self, count: usize, rng: &mut Rng) -> Vec<Vec<f64>> {
        let margins_of = |weights: &[f64]| -> Vec<f64> {
            self.sites.iter().map(|site| dot(&site.normal, weights)).collect()
        };
        let axes: Vec<Axis<'_>> = (self.axes.iter())
            .filter(|direction| dot(direction, direction) > 1e-28)
            .map(|direction| Axis::new(direction, margins_of(direction)))
            .collect();
        let mut weights = self.mean.clone();
        let mut margins = margins_of(&weights);
        let mut samples = Vec::with_capacity(count);
        for drawn in 0..WARM_UP + count {
            for axis in axes.iter().cycle().take(SWEEPS * axes.len()) {
                let step = axis.draw_step(&weights, &margins, rng);
                add_multiple(&mut weights, step, axis.direction);
                add_multiple(&mut margins, step, &axis.slopes);
            }
            if drawn >= WARM_UP && margins.iter().all(|&margin| margin > 0.0) {
                samples.push(weights.clone());
            }
        }
        samples
    }
}

impl<'b> Axis<'b> {
    fn new(direction: &'b [f64], slopes: Vec<f64>) -> Self {
        let reach = |loss: f64| if loss > 0.0 { 1.0 / loss } else { f64::INFINITY };
        let reaches =
            [1.0, -1.0].map(|sign| slopes.iter().map(|slope| reach(sign * slope)).collect());
        Self { direction, slopes, reaches }
    }

    /// A step that is uniform within the cone and within a random slice of the normal density. It
    /// worsens no margin that is negative already, which leads a walk from outside into the cone.
    fn draw_step(&self, weights: &[f64], margins: &[f64], rng: &mut Rng) -> f64 {
        let squared_length = dot(self.direction, self.direction);
        let peak = -dot(weights, self.direction) / squared_length;
        let depth = -2.0 * libm::log1p(-rng.f64());
        let reach = (peak * peak + depth / squared_length).sqrt();
        let [backward, forward] = &self.reaches;
        let least = (peak - reach).max(-least_product(backward, margins));
        let most = (peak + reach).min(least_product(forward, margins));
        least + rng.f64() * (most - least)
    }
}
