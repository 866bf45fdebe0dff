//! Tables to choose from, and what a choice asks of the cone kernel.

use cmpopt::conic::{ConeCall, Points, cone_calls};
use cmpopt::instances::generate::normal;
use cmpopt::instances::simulated::Linear;
use cmpopt::instances::{Weights, table};
use cmpopt::kernels::Backend;
use cmpopt::kernels::cone::{Cone, Rows};

use crate::{number, open, seeded, words};

/// Rows of whole numbers, whose differences are exact as doubles.
pub struct Table {
    /// For the solver.
    pub points: Points,
    cells: Vec<i64>,
}

impl Table {
    /// `FILE COLUMN,COLUMN`, or `random ROWS COLUMNS END` with cells from 0 to below END.
    pub fn new(workload: &str) -> Self {
        let (columns, cells): (usize, Vec<i64>) = match words(workload)[..] {
            ["random", rows, columns, end] => {
                let count = number::<usize>(rows) * number::<usize>(columns);
                let end: i64 = number(end);
                let mut rng = seeded();
                (number(columns), (0..count).map(|_| rng.i64(0..end)).collect())
            }
            [file, names] => {
                let table = table::Table::read(&open(file), &Default::default()).unwrap();
                let used = Vec::from_iter(names.split(',').map(|name| table.column(name).unwrap()));
                let numeric = table.numeric(&used).unwrap();
                let columns =
                    Vec::from_iter(numeric.columns.iter().map(|own| Weights::new(own).unwrap()));
                let row =
                    |row: usize| columns.iter().map(move |column| column.scaled()[row] as i64);
                (used.len(), (0..numeric.rows.len()).flat_map(row).collect())
            }
            _ => panic!("no table is named {workload:?}"),
        };
        Self { points: Points::integer(columns, cells.iter().copied()).unwrap(), cells }
    }

    /// Each row's cost, under normal weights that make each column matter alike over its range.
    /// With `positive`, less is better in every column.
    pub fn costs(&self, seed: u64, positive: bool) -> Weights {
        let columns = self.points.dimension();
        let mut rng = fastrand::Rng::with_seed(seed).fork();
        let weight = |column: usize| {
            let cells = self.cells[column..].iter().step_by(columns);
            let range = cells.clone().max().unwrap() - cells.min().unwrap();
            let weight = (1e12 * normal(&mut rng)) as i64 / range.max(1);
            if positive { weight.abs() } else { weight }
        };
        let weights = Vec::from_iter((0..columns).map(weight));
        let cost = |row: &[i64]| row.iter().zip(&weights).map(|(x, w)| x * w).sum::<i64>();
        self.cells.chunks(columns).map(cost).collect()
    }
}

/// The calls that one run of `choose` makes of the cone kernel, in order.
pub struct ConeCalls {
    /// Of every vector.
    pub dimension: usize,
    /// The cone starts empty.
    pub calls: Vec<ConeCall>,
}

impl ConeCalls {
    /// Chooses from a [`Table`]. With `pairs` after its name, the only tests that are kept are those
    /// of one pair in both orders.
    pub fn record(workload: &str) -> Self {
        let table = Table::new(workload.trim_end_matches(" pairs"));
        let dimension = table.points.dimension();
        let costs = table.costs(0, false);
        let mut calls = cone_calls(&table.points, Linear::new(&costs)).unwrap();
        if workload.ends_with(" pairs") {
            calls.retain(|call| call.extends || call.vectors.len() == 2 * dimension);
        }
        Self { dimension, calls }
    }

    /// Makes the calls again with this test of membership, and gives all of its verdicts.
    pub fn replay(&self, backend: Backend, test: fn(&Cone, &Rows<'_>) -> Vec<bool>) -> Vec<bool> {
        let rows = |numbers| Rows::new(self.dimension, numbers).unwrap();
        let mut cone = Cone::with_backend(&rows(&[]), backend);
        let mut verdicts = Vec::new();
        for call in &self.calls {
            if call.extends {
                cone.extend(&rows(&call.vectors));
            } else {
                verdicts.extend(test(&cone, &rows(&call.vectors)));
            }
        }
        verdicts
    }
}
