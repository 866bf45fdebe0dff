//! A register of residues, and the back ends that need only integers.

use bytemuck::{Pod, bytes_of, bytes_of_mut, cast_slice, pod_read_unaligned};

use super::Prime;
use crate::backend::{Backend, Level};

pub(super) const MAX_LANES: usize = 8;
/// The most products that [`Field::dot`] adds before it reduces.
pub(super) const TERMS: usize = 8;

/// A cache line of residues for each lane.
pub(super) type Tile = [[u64; MAX_LANES]; MAX_LANES];

/// A factor, as one of [`Field::words`], and the place of what it multiplies.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub place: usize,
    pub factor: u64,
}

/// Arithmetic modulo one odd prime on several residues at once. A value of the implementing type
/// is also the proof that the CPU has its instructions.
pub(super) trait Field: Copy {
    type Lanes: Pod;
    const LANES: usize;

    fn load(self, residues: [u64; MAX_LANES]) -> Self::Lanes;
    fn store(self, lanes: Self::Lanes) -> [u64; MAX_LANES];
    fn neg(self, a: Self::Lanes) -> Self::Lanes;
    fn add(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    fn sub(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    /// `W` sums of `N` products each, up to [`TERMS`] of them. Each sum is a long chain, so they
    /// are interleaved to keep the multipliers busy.
    fn dots<const N: usize, const W: usize>(
        self,
        a: &[Self::Lanes; N],
        b: &[[Self::Lanes; N]; W],
    ) -> [Self::Lanes; W];

    /// The residues times a non-zero constant of the back end's choice, which may spare it a
    /// conversion.
    #[inline(always)]
    fn load_scaled(self, residues: [u64; MAX_LANES]) -> Self::Lanes {
        self.load(residues)
    }

    /// `W` sums of any number of terms, each over its own column of `values`. They come times a
    /// non-zero constant of the back end's choice.
    #[inline(always)]
    fn sparse_sums<const W: usize>(
        self,
        terms: &[Term],
        values: &[[Self::Lanes; W]],
    ) -> [Self::Lanes; W] {
        let mut sums = [self.splat(0); W];
        let (groups, rest) = terms.as_chunks::<TERMS>();
        for group in groups {
            add_terms(self, &mut sums, group, values);
        }
        for term in rest {
            add_terms(self, &mut sums, &[*term], values);
        }
        sums
    }

    /// The product of `R` rows of [`words`](Self::words) with `W` columns of an even length, scaled
    /// like [`sparse_sums`](Self::sparse_sums). The back end may add an offset for each row and one
    /// for each column, which are what it gives for a column or a row of zeros.
    #[inline(always)]
    fn dense_sums<const R: usize, const W: usize>(
        self,
        rows: [&[u64]; R],
        values: &[[Self::Lanes; W]],
    ) -> [[Self::Lanes; W]; R] {
        let mut sums = [[self.splat(0); W]; R];
        for (sums, row) in sums.iter_mut().zip(rows) {
            let (groups, rest) = row.as_chunks::<TERMS>();
            let (value_groups, other_values) = values.as_chunks::<TERMS>();
            for (words, values) in groups.iter().zip(value_groups) {
                add_products(self, sums, words, values);
            }
            for (words, values) in rest.as_chunks::<2>().0.iter().zip(other_values.as_chunks().0) {
                add_products(self, sums, words, values);
            }
        }
        sums
    }

    /// Each lane's bits, in the back end's own encoding.
    #[inline(always)]
    fn words(self, lanes: Self::Lanes) -> [u64; MAX_LANES] {
        let mut words = [0; MAX_LANES];
        bytes_of_mut(&mut words)[..size_of_val(&lanes)].copy_from_slice(bytes_of(&lanes));
        words
    }

    /// Undoes [`words`](Self::words).
    #[inline(always)]
    fn lanes(self, words: [u64; MAX_LANES]) -> Self::Lanes {
        pod_read_unaligned(cast_slice(&words[..Self::LANES]))
    }

    /// The transpose of the first [`LANES`](Self::LANES) rows. The other columns are arbitrary.
    #[inline(always)]
    fn transpose(self, rows: &Tile) -> Tile {
        spread(rows)
    }

    #[inline(always)]
    fn dot<const N: usize>(self, a: &[Self::Lanes; N], b: &[Self::Lanes; N]) -> Self::Lanes {
        self.dots(a, std::array::from_ref(b))[0]
    }

    #[inline(always)]
    fn mul(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes {
        self.dot(&[a], &[b])
    }

    #[inline(always)]
    fn splat(self, residue: u64) -> Self::Lanes {
        self.load([residue; MAX_LANES])
    }

    /// Consecutive residues in consecutive lanes, and zeros in any that are left.
    #[inline(always)]
    fn load_all(self, residues: &[u64]) -> Vec<Self::Lanes> {
        let mut all = Vec::with_capacity(residues.len().div_ceil(Self::LANES));
        let groups = residues.chunks_exact(Self::LANES);
        let rest = groups.remainder();
        for group in groups {
            let mut lanes = [0; MAX_LANES];
            lanes[..Self::LANES].copy_from_slice(group);
            all.push(self.load(lanes));
        }
        if !rest.is_empty() {
            let mut lanes = [0; MAX_LANES];
            lanes[..rest.len()].copy_from_slice(rest);
            all.push(self.load(lanes));
        }
        all
    }

    /// The residues in every lane, in order.
    #[inline(always)]
    fn store_all(self, all: &[Self::Lanes]) -> Vec<u64> {
        let mut residues = Vec::with_capacity(all.len() * Self::LANES);
        for &lanes in all {
            residues.extend_from_slice(&self.store(lanes)[..Self::LANES]);
        }
        residues
    }
}

#[inline(always)]
fn add_terms<F: Field, const N: usize, const W: usize>(
    field: F,
    sums: &mut [F::Lanes; W],
    terms: &[Term; N],
    values: &[[F::Lanes; W]],
) {
    let mut words = [0; N];
    let mut gathered = [*sums; N];
    for (index, term) in terms.iter().enumerate() {
        words[index] = term.factor;
        gathered[index] = values[term.place];
    }
    add_products(field, sums, &words, &gathered);
}

#[inline(always)]
fn add_products<F: Field, const N: usize, const W: usize>(
    field: F,
    sums: &mut [F::Lanes; W],
    words: &[u64; N],
    values: &[[F::Lanes; W]; N],
) {
    let mut factors = [sums[0]; N];
    let mut columns = [factors; W];
    for index in 0..N {
        factors[index] = field.lanes([words[index]; MAX_LANES]);
        for at in 0..W {
            columns[at][index] = values[index][at];
        }
    }
    for (sum, part) in sums.iter_mut().zip(field.dots(&factors, &columns)) {
        *sum = field.add(*sum, part);
    }
}

/// The transpose for a single lane.
#[inline(always)]
fn spread(rows: &Tile) -> Tile {
    rows[0].map(|residue| [residue; MAX_LANES])
}

/// Work that is written once for all fields. `run` must be `#[inline(always)]`, like all that it
/// calls with lanes, so that it is compiled with the back end's instructions.
pub(super) trait Job {
    type Output;

    fn run<F: Field>(self, field: F) -> Self::Output;
}

pub(super) fn run<J: Job>(backend: Backend, prime: Prime, job: J) -> J::Output {
    match backend.0 {
        _ if prime.get() == 2 => job.run(Parity),
        Level::Portable => job.run(Montgomery::new(Software, prime)),
        // SAFETY: a `Backend` at each of these levels exists only if the CPU has the features
        // that the function called for it enables.
        #[cfg(target_arch = "x86_64")]
        Level::Avx2 => unsafe { super::x86::avx2(prime, job) },
        // SAFETY: as above.
        #[cfg(target_arch = "x86_64")]
        Level::Avx512 => unsafe { super::x86::avx512(prime, job) },
        // SAFETY: as above.
        #[cfg(target_arch = "x86_64")]
        Level::Avx512Ifma => unsafe { super::x86::ifma(prime, job) },
    }
}

/// The one even prime.
#[derive(Clone, Copy)]
struct Parity;

impl Field for Parity {
    type Lanes = u64;
    const LANES: usize = 1;

    fn load(self, residues: [u64; MAX_LANES]) -> u64 {
        residues[0]
    }

    fn store(self, lanes: u64) -> [u64; MAX_LANES] {
        [lanes; MAX_LANES]
    }

    fn neg(self, a: u64) -> u64 {
        a
    }

    fn add(self, a: u64, b: u64) -> u64 {
        a ^ b
    }

    fn sub(self, a: u64, b: u64) -> u64 {
        a ^ b
    }

    fn dots<const N: usize, const W: usize>(self, a: &[u64; N], b: &[[u64; N]; W]) -> [u64; W] {
        b.map(|b| a.iter().zip(b).fold(0, |sum, (a, b)| sum ^ a & b))
    }
}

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
struct Software;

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
        let (m, [zero, _, prime, _, inverse, _]) = (self.multiplier, self.constants);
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
        let (m, [zero, _, prime, ..]) = (self.multiplier, self.constants);
        let mut sums = [zero; W];
        for terms in terms.chunks(UNREDUCED_TERMS) {
            let (mut low, mut high) = ([zero; W], [prime; W]);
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
        let (m, [zero, _, prime, ..]) = (self.multiplier, self.constants);
        let mut sums = [[zero; W]; R];
        for (chunk, pairs) in values.as_chunks::<2>().0.chunks(UNREDUCED_TERMS).enumerate() {
            let mut factors: [&[[u64; 2]]; R] = [&[]; R];
            for row in 0..R {
                factors[row] = &rows[row].as_chunks().0[chunk * UNREDUCED_TERMS..][..pairs.len()];
            }
            let (mut low, mut high) = ([[zero; W]; R], [[prime; W]; R]);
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
        let (m, [zero, _, prime, twice, ..]) = (self.multiplier, self.constants);
        let (mut low, mut high) = ([zero; W], [prime; W]);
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
