//! The columns of a matrix, in exact arithmetic.

use cmpopt_cancel::checkpoint;
use cmpopt_core::Element;
use cmpopt_kernels::modular::Prime;
use cmpopt_kernels::rug::Integer;
use cmpopt_kernels::rug::ops::RemRounding;
use cmpopt_kernels::smith::IntMatrix;

use crate::Matroid;

/// A set of columns is independent if it is so over the rationals.
#[derive(Clone, Debug)]
pub struct Linear {
    rows: usize,
    /// One row for each column.
    columns: IntMatrix,
    prime: Prime,
    residues: Vec<Vec<(usize, u64)>>,
}

impl Linear {
    /// The columns of `matrix`. Scale a rational matrix's rows to integers first.
    pub fn new(matrix: &IntMatrix) -> Self {
        let columns = matrix.transpose();
        let prime = Prime::with_roots(2, Prime::LIMIT / 2).expect("primes abound");
        let residues = |column| {
            columns
                .entries(column)
                .map(|(row, entry)| (row, entry.rem_euc(prime.get()).to_u64_wrapping()))
                .collect()
        };
        Self {
            rows: matrix.rows(),
            residues: (0..columns.rows()).map(residues).collect(),
            columns,
            prime,
        }
    }

    /// Independence modulo the prime, which proves independence.
    fn is_surely_independent(&self, set: &[Element]) -> bool {
        checkpoint();
        let prime = self.prime;
        // Each reduced column by its last row, without division.
        let mut echelon = vec![Vec::<u64>::new(); self.rows];
        set.iter().all(|&element| {
            let mut column = vec![0; self.rows];
            for &(row, entry) in self.residues[element as usize].iter() {
                column[row] = entry;
            }
            while let Some(last) = column.pop() {
                let above = &echelon[column.len()];
                match above.last() {
                    _ if last == 0 => {}
                    Some(&pivot) => column.iter_mut().zip(above).for_each(|(own, &other)| {
                        *own = prime.sub(prime.mul(*own, pivot), prime.mul(other, last))
                    }),
                    None => {
                        let row = column.len();
                        column.push(last);
                        echelon[row] = column;
                        return true;
                    }
                }
            }
            false
        })
    }

    /// Fraction-free Gauss-Jordan elimination on `set`, with pivots among its first `candidates`.
    /// Gives each row with the position of its pivot, if it has one.
    fn eliminate(&self, set: &[Element], candidates: usize) -> Vec<(Option<usize>, Vec<Integer>)> {
        let mut rows = vec![(None, vec![Integer::new(); set.len()]); self.rows];
        for (at, &element) in set.iter().enumerate() {
            for (row, entry) in self.columns.entries(element as usize) {
                rows[row].1[at] = entry;
            }
        }
        for at in 0..candidates {
            checkpoint();
            let Some(found) =
                rows.iter().position(|(pivot, row)| pivot.is_none() && !row[at].is_zero())
            else {
                continue;
            };
            let pivot_row = std::mem::take(&mut rows[found].1);
            // Rows are kept primitive instead of on a common scale, so sparse ones stay untouched.
            for (_, row) in
                rows.iter_mut().filter(|(_, row)| row.get(at).is_some_and(|entry| !entry.is_zero()))
            {
                let factor = row[at].clone();
                let mut common = Integer::new();
                for (entry, above) in
                    row.iter_mut().zip(&pivot_row).filter(|(a, b)| !a.is_zero() || !b.is_zero())
                {
                    *entry *= &pivot_row[at];
                    *entry -= &factor * above;
                    if common != 1 && !entry.is_divisible(&common) {
                        common.gcd_mut(entry);
                    }
                }
                if common > 1 {
                    for entry in row.iter_mut() {
                        entry.div_exact_mut(&common);
                    }
                }
            }
            rows[found] = (Some(at), pivot_row);
        }
        rows
    }
}

impl Matroid for Linear {
    fn elements(&self) -> usize {
        self.columns.rows()
    }

    fn is_independent(&self, set: &[Element]) -> bool {
        let exactly = || {
            self.eliminate(set, set.len()).iter().filter(|row| row.0.is_some()).count() == set.len()
        };
        set.len() <= self.rows && (self.is_surely_independent(set) || exactly())
    }

    fn exchanges(&self, independent: &[Element]) -> Vec<Option<Vec<Element>>> {
        let outside = (0..self.elements() as Element)
            .filter(|element| independent.binary_search(element).is_err());
        let order: Vec<Element> = independent.iter().copied().chain(outside).collect();
        let mut rows = self.eliminate(&order, independent.len());
        rows.sort_by_key(|row| row.0);
        let mut circuits = vec![None; self.elements()];
        for (at, &element) in order.iter().enumerate().skip(independent.len()) {
            let involved = rows.iter().filter(|(_, row)| !row[at].is_zero());
            circuits[element as usize] =
                involved.map(|(pivot, _)| pivot.map(|pivot| independent[pivot])).collect();
        }
        circuits
    }

    fn basis(&self) -> Vec<Element> {
        let all: Vec<Element> = (0..self.elements() as Element).collect();
        let mut basis: Vec<Element> = self
            .eliminate(&all, all.len())
            .iter()
            .filter_map(|row| Some(row.0? as Element))
            .collect();
        basis.sort_unstable();
        basis
    }
}
