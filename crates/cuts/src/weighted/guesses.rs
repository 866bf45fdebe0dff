//! Guessing each bucket's weight to within a factor of two, and listing the cuts that a guess
//! leaves in the running.

use std::collections::BTreeSet;

use cmpopt_cancel::checkpoint;
use cmpopt_core::driver::Halt;

use crate::offline::{Multigraph, Network};

/// The most vertices that [`by_classes`](super::by_classes) accepts.
pub const MAX_CLASSES_VERTICES: usize = 32;
const MAX_GUESSES: usize = 2000;
/// The most partial guesses that are looked at on the way.
const MAX_STEPS: u64 = 1_000_000;

/// The least and the greatest weight that a bucket may have.
type Span = [u64; 2];

pub(super) struct Guesses<'a> {
    vertices: usize,
    bound: u64,
    /// The vertices by ascending weighted degree.
    degrees: &'a [Vec<[u32; 1]>],
    /// Pairs of equal weight, each with the number of lighter and of heavier buckets in its chain.
    buckets: Vec<(&'a [[u32; 2]], u64, u64)>,
    spans: Vec<Span>,
    found: Vec<Vec<Span>>,
    steps: u64,
}

impl<'a> Guesses<'a> {
    /// Each of `chains` lists buckets by strictly ascending weight.
    pub fn new(
        vertices: usize,
        bound: u32,
        degrees: &'a [Vec<[u32; 1]>],
        chains: &'a [Vec<Vec<[u32; 2]>>],
    ) -> Self {
        let placed = |chain: &'a Vec<Vec<[u32; 2]>>| {
            (0..).zip(chain).map(|(at, pairs)| (&pairs[..], at, chain.len() as u64 - 1 - at))
        };
        let (buckets, bound): (Vec<_>, u64) =
            (chains.iter().flat_map(placed).collect(), bound.into());
        let spans = buckets
            .iter()
            .map(|&(_, lighter, heavier)| [lighter, bound.saturating_sub(heavier)])
            .collect();
        Self { vertices, bound, degrees, buckets, spans, found: Vec::new(), steps: 0 }
    }

    /// Cuts, as bit masks, of which one is a minimum. `None` if there are too many guesses.
    pub fn candidate_cuts(mut self) -> Result<Option<BTreeSet<u32>>, Halt> {
        if self.extend(0).is_none() {
            return Ok(None);
        }
        if self.found.is_empty() {
            return Err(Halt::contradiction(format!(
                "no whole weights from 0 to {} give them",
                self.bound
            )));
        }
        let mut cuts = BTreeSet::new();
        for spans in self.found.iter() {
            self.list(spans, &mut cuts);
        }
        Ok(Some(cuts))
    }

    fn extend(&mut self, at: usize) -> Option<()> {
        checkpoint();
        self.steps += 1;
        // On a small graph, comparing all cuts is soon cheaper than more guessing.
        let patience = MAX_STEPS.min(32 << self.vertices);
        if !(self.steps < patience && self.found.len() < MAX_GUESSES) {
            return None;
        }
        if !self.fits_degrees() {
            return Some(());
        }
        let Some(&(_, lighter, heavier)) = self.buckets.get(at) else {
            self.found.push(self.spans.clone());
            return Some(());
        };
        let open = self.spans[at];
        let floor = if lighter == 0 { 0 } else { self.spans[at - 1][0] + 1 };
        for scale in [[0, 0]].into_iter().chain((0..32).map(|bits| [1 << bits, (2 << bits) - 1])) {
            self.spans[at] = [scale[0].max(floor), scale[1].min(open[1])];
            if self.spans[at][0] <= self.spans[at][1] && self.spans[at][0] + heavier <= self.bound {
                self.extend(at + 1)?;
            }
        }
        self.spans[at] = open;
        Some(())
    }

    /// Whether degrees can be equal within each class, and rise from class to class.
    fn fits_degrees(&self) -> bool {
        let [mut low, mut high] = [[0; MAX_CLASSES_VERTICES]; 2];
        for (bucket, span) in self.buckets.iter().zip(&self.spans) {
            for &vertex in bucket.0.as_flattened() {
                low[vertex as usize] += span[0];
                high[vertex as usize] += span[1];
            }
        }
        let next_floor = |floor: u64, class: &Vec<[u32; 1]>| {
            let least = class.iter().map(|&[v]| low[v as usize]).fold(floor, u64::max);
            class.iter().all(|&[v]| least <= high[v as usize]).then_some(least + 1)
        };
        self.degrees.iter().try_fold(0, next_floor).is_some()
    }

    /// The graph with each weight at one end of its span.
    fn graph(&self, spans: &[Span], end: usize) -> Multigraph {
        let weighted = self.buckets.iter().zip(spans).filter(|(_, span)| span[end] > 0);
        Multigraph {
            vertices: self.vertices,
            edges: weighted
                .flat_map(|(bucket, span)| bucket.0.iter().map(move |&pair| (pair, span[end])))
                .collect(),
        }
    }

    /// Adds one cut that is lightest at the upper weights, and all that could be lighter still.
    fn list(&self, spans: &[Span], cuts: &mut BTreeSet<u32>) {
        let Some((ceiling, side)) = self.graph(spans, 1).min_cut() else { return };
        cuts.insert(side.iter().map(|vertex| 1 << vertex).sum());
        let n = self.vertices;
        let ceiling = ceiling as i64;
        let mut network = Network::new(n + 2);
        for &([u, v], weight) in self.graph(spans, 0).edges.iter() {
            network.connect(u as usize, v as usize, weight as i64, weight as i64);
        }
        network.connect(n - 1, n + 1, ceiling, 0);
        // A flow bounds every completion of a partial cut, so each branch ends in a listed one.
        let mut stack = vec![(network, 0, 0, 0u32)];
        while let Some((mut network, flow, vertex, mask)) = stack.pop() {
            let flow = flow + network.saturate(n, n + 1);
            if flow >= ceiling {
                continue;
            }
            if vertex == n - 1 {
                cuts.insert(mask);
                continue;
            }
            let mut other = network.clone();
            network.connect(n, vertex, ceiling, 0);
            other.connect(vertex, n + 1, ceiling, 0);
            stack.extend([
                (network, flow, vertex + 1, mask | 1 << vertex),
                (other, flow, vertex + 1, mask),
            ]);
        }
    }
}
