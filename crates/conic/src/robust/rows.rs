//! A table as the alternatives of a robust search.

use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::{Candidate, Element};

use super::{Alternatives, Prior, search};
use crate::scaled::Scaled;
use crate::{Answer, ChooseOptions, Estimate, Points};

const SAMPLED_ROWS: usize = 4096;

pub(crate) fn solve(
    oracle: &mut dyn Ask,
    points: &Points,
    options: &ChooseOptions,
    leader: &mut u32,
) -> Result<Estimate<Element, Answer>, Halt> {
    let spreads = typical_spreads(points);
    let prior = Prior {
        signs: options.signs(points.dimension()),
        deviations: range_deviations(points, &spreads),
        error_rate: options.error_rate,
    };
    let scaled = Scaled::new(points, spreads);
    let mut rows = Rows { scaled, positions: Vec::new(), members: Vec::new() };
    let mut member = 0;
    let outcome = search(oracle, &mut rows, prior, options.confidence, options.seed, &mut member);
    *leader = rows.positions.get(member).copied().unwrap_or(0);
    let answer = |[better, worse]: [Candidate; 2]| Answer {
        better: better.elements[0],
        worse: worse.elements[0],
        tie: false,
    };
    Ok(outcome?.map(|member| points.number(rows.positions[member]), answer))
}

/// Each column's deviation, but no more than the range of its middle two thirds. One far-off row would
/// otherwise make its column seem not to matter among the others.
fn typical_spreads(points: &Points) -> Vec<f64> {
    let mut columns = vec![Vec::new(); points.dimension()];
    let mut point = vec![0.0; points.dimension()];
    for position in points.positions().step_by(points.len().div_ceil(SAMPLED_ROWS)) {
        points.difference(position, 0, &mut point);
        for (column, &x) in columns.iter_mut().zip(&point) {
            column.push(x);
        }
    }
    let typical = |(mut column, spread): (Vec<f64>, f64)| {
        column.sort_by(f64::total_cmp);
        let tail = column.len().div_ceil(6).min((column.len() - 1) / 2);
        let middle = column[column.len() - 1 - tail] - column[tail];
        if middle.is_normal() { spread.min(middle) } else { spread }
    };
    columns.into_iter().zip(points.spreads()).map(typical).collect()
}

/// Each column may matter alike over its spread, or over its range. These are the deviations of the
/// weights in the second case, in units of the first.
fn range_deviations(points: &Points, spreads: &[f64]) -> Vec<f64> {
    let widths = points.ranges().into_iter().zip(spreads).map(|(range, spread)| range / spread);
    let logs = Vec::from_iter(widths.map(|width| libm::log(width.clamp(2.0, 1e3))));
    let mean = logs.iter().sum::<f64>() / logs.len() as f64;
    logs.iter().map(|log| libm::exp(mean - log)).collect()
}

struct Rows<'p> {
    scaled: Scaled<'p>,
    /// The position in the table of each member.
    positions: Vec<u32>,
    members: Vec<Vec<f64>>,
}

impl Rows<'_> {
    /// Bounded, so that no cost overflows.
    fn point(&self, position: u32) -> Vec<f64> {
        self.scaled.difference(position, 0).into_iter().map(|x| x.clamp(-1e100, 1e100)).collect()
    }
}

impl Alternatives for Rows<'_> {
    fn explore(&mut self, weights: &[&[f64]]) -> Result<(), Halt> {
        for winner in self.scaled.winners(weights) {
            if !self.positions.contains(&winner) {
                self.positions.push(winner);
                self.members.push(self.point(winner));
            }
        }
        Ok(())
    }

    fn effort(&self) -> usize {
        self.scaled.effort()
    }

    fn members(&self) -> &[Vec<f64>] {
        &self.members
    }

    fn candidate(&self, member: usize) -> Candidate {
        self.scaled.points.candidate(self.positions[member])
    }

    fn locate(&self, candidate: &Candidate) -> Option<Vec<f64>> {
        self.scaled.points.locate(candidate).map(|position| self.point(position))
    }
}
