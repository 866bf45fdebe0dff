//! The inner loop of a pivot, for each precision and back end.

use std::ops::{Add, Div, Mul, Neg, Sub};

use bytemuck::{Pod, Zeroable};

use crate::backend::{Backend, Level};

/// A cache line: sixteen `f32` or eight `f64`.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub(super) struct CacheLine([u64; 8]);

// SAFETY: zeros are valid words.
unsafe impl Zeroable for CacheLine {}
// SAFETY: any bits are valid words, and eight of them fill the alignment, so there is no padding.
unsafe impl Pod for CacheLine {}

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

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod fused {
    use super::{CacheLine, UNROLL};
    use crate::floats::Floats;

    /// [`Real::eliminate`](super::Real::eliminate) on lines of `PARTS` registers.
    ///
    /// # Safety
    /// The CPU must have the instructions of `V`.
    #[inline(always)]
    unsafe fn eliminate<V: Floats, const PARTS: usize>(
        lines: &mut [CacheLine],
        factors: &[V::Real],
        pivot: &CacheLine,
    ) -> CacheLine {
        let pivot: [V; PARTS] = bytemuck::cast(*pivot);
        let mut sums = [[V::zeroed(); PARTS]; UNROLL];
        let groups: &mut [[[V; PARTS]; UNROLL]] = bytemuck::cast_slice_mut(lines);
        // SAFETY: the caller vouches for the instructions.
        unsafe {
            for (group, factors) in groups.iter_mut().zip(factors.as_chunks::<UNROLL>().0) {
                for at in 0..UNROLL {
                    for part in 0..PARTS {
                        let entry = group[at][part].sub_product(V::splat(factors[at]), pivot[part]);
                        group[at][part] = entry;
                        sums[at][part] = sums[at][part].add_product(entry, entry);
                    }
                }
            }
            for at in 1..UNROLL {
                sums[0] = add(sums[0], sums[at]);
            }
        }
        bytemuck::cast(sums[0])
    }

    /// # Safety
    /// The CPU must have the instructions of `V`.
    #[inline(always)]
    unsafe fn add<V: Floats, const PARTS: usize>(mut a: [V; PARTS], b: [V; PARTS]) -> [V; PARTS] {
        for (a, b) in a.iter_mut().zip(b) {
            // SAFETY: the caller vouches for the instructions.
            *a = unsafe { a.add(b) };
        }
        a
    }

    macro_rules! back_end {
        ($name:ident, $arch:literal, $features:literal, $parts:literal) => {
            /// # Safety
            /// `V` must be a register of this back end.
            #[cfg(target_arch = $arch)]
            #[target_feature(enable = $features)]
            pub unsafe fn $name<V: Floats>(
                lines: &mut [CacheLine],
                factors: &[V::Real],
                pivot: &CacheLine,
            ) -> CacheLine {
                // SAFETY: this function's features cover the register's methods.
                unsafe { eliminate::<V, $parts>(lines, factors, pivot) }
            }
        };
    }

    back_end!(avx2, "x86_64", "avx2,fma", 2);
    back_end!(avx512, "x86_64", "avx512f", 1);
    back_end!(neon, "aarch64", "neon", 4);
}

macro_rules! real {
    ($real:ty, $drift:literal, $avx2:ident, $avx512:ident, $neon:ident) => {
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
                    Level::Avx2 => unsafe {
                        fused::avx2::<std::arch::x86_64::$avx2>(lines, factors, pivot)
                    },
                    // SAFETY: a `Backend` at these levels exists only if the CPU has AVX-512 F.
                    #[cfg(target_arch = "x86_64")]
                    Level::Avx512 | Level::Avx512Ifma => unsafe {
                        fused::avx512::<std::arch::x86_64::$avx512>(lines, factors, pivot)
                    },
                    // SAFETY: a `Backend` at this level exists only if the CPU has NEON.
                    #[cfg(target_arch = "aarch64")]
                    Level::Neon => unsafe {
                        fused::neon::<std::arch::aarch64::$neon>(lines, factors, pivot)
                    },
                }
            }
        }
    };
}

real!(f32, 1e-4, __m256, __m512, float32x4_t);
real!(f64, 1e-12, __m256d, __m512d, float64x2_t);
