//! An oracle for a graph that is at hand.

use std::cmp::Ordering;
use std::convert::Infallible;

use cmpopt_cancel::in_pool;
use cmpopt_core::driver::{NONE, Objective, Probe};
use cmpopt_core::{Difference, Error, Oracle, Question, Side};
use cmpopt_kernels::cut::{CutGraph, Layout, Row, VertexSet};
use rayon::prelude::*;

/// The fewest questions that are worth handing to another thread.
const PARALLEL_GRAIN: usize = 512;
/// How many rivals of a batch are remembered. Each has the one slot that its number gives.
const RIVAL_SLOTS: usize = 64;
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
    latest: Option<Probed<'g>>,
}

/// What has been worked out for the vertex of the latest probe. A search asks about it a dozen times.
#[derive(Clone, Debug)]
struct Probed<'g> {
    vertex: u32,
    degree: i32,
    row: Row<'g>,
    /// The latest probe's prefix and pivot, and how many neighbours those two leave inside.
    prefix: u32,
    pivot: u32,
    inside: i32,
}

impl<'g> Probed<'g> {
    #[inline]
    fn new(graph: &'g CutGraph, vertex: u32) -> Self {
        let degree = graph.degree(vertex) as i32;
        Self { vertex, degree, row: graph.row(vertex), prefix: 0, pivot: NONE, inside: 0 }
    }

    /// By how much the vertex raises the cut of all that `probe` covers.
    #[inline(always)]
    fn gain(&mut self, probe: &Probe<'_>) -> i32 {
        if self.prefix != probe.prefix || self.pivot != probe.pivot {
            self.prefix = probe.prefix;
            self.pivot = probe.pivot;
            self.inside = self.row.below(probe.prefix) as i32;
            if probe.pivot != NONE && self.row.contains(probe.pivot) {
                self.inside += probe.sign(probe.pivot);
            }
        }
        let grouped = self.row.within(probe.span.clone(), probe.mask) as i32;
        let mut inside = self.inside + probe.group_sign * grouped;
        if !probe.list.is_empty() {
            let (leaving, entering) =
                probe.list.split_at(probe.list.partition_point(|&it| it < probe.prefix));
            let entered = self.row.among(entering) as i32 - self.row.among(leaving) as i32;
            inside += probe.list_sign * entered;
        }
        self.degree - inside - inside
    }
}

/// Earlier probes of a batch, each with the gain of its rival. A pass holds all vertices against a few rivals.
#[derive(Default)]
struct Rivals<'q>(Vec<Option<(Probe<'q>, i32)>>);

impl<'q> Rivals<'q> {
    #[inline(always)]
    fn gain(&mut self, graph: &CutGraph, probe: &Probe<'q>) -> i32 {
        match self.0.get(probe.rival as usize % RIVAL_SLOTS) {
            Some(Some((earlier, gain)))
                if earlier.rival == probe.rival && earlier.covers_alike(probe) =>
            {
                *gain
            }
            _ => self.work_out(graph, probe.clone()),
        }
    }

    #[inline(never)]
    fn work_out(&mut self, graph: &CutGraph, probe: Probe<'q>) -> i32 {
        let gain = Probed::new(graph, probe.rival).gain(&probe);
        let slot = probe.rival as usize % RIVAL_SLOTS;
        self.0.resize(RIVAL_SLOTS, None);
        self.0[slot] = Some((probe, gain));
        gain
    }
}

impl<'g> KnownGraph<'g> {
    /// Hides `graph` behind comparisons.
    pub fn new(graph: &'g CutGraph) -> Self {
        Self { graph, difference: Difference::default(), sides: None, latest: None }
    }

    /// Side A's cut against side B's.
    #[inline(always)]
    fn compare<'q>(&mut self, question: &'q dyn Question, rivals: &mut Rivals<'q>) -> Ordering {
        let Some(probe) = &question.probe() else { return self.compare_any(question) };
        let latest = match &mut self.latest {
            Some(latest) if latest.vertex == probe.vertex => latest,
            latest => latest.insert(Probed::new(self.graph, probe.vertex)),
        };
        let gain = latest.gain(probe);
        if probe.rival == NONE {
            return 0.cmp(&gain);
        }
        // Side A lacks the probe's vertex, even where the description covers it.
        let is_miscounted = probe.covers(probe.vertex) && latest.row.contains(probe.rival);
        (rivals.gain(self.graph, probe) + 2 * i32::from(is_miscounted)).cmp(&gain)
    }

    /// The answers to independent questions, in order.
    fn compare_each(&mut self, questions: &[&dyn Question]) -> impl Iterator<Item = Ordering> {
        let mut rivals = Rivals::default();
        questions.iter().map(move |&question| self.compare(question, &mut rivals))
    }

    /// The same for a question that is no probe.
    #[inline(never)]
    fn compare_any(&mut self, question: &dyn Question) -> Ordering {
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

    #[inline(always)]
    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error> {
        Ok(self.compare(question, &mut Rivals::default()))
    }

    fn ask_batch(
        &mut self,
        questions: &[&dyn Question],
        deliver: &mut dyn FnMut(Ordering),
    ) -> Result<(), Error> {
        if questions.len() < 2 * PARALLEL_GRAIN || rayon::current_num_threads() == 1 {
            self.compare_each(questions).for_each(deliver);
        } else {
            let graph = self.graph;
            let answer = |chunk| Vec::from_iter(Self::new(graph).compare_each(chunk));
            let chunks = questions.par_chunks(PARALLEL_GRAIN);
            let answers: Vec<_> = in_pool(|_| chunks.map(answer).collect());
            answers.into_iter().flatten().for_each(deliver);
        }
        Ok(())
    }

    fn objective(&self) -> Option<Objective> {
        Some(Objective::simple_cuts(self.graph.vertices()))
    }
}
