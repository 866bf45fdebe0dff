//! Sorted neighbour lists in one array, built by counting.
//!
//! Scattering arcs straight to their rows would miss the cache on each. So they first go to blocks of
//! consecutive rows, in a few streams, and each block is then counted into rows within the cache. Both
//! steps run in the caller's rayon pool.

use cmpopt_cancel::in_pool;
use rayon::prelude::*;

use super::prefer_huge_pages;

/// About how many edges a block of rows has.
const BLOCK_EDGES: usize = 1 << 15;
/// More streams than this would not stay in the cache themselves.
const MAX_BLOCKS: usize = 1024;
/// A row's place in its block is a `u16`.
const MAX_BLOCK_ROWS: usize = 1 << 16;
/// The fewest edges that are worth a thread.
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
        if !is_simple(edges) {
            return Self::new(vertices, edges, |[u, v]| [[u, v], [v, u]], &[]);
        }
        // The edges are then the later part of each row as they stand.
        Self::new(vertices, edges, |[u, v]| [[v, u]], edges)
    }

    /// Each edge is in the row of its lower end alone.
    pub fn upper(vertices: usize, edges: &[[u32; 2]]) -> Self {
        Self::new(vertices, edges, |[u, v]| [[u.min(v), u.max(v)]], &[])
    }

    /// The neighbours of one vertex.
    #[inline]
    pub fn row(&self, vertex: u32) -> &[u32] {
        &self.neighbours[self.starts[vertex as usize]..self.starts[vertex as usize + 1]]
    }

    /// The length of all rows together.
    pub fn arcs(&self) -> usize {
        self.neighbours.len()
    }

    /// Replaces `pairs` with each vertex and each of its neighbours, ascending.
    pub fn write_pairs(&self, pairs: &mut Vec<[u32; 2]>) {
        const PART_ROWS: usize = 1 << 14;
        pairs.resize(self.arcs(), [0; 2]);
        let vertices = self.starts.len() - 1;
        let mut rest = &mut pairs[..];
        let mut tasks = Vec::new();
        for first in (0..vertices).step_by(PART_ROWS) {
            let end = vertices.min(first + PART_ROWS);
            let room = rest.split_off_mut(..self.starts[end] - self.starts[first]);
            tasks.push((first as u32..end as u32, room.expect("the sizes add up")));
        }
        map(self.arcs() <= PART_EDGES, tasks, |(vertices, mut room)| {
            for vertex in vertices {
                let row = self.row(vertex);
                let own = room.split_off_mut(..row.len()).expect("the sizes add up");
                for (pair, &neighbour) in own.iter_mut().zip(row) {
                    *pair = [vertex, neighbour];
                }
            }
        });
    }

    /// `later` is ascending, and lists neighbours that come after all others of their row.
    fn new<const N: usize>(
        vertices: usize,
        edges: &[[u32; 2]],
        arcs_of: impl Fn([u32; 2]) -> [[u32; 2]; N] + Sync,
        later: &[[u32; 2]],
    ) -> Self {
        let wanted_blocks = (edges.len() / BLOCK_EDGES).clamp(1, MAX_BLOCKS);
        let block_rows = vertices.div_ceil(wanted_blocks).next_power_of_two().min(MAX_BLOCK_ROWS);
        let blocks = vertices.div_ceil(block_rows);
        let shift = block_rows.ilog2();
        // A small graph starts no thread.
        let is_small = edges.len() <= PART_EDGES;
        let threads = if is_small { 1 } else { rayon::current_num_threads() };
        let parts: Vec<&[[u32; 2]]> =
            edges.chunks(edges.len().div_ceil(threads).max(PART_EDGES)).collect();

        let counts = map(is_small, parts.clone(), |part| {
            let mut counts = vec![0; blocks];
            for &edge in part.iter().filter(|[u, v]| u != v) {
                for [row, _] in arcs_of(edge).into_iter() {
                    counts[row as usize >> shift] += 1;
                }
            }
            counts
        });
        let scattered: Vec<usize> =
            (0..blocks).map(|block| counts.iter().map(|part| part[block]).sum()).collect();
        let later_from =
            |block: usize| later.partition_point(|arc| (arc[0] as usize) < block << shift);
        let later: Vec<_> =
            (0..blocks).map(|block| &later[later_from(block)..later_from(block + 1)]).collect();
        let sizes: Vec<usize> =
            scattered.iter().zip(&later).map(|(count, later)| count + later.len()).collect();

        // Each arc goes to its block's share of the result, and its row to the same place in `rows`.
        let mut neighbours = vec![0; sizes.iter().sum()];
        let mut rows = vec![0u16; scattered.iter().sum()];
        prefer_huge_pages(&mut neighbours);
        prefer_huge_pages(&mut rows);
        let mut rest = Arcs { rows: &mut rows, neighbours: &mut neighbours };
        let mut streams: Vec<Vec<_>> = parts.iter().map(|_| Vec::new()).collect();
        for block in 0..blocks {
            for (streams, counts) in streams.iter_mut().zip(&counts) {
                let Arcs { rows, neighbours } = rest.split_off(counts[block], 0);
                streams.push(rows.iter_mut().zip(neighbours));
            }
            rest.split_off(0, later[block].len());
        }
        map(is_small, parts.into_iter().zip(streams).collect(), |(part, mut streams)| {
            for &edge in part.iter().filter(|[u, v]| u != v) {
                for [row, neighbour] in arcs_of(edge) {
                    let slot =
                        streams[row as usize >> shift].next().expect("the arcs were counted");
                    *slot.0 = (row as usize & (block_rows - 1)) as u16;
                    *slot.1 = neighbour;
                }
            }
        });

        // Until the blocks are joined, each row's end counts from the start of its block.
        let mut starts = vec![0; vertices + 1];
        prefer_huge_pages(&mut starts);
        let mut rest = Arcs { rows: &mut rows, neighbours: &mut neighbours };
        let shares = scattered
            .into_iter()
            .zip(later)
            .map(|(count, later)| (rest.split_off(count, later.len()), later));
        let tasks = starts[1..].chunks_mut(block_rows).zip(shares).collect();
        map(is_small, tasks, |(ends, (arcs, later))| arcs.into_rows(later, block_rows - 1, ends));

        let mut read = 0;
        let mut written = 0;
        for (ends, size) in starts[1..].chunks_mut(block_rows).zip(sizes) {
            let kept = ends[ends.len() - 1];
            if read != written {
                neighbours.copy_within(read..read + kept, written);
            }
            for end in ends.iter_mut() {
                *end += written;
            }
            read += size;
            written += kept;
        }
        neighbours.truncate(written);
        Self { starts, neighbours }
    }
}

/// Whether each edge `[u, v]` has `u < v`, and they ascend with no repeat.
pub fn is_simple(edges: &[[u32; 2]]) -> bool {
    let key = |&[u, v]: &[u32; 2]| u64::from(u) << 32 | u64::from(v);
    let holds = |pair: &[[u32; 2]]| (key(&pair[0]) < key(&pair[1])) & (pair[1][0] < pair[1][1]);
    let is_sorted = match edges.len() <= PART_EDGES {
        true => edges.windows(2).all(holds),
        false => in_pool(|_| edges.par_windows(2).all(holds)),
    };
    is_sorted && edges.first().is_none_or(|[u, v]| u < v)
}

fn map<T: Send, R: Send>(
    is_small: bool,
    tasks: Vec<T>,
    work: impl Fn(T) -> R + Sync + Send,
) -> Vec<R> {
    if is_small {
        tasks.into_iter().map(work).collect()
    } else {
        in_pool(|relay| tasks.into_par_iter().map(|task| relay.task(|| work(task))).collect())
    }
}

/// Arcs in no order, each with its row's place in its block.
struct Arcs<'a> {
    rows: &'a mut [u16],
    neighbours: &'a mut [u32],
}

impl Arcs<'_> {
    /// The first `count` arcs, with `spare` room for more neighbours.
    fn split_off(&mut self, count: usize, spare: usize) -> Self {
        Self {
            rows: self.rows.split_off_mut(..count).expect("the sizes add up"),
            neighbours: self.neighbours.split_off_mut(..count + spare).expect("the sizes add up"),
        }
    }

    /// Sorts one block into rows without repeats, and leaves where each `ends`. The `mask` turns a
    /// vertex into its place in the block.
    fn into_rows(self, later: &[[u32; 2]], mask: usize, ends: &mut [usize]) {
        let Self { rows, neighbours: room } = self;
        for &row in rows.iter() {
            ends[usize::from(row)] += 1;
        }
        let runs: Vec<_> = later
            .chunk_by(|a, b| a[0] == b[0])
            .map(|run| (run[0][0] as usize & mask, run))
            .collect();
        for &(row, run) in runs.iter() {
            ends[row] += run.len();
        }
        let mut total = 0;
        for end in &mut *ends {
            total += std::mem::replace(end, total);
        }
        // Each entry moves from its row's start to its end.
        let unsorted = room[..rows.len()].to_vec();
        for (&row, neighbour) in rows.iter().zip(unsorted) {
            let next = &mut ends[usize::from(row)];
            room[*next] = neighbour;
            *next += 1;
        }
        for &(row, run) in &runs {
            for (slot, arc) in room[ends[row]..].iter_mut().zip(run) {
                *slot = arc[1];
            }
            ends[row] += run.len();
        }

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
            assert!(pairs.iter().eq(expected.iter().filter(|[u, v]| u < v)) && is_simple(&pairs));
            SortedRows::symmetric(vertices as usize, &pairs).write_pairs(&mut pairs);
            assert!(pairs == expected, "{vertices} vertices");
        }
    }
}
