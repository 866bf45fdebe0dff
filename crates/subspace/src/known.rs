//! The classes found so far, and which sets provably belong to them.
//!
//! After each tie the paper takes the Smith form of all ties so far, and reads a basis of their
//! integer null space from its right transform. Only that lattice matters, so both methods keep it in a
//! [`NullSpace`] instead. A tie then costs one unimodular update of the basis, not a new
//! decomposition, and lattice reduction keeps the entries small enough for exact keys.

use std::ops::{Add, Sub};

use ahash::AHashMap;
use cmpopt_core::Element;
use cmpopt_kernels::rug::Integer;
use cmpopt_kernels::smith::{IntMatrix, NullSpace};
use fastrand::Rng;

/// A set's vector cost as one number. The key of a set is the sum of its elements' keys.
///
/// Sets with different keys have different vector costs. The converse holds whenever the vectors
/// fit 128 bits side by side (the paper's scalar encoding); past that, keys are a random hash.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Key(u128);

impl Add for Key {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.wrapping_add(other.0))
    }
}

impl Sub for Key {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0.wrapping_sub(other.0))
    }
}

/// What a [`Separator`](crate::Separator) sees: a vector cost for each element, and a
/// representative of each class of equal weight.
///
/// Sets with equal vector costs are known to weigh the same. Classes are numbered in order of
/// discovery and never merge; keys and vectors change with each tie.
#[derive(Clone, Debug)]
pub struct Known {
    space: NullSpace,
    keys: Vec<Key>,
    exact: bool,
    representatives: Vec<Box<[Element]>>,
    class_keys: Vec<Key>,
    classes: AHashMap<Key, u32>,
    rng: Rng,
}

impl Known {
    pub(crate) fn new(elements: usize, seed: u64) -> Self {
        let (keys, representatives, class_keys, classes) = Default::default();
        let space = NullSpace::full(elements);
        let rng = Rng::with_seed(seed);
        let mut known =
            Self { space, keys, exact: true, representatives, class_keys, classes, rng };
        known.encode();
        known
    }

    /// The vector costs, one column per element. The hidden weights are a combination of the rows.
    pub fn vectors(&self) -> &IntMatrix {
        self.space.basis()
    }

    /// The key of one element.
    pub fn key(&self, element: Element) -> Key {
        self.keys[element as usize]
    }

    /// The key of a set.
    pub fn key_of(&self, set: &[Element]) -> Key {
        set.iter().fold(Key::default(), |sum, &element| sum + self.key(element))
    }

    /// The class that sets with this key belong to, if that is known.
    pub fn class_of(&self, key: Key) -> Option<usize> {
        self.classes.get(&key).map(|&class| class as usize)
    }

    /// The number of classes.
    pub fn classes(&self) -> usize {
        self.representatives.len()
    }

    /// The first set found in a class.
    pub fn representative(&self, class: usize) -> &[Element] {
        &self.representatives[class]
    }

    /// The key of a class's representative.
    pub fn class_key(&self, class: usize) -> Key {
        self.class_keys[class]
    }

    pub(crate) fn add_class(&mut self, set: Vec<Element>) {
        let key = self.key_of(&set);
        self.classes.insert(key, self.classes() as u32);
        self.class_keys.push(key);
        self.representatives.push(set.into());
    }

    /// Learns that `set` weighs the same as a class. Fails if that makes two classes equal.
    pub(crate) fn add_tie(&mut self, set: &[Element], class: usize) -> Option<()> {
        let representative = self.representatives[class].to_vec();
        self.add_ties([[set, &representative]])
    }

    /// The same for any pairs of sets.
    pub(crate) fn add_ties<'s>(
        &mut self,
        ties: impl IntoIterator<Item = [&'s [Element]; 2]>,
    ) -> Option<()> {
        for [a, b] in ties {
            let entries =
                [(a, 1), (b, -1)].map(|(set, sign)| set.iter().map(move |&e| (e as usize, sign)));
            self.space.add_row(entries.into_iter().flatten()).ok()?;
        }
        self.encode();
        self.class_keys = self.representatives.iter().map(|set| self.key_of(set)).collect();
        self.classes.clear();
        self.classes.extend(self.class_keys.iter().copied().zip(0..));
        (self.classes.len() == self.classes()).then_some(())
    }

    /// The chance that, under the present keys, some new vector cost looks like a known one.
    pub(crate) fn collision_probability(&self) -> f64 {
        // A difference whose entries share the factor 2^v is zero with probability 2^(v - 128).
        let bits = self.vectors().max_bits() as i32 + self.keys.len().max(1).ilog2() as i32 + 1;
        if self.exact { 0.0 } else { self.classes() as f64 * 2f64.powi(bits - 128) }
    }

    fn encode(&mut self) {
        let vectors = self.space.basis();
        // Two sets differ in a coordinate by at most the sum of its absolute values.
        let span = |row| {
            vectors
                .word_entries(row)
                .try_fold(1u128, |sum, (_, entry)| Some(sum + u128::from(entry?.unsigned_abs())))
        };
        let mut place = Some(1u128);
        let places: Vec<u128> = (0..vectors.rows())
            .map_while(|row| {
                let here = place?;
                place = span(row).and_then(|span| here.checked_mul(span));
                Some(here)
            })
            .collect();
        self.exact = place.is_some();
        self.keys.clear();
        self.keys.resize(vectors.columns(), Key::default());
        for row in 0..vectors.rows() {
            let factor = places
                .get(row)
                .copied()
                .filter(|_| self.exact)
                .unwrap_or_else(|| self.rng.u128(..));
            let mut add = |column: usize, entry: u128| {
                self.keys[column] = self.keys[column] + Key(factor.wrapping_mul(entry))
            };
            if vectors.word_entries(row).all(|(_, entry)| entry.is_some()) {
                for (column, entry) in vectors.word_entries(row) {
                    add(column, i128::from(entry.unwrap_or(0)) as u128);
                }
            } else {
                for (column, entry) in vectors.entries(row) {
                    add(column, Integer::to_u128_wrapping(&entry));
                }
            }
        }
    }
}
