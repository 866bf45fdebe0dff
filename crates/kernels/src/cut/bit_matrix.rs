//! The adjacency matrix, one bit per entry.

use std::ops::Range;

use bytemuck::Zeroable;

use super::popcount::{self, Rows};
use super::vertex_set::{Block, VertexSet};
use crate::backend::{Backend, Level};

/// Calls a back end's version of a function of [`popcount`].
macro_rules! on {
    ($backend:expr, $function:ident $arguments:tt) => {
        match $backend.0 {
            Level::Portable => popcount::$function $arguments,
            // SAFETY: a `Backend` at this level exists only if the CPU has AVX2 and POPCNT.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { super::x86::avx2::$function $arguments },
            // SAFETY: a `Backend` at this level exists only if the CPU also has AVX-512 F and BW.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 | Level::Avx512Ifma => unsafe { super::x86::avx512::$function $arguments },
            // SAFETY: a `Backend` at this level exists only if the CPU has NEON.
            #[cfg(target_arch = "aarch64")]
            Level::Neon => unsafe { super::neon::$function $arguments },
        }
    };
}

#[derive(Clone, Debug)]
pub(super) struct BitMatrix {
    blocks: Vec<Block>,
    stride: usize,
    backend: Backend,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct BitRow<'m> {
    pub words: &'m [u64],
    backend: Backend,
}

impl BitRow<'_> {
    #[inline]
    pub fn shared_within(self, mask: &[u64], range: Range<u32>) -> u32 {
        let words = self.words;
        on!(self.backend, shared_within(words, mask, range))
    }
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

    #[inline]
    pub fn bit_row(&self, vertex: u32) -> BitRow<'_> {
        BitRow { words: bytemuck::cast_slice(self.row(vertex)), backend: self.backend }
    }

    pub fn degree(&self, vertex: u32) -> u32 {
        self.row(vertex).iter().flat_map(|block| block.0).map(u64::count_ones).sum()
    }

    #[inline]
    pub fn neighbours_in(&self, vertex: u32, set: &VertexSet) -> u64 {
        let row = self.row(vertex);
        let mask = set.blocks();
        on!(self.backend, shared(row, mask))
    }

    /// Twice the number of edges within `set`, whose ascending `members` are given.
    pub fn ends_within(&self, members: &[u32], set: &VertexSet) -> u64 {
        let count = |band: Rows<'_>| {
            let mask = &set.blocks()[..band.width];
            on!(self.backend, mirrored(band, mask))
        };
        self.bands(members).map(count).sum()
    }

    /// Loads the blocks that [`ends_within`](Self::ends_within) reads.
    pub fn read_rows(&self, members: &[u32]) -> u64 {
        self.bands(members).fold(0, |all, band| all ^ on!(Backend::best(), read(band)))
    }

    /// The rows of ascending vertices, each up to the block that holds the diagonal, by width.
    /// The matrix is symmetric, so the rest of a row adds nothing.
    fn bands<'a>(&'a self, mut rest: &'a [u32]) -> impl Iterator<Item = Rows<'a>> {
        (1..=self.stride).map(move |width| {
            let vertices;
            (vertices, rest) =
                rest.split_at(rest.partition_point(|&v| (v as usize) < width * Block::BITS));
            Rows { blocks: &self.blocks, stride: self.stride, width, vertices }
        })
    }

    #[inline]
    fn row(&self, vertex: u32) -> &[Block] {
        &self.blocks[vertex as usize * self.stride..][..self.stride]
    }
}
