//! Weighted graphs under contraction, by maximum-adjacency orderings (Nagamochi and Ibaraki).
//!
//! A partition is a label for each vertex, numbered from zero without gaps.

use cmpopt_cancel::checkpoint;
use cmpopt_kernels::graph::{Buckets, Components, join_by_ordering};

#[derive(Clone)]
pub(crate) struct Multigraph {
    pub vertices: usize,
    pub edges: Vec<([u32; 2], u64)>,
}

fn parts(labels: &[u32]) -> usize {
    labels.iter().filter(|&&label| label != u32::MAX).max().map_or(0, |&most| most as usize + 1)
}

/// The coarsest partition that refines both, labelled in order of first appearance.
pub(crate) fn common_refinement(a: &[u32], b: &[u32]) -> Vec<u32> {
    let mut numbers = ahash::AHashMap::new();
    let number = |pair| {
        let next = numbers.len() as u32;
        *numbers.entry(pair).or_insert(next)
    };
    a.iter().zip(b).map(number).collect()
}

impl Multigraph {
    pub fn unweighted(vertices: usize, edges: &[[u32; 2]]) -> Self {
        Self { vertices, edges: edges.iter().map(|&edge| (edge, 1)).collect() }
    }

    pub fn rows(&self) -> Buckets<(u32, u64)> {
        Buckets::new(
            self.vertices,
            self.edges.iter().flat_map(|&([u, v], weight)| [(u, (v, weight)), (v, (u, weight))]),
        )
    }

    pub fn degrees(&self) -> Vec<u64> {
        let mut degrees = vec![0; self.vertices];
        for (ends, weight) in self.edges.iter() {
            for &end in ends.iter() {
                degrees[end as usize] += weight;
            }
        }
        degrees
    }

    /// One vertex for each label, with parallel edges merged. `u32::MAX` deletes a vertex.
    pub fn contract(&self, labels: &[u32]) -> Self {
        checkpoint();
        let vertices = parts(labels);
        let ends =
            self.edges.iter().map(|(ends, weight)| (ends.map(|end| labels[end as usize]), *weight));
        let kept = ends.filter(|([u, v], _)| u != v && *u.max(v) != u32::MAX);
        let by_low_end =
            Buckets::new(vertices, kept.map(|([u, v], weight)| (u.min(v), (u.max(v), weight))));
        let mut edges = Vec::<([u32; 2], u64)>::new();
        let mut slots = vec![usize::MAX; vertices];
        for low in 0..vertices as u32 {
            for &(high, weight) in by_low_end.get(low) {
                match edges.get_mut(slots[high as usize]).filter(|edge| edge.0[0] == low) {
                    Some(edge) => edge.1 += weight,
                    None => {
                        slots[high as usize] = edges.len();
                        edges.push(([low, high], weight));
                    }
                }
            }
        }
        Self { vertices, edges }
    }

    /// A partition that no cut of at most `threshold` splits a part of. If every degree is above
    /// the threshold, it has fewer parts than there are vertices.
    fn merge_above(&self, threshold: u64) -> Vec<u32> {
        self.merge_further(threshold, Components::new(self.vertices))
    }

    fn merge_further(&self, threshold: u64, mut merged: Components) -> Vec<u32> {
        checkpoint();
        let add_weight = |sum: &mut u64, weight: &u64| *sum += weight;
        join_by_ordering(&self.rows(), self.vertices, add_weight, &(threshold + 1), &mut merged);
        merged.labels()
    }

    /// Joins disjoint pairs in which one vertex has half of its weight to the other (Padberg and Rinaldi). To move it
    /// there makes no cut worse but its own. This halves a ring, of which an ordering merges only one edge.
    fn dominant_pairs(&self, degrees: &[u64]) -> Components {
        let mut pairs = Components::new(self.vertices);
        let mut is_paired = vec![false; self.vertices];
        for &(ends, weight) in &self.edges {
            let [u, v] = ends.map(|end| end as usize);
            if 2 * weight >= degrees[u].min(degrees[v]) && !is_paired[u] && !is_paired[v] {
                pairs.join(ends);
                is_paired[u] = true;
                is_paired[v] = true;
            }
        }
        pairs
    }

    /// Merges vertices for as long as that keeps every cut of at most `threshold`.
    pub fn keep_cuts(&self, threshold: u64) -> Vec<u32> {
        let merged = self.merge_above(threshold);
        if parts(&merged) == self.vertices {
            return merged;
        }
        let mut graph = self.contract(&merged);
        let mut labels = merged;
        loop {
            let merged = graph.merge_above(threshold);
            if parts(&merged) == graph.vertices {
                return labels;
            }
            for label in labels.iter_mut() {
                *label = merged[*label as usize];
            }
            graph = graph.contract(&merged);
        }
    }

    /// The weight and one side of a minimum cut, if there are two vertices.
    pub fn min_cut(&self) -> Option<(u64, Vec<u32>)> {
        let mut graph = self.clone();
        let mut labels = Vec::from_iter(0..self.vertices as u32);
        let mut best = None::<(u64, Vec<u32>)>;
        while graph.vertices > 1 {
            let degrees = graph.degrees();
            let (degree, part) = degrees.iter().copied().zip(0..).min()?;
            if best.as_ref().is_none_or(|best| degree < best.0) {
                best = Some((
                    degree,
                    (0..self.vertices as u32).filter(|&v| labels[v as usize] == part).collect(),
                ));
            }
            let Some(threshold) = best.as_ref()?.0.checked_sub(1) else { break };
            let merged = graph.merge_further(threshold, graph.dominant_pairs(&degrees));
            for label in labels.iter_mut() {
                *label = merged[*label as usize];
            }
            graph = graph.contract(&merged);
        }
        best
    }

    /// What is left connected after cuts of at most `threshold` are removed until none remains.
    pub fn strong_components(&self, threshold: u64) -> Vec<u32> {
        let mut labels = vec![0; self.vertices];
        let mut pieces = self.clone();
        loop {
            let split = pieces.split(threshold);
            if parts(&split) == parts(&labels) {
                return labels;
            }
            pieces.edges.retain(|([u, v], _)| split[*u as usize] == split[*v as usize]);
            labels = split;
        }
    }

    /// Removes some cuts of at most `threshold`, and at least one from each component with any.
    fn split(&self, threshold: u64) -> Vec<u32> {
        let mut graph = self.clone();
        let mut current = Vec::from_iter(0..self.vertices as u32);
        let mut labels = vec![u32::MAX; self.vertices];
        let mut count = 0;
        while graph.vertices > 0 {
            let rows = graph.rows();
            let mut degrees = graph.degrees();
            let mut peeled: Vec<u32> =
                (0..graph.vertices as u32).filter(|&v| degrees[v as usize] <= threshold).collect();
            let mut finals = vec![u32::MAX; graph.vertices];
            while let Some(vertex) = peeled.pop() {
                finals[vertex as usize] = count;
                count += 1;
                for &(other, weight) in rows.get(vertex) {
                    let before = degrees[other as usize];
                    degrees[other as usize] -= weight;
                    peeled.extend(
                        (before > threshold && before - weight <= threshold).then_some(other),
                    );
                }
            }
            let mut numbers = 0..;
            let mut next: Vec<u32> = finals
                .iter()
                .map(
                    |&label| if label == u32::MAX { numbers.next().unwrap_or(0) } else { u32::MAX },
                )
                .collect();
            let rest = graph.contract(&next);
            let merged = rest.merge_above(threshold);
            for at in next.iter_mut() {
                *at = merged.get(*at as usize).copied().unwrap_or(u32::MAX);
            }
            for (at, label) in
                current.iter_mut().zip(&mut labels).filter(|(at, _)| **at != u32::MAX)
            {
                *label = finals[*at as usize];
                *at = next[*at as usize];
            }
            graph = rest.contract(&merged);
        }
        labels
    }
}
