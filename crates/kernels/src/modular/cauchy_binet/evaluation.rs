//! The determinant of A diag(y x^c) Aᵀ at roots of unity, one root to a lane.

use cmpopt_cancel::checkpoint;

use super::CauchyBinet;
use super::expansion::{ENTRIES, Expansion};
use crate::modular::elimination::{Fractions, eliminate};
use crate::modular::field::{Field, MAX_LANES, Term};
use crate::modular::job::Job;

/// Registers of roots whose matrices are summed together, so that each factor is read once for all.
const GROUPS: usize = 2;

/// The determinant at `count` consecutive roots, on the back end that made the expansion.
pub(super) struct Evaluation<'a> {
    pub of: &'a CauchyBinet,
    pub expansion: &'a Expansion,
    pub first: usize,
    pub count: usize,
}

impl Job for Evaluation<'_> {
    type Output = Fractions;

    #[inline(always)]
    fn run<F: Field>(self, field: F) -> Fractions {
        let prime = self.of.prime;
        let rank = self.of.matrix.rows.len();
        let zero = field.splat(0);
        let one = field.splat(1);
        let costs = &self.expansion.costs;
        let mut powers = vec![[zero; GROUPS]; costs.len()];
        let mut strides = Vec::with_capacity(costs.len());
        for (powers, &cost) in powers.iter_mut().zip(costs) {
            let step = field.splat(self.of.power(F::LANES, cost));
            powers[0] =
                field.load(std::array::from_fn(|lane| self.of.power(self.first + lane, cost)));
            for group in 1..GROUPS {
                powers[group] = field.mul(powers[group - 1], step);
            }
            strides.push(field.splat(self.of.power(GROUPS * F::LANES, cost)));
        }
        // The constant that scales each sum scales the determinant once for each row.
        let [unit] = field.sparse_sums(&[Term { place: 0, factor: field.words(one)[0] }], &[[one]]);
        let excess = field.splat(prime.pow(field.store(unit)[0], rank as u64));
        let scale = field.splat(self.of.matrix.scale);

        let mut matrices = std::array::from_fn(|_| vec![zero; rank * rank]);
        let mut scratch = Vec::new();
        let mut fractions = Fractions::default();
        let groups = self.count.div_ceil(F::LANES);
        for done in (0..groups).step_by(GROUPS) {
            checkpoint();
            assemble(field, self.expansion, &powers, &mut matrices);
            for matrix in matrices.iter_mut().take(groups - done) {
                let [numerator, denominator] =
                    eliminate::<F, true>(field, rank, matrix, &mut scratch);
                fractions
                    .push(field, [field.mul(numerator, scale), field.mul(denominator, excess)]);
            }
            for (powers, &stride) in powers.iter_mut().zip(&strides) {
                for power in powers {
                    *power = field.mul(*power, stride);
                }
            }
        }
        fractions
    }
}

/// Fills each matrix's upper triangle, scaled, from its own column of `powers`.
#[inline(always)]
fn assemble<F: Field>(
    field: F,
    expansion: &Expansion,
    powers: &[[F::Lanes; GROUPS]],
    matrices: &mut [Vec<F::Lanes>; GROUPS],
) {
    let dense_powers = &powers[..expansion.dense];
    let [power_offsets] = field.dense_sums([&vec![0; expansion.dense]], dense_powers);
    for (block, entries) in expansion.entries.chunks(ENTRIES).enumerate() {
        let dense_sums = field.dense_sums(expansion.block(block), dense_powers);
        for (entry, mut sums) in entries.iter().zip(dense_sums) {
            if !entry.terms.is_empty() {
                for (sum, part) in sums.iter_mut().zip(field.sparse_sums(&entry.terms, powers)) {
                    *sum = field.add(*sum, part);
                }
            }
            let entry_offset = field.lanes([entry.offset; MAX_LANES]);
            for group in 0..GROUPS {
                let offset = field.add(entry_offset, power_offsets[group]);
                matrices[group][entry.position] = field.sub(sums[group], offset);
            }
        }
    }
}
