//! Simple graphs and k-cores.

use cmpopt_kernels::graph::{SortedRows, is_simple};

use super::{EdgeList, Names};
use crate::text::plural;
use crate::{Decimal, InputError};

impl EdgeList {
    /// The simple undirected graph: no weights, loops or repeats, and edges `[u, v]` with `u < v`
    /// in ascending order. What is dropped is noted.
    pub fn into_simple(mut self) -> Self {
        if self.weights.is_some() {
            self.notes.push("weights ignored".into());
        }
        self = self.without_weights();
        self.kinds.clear();
        let listed = self.edges.len();
        if !is_simple(&self.edges) {
            let rows = SortedRows::upper(self.vertices, &self.edges);
            let loops = match rows.arcs() == listed {
                true => 0,
                false => self.edges.iter().filter(|[u, v]| u == v).count(),
            };
            rows.write_pairs(&mut self.edges);
            self.note_dropped(loops, listed - loops - self.edges.len());
        }
        Self { undirected: true, ..self }
    }

    /// The same edges with no weights.
    pub fn without_weights(mut self) -> Self {
        self.reading.columns.clear();
        Self { weights: None, weight_doubt: None, ..self }
    }

    /// The same graph for a caller who sees only its edges and weights. Declared parallel edges then weigh 1 each, so
    /// that none is taken for a repeat. It fails if the file has weights that cannot be told.
    pub fn with_own_weights(mut self) -> Result<Self, InputError> {
        if self.has_weights_or_parallel_edges() && self.certain_weights()?.is_none() {
            self.weights = Some(vec![Decimal::whole(1); self.edges.len()]);
        }
        Ok(self)
    }

    pub(super) fn note_dropped(&mut self, loops: usize, repeats: usize) {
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
        let neighbours = SortedRows::symmetric(self.vertices, &self.edges);
        let row = |vertex: usize| neighbours.row(vertex as u32).iter().map(|&other| other as usize);
        let mut degrees: Vec<usize> = (0..self.vertices).map(|vertex| row(vertex).len()).collect();
        let mut peeled: Vec<usize> = (0..self.vertices).filter(|&v| degrees[v] < k).collect();
        while let Some(vertex) = peeled.pop() {
            for other in row(vertex) {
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
                component.extend(row(vertex).filter(|&v| std::mem::take(&mut open[v])));
                next += 1;
            }
            if component.len() > largest.len() {
                largest = component;
            }
        }
        largest.sort_unstable();
        self.induced(&largest)
    }

    fn induced(mut self, kept: &[usize]) -> Self {
        let mut number = vec![None; self.vertices];
        for (new, &old) in (0..).zip(kept) {
            number[old] = Some(new);
        }
        let renumber = |&[u, v]: &[u32; 2]| Some([number[u as usize]?, number[v as usize]?]);
        let renumbered = Vec::from_iter(self.edges.iter().map(renumber));
        self.retain(|edge| renumbered[edge].is_some());
        let edges = renumbered.into_iter().flatten().collect();
        let names = Names::Listed(kept.iter().map(|&v| self.name(v as u32).into_owned()).collect());
        Self { vertices: kept.len(), names, edges, ..self }
    }
}
