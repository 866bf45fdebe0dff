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
        let (chosen, mut order): (Vec<usize>, Vec<usize>) =
            profile(rows, columns).into_iter().unzip();
        let mut place = vec![None; columns];
        (0..).zip(&order).for_each(|(at, &column)| place[column] = Some(at));
        order.extend((0..columns).filter(|&column| place[column].is_none()));
        (0..).zip(&order).for_each(|(at, &column)| place[column] = Some(at));
        let permuted =
            |&row: &usize| renumbered(&rows[row], |column| place[column].expect("placed above"));
        let system: Vec<Row> = chosen.iter().map(permuted).collect();
        let bits = minor_bits.min(system.iter().map(Row::log_length).sum());
        Self { rows, chosen, order, system, bits }
    }

    /// The rows times a unimodular matrix, and if `keep` is set that matrix's columns.
    pub fn triangularise(&self, keep: bool) -> Option<(Vec<Row>, Vec<Row>)> {
        let (rank, width) = (self.chosen.len(), self.order.len());
        (rank > 0).then_some(())?;
        let dependent = rank < self.rows.len();
        if !keep && let Some(reduced) = self.triangularise_by_samples() {
            return Some((reduced, Vec::new()));
        }
        let with_identity =
            |(at, row): (usize, &Row)| Row([&row.0[..], &Row::unit(width + at).0].concat());
        let system: Vec<Row> = self.system.iter().enumerate().map(with_identity).collect();
        let (determinant, mut congruences) = solve(&system, width + rank, self.bits)?;
        congruences
            .iter_mut()
            .flat_map(|row| &mut row[..width - rank])
            .for_each(|entry| *entry = entry.neg());
        let lattice = Lattice::new(width, congruences.iter().rev().cloned(), &determinant);
        let transform: Vec<Row> = if keep || dependent {
            lattice
                .basis
                .iter()
                .map(|vector| self.lift(vector, &congruences, &determinant))
                .collect()
        } else {
            Vec::new()
        };

        let mut reduced = self.triangle(lattice);
        // Only an unlucky prime's rank leaves these anything on the null vectors, and that is
        // simply part of the next remainder.
        for row in self.dependent_rows() {
            let dense = self.rows[row].to_dense(width);
            reduced[row] = Row::from_dense(transform.iter().map(|column| column.dot(&dense)));
        }
        Some((reduced, transform))
    }

    /// A basis, with small entries, of the null space of the independent rows.
    pub fn null_vectors(&self) -> Option<Vec<Row>> {
        let free = self.order.len() - self.chosen.len();
        if free == 0 {
            return Some(Vec::new());
        }
        let (determinant, mut congruences) = solve(&self.system, self.order.len(), self.bits)?;
        congruences.iter_mut().flatten().for_each(|entry| *entry = entry.neg());
        let mut basis = Lattice::new(free, congruences.iter().rev().cloned(), &determinant).basis;
        lll::shorten(&mut basis);
        Some(basis.iter().map(|vector| self.lift(vector, &congruences, &determinant)).collect())
    }

    fn dependent_rows(&self) -> impl Iterator<Item = usize> {
        (0..self.rows.len()).filter(|row| self.chosen.binary_search(row).is_err())
    }

    /// The rows times a unimodular matrix that is never formed. For a few rows `u` it solves for
    /// `u adj(B)`, which gives `u y` at every lattice vector. Random rows supply the congruences,
    /// and the dependent rows their own new entries. `None` if the full inverse is needed, or would
    /// cost little more.
    fn triangularise_by_samples(&self) -> Option<Vec<Row>> {
        let (rank, width) = (self.chosen.len(), self.order.len());
        let sides = SAMPLES + self.rows.len() - rank;
        (rank > 2 * sides).then_some(())?;
        let in_order = |row: usize| {
            let dense = self.rows[row].to_dense(width);
            self.order.iter().map(|&column| dense[column].clone()).collect()
        };
        let dependent: Vec<Vec<Int>> = self.dependent_rows().map(in_order).collect();

        let mut columns = transpose(self.system.iter().cloned(), width);
        let free = columns.split_off(rank);
        let mut state = 1u64;
        for (at, column) in columns.iter_mut().enumerate() {
            for sample in 0..SAMPLES {
                state = state
                    .wrapping_mul(6_364_136_223_846_793_005)
                    .wrapping_add(1_442_695_040_888_963_407);
                let entry = (state >> (64 - SAMPLE_BITS)) as i64 + 1;
                column.0.push(((rank + sample) as u32, Int::Small(entry)));
            }
            let entries = ((rank + SAMPLES) as u32..).zip(dependent.iter().map(|row| &row[at]));
            column.0.extend(
                entries
                    .filter(|entry| !entry.1.is_zero())
                    .map(|(side, entry)| (side, entry.clone())),
            );
        }
        // Expanding a minor along a right side bounds it by that side's entries times minors of B.
        let side_bits =
            self.dependent_rows().map(|row| self.rows[row].bits()).fold(SAMPLE_BITS, usize::max);
        let bits = self.bits + side_bits as f64 + (rank as f64).log2();
        let (determinant, solution) = solve(&columns, rank + sides, bits)?;

        // det B times `u y`, as a linear form in `(z, h)`.
        let form = |side: usize| -> Vec<Int> {
            let combination: Vec<Int> = solution.iter().map(|row| row[side].clone()).collect();
            free.iter()
                .map(|column| column.dot(&combination).neg())
                .chain(combination.iter().cloned())
                .collect()
        };
        let lattice = Lattice::new(width, (0..SAMPLES).map(form), &determinant);
        (lattice.index == determinant).then_some(())?;

        let transformed = |(side, entries): (usize, &Vec<Int>)| {
            let mut form = form(side);
            for (coefficient, free_entry) in form.iter_mut().zip(&entries[rank..]) {
                coefficient.add_product(free_entry, &determinant);
            }
            let value = |vector: &Row| vector.dot(&form).div_exact(&determinant);
            Row::from_dense(lattice.basis.iter().map(value))
        };
        let others: Vec<Row> = (SAMPLES..).zip(&dependent).map(transformed).collect();
        let mut reduced = self.triangle(lattice);
        for (row, entries) in self.dependent_rows().zip(others) {
            reduced[row] = entries;
        }
        Some(reduced)
    }

    /// The `h` of each basis vector as a column, in the rows that were chosen.
    fn triangle(&self, lattice: Lattice) -> Vec<Row> {
        let (width, mut reduced) = (self.order.len(), vec![Row::default(); self.rows.len()]);
        let coordinates = transpose(lattice.basis, width).split_off(width - self.chosen.len());
        self.chosen.iter().zip(coordinates).for_each(|(&row, entries)| reduced[row] = entries);
        reduced
    }

    /// The `(y, z)` of a lattice vector, in the block's own column order.
    fn lift(&self, vector: &Row, congruences: &[Vec<Int>], determinant: &Int) -> Row {
        let mut lifted =
            Row::from_dense(congruences.iter().map(|row| vector.dot(row).div_exact(determinant)));
        let (rank, width) = (self.chosen.len() as u32, self.order.len() as u32);
        lifted.0.extend(
            vector
                .0
                .iter()
                .map(|(at, entry)| (rank + at, entry.clone()))
                .take_while(|entry| entry.0 < width),
        );
        renumbered(&lifted, |at| self.order[at] as u32)
    }
}

fn renumbered(row: &Row, number: impl Fn(usize) -> u32) -> Row {
    let mut entries: Vec<_> =
        row.0.iter().map(|(at, entry)| (number(*at as usize), entry.clone())).collect();
    entries.sort_by_key(|entry| entry.0);
    Row(entries)
}
