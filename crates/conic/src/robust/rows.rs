//! A table as the alternatives of a robust search.

use std::collections::{BTreeMap, BTreeSet};

use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::{Candidate, Element};

use super::tuning::ODDS_OF_SHAPES;
use super::{Alternatives, Prior, search};
use crate::scaled::{Product, Scaled};
use crate::{Answer, ChooseOptions, Estimate, Points};

const SAMPLED_ROWS: usize = 4096;
/// Past so many columns, the squares would cost more questions than anybody answers.
const MOST_BENT_COLUMNS: usize = 32;
/// The same for the products of two columns.
const MOST_INTERACTING_COLUMNS: usize = 6;
/// How many of the rows that are best under the expected weights are contenders.
const SHORTLISTED: usize = 48;

pub(crate) fn solve(
    oracle: &mut dyn Ask,
    points: &Points,
    options: &ChooseOptions,
    leader: &mut u32,
) -> Result<Option<Estimate<Element, Answer>>, Halt> {
    let mut rows = Rows::new(points, options.signs(points.dimension()));
    let mut signs = rows.signs.clone();
    let [linear, bent, all] = [signs.len(), signs.len() + rows.squares, rows.scaled.dimension()];
    signs.resize(bent, 1);
    signs.resize(all, 0);
    let mut shapes = Vec::from_iter([linear, bent, all].into_iter().zip(ODDS_OF_SHAPES));
    shapes.dedup_by_key(|(weights, _)| *weights);
    let prior = Prior { signs, shapes, error_rate: options.error_rate };
    let mut member = 0;
    let outcome = search(oracle, &mut rows, prior, options.confidence, options.seed, &mut member);
    *leader = rows.positions.get(member).copied().unwrap_or(0);
    let number = |member: usize| points.number(rows.positions[member]);
    let answer = |[better, worse]: [usize; 2]| Answer {
        better: number(better),
        worse: number(worse),
        tie: false,
    };
    Ok(outcome?.map(|estimate| estimate.map(number, answer)))
}

/// Each column less the first row, ascending, over rows from all parts of the table.
fn sampled_columns(points: &Points) -> Vec<Vec<f64>> {
    let mut columns = vec![Vec::new(); points.dimension()];
    let mut point = vec![0.0; points.dimension()];
    for position in points.positions().step_by(points.len().div_ceil(SAMPLED_ROWS)) {
        points.difference(position, 0, &mut point);
        for (column, &x) in columns.iter_mut().zip(&point) {
            column.push(x);
        }
    }
    for column in &mut columns {
        column.sort_by(f64::total_cmp);
    }
    columns
}

/// A column's deviation, but no more than the range of its middle two thirds. One far-off row would
/// otherwise make its column seem not to matter among the others.
fn typical_spread(column: &[f64], deviation: f64) -> f64 {
    let tail = column.len().div_ceil(6).min((column.len() - 1) / 2);
    let middle = column[column.len() - 1 - tail] - column[tail];
    if middle.is_normal() { deviation.min(middle) } else { deviation }
}

/// The square that lets a column's cost bend upward, so that a compromise can win. Where a direction is known, it
/// starts from the best end and never turns that round. A column of two values has no room to bend.
fn square(coordinate: usize, column: &[f64], spread: f64, sign: i8) -> Option<Product> {
    let [lowest, highest] = [column[0], column[column.len() - 1]];
    let (centre, factor) = match sign {
        0 => (column[column.len() / 2], 1.0),
        1 => (lowest, 0.4),
        _ => (highest, 0.4),
    };
    let has_middle = column.iter().any(|&x| lowest < x && x < highest);
    has_middle.then_some(Product { terms: [(coordinate, centre / spread); 2], factor })
}

/// The products of two columns, which let the best value of one depend on the other.
fn interactions(columns: &[Vec<f64>], spreads: &[f64]) -> Vec<Product> {
    let centred = |at: usize| (at, columns[at][columns[at].len() / 2] / spreads[at]);
    let pairs = (0..columns.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
    pairs.map(|pair| Product { terms: pair.map(centred), factor: 0.8 }).collect()
}

struct Rows<'p> {
    scaled: Scaled<'p>,
    /// How many of its products are squares. They come first.
    squares: usize,
    /// The known direction of each column.
    signs: Vec<i8>,
    /// The position in the table of each member, and the other way round.
    positions: Vec<u32>,
    by_position: BTreeMap<u32, usize>,
    members: Vec<Vec<f64>>,
    /// The members that the judge has seen, which are contenders for good.
    shown: BTreeSet<usize>,
    contenders: BTreeSet<usize>,
}

impl<'p> Rows<'p> {
    fn new(points: &'p Points, signs: Vec<i8>) -> Self {
        let columns = sampled_columns(points);
        let spreads = columns
            .iter()
            .zip(points.spreads())
            .map(|(column, deviation)| typical_spread(column, deviation));
        let spreads = Vec::from_iter(spreads);
        let bent = (0..points.dimension()).filter(|_| points.dimension() <= MOST_BENT_COLUMNS);
        let mut products =
            Vec::from_iter(bent.filter_map(|at| square(at, &columns[at], spreads[at], signs[at])));
        let squares = products.len();
        if points.dimension() <= MOST_INTERACTING_COLUMNS {
            products.extend(interactions(&columns, &spreads));
        }
        let mut rows = Self {
            scaled: Scaled::new(points, spreads, products),
            squares,
            signs,
            positions: Vec::new(),
            by_position: BTreeMap::new(),
            members: Vec::new(),
            shown: BTreeSet::new(),
            contenders: BTreeSet::new(),
        };
        if rows.are_few() {
            for position in points.positions() {
                rows.member(position);
            }
        }
        rows
    }

    /// The member at `position`, which joins if it is new.
    fn member(&mut self, position: u32) -> usize {
        *self.by_position.entry(position).or_insert_with(|| {
            // Bounded, so that no cost overflows.
            let bounded = |x: f64| if x.is_nan() { 0.0 } else { x.clamp(-1e100, 1e100) };
            self.members.push(self.scaled.point(position).into_iter().map(bounded).collect());
            self.positions.push(position);
            self.members.len() - 1
        })
    }

    /// Makes a row a contender, unless one is no worse by the known directions alone, as its double is.
    fn enter(&mut self, position: u32) {
        let is_entered =
            self.by_position.get(&position).is_some_and(|member| self.contenders.contains(member));
        let is_no_worse = |&member: &usize| {
            self.scaled.points.dominates(self.positions[member], position, &self.signs)
        };
        if !is_entered && !self.contenders.iter().any(is_no_worse) {
            let member = self.member(position);
            self.contenders.insert(member);
        }
    }

    /// A row that is no worse than the one at `position` by the known directions, and that none is better than so.
    /// The model's floating point may not tell the two apart.
    fn undominated(&self, position: u32) -> u32 {
        let points = self.scaled.points;
        let is_better =
            |a, b| points.dominates(a, b, &self.signs) && !points.dominates(b, a, &self.signs);
        points
            .positions()
            .fold(position, |best, other| if is_better(other, best) { other } else { best })
    }
}

impl Alternatives for Rows<'_> {
    /// The model asks about as many questions as this has rows.
    fn are_few(&self) -> bool {
        self.scaled.points.len() <= 10 + 6 * self.signs.len()
    }

    fn count(&self) -> Option<usize> {
        Some(self.scaled.points.len())
    }

    fn shortlist(&mut self, weights: &[f64]) {
        self.contenders.clone_from(&self.shown);
        let best = self.scaled.best(weights, SHORTLISTED);
        if self.signs.iter().any(|&sign| sign != 0) {
            self.enter(self.undominated(best[0]));
        }
        for position in best {
            self.enter(position);
        }
    }

    fn explore(&mut self, weights: &[&[f64]]) -> Result<(), Halt> {
        for winner in self.scaled.winners(weights) {
            self.enter(winner);
        }
        Ok(())
    }

    fn effort(&self) -> usize {
        self.scaled.effort().min(128)
    }

    fn members(&self) -> &[Vec<f64>] {
        &self.members
    }

    fn contenders(&self) -> Vec<usize> {
        self.contenders.iter().copied().collect()
    }

    fn candidate(&self, member: usize) -> Candidate {
        self.scaled.points.candidate(self.positions[member])
    }

    fn admit(&mut self, candidate: &Candidate) -> Option<usize> {
        let member = self.member(self.scaled.points.locate(candidate)?);
        self.shown.insert(member);
        Some(member)
    }
}
