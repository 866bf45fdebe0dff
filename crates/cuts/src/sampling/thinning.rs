//! Random subsets that are never written out whole: any stretch of one can be worked out from its seed.

use std::ops::Range;

use fastrand::Rng;

/// A gap is a logarithm of a uniform number. Mostly that number's leading bits decide it.
const LEADING_BITS: u32 = 10;
const UNDECIDED: u32 = u32::MAX;
/// Each block has random numbers of its own, and keeps about this many positions. Fewer are quicker to look
/// into, and waste more gaps at the blocks' ends.
const KEPT_PER_BLOCK: f64 = 8.0;

/// Keeps each position independently with one probability, by the geometric gaps between those it keeps.
pub(super) struct Thinning {
    pub probability: f64,
    log_miss: f64,
    /// The gap for each value of the leading bits.
    gaps: Vec<u32>,
    /// The logarithm of a block's length.
    block_bits: u32,
}

impl Thinning {
    pub fn new(probability: f64) -> Self {
        let probability = probability.min(1.0);
        let mut thinning = Self {
            probability,
            log_miss: libm::log1p(-probability),
            gaps: Vec::new(),
            block_bits: ((KEPT_PER_BLOCK / probability) as u32).ilog2(),
        };
        let bounds = (0..1 << LEADING_BITS).map(|leading: u64| leading << (64 - LEADING_BITS));
        let gaps = Vec::from_iter(bounds.chain([u64::MAX]).map(|bits| thinning.gap(bits)));
        let shared = |ends: &[u32]| if ends[0] == ends[1] { ends[0] } else { UNDECIDED };
        thinning.gaps = gaps.windows(2).map(shared).collect();
        thinning
    }

    /// How many positions these random `bits` pass over. It does not fall as they rise.
    fn gap(&self, bits: u64) -> u32 {
        let uniform = (bits >> 11) as f64 / (1u64 << 53) as f64;
        if self.log_miss == 0.0 { u32::MAX } else { (libm::log1p(-uniform) / self.log_miss) as u32 }
    }

    /// About how many positions it takes to keep `count`.
    pub fn stretch(&self, count: u32) -> usize {
        (f64::from(count) / self.probability) as u32 as usize
    }

    /// The positions within `range` that the subset of this `seed` has.
    #[inline]
    pub fn kept(&self, seed: u64, range: Range<usize>) -> impl Iterator<Item = usize> {
        let block = 1 << self.block_bits;
        let mut block_end = range.start >> self.block_bits << self.block_bits;
        let mut next = block_end;
        let mut rng = Rng::with_seed(seed);
        std::iter::from_fn(move || {
            loop {
                if next >= block_end {
                    if block_end >= range.end {
                        return None;
                    }
                    next = block_end;
                    block_end += block;
                    rng.seed(seed.wrapping_add((next as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)));
                }
                let bits = rng.u64(..);
                let known = self.gaps[(bits >> (64 - LEADING_BITS)) as usize];
                let gap = if known == UNDECIDED { self.gap(bits) } else { known };
                let position = next.saturating_add(gap as usize);
                next = position.saturating_add(1);
                if range.start <= position && position < block_end {
                    return (position < range.end).then_some(position);
                }
            }
        })
    }
}

/// The partners that are drawn for one vertex.
#[derive(Clone, Copy)]
pub(super) struct Partners<'a> {
    pub thinning: &'a Thinning,
    pub seed: u64,
    /// The vertices to draw from, ascending.
    pub pool: &'a [u32],
    /// Each vertex's label, and the one that rules it out.
    pub labels: &'a [u32],
    pub own_label: u32,
}

impl Partners<'_> {
    /// Those in a `range` of the pool.
    #[inline]
    pub fn within(&self, range: Range<usize>) -> impl Iterator<Item = u32> {
        let kept = self.thinning.kept(self.seed, range).map(|position| self.pool[position]);
        kept.filter(|&vertex| self.labels[vertex as usize] != self.own_label)
    }

    /// Whether `vertex` is one of those in a `range` that is not empty.
    #[inline]
    pub fn has(&self, range: Range<usize>, vertex: u32) -> bool {
        let pool = &self.pool[range.clone()];
        if vertex < pool[0] || pool[pool.len() - 1] < vertex {
            return false;
        }
        // Mostly the pool skips no vertex.
        let guess = (vertex - pool[0]) as usize;
        let place =
            if pool.get(guess) == Some(&vertex) { Ok(guess) } else { pool.binary_search(&vertex) };
        place.is_ok_and(|at| self.within(range.start + at..range.start + at + 1).next().is_some())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_share_that_is_kept_is_the_probability() {
        for probability in [0.0, 1e-3, 0.03, 0.5, 0.97, 1.0] {
            let kept = Thinning::new(probability).kept(1, 0..200_000).count();
            let expected = probability * 200_000.0;
            let deviation = (expected * (1.0 - probability)).sqrt();
            assert!((kept as f64 - expected).abs() <= 4.0 * deviation, "{probability}: {kept}");
        }
    }

    #[test]
    fn every_stretch_agrees_with_the_whole() {
        let mut rng = Rng::with_seed(0);
        for probability in [0.01, 0.3, 1.0] {
            let thinning = Thinning::new(probability);
            let whole = Vec::from_iter(thinning.kept(7, 0..5000));
            for _ in 0..100 {
                let start = rng.usize(..5000);
                let range = start..rng.usize(start..=5000);
                let inside = whole.iter().copied().filter(|position| range.contains(position));
                assert!(thinning.kept(7, range.clone()).eq(inside));
            }
        }
    }
}
