//! A fast judge of the cuts of a simple graph, from each vertex's neighbours.

use std::cmp::Ordering;
use std::convert::Infallible;

use cmpopt_cancel::{checkpoint, share};
use cmpopt_core::{
    Difference, Error, Handles, NONE, Objective, Oracle, Pass, Probe, Probes, Question, Side,
    Threshold,
};
use cmpopt_kernels::Backend;
use cmpopt_kernels::cut::{CutGraph, Row, VertexSet};

use crate::graph_rows::{Lists, Rows};

/// The fewest questions of a batch that are worth handing to another thread.
const BATCH_GRAIN: usize = 512;
/// The same for a pass, in words of 64 answers.
const PASS_GRAIN: usize = 32;
/// Sides that differ in more than one vertex in this many are written out as bits.
const LARGE_ONE_IN: usize = 1024;

/// A judge of the cuts of your own simple graph, from a function that gives a vertex's neighbours in ascending order.
/// A question takes it at most the degrees of the vertices on which the two sides differ.
///
/// # Errors
/// It reads the graph once, and fails if a list is out of order, or has a loop, a repeat or an edge that its other
/// end lacks.
///
/// # Examples
/// ```
/// // A triangle with a tail.
/// let neighbours = [vec![1, 2], vec![0, 2], vec![0, 1, 3], vec![2]];
/// let judge = cmpopt_cuts::from_neighbours(4, |vertex| &neighbours[vertex as usize])?;
/// assert_eq!(cmpopt_cuts::min_cut(4, judge, &Default::default())?.side, [3]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn from_neighbours<'g, F>(
    vertices: usize,
    neighbours: F,
) -> Result<SimpleCuts<'g, Lists<F>>, Error>
where
    F: Fn(u32) -> &'g [u32] + Copy + Send + Sync,
{
    Lists::new(vertices, neighbours).map(SimpleCuts::of)
}

/// The judge of a [`CutGraph`], which holds a dense graph as bits.
pub type KnownGraph<'g> = SimpleCuts<'g, &'g CutGraph>;

/// The judge that [`from_neighbours`] and [`KnownGraph::new`] give. Long batches and passes run in the caller's
/// rayon pool.
#[derive(Clone, Debug)]
pub struct SimpleCuts<'g, G> {
    graph: G,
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
    #[inline(always)]
    fn new(graph: impl Rows<'g>, vertex: u32) -> Self {
        let (row, degree) = graph.row(vertex);
        Self { vertex, degree: degree as i32, row, prefix: 0, pivot: NONE, inside: 0 }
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

impl<'g> KnownGraph<'g> {
    /// Hides `graph` behind comparisons.
    pub fn new(graph: &'g CutGraph) -> Self {
        Self::of(graph)
    }
}

impl<'g, G: Rows<'g>> SimpleCuts<'g, G> {
    fn of(graph: G) -> Self {
        Self { graph, difference: Difference::default(), sides: None, latest: None }
    }

    /// Side A's cut against side B's.
    #[inline(always)]
    fn compare(&mut self, question: &dyn Question) -> Ordering {
        let Some(probe) = &question.probe() else { return self.excess(question).cmp(&0) };
        if probe.rival != NONE {
            return against_rival(self.graph, probe);
        }
        let latest = match &mut self.latest {
            Some(latest) if latest.vertex == probe.vertex => latest,
            latest => latest.insert(Probed::new(self.graph, probe.vertex)),
        };
        0.cmp(&latest.gain(probe))
    }

    /// Side A's cut less side B's, for a question that is no probe.
    #[inline(never)]
    fn excess(&mut self, question: &dyn Question) -> i64 {
        let Self { graph, difference, sides, .. } = self;
        difference.read(question);
        let Difference { only_a, only_b } = &*difference;
        let moved = only_a.len() + only_b.len();
        // A vertex is not its own neighbour, so when it alone moves, both sides hold the same ones.
        let read = if moved == 1 { &[Side::A][..] } else { &[Side::A, Side::B] };
        let has_bits = moved > 1 + graph.vertices() / LARGE_ONE_IN || !graph.has_lists();
        if has_bits {
            checkpoint();
            let sides =
                sides.get_or_insert_with(|| [(); 2].map(|()| VertexSet::new(graph.vertices())));
            for &side in read {
                sides[side as usize].edit(|words| question.write_bits(side, words));
            }
            if let ([a, b], 2..) = (&*sides, moved) {
                return graph.cut_difference(a, b, difference);
            }
        }
        let gain = |&vertex: &u32| {
            let (mut row, degree) = graph.row(vertex);
            let inside = |&side: &Side| match sides.as_ref().filter(|_| has_bits) {
                Some(sides) => row.within(0..graph.vertices() as u32, sides[side as usize].words()),
                None => row
                    .list()
                    .into_iter()
                    .flatten()
                    .map(|&other| u32::from(question.contains(side, other)))
                    .sum(),
            };
            i64::from(degree)
                - i64::from(read.iter().map(inside).sum::<u32>()) * (3 - read.len() as i64)
        };
        only_a.iter().map(gain).sum::<i64>() - only_b.iter().map(gain).sum::<i64>()
    }
}

/// The answer to a `probe` that has a rival.
#[inline(never)]
fn against_rival<'g>(graph: impl Rows<'g>, probe: &Probe<'_>) -> Ordering {
    if probe.members() == 0 {
        return graph.row(probe.rival).1.cmp(&graph.row(probe.vertex).1);
    }
    let [mut rival, mut own] = [probe.rival, probe.vertex].map(|end| Probed::new(graph, end));
    // Side A lacks the probe's vertex, even where the description covers it.
    let is_miscounted = probe.covers(probe.vertex) && own.row.contains(probe.rival);
    (rival.gain(probe) + 2 * i32::from(is_miscounted)).cmp(&own.gain(probe))
}

/// Answers the questions of `pass` from word `first` of its answers on. A question passes if its vertex gains no more
/// than the `ceiling` of its threshold.
#[inline(always)]
fn answer_words<'g>(
    graph: impl Rows<'g>,
    pass: &Probes<'_>,
    ceilings: &[i32],
    first: usize,
    words: &mut [u64],
) {
    for (word, start) in words.iter_mut().zip((64 * first..).step_by(64)) {
        for (bit, &vertex) in pass.vertices[start..].iter().take(64).enumerate() {
            let choice = pass.choice(start + bit);
            let rival = pass.thresholds[choice].rival;
            let (mut row, degree) = graph.row(vertex);
            let inside = if pass.members == 0 { 0 } else { row.within(0..pass.universe, pass.set) };
            let gain = degree as i32 - 2 * inside as i32;
            // Side A lacks the vertex, even if the set has it.
            let is_member = pass.set[vertex as usize / 64] >> (vertex % 64) & 1 == 1;
            let is_miscounted = rival != NONE && is_member && row.contains(rival);
            *word |= u64::from(gain - 2 * i32::from(is_miscounted) <= ceilings[choice]) << bit;
        }
    }
}

impl<'g, G: Rows<'g>> Oracle for SimpleCuts<'g, G> {
    type Error = Infallible;

    #[inline(always)]
    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error> {
        Ok(self.compare(question))
    }

    fn ask_batch(
        &mut self,
        questions: &[&dyn Question],
        deliver: &mut dyn FnMut(Ordering),
    ) -> Result<(), Error> {
        if questions.len() < 2 * BATCH_GRAIN || rayon::current_num_threads() == 1 {
            questions.iter().for_each(|&question| deliver(self.compare(question)));
            return Ok(());
        }
        let graph = self.graph;
        let mut answers = vec![Ordering::Equal; questions.len()];
        share(
            questions.chunks(BATCH_GRAIN).zip(answers.chunks_mut(BATCH_GRAIN)),
            |(questions, answers)| {
                let mut own = Self::of(graph);
                answers
                    .iter_mut()
                    .zip(questions)
                    .for_each(|(answer, &question)| *answer = own.compare(question));
            },
        );
        answers.into_iter().for_each(deliver);
        Ok(())
    }

    fn answer_pass(&mut self, pass: &Pass<'_>, passed: &mut [u64]) -> bool {
        let Pass::Probes(pass) = pass else { return false };
        let graph = self.graph;
        let ceiling = |&Threshold { rival, passing }: &Threshold| {
            let probe = Probe::set(pass.universe, rival, NONE, pass.set, pass.members);
            let gain = if rival == NONE { 0 } else { Probed::new(graph, rival).gain(&probe) };
            if passing.is_lt() { i32::MAX } else { gain - passing as i32 }
        };
        let ceilings =
            smallvec::SmallVec::<[i32; 32]>::from_iter(pass.thresholds.iter().map(ceiling));
        share(passed.chunks_mut(PASS_GRAIN).enumerate(), |(nth, words)| {
            Backend::best().vectorise(
                #[inline(always)]
                || answer_words(graph, pass, &ceilings, nth * PASS_GRAIN, words),
            );
        });
        true
    }

    fn lend_handles(&mut self, work: &mut dyn FnMut(&Handles<'_>)) -> Option<u64> {
        let graph = self.graph;
        Some(Handles::lend(|| Self::of(graph), work))
    }

    fn objective(&self) -> Option<Objective> {
        Some(Objective::simple_cuts(self.graph.vertices()))
    }
}
