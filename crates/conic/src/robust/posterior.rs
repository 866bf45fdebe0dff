//! What the answers suggest of the weights and of the judge, as a cloud of particles.
//!
//! After each answer the particles are resampled by its likelihood, and then moved by Metropolis steps
//! along the differences between others, which follow the cloud's shape however thin it becomes.

use cmpopt_cancel::checkpoint;
use cmpopt_kernels::dense::dot;
use fastrand::Rng;

use super::judge::{Judge, Tally, remoteness};
use crate::model::normal;

const PARTICLES: usize = 3000;
/// The most Metropolis steps of a particle after one answer.
const MOST_STEPS: usize = 24;

/// What is assumed before any answer.
pub struct Prior {
    /// For each weight: 1 if it is at least zero, -1 if at most, and 0 if either.
    pub signs: Vec<i8>,
    /// The weights are normal. Their deviations are all 1, or as likely these, whose product is 1.
    pub deviations: Vec<f64>,
    /// How often the judge is expected to lapse.
    pub error_rate: f64,
}

impl Prior {
    fn draw(&self, rng: &mut Rng) -> Vec<f64> {
        let is_uneven = rng.bool();
        let weight = |(&sign, &deviation): (&i8, &f64)| {
            let weight = normal(rng) * if is_uneven { deviation } else { 1.0 };
            if sign == 0 { weight } else { weight.abs() * f64::from(sign) }
        };
        self.signs.iter().zip(&self.deviations).map(weight).collect()
    }

    /// Up to a constant.
    fn log_density(&self, weights: &[f64]) -> f64 {
        if weights.iter().zip(&self.signs).any(|(weight, &sign)| weight * f64::from(sign) < 0.0) {
            return f64::NEG_INFINITY;
        }
        let even = -dot(weights, weights) / 2.0;
        let scaled =
            weights.iter().zip(&self.deviations).map(|(weight, deviation)| weight / deviation);
        let uneven = -scaled.map(|weight| weight * weight).sum::<f64>() / 2.0;
        even.max(uneven) + libm::log1p(libm::exp(-(even - uneven).abs()))
    }
}

#[derive(Clone)]
pub(super) struct Particle {
    pub weights: Vec<f64>,
    /// One over their length. Only their direction matters to the judge.
    pub scale: f64,
    pub judge: Judge,
    log_density: f64,
}

/// The answers about one pair.
pub(super) struct Evidence {
    pub options: [Vec<f64>; 2],
    /// The second option less the first.
    pub difference: Vec<f64>,
    remoteness: f64,
    pub tally: Tally,
}

impl Evidence {
    #[inline]
    fn likelihood(&self, particle: &Particle) -> f64 {
        let judge = particle.judge.at(self.remoteness);
        judge.likelihood(particle.lead(&self.difference), self.tally).max(1e-18)
    }
}

pub(super) struct Posterior {
    prior: Prior,
    /// Equally likely, and in random order.
    pub particles: Vec<Particle>,
    pub evidence: Vec<Evidence>,
    /// The leader, near which the weights hold.
    centre: Option<Vec<f64>>,
}

impl Particle {
    /// By how much the first of a pair costs less.
    #[inline]
    pub fn lead(&self, difference: &[f64]) -> f64 {
        dot(&self.weights, difference) * self.scale
    }
}

impl Posterior {
    pub fn new(prior: Prior, rng: &mut Rng) -> Self {
        let mut posterior =
            Self { prior, particles: Vec::new(), evidence: Vec::new(), centre: None };
        for _ in 0..PARTICLES {
            let weights = posterior.prior.draw(rng);
            let judge = Judge::draw(posterior.prior.error_rate, rng);
            posterior.particles.push(posterior.particle(weights, judge));
        }
        posterior
    }

    /// Makes room for answers about another pair.
    pub fn open(&mut self, options: [Vec<f64>; 2]) {
        let [a, b] = &options;
        let difference = b.iter().zip(a).map(|(b, a)| b - a).collect();
        let remoteness = self.centre.as_ref().map_or(0.0, |centre| remoteness([a, b], centre));
        self.evidence.push(Evidence { options, difference, remoteness, tally: [0; 3] });
    }

    /// Adds one `answer`, a position in a tally, to the evidence about the `pair` at that position.
    pub fn learn(&mut self, pair: usize, answer: usize, rng: &mut Rng) {
        self.evidence[pair].tally[answer] += 1;
        self.resample(rng);
        for _ in 0..(4 + self.prior.signs.len()).min(MOST_STEPS) {
            checkpoint();
            for at in 0..PARTICLES {
                self.step(at, rng);
            }
        }
    }

    /// Takes the weights to be those near `leader`, and says whether they were not already.
    pub fn centre_on(&mut self, leader: &[f64], rng: &mut Rng) -> bool {
        if self.centre.as_deref() == Some(leader) {
            return false;
        }
        self.centre = Some(leader.to_vec());
        for Evidence { options: [a, b], remoteness: own, .. } in &mut self.evidence {
            *own = remoteness([a, b], leader);
        }
        self.resample(rng);
        true
    }

    /// Brings each particle's density up to date, and resamples systematically by the change.
    fn resample(&mut self, rng: &mut Rng) {
        let mut gains = Vec::with_capacity(PARTICLES);
        for at in 0..PARTICLES {
            let log_density = self.log_density(&self.particles[at]);
            let before = std::mem::replace(&mut self.particles[at].log_density, log_density);
            gains.push(libm::exp((log_density - before).clamp(-600.0, 600.0)));
        }
        let stride = gains.iter().sum::<f64>() / PARTICLES as f64;
        let mut mark = rng.f64() * stride;
        let mut drawn = Vec::with_capacity(PARTICLES);
        for (particle, &gain) in self.particles.iter().zip(&gains) {
            mark -= gain;
            while mark < 0.0 && drawn.len() < PARTICLES {
                drawn.push(particle.clone());
                mark += stride;
            }
        }
        // Rounding may have left a place.
        drawn.extend_from_slice(&self.particles[drawn.len()..]);
        for at in 1..PARTICLES as u32 {
            drawn.swap(at as usize, rng.u32(..=at) as usize);
        }
        self.particles = drawn;
    }

    /// Proposes other weights, or one time in six another judge.
    fn step(&mut self, at: usize, rng: &mut Rng) {
        let Particle { mut weights, mut judge, log_density, .. } = self.particles[at].clone();
        if rng.u8(..6) == 0 {
            judge = Judge::draw(self.prior.error_rate, rng);
        } else {
            let [a, b] =
                [(); 2].map(|()| &self.particles[rng.u32(..PARTICLES as u32) as usize].weights);
            let stride = (0.1 + 1.4 * rng.f64()) / (weights.len() as f64).sqrt();
            for ((weight, a), b) in weights.iter_mut().zip(a).zip(b) {
                *weight += stride * (a - b);
            }
        }
        let proposed = self.particle(weights, judge);
        if libm::log(rng.f64()) < proposed.log_density - log_density {
            self.particles[at] = proposed;
        }
    }

    fn particle(&self, weights: Vec<f64>, judge: Judge) -> Particle {
        let scale = 1.0 / dot(&weights, &weights).sqrt().max(1e-100);
        let particle = Particle { weights, scale, judge, log_density: 0.0 };
        Particle { log_density: self.log_density(&particle), ..particle }
    }

    fn log_density(&self, particle: &Particle) -> f64 {
        let prior = self.prior.log_density(&particle.weights);
        if !prior.is_finite() {
            return prior;
        }
        // So few factors cannot underflow, and they share one logarithm.
        let product =
            |some: &[Evidence]| some.iter().map(|pair| pair.likelihood(particle)).product();
        prior + self.evidence.chunks(16).map(|some| libm::log(product(some))).sum::<f64>()
    }
}
