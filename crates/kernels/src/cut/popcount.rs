//! Counting the bits that many rows share with one mask.

use super::vertex_set::Block;

/// The first `width` blocks of some rows of a bit matrix.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    pub blocks: &'a [Block],
    pub stride: usize,
    pub width: usize,
    pub vertices: &'a [u32],
}

impl<'a> Rows<'a> {
    #[inline(always)]
    pub fn get(self, at: usize) -> &'a [Block] {
        &self.blocks[self.vertices[at] as usize * self.stride..][..self.width]
    }

    pub fn iter(self) -> impl Iterator<Item = &'a [Block]> {
        (0..self.vertices.len()).map(move |at| self.get(at))
    }
}

/// The definition, which the compiler turns into NEON's `cnt` on AArch64.
pub(super) fn portable(rows: Rows<'_>, mask: &[Block]) -> u64 {
    let mask: &[u64] = bytemuck::cast_slice(mask);
    let count = |row| -> u64 {
        let row: &[u64] = bytemuck::cast_slice(row);
        row.iter().zip(mask).map(|(a, b)| u64::from((a & b).count_ones())).sum()
    };
    rows.iter().map(count).sum()
}

/// A register of bits.
///
/// # Safety
/// Every method needs the instructions of the implementing type's back end.
#[cfg(target_arch = "x86_64")]
pub(super) trait Bits: bytemuck::Pod {
    unsafe fn and(self, other: Self) -> Self;
    /// Adds three bits in each position, giving the carries and the sums.
    unsafe fn full_add(self, b: Self, c: Self) -> (Self, Self);
    /// Adds to each 64-bit lane the number of bits set in that lane of `bits`.
    unsafe fn add_count(self, bits: Self) -> Self;
    /// The sum of the 64-bit lanes.
    unsafe fn total(self) -> u64;
}

/// Harley and Seal's method: a tree of full adders folds eight registers into running ones, twos
/// and fours, so only the eights need a population count. The tree carries on from row to row.
///
/// # Safety
/// The CPU must have the instructions that `V` uses.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(super) unsafe fn carry_save<V: Bits>(rows: Rows<'_>, mask: &[Block]) -> u64 {
    let (mask, mask_tail) = bytemuck::cast_slice::<_, V>(mask).as_chunks::<8>();
    let [mut ones, mut twos, mut fours, mut eights, mut tail] = [V::zeroed(); 5];
    // SAFETY: the caller vouches for the instructions, and nothing else here is unsafe.
    unsafe {
        for at in 0..rows.vertices.len() {
            let row = super::x86::fetch(rows, at);
            let (row, row_tail) = bytemuck::cast_slice::<_, V>(row).as_chunks::<8>();
            for (r, m) in row.iter().zip(mask) {
                let (a, b, c, d, low, high, carry);
                (a, ones) = ones.full_add(r[0].and(m[0]), r[1].and(m[1]));
                (b, ones) = ones.full_add(r[2].and(m[2]), r[3].and(m[3]));
                (low, twos) = twos.full_add(a, b);
                (c, ones) = ones.full_add(r[4].and(m[4]), r[5].and(m[5]));
                (d, ones) = ones.full_add(r[6].and(m[6]), r[7].and(m[7]));
                (high, twos) = twos.full_add(c, d);
                (carry, fours) = fours.full_add(low, high);
                eights = eights.add_count(carry);
            }
            for (r, m) in row_tail.iter().zip(mask_tail) {
                tail = tail.add_count(r.and(*m));
            }
        }
        let zero = V::zeroed();
        8 * eights.total()
            + 4 * zero.add_count(fours).total()
            + 2 * zero.add_count(twos).total()
            + tail.add_count(ones).total()
    }
}
