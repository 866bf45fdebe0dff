//! Running work in the field that suits a prime and a back end.

use super::Prime;
use super::field::{Field, MAX_LANES};
use super::montgomery::{Montgomery, Software};
use crate::backend::{Backend, Level};

/// Work that is written once for all fields. `run` must be `#[inline(always)]`, like all that it
/// calls with lanes, so that it is compiled with the back end's instructions.
pub(super) trait Job {
    type Output;

    fn run<F: Field>(self, field: F) -> Self::Output;
}

pub(super) fn run<J: Job>(backend: Backend, prime: Prime, job: J) -> J::Output {
    match backend.0 {
        _ if prime.get() == 2 => job.run(Parity),
        Level::Portable => job.run(Montgomery::new(Software, prime)),
        // SAFETY: a `Backend` at each of these levels exists only if the CPU has the features
        // that the function called for it enables.
        #[cfg(target_arch = "x86_64")]
        Level::Avx2 => unsafe { super::x86::avx2(prime, job) },
        // SAFETY: as above.
        #[cfg(target_arch = "x86_64")]
        Level::Avx512 => unsafe { super::x86::avx512(prime, job) },
        // SAFETY: as above.
        #[cfg(target_arch = "x86_64")]
        Level::Avx512Ifma => unsafe { super::x86::ifma(prime, job) },
        // SAFETY: as above.
        #[cfg(target_arch = "aarch64")]
        Level::Neon => unsafe { super::neon::neon(prime, job) },
    }
}

/// The one even prime.
#[derive(Clone, Copy)]
struct Parity;

impl Field for Parity {
    type Lanes = u64;
    const LANES: usize = 1;

    fn load(self, residues: [u64; MAX_LANES]) -> u64 {
        residues[0]
    }

    fn store(self, lanes: u64) -> [u64; MAX_LANES] {
        [lanes; MAX_LANES]
    }

    fn neg(self, a: u64) -> u64 {
        a
    }

    fn add(self, a: u64, b: u64) -> u64 {
        a ^ b
    }

    fn sub(self, a: u64, b: u64) -> u64 {
        a ^ b
    }

    fn dots<const N: usize, const W: usize>(self, a: &[u64; N], b: &[[u64; N]; W]) -> [u64; W] {
        b.map(|b| a.iter().zip(b).fold(0, |sum, (a, b)| sum ^ a & b))
    }
}
