//! How a judge may differ from a model of its costs.
//!
//! Its cost of an option is the model's and a *residual*, which is the same whenever it sees that option. It
//! *perceives* one of two options as better, or neither if they are close. Each time it may then *lapse*, and give
//! another answer.

use std::f64::consts::{FRAC_2_SQRT_PI, SQRT_2};

use crate::model::Moments;

/// How often the first of a pair was called better, equal and worse.
pub(super) type Tally = [u32; 3];

/// Each rate of lapses as a multiple of the expected one, with its prior probability.
const LAPSES: [(f64, f64); 3] = [(0.1, 0.35), (1.0, 0.55), (3.0, 0.1)];
/// A lapse is a tie this many times as often as it is the opposite answer.
const TIE_SHARE: f64 = 0.2;
/// A difference within this share of the residuals' deviation is perceived as a tie.
const INDIFFERENCE: f64 = 0.1;

/// Each rate of lapses that a judge with this expected `error_rate` may have, with its prior probability.
pub(super) fn lapses(error_rate: f64) -> impl Iterator<Item = (Lapse, f64)> + Clone {
    LAPSES
        .into_iter()
        .map(move |(multiple, prior)| (Lapse((multiple * error_rate).clamp(1e-4, 0.4)), prior))
}

/// How often a judge gives the opposite of what it perceives.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lapse(pub f64);

/// What the answers about a pair do to the model's belief in the *lead* of its first option, which is by how much
/// that costs less.
pub(super) struct Weighed {
    /// The probability of those answers.
    pub probability: f64,
    /// The lead, given them.
    pub lead: Moments,
    /// The probability that the judge perceives the first option as better, and that it does as worse.
    pub perceived: [f64; 2],
}

impl Lapse {
    /// The probability of a `tally`, if the judge perceives the first option as better, equal and worse.
    pub fn likelihoods(self, [less, equal, greater]: Tally) -> [f64; 3] {
        let Self(lapse) = self;
        let slip = TIE_SHARE * lapse;
        let power = |base: f64, times: u32| (0..times).fold(1.0, |product, _| product * base);
        let strict = |agreeing, opposed| {
            power(1.0 - lapse - slip, agreeing) * power(lapse, opposed) * power(slip, equal)
        };
        let tied = power(1.0 - lapse, equal) * power(lapse / 2.0, less + greater);
        [strict(less, greater), tied, strict(greater, less)]
    }

    /// Weighs a `tally`, where the model alone expects this `lead` and the two residuals differ with this `variance`.
    pub fn weigh(self, tally: Tally, lead: Moments, variance: f64) -> Weighed {
        let [better, tied, worse] = self.likelihoods(tally);
        let deviation = (lead.variance + variance).sqrt();
        let threshold = INDIFFERENCE * variance.sqrt();
        // The likelihood has a step at each end of the band that is perceived as a tie.
        let [no_worse, clearly_better] =
            [threshold, -threshold].map(|end| (lead.mean + end) / deviation);
        let steps = [(tied - worse, no_worse), (better - tied, clearly_better)];
        let perceived = [better * normal_below(clearly_better), worse * normal_below(-no_worse)];
        let in_band = (normal_below(no_worse) - normal_below(clearly_better)).max(0.0);
        let probability = (perceived[0] + tied * in_band + perceived[1]).max(f64::MIN_POSITIVE);

        // The moments follow from the first two derivatives of the probability's logarithm by the mean.
        let densities = steps.map(|(height, z)| height * normal_density(z) / probability);
        let slope = (densities[0] + densities[1]) / deviation;
        let bend = (densities[0] * no_worse + densities[1] * clearly_better)
            / (deviation * deviation)
            + slope * slope;
        // An answer that may be a lapse can widen the belief. That would let the fit run away, so it only shifts it.
        let narrowing = (lead.variance * bend).clamp(0.0, 0.999);
        Weighed {
            probability,
            lead: Moments {
                mean: lead.mean + lead.variance * slope,
                variance: lead.variance * (1.0 - narrowing),
            },
            perceived: perceived.map(|share| share / probability),
        }
    }
}

/// The probability that a standard normal number is below `z`.
pub(super) fn normal_below(z: f64) -> f64 {
    libm::erfc(-z / SQRT_2) / 2.0
}

fn normal_density(z: f64) -> f64 {
    libm::exp(-z * z / 2.0) * FRAC_2_SQRT_PI / (2.0 * SQRT_2)
}
