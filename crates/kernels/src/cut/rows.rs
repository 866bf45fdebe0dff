//! Sorted neighbour lists in one array.

#[derive(Clone, Debug)]
pub(super) struct CompressedRows {
    starts: Vec<usize>,
    neighbours: Vec<u32>,
}

impl CompressedRows {
    pub fn new(vertices: usize, edges: &[[u32; 2]]) -> Self {
        let proper = || edges.iter().filter(|[u, v]| u != v);
        let mut starts = vec![0; vertices + 1];
        proper().flatten().for_each(|&end| starts[end as usize] += 1);
        for vertex in 0..vertices {
            starts[vertex + 1] += starts[vertex];
        }
        // Each row is filled from its end, which leaves `starts` at the beginnings.
        let mut neighbours = vec![0; starts[vertices]];
        for &[u, v] in proper().rev() {
            for (from, to) in [(u, v), (v, u)] {
                starts[from as usize] -= 1;
                neighbours[starts[from as usize]] = to;
            }
        }
        let mut kept = 0;
        for vertex in 0..vertices {
            let row = starts[vertex]..starts[vertex + 1];
            neighbours[row.clone()].sort_unstable();
            starts[vertex] = kept;
            for at in row {
                if kept == starts[vertex] || neighbours[kept - 1] != neighbours[at] {
                    neighbours[kept] = neighbours[at];
                    kept += 1;
                }
            }
        }
        starts[vertices] = kept;
        neighbours.truncate(kept);
        Self { starts, neighbours }
    }

    #[inline]
    pub fn row(&self, vertex: u32) -> &[u32] {
        &self.neighbours[self.starts[vertex as usize]..self.starts[vertex as usize + 1]]
    }
}
