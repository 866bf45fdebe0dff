//! Dinic's maximum flow.

use cmpopt_cancel::checkpoint;
use cmpopt_kernels::graph::Buckets;

/// The level of a node that is not reached.
const UNREACHED: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
struct Arc {
    head: u32,
    /// The position of its reverse.
    reverse: u32,
    spare: i64,
}

#[derive(Clone)]
pub(crate) struct Network {
    /// Those out of node `v` are `starts[v]..starts[v + 1]`, so that a search reads them in one sweep.
    arcs: Vec<Arc>,
    starts: Vec<u32>,
    /// Pairs of opposite arcs that are not yet in place, each as its tail and its capacity.
    added: Vec<[(u32, i64); 2]>,
}

impl Network {
    pub fn new(nodes: usize) -> Self {
        Self { arcs: Vec::new(), starts: vec![0; nodes + 1], added: Vec::new() }
    }

    pub fn connect(&mut self, u: usize, v: usize, forward: i64, backward: i64) {
        self.added.push([(u as u32, forward), (v as u32, backward)]);
    }

    /// Sends as much more flow as fits, and returns that amount.
    pub fn saturate(&mut self, source: usize, sink: usize) -> i64 {
        self.arrange();
        let mut total = 0;
        loop {
            // Levels count from the sink, so every arc down a level leads there.
            let levels = self.search(sink, |arc| self.arcs[arc.reverse as usize].spare > 0);
            if levels[source] == UNREACHED {
                return total;
            }
            total += self.block(source, sink, &levels);
        }
    }

    /// Whether spare capacity reaches each node: one side of a minimum cut, once the network is
    /// saturated.
    pub fn reached(&self, source: usize) -> Vec<bool> {
        debug_assert!(self.added.is_empty());
        self.search(source, |arc| arc.spare > 0)
            .into_iter()
            .map(|level| level != UNREACHED)
            .collect()
    }

    /// Sends a flow that blocks every shortest path.
    fn block(&mut self, source: usize, sink: usize, levels: &[u32]) -> i64 {
        let mut untried = self.starts.clone();
        let mut path: Vec<usize> = Vec::new();
        let mut total = 0;
        loop {
            let at = path.last().map_or(source, |&arc| self.arcs[arc].head as usize);
            if at == sink {
                let amount = path.iter().map(|&arc| self.arcs[arc].spare).min().unwrap_or(0);
                for &arc in &path {
                    let reverse = self.arcs[arc].reverse as usize;
                    self.arcs[arc].spare -= amount;
                    self.arcs[reverse].spare += amount;
                }
                total += amount;
                path.truncate(path.iter().position(|&arc| self.arcs[arc].spare == 0).unwrap_or(0));
                continue;
            }
            let leads_on = |arc: &u32| {
                let Arc { head, spare, .. } = self.arcs[*arc as usize];
                spare > 0 && levels[head as usize] == levels[at] - 1
            };
            let next = (untried[at]..self.starts[at + 1]).find(leads_on);
            untried[at] = next.unwrap_or(self.starts[at + 1]);
            if let Some(arc) = next {
                path.push(arc as usize);
            } else if let Some(arc) = path.pop() {
                untried[self.arcs[self.arcs[arc].reverse as usize].head as usize] += 1;
            } else {
                return total;
            }
        }
    }

    /// Each node's distance from `start` along the arcs that are `open`.
    fn search(&self, start: usize, open: impl Fn(&Arc) -> bool) -> Vec<u32> {
        checkpoint();
        let mut levels = vec![UNREACHED; self.starts.len() - 1];
        levels[start] = 0;
        let mut queue = vec![start];
        let mut searched = 0;
        while let Some(&node) = queue.get(searched) {
            searched += 1;
            for arc in &self.arcs[self.starts[node] as usize..self.starts[node + 1] as usize] {
                if levels[arc.head as usize] == UNREACHED && open(arc) {
                    levels[arc.head as usize] = levels[node] + 1;
                    queue.push(arc.head as usize);
                }
            }
        }
        levels
    }

    /// Sorts the added arcs in among the others.
    fn arrange(&mut self) {
        let mut pairs = std::mem::take(&mut self.added);
        for (_, arc) in (0..).zip(&self.arcs).filter(|(at, arc)| *at < arc.reverse) {
            let reverse = self.arcs[arc.reverse as usize];
            pairs.push([(reverse.head, arc.spare), (arc.head, reverse.spare)]);
        }
        let halves = pairs.as_flattened();
        let nodes = self.starts.len() - 1;
        let by_tail = Buckets::new(nodes, halves.iter().map(|half| half.0).zip(0u32..));
        for node in 0..nodes {
            self.starts[node + 1] = self.starts[node] + by_tail.get(node as u32).len() as u32;
        }
        let order = by_tail.into_items();
        let mut positions = vec![0; order.len()];
        for (position, &half) in (0..).zip(&order) {
            positions[half as usize] = position;
        }
        let arc = |half: usize| Arc {
            head: halves[half ^ 1].0,
            reverse: positions[half ^ 1],
            spare: halves[half].1,
        };
        self.arcs = order.into_iter().map(|half| arc(half as usize)).collect();
    }
}
