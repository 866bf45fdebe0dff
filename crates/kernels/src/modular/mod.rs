//! Many determinants over one word-size prime, one matrix to a SIMD lane.
//!
//! ```
//! use cmpopt_kernels::modular::{Determinants, Prime};
//!
//! let determinants = Determinants::new(Prime::new(101).unwrap(), 2);
//! assert_eq!(determinants.of(&[1, 2, 3, 4, 0, 5, 1, 9]), [99, 96]);
//! ```

mod cauchy_binet;
mod convolution;
mod elimination;
mod field;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod floating;
mod job;
mod montgomery;
#[cfg(target_arch = "aarch64")]
mod neon;
mod prime;
#[cfg(target_arch = "x86_64")]
mod x86;

use cmpopt_cancel::in_pool;
use rayon::prelude::*;

use crate::Backend;
pub use cauchy_binet::CauchyBinet;
use elimination::{Fractions, eliminate};
use field::{Field, MAX_LANES};
use job::{Job, run};
pub use prime::Prime;

/// Roughly how many products make a share of a batch worth a thread.
const PARALLEL_GRAIN: usize = 1 << 21;

/// Determinants of square matrices of one size over one prime.
#[derive(Clone, Copy, Debug)]
pub struct Determinants {
    prime: Prime,
    size: usize,
    backend: Backend,
}

impl Determinants {
    /// For matrices of `size` rows and columns. Panics if that is zero.
    pub fn new(prime: Prime, size: usize) -> Self {
        assert!(size > 0, "a batch of empty matrices has no length");
        Self { prime, size, backend: Backend::best() }
    }

    /// Uses a back end of the caller's choice.
    #[must_use]
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// The determinant of each matrix in `entries`, which holds them one after another, row by
    /// row. Entries are taken modulo the prime. Runs in the caller's rayon pool, and panics if the
    /// last matrix is incomplete.
    pub fn of(&self, entries: &[u64]) -> Vec<u64> {
        let area = self.size * self.size;
        assert!(entries.len().is_multiple_of(area), "the last matrix is incomplete");
        let mut determinants = vec![0; entries.len() / area];
        let share = share(area * self.size);
        let evaluate = |(out, entries): (&mut [u64], &[u64])| {
            let fractions = run(self.backend, self.prime, Batch { of: self, entries });
            fractions.finish(self.prime, out, |at| {
                self.prime.determinant(self.size, &entries[at * area..][..area])
            });
        };
        let chunks = determinants.par_chunks_mut(share).zip(entries.par_chunks(share * area));
        in_pool(|relay| chunks.for_each(|chunk| relay.task(|| evaluate(chunk))));
        determinants
    }
}

/// How many items of this cost go to one task: enough to pay for its one inversion.
fn share(cost: usize) -> usize {
    (PARALLEL_GRAIN / cost.max(1)).clamp(1, 4096).next_multiple_of(8 * MAX_LANES)
}

struct Batch<'a> {
    of: &'a Determinants,
    entries: &'a [u64],
}

impl Job for Batch<'_> {
    type Output = Fractions;

    #[inline(always)]
    fn run<F: Field>(self, field: F) -> Fractions {
        let size = self.of.size;
        let prime = self.of.prime;
        let area = size * size;
        let mut matrix = vec![field.splat(0); area];
        let mut scratch = Vec::new();
        let mut fractions = Fractions::default();
        let unit = field.store(field.load_scaled([1; MAX_LANES]))[0];
        let scale = field.splat(prime.pow(unit, size as u64));
        let mut reduced: Vec<u64>;
        for mut group in self.entries.chunks(F::LANES * area) {
            if group.len() < F::LANES * area || !is_reduced(prime, group) {
                reduced = group.iter().map(|entry| entry % prime.get()).collect();
                reduced.resize(F::LANES * area, 0);
                group = &reduced;
            }
            interleave(field, group, &mut matrix);
            let [numerator, denominator] =
                eliminate::<F, false>(field, size, &mut matrix, &mut scratch);
            fractions.push(field, [numerator, field.mul(denominator, scale)]);
        }
        fractions
    }
}

/// The top bit shows an entry that is not reduced, with no comparison to slow the loop.
#[inline(always)]
fn is_reduced(prime: Prime, entries: &[u64]) -> bool {
    let mut excess = 0;
    for &entry in entries {
        excess |= entry | (prime.get() - 1).wrapping_sub(entry);
    }
    excess >> 63 == 0
}

/// Puts each matrix of `group` in a lane of `matrix`, scaled.
///
/// It takes a cache line from each matrix at a time, since at a stride of a power of two they
/// would evict each other.
#[inline(always)]
fn interleave<F: Field>(field: F, group: &[u64], matrix: &mut [F::Lanes]) {
    let area = matrix.len();
    let (lines, rest) = matrix.as_chunks_mut::<MAX_LANES>();
    let mut sources: [&[[u64; MAX_LANES]]; MAX_LANES] = [&[]; MAX_LANES];
    for (lane, source) in sources[..F::LANES].iter_mut().enumerate() {
        *source = &group[lane * area..].as_chunks().0[..lines.len()];
    }
    let mut tile = [[0; MAX_LANES]; MAX_LANES];
    for (line, entries) in lines.iter_mut().enumerate() {
        for lane in 0..F::LANES {
            tile[lane] = sources[lane][line];
        }
        for (entry, lanes) in entries.iter_mut().zip(&field.transpose(&tile)) {
            *entry = field.load_scaled(*lanes);
        }
    }
    for (at, entry) in (area - rest.len()..).zip(rest) {
        let mut lanes = [0; MAX_LANES];
        for lane in 0..F::LANES {
            lanes[lane] = group[lane * area + at];
        }
        *entry = field.load_scaled(lanes);
    }
}
