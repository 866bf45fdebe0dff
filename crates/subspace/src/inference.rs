//! Answers that follow from earlier ones, by exact reasoning on vector costs.
//!
//! Once the ties leave the elements seen so far one free direction, every difference is a multiple
//! of one whose sign is known. Before that, many differences lie in the cone of earlier answers.

use std::cmp::Ordering;
use std::collections::VecDeque;

use cmpopt_core::Element;
use cmpopt_kernels::cone::{Cone, Rows};

use crate::Known;

/// How many recent answers span the cone.
const MEMORY: usize = 96;
/// The cone is consulted up to this dimension, for this many answers, and this many classes.
/// Past those, it costs more time than the questions that it saves are worth.
const CONE_DIMENSION: usize = 24;
const CONE_ANSWERS: usize = 256;
const CONE_CLASSES: usize = 4096;
/// Entries up to this many bits add up exactly in `i64` and in `f64`.
const MAX_BITS: usize = 34;

/// The non-zero entries of a vector cost, by ascending coordinate.
type Vector = Vec<(u32, i64)>;

#[derive(Default)]
pub(crate) struct Inference {
    /// Each element's vector cost; empty if the entries are too long to reason with.
    columns: Vec<Vector>,
    /// Recent answers that were no ties, the heavier set first.
    answers: VecDeque<[Box<[Element]>; 2]>,
    answered: usize,
    /// The first such answer, and its difference.
    first: Option<[Box<[Element]>; 2]>,
    line: Vector,
    /// The coordinates that the answers involve and their cone, once worked out.
    cone: Option<(Vec<u32>, Option<Cone>)>,
    sums: Vec<i64>,
    touched: Vec<u32>,
    difference: Vector,
}

impl Inference {
    /// Takes over the vector costs, which each tie changes.
    pub fn refresh(&mut self, known: &Known) {
        let vectors = known.vectors();
        self.columns.iter_mut().for_each(Vec::clear);
        self.columns
            .resize(if vectors.max_bits() <= MAX_BITS { vectors.columns() } else { 0 }, Vec::new());
        for row in 0..vectors.rows() {
            for (element, entry) in vectors.word_entries(row) {
                if let (Some(column), Some(entry)) = (self.columns.get_mut(element), entry) {
                    column.push((row as u32, entry));
                }
            }
        }
        self.sums = vec![0; vectors.rows()];
        self.cone = None;
        self.redraw_line();
    }

    /// Records that `heavier` weighs more than `lighter`, or under equality tests just differs.
    pub fn record(&mut self, heavier: &[Element], lighter: &[Element]) {
        if self.first.is_none() {
            self.first = Some([heavier.into(), lighter.into()]);
            self.redraw_line();
        }
        self.answered += 1;
        if self.answered <= CONE_ANSWERS {
            self.answers.truncate(MEMORY - 1);
            self.answers.push_front([heavier.into(), lighter.into()]);
            self.cone = None;
        }
    }

    /// The sign of the multiple, if `a - b` is a multiple of the first answer's difference.
    pub fn along_line(&mut self, a: &[Element], b: &[Element]) -> Option<Ordering> {
        self.subtract(a, b);
        let &(_, own) = self.difference.first()?;
        let &(_, unit) = self.line.first()?;
        let agree = |(x, y): (&(u32, i64), &(u32, i64))| {
            x.0 == y.0 && i128::from(x.1) * i128::from(unit) == i128::from(y.1) * i128::from(own)
        };
        let parallel = self.difference.len() == self.line.len()
            && self.difference.iter().zip(&self.line).all(agree);
        parallel.then(|| (own.signum() * unit.signum()).cmp(&0))
    }

    /// How two sets of different vector costs compare, if that follows.
    pub fn order(&mut self, a: &[Element], b: &[Element], classes: usize) -> Option<Ordering> {
        let along_line = self.along_line(a, b);
        if along_line.is_some()
            || self.difference.is_empty()
            || self.answered > CONE_ANSWERS
            || classes > CONE_CLASSES
        {
            return along_line;
        }
        if self.cone.is_none() {
            self.cone = Some(self.span_cone());
            self.subtract(a, b);
        }
        let (coordinates, cone) = self.cone.as_ref()?;
        let mut both_ways = dense(&self.difference, coordinates)?;
        both_ways.extend(both_ways.clone().iter().map(|entry| -entry));
        // Every generator weighs more than zero, and so does any combination but the empty one.
        match cone.as_ref()?.contains(&Rows::new(coordinates.len(), &both_ways).ok()?)[..] {
            [true, false] => Some(Ordering::Greater),
            [false, true] => Some(Ordering::Less),
            _ => None,
        }
    }

    fn span_cone(&mut self) -> (Vec<u32>, Option<Cone>) {
        let answers = std::mem::take(&mut self.answers);
        let differences: Vec<Vector> = answers
            .iter()
            .map(|[heavier, lighter]| self.subtract(heavier, lighter).clone())
            .collect();
        self.answers = answers;
        let mut coordinates: Vec<u32> = differences.iter().flatten().map(|entry| entry.0).collect();
        coordinates.sort_unstable();
        coordinates.dedup();
        if coordinates.len() > CONE_DIMENSION {
            return (coordinates, None);
        }
        let generators: Vec<f64> = differences
            .iter()
            .filter_map(|difference| dense(difference, &coordinates))
            .flatten()
            .collect();
        let cone = Rows::new(coordinates.len(), &generators).ok().map(|rows| Cone::new(&rows));
        (coordinates, cone)
    }

    fn redraw_line(&mut self) {
        if let Some([heavier, lighter]) = self.first.take() {
            self.line = self.subtract(&heavier, &lighter).clone();
            self.first = Some([heavier, lighter]);
        }
    }

    fn subtract(&mut self, a: &[Element], b: &[Element]) -> &Vector {
        for (set, sign) in [(a, 1), (b, -1)] {
            for &(row, entry) in
                set.iter().filter_map(|&element| self.columns.get(element as usize)).flatten()
            {
                if self.sums[row as usize] == 0 {
                    self.touched.push(row);
                }
                self.sums[row as usize] += sign * entry;
            }
        }
        self.difference.clear();
        let sums =
            self.touched.drain(..).map(|row| (row, std::mem::take(&mut self.sums[row as usize])));
        self.difference.extend(sums.filter(|entry| entry.1 != 0));
        self.difference.sort_unstable();
        &self.difference
    }
}

/// `vector` in `coordinates` alone, unless it has others.
fn dense(vector: &Vector, coordinates: &[u32]) -> Option<Vec<f64>> {
    let mut dense = vec![0.0; coordinates.len()];
    for (row, entry) in vector {
        dense[coordinates.binary_search(row).ok()?] = *entry as f64;
    }
    Some(dense)
}
