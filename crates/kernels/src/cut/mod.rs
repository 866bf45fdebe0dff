//! Cut values and cut differences of a simple undirected graph.
//!
//! ```
//! use cmpopt_kernels::cut::{CutGraph, VertexSet};
//!
//! let square = CutGraph::new(4, &[[0, 1], [1, 2], [2, 3], [3, 0]])?;
//! assert_eq!(square.cut_value(&VertexSet::from_members(4, [0, 2])), 4);
//! # Ok::<(), cmpopt_kernels::cut::EndpointError>(())
//! ```

mod bit_matrix;
#[cfg(target_arch = "x86_64")]
mod carry_save;
#[cfg(target_arch = "aarch64")]
mod neon;
mod popcount;
mod row;
mod vertex_set;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::fmt;

use bitvec::slice::BitSlice;
use bitvec::store::BitStore;
use cmpopt_cancel::in_pool;
use rayon::prelude::*;

use crate::Backend;
use crate::graph::SortedRows;
use bit_matrix::BitMatrix;
pub use row::Row;
pub use vertex_set::VertexSet;

/// The bit matrix is chosen once one in this many of its entries is set. It then takes at most
/// twice the memory of compressed rows.
const DENSE_ONE_IN: u128 = 64;
/// The fewest rows that are worth another thread.
const PARALLEL_ROWS: usize = 1 << 14;

/// How a [`CutGraph`] stores its edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// One bit per pair of vertices, counted with this back end.
    BitMatrix(Backend),
    /// A sorted list of neighbours per vertex.
    CompressedRows,
}

/// An edge names a vertex that the graph does not have.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EndpointError {
    /// The edge's position in the list.
    pub edge: usize,
    /// The endpoint that is out of range.
    pub vertex: u32,
    /// The number of vertices.
    pub vertices: usize,
}

impl fmt::Display for EndpointError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { edge, vertex, vertices } = self;
        write!(f, "edge {edge} ends at vertex {vertex}, but the graph has {vertices} vertices")
    }
}

impl std::error::Error for EndpointError {}

/// A simple undirected graph, stored for evaluating cuts.
///
/// Methods panic on a vertex out of range, on 2³² vertices or more, or on a [`VertexSet`] made for another vertex count.
#[derive(Clone, Debug)]
pub struct CutGraph {
    degrees: Vec<u32>,
    storage: Storage,
}

#[derive(Clone, Debug)]
enum Storage {
    Dense(BitMatrix),
    Sparse(SortedRows),
}

impl CutGraph {
    /// Stores a graph in the layout that suits its density. Loops and repeats are dropped.
    pub fn new(vertices: usize, edges: &[[u32; 2]]) -> Result<Self, EndpointError> {
        // Rows are padded to 512 bits, which a small graph pays for too.
        let entries = vertices as u128 * vertices.max(512) as u128;
        let dense = 2 * edges.len() as u128 * DENSE_ONE_IN >= entries;
        let layout =
            if dense { Layout::BitMatrix(Backend::best()) } else { Layout::CompressedRows };
        Self::with_layout(vertices, edges, layout)
    }

    /// Like [`new`](Self::new), in a layout of the caller's choice.
    pub fn with_layout(
        vertices: usize,
        edges: &[[u32; 2]],
        layout: Layout,
    ) -> Result<Self, EndpointError> {
        assert!(u32::try_from(vertices).is_ok(), "vertices are numbered in 32 bits");
        // A maximum is found many ends at a time, which a position is not.
        let ends = edges.as_flattened();
        if ends.iter().copied().fold(0, u32::max) as usize >= vertices
            && let Some(at) = ends.iter().position(|&v| v as usize >= vertices)
        {
            return Err(EndpointError { edge: at / 2, vertex: edges[at / 2][at % 2], vertices });
        }
        let storage = match layout {
            Layout::BitMatrix(backend) => Storage::Dense(BitMatrix::new(vertices, edges, backend)),
            Layout::CompressedRows => Storage::Sparse(SortedRows::symmetric(vertices, edges)),
        };
        let degree = |vertex| match &storage {
            Storage::Dense(matrix) => matrix.degree(vertex),
            Storage::Sparse(rows) => rows.row(vertex).len() as u32,
        };
        Ok(Self { degrees: (0..vertices as u32).map(degree).collect(), storage })
    }

    /// The number of vertices.
    pub fn vertices(&self) -> usize {
        self.degrees.len()
    }

    /// The number of neighbours of `vertex`.
    #[inline]
    pub fn degree(&self, vertex: u32) -> usize {
        self.degrees[vertex as usize] as usize
    }

    /// The layout in use.
    pub fn layout(&self) -> Layout {
        match &self.storage {
            Storage::Dense(matrix) => Layout::BitMatrix(matrix.backend()),
            Storage::Sparse(_) => Layout::CompressedRows,
        }
    }

    /// The ascending neighbours of `vertex`, if the layout keeps lists.
    #[inline]
    pub fn neighbour_list(&self, vertex: u32) -> Option<&[u32]> {
        match &self.storage {
            Storage::Dense(_) => None,
            Storage::Sparse(rows) => Some(rows.row(vertex)),
        }
    }

    /// The neighbours of `vertex`, for a run of counts.
    #[inline(always)]
    pub fn row(&self, vertex: u32) -> Row<'_> {
        match &self.storage {
            Storage::Dense(matrix) => Row::of_bits(matrix.bit_row(vertex)),
            Storage::Sparse(rows) => Row::of_list(rows.row(vertex), self.vertices() as u32),
        }
    }

    /// How many neighbours of `vertex` are in `set`.
    #[inline]
    pub fn neighbours_in(&self, vertex: u32, set: &VertexSet) -> usize {
        assert_eq!(set.universe(), self.vertices(), "the set belongs to another graph");
        match &self.storage {
            Storage::Dense(matrix) => matrix.neighbours_in(vertex, set) as usize,
            Storage::Sparse(rows) => rows.row(vertex).iter().filter(|&&w| set.contains(w)).count(),
        }
    }

    /// The number of edges with exactly one end in `side`. Reads the rows of the smaller side,
    /// and of a bit matrix only the part below the diagonal.
    pub fn cut_value(&self, side: &VertexSet) -> u64 {
        assert_eq!(side.universe(), self.vertices(), "the set belongs to another graph");
        let complement = (2 * side.len() > self.vertices()).then(|| side.complement());
        let smaller = complement.as_ref().unwrap_or(side);
        let members = smaller.list();
        let within = match &self.storage {
            Storage::Dense(matrix) => matrix.ends_within(&members, smaller),
            Storage::Sparse(_) => {
                members.iter().map(|&v| self.neighbours_in(v, smaller) as u64).sum()
            }
        };
        members.iter().map(|&vertex| self.degree(vertex) as u64).sum::<u64>() - within
    }

    /// `cut_value(a) - cut_value(b)`, from the rows of the vertices on which the two differ.
    pub fn cut_difference(&self, a: &VertexSet, b: &VertexSet) -> i64 {
        let term = |vertex| {
            let both = self.neighbours_in(vertex, a) + self.neighbours_in(vertex, b);
            let gain = self.degree(vertex) as i64 - both as i64;
            if a.contains(vertex) { gain } else { -gain }
        };
        let mut moved = a.symmetric_difference(b);
        let first: i64 = moved.by_ref().take(PARALLEL_ROWS).map(term).sum();
        match &Vec::from_iter(moved)[..] {
            [] => first,
            rest => {
                let terms = rest.par_iter().with_min_len(PARALLEL_ROWS).copied().map(term);
                first + in_pool(|_| terms.sum::<i64>())
            }
        }
    }

    /// [`cut_value`](Self::cut_value) of a side that is given as one bit for each vertex. The slice
    /// may start anywhere: it is copied to aligned memory, a row's worth of bytes.
    ///
    /// ```
    /// use cmpopt_kernels::bitvec::prelude::*;
    ///
    /// let path = cmpopt_kernels::cut::CutGraph::new(3, &[[0, 1], [1, 2]])?;
    /// assert_eq!(path.cut_value_of_bits(bits![0, 1, 0]), 2);
    /// # Ok::<(), cmpopt_kernels::cut::EndpointError>(())
    /// ```
    pub fn cut_value_of_bits<T: BitStore>(&self, side: &BitSlice<T>) -> u64 {
        self.cut_value(&VertexSet::from_bits(side))
    }

    /// [`cut_difference`](Self::cut_difference) of two sides that are given as bits.
    pub fn cut_difference_of_bits<T: BitStore>(&self, a: &BitSlice<T>, b: &BitSlice<T>) -> i64 {
        self.cut_difference(&VertexSet::from_bits(a), &VertexSet::from_bits(b))
    }

    /// [`cut_value`](Self::cut_value) of each set, in parallel.
    pub fn cut_values(&self, sides: &[VertexSet]) -> Vec<u64> {
        in_pool(|relay| sides.par_iter().map(|side| relay.task(|| self.cut_value(side))).collect())
    }

    /// [`cut_difference`](Self::cut_difference) of each pair, in parallel.
    pub fn cut_differences(&self, pairs: &[[VertexSet; 2]]) -> Vec<i64> {
        in_pool(|relay| {
            pairs.par_iter().map(|[a, b]| relay.task(|| self.cut_difference(a, b))).collect()
        })
    }

    /// Loads the bytes that [`cut_value`](Self::cut_value) reads for a side of at most half of the
    /// vertices, with the CPU's widest registers, and counts nothing: the benchmarks' yardstick.
    #[doc(hidden)]
    pub fn read_rows(&self, side: &VertexSet) -> u64 {
        match &self.storage {
            Storage::Dense(matrix) => matrix.read_rows(&side.list()),
            Storage::Sparse(rows) => {
                side.iter().flat_map(|v| rows.row(v)).fold(0, |sum, &v| sum ^ u64::from(v))
            }
        }
    }
}
