//! The generating polynomial of a linear matroid's bases by cost.

use rayon::prelude::*;
use rug::Integer;
use rug::integer::Order;

use super::elimination::{Fractions, eliminate};
use super::field::{Field, Job, MAX_LANES, TERMS, run};
use super::{Prime, share};
use crate::Backend;

/// The polynomial det(A diag(y x^c) Aᵀ) modulo x^period − 1, over a prime field.
///
/// By the Cauchy-Binet formula, the coefficient of x^t is the sum of det(A_B)² Π y over the bases
/// B whose costs c add up to t modulo the period. It is evaluated at every root of unity, one root
/// to a lane, and transformed back.
#[derive(Clone, Debug)]
pub struct CauchyBinet {
    prime: Prime,
    rank: usize,
    columns: Vec<Vec<u64>>,
    /// The powers of a primitive root of unity.
    roots: Vec<u64>,
    backend: Backend,
}

impl CauchyBinet {
    /// For the matrix with these `columns`, each of `rank` entries. `None` if a column has another
    /// length, or the prime is not 1 modulo `period`.
    pub fn new(prime: Prime, period: usize, rank: usize, columns: &[Vec<u64>]) -> Option<Self> {
        let root = prime.root_of_unity(period as u64)?;
        let roots = std::iter::successors(Some(1), |&power| Some(prime.mul(power, root)))
            .take(period)
            .collect();
        let reduced = |column: &Vec<u64>| {
            (column.len() == rank).then(|| column.iter().map(|entry| entry % prime.get()).collect())
        };
        Some(Self {
            prime,
            rank,
            columns: columns.iter().map(reduced).collect::<Option<_>>()?,
            roots,
            backend: Backend::best(),
        })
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
        // With jt = C(j + t, 2) − C(j, 2) − C(t, 2), the transform is one convolution (Bluestein),
        // and with 192 bits to a term that is one product of big integers (Kronecker).
        let triangle =
            |j: usize| (j as u128 * j.saturating_sub(1) as u128 / 2 % period as u128) as usize;
        let packed = |terms: &mut dyn Iterator<Item = u64>| {
            Integer::from_digits(
                &terms.flat_map(|term| [term, 0, 0]).collect::<Vec<_>>(),
                Order::Lsf,
            )
        };
        let values = self.evaluate(multipliers, costs);
        let signal =
            packed(&mut (0..period).rev().map(|j| prime.mul(values[j], self.roots[triangle(j)])));
        let chirp =
            packed(&mut (0..2 * period - 1).map(|j| self.roots[(period - triangle(j)) % period]));
        let mut digits = (signal * chirp).to_digits::<u64>(Order::Lsf);
        digits.resize(9 * period, 0);

        let (scale, modulus) = (prime.inverse(period as u64), u128::from(prime.get()));
        let coefficient = |(t, term): (usize, &[u64])| {
            let sum =
                term.iter().rev().fold(0, |sum, &digit| (sum << 64 | u128::from(digit)) % modulus);
            prime.mul(prime.mul(sum as u64, scale), self.roots[triangle(t)])
        };
        digits.chunks(3).skip(period - 1).take(period).enumerate().map(coefficient).collect()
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
        assert!(
            multipliers.len() == self.columns.len() && costs.len() == self.columns.len(),
            "one multiplier and cost per column"
        );
        let (prime, k, period) = (self.prime, self.rank, self.roots.len());
        let terms = |(row, other): (usize, usize)| {
            let products = self
                .columns
                .iter()
                .zip(multipliers)
                .map(|(a, y)| prime.mul(prime.mul(a[row], a[other]), y % prime.get()));
            products.enumerate().filter(|term| term.1 != 0).collect()
        };
        let entries: Vec<_> = triangle(k).map(terms).collect();
        let costs: Vec<usize> = costs.iter().map(|cost| (cost % period as u64) as usize).collect();
        let (mut values, share) = (vec![0; period], share(k * k * self.columns.len()));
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

/// The positions on and below the diagonal.
fn triangle(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..size).flat_map(|row| (0..=row).map(move |column| (row, column)))
}

/// The determinant at `count` consecutive roots.
#[derive(Clone, Copy)]
struct Evaluation<'a> {
    of: &'a CauchyBinet,
    /// For each entry of the triangle, the columns that add to it, with their factors.
    entries: &'a [Vec<(usize, u64)>],
    costs: &'a [usize],
    first: usize,
    count: usize,
}

impl Evaluation<'_> {
    #[inline(always)]
    fn power(&self, at: usize, column: usize) -> u64 {
        self.of.roots[((self.first + at) as u64 * self.costs[column] as u64
            % self.of.roots.len() as u64) as usize]
    }

    fn plainly(&self, at: usize) -> u64 {
        let (prime, k) = (self.of.prime, self.of.rank);
        let powers: Vec<u64> = (0..self.costs.len()).map(|column| self.power(at, column)).collect();
        let mut matrix = vec![0; k * k];
        for ((row, other), terms) in triangle(k).zip(self.entries) {
            let sum = terms.iter().fold(0, |sum, &(column, factor)| {
                prime.add(sum, prime.mul(factor, powers[column]))
            });
            (matrix[row * k + other], matrix[other * k + row]) = (sum, sum);
        }
        prime.determinant(k, &matrix)
    }
}

impl Job for Evaluation<'_> {
    type Output = Fractions;

    #[inline(always)]
    fn run<F: Field>(self, field: F) -> Fractions {
        let (k, zero, one) = (self.of.rank, field.splat(0), field.splat(1));
        // Each entry is a chain of dot products whose last term carries the sum so far.
        let (mut chains, mut links) = (Vec::new(), Vec::new());
        for (position, terms) in triangle(k).zip(self.entries) {
            for terms in terms.chunks(TERMS - 1) {
                let (mut columns, mut factors) = ([0; TERMS - 1], [zero; TERMS]);
                for (term, &(column, factor)) in terms.iter().enumerate() {
                    (columns[term], factors[term]) = (column, field.splat(factor));
                }
                factors[TERMS - 1] = one;
                links.push((columns, factors));
            }
            chains.push((position, terms.len().div_ceil(TERMS - 1)));
        }
        let (mut powers, mut strides) = (Vec::new(), Vec::new());
        for (column, &cost) in self.costs.iter().enumerate() {
            powers.push(
                field.load(std::array::from_fn::<_, MAX_LANES, _>(|lane| self.power(lane, column))),
            );
            strides.push(field.splat(self.of.roots[F::LANES * cost % self.of.roots.len()]));
        }

        let (mut matrix, mut scratch, mut fractions) =
            (vec![zero; k * k], Vec::new(), Fractions::default());
        for _ in 0..self.count.div_ceil(F::LANES) {
            let mut links = links.iter();
            for &((row, other), length) in &chains {
                let mut terms = [zero; TERMS];
                for (columns, factors) in links.by_ref().take(length) {
                    for (term, &column) in terms.iter_mut().zip(columns) {
                        *term = powers[column];
                    }
                    terms[TERMS - 1] = field.dot(factors, &terms);
                }
                (matrix[row * k + other], matrix[other * k + row]) =
                    (terms[TERMS - 1], terms[TERMS - 1]);
            }
            fractions.push(field, eliminate(field, k, &mut matrix, &mut scratch));
            for (power, &stride) in powers.iter_mut().zip(&strides) {
                *power = field.mul(*power, stride);
            }
        }
        fractions
    }
}
