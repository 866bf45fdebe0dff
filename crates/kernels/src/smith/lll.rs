//! Shortening a lattice basis: LLL on leading bits, in the manner of Lehmer's gcd.
//!
//! Floating point only proposes small unimodular transforms, which are then applied exactly. So
//! rounding can cost shortness but never change the lattice. It uses no fused or reordered
//! operations, which keeps the result the same on every CPU.

use cmpopt_cancel::checkpoint;
use rug::Integer;

use super::{Int, Row};
use crate::Backend;
use crate::dense::{add_multiple, dot};

/// How many vectors are reduced against each other. Any others are only reduced against those,
/// since `f64` cannot orthogonalise many more.
const BLOCK: usize = 64;
/// How many leading bits one round looks at.
const WINDOW: i64 = 24;
/// Lovász's constant.
const DELTA: f64 = 0.75;

/// Replaces `basis` by a shorter basis of the same lattice.
pub(super) fn shorten(basis: &mut [Row]) {
    let (block, others) = basis.split_at_mut(basis.len().min(BLOCK));
    let mut support: Vec<u32> =
        block.iter().flat_map(|row| row.0.iter().map(|entry| entry.0)).collect();
    support.sort_unstable();
    support.dedup();
    let top = |rows: &[Row]| rows.iter().map(Row::bits).max().unwrap_or(0) as i64;
    let approximate = |row: &Row, shift| {
        support
            .iter()
            .map(|&at| row.get(at).map_or(0.0, |entry| entry.scaled(shift)))
            .collect::<Vec<_>>()
    };

    let mut shift = (top(block) - WINDOW).max(0);
    let mut best = i64::MAX;
    for _ in 0..top(block) + 8 {
        // Beside its leading bits each vector carries a unit vector. That keeps the round's basis
        // well-conditioned and the transform small, and it becomes the transform's row.
        let padded = |(at, row): (usize, &Row)| {
            let weight = if shift > 0 { 1.0 } else { 1.0 / 256.0 };
            let leading = approximate(row, shift).into_iter().map(|entry| entry / weight);
            (0..block.len()).map(|other| f64::from(other == at)).chain(leading).collect()
        };
        let vectors = block.iter().enumerate().map(padded).collect();
        let round = Backend::best().vectorise(
            #[inline(always)]
            || {
                let mut round = Basis::new(vectors);
                round.reduce();
                round
            },
        );
        let transformed = |vector: &Vec<f64>| {
            let factors: Vec<Int> =
                vector[..block.len()].iter().map(|&factor| Int::Small(factor as i64)).collect();
            Row::combination(factors.iter().zip(&*block))
        };
        let shorter: Vec<Row> = round.vectors.iter().map(transformed).collect();
        for (row, shorter) in block.iter_mut().zip(shorter) {
            *row = shorter;
        }
        let size: i64 = block.iter().map(|row| row.bits() as i64).sum();
        if size >= best {
            break;
        }
        shift = (top(block) - WINDOW).max(0);
        best = size;
    }

    let shift = top(block);
    let frame = Basis::new(block.iter().map(|row| approximate(row, shift)).collect());
    let meets_block =
        |row: &&mut Row| row.0.iter().any(|entry| support.binary_search(&entry.0).is_ok());
    for row in others.iter_mut().filter(meets_block) {
        loop {
            let before = row.bits();
            let excess = (row.bits() as i64 - shift - 36).max(0);
            let factors = frame.nearest(&approximate(row, shift + excess));
            let factors: Vec<Int> = factors
                .iter()
                .map(|&factor| (Integer::from(-factor as i64) << excess as u32).into())
                .collect();
            let shorter = Row::combination(factors.iter().zip(&*block).chain([(&Int::ONE, &*row)]));
            if shorter.bits() >= before {
                break;
            }
            *row = shorter;
        }
    }
}

/// Vectors with their Gram-Schmidt orthogonalisation.
struct Basis {
    vectors: Vec<Vec<f64>>,
    /// Row `i` holds the coefficients of vector `i` on the earlier orthogonal vectors.
    mu: Vec<Vec<f64>>,
    /// The squared lengths of the orthogonal vectors.
    squares: Vec<f64>,
    /// Those vectors as they were at first; a reduction does not keep them up to date.
    orthogonal: Vec<Vec<f64>>,
}

impl Basis {
    /// By modified Gram-Schmidt, which loses half as many digits as working from dot products.
    #[inline(always)]
    fn new(vectors: Vec<Vec<f64>>) -> Self {
        let mut mu = Vec::new();
        let mut squares = Vec::new();
        let mut orthogonal = Vec::<Vec<f64>>::new();
        for vector in &vectors {
            let mut rest = vector.clone();
            let mut row = vec![0.0; vectors.len()];
            for ((coefficient, earlier), square) in row.iter_mut().zip(&orthogonal).zip(&squares) {
                *coefficient = dot(&rest, earlier) / square;
                add_multiple(&mut rest, -*coefficient, earlier);
            }
            squares.push(dot(&rest, &rest));
            orthogonal.push(rest);
            mu.push(row);
        }
        Self { vectors, mu, squares, orthogonal }
    }

    /// The coefficients of a lattice vector near `target`, by Babai's nearest planes.
    fn nearest(&self, target: &[f64]) -> Vec<f64> {
        let along = |(direction, square): (&Vec<f64>, &f64)| dot(target, direction) / square;
        let mut factors: Vec<f64> = self.orthogonal.iter().zip(&self.squares).map(along).collect();
        for at in (0..factors.len()).rev() {
            let factor = factors[at].round().clamp(-1e18, 1e18);
            add_multiple(&mut factors[..at], -factor, &self.mu[at]);
            factors[at] = factor;
        }
        factors
    }

    /// Stops early, with a valid transform, if precision runs out.
    #[inline(always)]
    fn reduce(&mut self) -> Option<()> {
        let count = self.vectors.len();
        let mut at = 1;
        for _ in 0..64 * count * count + 1024 {
            checkpoint();
            if at >= count {
                return None;
            }
            self.size_reduce(at, at - 1)?;
            if self.squares[at]
                < (DELTA - self.mu[at][at - 1] * self.mu[at][at - 1]) * self.squares[at - 1]
            {
                self.swap(at);
                at = (at - 1).max(1);
            } else {
                self.size_reduce(at, 0)?;
                at += 1;
            }
        }
        None
    }

    /// Reduces a vector by those from `first` up to it. Fails
    /// before a step that could take the transform past what `f64` holds exactly.
    #[inline(always)]
    fn size_reduce(&mut self, at: usize, first: usize) -> Option<()> {
        let (earlier, vector) = self.vectors.split_at_mut(at);
        let (earlier_mu, mu) = self.mu.split_at_mut(at);
        let vector = &mut vector[0];
        let mu = &mut mu[0];
        let count = self.squares.len();
        for other in (first..at).rev() {
            if mu[other].abs() > 0.51 {
                let factor = mu[other].round_ties_even();
                let mut small = true;
                for (own, entry) in vector[..count].iter().zip(&earlier[other]) {
                    small &= own.abs() + (factor * entry).abs() < 4e15;
                }
                if !small {
                    return None;
                }
                add_multiple(vector, -factor, &earlier[other]);
                add_multiple(&mut mu[..other], -factor, &earlier_mu[other]);
                mu[other] -= factor;
            }
        }
        Some(())
    }

    #[inline(always)]
    fn swap(&mut self, at: usize) {
        let old = self.mu[at][at - 1];
        let before = self.squares[at - 1];
        let square = self.squares[at] + old * old * before;
        let new = old * before / square;
        self.squares[at] = self.squares[at] * before / square;
        self.squares[at - 1] = square;
        self.vectors.swap(at - 1, at);
        self.mu.swap(at - 1, at);
        self.mu[at][at - 1] = new;
        for mu in &mut self.mu[at + 1..] {
            let second = mu[at];
            mu[at] = mu[at - 1] - old * second;
            mu[at - 1] = second + new * mu[at];
        }
    }
}
