//! Simple graphs and k-cores.

use super::{EdgeList, Names};
use crate::text::plural;
use crate::{Decimal, InputError};

impl EdgeList {
    /// The simple undirected graph: no weights, loops or repeats, and edges `[u, v]` with `u < v`
    /// in ascending order. What is dropped is noted.
    pub fn into_simple(mut self) -> Self {
        if self.weights.take().is_some() {
            self.notes.push("weights ignored".into());
        }
        let listed = self.edges.len();
        self.edges.retain(|[u, v]| u != v);
        let proper = self.edges.len();
        self.edges.iter_mut().for_each(|edge| edge.sort_unstable());
        self.edges.sort_unstable_by_key(|&[u, v]| u64::from(u) << 32 | u64::from(v));
        self.edges.dedup();
        self.note_dropped(listed - proper, proper - self.edges.len());
        Self { undirected: true, ..self }
    }

    /// The weighted undirected graph, with edges `[u, v]` with `u < v` in ascending order, and with
    /// `abs` no negative weight. Loops are dropped and parallel edges add up, but an edge that is
    /// listed in both directions with one weight counts once. Missing weights are one.
    pub fn into_weighted(mut self, abs: bool) -> Result<Self, InputError> {
        let weight = |at: usize| {
            self.weights
                .as_ref()
                .map_or(Decimal::new(1, 0), |all| if abs { all[at].abs() } else { all[at] })
        };
        let proper = self.edges.iter().enumerate().filter(|(_, [u, v])| u != v);
        let mut arcs: Vec<_> =
            proper.map(|(at, &[u, v])| ([u.min(v), u.max(v)], u > v, weight(at))).collect();
        arcs.sort_by_key(|arc| arc.0);
        let (mut edges, mut weights) = (Vec::new(), Vec::new());
        for parallel in arcs.chunk_by(|a, b| a.0 == b.0) {
            let sum = |backward| {
                parallel
                    .iter()
                    .filter(|arc| arc.1 == backward)
                    .try_fold(Decimal::default(), |sum, arc| sum.checked_add(arc.2))
            };
            let total = sum(false).zip(sum(true)).and_then(|(there, back)| {
                if there == back { Some(there) } else { there.checked_add(back) }
            });
            edges.push(parallel[0].0);
            weights.push(total.ok_or_else(|| {
                InputError::new("parallel edges add up past the limit of 38 digits")
            })?);
        }
        self.note_dropped(self.edges.len() - arcs.len(), arcs.len() - edges.len());
        Ok(Self { edges, weights: Some(weights), undirected: true, ..self })
    }

    fn note_dropped(&mut self, loops: usize, repeats: usize) {
        if loops > 0 {
            self.notes.push(format!("{} dropped", plural(loops, "loop")));
        }
        if repeats > 0 {
            self.notes.push(format!("{} merged", plural(repeats, "repeated edge")));
        }
    }

    /// The largest connected component of the `k`-core, with vertices and edges in their old order
    /// and numbered afresh. Degrees count distinct neighbours, in either direction.
    pub fn into_core(self, k: usize) -> Self {
        let mut neighbours = vec![Vec::new(); self.vertices];
        for &[u, v] in self.edges.iter().filter(|[u, v]| u != v) {
            neighbours[u as usize].push(v as usize);
            neighbours[v as usize].push(u as usize);
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup();
        }
        let mut degrees: Vec<usize> = neighbours.iter().map(Vec::len).collect();
        let mut peeled: Vec<usize> = (0..self.vertices).filter(|&v| degrees[v] < k).collect();
        while let Some(vertex) = peeled.pop() {
            for &other in &neighbours[vertex] {
                degrees[other] -= 1;
                if degrees[other] + 1 == k {
                    peeled.push(other);
                }
            }
        }
        let mut open: Vec<bool> = degrees.iter().map(|&degree| degree >= k).collect();
        let mut largest = Vec::new();
        for start in 0..self.vertices {
            let mut component = Vec::from_iter(std::mem::take(&mut open[start]).then_some(start));
            let mut next = 0;
            while let Some(&vertex) = component.get(next) {
                component
                    .extend(neighbours[vertex].iter().filter(|&&v| std::mem::take(&mut open[v])));
                next += 1;
            }
            if component.len() > largest.len() {
                largest = component;
            }
        }
        largest.sort_unstable();
        self.induced(&largest)
    }

    fn induced(self, kept: &[usize]) -> Self {
        let mut number = vec![None; self.vertices];
        (0..).zip(kept).for_each(|(new, &old)| number[old] = Some(new));
        let renumber = |&[u, v]: &[u32; 2]| Some([number[u as usize]?, number[v as usize]?]);
        let weights = self.weights.as_ref().map(|weights| {
            self.edges
                .iter()
                .zip(weights)
                .filter_map(|(edge, &w)| renumber(edge).map(|_| w))
                .collect()
        });
        let edges = self.edges.iter().filter_map(renumber).collect();
        let names = Names::Listed(kept.iter().map(|&v| self.name(v as u32).into_owned()).collect());
        Self { vertices: kept.len(), names, edges, weights, ..self }
    }
}
