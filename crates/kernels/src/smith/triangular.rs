//! A dense block's triangular form and null space, from the inverse of a largest minor.
//!
//! Split the independent rows as `[B N]` with B square. Then `B y + N z = h` has an integer `y`
//! exactly when `adj(B) (h − N z) = 0` modulo det B. A Hermite basis of those pairs `(z, h)` starts
//! with vectors that have `h = 0`, which give the null space, and the `h` of the others form a
//! triangular matrix. The matching `(y, z)` are the columns of a unimodular transform.

use super::inverse::{profile, solve};
use super::lattice::Lattice;
use super::row::transpose;
use super::{Int, Row, lll};

/// Without a transform, this many random combinations of the congruences nearly always imply the
/// rest, if the minor has few invariant factors. The lattice's index proves it when they do.
const SAMPLES: usize = 8;
/// A combination's coefficients run from 1 to 2 to this power.
const SAMPLE_BITS: usize = 10;

pub(super) struct Block<'a> {
    rows: &'a [Row],
    /// The independent rows.
    chosen: Vec<usize>,
    /// The columns of B, then those of N.
    order: Vec<usize>,
    /// `[B N]`.
    system: Vec<Row>,
    bits: f64,
}

impl<'a> Block<'a> {
    /// `minor_bits` bounds log₂ of every minor, if a better bound than Hadamard's is known.
    pub fn new(rows: &'a [Row], columns: usize, minor_bits: f64) -> Self {
        let pivots = profile(rows, columns);
        let chosen = Vec::from_iter(pivots.iter().map(|&(row, _)| row));
        let mut order = Vec::from_iter(pivots.iter().map(|&(_, column)| column));
        let mut is_pivot = vec![false; columns];
        for &column in &order {
            is_pivot[column] = true;
        }
        order.extend((0..columns).filter(|&column| !is_pivot[column]));

        let mut places = vec![0; columns];
        for (place, &column) in (0..).zip(&order) {
            places[column] = place;
        }
        let permuted = |&row: &usize| renumbered(&rows[row], |column| places[column]);
        let system: Vec<Row> = chosen.iter().map(permuted).collect();
        let hadamard_bits = system.iter().map(Row::log_length).sum();
        Self { rows, chosen, order, system, bits: minor_bits.min(hadamard_bits) }
    }

    /// The rows times a unimodular matrix, and if `keep` is set that matrix's columns.
    pub fn triangularise(&self, keep: bool) -> Option<(Vec<Row>, Vec<Row>)> {
        let rank = self.rank();
        let width = self.width();
        if rank == 0 {
            return None;
        }
        if !keep && let Some(reduced) = self.triangularise_by_samples() {
            return Some((reduced, Vec::new()));
        }
        let mut with_identity = self.system.clone();
        for (at, row) in with_identity.iter_mut().enumerate() {
            row.0.extend(Row::unit(width + at).0);
        }
        let (determinant, congruences) = self.congruences(&with_identity, width + rank)?;
        let lattice = Lattice::new(width, congruences.iter().rev().cloned(), &determinant);
        let mut transform = Vec::new();
        if keep || rank < self.rows.len() {
            let lifted = |vector| self.lift(vector, &congruences, &determinant);
            transform.extend(lattice.basis.iter().map(lifted));
        }

        let mut reduced = self.triangle(lattice);
        // A dependent row vanishes on the null vectors, unless an unlucky prime gave too low a rank.
        // What it then keeps is part of the next remainder.
        for row in self.dependent_rows() {
            let dense = self.rows[row].to_dense(width);
            reduced[row] = Row::from_dense(transform.iter().map(|column| column.dot(&dense)));
        }
        Some((reduced, transform))
    }

    /// A basis, with small entries, of the null space of the independent rows.
    pub fn null_vectors(&self) -> Option<Vec<Row>> {
        let free = self.width() - self.rank();
        if free == 0 {
            return Some(Vec::new());
        }
        let (determinant, congruences) = self.congruences(&self.system, self.width())?;
        let mut basis = Lattice::new(free, congruences.iter().rev().cloned(), &determinant).basis;
        lll::shorten(&mut basis);
        Some(basis.iter().map(|vector| self.lift(vector, &congruences, &determinant)).collect())
    }

    fn rank(&self) -> usize {
        self.chosen.len()
    }

    fn width(&self) -> usize {
        self.order.len()
    }

    /// For `[B N C]`, which has so many `columns`: det B, and the rows of `adj(B) [−N C]`.
    fn congruences(&self, system: &[Row], columns: usize) -> Option<(Int, Vec<Vec<Int>>)> {
        let (determinant, mut rows) = solve(system, columns, self.bits)?;
        let free = self.width() - self.rank();
        for row in &mut rows {
            for entry in &mut row[..free] {
                *entry = entry.neg();
            }
        }
        Some((determinant, rows))
    }

    fn dependent_rows(&self) -> impl Iterator<Item = usize> {
        (0..self.rows.len()).filter(|row| self.chosen.binary_search(row).is_err())
    }

    /// The rows times a unimodular matrix that is never formed. For a few rows `u` it solves for
    /// `u adj(B)`, which gives `u y` at every lattice vector. Random rows supply the congruences,
    /// and the dependent rows their own new entries. `None` if the full inverse is needed, or would
    /// cost little more.
    fn triangularise_by_samples(&self) -> Option<Vec<Row>> {
        let rank = self.rank();
        let width = self.width();
        let right_sides = SAMPLES + self.rows.len() - rank;
        if rank <= 2 * right_sides {
            return None;
        }
        let in_order = |row: usize| {
            let dense = self.rows[row].to_dense(width);
            self.order.iter().map(|&column| dense[column].clone()).collect()
        };
        let dependent: Vec<Vec<Int>> = self.dependent_rows().map(in_order).collect();

        // The system is Bᵀ, with each `u` as a right side.
        let mut columns = transpose(self.system.iter().cloned(), width);
        let free_columns = columns.split_off(rank);
        append_right_sides(&mut columns, &dependent);
        // Expanding a minor along a right side bounds it by that side's entries times minors of B.
        let dependent_bits = self.dependent_rows().map(|row| self.rows[row].bits());
        let side_bits = dependent_bits.fold(SAMPLE_BITS, usize::max);
        let bits = self.bits + side_bits as f64 + (rank as f64).log2();
        let (determinant, solution) = solve(&columns, rank + right_sides, bits)?;

        // det B times `u y`, as a linear form in `(z, h)`.
        let linear_form = |side: usize| -> Vec<Int> {
            let of_h: Vec<Int> = solution.iter().map(|row| row[side].clone()).collect();
            let of_z = free_columns.iter().map(|column| column.dot(&of_h).neg());
            of_z.chain(of_h.iter().cloned()).collect()
        };
        let lattice = Lattice::new(width, (0..SAMPLES).map(linear_form), &determinant);
        if lattice.index != determinant {
            return None;
        }

        // A dependent row `[u v]` has the entry `u y + v z` at each lattice vector.
        let mut transformed = Vec::new();
        for (side, row) in (SAMPLES..).zip(&dependent) {
            let mut form = linear_form(side);
            for (coefficient, free_entry) in form.iter_mut().zip(&row[rank..]) {
                coefficient.add_product(free_entry, &determinant);
            }
            let value = |vector: &Row| vector.dot(&form).div_exact(&determinant);
            transformed.push(Row::from_dense(lattice.basis.iter().map(value)));
        }
        let mut reduced = self.triangle(lattice);
        for (row, entries) in self.dependent_rows().zip(transformed) {
            reduced[row] = entries;
        }
        Some(reduced)
    }

    /// The `h` of each basis vector as a column, in the rows that were chosen.
    fn triangle(&self, lattice: Lattice) -> Vec<Row> {
        let free = self.width() - self.rank();
        let h_rows = transpose(lattice.basis, self.width()).split_off(free);
        let mut reduced = vec![Row::default(); self.rows.len()];
        for (&row, entries) in self.chosen.iter().zip(h_rows) {
            reduced[row] = entries;
        }
        reduced
    }

    /// The `(y, z)` of a lattice vector, in the block's own column order.
    fn lift(&self, vector: &Row, congruences: &[Vec<Int>], determinant: &Int) -> Row {
        let y = congruences.iter().map(|row| vector.dot(row).div_exact(determinant));
        let mut lifted = Row::from_dense(y);
        let rank = self.rank() as u32;
        let free = self.width() as u32 - rank;
        let z = vector.0.iter().take_while(|(at, _)| *at < free);
        lifted.0.extend(z.map(|(at, entry)| (rank + at, entry.clone())));
        renumbered(&lifted, |at| self.order[at] as u32)
    }
}

/// Adds right sides to a square `system`: the random ones, then the start of each of `dependent`.
fn append_right_sides(system: &mut [Row], dependent: &[Vec<Int>]) {
    let first_sample = system.len() as u32;
    let first_dependent = first_sample + SAMPLES as u32;
    // Knuth's linear congruential generator.
    let mut state = 1u64;
    let mut draw = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005);
        state = state.wrapping_add(1_442_695_040_888_963_407);
        Int::Small((state >> (64 - SAMPLE_BITS)) as i64 + 1)
    };
    for (at, equation) in system.iter_mut().enumerate() {
        for side in first_sample..first_dependent {
            equation.0.push((side, draw()));
        }
        for (side, row) in (first_dependent..).zip(dependent) {
            if !row[at].is_zero() {
                equation.0.push((side, row[at].clone()));
            }
        }
    }
}

fn renumbered(row: &Row, number: impl Fn(usize) -> u32) -> Row {
    let mut entries: Vec<_> =
        row.0.iter().map(|(at, entry)| (number(*at as usize), entry.clone())).collect();
    entries.sort_by_key(|entry| entry.0);
    Row(entries)
}
