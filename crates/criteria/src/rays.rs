//! The extreme rays of the cone of weights that fit the answers, by double description.
//!
//! The cone is the sum of a subspace, held as a basis of lines, and of the rays. Each ray knows the
//! constraints that it meets with equality. A new constraint keeps the rays on its good side, and adds
//! one where it crosses each edge between a kept ray and a lost one. All arithmetic is in integers.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use cmpopt_cancel::in_pool;
use rayon::prelude::*;
use smallvec::SmallVec;

use crate::weighting::Weighting;
use crate::{Criterion, Integer};

/// A cone of weights.
pub(crate) struct Rays {
    dimension: usize,
    lines: Vec<Weighting>,
    rays: Vec<Ray>,
    /// How many constraints have changed the cone.
    constraints: usize,
    limit: usize,
}

/// The cone has more rays than it may.
pub(crate) struct TooMany;

struct Ray {
    weights: Weighting,
    tight: Constraints,
}

/// A set of constraints, with as many words as any other of its cone.
#[derive(Clone, Default)]
struct Constraints(SmallVec<[u64; 2]>);

impl Constraints {
    fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Makes room for `constraint`, which is the next one, and says whether it is a member.
    fn push(&mut self, constraint: usize, is_member: bool) {
        self.0.resize(constraint / 64 + 1, 0);
        self.0[constraint / 64] |= u64::from(is_member) << (constraint % 64);
    }

    fn common<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = u64> + 'a {
        self.0.iter().zip(&other.0).map(|(a, b)| a & b)
    }

    fn includes(&self, other: &Self) -> bool {
        self.common(other).eq(other.0.iter().copied())
    }
}

/// The combination of `a` and `b` on which a constraint is zero, from its values on each. The factor of
/// `b` is `at_a`, which must be positive.
fn crossing(a: &Weighting, at_a: &Integer, b: &Weighting, at_b: &Integer) -> Weighting {
    let entry = |(a, b): (&Integer, &Integer)| Integer::from(at_a * b) - at_b * a;
    Weighting::new(a.exact.iter().zip(&b.exact).map(entry).collect())
}

impl Rays {
    /// All weights that keep to the signs of `criteria`. The cone may never have over `limit` rays.
    pub fn new(criteria: &[Criterion], limit: usize) -> Self {
        let dimension = criteria.len();
        let lines = (0..dimension).map(|at| Weighting::axis(dimension, at, 1)).collect();
        let mut cone = Self { dimension, lines, rays: Vec::new(), constraints: 0, limit };
        for (at, criterion) in criteria.iter().enumerate() {
            if let &[direction] = criterion.sign.directions() {
                cone.cut_a_line(&Weighting::axis(dimension, at, direction), false);
            }
        }
        cone
    }

    /// Vectors whose non-negative combinations are the cone: the rays, and each line both ways.
    pub fn generators(&self) -> Vec<Weighting> {
        let lines = self.lines.iter().flat_map(|line| [line.clone(), line.negated()]);
        self.rays.iter().map(|ray| ray.weights.clone()).chain(lines).collect()
    }

    /// Keeps the weights under which `normal` costs at least zero, or with `tie` exactly zero.
    pub fn cut(&mut self, normal: &Weighting, tie: bool) -> Result<(), TooMany> {
        if self.cut_a_line(normal, tie) {
            return Ok(());
        }
        let values: Vec<Integer> = self.rays.iter().map(|ray| ray.weights.dot(normal)).collect();
        let stays = |value: &Integer| value.is_zero() || value.is_positive() && !tie;
        if values.iter().all(stays) {
            return Ok(());
        }
        let room = self.limit.saturating_sub(values.iter().filter(|value| stays(value)).count());
        let new_ray = |&[above, below]: &[usize; 2]| {
            let [kept, lost] = [&self.rays[above], &self.rays[below]];
            let mut tight = Constraints(kept.tight.common(&lost.tight).collect());
            tight.push(self.constraints, true);
            let weights = crossing(&kept.weights, &values[above], &lost.weights, &values[below]);
            Ray { weights, tight }
        };
        let crossed = self.crossed_edges(&values, room)?;
        let added: Vec<Ray> = in_pool(|_| crossed.par_iter().map(new_ray).collect());

        let mut values = values.iter();
        self.rays.retain_mut(|ray| {
            let value = values.next().expect("one for each ray");
            ray.tight.push(self.constraints, value.is_zero());
            stays(value)
        });
        self.rays.extend(added);
        self.constraints += 1;
        Ok(())
    }

    /// If the constraint is not zero on some line, slides everything else along that line until it is
    /// zero there, and keeps the line's good half as a ray. Says whether there was such a line.
    fn cut_a_line(&mut self, normal: &Weighting, tie: bool) -> bool {
        let Some(at) = self.lines.iter().position(|line| line.dot(normal) != 0) else {
            return false;
        };
        let line = self.lines.remove(at);
        let line = if line.dot(normal) < 0 { line.negated() } else { line };
        let rise = line.dot(normal);
        let rays = self.rays.iter_mut().map(|ray| &mut ray.weights);
        for vector in self.lines.iter_mut().chain(rays) {
            let value = vector.dot(normal);
            if value != 0 {
                *vector = crossing(&line, &rise, vector, &value);
            }
        }
        for ray in &mut self.rays {
            ray.tight.push(self.constraints, true);
        }
        if !tie {
            let mut tight = Constraints::default();
            for constraint in 0..=self.constraints {
                tight.push(constraint, constraint < self.constraints);
            }
            self.rays.push(Ray { weights: line, tight });
        }
        self.constraints += 1;
        true
    }

    /// The pairs of adjacent rays with a positive and a negative value, if there are at most `room`.
    fn crossed_edges(&self, values: &[Integer], room: usize) -> Result<Vec<[usize; 2]>, TooMany> {
        let those = |test: fn(&Integer) -> bool| -> Vec<usize> {
            (0..values.len()).filter(|&at| test(&values[at])).collect()
        };
        let above = those(Integer::is_positive);
        let below = those(Integer::is_negative);
        let count = AtomicUsize::new(0);
        let edges_from = |&kept: &usize| {
            let lost = below.iter().filter(|&&lost| self.are_adjacent(kept, lost));
            let edges: Vec<[usize; 2]> = lost.map(|&lost| [kept, lost]).collect();
            (count.fetch_add(edges.len(), Relaxed) + edges.len() <= room).then_some(edges)
        };
        let edges: Option<Vec<_>> =
            in_pool(|relay| above.par_iter().map(|kept| relay.task(|| edges_from(kept))).collect());
        edges.map(|edges| edges.concat()).ok_or(TooMany)
    }

    /// Two rays span an edge when no third is tight on all the constraints that they share.
    #[inline]
    fn are_adjacent(&self, first: usize, second: usize) -> bool {
        let [a, b] = [&self.rays[first].tight, &self.rays[second].tight];
        // The tight constraints of a ray have this rank, and those of an edge one less.
        let rank = self.dimension - self.lines.len() - 1;
        let shared: u32 = a.common(b).map(u64::count_ones).sum();
        if shared as usize + 1 < rank {
            return false;
        }
        // Independent constraints have no hidden third ray.
        if a.len() == rank || b.len() == rank {
            return true;
        }
        let shared = Constraints(a.common(b).collect());
        self.rays.iter().filter(|ray| ray.tight.includes(&shared)).nth(2).is_none()
    }
}
