//! A graph as an embedder would keep it, with nothing of cmpopt's.

/// Compressed sparse rows.
pub struct Csr {
    starts: Vec<usize>,
    neighbours: Vec<u32>,
}

impl Csr {
    /// A simple graph with these `edges`.
    pub fn new(vertices: usize, edges: &[[u32; 2]]) -> Self {
        let mut arcs = Vec::from_iter(edges.iter().flat_map(|&[u, v]| [[u, v], [v, u]]));
        arcs.sort_unstable();
        let start = |vertex| arcs.partition_point(|arc| (arc[0] as usize) < vertex);
        let starts = (0..=vertices).map(start).collect();
        Self { starts, neighbours: arcs.iter().map(|arc| arc[1]).collect() }
    }

    /// The ascending neighbours of `vertex`.
    #[inline]
    pub fn row(&self, vertex: u32) -> &[u32] {
        &self.neighbours[self.starts[vertex as usize]..self.starts[vertex as usize + 1]]
    }
}
