//! An oracle for a graph that is at hand.

use std::cmp::Ordering;
use std::convert::Infallible;

use cmpopt_kernels::cut::{CutGraph, VertexSet};
use cmpopt_oracle::{Difference, Error, Oracle, Question, Side};
use rayon::prelude::*;

/// The fewest questions that are worth handing to another thread.
const PARALLEL_GRAIN: usize = 256;

/// Answers cut comparisons on a [`CutGraph`], reading only the rows of the vertices on which the
/// two sides differ. Batches run in the caller's rayon pool.
#[derive(Clone, Debug)]
pub struct KnownGraph<'g> {
    graph: &'g CutGraph,
    difference: Difference,
    /// Both sides as bits, made when a bit matrix first needs them.
    sides: Option<[VertexSet; 2]>,
}

impl<'g> KnownGraph<'g> {
    /// Hides `graph` behind comparisons.
    pub fn new(graph: &'g CutGraph) -> Self {
        Self { graph, difference: Difference::default(), sides: None }
    }

    fn compare(&mut self, question: &dyn Question) -> Ordering {
        let graph = self.graph;
        self.difference.read(question);
        let Difference { only_a, only_b } = &self.difference;
        // A vertex is not its own neighbour, so when it alone moves, both sides count alike.
        let distinct = if only_a.len() + only_b.len() == 1 { 1 } else { 2 };
        let sides = [Side::A, Side::B].into_iter().take(distinct);
        let mut written = false;
        let mut gain = |&vertex: &u32| {
            let inside: usize = if let Some(row) = graph.neighbour_list(vertex) {
                sides.clone().map(|side| question.count_members(side, row)).sum()
            } else {
                let fresh = || [(); 2].map(|()| VertexSet::new(graph.vertices()));
                let sets = &mut self.sides.get_or_insert_with(fresh)[..distinct];
                if !std::mem::replace(&mut written, true) {
                    for (side, set) in sides.clone().zip(&mut *sets) {
                        set.edit(|words| question.write_bits(side, words));
                    }
                }
                sets.iter().map(|set| graph.neighbours_in(vertex, set)).sum()
            };
            graph.degree(vertex) as i64 - (inside * (3 - distinct)) as i64
        };
        let a: i64 = only_a.iter().map(&mut gain).sum();
        a.cmp(&only_b.iter().map(&mut gain).sum())
    }
}

impl Oracle for KnownGraph<'_> {
    type Error = Infallible;

    #[inline]
    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error> {
        Ok(self.compare(question))
    }

    fn ask_batch(
        &mut self,
        questions: &[&dyn Question],
        deliver: &mut dyn FnMut(Ordering),
    ) -> Result<(), Error> {
        if questions.len() < 2 * PARALLEL_GRAIN {
            questions.iter().for_each(|&question| deliver(self.compare(question)));
        } else {
            let questions = questions.par_iter().with_min_len(PARALLEL_GRAIN);
            let graph = self.graph;
            let answers: Vec<_> =
                questions.map_init(|| Self::new(graph), |own, &q| own.compare(q)).collect();
            answers.into_iter().for_each(deliver);
        }
        Ok(())
    }
}
