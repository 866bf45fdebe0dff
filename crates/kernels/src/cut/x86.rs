//! AVX2 and AVX-512 registers for the carry-save count.

use std::arch::x86_64::*;

use super::carry_save::Bits;

macro_rules! back_end {
    ($name:ident, $features:literal, $register:ty, $or:ident) => {
        pub(super) mod $name {
            use super::*;
            use crate::cut::{carry_save, popcount, popcount::Rows, vertex_set::Block};

            #[target_feature(enable = $features)]
            pub fn shared(row: &[Block], mask: &[Block]) -> u64 {
                // SAFETY: this function's features cover the register's methods.
                unsafe { carry_save::shared::<$register>(row, mask) }
            }

            #[target_feature(enable = $features)]
            pub fn shared_within(row: &[u64], mask: &[u64], range: std::ops::Range<u32>) -> u32 {
                popcount::shared_within(row, mask, range)
            }

            #[target_feature(enable = $features)]
            pub fn mirrored(rows: Rows<'_>, mask: &[Block]) -> u64 {
                // SAFETY: as above.
                unsafe { carry_save::mirrored::<$register>(rows, mask) }
            }

            #[target_feature(enable = $features)]
            pub fn read(rows: Rows<'_>) -> u64 {
                let mut all: $register = bytemuck::Zeroable::zeroed();
                for at in 0..rows.vertices.len() {
                    for &register in bytemuck::cast_slice(rows.get(at)) {
                        all = $or(all, register);
                    }
                }
                // SAFETY: as above.
                unsafe { all.total() }
            }
        }
    };
}

back_end!(avx2, "avx2,popcnt", __m256i, _mm256_or_si256);
back_end!(avx512, "avx512f,avx512bw,popcnt", __m512i, _mm512_or_si512);

/// The number of bits set in each four-bit value, as a byte-shuffle table.
const NIBBLE_COUNTS: [u8; 16] = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];

impl Bits for __m256i {
    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn and(self, other: Self) -> Self {
        _mm256_and_si256(self, other)
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn full_add(self, b: Self, c: Self) -> (Self, Self) {
        let odd = _mm256_xor_si256(b, c);
        let carry = _mm256_or_si256(_mm256_and_si256(b, c), _mm256_and_si256(odd, self));
        (carry, _mm256_xor_si256(odd, self))
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn add_count(self, bits: Self) -> Self {
        let table = bytemuck::cast([NIBBLE_COUNTS; 2]);
        let nibble = _mm256_set1_epi8(15);
        let count = |bits| _mm256_shuffle_epi8(table, _mm256_and_si256(bits, nibble));
        let bytes = _mm256_add_epi8(count(bits), count(_mm256_srli_epi16::<4>(bits)));
        _mm256_add_epi64(self, _mm256_sad_epu8(bytes, _mm256_setzero_si256()))
    }

    #[inline]
    unsafe fn total(self) -> u64 {
        bytemuck::cast::<_, [u64; 4]>(self).into_iter().fold(0, u64::wrapping_add)
    }
}

impl Bits for __m512i {
    #[inline]
    #[target_feature(enable = "avx512f")]
    unsafe fn and(self, other: Self) -> Self {
        _mm512_and_si512(self, other)
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    unsafe fn full_add(self, b: Self, c: Self) -> (Self, Self) {
        // The truth tables of majority and of parity.
        (
            _mm512_ternarylogic_epi64::<0xe8>(self, b, c),
            _mm512_ternarylogic_epi64::<0x96>(self, b, c),
        )
    }

    #[inline]
    #[target_feature(enable = "avx512f,avx512bw")]
    unsafe fn add_count(self, bits: Self) -> Self {
        let table = bytemuck::cast([NIBBLE_COUNTS; 4]);
        let nibble = _mm512_set1_epi8(15);
        let count = |bits| _mm512_shuffle_epi8(table, _mm512_and_si512(bits, nibble));
        let bytes = _mm512_add_epi8(count(bits), count(_mm512_srli_epi16::<4>(bits)));
        _mm512_add_epi64(self, _mm512_sad_epu8(bytes, _mm512_setzero_si512()))
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    unsafe fn total(self) -> u64 {
        _mm512_reduce_add_epi64(self) as u64
    }
}
