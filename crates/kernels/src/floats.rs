//! Registers of floating-point numbers, over which the cone and determinant kernels are written once.

/// A register with fused multiplication.
///
/// # Safety
/// Every method needs the instructions of the implementing type's back end, and nothing else.
pub(crate) trait Floats: bytemuck::Pod {
    type Real: Copy;
    const LANES: usize = size_of::<Self>() / size_of::<Self::Real>();

    unsafe fn splat(value: Self::Real) -> Self;
    unsafe fn add(self, other: Self) -> Self;
    unsafe fn sub(self, other: Self) -> Self;
    /// `self + a * b`, rounded once.
    unsafe fn add_product(self, a: Self, b: Self) -> Self;
    /// `self - a * b`, rounded once.
    unsafe fn sub_product(self, a: Self, b: Self) -> Self;
}

/// The last argument is the order in which the fused instructions take their operands.
macro_rules! floats {
    ($register:ty, $real:ty, $splat:ident, $add:ident, $sub:ident, $fused_add:ident, $fused_sub:ident,
     |$sum:ident, $a:ident, $b:ident| $operands:tt) => {
        impl super::Floats for $register {
            type Real = $real;

            #[inline(always)]
            unsafe fn splat(value: $real) -> Self {
                // SAFETY: the caller vouches for the instructions.
                unsafe { $splat(value) }
            }

            #[inline(always)]
            unsafe fn add(self, other: Self) -> Self {
                // SAFETY: as above.
                unsafe { $add(self, other) }
            }

            #[inline(always)]
            unsafe fn sub(self, other: Self) -> Self {
                // SAFETY: as above.
                unsafe { $sub(self, other) }
            }

            #[inline(always)]
            unsafe fn add_product(self, $a: Self, $b: Self) -> Self {
                let $sum = self;
                // SAFETY: as above.
                unsafe { $fused_add $operands }
            }

            #[inline(always)]
            unsafe fn sub_product(self, $a: Self, $b: Self) -> Self {
                let $sum = self;
                // SAFETY: as above.
                unsafe { $fused_sub $operands }
            }
        }
    };
}

#[cfg(target_arch = "x86_64")]
#[rustfmt::skip]
mod x86 {
    use std::arch::x86_64::*;

    floats!(__m256, f32, _mm256_set1_ps, _mm256_add_ps, _mm256_sub_ps,
        _mm256_fmadd_ps, _mm256_fnmadd_ps, |sum, a, b| (a, b, sum));
    floats!(__m256d, f64, _mm256_set1_pd, _mm256_add_pd, _mm256_sub_pd,
        _mm256_fmadd_pd, _mm256_fnmadd_pd, |sum, a, b| (a, b, sum));
    floats!(__m512, f32, _mm512_set1_ps, _mm512_add_ps, _mm512_sub_ps,
        _mm512_fmadd_ps, _mm512_fnmadd_ps, |sum, a, b| (a, b, sum));
    floats!(__m512d, f64, _mm512_set1_pd, _mm512_add_pd, _mm512_sub_pd,
        _mm512_fmadd_pd, _mm512_fnmadd_pd, |sum, a, b| (a, b, sum));
}

#[cfg(target_arch = "aarch64")]
#[rustfmt::skip]
mod neon {
    use std::arch::aarch64::*;

    floats!(float32x4_t, f32, vdupq_n_f32, vaddq_f32, vsubq_f32,
        vfmaq_f32, vfmsq_f32, |sum, a, b| (sum, a, b));
    floats!(float64x2_t, f64, vdupq_n_f64, vaddq_f64, vsubq_f64,
        vfmaq_f64, vfmsq_f64, |sum, a, b| (sum, a, b));
}
