//! Percolation: draw pairs of vertices, and group-test which of them are edges.
//!
//! Each pair is drawn at its lower end only. The searches of many vertices advance in step, so
//! that every round of their questions is one batch.

use cmpopt_core::driver::Halt;
use cmpopt_core::order::ask_all;
use cmpopt_kernels::graph::Buckets;
use fastrand::Rng;

use super::scan::Scan;
use super::thinning::{Partners, Thinning};
use crate::reconstruct::recover;
use crate::search::{CutOracle, Density, Searcher, TippingPoint};

/// The most vertices whose searches share batches.
const BATCH_VERTICES: usize = 1024;

/// The pairs whose ends differ in `apart` and agree in `within`, whose labels are at most n.
#[derive(Clone, Copy)]
pub(crate) struct Pairs<'a> {
    pub apart: &'a [u32],
    pub within: &'a [u32],
}

enum Source<'o> {
    /// With each vertex's tipping point once it is known, which is `None` for an isolated one.
    Hidden(Box<Searcher<'o>>, Vec<Option<Option<TippingPoint>>>),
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
    pub fn new(oracle: &'o mut dyn CutOracle, vertices: usize, seed: u64) -> Result<Self, Halt> {
        let source = match crate::vertex_count(vertices)? {
            n @ 0..4 => Source::Known(recover(oracle, n)?),
            n => Source::Hidden(Box::new(Searcher::new(oracle, n)), vec![None; vertices]),
        };
        Ok(Self { vertices, rng: Rng::with_seed(seed), source, density: Density::new(8.0) })
    }

    /// Counts the next questions for `phase`.
    pub fn enter(&mut self, phase: &'static str) {
        if let Source::Hidden(searcher, _) = &mut self.source {
            searcher.oracle.enter(phase);
        }
    }

    /// Recovers the graph, after which every draw is free.
    pub fn read_whole(&mut self) -> Result<(), Halt> {
        if let Source::Hidden(searcher, _) = &mut self.source {
            searcher.oracle.enter("recovery");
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
        let partners = |vertex: u32, seed: u64| {
            let part: &[u32] = parts.get(pairs.within[vertex as usize]);
            let pool = &part[part.partition_point(|&other| other <= vertex)..];
            let own_label = pairs.apart[vertex as usize];
            (vertex, Partners { thinning: &thinning, seed, pool, labels: pairs.apart, own_label })
        };
        let mut edges = Vec::new();
        // Batches start small, so that the first ones can tell the rest what density to expect.
        let mut start = 0;
        let mut size = 4;
        while start < self.vertices {
            let end = self.vertices.min(start + size);
            let drawn =
                (start..end).map(|vertex| partners(vertex as u32, self.rng.u64(..))).collect();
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
            if probability == 1.0 {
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
        mut drawn: Vec<(u32, Partners<'_>)>,
        edges: &mut Vec<[u32; 2]>,
    ) -> Result<(), Halt> {
        let Source::Hidden(searcher, tips) = &mut self.source else { return Ok(()) };
        drawn.retain(|(_, partners)| partners.within(0..partners.pool.len()).next().is_some());
        find_tipping_points(searcher, drawn.iter().map(|(vertex, _)| *vertex), tips)?;
        self.density.restart();
        let mut scans = Vec::new();
        for (vertex, partners) in drawn {
            let Some(tip) = tips[vertex as usize].flatten() else { continue };
            scans.extend(Scan::new(tip, partners, self.density.clone(), edges));
        }
        let n = searcher.vertices;
        let mut answers = Vec::new();
        while !scans.is_empty() {
            answers.clear();
            ask_all(searcher.oracle, scans.iter().flat_map(|scan| scan.question(n)), &mut answers)?;
            let mut answers = answers.iter().copied();
            scans.retain_mut(|scan| {
                let answer = scan.question(n).err().or_else(|| answers.next());
                answer.is_some_and(|answer| scan.advance(answer, edges, &mut self.density))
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
