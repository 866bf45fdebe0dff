//! A fast judge of the cuts of a weighted graph, from each vertex's edges.

use std::cmp::Ordering;
use std::convert::Infallible;

use crate::cost::overflow;
use crate::{
    Cost, Difference, Error, Guarded, Handles, Marginal, Objective, Oracle, Question, Side,
};

/// The sides are written out as bits for a question that reads this many edges for each word.
const EDGES_PER_WORD: usize = 4;

/// The edges at each vertex of a graph. Any function from a vertex to its neighbours with their weights is one.
pub trait Edges: Sync {
    /// The type of the weights.
    type Weight: Cost;

    /// Each edge at `vertex`, in any order, as its other end and its weight.
    fn at(&self, vertex: u32) -> impl Iterator<Item = (u32, Self::Weight)>;
}

impl<C: Cost, I: IntoIterator<Item = (u32, C)>, F: Fn(u32) -> I + Sync> Edges for F {
    type Weight = C;

    #[inline(always)]
    fn at(&self, vertex: u32) -> impl Iterator<Item = (u32, C)> {
        self(vertex).into_iter()
    }
}

/// A judge of the cuts of your own weighted graph, from a function that gives a vertex's neighbours with their
/// weights. Each edge must be listed from both of its ends. Any order, loops and parallel edges are fine. A question
/// takes it the degrees of the vertices on which the two sides differ.
///
/// # Errors
/// It sorts a copy of the edges once. It fails if a neighbour is out of range, if an edge's two ends disagree, or if the
/// weights' type cannot hold twice their total.
pub fn from_weighted_neighbours<C, I, F>(
    vertices: usize,
    neighbours: F,
) -> Result<EdgeCuts<F>, Error>
where
    C: Cost,
    I: IntoIterator<Item = (u32, C)>,
    F: Fn(u32) -> I + Sync,
{
    // The edges as their lower ends list them, and as their higher ends do.
    let mut halves = [Vec::new(), Vec::new()];
    let mut total = Guarded::default();
    for vertex in 0..vertices as u32 {
        for (other, weight) in neighbours(vertex).into_iter().filter(|edge| edge.0 != vertex) {
            if other as usize >= vertices {
                return Err(Error::Invalid(format!(
                    "a graph of {vertices} vertices has no vertex {other}"
                )));
            }
            add(&mut total, weight.clone().into());
            halves[usize::from(other < vertex)]
                .push(([vertex.min(other), vertex.max(other)], weight));
        }
    }
    halves.iter_mut().for_each(|half| half.sort_unstable());
    let [edges, mirrored] = &halves;
    let alike = edges.iter().zip(mirrored).take_while(|(edge, mirror)| edge == mirror).count();
    if let Some(([u, v], _)) = edges.get(alike).into_iter().chain(mirrored.get(alike)).min() {
        return Err(Error::Invalid(format!(
            "the edge between {u} and {v} must be listed from both ends, with one weight"
        )));
    }
    if total.has_overflowed {
        return Err(overflow());
    }
    let is_simple = edges.windows(2).all(|pair| pair[0].0 != pair[1].0 && pair[0].1 == pair[1].1);
    let objective = match edges.iter().any(|(_, weight)| *weight < C::default()) {
        true => Objective::SignedCuts,
        false if is_simple => Objective::simple_cuts(vertices),
        false => Objective::weighted_cuts(vertices),
    };
    Ok(EdgeCuts::new(vertices, neighbours, objective))
}

#[inline(always)]
fn add<C: Cost>(total: &mut C, more: C) {
    *total = std::mem::take(total) + more;
}

/// The judge that [`from_weighted_neighbours`] gives. It also compares differences of cuts.
#[derive(Clone, Debug)]
pub struct EdgeCuts<G> {
    graph: G,
    words: usize,
    objective: Objective,
    difference: Difference,
    /// Both sides as bits, for a question that reads many edges.
    sides: [Vec<u64>; 2],
}

impl<G: Edges> EdgeCuts<G> {
    /// Hides a `graph` that is taken on trust, and whose cuts are this kind of `objective`.
    pub fn new(vertices: usize, graph: G, objective: Objective) -> Self {
        let (difference, sides) = Default::default();
        Self { graph, words: vertices.div_ceil(64), objective, difference, sides }
    }

    /// The weights of the edges that only side A cuts, and of those that only side B does.
    fn totals(&mut self, question: &dyn Question) -> [G::Weight; 2] {
        let Self { graph, words, difference, sides, .. } = self;
        difference.read(question);
        let moved = difference.only_a.iter().chain(&difference.only_b);
        let edges: usize = moved.map(|&vertex| graph.at(vertex).size_hint().0).sum();
        if edges < EDGES_PER_WORD * *words {
            // When one vertex alone moves, both sides hold the same others.
            let is_alone = difference.only_a.len() + difference.only_b.len() == 1;
            return weigh(graph, difference, |other| {
                let in_a = question.contains(Side::A, other);
                [in_a, if is_alone { in_a } else { question.contains(Side::B, other) }]
            });
        }
        crate::checkpoint();
        for (side, bits) in [Side::A, Side::B].into_iter().zip(&mut *sides) {
            bits.resize(*words, 0);
            question.write_bits(side, bits);
        }
        let holds = |bits: &[u64], other: u32| bits[other as usize / 64] >> (other % 64) & 1 == 1;
        weigh(graph, difference, |other| [holds(&sides[0], other), holds(&sides[1], other)])
    }
}

/// The same, given the sides that each vertex is in.
#[inline]
fn weigh<G: Edges>(
    graph: &G,
    difference: &Difference,
    sides_of: impl Fn(u32) -> [bool; 2],
) -> [G::Weight; 2] {
    let mut totals: [G::Weight; 2] = Default::default();
    for (own, moved) in [&difference.only_a, &difference.only_b].into_iter().enumerate() {
        for &vertex in moved {
            for (other, weight) in graph.at(vertex) {
                let [in_a, in_b] = sides_of(other);
                // An edge to a vertex that moves as well is cut by both sides or by neither.
                if in_a == in_b && other != vertex {
                    add(&mut totals[own ^ usize::from(in_a)], weight);
                }
            }
        }
    }
    totals
}

impl<G: Edges> Oracle for EdgeCuts<G> {
    type Error = Infallible;

    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error> {
        let [a, b] = self.totals(question);
        Ok(a.cmp(&b))
    }

    fn lend_handles(&mut self, work: &mut dyn FnMut(&Handles<'_>)) -> Option<u64> {
        let Self { graph, words, objective, .. } = &*self;
        Some(Handles::lend(
            || EdgeCuts::new(64 * words, |vertex| graph.at(vertex), *objective),
            work,
        ))
    }

    fn objective(&self) -> Option<Objective> {
        Some(self.objective)
    }
}

impl<G: Edges> Oracle<Marginal> for EdgeCuts<G> {
    type Error = Infallible;

    fn ask(&mut self, [first, second]: [&dyn Question; 2]) -> Result<Ordering, Error> {
        let ([a, a_minus], [b, b_minus]) = (self.totals(first), self.totals(second));
        Ok((a + b_minus).cmp(&(b + a_minus)))
    }

    fn objective(&self) -> Option<Objective> {
        Some(self.objective)
    }
}
