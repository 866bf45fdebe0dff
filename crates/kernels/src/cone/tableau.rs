//! A dense dual simplex for feasibility. It only proposes: [`Frame`](super::frame::Frame) checks.

use bytemuck::{Zeroable, cast_slice, cast_slice_mut};

use super::lanes::{CacheLine, Real, UNROLL};
use crate::Backend;

/// How a solve ended.
pub(super) enum Outcome {
    Feasible,
    /// This row is negative, and no column can raise it.
    Infeasible(usize),
    /// The pivot rule, which is chosen for speed, may cycle.
    GaveUp,
}

/// The system `basic = values - entries * nonbasic`.
#[derive(Clone)]
pub(super) struct Tableau<T> {
    pub basic: Vec<usize>,
    nonbasic: Vec<usize>,
    /// Bands of `T::LANES` rows, each holding one line per column, so that a pivot streams.
    entries: Vec<CacheLine>,
    /// Each row's sum of squares, for steepest-edge pricing.
    norms: Vec<CacheLine>,
    pub values: Vec<T>,
    factors: Vec<T>,
    column: Vec<CacheLine>,
}

impl<T: Real> Tableau<T> {
    pub fn new(
        basic: Vec<usize>,
        nonbasic: Vec<usize>,
        entry: impl Fn(usize, usize) -> f64,
    ) -> Self {
        let bands = basic.len().div_ceil(T::LANES);
        let width = nonbasic.len().max(1).next_multiple_of(UNROLL);
        let lines = |count| vec![CacheLine::zeroed(); count];
        let values = vec![T::zeroed(); basic.len()];
        let factors = vec![T::zeroed(); width];
        let entries = lines(bands * width);
        let norms = lines(bands);
        let column = lines(bands);
        let mut tableau = Self { basic, nonbasic, entries, norms, values, factors, column };
        for row in 0..tableau.basic.len() {
            for column in 0..tableau.nonbasic.len() {
                let at = tableau.index(row, column);
                cast_slice_mut(&mut tableau.entries)[at] = T::from_f64(entry(row, column));
            }
        }
        // With all factors zero this only works out the norms.
        tableau.eliminate(Backend::PORTABLE);
        tableau
    }

    /// Becomes a copy of a tableau of the same shape, values aside.
    #[inline(always)]
    pub fn restart(&mut self, from: &Self) {
        self.basic.copy_from_slice(&from.basic);
        self.nonbasic.copy_from_slice(&from.nonbasic);
        self.entries.copy_from_slice(&from.entries);
        self.norms.copy_from_slice(&from.norms);
    }

    #[inline(always)]
    pub fn solve(&mut self, backend: Backend) -> Outcome {
        let zero = T::zeroed();
        let one = T::from_f64(1.0);
        for _ in 0..8 * self.basic.len() + 32 {
            let scores: &mut [T] = cast_slice_mut(&mut self.column);
            for ((score, &value), &norm) in
                scores.iter_mut().zip(&self.values).zip(cast_slice::<_, T>(&self.norms))
            {
                let shortfall = if value < zero { value } else { zero };
                *score = -(shortfall * shortfall / (norm + one));
            }
            let Some(row) = most_negative(&scores[..self.values.len()]) else {
                return Outcome::Feasible;
            };

            let start = self.index(row, 0);
            let lines = cast_slice::<_, T>(&self.entries)[start..].chunks(T::LANES);
            for (factor, line) in self.factors.iter_mut().zip(lines) {
                *factor = line[0];
            }
            let noise = -T::from_f64(T::DRIFT / 8.0);
            match most_negative(&self.factors).filter(|&column| self.factors[column] < noise) {
                Some(column) if column < self.nonbasic.len() => self.pivot(row, column, backend),
                _ => return Outcome::Infeasible(row),
            }
        }
        Outcome::GaveUp
    }

    /// A row of the basis's inverse, given that variables below `out.len()` are the unit vectors.
    #[inline(always)]
    pub fn inverse_row(&self, row: usize, out: &mut [f64]) {
        out.fill(0.0);
        if let Some(entry) = out.get_mut(self.basic[row]) {
            *entry = 1.0;
        }
        for (column, &variable) in self.nonbasic.iter().enumerate() {
            if let Some(entry) = out.get_mut(variable) {
                *entry = cast_slice::<_, T>(&self.entries)[self.index(row, column)].into();
            }
        }
    }

    /// `factors` holds the pivot row.
    #[inline(always)]
    fn pivot(&mut self, row: usize, column: usize, backend: Backend) {
        let one = T::from_f64(1.0);
        let width = self.factors.len();
        let inverse = one / std::mem::replace(&mut self.factors[column], one);
        for (band, line) in self.column.iter_mut().enumerate() {
            *line =
                std::mem::replace(&mut self.entries[band * width + column], CacheLine::zeroed());
        }
        let at = self.index(row, column);
        cast_slice_mut(&mut self.entries)[at] = one;

        let direction: &mut [T] = cast_slice_mut(&mut self.column);
        direction[row] = direction[row] - one;
        let step = self.values[row];
        for (value, entry) in self.values.iter_mut().zip(direction) {
            *entry = *entry * inverse;
            *value = *value - *entry * step;
        }
        self.eliminate(backend);
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[column]);
    }

    #[inline(always)]
    fn eliminate(&mut self, backend: Backend) {
        let bands = self.entries.chunks_exact_mut(self.factors.len());
        for ((band, norms), pivot) in bands.zip(&mut self.norms).zip(&self.column) {
            *norms = T::eliminate(backend, band, &self.factors, pivot);
        }
    }

    #[inline(always)]
    fn index(&self, row: usize, column: usize) -> usize {
        (row / T::LANES * self.factors.len() + column) * T::LANES + row % T::LANES
    }
}

/// The position of a negative entry that is the least, or nearly so.
///
/// Negative floats order like their bits, so with the position in the low bits this is one
/// integer maximum, which vectorises.
#[inline(always)]
fn most_negative<T: Real>(entries: &[T]) -> Option<usize> {
    let mask = entries.len().next_power_of_two() as u32 - 1;
    let mut best = 0;
    for (at, &entry) in entries.iter().enumerate() {
        best = best.max(entry.to_f32().to_bits() & !mask | at as u32);
    }
    let at = (best & mask) as usize;
    (entries[at] < T::zeroed()).then_some(at)
}
