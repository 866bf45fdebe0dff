//! What the posterior makes of the answers so far.

use super::judge::Tally;
use super::posterior::{Evidence, Posterior};

/// How often one pair may be asked in all.
const MOST_ASKINGS: u32 = 4;

impl Posterior {
    /// The evidence on two options, with its tally turned so that `a` is the first.
    pub(super) fn evidence_on(&self, a: &[f64], b: &[f64]) -> Option<(&Evidence, Tally)> {
        for evidence in &self.evidence {
            let [first, second] = &evidence.options;
            let [less, equal, greater] = evidence.tally;
            if first == a && second == b {
                return Some((evidence, [less, equal, greater]));
            }
            if first == b && second == a {
                return Some((evidence, [greater, equal, less]));
            }
        }
        None
    }

    /// For each option of a pair that the judge has called better, the probability that it is not.
    pub(super) fn doubts(&self, evidence: &Evidence) -> [Option<f64>; 2] {
        let share_against = |sign: f64| {
            let leads = self.particles.iter().map(|particle| particle.lead(&evidence.difference));
            leads.filter(|lead| sign * lead < 0.0).count() as f64 / self.particles.len() as f64
        };
        let [less, _, greater] = evidence.tally;
        [(less > 0).then(|| share_against(1.0)), (greater > 0).then(|| share_against(-1.0))]
    }

    /// Whether to ask a pair again, which is so while its answer is in more doubt than is allowed.
    pub(super) fn is_worth_checking(&self, evidence: &Evidence, allowed_doubt: f64) -> bool {
        let mut doubts = self.doubts(evidence).into_iter().flatten();
        let is_settled = doubts.any(|doubt| doubt < allowed_doubt);
        !is_settled && evidence.tally.iter().sum::<u32>() < MOST_ASKINGS
    }
}
