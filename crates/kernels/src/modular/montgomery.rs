//! Montgomery arithmetic on a 52-bit multiplier, for the IFMA back end and the portable one.

use bytemuck::Pod;

use super::Prime;
use super::field::{Field, MAX_LANES, Term, Tile, spread};

/// Lanes of 64 bits with a multiplier of 52, as AVX-512 IFMA defines it.
pub(super) trait Multiplier: Copy {
    type Words: Pod;
    const LANES: usize;

    fn pack(self, words: [u64; MAX_LANES]) -> Self::Words;
    fn unpack(self, words: Self::Words) -> [u64; MAX_LANES];
    /// As [`Field::transpose`].
    fn transpose(self, rows: &Tile) -> Tile;
    /// Adds the low 52 bits of the product of the low 52 bits of `a` and `b`.
    fn add_low(self, sum: Self::Words, a: Self::Words, b: Self::Words) -> Self::Words;
    /// Adds the high 52 bits of that product.
    fn add_high(self, sum: Self::Words, a: Self::Words, b: Self::Words) -> Self::Words;
    /// Adds the bits of `a` above the low 52.
    fn add_carry(self, sum: Self::Words, a: Self::Words) -> Self::Words;
    fn add(self, a: Self::Words, b: Self::Words) -> Self::Words;
    fn sub(self, a: Self::Words, b: Self::Words) -> Self::Words;
    fn min(self, a: Self::Words, b: Self::Words) -> Self::Words;
}

/// The portable multiplier. It runs the very arithmetic of the IFMA back end, one lane wide.
#[derive(Clone, Copy)]
pub(super) struct Software;

const LOW: u64 = (1 << 52) - 1;
/// The low halves of this many products add up within a word.
const UNREDUCED_TERMS: usize = 1 << 12;

impl Multiplier for Software {
    type Words = u64;
    const LANES: usize = 1;

    #[inline(always)]
    fn pack(self, words: [u64; MAX_LANES]) -> u64 {
        words[0]
    }

    #[inline(always)]
    fn unpack(self, word: u64) -> [u64; MAX_LANES] {
        [word; MAX_LANES]
    }

    #[inline(always)]
    fn transpose(self, rows: &Tile) -> Tile {
        spread(rows)
    }

    #[inline(always)]
    fn add_low(self, sum: u64, a: u64, b: u64) -> u64 {
        sum + (a.wrapping_mul(b) & LOW)
    }

    #[inline(always)]
    fn add_high(self, sum: u64, a: u64, b: u64) -> u64 {
        sum + ((u128::from(a & LOW) * u128::from(b << 12)) >> 64) as u64
    }

    #[inline(always)]
    fn add_carry(self, sum: u64, a: u64) -> u64 {
        sum + (a >> 52)
    }

    #[inline(always)]
    fn add(self, a: u64, b: u64) -> u64 {
        a.wrapping_add(b)
    }

    #[inline(always)]
    fn sub(self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b)
    }

    #[inline(always)]
    fn min(self, a: u64, b: u64) -> u64 {
        a.min(b)
    }
}

/// Residues times 2^52, from zero up to and including the prime.
#[derive(Clone, Copy)]
pub(super) struct Montgomery<M: Multiplier> {
    multiplier: M,
    /// 0, 1, the prime, twice that, its inverse modulo 2^52, and 2^104 modulo it.
    constants: [M::Words; 6],
}

impl<M: Multiplier> Montgomery<M> {
    #[inline(always)]
    pub fn new(multiplier: M, prime: Prime) -> Self {
        let p = prime.get();
        let inverse =
            (0..5).fold(p, |x, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x)))) & LOW;
        let mut constants = [multiplier.pack([0; MAX_LANES]); 6];
        for (constant, value) in
            constants.iter_mut().zip([0, 1, p, 2 * p, inverse, prime.pow(2, 104)])
        {
            *constant = multiplier.pack([value; MAX_LANES]);
        }
        Self { multiplier, constants }
    }

    /// A number that is `low / 2^52 + high` modulo the prime, and within the prime below that: it
    /// takes off the multiple of the prime that cancels the low 52 bits.
    #[inline(always)]
    fn shift_down(self, low: M::Words, high: M::Words) -> M::Words {
        let m = self.multiplier;
        let [zero, _, prime, _, inverse, _] = self.constants;
        let multiple = m.add_high(zero, m.add_low(zero, low, inverse), prime);
        m.sub(m.add_carry(high, low), multiple)
    }

    /// The residue of `(low / 2^52 + high) / 2^52`, where `high` is at least the prime. Each product
    /// adds at most the prime to it, so one shift leaves below 2^63, and a second twice the prime.
    #[inline(always)]
    fn reduce_long(self, low: M::Words, high: M::Words) -> M::Words {
        self.reduce_once(self.shift_down(self.shift_down(low, high), self.constants[2]))
    }

    /// The residue of a number up to twice the prime.
    #[inline(always)]
    fn reduce_once(self, a: M::Words) -> M::Words {
        self.multiplier.min(a, self.multiplier.sub(a, self.constants[2]))
    }
}

impl<M: Multiplier> Field for Montgomery<M> {
    type Lanes = M::Words;
    const LANES: usize = M::LANES;

    #[inline(always)]
    fn load(self, residues: [u64; MAX_LANES]) -> M::Words {
        self.mul(self.multiplier.pack(residues), self.constants[5])
    }

    #[inline(always)]
    fn store(self, lanes: M::Words) -> [u64; MAX_LANES] {
        self.multiplier.unpack(self.mul(lanes, self.constants[1]))
    }

    #[inline(always)]
    fn neg(self, a: M::Words) -> M::Words {
        self.multiplier.sub(self.constants[2], a)
    }

    #[inline(always)]
    fn add(self, a: M::Words, b: M::Words) -> M::Words {
        self.reduce_once(self.multiplier.add(a, b))
    }

    #[inline(always)]
    fn sub(self, a: M::Words, b: M::Words) -> M::Words {
        self.add(a, self.neg(b))
    }

    #[inline(always)]
    fn sparse_sums<const W: usize>(
        self,
        terms: &[Term],
        values: &[[M::Words; W]],
    ) -> [M::Words; W] {
        let m = self.multiplier;
        let [zero, _, prime, ..] = self.constants;
        let mut sums = [zero; W];
        for terms in terms.chunks(UNREDUCED_TERMS) {
            let mut low = [zero; W];
            let mut high = [prime; W];
            for term in terms {
                let factor = m.pack([term.factor; MAX_LANES]);
                let values = &values[term.place];
                for at in 0..W {
                    low[at] = m.add_low(low[at], factor, values[at]);
                    high[at] = m.add_high(high[at], factor, values[at]);
                }
            }
            for at in 0..W {
                sums[at] = self.add(sums[at], self.reduce_long(low[at], high[at]));
            }
        }
        sums
    }

    /// Winograd's pairing halves the products: (a + y)(b + x) is ax + by, and the offsets ab + xy.
    #[inline(always)]
    fn dense_sums<const R: usize, const W: usize>(
        self,
        rows: [&[u64]; R],
        values: &[[M::Words; W]],
    ) -> [[M::Words; W]; R] {
        let m = self.multiplier;
        let [zero, _, prime, ..] = self.constants;
        let mut sums = [[zero; W]; R];
        for (chunk, pairs) in values.as_chunks::<2>().0.chunks(UNREDUCED_TERMS).enumerate() {
            let mut factors: [&[[u64; 2]]; R] = [&[]; R];
            for row in 0..R {
                factors[row] = &rows[row].as_chunks().0[chunk * UNREDUCED_TERMS..][..pairs.len()];
            }
            let mut low = [[zero; W]; R];
            let mut high = [[prime; W]; R];
            for (pair, [x, y]) in pairs.iter().enumerate() {
                for row in 0..R {
                    let [a, b] = factors[row][pair];
                    for at in 0..W {
                        let left = m.add(m.pack([a; MAX_LANES]), y[at]);
                        let right = m.add(m.pack([b; MAX_LANES]), x[at]);
                        low[row][at] = m.add_low(low[row][at], left, right);
                        high[row][at] = m.add_high(high[row][at], left, right);
                    }
                }
            }
            for row in 0..R {
                for at in 0..W {
                    let sum = self.reduce_long(low[row][at], high[row][at]);
                    sums[row][at] = if chunk == 0 { sum } else { self.add(sums[row][at], sum) };
                }
            }
        }
        sums
    }

    #[inline(always)]
    fn load_scaled(self, residues: [u64; MAX_LANES]) -> M::Words {
        self.multiplier.pack(residues)
    }

    #[inline(always)]
    fn transpose(self, rows: &Tile) -> Tile {
        self.multiplier.transpose(rows)
    }

    #[inline(always)]
    fn dots<const N: usize, const W: usize>(
        self,
        a: &[M::Words; N],
        b: &[[M::Words; N]; W],
    ) -> [M::Words; W] {
        let m = self.multiplier;
        let [zero, _, prime, twice, ..] = self.constants;
        let mut low = [zero; W];
        let mut high = [prime; W];
        for term in 0..N {
            for at in 0..W {
                low[at] = m.add_low(low[at], a[term], b[at][term]);
                high[at] = m.add_high(high[at], a[term], b[at][term]);
            }
        }
        // Four products of residues are below 2^52 times the prime, so the rest is positive and at
        // most twice the prime, or thrice for eight products.
        for at in 0..W {
            let mut rest = self.shift_down(low[at], high[at]);
            if N > 4 {
                rest = m.min(rest, m.sub(rest, twice));
            }
            high[at] = self.reduce_once(rest);
        }
        high
    }
}
