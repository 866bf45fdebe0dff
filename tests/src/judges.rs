//! Judges of rows who are not linear, or not always right.

use std::cmp::Ordering;

use cmpopt::conic::{ChooseMethod, ChooseOptions, Points, Preference, choose};
use cmpopt::instances::generate::normal;
use fastrand::Rng;

/// Cells are whole numbers below this.
const END: i64 = 1000;

/// How a judge's cost depends on a row's cells, which count as shares of their range.
#[derive(Clone, Copy, Debug)]
pub enum Taste {
    /// Not at all: each row has a cost of its own.
    Arbitrary,
    /// As a weighted sum.
    Linear,
    /// As the weighted squares of the distances from an ideal point.
    Squares,
    /// As those distances themselves.
    Distances,
    /// More is better, by its root, among rows that trade their columns off. The directions are known.
    DiminishingReturns,
    /// As the worst weighted distance from an ideal point, in axes that are not the columns.
    Skewed,
    /// As a weighted sum, and a part of each row's own that is a fifth as large.
    Rough,
}

/// A table, and a judge of it.
#[derive(Clone, Copy, Debug)]
pub struct Trial {
    /// The size of the table.
    pub rows: usize,
    /// Likewise.
    pub columns: usize,
    /// The judge's costs.
    pub taste: Taste,
    /// The share of answers that are turned round.
    pub flips: f64,
}

/// How one run ended.
pub struct Ending {
    /// How many rows are better than the winner.
    pub rank: usize,
    /// The probability that was stated.
    pub stated: f64,
    /// The questions.
    pub comparisons: u64,
}

impl Trial {
    fn cells(&self, rng: &mut Rng) -> Vec<i64> {
        let mut cells = Vec::from_iter((0..self.rows * self.columns).map(|_| rng.i64(0..END)));
        if let Taste::DiminishingReturns = self.taste {
            for row in cells.chunks_mut(self.columns) {
                let budget = rng.i64(END * 9 / 10..END);
                let total = row.iter().sum::<i64>().max(1);
                row.iter_mut().for_each(|cell| *cell = *cell * budget / total);
            }
        }
        cells
    }

    fn costs(&self, cells: &[i64], rng: &mut Rng) -> Vec<f64> {
        let mut draw =
            |each: fn(&mut Rng) -> f64| Vec::from_iter((0..self.columns).map(|_| each(rng)));
        let signed = draw(normal);
        let weights = draw(|rng| 0.3 + rng.f64());
        let ideal = draw(|rng| 0.2 + 0.6 * rng.f64());
        let axes = Vec::from_iter((0..self.columns).map(|_| draw(normal)));
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let cost = |row: &[i64]| {
            let shares = Vec::from_iter(row.iter().map(|&cell| cell as f64 / END as f64));
            let offsets =
                Vec::from_iter(shares.iter().zip(&ideal).map(|(share, ideal)| share - ideal));
            let sum_of = |terms: &[f64], term: fn(f64) -> f64| {
                dot(&weights, &Vec::from_iter(terms.iter().map(|&x| term(x))))
            };
            match self.taste {
                Taste::Arbitrary => rng.f64(),
                Taste::Linear => dot(&signed, &shares),
                Taste::Squares => sum_of(&offsets, |x| x * x),
                Taste::Distances => sum_of(&offsets, f64::abs),
                Taste::DiminishingReturns => -sum_of(&shares, f64::sqrt),
                Taste::Skewed => {
                    axes.iter().map(|axis| dot(axis, &offsets).abs()).fold(0.0, f64::max)
                }
                Taste::Rough => {
                    dot(&signed, &shares)
                        + (dot(&signed, &signed) / 12.0).sqrt() * normal(rng) / 5.0
                }
            }
        };
        cells.chunks(self.columns).map(cost).collect()
    }

    /// Runs `robust` with default settings on the table and the judge that `seed` gives.
    pub fn run(&self, seed: u64) -> Ending {
        let mut rng = Rng::with_seed(seed).fork();
        let cells = self.cells(&mut rng);
        let costs = self.costs(&cells, &mut rng);
        let judge = cmpopt::from_fn(|a, b| {
            let truth: Ordering = costs[a[0] as usize].total_cmp(&costs[b[0] as usize]);
            if rng.f64() < self.flips { truth.reverse() } else { truth }
        });
        let known = (0..self.columns).filter(|_| matches!(self.taste, Taste::DiminishingReturns));
        let options = ChooseOptions::default().method(ChooseMethod::Robust).seed(seed);
        let options = options.preferences(known.map(Preference::Higher).collect());
        let points = Points::integer(self.columns, cells).unwrap();
        let choice =
            choose(&points, cmpopt::oracle::Checked::new(judge, &points), &options).unwrap();
        Ending {
            rank: costs.iter().filter(|&&cost| cost < costs[choice.best as usize]).count(),
            stated: choice.estimate.map_or(0.0, |estimate| estimate.probability),
            comparisons: choice.comparisons,
        }
    }
}
