//! The options to choose from.

use bitvec::prelude::*;
use cmpopt_core::{Candidate, Element, Error, Feasible};
use cmpopt_kernels::dense::dot;
use cmpopt_kernels::rug::{Assign, Rational};

/// The most coordinates that a point may have.
pub const MAX_DIMENSION: usize = 1024;

/// Points in a space of fixed dimension, held exactly. A question names a point by its number:
/// its position, unless [`numbered`](Self::numbered) says otherwise.
#[derive(Clone, Debug)]
pub struct Points {
    dimension: usize,
    count: usize,
    storage: Storage,
    /// What one step of each stored coordinate is worth, as a power of ten.
    exponents: Vec<i32>,
    numbers: Option<Vec<Element>>,
}

#[derive(Clone, Debug)]
enum Storage {
    /// Each point starts at a new byte.
    Boolean(Vec<u8>),
    Integer(Vec<i128>),
    Real(Vec<f64>),
    Rational(Vec<Rational>),
}

impl Points {
    /// The indicator vectors of subsets of `0..dimension`, one bit per coordinate.
    pub fn boolean<S: IntoIterator<Item = Element>>(
        dimension: usize,
        sets: impl IntoIterator<Item = S>,
    ) -> Result<Self, Error> {
        let empty = Self::new(dimension, 0, Storage::Boolean(Vec::new()))?;
        let width = empty.width();
        let mut bytes = Vec::<u8>::new();
        for set in sets {
            let start = bytes.len();
            bytes.resize(start + width, 0);
            for member in set {
                if member as usize >= dimension {
                    return Err(Error::Invalid(format!(
                        "member {member} is not below the dimension, {dimension}"
                    )));
                }
                bytes[start..].view_bits_mut::<Lsb0>().set(member as usize, true);
            }
        }
        Self::new(dimension, bytes.len() / width * dimension, Storage::Boolean(bytes))
    }

    /// Integer points, one after another.
    pub fn integer(
        dimension: usize,
        coordinates: impl IntoIterator<Item = i64>,
    ) -> Result<Self, Error> {
        let coordinates: Vec<i128> = coordinates.into_iter().map(i128::from).collect();
        Self::new(dimension, coordinates.len(), Storage::Integer(coordinates))
    }

    /// Decimal points, one after another: coordinate `j` is its digits, of magnitude below 2^126,
    /// times 10^`exponents[j]`.
    pub fn decimal(exponents: Vec<i32>, digits: Vec<i128>) -> Result<Self, Error> {
        if digits.iter().any(|digits| digits.unsigned_abs() >= 1 << 126) {
            return Err(Error::Invalid("a coordinate is past the limit of 2^126".into()));
        }
        Self::new(exponents.len(), digits.len(), Storage::Integer(digits))
            .map(|points| Self { exponents, ..points })
    }

    /// Real points, one after another. Each number stands for exactly its binary value.
    pub fn real(dimension: usize, coordinates: Vec<f64>) -> Result<Self, Error> {
        if let Some(at) = coordinates.iter().position(|coordinate| !coordinate.is_finite()) {
            let row = at / dimension.max(1);
            let column = at % dimension.max(1);
            return Err(Error::Invalid(format!("row {row}, column {column} is not finite")));
        }
        Self::new(dimension, coordinates.len(), Storage::Real(coordinates))
    }

    /// Rational points, one after another. They are the slowest kind, for numbers that no other holds exactly.
    pub fn rational(dimension: usize, coordinates: Vec<Rational>) -> Result<Self, Error> {
        if coordinates.iter().any(|coordinate| coordinate.to_f64().abs() > 1e300) {
            return Err(Error::Invalid("a coordinate is past the limit of 1e300".into()));
        }
        Self::new(dimension, coordinates.len(), Storage::Rational(coordinates))
    }

    /// Gives the points strictly ascending numbers, such as the rows of a table with gaps.
    pub fn numbered(self, numbers: Vec<Element>) -> Result<Self, Error> {
        if numbers.len() != self.count || !numbers.is_sorted_by(|a, b| a < b) {
            return Err(Error::Invalid("each point needs a number above the one before".into()));
        }
        Ok(Self { numbers: Some(numbers), ..self })
    }

    fn new(dimension: usize, coordinates: usize, storage: Storage) -> Result<Self, Error> {
        if !(1..=MAX_DIMENSION).contains(&dimension) {
            return Err(Error::Invalid(format!(
                "the dimension must be from 1 to {MAX_DIMENSION}, not {dimension}"
            )));
        }
        if !coordinates.is_multiple_of(dimension) || coordinates / dimension > u32::MAX as usize {
            return Err(Error::Invalid(format!(
                "{coordinates} numbers do not make under 2^32 points of dimension {dimension}"
            )));
        }
        Ok(Self {
            dimension,
            count: coordinates / dimension,
            storage,
            exponents: vec![0; dimension],
            numbers: None,
        })
    }

    /// One more than the highest number of a point.
    pub(crate) fn elements(&self) -> usize {
        self.positions().last().map_or(0, |last| self.number(last) as usize + 1)
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.count
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub(crate) fn positions(&self) -> std::ops::Range<u32> {
        0..self.count as u32
    }

    pub(crate) fn number(&self, position: u32) -> Element {
        self.numbers.as_ref().map_or(position, |numbers| numbers[position as usize])
    }

    pub(crate) fn position(&self, number: Element) -> Option<u32> {
        match &self.numbers {
            Some(numbers) => numbers.binary_search(&number).ok().map(|at| at as u32),
            None => self.positions().contains(&number).then_some(number),
        }
    }

    pub(crate) fn candidate(&self, position: u32) -> Candidate {
        Candidate::new(vec![self.number(position)], None)
    }

    /// The position of a recorded `candidate`, if it is one of the points.
    pub(crate) fn locate(&self, candidate: &Candidate) -> Option<u32> {
        let &[number] = &candidate.elements[..] else { return None };
        self.position(number).filter(|_| candidate.details.is_none())
    }

    pub(crate) fn exponents(&self) -> &[i32] {
        &self.exponents
    }

    /// Bytes per Boolean point.
    fn width(&self) -> usize {
        self.dimension.div_ceil(8)
    }

    fn row<'a, T>(&self, all: &'a [T], position: u32) -> &'a [T] {
        &all[position as usize * self.dimension..][..self.dimension]
    }

    fn bit(&self, bytes: &[u8], position: u32, at: usize) -> i8 {
        bytes[position as usize * self.width()..].view_bits::<Lsb0>()[at].into()
    }

    /// A stored coordinate, exactly.
    pub(crate) fn coordinate(&self, position: u32, at: usize) -> Rational {
        match &self.storage {
            Storage::Boolean(bytes) => self.bit(bytes, position, at).into(),
            Storage::Integer(all) => self.row(all, position)[at].into(),
            Storage::Real(all) => Rational::from_f64(self.row(all, position)[at]).expect("finite"),
            Storage::Rational(all) => self.row(all, position)[at].clone(),
        }
    }

    /// `a - b` in stored coordinates, exactly.
    pub(crate) fn exact_difference(&self, a: u32, b: u32, out: &mut [Rational]) {
        for (at, out) in out.iter_mut().enumerate() {
            match &self.storage {
                Storage::Boolean(bytes) => {
                    out.assign(self.bit(bytes, a, at) - self.bit(bytes, b, at))
                }
                Storage::Integer(all) => out.assign(self.row(all, a)[at] - self.row(all, b)[at]),
                Storage::Real(_) | Storage::Rational(_) => {
                    *out = self.coordinate(a, at) - self.coordinate(b, at)
                }
            }
        }
    }

    /// Whether `a` is at most `b` in each coordinate of sign 1, at least `b` in each of sign -1, and equal in the others.
    pub(crate) fn dominates(&self, a: u32, b: u32, signs: &[i8]) -> bool {
        let order = |at: usize| match &self.storage {
            Storage::Boolean(bytes) => self.bit(bytes, b, at).partial_cmp(&self.bit(bytes, a, at)),
            Storage::Integer(all) => self.row(all, b)[at].partial_cmp(&self.row(all, a)[at]),
            Storage::Real(all) => self.row(all, b)[at].partial_cmp(&self.row(all, a)[at]),
            Storage::Rational(all) => self.row(all, b)[at].partial_cmp(&self.row(all, a)[at]),
        };
        signs
            .iter()
            .enumerate()
            .all(|(at, &sign)| order(at).is_some_and(|order| order.is_eq() || order as i8 == sign))
    }

    /// `a - b` with each entry rounded once. Returns true only if nothing was lost.
    pub(crate) fn difference(&self, a: u32, b: u32, out: &mut [f64]) -> bool {
        let mut exact = true;
        match &self.storage {
            Storage::Boolean(bytes) => {
                let [a, b] = [a, b].map(|position| &bytes[position as usize * self.width()..]);
                for ((out, a), b) in out.chunks_mut(8).zip(a).zip(b) {
                    for (bit, out) in out.iter_mut().enumerate() {
                        *out = f64::from(i32::from(a >> bit & 1) - i32::from(b >> bit & 1));
                    }
                }
            }
            Storage::Integer(all) => {
                let differences = self.row(all, a).iter().zip(self.row(all, b)).map(|(a, b)| a - b);
                // The narrow conversion is an instruction, and the wide one a call.
                for (out, difference) in out.iter_mut().zip(differences.clone()) {
                    exact &= (-(1 << 53)..1 << 53).contains(&difference);
                    *out = difference as i64 as f64;
                }
                if !exact {
                    for (out, wide) in out.iter_mut().zip(differences) {
                        *out = wide as f64;
                    }
                }
            }
            Storage::Real(all) => {
                for ((out, &x), &y) in out.iter_mut().zip(self.row(all, a)).zip(self.row(all, b)) {
                    exact &= (x - y) + y == x && x - (x - y) == y;
                    *out = x - y;
                }
            }
            Storage::Rational(all) => {
                for ((out, x), y) in out.iter_mut().zip(self.row(all, a)).zip(self.row(all, b)) {
                    let difference = Rational::from(x - y);
                    *out = difference.to_f64();
                    if difference != 0 && !out.is_normal() {
                        // Too small to be held to the last digit, which the cone kernel must be told.
                        *out = f64::NAN;
                    }
                    exact &= difference == *out;
                }
            }
        }
        exact
    }

    /// The product of `weights` with each point less the first, roughly.
    pub(crate) fn scores(&self, weights: &[f64], out: &mut Vec<f64>) {
        out.clear();
        if let Storage::Boolean(bytes) = &self.storage {
            let sums = |eight: &[f64]| {
                std::array::from_fn(|byte| {
                    (0..eight.len()).filter(|bit| byte >> bit & 1 == 1).map(|bit| eight[bit]).sum()
                })
            };
            let tables: Vec<[f64; 256]> = weights.chunks(8).map(sums).collect();
            let score = |point: &[u8]| {
                point
                    .iter()
                    .zip(&tables)
                    .map(|(&byte, table)| table[usize::from(byte)])
                    .sum::<f64>()
            };
            let first = bytes.get(..self.width()).map_or(0.0, score);
            out.extend(bytes.chunks(self.width()).map(|point| score(point) - first));
        } else {
            let mut point = vec![0.0; self.dimension];
            out.extend(self.positions().map(|position| {
                self.difference(position, 0, &mut point);
                dot(&point, weights)
            }));
        }
    }

    /// The range of each coordinate, or 1 where that is zero or too large.
    pub(crate) fn ranges(&self) -> Vec<f64> {
        let mut ends = vec![[0.0f64; 2]; self.dimension];
        let mut point = vec![0.0; self.dimension];
        for position in self.positions() {
            self.difference(position, 0, &mut point);
            for (ends, &x) in ends.iter_mut().zip(&point) {
                *ends = [ends[0].min(x), ends[1].max(x)];
            }
        }
        let ranges = ends.into_iter().map(|[low, high]| high - low);
        ranges.map(|range| if range.is_normal() { range } else { 1.0 }).collect()
    }

    /// The standard deviation of each coordinate, or 1 where that is zero or out of range.
    pub(crate) fn spreads(&self) -> Vec<f64> {
        let mut point = vec![0.0; self.dimension];
        let mut moments = vec![(0.0, 0.0); self.dimension];
        for position in self.positions() {
            self.difference(position, 0, &mut point);
            for ((sum, squares), x) in moments.iter_mut().zip(&point) {
                (*sum, *squares) = (*sum + x, *squares + x * x);
            }
        }
        let n = self.count as f64;
        let spreads =
            moments.into_iter().map(|(sum, squares)| (squares / n - (sum / n) * (sum / n)).sqrt());
        spreads.map(|spread| if spread.is_normal() { spread } else { 1.0 }).collect()
    }
}

/// A feasible solution is the number of one point.
impl Feasible for &Points {
    fn check(&self, solution: &[Element]) -> Result<(), String> {
        match solution {
            &[number] if self.position(number).is_some() => Ok(()),
            _ => Err(format!("{solution:?} is not one of the points")),
        }
    }
}
