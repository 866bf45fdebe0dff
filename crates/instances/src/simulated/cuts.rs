//! Cuts of a hidden weighted graph.

use std::cmp::Ordering;
use std::convert::Infallible;

use cmpopt_core::driver::Objective;
use cmpopt_core::{Difference, Error, Marginal, Oracle, Question, Side};
use cmpopt_kernels::graph::Buckets;

use crate::Weights;

/// The sides are written out as bits for a question that reads this many edges for each word.
const EDGES_PER_WORD: usize = 4;

/// Judges vertex sets, and differences of them, by the exact weight of the edges that leave them.
/// It reads only the edges of the vertices on which two sets differ.
#[derive(Clone, Debug)]
pub struct WeightedCuts {
    rows: Buckets<(u32, i128)>,
    difference: Difference,
    /// Both sides as bits, for a question that reads many edges.
    sides: [Vec<u64>; 2],
    objective: Objective,
}

impl WeightedCuts {
    /// Hides a graph. Panics if an edge ends at a vertex that it lacks.
    pub fn new(vertices: usize, edges: &[[u32; 2]], weights: &Weights) -> Self {
        let steps = edges
            .iter()
            .zip(weights.scaled())
            .filter(|([u, v], _)| u != v)
            .flat_map(|(&[u, v], &weight)| [(u, (v, weight)), (v, (u, weight))]);
        let sides = [(); 2].map(|()| vec![0; vertices.div_ceil(64)]);
        let rows = Buckets::new(vertices, steps);
        let objective = objective(vertices, &rows);
        Self { rows, difference: Difference::default(), sides, objective }
    }

    /// Side A's cut less side B's.
    fn excess(&mut self, question: &dyn Question) -> i128 {
        let Self { rows, difference, sides, .. } = self;
        difference.read(question);
        let moved = difference.only_a.iter().chain(&difference.only_b);
        let edges: usize = moved.map(|&vertex| rows.get(vertex).len()).sum();
        if edges < EDGES_PER_WORD * sides[0].len() {
            // A vertex is not its own neighbour, so when it alone moves, both sides hold the same ones.
            let is_alone = difference.only_a.len() + difference.only_b.len() == 1;
            return weigh(rows, difference, |other| {
                let in_a = question.contains(Side::A, other);
                [in_a, if is_alone { in_a } else { question.contains(Side::B, other) }]
            });
        }
        question.write_bits(Side::A, &mut sides[0]);
        question.write_bits(Side::B, &mut sides[1]);
        let holds = |words: &[u64], other: u32| words[other as usize / 64] >> (other % 64) & 1 == 1;
        weigh(rows, difference, |other| [holds(&sides[0], other), holds(&sides[1], other)])
    }
}

/// Parallel edges count as one, of their total weight.
fn objective(vertices: usize, rows: &Buckets<(u32, i128)>) -> Objective {
    let mut totals = vec![0; vertices];
    let mut heaviest = 0;
    let mut unit = 0;
    for vertex in 0..vertices as u32 {
        let later = || rows.get(vertex).iter().filter(|(other, _)| *other > vertex);
        for &(other, weight) in later() {
            totals[other as usize] += weight;
        }
        for &(other, _) in later() {
            let Ok(mut total) = u128::try_from(std::mem::take(&mut totals[other as usize])) else {
                return Objective::SignedCuts;
            };
            heaviest = total.max(heaviest);
            // Euclid's algorithm.
            while total != 0 && unit != 1 {
                (unit, total) = (total, unit % total);
            }
        }
    }
    Objective::Cuts { vertices, heaviest: heaviest / unit.max(1) }
}

/// Side A's cut less side B's, given the sides that each vertex is in.
#[inline]
fn weigh(
    rows: &Buckets<(u32, i128)>,
    difference: &Difference,
    sides_of: impl Fn(u32) -> [bool; 2],
) -> i128 {
    let gain = |&vertex: &u32| -> i128 {
        // An edge to a vertex that moves as well is cut by both sides or by neither.
        let term = |&(other, weight): &(u32, i128)| {
            let [in_a, in_b] = sides_of(other);
            weight * (1 - i128::from(in_a) - i128::from(in_b))
        };
        rows.get(vertex).iter().map(term).sum()
    };
    difference.only_a.iter().map(gain).sum::<i128>()
        - difference.only_b.iter().map(gain).sum::<i128>()
}

impl Oracle for WeightedCuts {
    type Error = Infallible;

    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error> {
        Ok(self.excess(question).cmp(&0))
    }

    fn objective(&self) -> Option<Objective> {
        Some(self.objective)
    }
}

impl Oracle<Marginal> for WeightedCuts {
    type Error = Infallible;

    fn ask(&mut self, [a, b]: [&dyn Question; 2]) -> Result<Ordering, Error> {
        Ok(self.excess(a).cmp(&self.excess(b)))
    }

    fn objective(&self) -> Option<Objective> {
        Some(self.objective)
    }
}
