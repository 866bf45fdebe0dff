//! Counting the bits that rows share with one mask, in portable code.

use std::ops::Range;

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

/// The number of bits set in both. This is the definition.
pub(super) fn shared(row: &[Block], mask: &[Block]) -> u64 {
    let [row, mask]: [&[u64]; 2] = [row, mask].map(bytemuck::cast_slice);
    row.iter().zip(mask).map(|(a, b)| u64::from((a & b).count_ones())).sum()
}

/// The same within a `range` of positions. Each back end compiles it with its own instructions.
#[inline(always)]
pub(super) fn shared_within(row: &[u64], mask: &[u64], range: Range<u32>) -> u32 {
    if range.is_empty() {
        return 0;
    }
    let first = range.start as usize / 64;
    let last = (range.end as usize - 1) / 64;
    let before = row[first] & mask[first] & !(u64::MAX << (range.start % 64));
    let through = row[last] & mask[last] & u64::MAX >> (range.end.wrapping_neg() % 64);
    let whole = row[first..last].iter().zip(&mask[first..last]).map(|(a, b)| (a & b).count_ones());
    whole.sum::<u32>() + through.count_ones() - before.count_ones()
}

/// [`shared`] over rows that end with the block on the diagonal of a symmetric matrix. Earlier
/// blocks count twice, for their mirror images.
pub(super) fn mirrored(rows: Rows<'_>, mask: &[Block]) -> u64 {
    let last = rows.width - 1;
    let count =
        |row: &[Block]| 2 * shared(&row[..last], mask) + shared(&row[last..], &mask[last..]);
    rows.iter().map(count).sum()
}

/// Loads the rows and counts nothing.
pub(super) fn read(rows: Rows<'_>) -> u64 {
    rows.iter().flatten().flat_map(|block| block.0).fold(0, |all, word| all | word)
}
