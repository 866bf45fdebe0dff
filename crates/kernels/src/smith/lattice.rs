//! Full-rank lattices that congruences define, in Hermite form.

use super::{Int, Row};

/// A basis whose vector `i` ends at coordinate `i`. Other entries are reduced by the diagonal, so
/// they are zero wherever that is one, and the basis is sparse.
pub(super) struct Lattice {
    pub basis: Vec<Row>,
    /// The coordinates at which the diagonal is above one, ascending.
    thick: Vec<u32>,
    /// The product of the diagonal.
    pub index: Int,
}

impl Lattice {
    /// The vectors orthogonal to each of `congruences` modulo `modulus`. No congruence is read
    /// once the index has reached the modulus, which callers know to be its limit.
    pub fn new(
        dimension: usize,
        congruences: impl IntoIterator<Item = Vec<Int>>,
        modulus: &Int,
    ) -> Self {
        let mut lattice = Self {
            basis: (0..dimension).map(Row::unit).collect(),
            thick: Vec::new(),
            index: Int::ONE,
        };
        let mut congruences = congruences.into_iter();
        while lattice.index != *modulus
            && let Some(congruence) = congruences.next()
        {
            // Dividing out the common factor often brings everything down to machine words.
            let common = congruence.iter().fold(modulus.clone(), |gcd, entry| {
                if gcd.divides(entry) { gcd } else { gcd.gcd(entry) }
            });
            let modulus = modulus.div_exact(&common);
            lattice.impose(
                &congruence
                    .iter()
                    .map(|entry| entry.div_exact(&common).modulo(&modulus))
                    .collect::<Vec<_>>(),
                &modulus,
            );
        }
        lattice
    }

    fn impose(&mut self, congruence: &[Int], modulus: &Int) {
        // The carrier is a combination of the old vectors so far whose residue is their gcd.
        let mut gcd = modulus.clone();
        let mut carrier = Row::default();
        for at in 0..self.basis.len() {
            let residue = self.basis[at].dot(congruence).modulo(modulus);
            if gcd.divides(&residue) {
                self.basis[at].add_multiple(&residue.div_exact(&gcd).neg(), &carrier, |_, _| {});
            } else {
                let (smaller, s, t) = gcd.extended_gcd(&residue);
                let stretch = gcd.div_exact(&smaller);
                let old = &self.basis[at];
                let new = Row::combination([
                    (&stretch, old),
                    (&residue.div_exact(&smaller).neg(), &carrier),
                ]);
                carrier = Row::combination([(&s, &carrier), (&t, old)]);
                gcd = smaller;
                self.basis[at] = new;
                self.index = self.index.mul(&stretch);
                if let Err(place) = self.thick.binary_search(&(at as u32)) {
                    self.thick.insert(place, at as u32);
                }
                carrier = self.reduced(carrier, at);
            }
            let vector = std::mem::take(&mut self.basis[at]);
            self.basis[at] = self.reduced(vector, at);
        }
    }

    /// `vector` with its coordinates below `end` reduced by the basis.
    fn reduced(&self, mut vector: Row, end: usize) -> Row {
        for &at in self.thick.iter().rev().filter(|&&at| (at as usize) < end) {
            let basis = &self.basis[at as usize];
            if let (Some(entry), Some((_, diagonal))) = (vector.get(at), basis.0.last()) {
                vector.add_multiple(&entry.div_round(diagonal).neg(), basis, |_, _| {});
            }
        }
        vector
    }
}
