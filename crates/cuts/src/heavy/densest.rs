//! The exact densest subgraph, by Goldberg's cuts under Dinkelbach's iteration.

use crate::offline::Network;

pub(super) fn solve(vertices: usize, edges: &[[u32; 2]]) -> Vec<u32> {
    let mut edges = edges.to_vec();
    loop {
        let mut set = edges.as_flattened().to_vec();
        set.sort_unstable();
        set.dedup();
        let mut degrees = vec![0; vertices];
        for &end in edges.as_flattened().iter() {
            degrees[end as usize] += 1;
        }
        // A vertex whose degree is below the density so far is in no densest subgraph.
        let size = set.len() as i64;
        let count = edges.len() as i64;
        edges.retain(|ends| ends.iter().all(|&end| degrees[end as usize] * size >= count));
        if (edges.len() as i64) < count {
            continue;
        }
        // A cut's source side S maximises size · edges(S) − count · |S|, and holds the optimum.
        let mut network = Network::new(vertices + 2);
        let source = vertices;
        let sink = vertices + 1;
        for &[u, v] in edges.iter() {
            network.connect(u as usize, v as usize, size, size);
        }
        for &vertex in &set {
            match degrees[vertex as usize] * size - 2 * count {
                excess @ 1.. => network.connect(source, vertex as usize, excess, 0),
                deficit => network.connect(vertex as usize, sink, -deficit, 0),
            }
        }
        network.saturate(source, sink);
        let reached = network.reached(source);
        edges.retain(|ends| ends.iter().all(|&end| reached[end as usize]));
        if edges.is_empty() {
            return set;
        }
    }
}
