//! Exact products of residues in floating point, for any register with fused multiplication.

use bytemuck::{cast_slice, pod_read_unaligned};

use super::Prime;
use super::field::{Field, MAX_LANES, Tile};
use crate::floats::Floats;

/// Adding this to a number of magnitude up to 2^51 rounds it to an integer.
const ROUNDER: f64 = (3u64 << 51) as f64;
/// Sums of products ride on this, which keeps them at multiples of 2^50: eight products of
/// residues of magnitude up to 2^49 cannot move it out of its binade.
const ANCHOR: f64 = (3u128 << 101) as f64;

/// A register of `f64`.
pub(super) trait Doubles: Floats<Real = f64> {
    /// As [`Field::transpose`], with the needs of [`Floats`].
    unsafe fn transpose(rows: &Tile) -> Tile;
}

/// Residues as `f64`, from minus to plus half the prime.
#[derive(Clone, Copy)]
pub(super) struct Floating<V> {
    prime: V,
    reciprocal: V,
    modulus: u64,
}

impl<V: Doubles> Floating<V> {
    /// # Safety
    /// The CPU must have the instructions of `V`. The result is then the proof of that.
    #[inline(always)]
    pub unsafe fn new(prime: Prime) -> Self {
        let p = prime.get() as f64;
        // SAFETY: the caller vouches for the instructions.
        unsafe { Self { prime: V::splat(p), reciprocal: V::splat(1.0 / p), modulus: prime.get() } }
    }

    /// `value` less a multiple of the prime, exactly: the nearest one, unless it is huge.
    #[inline(always)]
    fn reduce(self, value: V) -> V {
        // SAFETY: `self` proves the features.
        unsafe {
            let rounder = V::splat(ROUNDER);
            let quotient = rounder.add_product(value, self.reciprocal).sub(rounder);
            value.sub_product(quotient, self.prime)
        }
    }
}

impl<V: Doubles> Field for Floating<V> {
    type Lanes = V;
    const LANES: usize = V::LANES;

    #[inline(always)]
    fn load(self, mut residues: [u64; MAX_LANES]) -> V {
        // Below the rounder's leading bits, a residue is its own mantissa.
        for residue in &mut residues[..V::LANES] {
            *residue |= ROUNDER.to_bits();
        }
        let raised: V = pod_read_unaligned(cast_slice(&residues[..V::LANES]));
        // SAFETY: `self` proves the features.
        self.reduce(unsafe { raised.sub(V::splat(ROUNDER)) })
    }

    #[inline(always)]
    fn store(self, lanes: V) -> [u64; MAX_LANES] {
        let mut residues = self.words(lanes);
        for residue in &mut residues[..V::LANES] {
            let value = f64::from_bits(*residue);
            *residue = (value as i64 + if value < 0.0 { self.modulus as i64 } else { 0 }) as u64;
        }
        residues
    }

    #[inline(always)]
    fn neg(self, a: V) -> V {
        // SAFETY: `self` proves the features.
        unsafe { V::splat(0.0).sub(a) }
    }

    #[inline(always)]
    fn add(self, a: V, b: V) -> V {
        // SAFETY: `self` proves the features.
        self.reduce(unsafe { a.add(b) })
    }

    #[inline(always)]
    fn sub(self, a: V, b: V) -> V {
        // SAFETY: `self` proves the features.
        self.reduce(unsafe { a.sub(b) })
    }

    #[inline(always)]
    fn transpose(self, rows: &Tile) -> Tile {
        // SAFETY: `self` proves the features.
        unsafe { V::transpose(rows) }
    }

    #[inline(always)]
    fn dots<const N: usize, const W: usize>(self, a: &[V; N], b: &[[V; N]; W]) -> [V; W] {
        // SAFETY: `self` proves the features.
        unsafe {
            // What each step rounds off the high sum is at most 2^49, and goes to the low.
            let mut high = [V::splat(ANCHOR); W];
            let mut low = [V::splat(-0.0); W];
            for term in 0..N {
                for at in 0..W {
                    let next = high[at].add_product(a[term], b[at][term]);
                    let lost = high[at].sub(next).add_product(a[term], b[at][term]);
                    high[at] = next;
                    low[at] = low[at].add(lost);
                }
            }
            for at in 0..W {
                low[at] = self.reduce(high[at].sub(V::splat(ANCHOR))).add(low[at]);
            }
            for sum in &mut low {
                *sum = self.reduce(*sum);
            }
            low
        }
    }
}
