//! Lanes for NEON, in floating point: its integer multipliers take only 32 bits.

use std::arch::aarch64::float64x2_t;

use super::Prime;
use super::field::Tile;
use super::floating::{Doubles, Floating};
use super::job::Job;

impl Doubles for float64x2_t {
    #[inline(always)]
    unsafe fn transpose(rows: &Tile) -> Tile {
        std::array::from_fn(|column| std::array::from_fn(|lane| rows[lane % 2][column]))
    }
}

#[target_feature(enable = "neon")]
pub(super) fn neon<J: Job>(prime: Prime, job: J) -> J::Output {
    // SAFETY: this function's features cover the register's methods.
    job.run(unsafe { Floating::<float64x2_t>::new(prime) })
}
