//! The inner loop of a pivot, for each precision and back end.

use std::ops::{Add, Div, Mul, Neg, Sub};

use bytemuck::{Pod, Zeroable};

use crate::backend::{Backend, Level};

/// A cache line: sixteen `f32` or eight `f64`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C, align(64))]
pub(super) struct CacheLine([u64; 8]);

/// Columns are padded to a multiple of this, so that as many sums can be in flight.
pub(super) const UNROLL: usize = 4;

pub(super) trait Real:
    Pod
    + PartialOrd
    + Into<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    const LANES: usize = 64 / size_of::<Self>();
    /// Roughly the relative error that a whole solve builds up.
    const DRIFT: f64;

    fn from_f64(value: f64) -> Self;

    fn to_f32(self) -> f32;

    /// Subtracts `factors[j] * pivot` from each `lines[j]`, and returns the sum of their squares.
    fn eliminate(
        backend: Backend,
        lines: &mut [CacheLine],
        factors: &[Self],
        pivot: &CacheLine,
    ) -> CacheLine;
}

/// The definition of [`Real::eliminate`].
fn portable<T: Real>(lines: &mut [CacheLine], factors: &[T], pivot: &CacheLine) -> CacheLine {
    let mut squares = [CacheLine::zeroed()];
    let pivot: &[T] = bytemuck::cast_slice(&pivot.0);
    for (line, &factor) in lines.iter_mut().zip(factors) {
        let entries = bytemuck::cast_slice_mut::<_, T>(&mut line.0).iter_mut();
        for ((entry, &pivot), square) in
            entries.zip(pivot).zip(bytemuck::cast_slice_mut::<_, T>(&mut squares))
        {
            *entry = *entry - factor * pivot;
            *square = *square + *entry * *entry;
        }
    }
    squares[0]
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{CacheLine, UNROLL, Zeroable};

    macro_rules! eliminate {
        ($name:ident, $features:literal, $real:ty, [$register:ty; $parts:literal],
         $splat:ident, $add:ident, $fmadd:ident, $fnmadd:ident) => {
            #[target_feature(enable = $features)]
            pub fn $name(
                lines: &mut [CacheLine],
                factors: &[$real],
                pivot: &CacheLine,
            ) -> CacheLine {
                let pivot: [$register; $parts] = bytemuck::cast(*pivot);
                let mut sums = [[<$register>::zeroed(); $parts]; UNROLL];
                let groups: &mut [[[$register; $parts]; UNROLL]] = bytemuck::cast_slice_mut(lines);
                for (group, factors) in groups.iter_mut().zip(factors.as_chunks::<UNROLL>().0) {
                    for at in 0..UNROLL {
                        for part in 0..$parts {
                            let entry = $fnmadd($splat(factors[at]), pivot[part], group[at][part]);
                            group[at][part] = entry;
                            sums[at][part] = $fmadd(entry, entry, sums[at][part]);
                        }
                    }
                }
                for at in 1..UNROLL {
                    for part in 0..$parts {
                        sums[0][part] = $add(sums[0][part], sums[at][part]);
                    }
                }
                bytemuck::cast(sums[0])
            }
        };
    }

    eliminate!(
        avx2_f32,
        "avx2,fma",
        f32,
        [__m256; 2],
        _mm256_set1_ps,
        _mm256_add_ps,
        _mm256_fmadd_ps,
        _mm256_fnmadd_ps
    );
    eliminate!(
        avx2_f64,
        "avx2,fma",
        f64,
        [__m256d; 2],
        _mm256_set1_pd,
        _mm256_add_pd,
        _mm256_fmadd_pd,
        _mm256_fnmadd_pd
    );
    eliminate!(
        avx512_f32,
        "avx512f",
        f32,
        [__m512; 1],
        _mm512_set1_ps,
        _mm512_add_ps,
        _mm512_fmadd_ps,
        _mm512_fnmadd_ps
    );
    eliminate!(
        avx512_f64,
        "avx512f",
        f64,
        [__m512d; 1],
        _mm512_set1_pd,
        _mm512_add_pd,
        _mm512_fmadd_pd,
        _mm512_fnmadd_pd
    );
}

macro_rules! real {
    ($real:ty, $drift:literal, $avx2:ident, $avx512:ident) => {
        impl Real for $real {
            const DRIFT: f64 = $drift;

            #[inline(always)]
            fn from_f64(value: f64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn to_f32(self) -> f32 {
                self as f32
            }

            #[inline(always)]
            fn eliminate(
                backend: Backend,
                lines: &mut [CacheLine],
                factors: &[Self],
                pivot: &CacheLine,
            ) -> CacheLine {
                match backend.0 {
                    Level::Portable => portable(lines, factors, pivot),
                    // SAFETY: a `Backend` at this level exists only if the CPU has AVX2 and FMA.
                    #[cfg(target_arch = "x86_64")]
                    Level::Avx2 => unsafe { x86::$avx2(lines, factors, pivot) },
                    // SAFETY: a `Backend` at these levels exists only if the CPU has AVX-512 F.
                    #[cfg(target_arch = "x86_64")]
                    Level::Avx512 | Level::Avx512Ifma => unsafe {
                        x86::$avx512(lines, factors, pivot)
                    },
                }
            }
        }
    };
}

real!(f32, 1e-4, avx2_f32, avx512_f32);
real!(f64, 1e-12, avx2_f64, avx512_f64);
