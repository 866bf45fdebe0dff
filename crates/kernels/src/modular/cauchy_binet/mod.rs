//! The generating polynomial of a linear matroid's bases by cost.

mod evaluation;
mod expansion;
mod standard_form;

use cmpopt_cancel::in_pool;
use rayon::prelude::*;

use super::convolution::middle_product;
use super::job::run;
use super::{Prime, share};
use crate::Backend;
use evaluation::Evaluation;
use expansion::Expand;
use standard_form::Representation;

/// Enough for a thread that finishes early to take over some of another's work.
const TASKS_PER_THREAD: usize = 4;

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
        if !columns.iter().all(|column| column.len() == rank) {
            return None;
        }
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
        let prime = self.prime;
        let period = self.roots.len();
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
        let prime = self.prime;
        let period = self.roots.len() as u64;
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
        let prime = self.prime;
        let period = self.roots.len();
        let columns: Vec<Column> = (0..columns)
            .map(|index| Column {
                index,
                multiplier: multipliers[index] % prime.get(),
                cost: (costs[index] % period as u64) as usize,
            })
            .filter(|column| column.multiplier != 0)
            .collect();
        // A task sets up its own matrices and powers, so each thread gets only a few.
        let fair_share = period / (TASKS_PER_THREAD * rayon::current_num_threads());
        let least_share = share(self.matrix.rows.len().pow(2) * columns.len());
        let share = fair_share.max(1).next_multiple_of(least_share);

        let expansion = run(self.backend, prime, Expand { of: self, columns: &columns });
        let mut values = vec![0; period];
        let evaluate = |(chunk, out): (usize, &mut [u64])| {
            let first = chunk * share;
            let job = Evaluation { of: self, expansion: &expansion, first, count: out.len() };
            run(self.backend, prime, job)
                .finish(prime, out, |at| self.evaluate_plainly(&columns, first + at));
        };
        let chunks = values.par_chunks_mut(share).enumerate();
        in_pool(|relay| chunks.for_each(|chunk| relay.task(|| evaluate(chunk))));
        values
    }

    /// The determinant at the root with this index, with pivoting.
    fn evaluate_plainly(&self, columns: &[Column], root: usize) -> u64 {
        let prime = self.prime;
        let rank = self.matrix.rows.len();
        let mut matrix = vec![0; rank * rank];
        for column in columns {
            let weight = prime.mul(column.multiplier, self.power(root, column.cost));
            self.matrix.outer_product(prime, column.index, weight, |row, other, term| {
                matrix[row * rank + other] = prime.add(matrix[row * rank + other], term);
            });
        }
        for (row, other) in triangle(rank) {
            matrix[other * rank + row] = matrix[row * rank + other];
        }
        prime.mul(self.matrix.scale, prime.determinant(rank, &matrix))
    }

    /// The root with this index, to the power `cost`.
    #[inline(always)]
    fn power(&self, root: usize, cost: usize) -> u64 {
        self.roots[(root as u64 * cost as u64 % self.roots.len() as u64) as usize]
    }
}

/// A column that is not deleted, with its multiplier and cost reduced.
struct Column {
    index: usize,
    multiplier: u64,
    cost: usize,
}

/// The positions on and above the diagonal, row by row.
fn triangle(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..size).flat_map(move |row| (row..size).map(move |column| (row, column)))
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
