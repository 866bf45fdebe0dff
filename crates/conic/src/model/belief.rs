//! A Gaussian model of the hidden weights, fitted to the answers by expectation propagation.
//!
//! The prior is a standard normal, and each answer cuts it by a half-space. Unlike an analytic
//! centre, the fit is not pushed about by redundant answers.

use cmpopt_cancel::checkpoint;
use cmpopt_kernels::Backend;
use cmpopt_kernels::dense::{add_multiple, dot};
use fastrand::Rng;

/// Passes over the answers after each new one.
const SWEEPS: usize = 2;

/// What the answers so far suggest of the weights.
#[derive(Clone)]
pub struct Belief {
    /// The expected weights.
    pub mean: Vec<f64>,
    /// The columns of a square root of the covariance, which keeps thin cones accurate.
    pub(super) axes: Vec<Vec<f64>>,
    pub(super) sites: Vec<Site>,
}

/// One half-space.
#[derive(Clone)]
pub(super) struct Site {
    pub normal: Vec<f64>,
    factor: Factor,
}

/// The Gaussian factor that stands in for what is known of the cost of one direction.
#[derive(Clone, Copy, Default)]
pub(crate) struct Factor {
    precision: f64,
    shift: f64,
}

/// A normal distribution of the cost of one direction.
#[derive(Clone, Copy)]
pub(crate) struct Moments {
    pub mean: f64,
    pub variance: f64,
}

impl Belief {
    /// The prior for weights with these `signs`: 1 for at least zero, -1 for at most, and 0 for either.
    pub fn new(signs: &[i8], rng: &mut Rng) -> Self {
        let unit = |axis, length| {
            (0..signs.len()).map(|at| if at == axis { length } else { 0.0 }).collect()
        };
        let mut belief = Self {
            // A slight random lean ranks the options before anything is known.
            mean: signs.iter().map(|_| (rng.f64() - 0.5) * 1e-3).collect(),
            axes: (0..signs.len()).map(|axis| unit(axis, 1.0)).collect(),
            sites: Vec::new(),
        };
        for (axis, &sign) in signs.iter().enumerate().filter(|(_, sign)| **sign != 0) {
            let direction: Vec<f64> = unit(axis, sign.into());
            belief.learn(&direction, false);
        }
        belief
    }

    /// Coordinates in which the dot product of two vectors is the covariance of their costs.
    #[inline(always)]
    pub fn whiten(&self, vector: &[f64]) -> Vec<f64> {
        let mut white = vec![0.0; self.axes.len()];
        for (entry, axis) in white.iter_mut().zip(&self.axes) {
            *entry = dot(axis, vector);
        }
        white
    }

    /// Learns that `direction` costs at least zero, or with `tie` exactly zero.
    pub fn learn(&mut self, direction: &[f64], tie: bool) {
        let length = dot(direction, direction).sqrt();
        let normal: Vec<f64> = direction.iter().map(|entry| entry / length).collect();
        if tie {
            self.reshape(&normal, |_, _| Some((0.0, 0.0)));
        } else {
            self.sites.push(Site { normal, factor: Factor::default() });
        }
        for _ in 0..SWEEPS {
            self.sweep();
        }
    }

    /// Fits each half-space again, the latest first.
    pub(crate) fn sweep(&mut self) {
        let mut sites = std::mem::take(&mut self.sites);
        Backend::best().vectorise(
            #[inline(always)]
            || {
                for Site { normal, factor } in sites.iter_mut().rev() {
                    self.refit(normal, factor, truncated);
                }
            },
        );
        self.sites = sites;
    }

    /// Replaces the `factor` for `direction`. `weigh` gets the moments of its cost without that factor, and gives
    /// them with the evidence that the factor stands for.
    #[inline(always)]
    pub(crate) fn refit(
        &mut self,
        direction: &[f64],
        factor: &mut Factor,
        weigh: impl FnOnce(Moments) -> Option<Moments>,
    ) {
        checkpoint();
        self.reshape(direction, |mean, variance| {
            let without = 1.0 / variance - factor.precision;
            let pull = mean / variance - factor.shift;
            let Moments { mean, variance } =
                weigh(Moments { mean: pull / without, variance: 1.0 / without })?;
            *factor = Factor { precision: 1.0 / variance - without, shift: mean / variance - pull };
            Some((mean, variance))
        });
    }

    /// Weights drawn from the Gaussian, given a source of standard normal numbers.
    pub(crate) fn draw(&self, mut normal: impl FnMut() -> f64) -> Vec<f64> {
        let mut weights = self.mean.clone();
        for axis in &self.axes {
            add_multiple(&mut weights, normal(), axis);
        }
        weights
    }

    /// Gives the cost of `normal` the mean and variance that `target` makes of its present ones.
    #[inline(always)]
    fn reshape(&mut self, normal: &[f64], target: impl FnOnce(f64, f64) -> Option<(f64, f64)>) {
        let white = self.whiten(normal);
        let mean = dot(&self.mean, normal);
        let variance = dot(&white, &white);
        let Some((new_mean, new_variance)) =
            (variance > 1e-26).then(|| target(mean, variance)).flatten()
        else {
            return;
        };
        let mut response = vec![0.0; normal.len()];
        for (axis, weight) in self.axes.iter().zip(&white) {
            add_multiple(&mut response, weight / variance, axis);
        }
        add_multiple(&mut self.mean, new_mean - mean, &response);
        let stretch = (new_variance / variance).sqrt() - 1.0;
        for (axis, weight) in self.axes.iter_mut().zip(&white) {
            add_multiple(axis, stretch * weight, &response);
        }
    }
}

/// The mean and variance of the positive part of a normal distribution.
fn truncated(Moments { mean, variance }: Moments) -> Option<Moments> {
    let deviation = variance.sqrt();
    let z = mean / variance.sqrt();
    if z < -25.0 {
        // So far out the tail is exponential, and the general formula has no digits left.
        return Some(Moments { mean: deviation / -z, variance: variance / (z * z) });
    }
    let hazard = libm::exp(-z * z / 2.0) * (2.0 / std::f64::consts::PI).sqrt()
        / libm::erfc(-z / std::f64::consts::SQRT_2);
    let mean = mean + deviation * hazard;
    let variance = variance * (1.0 - hazard * (hazard + z));
    (mean.is_finite() && variance.is_normal() && variance > 0.0)
        .then_some(Moments { mean, variance })
}
