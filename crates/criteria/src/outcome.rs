//! How a search ends.

use std::fmt;
use std::ops::RangeInclusive;

use cmpopt_core::{Failure, Guarantee};

use crate::{Answer, Certificate, Estimate, Solution};

/// The best solution so far, and what the answers show of it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Leader {
    /// The solution.
    pub solution: Solution,
    /// Under any weights that fit the answers, no solution beats it by more than this share of its
    /// size, which is the sum of |weight × total|. `None` if no bound is proved.
    pub gap: Option<f64>,
    /// How often the optimiser was called.
    pub optimizer_calls: u64,
    /// The extreme rays of the weights that fit the answers, rounded. `None` past the limit.
    pub rays: Option<Vec<Vec<f64>>>,
    /// The most rays at any time.
    pub peak_rays: usize,
}

impl Leader {
    /// How many units of the criterion `unit` the answers allow one unit of `criterion` to be worth: the
    /// range of the ratio of their weights. An end may be infinite.
    ///
    /// `None` if the rays are not known, or if the weight of `unit` is zero or may have either sign.
    pub fn trade_off(&self, criterion: usize, unit: usize) -> Option<RangeInclusive<f64>> {
        let rays = self.rays.as_ref()?;
        let has = |sign: f64| rays.iter().any(|ray| ray[unit] * sign > 0.0);
        if has(1.0) == has(-1.0) {
            return None;
        }
        let sign = if has(1.0) { 1.0 } else { -1.0 };
        // A ray on which both weights are zero gives NaN, which `min` and `max` pass over.
        let ratios = || rays.iter().map(|ray| sign * ray[criterion] / ray[unit].abs() + 0.0);
        Some(ratios().fold(f64::INFINITY, f64::min)..=ratios().fold(f64::NEG_INFINITY, f64::max))
    }
}

/// The result of a search.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Found {
    /// The best solution.
    pub leader: Leader,
    /// The comparisons asked.
    pub comparisons: u64,
    /// How many times the solver waited for answers.
    pub rounds: u64,
    /// Exact if the gap is zero, within the gap if there is one, and otherwise unproved.
    pub guarantee: Guarantee,
    /// The answers that prove the gap, if there is one.
    pub certificate: Option<Certificate>,
    /// What `robust` makes of the answers, unless none of them set two solutions apart.
    pub estimate: Option<Estimate<Solution, Answer>>,
}

/// A search that ended early.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stopped<E> {
    /// What stopped it.
    pub failure: Failure<E>,
    /// How far it had come.
    pub leader: Option<Box<Leader>>,
}

impl<E: fmt::Display> fmt::Display for Stopped<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.failure.fmt(f)
    }
}

impl<E: fmt::Display + fmt::Debug> std::error::Error for Stopped<E> {}
