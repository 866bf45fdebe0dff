//! The adjacency matrix, one bit per entry.

use std::ops::Range;

use bytemuck::Zeroable;

use super::popcount::{self, Rows};
use super::vertex_set::{Block, VertexSet};
use crate::backend::{Backend, Level};

#[derive(Clone, Debug)]
pub(super) struct BitMatrix {
    blocks: Vec<Block>,
    stride: usize,
    backend: Backend,
}

impl BitMatrix {
    pub fn new(vertices: usize, edges: &[[u32; 2]], backend: Backend) -> Self {
        let stride = vertices.div_ceil(Block::BITS);
        let mut blocks = vec![Block::zeroed(); vertices * stride];
        let words: &mut [u64] = bytemuck::cast_slice_mut(&mut blocks);
        for &[u, v] in edges.iter().filter(|[u, v]| u != v) {
            words[u as usize * stride * 8 + v as usize / 64] |= 1 << (v % 64);
            words[v as usize * stride * 8 + u as usize / 64] |= 1 << (u % 64);
        }
        Self { blocks, stride, backend }
    }

    pub fn backend(&self) -> Backend {
        self.backend
    }

    pub fn degree(&self, vertex: u32) -> u32 {
        self.rows(&[vertex]).get(0).iter().flat_map(|block| block.0).map(u64::count_ones).sum()
    }

    /// The number of pairs of a vertex of `from` and a neighbour of it in `set`.
    #[inline]
    pub fn edges_into(&self, from: &[u32], set: &VertexSet) -> u64 {
        self.count(from, set, 0..self.stride)
    }

    /// Twice the number of edges within `set`, whose ascending `members` are given. The matrix is
    /// symmetric, so this reads each row only up to the block that holds the diagonal.
    pub fn ends_within(&self, members: &[u32], set: &VertexSet) -> u64 {
        let block = |vertex: u32| vertex as usize / Block::BITS;
        let mut rest = members;
        let band = |own: usize| {
            let band;
            (band, rest) = rest.split_at(rest.partition_point(|&vertex| block(vertex) == own));
            2 * self.count(band, set, 0..own + 1) - self.count(band, set, own..own + 1)
        };
        (0..self.stride).map(band).sum()
    }

    #[inline]
    fn count(&self, from: &[u32], set: &VertexSet, columns: Range<usize>) -> u64 {
        let blocks = &self.blocks[columns.start..];
        let (rows, mask) =
            (Rows { blocks, width: columns.len(), ..self.rows(from) }, &set.blocks()[columns]);
        match self.backend.0 {
            Level::Portable => popcount::portable(rows, mask),
            // SAFETY: a `Backend` at this level exists only if the CPU has AVX2.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { super::x86::avx2(rows, mask) },
            // SAFETY: a `Backend` at this level exists only if the CPU has AVX-512 F and BW.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 | Level::Avx512Ifma => unsafe { super::x86::avx512(rows, mask) },
        }
    }

    pub fn read_rows(&self, from: &[u32]) -> u64 {
        let rows = self.rows(from);
        match Backend::best().0 {
            Level::Portable => {
                rows.iter().flatten().flat_map(|block| block.0).fold(0, |all, word| all | word)
            }
            // SAFETY: as in `edges_into`.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { super::x86::read_avx2(rows) },
            // SAFETY: as in `edges_into`.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 | Level::Avx512Ifma => unsafe { super::x86::read_avx512(rows) },
        }
    }

    #[inline]
    fn rows<'a>(&'a self, vertices: &'a [u32]) -> Rows<'a> {
        Rows { blocks: &self.blocks, stride: self.stride, width: self.stride, vertices }
    }
}
