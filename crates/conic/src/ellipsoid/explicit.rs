//! The certifier for a list of points: the basic subsequence of their sorted order.

use cmpopt_core::Element;
use cmpopt_core::driver::{Ask, Halt};
use cmpopt_kernels::rug::Rational;

use super::proof::{Certifier, Comparison, Proof, Refuted};
use crate::envelope::Basic;
use crate::knowledge::Fact;
use crate::{ChooseOptions, Points};

pub(crate) fn solve(
    oracle: &mut dyn Ask,
    points: &Points,
    options: &ChooseOptions,
    leader: &mut u32,
) -> Result<Vec<Fact>, Halt> {
    let certifier = Explicit { points, spreads: points.spreads() };
    let mut proof = Proof::new(oracle, &certifier);
    for preference in &options.preferences {
        proof
            .region
            .cut(vec![(preference.coordinate(), preference.entry(preference.coordinate()).into())]);
    }
    let outcome = proof.solve();
    *leader = outcome
        .as_ref()
        .ok()
        .or(proof.front_runner.as_ref())
        .map_or(0, |best| certifier.position(best));
    outcome?;
    let fact = |answer: &Comparison| Fact {
        better: certifier.position(&answer.better),
        worse: certifier.position(&answer.worse),
        tie: answer.tie,
    };
    Ok(proof.certificate().map(fact).collect())
}

struct Explicit<'p> {
    points: &'p Points,
    spreads: Vec<f64>,
}

impl Explicit<'_> {
    fn position(&self, solution: &[Element]) -> u32 {
        self.points.position(solution[0]).expect("claims name the points' own numbers")
    }

    /// The points by exact cost. Floating point orders them as far as its error bound allows.
    fn sorted(&self, weights: &[Rational]) -> Vec<u32> {
        let points = self.points;
        let d = weights.len();
        let rounded: Vec<f64> = weights.iter().map(Rational::to_f64).collect();
        let mut scores = Vec::new();
        points.scores(&rounded, &mut scores);
        // No point is more than 2√N spreads from the first; the 1 covers Boolean sums.
        let reach = 2.0 * (points.len() as f64).sqrt() + 1.0;
        let mass: f64 = rounded
            .iter()
            .zip(&self.spreads)
            .map(|(weight, spread)| weight.abs() * (spread * reach + 1.0))
            .sum();
        let trusted = scores.iter().all(|score| score.abs() <= mass) && mass > 1e-200;
        let doubt = if trusted { 4.0 * (d + 2) as f64 * f64::EPSILON * mass } else { f64::NAN };

        let mut order: Vec<u32> = points.positions().collect();
        if trusted {
            order.sort_by(|&a, &b| scores[a as usize].total_cmp(&scores[b as usize]));
        }
        let apart = |a: u32, b: u32| scores[b as usize] - scores[a as usize] > doubt;
        let cost = |&point: &u32| {
            weights
                .iter()
                .enumerate()
                .map(|(at, weight)| points.coordinate(point, at) * weight)
                .sum::<Rational>()
        };
        for close in order.chunk_by_mut(|&a, &b| !apart(a, b)) {
            close.sort_by_cached_key(cost);
        }
        order
    }
}

impl Certifier for Explicit<'_> {
    fn dimension(&self) -> usize {
        self.points.dimension()
    }

    fn certify(
        &self,
        weights: &[Rational],
        proof: &mut Proof<'_>,
    ) -> Result<Vec<Element>, Refuted> {
        let order = self.sorted(weights);
        let mut previous = order[0];
        for next in Basic::new(self.points, &order).skip(1) {
            proof.claim(&[self.points.number(previous)], &[self.points.number(next)])?;
            previous = next;
        }
        Ok(vec![self.points.number(order[0])])
    }

    fn difference(&self, a: &[Element], b: &[Element], out: &mut [Rational]) {
        self.points.exact_difference(self.position(a), self.position(b), out);
    }

    fn spread(&self, coordinate: usize) -> f64 {
        self.spreads[coordinate]
    }
}
