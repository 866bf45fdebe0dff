//! Lanes for x86: floating point for AVX2 and AVX-512 F, and integers for IFMA.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::Prime;
use super::field::{MAX_LANES, Tile};
use super::floating::{Doubles, Floating};
use super::job::Job;
use super::montgomery::{Montgomery, Multiplier};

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

impl Doubles for __m256d {
    #[inline(always)]
    unsafe fn transpose(rows: &Tile) -> Tile {
        // SAFETY: the caller vouches for the instructions.
        unsafe { transpose_four(rows) }
    }
}

impl Doubles for __m512d {
    #[inline(always)]
    unsafe fn transpose(rows: &Tile) -> Tile {
        // SAFETY: the caller vouches for the instructions.
        unsafe { transpose_eight(rows) }
    }
}

#[target_feature(enable = "avx2,fma")]
pub(super) fn avx2<J: Job>(prime: Prime, job: J) -> J::Output {
    // SAFETY: this function's features cover the register's methods.
    job.run(unsafe { Floating::<__m256d>::new(prime) })
}

#[target_feature(enable = "avx512f,avx512dq,avx512vl")]
pub(super) fn avx512<J: Job>(prime: Prime, job: J) -> J::Output {
    // SAFETY: as above.
    job.run(unsafe { Floating::<__m512d>::new(prime) })
}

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
