//! Percolation: draw pairs of vertices, and group-test which of them are edges.
//!
//! Each pair is drawn at its lower end only. The searches of many vertices advance in step, so
//! that every round of their questions is one batch.

use std::cmp::Ordering;
use std::ops::Range;

use cmpopt_cancel::in_pool;
use cmpopt_kernels::graph::Buckets;
use cmpopt_oracle::driver::{Ask, Halt};
use cmpopt_oracle::order::ask_all;
use fastrand::Rng;
use rayon::prelude::*;

use super::thinning::Thinning;
use crate::reconstruct::recover;
use crate::search::{Density, Probe, Searcher, TippingPoint};

/// A batch is closed at this many vertices, or at about this many drawn pairs.
const BATCH_VERTICES: usize = 1024;
const BATCH_PAIRS: f64 = (1 << 23) as f64;

/// To draw this many pairs for each vertex takes longer than to recover a sparse graph.
const MANY_PAIRS: f64 = 8192.0;

/// The pairs whose ends differ in `apart` and agree in `within`, whose labels are at most n.
#[derive(Clone, Copy)]
pub(crate) struct Pairs<'a> {
    pub apart: &'a [u32],
    pub within: &'a [u32],
}

enum Source<'o> {
    /// With each vertex's tipping point once it is known, which is `None` for an isolated one.
    Hidden(Searcher<'o>, Vec<Option<Option<TippingPoint>>>),
    /// The whole graph. Below four vertices there is no neighbour search, so it is recovered at once.
    Known(Vec<[u32; 2]>),
}

pub(crate) struct Percolator<'o> {
    pub vertices: usize,
    pub rng: Rng,
    source: Source<'o>,
    density: Density,
}

impl<'o> Percolator<'o> {
    pub fn new(oracle: &'o mut dyn Ask, vertices: usize, seed: u64) -> Result<Self, Halt> {
        let source = match crate::vertex_count(vertices)? {
            n @ 0..4 => Source::Known(recover(oracle, n)?),
            n => Source::Hidden(Searcher::new(oracle, n), vec![None; vertices]),
        };
        Ok(Self { vertices, rng: Rng::with_seed(seed), source, density: Density::new(8.0) })
    }

    /// Recovers the graph, after which every draw is free. To draw pairs takes time quadratic in the
    /// vertices, and this does not.
    pub fn read_whole(&mut self) -> Result<(), Halt> {
        if let Source::Hidden(searcher, _) = &mut self.source {
            self.source = Source::Known(recover(searcher.oracle, searcher.vertices)?);
        }
        Ok(())
    }

    /// Each edge among `pairs`, independently with `probability`, ascending.
    pub fn percolate(&mut self, pairs: Pairs<'_>, probability: f64) -> Result<Vec<[u32; 2]>, Halt> {
        if let Source::Known(all) = &self.source {
            let differ =
                |labels: &[u32], [u, v]: [u32; 2]| labels[u as usize] != labels[v as usize];
            let eligible = all
                .iter()
                .filter(|&&ends| differ(pairs.apart, ends) && !differ(pairs.within, ends));
            return Ok(eligible.copied().filter(|_| self.rng.f64() < probability).collect());
        }
        let parts = Buckets::new(self.vertices + 1, pairs.within.iter().copied().zip(0..));
        let thinning = Thinning::new(probability);
        let draw = |(vertex, seed): (u32, u64)| {
            let part: &[u32] = parts.get(pairs.within[vertex as usize]);
            let later = &part[part.partition_point(|&other| other <= vertex)..];
            let mut drawn = thinning.subset(later, &mut Rng::with_seed(seed));
            drawn.retain(|&other| pairs.apart[other as usize] != pairs.apart[vertex as usize]);
            (vertex, drawn)
        };
        let mut edges = Vec::new();
        let width = ((BATCH_PAIRS / (probability * self.vertices as f64)) as usize)
            .clamp(1, BATCH_VERTICES);
        // Batches start small, so that the first ones can tell the rest what density to expect.
        let mut start = 0;
        let mut size = 4;
        while start < self.vertices {
            let end = self.vertices.min(start + size.min(width));
            let seeds: Vec<_> =
                (start as u32..end as u32).map(|vertex| (vertex, self.rng.u64(..))).collect();
            let drawn = in_pool(|_| seeds.into_par_iter().with_min_len(32).map(draw).collect());
            self.search(drawn, &mut edges)?;
            start = end;
            size = BATCH_VERTICES.min(4 * size);
        }
        edges.sort_unstable();
        Ok(edges)
    }

    /// `count` edges without replacement. Given its size, a percolation is a uniform sample, and
    /// each smaller one says what rate the next needs.
    pub fn draw(&mut self, count: usize) -> Result<Vec<[u32; 2]>, Halt> {
        let apart = Vec::from_iter(0..self.vertices as u32);
        let within = vec![0; self.vertices];
        let wanted = count as f64;
        let pairs = (self.vertices * self.vertices) as f64 / 2.0;
        let mut probability = ((wanted / 16.0 + 16.0) / pairs).min(1.0);
        let mut edges = loop {
            let is_slow = probability * self.vertices as f64 > MANY_PAIRS && probability >= 0.25;
            if probability == 1.0 || is_slow {
                self.read_whole()?;
            }
            let edges = self.percolate(Pairs { apart: &apart, within: &within }, probability)?;
            if edges.len() >= count || probability == 1.0 {
                break edges;
            }
            let found = edges.len() as f64;
            let growth = (wanted + 3.0 * wanted.sqrt()) / (found - 2.0 * found.sqrt()).max(1.0);
            // Too few edges say little about the rate, so the next round is another pilot.
            probability = (probability
                * if found < 64.0 { growth.min(256.0 / (found + 1.0)) } else { growth })
            .min(1.0);
        };
        for at in 0..count.min(edges.len()) {
            let other = self.rng.u64(at as u64..edges.len() as u64) as usize;
            edges.swap(at, other);
        }
        edges.truncate(count);
        edges.sort_unstable();
        Ok(edges)
    }

    fn search(
        &mut self,
        mut drawn: Vec<(u32, Vec<u32>)>,
        edges: &mut Vec<[u32; 2]>,
    ) -> Result<(), Halt> {
        let Source::Hidden(searcher, tips) = &mut self.source else { return Ok(()) };
        drawn.retain(|(_, list)| !list.is_empty());
        find_tipping_points(searcher, drawn.iter().map(|(vertex, _)| *vertex), tips)?;
        self.density.restart();
        let mut scans = Vec::new();
        for (vertex, mut list) in drawn {
            let Some(tip) = tips[vertex as usize].flatten() else { continue };
            if let Ok(at) = list.binary_search(&tip.pivot) {
                edges.push([vertex, list.remove(at)]);
            }
            let mut scan =
                Scan { tip, list, group: 0..0, holds_one: None, density: self.density.clone() };
            scans.extend(scan.start_group(0).then_some(scan));
        }
        let n = searcher.vertices;
        let mut answers = Vec::new();
        while !scans.is_empty() {
            answers.clear();
            ask_all(
                searcher.oracle,
                scans
                    .iter()
                    .map(|scan| scan.probe(n))
                    .filter(|probe| probe.known_answer().is_none()),
                &mut answers,
            )?;
            let mut answers = answers.iter().copied();
            scans.retain_mut(|scan| {
                let answer = scan.probe(n).known_answer().or_else(|| answers.next());
                scan.advance(answer, edges, &mut self.density)
            });
        }
        Ok(())
    }
}

fn find_tipping_points(
    searcher: &mut Searcher<'_>,
    vertices: impl Iterator<Item = u32>,
    tips: &mut [Option<Option<TippingPoint>>],
) -> Result<(), Halt> {
    let prober = searcher.prober();
    let unknown = vertices.filter(|&vertex| tips[vertex as usize].is_none());
    let find = async |vertex: u32| Ok((vertex, prober.tipping_point_if_any(vertex).await?));
    for (vertex, tip) in prober.run_each(unknown, find)? {
        tips[vertex as usize] = Some(tip);
    }
    Ok(())
}

/// One vertex's search through its drawn list, a question at a time.
struct Scan {
    tip: TippingPoint,
    list: Vec<u32>,
    /// The part of the list that is asked about next.
    group: Range<usize>,
    /// Once a group has a neighbour: where it began, and the end of the part that has the first.
    holds_one: Option<(usize, usize)>,
    density: Density,
}

impl Scan {
    /// Says whether any of the list is left.
    fn start_group(&mut self, start: usize) -> bool {
        let inside = self.list.partition_point(|&vertex| vertex < self.tip.prefix);
        let remaining = if start < inside { inside } else { self.list.len() } - start;
        self.group = start..start + self.density.group(remaining as u32) as usize;
        self.holds_one = None;
        remaining > 0
    }

    fn probe(&self, vertices: u32) -> Probe<'_> {
        self.tip
            .probe(vertices, self.tip.half_of(self.list[self.group.start]))
            .flipping(&self.list[self.group.clone()])
    }

    fn advance(
        &mut self,
        answer: Option<Ordering>,
        edges: &mut Vec<[u32; 2]>,
        shared: &mut Density,
    ) -> bool {
        let Range { start, end } = self.group;
        let (origin, rest) =
            match (answer == Some(self.tip.half_of(self.list[start]).tipped()), self.holds_one) {
                (true, holds_one) => (holds_one.map_or(start, |(origin, _)| origin), start..end),
                (false, Some((origin, last))) => (origin, end..last),
                (false, None) => {
                    for density in [&mut self.density, shared].into_iter() {
                        density.miss((end - start) as u32);
                    }
                    return self.start_group(end);
                }
            };
        if rest.len() > 1 {
            self.group = rest.start..rest.start + rest.len() / 2;
            self.holds_one = Some((origin, rest.end));
            return true;
        }
        edges.push([self.tip.vertex, self.list[rest.start]]);
        for density in [&mut self.density, shared].into_iter() {
            density.hit((rest.end - origin) as u32);
        }
        self.start_group(rest.end)
    }
}
