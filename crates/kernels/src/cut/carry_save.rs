//! The counts of [`popcount`](super::popcount) by Harley and Seal's method, for any x86 register.
//!
//! # Safety
//! Every function here needs a CPU with the instructions that `V` uses, and nothing else.

use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};

use super::popcount::Rows;
use super::vertex_set::Block;

/// A register of bits.
///
/// # Safety
/// Every method needs the instructions of the implementing type's back end.
pub(super) trait Bits: bytemuck::Pod {
    unsafe fn and(self, other: Self) -> Self;
    /// Adds three bits in each position, giving the carries and the sums.
    unsafe fn full_add(self, b: Self, c: Self) -> (Self, Self);
    /// Adds to each 64-bit lane the number of bits set in that lane of `bits`.
    unsafe fn add_count(self, bits: Self) -> Self;
    /// The sum of the 64-bit lanes.
    unsafe fn total(self) -> u64;
}

/// A tree of full adders. It folds eight registers into running ones, twos and fours, so that only
/// the eights need a population count.
#[derive(Clone, Copy)]
struct Tally<V> {
    ones: V,
    twos: V,
    fours: V,
    eights: V,
}

impl<V: Bits> Tally<V> {
    #[inline(always)]
    fn new() -> Self {
        let zero = V::zeroed();
        Self { ones: zero, twos: zero, fours: zero, eights: zero }
    }

    /// Counts the bits that the two registers of `pair(0)` to `pair(7)` share.
    #[inline(always)]
    unsafe fn fold(&mut self, pair: impl Fn(usize) -> [V; 2]) {
        // SAFETY: the caller vouches for the instructions.
        unsafe {
            let mut x = [V::zeroed(); 8];
            for (at, shared) in x.iter_mut().enumerate() {
                let [bits, mask] = pair(at);
                *shared = bits.and(mask);
            }
            let (a, b, c, d, low, high, carry);
            (a, self.ones) = self.ones.full_add(x[0], x[1]);
            (b, self.ones) = self.ones.full_add(x[2], x[3]);
            (low, self.twos) = self.twos.full_add(a, b);
            (c, self.ones) = self.ones.full_add(x[4], x[5]);
            (d, self.ones) = self.ones.full_add(x[6], x[7]);
            (high, self.twos) = self.twos.full_add(c, d);
            (carry, self.fours) = self.fours.full_add(low, high);
            self.eights = self.eights.add_count(carry);
        }
    }

    #[inline(always)]
    unsafe fn total(self) -> u64 {
        let zero = V::zeroed();
        // SAFETY: the caller vouches for the instructions.
        unsafe {
            8 * self.eights.total()
                + 4 * zero.add_count(self.fours).total()
                + 2 * zero.add_count(self.twos).total()
                + zero.add_count(self.ones).total()
        }
    }
}

#[inline(always)]
pub(super) unsafe fn shared<V: Bits>(row: &[Block], mask: &[Block]) -> u64 {
    let (row, row_tail) = bytemuck::cast_slice::<_, V>(row).as_chunks::<8>();
    let (mask, mask_tail) = bytemuck::cast_slice::<_, V>(mask).as_chunks::<8>();
    let mut tally = Tally::new();
    let mut tail = V::zeroed();
    // SAFETY: the caller vouches for the instructions.
    unsafe {
        for (row, mask) in row.iter().zip(mask) {
            tally.fold(|column| [row[column], mask[column]]);
        }
        for (bits, mask) in row_tail.iter().zip(mask_tail) {
            tail = tail.add_count(bits.and(*mask));
        }
        tail.total() + if row.is_empty() { 0 } else { tally.total() }
    }
}

/// These rows are short, so each fold takes one register from each of eight of them. Their
/// addresses are too irregular for the CPU to guess, so the next eight are prefetched meanwhile.
#[inline(always)]
pub(super) unsafe fn mirrored<V: Bits>(rows: Rows<'_>, mask: &[Block]) -> u64 {
    let (groups, _) = rows.vertices.as_chunks::<8>();
    let registers: &[V] = bytemuck::cast_slice(mask);
    let diagonal = registers.len() - size_of::<Block>() / size_of::<V>();
    let [mut twice, mut once] = [Tally::new(); 2];
    // SAFETY: the caller vouches for the instructions, and a prefetch may name any address.
    unsafe {
        for (index, vertices) in groups.iter().enumerate() {
            let mut group: [&[V]; 8] = [&[]; 8];
            for (at, row) in group.iter_mut().enumerate() {
                *row = &bytemuck::cast_slice(rows.get(8 * index + at))[..registers.len()];
            }
            let start = |vertex| rows.blocks.as_ptr().wrapping_add(vertex as usize * rows.stride);
            let next = groups.get(index + 1).unwrap_or(vertices).map(start);
            let pairs = |column: usize| {
                for row in next {
                    _mm_prefetch::<_MM_HINT_T0>(row.cast::<V>().wrapping_add(column).cast());
                }
                move |row: usize| [group[row][column], registers[column]]
            };
            for column in 0..diagonal {
                twice.fold(pairs(column));
            }
            for column in diagonal..registers.len() {
                once.fold(pairs(column));
            }
        }
        let mut sum = 2 * twice.total() + once.total();
        let last = rows.width - 1;
        for at in 8 * groups.len()..rows.vertices.len() {
            let row = rows.get(at);
            sum += 2 * shared::<V>(&row[..last], &mask[..last]);
            sum += shared::<V>(&row[last..], &mask[last..]);
        }
        sum
    }
}
