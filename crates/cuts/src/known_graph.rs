//! An oracle for a graph that is at hand.

use std::cmp::Ordering;
use std::convert::Infallible;

use cmpopt_cancel::in_pool;
use cmpopt_kernels::cut::{CutGraph, Layout, VertexSet};
use cmpopt_oracle::driver::Objective;
use cmpopt_oracle::{Difference, Error, Oracle, Question, Side};
use rayon::prelude::*;

/// The fewest questions that are worth handing to another thread.
const PARALLEL_GRAIN: usize = 256;
/// Sides that differ in more than one vertex in this many are written out as bits.
const LARGE_ONE_IN: usize = 1024;

/// Answers cut comparisons on a [`CutGraph`], reading only the rows of the vertices on which the
/// two sides differ. Batches run in the caller's rayon pool.
#[derive(Clone, Debug)]
pub struct KnownGraph<'g> {
    graph: &'g CutGraph,
    difference: Difference,
    /// Both sides as bits, made when they are first needed.
    sides: Option<[VertexSet; 2]>,
}

impl<'g> KnownGraph<'g> {
    /// Hides `graph` behind comparisons.
    pub fn new(graph: &'g CutGraph) -> Self {
        Self { graph, difference: Difference::default(), sides: None }
    }

    /// Side A's cut against side B's.
    #[inline]
    fn compare(&mut self, question: &dyn Question) -> Ordering {
        match question.swapped() {
            Some([None, Some(b)]) => 0.cmp(&self.gain(question, Side::B, b)),
            Some([Some(a), Some(b)]) if question.size(Side::A) == Some(1) => {
                self.graph.degree(a).cmp(&self.graph.degree(b))
            }
            Some([Some(a), Some(b)]) => {
                self.gain(question, Side::A, a).cmp(&self.gain(question, Side::B, b))
            }
            _ => self.excess(question).cmp(&0),
        }
    }

    /// By how much `vertex` raises the cut of the rest of its `side`.
    #[inline]
    fn gain(&mut self, question: &dyn Question, side: Side, vertex: u32) -> i64 {
        let graph = self.graph;
        match graph.neighbour_list(vertex) {
            Some(row) => row.len() as i64 - 2 * question.count_members(side, row) as i64,
            None => {
                let inside = graph.neighbours_in(vertex, self.write(question, side));
                graph.degree(vertex) as i64 - 2 * inside as i64
            }
        }
    }

    /// Side A's cut less side B's.
    fn excess(&mut self, question: &dyn Question) -> i64 {
        let graph = self.graph;
        self.difference.read(question);
        let Difference { only_a, only_b } = &self.difference;
        let is_large = only_a.len() + only_b.len() > graph.vertices() / LARGE_ONE_IN;
        if is_large || graph.layout() != Layout::CompressedRows {
            self.write(question, Side::A);
            self.write(question, Side::B);
            let [a, b] = self.sides.as_ref().expect("written above");
            return graph.cut_difference(a, b);
        }
        let term = |&vertex: &u32| {
            let row = graph.neighbour_list(vertex).unwrap_or_default();
            let inside = [Side::A, Side::B].map(|side| question.count_members(side, row));
            row.len() as i64 - (inside[0] + inside[1]) as i64
        };
        only_a.iter().map(term).sum::<i64>() - only_b.iter().map(term).sum::<i64>()
    }

    fn write(&mut self, question: &dyn Question, side: Side) -> &VertexSet {
        let fresh = || [(); 2].map(|()| VertexSet::new(self.graph.vertices()));
        let set = &mut self.sides.get_or_insert_with(fresh)[side as usize];
        set.edit(|words| question.write_bits(side, words));
        set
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
            for &question in questions.iter() {
                deliver(self.compare(question));
            }
        } else {
            let questions = questions.par_iter().with_min_len(PARALLEL_GRAIN);
            let graph = self.graph;
            let answers: Vec<_> = in_pool(|_| {
                questions.map_init(|| Self::new(graph), |own, &q| own.compare(q)).collect()
            });
            answers.into_iter().for_each(deliver);
        }
        Ok(())
    }

    fn objective(&self) -> Option<Objective> {
        Some(Objective::simple_cuts(self.graph.vertices()))
    }
}
