//! Sparse integer vectors.

use cmpopt_cancel::checkpoint;

use super::Int;

/// The non-zero entries, by ascending index.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Row(pub Vec<(u32, Int)>);

impl Row {
    pub fn unit(index: usize) -> Self {
        Self(vec![(index as u32, Int::ONE)])
    }

    pub fn from_dense(entries: impl IntoIterator<Item = Int>) -> Self {
        Self((0..).zip(entries).filter(|(_, entry)| !entry.is_zero()).collect())
    }

    pub fn to_dense(&self, length: usize) -> Vec<Int> {
        let mut dense = vec![Int::ZERO; length];
        for (index, entry) in self.0.iter() {
            dense[*index as usize] = entry.clone();
        }
        dense
    }

    pub fn get(&self, index: u32) -> Option<&Int> {
        self.0.binary_search_by_key(&index, |entry| entry.0).ok().map(|at| &self.0[at].1)
    }

    pub fn bits(&self) -> usize {
        self.0.iter().map(|entry| entry.1.bits()).max().unwrap_or(0)
    }

    /// An upper bound on log₂ of the Euclidean length, and at least zero.
    pub fn log_length(&self) -> f64 {
        let bits = self.bits();
        let squares: f64 = self.0.iter().map(|entry| entry.1.scaled(bits as i64).powi(2)).sum();
        (bits as f64 + squares.log2() / 2.0 + 1e-6).max(0.0)
    }

    pub fn dot(&self, dense: &[Int]) -> Int {
        let mut sum = Int::ZERO;
        for (index, entry) in self.0.iter() {
            sum.add_product(entry, &dense[*index as usize]);
        }
        sum
    }

    /// `self += factor * other`. `changed` hears of each entry that appears (true) or vanishes.
    pub fn add_multiple(&mut self, factor: &Int, other: &Self, mut changed: impl FnMut(u32, bool)) {
        checkpoint();
        if factor.is_zero() {
            return;
        }
        // Rows that have been mixed before have their entries in the same places.
        if self.0.len() == other.0.len() && self.0.iter().zip(&other.0).all(|(a, b)| a.0 == b.0) {
            let mut has_zero = false;
            for ((index, sum), (_, entry)) in self.0.iter_mut().zip(&other.0) {
                sum.add_product(factor, entry);
                if sum.is_zero() {
                    has_zero = true;
                    changed(*index, false);
                }
            }
            if has_zero {
                self.0.retain(|entry| !entry.1.is_zero());
            }
            return;
        }
        let merged = Vec::with_capacity(self.0.len() + other.0.len().min(self.0.len() / 4 + 8));
        let mut own = std::mem::replace(&mut self.0, merged).into_iter();
        for (index, entry) in &other.0 {
            while own.as_slice().first().is_some_and(|next| next.0 < *index) {
                self.0.extend(own.next());
            }
            let old = if own.as_slice().first().is_some_and(|next| next.0 == *index) {
                own.next()
            } else {
                None
            };
            let is_new = old.is_none();
            let mut sum = old.map_or(Int::ZERO, |old| old.1);
            sum.add_product(factor, entry);
            if is_new || sum.is_zero() {
                changed(*index, is_new);
            }
            if !sum.is_zero() {
                self.0.push((*index, sum));
            }
        }
        self.0.extend(own);
    }

    /// The sum of each factor times its row.
    pub fn combination<'a>(terms: impl IntoIterator<Item = (&'a Int, &'a Self)>) -> Self {
        checkpoint();
        let mut sum = Vec::new();
        for (factor, row) in terms.into_iter().filter(|term| !term.0.is_zero()) {
            let length = row.0.last().map_or(0, |last| last.0 as usize + 1);
            sum.resize(sum.len().max(length), Int::ZERO);
            for (index, entry) in row.0.iter() {
                sum[*index as usize].add_product(factor, entry);
            }
        }
        Self::from_dense(sum)
    }
}

/// `rows[target] += factor * rows[source]`, if rows are kept at all.
pub(super) fn add_row(rows: &mut [Row], target: usize, factor: &Int, source: usize) {
    if let Ok([target, source]) = rows.get_disjoint_mut([target, source]) {
        target.add_multiple(factor, source, |_, _| {});
    }
}

pub(super) fn transpose(rows: impl IntoIterator<Item = Row>, columns: usize) -> Vec<Row> {
    let mut transposed = vec![Row::default(); columns];
    for (index, row) in (0..).zip(rows) {
        for (column, entry) in row.0.into_iter() {
            transposed[column as usize].0.push((index, entry));
        }
    }
    transposed
}
