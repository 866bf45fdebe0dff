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

mod detect;
mod dimacs;
mod edge_list;
pub(crate) mod matrix_market;
mod metis;
mod shape;
mod write;

use std::borrow::Cow;

use crate::{Decimal, InputError, Text};

/// A graph file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One edge per line (SNAP, CSV, TSV), with numbers or names and an optional header and weight.
    EdgeList,
    /// DIMACS `.col`, `.clq` and `.gr`.
    Dimacs,
    /// METIS adjacency lists.
    Metis,
    /// A square Matrix Market matrix.
    MatrixMarket,
}

cmpopt_oracle::options! {
    /// Options of [`EdgeList::read`].
    ReadOptions {
        /// The format, if it is not to be told from the content and the name.
        format: Option<Format> = None,
        /// Whether an edge list's first row is a header, if that is not to be told from its cells.
        header: Option<bool> = None,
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
}

/// What a file calls its vertices.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Names {
    /// Consecutive numbers from this one.
    From(u32),
    Listed(Vec<String>),
}

impl Default for Names {
    fn default() -> Self {
        Self::From(0)
    }
}

impl EdgeList {
    /// Reads a graph in any [`Format`].
    pub fn read(text: &Text, options: &ReadOptions) -> Result<Self, InputError> {
        let format = options.format.map_or_else(|| detect::format(text), Ok);
        let graph = format.and_then(|format| match format {
            Format::EdgeList => edge_list::read(text, options.header),
            Format::Dimacs => dimacs::read(text),
            Format::Metis => metis::read(text),
            Format::MatrixMarket => matrix_market::read_graph(text),
        });
        let mut graph = graph.map_err(|error| error.within(&text.name))?;
        graph.notes.splice(..0, text.notes.iter().cloned());
        Ok(graph)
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

    /// Whether the format itself says that edges have no direction.
    pub fn is_undirected(&self) -> bool {
        self.undirected
    }

    /// The file's own name for `vertex`.
    pub fn name(&self, vertex: u32) -> Cow<'_, str> {
        match &self.names {
            Names::From(first) => (vertex + first).to_string().into(),
            Names::Listed(names) => names[vertex as usize].as_str().into(),
        }
    }

    /// The vertex that the file calls `name`.
    pub fn vertex(&self, name: &str) -> Option<u32> {
        match &self.names {
            Names::From(first) => name
                .parse::<u32>()
                .ok()?
                .checked_sub(*first)
                .filter(|&vertex| (vertex as usize) < self.vertices),
            Names::Listed(names) => {
                names.iter().position(|other| other == name).map(|vertex| vertex as u32)
            }
        }
    }

    /// What was skipped, merged or assumed on the way here, for the user to be told.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
