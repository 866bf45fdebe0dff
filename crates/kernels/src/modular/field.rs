//! A register of residues, and the back ends that need only integers.

use super::Prime;
use crate::backend::{Backend, Level};

pub(super) const MAX_LANES: usize = 8;
/// The most products that [`Field::dot`] adds before it reduces.
pub(super) const TERMS: usize = 8;

/// A cache line of residues for each lane.
pub(super) type Tile = [[u64; MAX_LANES]; MAX_LANES];

/// Arithmetic modulo one odd prime on several residues at once. A value of the implementing type
/// is also the proof that the CPU has its instructions.
pub(super) trait Field: Copy {
    type Lanes: Copy;
    const LANES: usize;

    fn load(self, residues: [u64; MAX_LANES]) -> Self::Lanes;
    fn store(self, lanes: Self::Lanes) -> [u64; MAX_LANES];
    fn neg(self, a: Self::Lanes) -> Self::Lanes;
    /// `W` sums of `N` products each, up to [`TERMS`] of them. Each sum is a long chain, so they
    /// are interleaved to keep the multipliers busy.
    fn dots<const N: usize, const W: usize>(
        self,
        a: &[Self::Lanes; N],
        b: &[[Self::Lanes; N]; W],
    ) -> [Self::Lanes; W];

    /// The residues times a non-zero constant of the back end's choice, which may spare it a
    /// conversion.
    #[inline(always)]
    fn load_scaled(self, residues: [u64; MAX_LANES]) -> Self::Lanes {
        self.load(residues)
    }

    /// The transpose of the first [`LANES`](Self::LANES) rows. The other columns are arbitrary.
    #[inline(always)]
    fn transpose(self, rows: &Tile) -> Tile {
        spread(rows)
    }

    #[inline(always)]
    fn dot<const N: usize>(self, a: &[Self::Lanes; N], b: &[Self::Lanes; N]) -> Self::Lanes {
        self.dots(a, std::array::from_ref(b))[0]
    }

    #[inline(always)]
    fn mul(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes {
        self.dot(&[a], &[b])
    }

    #[inline(always)]
    fn splat(self, residue: u64) -> Self::Lanes {
        self.load([residue; MAX_LANES])
    }
}

/// The transpose for a single lane.
#[inline(always)]
fn spread(rows: &Tile) -> Tile {
    rows[0].map(|residue| [residue; MAX_LANES])
}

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

    fn dots<const N: usize, const W: usize>(self, a: &[u64; N], b: &[[u64; N]; W]) -> [u64; W] {
        b.map(|b| a.iter().zip(b).fold(0, |sum, (a, b)| sum ^ a & b))
    }
}

/// Lanes of 64 bits with a multiplier of 52, as AVX-512 IFMA defines it.
pub(super) trait Multiplier: Copy {
    type Words: Copy;
    const LANES: usize;

    fn pack(self, words: [u64; MAX_LANES]) -> Self::Words;
    fn unpack(self, words: Self::Words) -> [u64; MAX_LANES];
    /// As [`Field::transpose`].
    fn transpose(self, rows: &Tile) -> Tile;
    /// Adds the low 52 bits of the product of the low 52 bits of `a` and `b`.
    fn add_low(self, sum: Self::Words, a: Self::Words, b: Self::Words) -> Self::Words;
    /// Adds the high 52 bits of that product.
    fn add_high(self, sum: Self::Words, a: Self::Words, b: Self::Words) -> Self::Words;
    /// Adds the bits of `a` above the low 52.
    fn add_carry(self, sum: Self::Words, a: Self::Words) -> Self::Words;
    fn sub(self, a: Self::Words, b: Self::Words) -> Self::Words;
    fn min(self, a: Self::Words, b: Self::Words) -> Self::Words;
}

/// The portable multiplier. It runs the very arithmetic of the IFMA back end, one lane wide.
#[derive(Clone, Copy)]
struct Software;

const LOW: u64 = (1 << 52) - 1;

impl Multiplier for Software {
    type Words = u64;
    const LANES: usize = 1;

    #[inline(always)]
    fn pack(self, words: [u64; MAX_LANES]) -> u64 {
        words[0]
    }

    #[inline(always)]
    fn unpack(self, word: u64) -> [u64; MAX_LANES] {
        [word; MAX_LANES]
    }

    #[inline(always)]
    fn transpose(self, rows: &Tile) -> Tile {
        spread(rows)
    }

    #[inline(always)]
    fn add_low(self, sum: u64, a: u64, b: u64) -> u64 {
        sum + (a.wrapping_mul(b) & LOW)
    }

    #[inline(always)]
    fn add_high(self, sum: u64, a: u64, b: u64) -> u64 {
        sum + ((u128::from(a & LOW) * u128::from(b << 12)) >> 64) as u64
    }

    #[inline(always)]
    fn add_carry(self, sum: u64, a: u64) -> u64 {
        sum + (a >> 52)
    }

    #[inline(always)]
    fn sub(self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b)
    }

    #[inline(always)]
    fn min(self, a: u64, b: u64) -> u64 {
        a.min(b)
    }
}

/// Residues times 2^52, from zero up to and including the prime.
#[derive(Clone, Copy)]
pub(super) struct Montgomery<M: Multiplier> {
    multiplier: M,
    /// 0, 1, the prime, twice that, its inverse modulo 2^52, and 2^104 modulo it.
    constants: [M::Words; 6],
}

impl<M: Multiplier> Montgomery<M> {
    #[inline(always)]
    pub fn new(multiplier: M, prime: Prime) -> Self {
        let p = prime.get();
        let inverse =
            (0..5).fold(p, |x, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x)))) & LOW;
        let mut constants = [multiplier.pack([0; MAX_LANES]); 6];
        for (constant, value) in
            constants.iter_mut().zip([0, 1, p, 2 * p, inverse, prime.pow(2, 104)])
        {
            *constant = multiplier.pack([value; MAX_LANES]);
        }
        Self { multiplier, constants }
    }
}

impl<M: Multiplier> Field for Montgomery<M> {
    type Lanes = M::Words;
    const LANES: usize = M::LANES;

    #[inline(always)]
    fn load(self, residues: [u64; MAX_LANES]) -> M::Words {
        self.mul(self.multiplier.pack(residues), self.constants[5])
    }

    #[inline(always)]
    fn store(self, lanes: M::Words) -> [u64; MAX_LANES] {
        self.multiplier.unpack(self.mul(lanes, self.constants[1]))
    }

    #[inline(always)]
    fn neg(self, a: M::Words) -> M::Words {
        self.multiplier.sub(self.constants[2], a)
    }

    #[inline(always)]
    fn load_scaled(self, residues: [u64; MAX_LANES]) -> M::Words {
        self.multiplier.pack(residues)
    }

    #[inline(always)]
    fn transpose(self, rows: &Tile) -> Tile {
        self.multiplier.transpose(rows)
    }

    #[inline(always)]
    fn dots<const N: usize, const W: usize>(
        self,
        a: &[M::Words; N],
        b: &[[M::Words; N]; W],
    ) -> [M::Words; W] {
        let (m, [zero, _, prime, twice, inverse, _]) = (self.multiplier, self.constants);
        let (mut low, mut high) = ([zero; W], [prime; W]);
        for term in 0..N {
            for at in 0..W {
                low[at] = m.add_low(low[at], a[term], b[at][term]);
                high[at] = m.add_high(high[at], a[term], b[at][term]);
            }
        }
        // This multiple of the prime cancels the low 52 bits. Four products of residues are below
        // 2^52 times the prime, so the rest is positive and at most twice the prime, or thrice for
        // eight products.
        for at in 0..W {
            let multiple = m.add_high(zero, m.add_low(zero, low[at], inverse), prime);
            let mut rest = m.sub(m.add_carry(high[at], low[at]), multiple);
            if N > 4 {
                rest = m.min(rest, m.sub(rest, twice));
            }
            high[at] = m.min(rest, m.sub(rest, prime));
        }
        high
    }
}
