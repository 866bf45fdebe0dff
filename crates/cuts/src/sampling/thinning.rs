//! Random subsets, by the geometric gaps between their members.

use fastrand::Rng;

/// A gap is a logarithm of a uniform number. Mostly that number's leading bits decide it.
const LEADING_BITS: u32 = 10;
const UNDECIDED: u32 = u32::MAX;

/// Keeps each item independently with one probability.
pub(super) struct Thinning {
    log_miss: f64,
    /// The gap for each value of the leading bits.
    gaps: Vec<u32>,
}

impl Thinning {
    pub fn new(probability: f64) -> Self {
        let mut thinning = Self { log_miss: libm::log1p(-probability.min(1.0)), gaps: Vec::new() };
        let bounds = (0..1 << LEADING_BITS).map(|leading: u64| leading << (64 - LEADING_BITS));
        let gaps = Vec::from_iter(bounds.chain([u64::MAX]).map(|bits| thinning.gap(bits)));
        let shared = |ends: &[u32]| if ends[0] == ends[1] { ends[0] } else { UNDECIDED };
        thinning.gaps = gaps.windows(2).map(shared).collect();
        thinning
    }

    /// How many items these random `bits` pass over. It does not fall as they rise.
    fn gap(&self, bits: u64) -> u32 {
        let uniform = (bits >> 11) as f64 / (1u64 << 53) as f64;
        if self.log_miss == 0.0 { u32::MAX } else { (libm::log1p(-uniform) / self.log_miss) as u32 }
    }

    pub fn subset(&self, items: &[u32], rng: &mut Rng) -> Vec<u32> {
        let mut rest = items.iter().copied();
        let next = || {
            let bits = rng.u64(..);
            let known = self.gaps[(bits >> (64 - LEADING_BITS)) as usize];
            rest.nth(if known == UNDECIDED { self.gap(bits) } else { known } as usize)
        };
        std::iter::from_fn(next).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_share_that_is_kept_is_the_probability() {
        let items = Vec::from_iter(0..200_000);
        for probability in [0.0, 1e-3, 0.03, 0.5, 0.97, 1.0] {
            let kept = Thinning::new(probability).subset(&items, &mut Rng::with_seed(1)).len();
            let expected = probability * items.len() as f64;
            let deviation = (expected * (1.0 - probability)).sqrt();
            assert!((kept as f64 - expected).abs() <= 4.0 * deviation, "{probability}: {kept}");
        }
    }
}
