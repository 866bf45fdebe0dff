//! The counts of [`popcount`] with NEON. It counts the bits of sixteen bytes in one instruction, so
//! carry-save adders would gain nothing. What it saves on is widening: counts add up as bytes first.

use std::arch::aarch64::*;
use std::ops::Range;

use super::popcount::{self, Rows};
use super::vertex_set::Block;

/// Rows that share each load of the mask. A block adds up to 32 to a byte, so seven would fit.
const GROUP: usize = 4;

/// The bits that `mask` shares with each of `rows`, in all.
#[inline]
#[target_feature(enable = "neon")]
fn shared_by<const N: usize>(mut rows: [&[Block]; N], mask: &[Block]) -> u64 {
    for row in &mut rows {
        *row = &row[..mask.len()];
    }
    // Each lane sees a quarter of the bits, and a row has fewer than 2^32.
    let mut sums = vdupq_n_u32(0);
    for (column, &mask) in mask.iter().enumerate() {
        let mask: [uint8x16_t; 4] = bytemuck::cast(mask);
        let mut bytes = vdupq_n_u8(0);
        for row in rows {
            let bits: [uint8x16_t; 4] = bytemuck::cast(row[column]);
            for part in 0..4 {
                bytes = vaddq_u8(bytes, vcntq_u8(vandq_u8(bits[part], mask[part])));
            }
        }
        sums = vpadalq_u16(sums, vpaddlq_u8(bytes));
    }
    vaddlvq_u32(sums)
}

#[target_feature(enable = "neon")]
pub fn shared(row: &[Block], mask: &[Block]) -> u64 {
    shared_by([row], mask)
}

#[target_feature(enable = "neon")]
pub fn shared_within(row: &[u64], mask: &[u64], range: Range<u32>) -> u32 {
    popcount::shared_within(row, mask, range)
}

#[target_feature(enable = "neon")]
pub fn mirrored(rows: Rows<'_>, mask: &[Block]) -> u64 {
    let last = rows.width - 1;
    let (groups, others) = rows.vertices.as_chunks::<GROUP>();
    let mut sum = popcount::mirrored(Rows { vertices: others, ..rows }, mask);
    for first in (0..GROUP * groups.len()).step_by(GROUP) {
        let group: [&[Block]; GROUP] = std::array::from_fn(|at| rows.get(first + at));
        sum += 2 * shared_by(group, &mask[..last]);
        sum += shared_by(group.map(|row| &row[last..]), &mask[last..]);
    }
    sum
}

#[target_feature(enable = "neon")]
pub fn read(rows: Rows<'_>) -> u64 {
    popcount::read(rows)
}
