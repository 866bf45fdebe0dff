//! Everything that guided search asks of the cone kernel.

use std::cell::RefCell;

use cmpopt_core::driver::{Halt, Run};
use cmpopt_core::{Failure, Oracle};
use cmpopt_kernels::cone::{Cone, Vectors};

use crate::knowledge::{Direction, Fact, above, generators, implied, listed};
use crate::{Points, Preference};

/// What the answers so far imply about the order of the points.
pub(super) struct Implications<'p> {
    pub points: &'p Points,
    cone: Cone,
    /// Kept only for [`cone_calls`].
    calls: Option<RefCell<Vec<ConeCall>>>,
}

impl<'p> Implications<'p> {
    pub fn new(points: &'p Points, preferences: &[Preference]) -> Self {
        Self { points, cone: implied(points, &[], preferences), calls: None }
    }

    pub fn add(&mut self, fact: Fact) {
        let directions = generators(&[fact], &[]);
        let vectors = listed(self.points, &directions);
        self.note(true, &vectors);
        self.cone.extend(&vectors);
    }

    /// Whether `a` is known to cost at least as much as `b`, and whether `b` as much as `a`.
    pub fn known_orders(&self, a: u32, b: u32) -> Vec<bool> {
        self.contains(&listed(self.points, &[Direction::Between(a, b), Direction::Between(b, a)]))
    }

    /// Whether each of `others` is known to cost at least as much as `leader`.
    pub fn are_beaten(&self, others: &[u32], leader: u32) -> Vec<bool> {
        self.contains(&above(self.points, others, leader))
    }

    /// Whether `fact` adds to what is known. Fails if it goes against that.
    pub fn is_news(&self, fact: Fact) -> Result<bool, Halt> {
        let known = self.known_orders(fact.better, fact.worse);
        if known[0] && !fact.tie {
            return Err(Halt::contradiction(
                "no weights give them all; the method robust allows for wrong ones",
            ));
        }
        Ok(!known[1] || fact.tie && !known[0])
    }

    fn contains(&self, vectors: &dyn Vectors) -> Vec<bool> {
        self.note(false, vectors);
        self.cone.contains(vectors)
    }

    fn note(&self, extends: bool, vectors: &dyn Vectors) {
        let Some(calls) = &self.calls else { return };
        let mut numbers = vec![0.0; vectors.len() * vectors.dimension()];
        for (index, vector) in numbers.chunks_mut(vectors.dimension()).enumerate() {
            vectors.approximate(index, vector);
        }
        calls.borrow_mut().push(ConeCall { extends, vectors: numbers });
    }
}

/// One call of the cone kernel.
#[doc(hidden)]
pub struct ConeCall {
    /// Whether the vectors join the cone. Otherwise they are tested against it.
    pub extends: bool,
    /// Rounded, one after another.
    pub vectors: Vec<f64>,
}

/// The calls of a choice among some points with the default options, for benchmarks to replay.
#[doc(hidden)]
pub fn cone_calls<O: Oracle>(
    points: &Points,
    oracle: O,
) -> Result<Vec<ConeCall>, Failure<O::Error>> {
    let mut cone =
        Implications { calls: Some(RefCell::default()), ..Implications::new(points, &[]) };
    let mut run = Run::new(oracle);
    super::solve_with(&mut cone, &mut run, &Default::default(), &mut 0)
        .map_err(|halt| run.fail(halt, None))?;
    Ok(cone.calls.unwrap_or_default().into_inner())
}
