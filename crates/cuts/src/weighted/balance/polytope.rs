//! The unknowns that fit some answers, as shares of their sum, and the least and the greatest share of each.
//!
//! Floating point only proposes multipliers for the answers. The bounds are worked out from those in integers.

use cmpopt_cancel::checkpoint;
use cmpopt_kernels::Backend;
use cmpopt_kernels::dense::add_multiple;
use fastrand::Rng;

use super::proof::ONE;
use super::simplex::Program;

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
        self.program.corner()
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
            let program = Program::new(&Vec::from_iter((0..unknowns).map(entry)));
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
                for (row, dual) in extreme.program.duals().filter(|&(row, _)| row >= unknowns) {
                    let multiplier =
                        (dual.clamp(0.0, LARGEST_MULTIPLIER) * ONE as f64).round() as u64;
                    for (rest, &entry) in rest.iter_mut().zip(&self.rows[row]) {
                        *rest -= multiplier as i64 * entry as i64;
                    }
                    proof.extend((multiplier > 0).then_some((row - unknowns, multiplier)));
                }
                let least = rest.into_iter().min().unwrap_or(0);
                if least > sign * extreme.bound {
                    extreme.bound = (sign * least).clamp(0, ONE);
                    extreme.proof = proof;
                }
            }
        }
        let bases = self.extremes.iter().flatten().flat_map(|extreme| extreme.program.tight_rows());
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
