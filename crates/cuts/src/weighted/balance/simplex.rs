//! The dual simplex method, over unknowns that add up to 1. Its basis outlasts new rows.

use cmpopt_kernels::dense::{add_multiple, dot};

/// A row that is violated by less counts as met.
const TOLERANCE: f64 = 1e-11;
/// A smaller pivot would spoil the inverse.
const LEAST_PIVOT: f64 = 1e-7;
/// The lines of the inverse are padded to whole vectors of so many entries.
const LANES: usize = 8;

pub(super) struct Program {
    /// The rows that are tight. Place 0 stands for the sum of the unknowns.
    basis: Vec<usize>,
    /// The inverse of those rows. It has a line for each unknown, with an entry for each place of the basis.
    /// A last line has the objective's dual values.
    inverse: Vec<f64>,
    /// The entries at place 0.
    corner: Vec<f64>,
}

impl Program {
    /// Minimises the `objective`. The first rows must say, in order, that no unknown is negative.
    pub fn new(objective: &[f64]) -> Self {
        let unknowns = objective.len();
        let mut basis = Vec::from_iter(0..unknowns);
        basis.sort_by(|&a, &b| objective[a].total_cmp(&objective[b]));
        let width = unknowns.next_multiple_of(LANES);
        let mut inverse = vec![0.0; (unknowns + 1) * width];
        let cheapest = basis[0];
        for (place, &unknown) in basis.iter().enumerate() {
            inverse[cheapest * width + place] = -1.0;
            inverse[unknown * width + place] = 1.0;
            inverse[unknowns * width + place] = objective[unknown] - objective[cheapest];
        }
        let corner = (0..unknowns).map(|unknown| f64::from(unknown == cheapest)).collect();
        Self { basis, inverse, corner }
    }

    pub fn corner(&self) -> &[f64] {
        &self.corner
    }

    pub fn tight_rows(&self) -> &[usize] {
        &self.basis[1..]
    }

    /// The tight rows, each with its dual value.
    pub fn duals(&self) -> impl Iterator<Item = (usize, f64)> {
        self.basis.iter().copied().zip(self.dual_line().iter().copied()).skip(1)
    }

    fn width(&self) -> usize {
        self.basis.len().next_multiple_of(LANES)
    }

    fn dual_line(&self) -> &[f64] {
        &self.inverse[self.basis.len() * self.width()..]
    }

    /// Makes the corner's product with each `live` row at least zero. It stops short where the rows contradict each
    /// other. Its dual values hold all the same.
    #[inline(always)]
    pub fn solve(&mut self, rows: &[Vec<f64>], live: &[usize]) {
        let mut slopes = vec![0.0; self.width()];
        let mut violated = Vec::new();
        for _ in 0..8 * self.basis.len() {
            // Most live rows stay met, so all are looked at only once the violated ones are met too.
            let mut entering = self.most_violated(rows, &mut violated);
            if entering.is_none() {
                violated.extend(live);
                entering = self.most_violated(rows, &mut violated);
            }
            let Some(entering) = entering else { return };
            slopes.fill(0.0);
            for (&entry, line) in rows[entering].iter().zip(self.inverse.chunks(self.width())) {
                if entry != 0.0 {
                    add_multiple(&mut slopes, entry, line);
                }
            }
            let Some(leaving) = self.leaving(&slopes) else { return };
            self.pivot(leaving, &mut slopes);
            self.basis[leaving] = entering;
        }
    }

    /// Also drops the `candidates` that are met.
    #[inline(always)]
    fn most_violated(&self, rows: &[Vec<f64>], candidates: &mut Vec<usize>) -> Option<usize> {
        let mut worst = (-TOLERANCE, None);
        let mut kept = 0;
        for at in 0..candidates.len() {
            let row = candidates[at];
            let slack = dot(&rows[row], &self.corner);
            if slack < worst.0 {
                worst = (slack, Some(row));
            }
            candidates[kept] = row;
            kept += usize::from(slack < -TOLERANCE);
        }
        candidates.truncate(kept);
        worst.1
    }

    /// The place whose dual value reaches zero first, as a row with these `slopes` enters.
    #[inline(always)]
    fn leaving(&self, slopes: &[f64]) -> Option<usize> {
        let mut least = (f64::INFINITY, None);
        for (place, (&dual, &slope)) in self.dual_line().iter().zip(slopes).enumerate().skip(1) {
            let ratio = if slope > LEAST_PIVOT { dual.max(0.0) / slope } else { f64::INFINITY };
            if ratio < least.0 {
                least = (ratio, Some(place));
            }
        }
        least.1
    }

    #[inline(always)]
    fn pivot(&mut self, leaving: usize, slopes: &mut [f64]) {
        let reciprocal = slopes[leaving].recip();
        // The same step then turns each line's entry at that place into its quotient.
        slopes[leaving] -= 1.0;
        for line in self.inverse.chunks_exact_mut(slopes.len()) {
            add_multiple(line, -line[leaving] * reciprocal, slopes);
        }
        for (entry, line) in self.corner.iter_mut().zip(self.inverse.chunks(slopes.len())) {
            *entry = line[0];
        }
    }
}
