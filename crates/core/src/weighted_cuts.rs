//! A fast judge of the cuts of a weighted graph, from each vertex's edges.

use std::cmp::Ordering;
use std::convert::Infallible;

use crate::{Cost, Difference, Error, Marginal, NONE, Objective, Oracle, Question, Side};

/// The sides are written out as bits for a question that reads this many edges for each word.
const EDGES_PER_WORD: usize = 4;

/// The edges at each vertex of a graph. Any function from a vertex to its neighbours with their weights is one.
pub trait Edges {
    /// The type of the weights.
    type Weight: Cost;

    /// Each edge at `vertex`, in any order, as its other end and its weight.
    fn at(&self, vertex: u32) -> impl Iterator<Item = (u32, Self::Weight)>;
}

impl<C: Cost, I: IntoIterator<Item = (u32, C)>, F: Fn(u32) -> I> Edges for F {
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
/// It reads the graph once, and fails if a neighbour is out of range or if the edges that a vertex lists weigh
/// more or less than those that list it.
pub fn from_weighted_neighbours<C, I, F>(
    vertices: usize,
    neighbours: F,
) -> Result<EdgeCuts<F>, Error>
where
    C: Cost,
    I: IntoIterator<Item = (u32, C)>,
    F: Fn(u32) -> I,
{
    // The edges that each vertex lists, and those that list it.
    let mut totals = vec![[C::default(), C::default()]; vertices];
    // For each vertex, the latest to list it.
    let mut listed_by = vec![NONE; vertices];
    let mut first_weight = None;
    let mut is_simple = true;
    let mut is_signed = false;
    for vertex in 0..vertices as u32 {
        for (other, weight) in neighbours(vertex).into_iter().filter(|edge| edge.0 != vertex) {
            let Some(latest) = listed_by.get_mut(other as usize) else {
                return Err(Error::Invalid(format!(
                    "a graph of {vertices} vertices has no vertex {other}"
                )));
            };
            is_simple &= std::mem::replace(latest, vertex) != vertex;
            is_simple &= *first_weight.get_or_insert_with(|| weight.clone()) == weight;
            is_signed |= weight < C::default();
            add(&mut totals[vertex as usize][0], weight.clone());
            add(&mut totals[other as usize][1], weight);
        }
    }
    if let Some(vertex) = totals.iter().position(|[own, others]| own != others) {
        let why =
            format!("each edge at vertex {vertex} must be listed from both ends, with one weight");
        return Err(Error::Invalid(why));
    }
    let objective = match (is_signed, is_simple) {
        (true, _) => Objective::SignedCuts,
        (false, true) => Objective::simple_cuts(vertices),
        (false, false) => Objective::weighted_cuts(vertices),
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
