//! The generating polynomial of a linear matroid's bases by cost.

mod evaluation;
mod standard_form;

use rayon::prelude::*;

use super::convolution::middle_product;
use super::field::run;
use super::{Prime, share};
use crate::Backend;
use evaluation::{Evaluation, Expansion};
use standard_form::Representation;

/// The polynomial det(A diag(y x^c) Aᵀ) modulo x^period − 1, over a prime field.
///
/// By the Cauchy-Binet formula, the coefficient of x^t is the sum of det(A_B)² Π y over the bases
/// B whose costs c add up to t modulo the period. It is evaluated at every root of unity, one root
/// to a lane, and transformed back.
#[derive(Clone, Debug)]
pub struct CauchyBinet {
    prime: Prime,
    matrix: Representation,
    /// The powers of a primitive root of unity.
    roots: Vec<u64>,
    backend: Backend,
}

impl CauchyBinet {
    /// For the matrix with these `columns`, each of `rank` entries. `None` if a column has another
    /// length, or the prime is not 1 modulo `period`.
    pub fn new(prime: Prime, period: usize, rank: usize, columns: &[Vec<u64>]) -> Option<Self> {
        let root = prime.root_of_unity(period as u64)?;
        columns.iter().all(|column| column.len() == rank).then_some(())?;
        let backend = Backend::best();
        let matrix = Representation::new(prime, rank, columns).sparser(prime, backend);
        Some(Self { prime, matrix, roots: powers(prime, root, period), backend })
    }

    /// Uses a back end of the caller's choice.
    #[must_use]
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// All coefficients, given each column's multiplier y and cost c. A multiplier of zero deletes
    /// its column. Runs in the caller's rayon pool, and panics unless there is one per column.
    pub fn coefficients(&self, multipliers: &[u64], costs: &[u64]) -> Vec<u64> {
        let (prime, period) = (self.prime, self.roots.len());
        // With jt = C(j + t, 2) − C(j, 2) − C(t, 2), the transform is one convolution (Bluestein).
        let pairs = pair_counts(2 * period - 1, period);
        let twisted = |(value, &pairs): (u64, &usize)| prime.mul(value, self.roots[pairs]);
        let values = self.evaluate(multipliers, costs);
        let signal: Vec<u64> = values.into_iter().zip(&pairs).map(twisted).rev().collect();
        let inverse_root = |&power: &usize| self.roots[if power == 0 { 0 } else { period - power }];
        let chirp: Vec<u64> = pairs.iter().map(inverse_root).collect();

        let scale = prime.inverse(period as u64);
        let sums = middle_product(self.backend, prime, &signal, &chirp);
        sums.into_iter().map(|sum| prime.mul(sum, scale)).zip(&pairs).map(twisted).collect()
    }

    /// The coefficient of x^`exponent` alone, which needs no transform.
    pub fn coefficient(&self, multipliers: &[u64], costs: &[u64], exponent: u64) -> u64 {
        let (prime, period) = (self.prime, self.roots.len() as u64);
        let step = self.roots[((period - exponent % period) % period) as usize];
        let sum = self
            .evaluate(multipliers, costs)
            .iter()
            .rev()
            .fold(0, |sum, &value| prime.add(prime.mul(sum, step), value));
        prime.mul(sum, prime.inverse(period))
    }

    fn evaluate(&self, multipliers: &[u64], costs: &[u64]) -> Vec<u64> {
        let columns = self.matrix.columns;
        assert!(
            multipliers.len() == columns && costs.len() == columns,
            "one multiplier and cost per column"
        );
        let (prime, period) = (self.prime, self.roots.len());
        let entries = run(self.backend, prime, Expansion { of: self, multipliers });
        let costs: Vec<usize> = costs.iter().map(|cost| (cost % period as u64) as usize).collect();
        let mut values = vec![0; period];
        let share = share(self.matrix.rows.len().pow(2) * columns);
        values.par_chunks_mut(share).enumerate().for_each(|(chunk, out)| {
            let job = Evaluation {
                of: self,
                entries: &entries,
                costs: &costs,
                first: chunk * share,
                count: out.len(),
            };
            run(self.backend, prime, job).finish(prime, out, |at| job.plainly(at));
        });
        values
    }
}

/// The first `count` powers of `base`. The list doubles, so that no product waits for the last.
fn powers(prime: Prime, base: u64, count: usize) -> Vec<u64> {
    let mut powers = vec![1; count];
    let mut known = 1;
    while known < count {
        let step = prime.mul(powers[known - 1], base);
        let (lower, upper) = powers.split_at_mut(known);
        for (power, &lower) in upper.iter_mut().zip(&*lower) {
            *power = prime.mul(lower, step);
        }
        known *= 2;
    }
    powers
}

/// C(j, 2) modulo `period` for each j below `count`, which is at most twice the period.
fn pair_counts(count: usize, period: usize) -> Vec<usize> {
    let reduced = |sum: usize| if sum < period { sum } else { sum - period };
    let mut pairs = 0;
    let next = |j: usize| {
        let following = reduced(pairs + reduced(j));
        std::mem::replace(&mut pairs, following)
    };
    (0..count).map(next).collect()
}
