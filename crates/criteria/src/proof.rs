//! What the extreme rays show of a leader.
//!
//! The leader's cost less the optimum is convex in the weights, and its size is linear where no weight
//! changes sign. So the largest ratio of the two, the gap, is found at a ray.

use std::collections::BTreeSet;

use cmpopt_core::Error;

use crate::pool::{BATCH, Estimate, Member, Pool};
use crate::weighting::Weighting;

/// Covers the rounding in a size and in a quotient, for any number of criteria allowed.
const ROUND_UP: f64 = 1.0 + 1e-12;

/// A leader, held against other solutions at a cone's rays. With samples in their place, it proves
/// nothing.
pub(crate) struct Proof<'r> {
    rays: &'r [Weighting],
    leader: usize,
    /// At each ray, the leader's size in the criteria whose weights keep one sign on the cone.
    sizes: Vec<f64>,
    /// The gap that is good enough.
    epsilon: f64,
}

impl<'r> Proof<'r> {
    pub fn new(pool: &Pool<'_>, rays: &'r [Weighting], leader: usize, epsilon: f64) -> Self {
        let mut magnitudes = pool.members[leader].magnitudes.clone();
        for (criterion, magnitude) in magnitudes.iter_mut().enumerate() {
            let weights = || rays.iter().map(|ray| &ray.exact[criterion]);
            if weights().any(|weight| *weight > 0) && weights().any(|weight| *weight < 0) {
                *magnitude = 0.0;
            }
        }
        let size = |ray: &Weighting| {
            ray.rough.iter().zip(&magnitudes).map(|(weight, total)| weight.abs() * total).sum()
        };
        Self { rays, leader, sizes: rays.iter().map(size).collect(), epsilon }
    }

    /// Whether `other` beats the leader at some ray, by enough to be worth a question.
    pub fn is_rival(&self, pool: &Pool<'_>, other: usize) -> bool {
        (0..self.rays.len()).any(|ray| self.is_rival_at(pool, ray, other))
    }

    fn is_rival_at(&self, pool: &Pool<'_>, ray: usize, other: usize) -> bool {
        let [leader, other] = [&pool.members[self.leader], &pool.members[other]];
        let weights = &self.rays[ray];
        if !other.beats(leader, weights) {
            return false;
        }
        // A lead within the optimiser's tolerance may be no more than its rounding.
        let is_noise = pool.tolerance > 0.0
            && leader.excess(other, weights).value <= pool.tolerance * other.size(weights);
        !is_noise && self.gap_at(pool, ray, other) > self.epsilon
    }

    /// Optimises at the rays, a batch at a time, until `enough` rivals are found, and returns those.
    pub fn challenge(&self, pool: &mut Pool<'_>, enough: usize) -> Result<Vec<usize>, Error> {
        let mut open: Vec<usize> = (0..self.rays.len()).collect();
        // Neighbours in the list are close on the cone, so each batch takes rays from all over it.
        let stride = open.len().div_ceil(BATCH).max(1);
        open.sort_by_key(|ray| ray % stride);
        let mut found = BTreeSet::new();
        for rays in open.chunks(BATCH) {
            let weights: Vec<Weighting> = rays.iter().map(|&ray| self.rays[ray].clone()).collect();
            let optima = rays.iter().zip(pool.optimize(&weights)?);
            let rivals = optima.filter(|&(&ray, optimum)| self.is_rival_at(pool, ray, optimum));
            found.extend(rivals.map(|(_, optimum)| optimum));
            if found.len() >= enough {
                break;
            }
        }
        Ok(found.into_iter().collect())
    }

    /// The most by which any solution beats the leader, as a share of the leader's size. It is
    /// infinite if there is no bound.
    pub fn gap(&self, pool: &mut Pool<'_>) -> Result<f64, Error> {
        let optima = pool.optimize(self.rays)?;
        let gaps = optima.into_iter().enumerate();
        Ok(gaps.map(|(ray, best)| self.gap_at(pool, ray, &pool.members[best])).fold(0.0, f64::max))
    }

    /// The gap at one ray, rounded up, if `optimum` is what the optimiser returns there.
    fn gap_at(&self, pool: &Pool<'_>, ray: usize, optimum: &Member) -> f64 {
        let leader = &pool.members[self.leader];
        let weights = &self.rays[ray];
        let Estimate { value, error } = leader.excess(optimum, weights);
        let lead = if optimum.beats(leader, weights) { value + error } else { 0.0 };
        let shortfall = lead + pool.tolerance * optimum.size(weights);
        if shortfall == 0.0 { 0.0 } else { shortfall / self.sizes[ray] * ROUND_UP }
    }
}
