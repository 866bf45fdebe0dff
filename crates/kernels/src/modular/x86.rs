//! Lanes for x86: exact products in floating point for AVX2 and AVX-512 F, and IFMA.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::Prime;
use super::field::{Field, MAX_LANES, Tile};
use super::job::Job;
use super::montgomery::{Montgomery, Multiplier};

/// Adding this to a number of magnitude up to 2^51 rounds it to an integer.
const ROUNDER: f64 = (3u64 << 51) as f64;
/// Sums of products ride on this, which keeps them at multiples of 2^50: eight products of
/// residues of magnitude up to 2^49 cannot move it out of its binade.
const ANCHOR: f64 = (3u128 << 101) as f64;

#[inline]
#[target_feature(enable = "avx2")]
fn transpose_four(rows: &Tile) -> Tile {
    let rows: [[__m256i; 2]; 8] = cast(*rows);
    let mut columns = rows;
    for half in [0, 1] {
        let [a, b, c, d] = [rows[0][half], rows[1][half], rows[2][half], rows[3][half]];
        let even = [_mm256_unpacklo_epi64(a, b), _mm256_unpacklo_epi64(c, d)];
        let odd = [_mm256_unpackhi_epi64(a, b), _mm256_unpackhi_epi64(c, d)];
        for (at, [top, bottom]) in [(4 * half, even), (4 * half + 1, odd)] {
            columns[at][0] = _mm256_permute2x128_si256::<0x20>(top, bottom);
            columns[at + 2][0] = _mm256_permute2x128_si256::<0x31>(top, bottom);
        }
    }
    cast(columns)
}

/// Three rounds, each of which deals the even and the odd entries of two rows to two others.
#[inline]
#[target_feature(enable = "avx512f")]
fn transpose_eight(rows: &Tile) -> Tile {
    let picks: [__m512i; 2] = cast([[0u64, 2, 4, 6, 8, 10, 12, 14], [1, 3, 5, 7, 9, 11, 13, 15]]);
    let mut rows: [__m512i; 8] = cast(*rows);
    for _ in 0..3 {
        let old = rows;
        for (at, row) in rows.iter_mut().enumerate() {
            *row = _mm512_permutex2var_epi64(old[at % 4 * 2], picks[at / 4], old[at % 4 * 2 + 1]);
        }
    }
    cast(rows)
}

macro_rules! float_field {
    ($entry:ident, $features:literal, $field:ident, $register:ty, $lanes:literal, $transpose:ident,
     $splat:ident, $add:ident, $sub:ident, $fmadd:ident, $fnmadd:ident) => {
        #[target_feature(enable = $features)]
        pub(super) fn $entry<J: Job>(prime: Prime, job: J) -> J::Output {
            let p = prime.get() as f64;
            job.run($field { prime: $splat(p), reciprocal: $splat(1.0 / p), modulus: prime.get() })
        }

        /// Residues as `f64`, from minus to plus half the prime. Only the entry point above makes
        /// one, so the CPU has its features wherever one exists.
        #[derive(Clone, Copy)]
        struct $field {
            prime: $register,
            reciprocal: $register,
            modulus: u64,
        }

        impl $field {
            /// `value` less a multiple of the prime, exactly: the nearest one, unless it is huge.
            #[inline(always)]
            fn reduce(self, value: $register) -> $register {
                // SAFETY: `self` proves the features.
                unsafe {
                    let quotient =
                        $sub($fmadd(value, self.reciprocal, $splat(ROUNDER)), $splat(ROUNDER));
                    $fnmadd(quotient, self.prime, value)
                }
            }
        }

        impl Field for $field {
            type Lanes = $register;
            const LANES: usize = $lanes;

            #[inline(always)]
            fn load(self, residues: [u64; MAX_LANES]) -> $register {
                // Below the rounder's leading bits, a residue is its own mantissa.
                let mut bits = [0; $lanes];
                for lane in 0..$lanes {
                    bits[lane] = residues[lane] | ROUNDER.to_bits();
                }
                // SAFETY: `self` proves the features.
                let value = unsafe { $sub(cast(bits), $splat(ROUNDER)) };
                self.reduce(value)
            }

            #[inline(always)]
            fn store(self, lanes: $register) -> [u64; MAX_LANES] {
                let mut residues = [0; MAX_LANES];
                for (residue, value) in residues.iter_mut().zip(cast::<_, [f64; $lanes]>(lanes)) {
                    *residue =
                        (value as i64 + if value < 0.0 { self.modulus as i64 } else { 0 }) as u64;
                }
                residues
            }

            #[inline(always)]
            fn neg(self, a: $register) -> $register {
                // SAFETY: `self` proves the features.
                unsafe { $sub($splat(0.0), a) }
            }

            #[inline(always)]
            fn add(self, a: $register, b: $register) -> $register {
                // SAFETY: `self` proves the features.
                self.reduce(unsafe { $add(a, b) })
            }

            #[inline(always)]
            fn sub(self, a: $register, b: $register) -> $register {
                // SAFETY: `self` proves the features.
                self.reduce(unsafe { $sub(a, b) })
            }

            #[inline(always)]
            fn transpose(self, rows: &Tile) -> Tile {
                // SAFETY: `self` proves the features.
                unsafe { $transpose(rows) }
            }

            #[inline(always)]
            fn dots<const N: usize, const W: usize>(
                self,
                a: &[$register; N],
                b: &[[$register; N]; W],
            ) -> [$register; W] {
                // SAFETY: `self` proves the features.
                unsafe {
                    // What each step rounds off the high sum is at most 2^49, and goes to the low.
                    let mut high = [$splat(ANCHOR); W];
                    let mut low = [$splat(-0.0); W];
                    for term in 0..N {
                        for at in 0..W {
                            let next = $fmadd(a[term], b[at][term], high[at]);
                            let lost = $fmadd(a[term], b[at][term], $sub(high[at], next));
                            high[at] = next;
                            low[at] = $add(low[at], lost);
                        }
                    }
                    for at in 0..W {
                        low[at] = $add(self.reduce($sub(high[at], $splat(ANCHOR))), low[at]);
                    }
                    for sum in &mut low {
                        *sum = self.reduce(*sum);
                    }
                    low
                }
            }
        }
    };
}

float_field!(
    avx2,
    "avx2,fma",
    Avx2,
    __m256d,
    4,
    transpose_four,
    _mm256_set1_pd,
    _mm256_add_pd,
    _mm256_sub_pd,
    _mm256_fmadd_pd,
    _mm256_fnmadd_pd
);
float_field!(
    avx512,
    "avx512f,avx512dq,avx512vl",
    Avx512,
    __m512d,
    8,
    transpose_eight,
    _mm512_set1_pd,
    _mm512_add_pd,
    _mm512_sub_pd,
    _mm512_fmadd_pd,
    _mm512_fnmadd_pd
);

#[target_feature(enable = "avx512f,avx512dq,avx512vl,avx512ifma")]
pub(super) fn ifma<J: Job>(prime: Prime, job: J) -> J::Output {
    job.run(Montgomery::new(Ifma, prime))
}

/// Only [`ifma`] makes one, so the CPU has its features wherever one exists.
#[derive(Clone, Copy)]
struct Ifma;

impl Multiplier for Ifma {
    type Words = __m512i;
    const LANES: usize = 8;

    #[inline(always)]
    fn pack(self, words: [u64; MAX_LANES]) -> __m512i {
        cast(words)
    }

    #[inline(always)]
    fn unpack(self, words: __m512i) -> [u64; MAX_LANES] {
        cast(words)
    }

    #[inline(always)]
    fn transpose(self, rows: &Tile) -> Tile {
        // SAFETY: `self` proves the features.
        unsafe { transpose_eight(rows) }
    }

    #[inline(always)]
    fn add_low(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_madd52lo_epu64(sum, a, b) }
    }

    #[inline(always)]
    fn add_high(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_madd52hi_epu64(sum, a, b) }
    }

    #[inline(always)]
    fn add_carry(self, sum: __m512i, a: __m512i) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_add_epi64(sum, _mm512_srli_epi64::<52>(a)) }
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_add_epi64(a, b) }
    }

    #[inline(always)]
    fn sub(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_sub_epi64(a, b) }
    }

    #[inline(always)]
    fn min(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_min_epu64(a, b) }
    }
}
