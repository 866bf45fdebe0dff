//! Sparse elimination by unimodular row and column operations.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::row::{Row, add_row, transpose};
use super::triangular::Block;
use super::{Int, IntMatrix};

/// U A V, with U and V if they are wanted. A finished pivot's row and column are emptied.
pub(super) struct Elimination {
    rows: Vec<Row>,
    /// The rows of U, or none.
    left: Vec<Row>,
    /// The columns of V, or none.
    pub right: Vec<Row>,
    pub pivots: Vec<(usize, usize, Int)>,
    transposed: bool,
    /// For each column, every row that has an entry there, and some that no longer do.
    holders: Vec<Vec<u32>>,
    counts: Vec<u32>,
    /// Rows that changed since they were last searched for a pivot, shortest first.
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    queued: Vec<bool>,
    /// A bound on log₂ of every minor of the remainder, while it is a Schur complement of A.
    minor_bits: f64,
}

/// The non-zero part that is left, and the bits of its largest entry.
pub(super) struct Remainder {
    pub rows: usize,
    pub columns: usize,
    pub entries: usize,
    pub bits: usize,
}

impl Elimination {
    pub fn new(matrix: &IntMatrix, keep_left: bool, keep_right: bool) -> Self {
        let identity = |keep, size| (0..if keep { size } else { 0 }).map(Row::unit).collect();
        let mut work = Self {
            rows: Vec::new(),
            left: identity(keep_left, matrix.rows()),
            right: identity(keep_right, matrix.columns),
            pivots: Vec::new(),
            transposed: false,
            holders: Vec::new(),
            counts: Vec::new(),
            queue: BinaryHeap::new(),
            queued: Vec::new(),
            minor_bits: 0.0,
        };
        let mut lengths: Vec<f64> = matrix.rows.iter().map(Row::log_length).collect();
        lengths.sort_by(|a, b| b.total_cmp(a));
        work.minor_bits = lengths.iter().take(matrix.columns).sum();
        work.install(matrix.rows.clone(), matrix.columns);
        work
    }

    fn install(&mut self, rows: Vec<Row>, columns: usize) {
        self.holders = vec![Vec::new(); columns];
        for (index, row) in (0..).zip(&rows) {
            for entry in row.0.iter() {
                self.holders[entry.0 as usize].push(index);
            }
        }
        self.counts = self.holders.iter().map(|holders| holders.len() as u32).collect();
        self.queue =
            rows.iter().enumerate().map(|(index, row)| Reverse((row.0.len(), index))).collect();
        self.queued = vec![true; rows.len()];
        self.rows = rows;
    }

    pub fn transpose(&mut self) {
        let rows = std::mem::take(&mut self.rows);
        let columns = self.counts.len();
        let height = rows.len();
        self.install(transpose(rows, columns), height);
        for (row, column, _) in self.pivots.iter_mut() {
            std::mem::swap(row, column);
        }
        std::mem::swap(&mut self.left, &mut self.right);
        self.transposed = !self.transposed;
    }

    pub fn remainder(&self) -> Option<Remainder> {
        let rows = self.rows.iter().filter(|row| !row.0.is_empty());
        let bits = rows.clone().map(Row::bits).max()?;
        let columns = self.counts.iter().filter(|&&count| count > 0).count();
        let entries = rows.clone().map(|row| row.0.len()).sum();
        Some(Remainder { rows: rows.count(), columns, entries, bits })
    }

    /// Takes pivots that divide their row and column, in Markowitz's order to limit fill.
    pub fn take_dividing_pivots(&mut self) {
        while let Some(Reverse((length, row))) = self.queue.pop() {
            if length < self.rows[row].0.len() {
                self.queue.push(Reverse((self.rows[row].0.len(), row)));
                continue;
            }
            if !std::mem::take(&mut self.queued[row]) {
                continue;
            }
            let Some((column, pivot)) = self.least_in(row) else { continue };
            let below = |&other: &u32| self.rows[other as usize].get(*column);
            let mut reached = self.rows[row]
                .0
                .iter()
                .map(|entry| &entry.1)
                .chain(self.holders[*column as usize].iter().filter_map(below));
            if pivot.is_unit() || reached.all(|entry| pivot.divides(entry)) {
                self.reduce_around(row, *column);
            }
        }
    }

    /// Takes one pivot by Euclid's algorithm. It starts at an entry that is short and causes little
    /// fill, and follows the least remainder in its column or row until none is left.
    pub fn take_euclid_pivot(&mut self) {
        self.minor_bits = f64::INFINITY;
        let cost = |&(row, (column, entry)): &(usize, &(u32, Int))| {
            let fill = (self.rows[row].0.len() - 1) * (self.counts[*column as usize] as usize - 1);
            (fill + 4).saturating_mul(entry.bits().saturating_pow(2))
        };
        let rows = self.rows.iter().enumerate();
        let entries = rows.flat_map(|(row, entries)| entries.0.iter().map(move |at| (row, at)));
        let Some((mut row, &(mut column, _))) = entries.min_by_key(cost) else { return };
        while !self.reduce_around(row, column) {
            if self.counts[column as usize] > 1 {
                let holders = self.holders[column as usize].iter().map(|&row| row as usize);
                let entries = holders.filter_map(|row| Some((row, self.rows[row].get(column)?)));
                row = entries.min_by(|a, b| a.1.cmp_abs(b.1)).expect("the count is above one").0;
            } else {
                column = self.least_in(row).expect("the pivot is still there").0;
            }
        }
    }

    pub fn keeps_transforms(&self) -> bool {
        !(self.left.is_empty() && self.right.is_empty())
    }

    fn least_in(&self, row: usize) -> Option<&(u32, Int)> {
        let count = |column: u32| self.counts[column as usize];
        self.rows[row]
            .0
            .iter()
            .min_by(|a, b| a.1.cmp_abs(&b.1).then_with(|| count(a.0).cmp(&count(b.0))))
    }

    /// Reduces an entry's column, and if that clears it then its row. Says whether both cleared.
    fn reduce_around(&mut self, row: usize, column: u32) -> bool {
        let mut pivot_row = std::mem::take(&mut self.rows[row]);
        let pivot = pivot_row.get(column).expect("a pivot is an entry").clone();
        let mut holders = std::mem::take(&mut self.holders[column as usize]);
        holders.sort_unstable();
        holders.dedup();
        for &other in &holders {
            let Some(entry) = self.rows[other as usize].get(column) else { continue };
            let factor = entry.div_round(&pivot).neg();
            let index = other as usize;
            let before = self.rows[index].0.len();
            self.rows[index].add_multiple(&factor, &pivot_row, |at, appeared| {
                self.counts[at as usize] =
                    self.counts[at as usize].wrapping_add(if appeared { 1 } else { u32::MAX });
                self.holders[at as usize].extend(appeared.then_some(other));
            });
            add_row(&mut self.left, index, &factor, row);
            if !std::mem::replace(&mut self.queued[index], true)
                || self.rows[index].0.len() < before
            {
                self.queue.push(Reverse((self.rows[index].0.len(), index)));
            }
        }
        self.holders[column as usize] = holders;

        if self.counts[column as usize] == 1 {
            pivot_row.0.retain_mut(|(at, entry)| {
                if *at != column {
                    let factor = entry.div_round(&pivot).neg();
                    entry.add_product(&factor, &pivot);
                    add_row(&mut self.right, *at as usize, &factor, column as usize);
                    self.counts[*at as usize] -= u32::from(entry.is_zero());
                }
                !entry.is_zero()
            });
            if pivot_row.0.len() == 1 {
                self.counts[column as usize] = 0;
                self.pivots.push((row, column as usize, pivot));
                return true;
            }
        }
        self.rows[row] = pivot_row;
        false
    }

    /// The remainder's rows and columns, and its entries with the columns numbered afresh.
    fn extract(&self) -> (Vec<usize>, Vec<usize>, Vec<Row>) {
        let rows: Vec<usize> =
            (0..self.rows.len()).filter(|&row| !self.rows[row].0.is_empty()).collect();
        let columns: Vec<usize> =
            (0..self.counts.len()).filter(|&column| self.counts[column] > 0).collect();
        let mut number = vec![0; self.counts.len()];
        for (new, &old) in (0..).zip(&columns) {
            number[old] = new;
        }
        let renumbered = |&row: &usize| {
            Row(self.rows[row]
                .0
                .iter()
                .map(|(at, entry)| (number[*at as usize], entry.clone()))
                .collect())
        };
        let entries = rows.iter().map(renumbered).collect();
        (rows, columns, entries)
    }

    /// Makes the remainder triangular by column operations. Fails if its minors are too long for
    /// the primes at hand.
    pub fn triangularise(&mut self) -> bool {
        let (rows, columns, entries) = self.extract();
        let block = Block::new(&entries, columns.len(), self.minor_bits);
        let Some((reduced, transform)) = block.triangularise(!self.right.is_empty()) else {
            return false;
        };
        let mut all = vec![Row::default(); self.rows.len()];
        for (&row, mut reduced) in rows.iter().zip(reduced) {
            for entry in reduced.0.iter_mut() {
                entry.0 = columns[entry.0 as usize] as u32;
            }
            all[row] = reduced;
        }
        if !self.right.is_empty() {
            let mixed: Vec<Row> =
                transform.iter().map(|vector| self.lift(vector, &columns)).collect();
            for (&column, mixed) in columns.iter().zip(mixed) {
                self.right[column] = mixed;
            }
        }
        self.minor_bits = f64::INFINITY;
        self.install(all, self.counts.len());
        true
    }

    /// Vectors in the original coordinates that span a
    /// lattice that holds the null space, and is larger only after an unlucky prime.
    pub fn null_vectors(&self) -> Vec<Row> {
        let (_, columns, entries) = self.extract();
        let mut free: Vec<bool> = self.counts.iter().map(|&count| count == 0).collect();
        for pivot in self.pivots.iter() {
            free[pivot.1] = false;
        }
        let mut vectors: Vec<Row> = self
            .right
            .iter()
            .zip(free)
            .filter(|column| column.1)
            .map(|column| column.0.clone())
            .collect();
        let within = Block::new(&entries, columns.len(), self.minor_bits).null_vectors();
        let within = within.unwrap_or_else(|| (0..columns.len()).map(Row::unit).collect());
        vectors.extend(within.iter().map(|vector| self.lift(vector, &columns)));
        vectors
    }

    fn lift(&self, vector: &Row, columns: &[usize]) -> Row {
        Row::combination(
            vector.0.iter().map(|(at, factor)| (factor, &self.right[columns[*at as usize]])),
        )
    }

    /// The pivots, positive and ascending, and the transforms that put them on the diagonal.
    pub fn finish(mut self) -> (Vec<Int>, Vec<Row>, Vec<Row>) {
        if self.transposed {
            self.transpose();
        }
        self.pivots.sort_by(|a, b| a.2.cmp_abs(&b.2));
        for (row, _, pivot) in self.pivots.iter_mut().filter(|pivot| pivot.2.is_negative()) {
            *pivot = pivot.neg();
            self.left
                .get_mut(*row)
                .into_iter()
                .flat_map(|row| &mut row.0)
                .for_each(|entry| entry.1 = entry.1.neg());
        }
        let reorder = |mut rows: Vec<Row>, place: fn(&(usize, usize, Int)) -> usize| {
            let mut first: Vec<Row> = self
                .pivots
                .iter()
                .filter_map(|pivot| rows.get_mut(place(pivot)).map(std::mem::take))
                .collect();
            first.extend(rows.into_iter().filter(|row| !row.0.is_empty()));
            first
        };
        let left = reorder(self.left, |pivot| pivot.0);
        let right = reorder(self.right, |pivot| pivot.1);
        (self.pivots.into_iter().map(|pivot| pivot.2).collect(), left, right)
    }
}
