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
/// and fours, so only the eights need a population count. The eight come from as many rows while
/// there are enough, since rows may be short, and after that from one row.
///
/// # Safety
/// The CPU must have the instructions that `V` uses.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(super) unsafe fn carry_save<V: Bits>(rows: Rows<'_>, mask: &[Block]) -> u64 {
    let (mask, count): (&[V], _) = (bytemuck::cast_slice(mask), rows.vertices.len());
    let [mut ones, mut twos, mut fours, mut eights, mut tail] = [V::zeroed(); 5];
    // SAFETY: the caller vouches for the instructions, and nothing else here is unsafe.
    unsafe {
        macro_rules! fold {
            (|$at:ident| $bits:expr) => {{
                let mut x = [V::zeroed(); 8];
                for $at in 0..8 {
                    x[$at] = $bits;
                }
                let (a, b, c, d, low, high, carry);
                (a, ones) = ones.full_add(x[0], x[1]);
                (b, ones) = ones.full_add(x[2], x[3]);
                (low, twos) = twos.full_add(a, b);
                (c, ones) = ones.full_add(x[4], x[5]);
                (d, ones) = ones.full_add(x[6], x[7]);
                (high, twos) = twos.full_add(c, d);
                (carry, fours) = fours.full_add(low, high);
                eights = eights.add_count(carry);
            }};
        }
        for first in (0..count & !7).step_by(8) {
            let mut group: [&[V]; 8] = [&[]; 8];
            for (at, row) in group.iter_mut().enumerate() {
                *row = &bytemuck::cast_slice(rows.get(first + at))[..mask.len()];
            }
            for (column, &mask) in mask.iter().enumerate() {
                fold!(|row| group[row][column].and(mask));
            }
        }
        let (mask, mask_tail) = mask.as_chunks::<8>();
        for at in count & !7..count {
            let (row, row_tail) = bytemuck::cast_slice::<_, V>(rows.get(at)).as_chunks::<8>();
            for (row, mask) in row.iter().zip(mask) {
                fold!(|column| row[column].and(mask[column]));
            }
            for (bits, mask) in row_tail.iter().zip(mask_tail) {
                tail = tail.add_count(bits.and(*mask));
            }
        }
        let zero = V::zeroed();
        8 * eights.total()
            + 4 * zero.add_count(fours).total()
            + 2 * zero.add_count(twos).total()
            + tail.add_count(ones).total()
    }
}
