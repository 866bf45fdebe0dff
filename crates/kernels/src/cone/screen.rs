//! One thread's pass over a batch: from cheap tests to exact ones.
//!
//! No error bound can settle a vector that lies exactly on a facet, and one facet may hold half of
//! a batch of Boolean points. Within its own span a facet is a cone like any other, with most of
//! those vectors well inside. So facets that keep turning up get a pass of their own.

use cmpopt_cancel::checkpoint;
use rug::Integer;

use super::exact::Scaled;
use super::matrices::magnitude;
use super::solver::Solver;
use super::vectors::Selection;
use super::{Cone, Vectors};

/// Vectors per matrix product.
const BLOCK: usize = 64;
/// A facet is set up after this many exact solves, which cost about as much, and again whenever
/// their number has doubled.
const SOLVES_PER_FACET: usize = 32;

pub(super) struct Screen<'c> {
    cone: &'c Cone,
    span: Span,
    solver: Option<Solver<'c>>,
    facets: Vec<Facet>,
    exact_solves: usize,
}

struct Facet {
    cone: Cone,
    span: Span,
    /// The vectors that lie in its span, and so are in the whole cone just if they are in this.
    waiting: Vec<usize>,
}

impl<'c> Screen<'c> {
    /// Caches are sized for a batch of `expected` vectors.
    pub fn new(cone: &'c Cone, expected: usize) -> Self {
        let solver = cone.frame.as_ref().map(|frame| Solver::new(frame, cone.backend, expected));
        Self { cone, span: Span::of(cone), solver, facets: Vec::new(), exact_solves: 0 }
    }

    /// Fills `verdicts` for the vectors from `first` on.
    pub fn settle(mut self, vectors: &dyn Vectors, first: usize, verdicts: &mut [bool]) {
        let cone = self.cone;
        let d = self.cone.dimension;
        let mut block = vec![0.0; BLOCK * d];
        let mut open = Vec::new();
        let mut found = Vec::new();
        for (start, verdicts) in (first..).step_by(BLOCK).zip(verdicts.chunks_mut(BLOCK)) {
            checkpoint();
            for (index, verdict) in (start..).zip(&mut *verdicts) {
                let vector = &mut block[open.len() * d..][..d];
                let exact = vectors.approximate(index, vector);
                let spanned = self
                    .span
                    .holds(vector, exact)
                    .unwrap_or_else(|| cone.reduction.spans(&Scaled::read(vectors, index).entries));
                let holds = |facet: &&mut Facet| facet.span.holds(vector, exact) == Some(true);
                if !spanned || cone.reduction.dimension == 0 || magnitude(vector) == 0.0 {
                    *verdict = spanned;
                } else if let Some(facet) = self.facets.iter_mut().find(holds) {
                    facet.waiting.push(index);
                } else if cone.frame.as_ref().is_some_and(|frame| frame.normalise(vector)) {
                    open.push(index);
                } else {
                    *verdict = cone.reduction.contains(&Scaled::read(vectors, index).entries, &[]);
                }
            }
            let Some(solver) = &mut self.solver else { continue };
            solver.settle(d, &block[..open.len() * d], &mut found);
            for (index, found) in open.drain(..).zip(found.drain(..)) {
                verdicts[index - start] =
                    found.unwrap_or_else(|hint| self.settle_exactly(vectors, index, &hint));
            }
        }
        for Facet { cone, waiting, .. } in &self.facets {
            let mut own = vec![false; waiting.len()];
            Screen::new(cone, own.len()).settle(
                &Selection { vectors, indices: waiting },
                0,
                &mut own,
            );
            for (index, inside) in waiting.iter().zip(own) {
                verdicts[index - first] = inside;
            }
        }
    }

    /// Generators with which an exact solve of one vector had best start.
    pub fn hint(&mut self, vectors: &dyn Vectors, index: usize) -> Vec<usize> {
        let mut vector = vec![0.0; self.cone.dimension];
        vectors.approximate(index, &mut vector);
        self.solver.as_mut().map_or(Vec::new(), |solver| solver.hint_for(&mut vector))
    }

    fn settle_exactly(&mut self, vectors: &dyn Vectors, index: usize, hint: &[usize]) -> bool {
        let vector = Scaled::read(vectors, index).entries;
        let reduction = &self.cone.reduction;
        self.exact_solves += 1;
        if self.exact_solves >= SOLVES_PER_FACET
            && self.exact_solves.is_power_of_two()
            && let Some(others) = reduction.off_facet(&vector, hint)
        {
            let cone = self.cone.without(&others);
            self.facets.push(Facet { span: Span::of(&cone), cone, waiting: Vec::new() });
        }
        reduction.contains(&vector, hint)
    }
}

/// The normals of a cone's span, rounded.
struct Span(Vec<Vec<f64>>);

impl Span {
    fn of(cone: &Cone) -> Self {
        let rounded = |normal: &Vec<Integer>| normal.iter().map(Integer::to_f64).collect();
        Self(cone.reduction.normals.iter().map(rounded).collect())
    }

    /// Whether a vector is in the span, if floating point can tell.
    fn holds(&self, vector: &[f64], exact: bool) -> Option<bool> {
        let mut certain =
            self.0.is_empty() || exact && vector.iter().all(|&entry| entry as i64 as f64 == entry);
        for normal in &self.0 {
            let terms = normal.iter().zip(vector).map(|(a, b)| a * b);
            let (sum, mass) =
                terms.fold((0.0, 0.0), |(sum, mass), term: f64| (sum + term, mass + term.abs()));
            if sum.abs() > (vector.len() + 4) as f64 * 2.0 * f64::EPSILON * mass + f64::MIN_POSITIVE
            {
                return Some(false);
            }
            // Integers of this size add and multiply without error.
            certain &= sum == 0.0 && mass < 9e15;
        }
        certain.then_some(true)
    }
}
