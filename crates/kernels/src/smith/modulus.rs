//! Arithmetic modulo primes below 2^23, in floating point.
//!
//! Residues are held in `f64`, where hundreds of products add up exactly before anything has to be
//! reduced. The inner loop is then a plain multiply-add.

use std::sync::LazyLock;

use cmpopt_cancel::checkpoint;

use super::Int;
use crate::modular::Prime;

/// A reduced residue's magnitude is at most 2 to this power.
pub(super) const RESIDUE_BITS: usize = 22;
/// How many products of residues an entry may gather before it is reduced.
pub(super) const DELAY: usize = 256;

/// The primes downward from 2^23. The first few are kept, since a small matrix needs no others and
/// would spend much of its time on finding them.
pub(super) fn primes() -> impl Iterator<Item = Prime> {
    fn below(end: u64) -> impl Iterator<Item = Prime> {
        (1 << 22..end).rev().filter_map(Prime::new)
    }
    static FIRST: LazyLock<Vec<Prime>> = LazyLock::new(|| below(1 << 23).take(16).collect());
    FIRST.iter().copied().chain(below(FIRST[FIRST.len() - 1].get()))
}

#[derive(Clone, Copy)]
pub(super) struct Modulus {
    pub prime: Prime,
    value: f64,
    reciprocal: f64,
}

impl Modulus {
    pub fn new(prime: Prime) -> Self {
        Self { prime, value: prime.get() as f64, reciprocal: 1.0 / prime.get() as f64 }
    }

    /// The residue nearest zero.
    #[inline(always)]
    pub fn reduce(self, x: f64) -> f64 {
        const ROUNDER: f64 = (3u64 << 51) as f64;
        x - (x * self.reciprocal + ROUNDER - ROUNDER) * self.value
    }

    #[inline(always)]
    pub fn positive(self, residue: f64) -> u64 {
        (if residue < 0.0 { residue + self.value } else { residue }) as i64 as u64
    }

    #[inline(always)]
    pub fn of(self, entry: &Int) -> f64 {
        match entry {
            Int::Small(small) if small.abs() < 1 << 50 => *small as f64,
            Int::Small(small) => (small % self.prime.get() as i64) as f64,
            Int::Big(big) => big.mod_u(self.prime.get() as u32).into(),
        }
    }

    #[inline(always)]
    pub fn scale(self, row: &mut [f64], factor: f64) {
        checkpoint();
        for entry in row {
            *entry = self.reduce(self.reduce(*entry) * factor);
        }
    }

    /// Divides `row` by its entry `pivot`, which is not zero.
    #[inline(always)]
    pub fn normalise(self, row: &mut [f64], pivot: f64) {
        self.scale(row, self.prime.inverse(self.positive(pivot)) as f64);
    }

    /// `row -= factor * other`, as the `count`-th such step on `row`.
    #[inline(always)]
    pub fn subtract(self, row: &mut [f64], factor: f64, other: &[f64], count: usize) {
        if factor != 0.0 {
            for (entry, other) in row.iter_mut().zip(other) {
                *entry -= factor * other;
            }
        }
        if count % DELAY == DELAY - 1 {
            self.scale(row, 1.0);
        }
    }
}
