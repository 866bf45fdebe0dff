//! A register of residues: the arithmetic that every back end offers.

use bytemuck::{Pod, bytes_of, bytes_of_mut, cast_slice, pod_read_unaligned};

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
pub(super) fn spread(rows: &Tile) -> Tile {
    rows[0].map(|residue| [residue; MAX_LANES])
}
