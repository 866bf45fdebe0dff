//! Simulated judges in big integers, for weights that span more digits than `Weights` holds.

use std::cmp::Ordering;
use std::convert::Infallible;

use cmpopt::kernels::graph::Buckets;
use cmpopt::kernels::rug::{Integer, Rational};
use cmpopt::oracle::driver::Objective;
use cmpopt::oracle::{
    Comparison, Difference, Equality, Marginal, Question, Side, Target, TargetEquality, Trail,
};
use cmpopt::{Element, Error, Oracle};

/// Judges solutions by the sum of their elements' weights.
pub struct WideSums<'w> {
    weights: &'w [Integer],
    target: Rational,
    /// The series of the last trail, and the cost of each of its links.
    walks: (u64, Vec<Integer>),
}

impl<'w> WideSums<'w> {
    /// Hides a weight for each element, and a `target` on the same scale.
    pub fn new(weights: &'w [Integer], target: Rational) -> Self {
        Self { weights, target, walks: (0, Vec::new()) }
    }

    fn total(&self, set: &[Element]) -> Integer {
        set.iter().map(|&element| &self.weights[element as usize]).sum()
    }

    fn compare(&mut self, question: &dyn Question) -> Ordering {
        if let Some(trail) = question.trail() {
            return self.compare_walks(trail);
        }
        let mut difference = Difference::default();
        difference.read(question);
        self.total(&difference.only_a).cmp(&self.total(&difference.only_b))
    }

    fn compare_walks(&mut self, trail: Trail<'_>) -> Ordering {
        let (series, costs) = &mut self.walks;
        if std::mem::replace(series, trail.series) != trail.series {
            *costs = vec![Integer::new()];
        }
        for link in &trail.links[costs.len()..] {
            costs.push(
                (&costs[link.previous as usize] + &self.weights[link.element as usize]).into(),
            );
        }
        let [a, b] = trail.ends.map(|end| &costs[end as usize]);
        Integer::from(a + &self.weights[trail.extra as usize]).cmp(b)
    }

    fn against_target(&self, set: &[Element]) -> Ordering {
        Rational::from(self.total(set)).cmp(&self.target)
    }

    fn kind(&self) -> Objective {
        Objective::sums(self.weights.len(), self.weights.iter().all(|weight| *weight >= 0))
    }
}

/// A graph with weights of at least zero.
pub struct WideGraph {
    vertices: usize,
    /// Each vertex's neighbours, with the edges to them.
    rows: Buckets<(u32, u32)>,
    weights: Vec<Integer>,
}

impl WideGraph {
    /// Panics if an edge ends at a vertex that it lacks.
    pub fn new(vertices: usize, edges: &[[u32; 2]], weights: Vec<Integer>) -> Self {
        let proper = edges.iter().zip(0..).filter(|([u, v], _)| u != v);
        let steps = proper.flat_map(|(&[u, v], edge)| [(u, (v, edge)), (v, (u, edge))]);
        Self { vertices, rows: Buckets::new(vertices, steps), weights }
    }
}

/// Judges vertex sets, and differences of them, by the weight of the edges that leave them.
pub struct WideCuts<'g>(pub &'g WideGraph);

impl WideCuts<'_> {
    /// Side A's cut less side B's.
    fn excess(&self, question: &dyn Question) -> Integer {
        let WideGraph { rows, weights, .. } = self.0;
        let mut difference = Difference::default();
        difference.read(question);
        let mut excess = Integer::new();
        for (moved, sign) in [(&difference.only_a, 1), (&difference.only_b, -1)] {
            for &(other, edge) in moved.iter().flat_map(|&vertex| rows.get(vertex)) {
                // An edge to a vertex that moves as well is cut by both sides or by neither.
                let [in_a, in_b] = [Side::A, Side::B].map(|side| question.contains(side, other));
                excess +=
                    &weights[edge as usize] * (sign * (1 - i32::from(in_a) - i32::from(in_b)));
            }
        }
        excess
    }

    fn kind(&self) -> Objective {
        Objective::weighted_cuts(self.0.vertices)
    }
}

macro_rules! answers {
    ($($judge:ident, $kind:ty: |$own:ident, $question:tt: $asked:ty| -> $answer:ty $body:block)*) => {$(
        impl Oracle<$kind> for $judge<'_> {
            type Error = Infallible;

            fn ask(&mut self, $question: $asked) -> Result<$answer, Error> {
                let $own = self;
                Ok($body)
            }

            fn objective(&self) -> Option<Objective> {
                Some(self.kind())
            }
        }
    )*};
}

answers! {
    WideSums, Comparison: |sums, pair: &dyn Question| -> Ordering { sums.compare(pair) }
    WideSums, Equality: |sums, pair: &dyn Question| -> bool { sums.compare(pair).is_eq() }
    WideSums, Target: |sums, set: &[Element]| -> Ordering { sums.against_target(set) }
    WideSums, TargetEquality: |sums, set: &[Element]| -> bool { sums.against_target(set).is_eq() }
    WideCuts, Comparison: |cuts, pair: &dyn Question| -> Ordering { cuts.excess(pair).cmp0() }
    WideCuts, Marginal: |cuts, [a, b]: [&dyn Question; 2]| -> Ordering { cuts.excess(a).cmp(&cuts.excess(b)) }
}
