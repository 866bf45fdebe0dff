//! Sorted neighbour lists in one array, built by counting.
//!
//! Scattering arcs straight to their rows would miss the cache on each. So they first go to blocks of
//! consecutive rows, in a few streams, and each block is then counted into rows within the cache. Both
//! steps run in the caller's rayon pool.

use rayon::prelude::*;

use super::Buckets;

/// About how many edges a block of rows has.
const BLOCK_EDGES: usize = 1 << 15;
/// More streams than this would not stay in the cache themselves.
const MAX_BLOCKS: usize = 1024;
/// How many edges one task sends to their blocks.
const PART_EDGES: usize = 1 << 18;

/// The distinct neighbours of each vertex, ascending. No vertex is its own.
#[derive(Clone, Debug)]
pub struct SortedRows {
    starts: Vec<usize>,
    neighbours: Vec<u32>,
}

impl SortedRows {
    /// Each edge is in the rows of both of its ends, which must be below `vertices`.
    pub fn symmetric(vertices: usize, edges: &[[u32; 2]]) -> Self {
        Self::new(vertices, edges, |[u, v]| [[u, v], [v, u]])
    }

    /// Each edge is in the row of its lower end alone.
    pub fn upper(vertices: usize, edges: &[[u32; 2]]) -> Self {
        Self::new(vertices, edges, |[u, v]| [[u.min(v), u.max(v)]])
    }

    /// The neighbours of one vertex.
    #[inline]
    pub fn row(&self, vertex: u32) -> &[u32] {
        &self.neighbours[self.starts[vertex as usize]..self.starts[vertex as usize + 1]]
    }

    /// Replaces `pairs` with each vertex and each of its neighbours, ascending.
    pub fn write_pairs(&self, pairs: &mut Vec<[u32; 2]>) {
        pairs.clear();
        for vertex in 0..self.starts.len() as u32 - 1 {
            pairs.extend(self.row(vertex).iter().map(|&neighbour| [vertex, neighbour]));
        }
    }

    fn new<const N: usize>(
        vertices: usize,
        edges: &[[u32; 2]],
        arcs_of: impl Fn([u32; 2]) -> [[u32; 2]; N] + Sync,
    ) -> Self {
        let wanted_blocks = (edges.len() / BLOCK_EDGES).clamp(1, MAX_BLOCKS);
        let block_rows = vertices.div_ceil(wanted_blocks).next_power_of_two();
        let blocks = vertices.div_ceil(block_rows);
        let to_blocks = |part: &[[u32; 2]]| {
            let arcs = part.iter().filter(|[u, v]| u != v).flat_map(|&edge| arcs_of(edge));
            Buckets::new(
                blocks,
                arcs.map(|arc| ((arc[0] as usize >> block_rows.ilog2()) as u32, arc)),
            )
        };
        // A small graph starts no thread.
        let is_small = edges.len() <= PART_EDGES;
        let parts: Vec<Buckets<[u32; 2]>> = if is_small {
            vec![to_blocks(edges)]
        } else {
            edges.par_chunks(PART_EDGES).map(to_blocks).collect()
        };

        let size = |block: usize| parts.iter().map(|part| part.get(block as u32).len()).sum();
        let sizes: Vec<usize> = (0..blocks).map(size).collect();
        let mut neighbours = vec![0; sizes.iter().sum()];
        // Until the blocks are joined, each row's end counts from the start of its block.
        let mut starts = vec![0; vertices + 1];
        let mut rest = &mut neighbours[..];
        let mut tasks = Vec::new();
        for (block, ends) in starts[1..].chunks_mut(block_rows).enumerate() {
            let room = rest.split_off_mut(..sizes[block]).expect("the sizes add up");
            tasks.push(Block {
                parts: &parts,
                block: block as u32,
                first_row: block * block_rows,
                ends,
                room,
            });
        }
        if is_small {
            tasks.into_iter().for_each(Block::fill);
        } else {
            tasks.into_par_iter().for_each(Block::fill);
        }

        let mut read = 0;
        let mut written = 0;
        for (ends, size) in starts[1..].chunks_mut(block_rows).zip(sizes) {
            let kept = ends[ends.len() - 1];
            if read != written {
                neighbours.copy_within(read..read + kept, written);
            }
            ends.iter_mut().for_each(|end| *end += written);
            read += size;
            written += kept;
        }
        neighbours.truncate(written);
        Self { starts, neighbours }
    }
}

/// Some consecutive rows, and the room for them.
struct Block<'a> {
    parts: &'a [Buckets<[u32; 2]>],
    block: u32,
    first_row: usize,
    ends: &'a mut [usize],
    room: &'a mut [u32],
}

impl Block<'_> {
    fn fill(self) {
        let Self { parts, block, first_row, ends, room } = self;
        let arcs = || parts.iter().flat_map(|part| part.get(block));
        arcs().for_each(|&[row, _]| ends[row as usize - first_row] += 1);
        let mut total = 0;
        for end in &mut *ends {
            total += std::mem::replace(end, total);
        }
        // Each entry moves from its row's start to its end.
        arcs().for_each(|&[row, neighbour]| {
            let next = &mut ends[row as usize - first_row];
            room[*next] = neighbour;
            *next += 1;
        });

        let mut start = 0;
        let mut kept = 0;
        for end in ends {
            let row = start..*end;
            start = *end;
            if kept == row.start && room[row.clone()].is_sorted_by(|a, b| a < b) {
                kept = row.end;
                continue;
            }
            room[row.clone()].sort_unstable();
            let first = kept;
            for at in row {
                if kept == first || room[kept - 1] != room[at] {
                    room[kept] = room[at];
                    kept += 1;
                }
            }
            *end = kept;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_are_those_that_sorting_gives() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (vertices, count) in
            [(0, 0), (1, 3), (7, 40), (300, 70_000), (5000, 600_000), (900_001, 300_000)]
        {
            let edges: Vec<[u32; 2]> =
                (0..count).map(|_| [rng.u32(..vertices), rng.u32(..vertices)]).collect();
            let both_ways = edges.iter().flat_map(|&[u, v]| [[u, v], [v, u]]);
            let mut expected: Vec<[u32; 2]> = both_ways.filter(|[u, v]| u != v).collect();
            expected.sort_unstable();
            expected.dedup();
            let mut pairs = Vec::new();
            SortedRows::symmetric(vertices as usize, &edges).write_pairs(&mut pairs);
            assert!(pairs == expected, "{vertices} vertices");
            SortedRows::upper(vertices as usize, &edges).write_pairs(&mut pairs);
            expected.retain(|[u, v]| u < v);
            assert!(pairs == expected, "{vertices} vertices");
        }
    }
}
