//! The unknowns that fit some answers, as shares of their sum, and the least and the greatest share of each.
//!
//! Floating point only proposes multipliers for the answers. The bounds are worked out from those in integers.

use cmpopt_cancel::checkpoint;
use cmpopt_kernels::Backend;
use cmpopt_kernels::dense::{add_multiple, dot};
use fastrand::Rng;

use super::proof::ONE;

/// A row that is violated by less counts as met.
const TOLERANCE: f64 = 1e-11;
/// A smaller pivot would spoil the inverse.
const LEAST_PIVOT: f64 = 1e-7;
/// The objectives are perturbed by so much, so that the simplex method does not cycle.
const PERTURBATION: f64 = 1e-10;
/// A larger multiplier comes only from rounding or from lies, and would not be exact in JSON.
const LARGEST_MULTIPLIER: f64 = (1 << 12) as f64;

/// The least or the greatest share of one unknown.
pub(super) struct Extreme {
    /// In units of 1 / [`ONE`].
    pub bound: i64,
    /// The rows that prove it, each with its multiplier.
    pub proof: Vec<(usize, u64)>,
    program: Program,
}

impl Extreme {
    /// A point at which it is reached.
    pub fn corner(&self) -> &[f64] {
        &self.program.inverse[0]
    }
}

pub(super) struct Polytope {
    /// Each has a product of at least zero with the unknowns. The first say that no unknown is negative.
    rows: Vec<Vec<f64>>,
    /// The rows that are new or that hold up a corner. The others have been superseded.
    live: Vec<usize>,
    /// For each unknown, the least and the greatest.
    pub extremes: Vec<[Extreme; 2]>,
}

fn unit(length: usize, one: usize) -> Vec<f64> {
    (0..length).map(|at| f64::from(at == one)).collect()
}

impl Polytope {
    pub fn new(unknowns: usize, rng: &mut Rng) -> Self {
        let mut extreme = |unknown: usize, sign: f64, bound: i64| {
            let entry = |at: usize| sign * f64::from(at == unknown) + PERTURBATION * rng.f64();
            let program = Program::new((0..unknowns).map(entry).collect());
            Extreme { bound, proof: Vec::new(), program }
        };
        Self {
            rows: (0..unknowns).map(|at| unit(unknowns, at)).collect(),
            live: (0..unknowns).collect(),
            extremes: (0..unknowns)
                .map(|at| [extreme(at, 1.0, 0), extreme(at, -1.0, ONE)])
                .collect(),
        }
    }

    /// Adds a `row` of small integers. A proof counts the added rows from 0.
    pub fn cut(&mut self, row: Vec<f64>) {
        self.live.push(self.rows.len());
        self.rows.push(row);
    }

    /// Brings the extremes up to date.
    pub fn solve(&mut self) {
        let unknowns = self.extremes.len();
        for (unknown, pair) in self.extremes.iter_mut().enumerate() {
            for (extreme, sign) in pair.iter_mut().zip([1, -1]) {
                checkpoint();
                Backend::best().vectorise(
                    #[inline(always)]
                    || extreme.program.solve(&self.rows, &self.live),
                );
                // The objective is at least itself less the rows, and that is at least its least entry.
                let mut rest = vec![0; unknowns];
                rest[unknown] = sign * ONE;
                let mut proof = Vec::new();
                for (row, multiplier) in extreme.program.multipliers() {
                    for (rest, &entry) in rest.iter_mut().zip(&self.rows[row]) {
                        *rest -= multiplier as i64 * entry as i64;
                    }
                    proof.push((row - unknowns, multiplier));
                }
                let least = rest.into_iter().min().unwrap_or(0);
                if least > sign * extreme.bound {
                    extreme.bound = (sign * least).clamp(0, ONE);
                    extreme.proof = proof;
                }
            }
        }
        let bases = self.extremes.iter().flatten().flat_map(|extreme| &extreme.program.basis[1..]);
        self.live = bases.copied().chain(0..unknowns).collect();
        self.live.sort_unstable();
        self.live.dedup();
    }

    /// The mean of the corners.
    pub fn centre(&self) -> Vec<f64> {
        let mut centre = vec![0.0; self.extremes.len()];
        for extreme in self.extremes.iter().flatten() {
            add_multiple(&mut centre, 0.5 / self.extremes.len() as f64, extreme.corner());
        }
        centre
    }
}

/// A linear program for the dual simplex method, whose basis outlasts new rows.
struct Program {
    /// It is minimised.
    objective: Vec<f64>,
    /// The rows that are tight. Place 0 stands for the sum of the unknowns, which is 1.
    basis: Vec<usize>,
    /// The columns of those rows' inverse. The first is the present corner.
    inverse: Vec<Vec<f64>>,
}

impl Program {
    fn new(objective: Vec<f64>) -> Self {
        let unknowns = objective.len();
        let mut basis = Vec::from_iter(0..unknowns);
        basis.sort_by(|&a, &b| objective[a].total_cmp(&objective[b]));
        let mut inverse = Vec::from_iter(basis.iter().map(|&at| unit(unknowns, at)));
        for column in &mut inverse[1..] {
            column[basis[0]] = -1.0;
        }
        Self { objective, basis, inverse }
    }

    /// It stops short where the rows contradict each other. Its multipliers hold all the same.
    #[inline(always)]
    fn solve(&mut self, rows: &[Vec<f64>], live: &[usize]) {
        let mut slopes = vec![0.0; self.basis.len()];
        for _ in 0..8 * self.basis.len() {
            let mut entering = None;
            let mut worst = -TOLERANCE;
            for &row in live {
                let slack = dot(&rows[row], &self.inverse[0]);
                if slack < worst {
                    worst = slack;
                    entering = Some(row);
                }
            }
            let Some(entering) = entering else { return };
            let mut leaving = None;
            let mut least_ratio = f64::INFINITY;
            for (place, column) in self.inverse.iter().enumerate() {
                slopes[place] = dot(&rows[entering], column);
                if slopes[place] > LEAST_PIVOT {
                    let ratio = dot(&self.objective, column).max(0.0) / slopes[place];
                    if ratio < least_ratio {
                        least_ratio = ratio;
                        leaving = Some(place);
                    }
                }
            }
            let Some(leaving) = leaving else { return };
            let mut pivot = std::mem::take(&mut self.inverse[leaving]);
            for entry in &mut pivot {
                *entry /= slopes[leaving];
            }
            for (column, slope) in self.inverse.iter_mut().zip(&slopes) {
                add_multiple(column, -slope, &pivot);
            }
            self.inverse[leaving] = pivot;
            self.basis[leaving] = entering;
        }
    }

    /// The added rows of the basis, each with its dual value in units of 1 / [`ONE`].
    fn multipliers(&self) -> impl Iterator<Item = (usize, u64)> {
        let tight = self.basis.iter().zip(&self.inverse).skip(1);
        tight.filter_map(|(&row, column)| {
            let dual = dot(&self.objective, column).clamp(0.0, LARGEST_MULTIPLIER);
            let multiplier = (dual * ONE as f64).round() as u64;
            (row >= self.basis.len() && multiplier > 0).then_some((row, multiplier))
        })
    }
}
