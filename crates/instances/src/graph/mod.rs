//! Graphs from files.
//!
//! ```
//! use cmpopt_instances::Text;
//! use cmpopt_instances::graph::{EdgeList, ReadOptions};
//!
//! let text = Text::read("trip.csv", "from,to\nOslo,Bergen\nBergen,Oslo\n".as_bytes())?;
//! let graph = EdgeList::read(&text, &ReadOptions::default())?.into_simple();
//! assert_eq!((graph.vertices(), graph.edges()), (2, &[[0, 1]][..]));
//! # Ok::<(), cmpopt_instances::InputError>(())
//! ```

mod adjacency;
mod attributed;
mod columns;
mod detect;
mod dictionary;
mod dimacs;
mod edge_list;
mod edge_rows;
mod gml;
mod graphml;
mod listing;
mod lookalike;
mod matrix_market;
mod metis;
mod names;
mod pajek;
mod shape;
mod steiner;
mod tsplib;
mod weight;
mod write;

use std::borrow::Cow;

use crate::reading::Aside;
use crate::{Decimal, Dialect, Direction, InputError, Reading, Text};
use listing::Listing;
use names::Names;

/// A graph file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One edge per line (SNAP, CSV, TSV), with numbers or names and an optional header and weight.
    EdgeList,
    /// DIMACS `.col`, `.clq` and `.gr`, and PACE's form of it.
    Dimacs,
    /// METIS adjacency lists.
    Metis,
    /// A Matrix Market matrix.
    MatrixMarket,
    /// GraphML.
    GraphMl,
    /// GML.
    Gml,
    /// Pajek's `.net`.
    Pajek,
    /// TSPLIB, as a complete graph.
    Tsplib,
    /// SteinLib, as in PACE 2018.
    SteinLib,
    /// A vertex and its neighbours on each line.
    AdjacencyList,
    /// A row and a column for each vertex, in any format of [`Matrix`](crate::matrix::Matrix).
    AdjacencyMatrix,
}

cmpopt_core::options! {
    /// Options of [`EdgeList::read`].
    ReadOptions {
        /// The format, if it is not to be told from the content and the name.
        format: Option<Format> = None,
        /// Whether an edge list's first row is a header, if that is not to be told from its cells.
        header: Option<bool> = None,
        /// The columns that hold an edge's ends, by name or by number from 1.
        ends: Option<[String; 2]> = None,
        /// The column or attribute that holds its weight.
        weight: Option<String> = None,
        /// How rows and cells are written.
        dialect: Dialect = Dialect::default(),
        /// Whether the caller takes first and second ends as the two sides of a bipartite graph. A
        /// matrix may then be rectangular, and a symmetric one gives both of its halves.
        two_sided: bool = false,
    }
}

/// A graph as a list of edges or arcs, in file order, with loops and repeats as they came.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct EdgeList {
    pub(crate) vertices: usize,
    pub(crate) names: Names,
    pub(crate) edges: Vec<[u32; 2]>,
    pub(crate) weights: Option<Vec<Decimal>>,
    pub(crate) undirected: bool,
    pub(crate) notes: Vec<String>,
    /// Why there are no weights, although the file has numbers that could be.
    pub(crate) weight_doubt: Aside<Option<InputError>>,
    pub(crate) reading: Aside<Reading>,
}

impl EdgeList {
    /// Reads a graph in any [`Format`], on all cores of the caller's rayon pool if it is large.
    pub fn read(text: &Text, options: &ReadOptions) -> Result<Self, InputError> {
        let mut graph = detect::read(text, options).map_err(|error| error.within(&text.name))?;
        graph.notes.splice(..0, text.notes.iter().cloned());
        Ok(graph)
    }

    fn new(vertices: usize, names: Names, listing: Listing, reading: Reading) -> Self {
        Self {
            vertices,
            names,
            edges: listing.edges,
            weights: Some(listing.weights).filter(|weights| !weights.is_empty()),
            undirected: reading.direction == Some(Direction::Undirected),
            reading: Aside(reading),
            ..Self::default()
        }
    }

    /// An undirected graph with these weighted edges.
    pub fn weighted(
        vertices: usize,
        edges: impl IntoIterator<Item = ([u32; 2], Decimal)>,
    ) -> Result<Self, InputError> {
        let (edges, weights): (Vec<[u32; 2]>, _) = edges.into_iter().unzip();
        if edges.as_flattened().iter().any(|&end| end as usize >= vertices) {
            return Err(InputError::new("an edge ends at a vertex that the graph lacks"));
        }
        Ok(Self { vertices, edges, weights: Some(weights), undirected: true, ..Self::default() })
    }

    /// The number of vertices.
    pub fn vertices(&self) -> usize {
        self.vertices
    }

    /// The edges, as pairs of vertices numbered from 0.
    pub fn edges(&self) -> &[[u32; 2]] {
        &self.edges
    }

    /// The weight of each edge, if the file has weights.
    pub fn weights(&self) -> Option<&[Decimal]> {
        self.weights.as_deref()
    }

    /// Like [`weights`](Self::weights), but it is an error if the file has numbers and it is unclear
    /// which are the weights, or if some edge lacks its own.
    pub fn certain_weights(&self) -> Result<Option<&[Decimal]>, InputError> {
        self.weight_doubt.0.clone().map_or(Ok(self.weights()), Err)
    }

    /// How the file was read. For a graph from no file, the format's name is empty.
    pub fn reading(&self) -> &Reading {
        &self.reading.0
    }

    /// Whether the file itself says that edges have no direction.
    pub fn is_undirected(&self) -> bool {
        self.undirected
    }

    /// The file's own name for `vertex`.
    pub fn name(&self, vertex: u32) -> Cow<'_, str> {
        self.names.get(vertex)
    }

    /// The vertex that the file calls `name`, in any Unicode normalisation.
    pub fn vertex(&self, name: &str) -> Option<u32> {
        self.names.find(name).filter(|&vertex| (vertex as usize) < self.vertices)
    }

    /// What was skipped, merged or assumed on the way here, for the user to be told.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
