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
mod closed;
mod columns;
mod counts;
mod cuts;
mod detect;
mod dictionary;
mod dimacs;
mod edge_list;
mod edge_rows;
mod ends;
mod evidence;
mod gml;
mod graphml;
mod lgl;
mod listing;
mod matrix_market;
mod metis;
mod names;
mod pajek;
mod parallel;
mod shape;
mod sides;
mod steiner;
mod tgf;
mod tsplib;
mod way_columns;
mod ways;
mod write;

use std::borrow::Cow;

use crate::sheet::weight::Purpose;
use crate::text::{Fault, spelling};
use crate::{Decimal, Dialect, Direction, InputError, Reading, Text};
use listing::{Kind, Listing};
use names::{NameTable, Names};

impl Format {
    /// Its name in the command's `--format`.
    pub fn flag(self) -> &'static str {
        FLAGS.split(", ").nth(self as usize).expect("each has a name")
    }
}

/// In the order of [`Format`].
const FLAGS: &str = "edgelist, dimacs, metis, mtx, graphml, gml, pajek, tsplib, steinlib, adjacency-list, adjacency-matrix, lgl, tgf";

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
    /// TSPLIB: a complete graph, unless the file lists edges.
    Tsplib,
    /// SteinLib, as in PACE 2018.
    SteinLib,
    /// A vertex and its neighbours on each line.
    AdjacencyList,
    /// A row and a column for each vertex, in any format of [`Matrix`](crate::matrix::Matrix).
    AdjacencyMatrix,
    /// Large Graph Layout's `.lgl`.
    Lgl,
    /// The Trivial Graph Format.
    Tgf,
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
        /// matrix may then be rectangular, and a symmetric one gives both of its halves. Any other
        /// graph that is declared undirected is [two-coloured](EdgeList::into_bipartite).
        two_sided: bool = false,
        /// The column or attribute that says which ways an edge leads, if that is not to be told from
        /// the names. An empty name means that none does.
        direction: Option<String> = None,
        /// Whether the caller takes every edge both ways, so that marks of one-way streets do not matter.
        undirected: bool = false,
        /// Whether the greatest total is sought, so that `-inf` closes an edge as `inf` does.
        maximize: bool = false,
        /// Whether an edge of infinite weight stays, so that edges keep their numbers for a judge who
        /// holds the weights. The graph then has no weights.
        keep_closed: bool = false,
        /// Whether the weights are for a cut, so that a column `capacity` can hold them.
        capacities: bool = false,
        /// Whether the marks `F` and `T` are a shapefile's codes for forward and backward, and not false and true.
        direction_codes: Option<bool> = None,
        /// Whether an arc and its reverse add up in a cut. If not, they count once where they weigh the same.
        directions_add_up: Option<bool> = None,
        /// Whether a zero off the diagonal of an adjacency matrix is an edge.
        zero_is_edge: Option<bool> = None,
    }
}

impl ReadOptions {
    fn purpose(&self) -> Purpose {
        if self.capacities { Purpose::Capacities } else { Purpose::Lengths }
    }
}

/// A graph as a list of edges or arcs, in file order, with loops and repeats as they came.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct EdgeList {
    pub(crate) vertices: usize,
    pub(crate) names: Names,
    pub(crate) edges: Vec<[u32; 2]>,
    pub(crate) weights: Option<Vec<Decimal>>,
    /// One for each edge, or none if all are arcs.
    pub(crate) kinds: Vec<Kind>,
    pub(crate) undirected: bool,
    /// Whether first and second ends are two sides, whatever the direction.
    pub(crate) has_sides: bool,
    /// Whether the file names a source or a sink, as a flow network does.
    pub(crate) has_terminals: bool,
    pub(crate) notes: Vec<String>,
    /// Why there are no weights, although the file has numbers that could be.
    pub(crate) weight_doubt: Option<InputError>,
    /// Whether those numbers are all unfit, as ids and dates are.
    pub(crate) lacks_weights: bool,
    pub(crate) directions_add_up: Option<bool>,
    pub(crate) reading: Reading,
}

impl EdgeList {
    /// Reads a graph in any [`Format`], on all cores of the caller's rayon pool if it is large.
    pub fn read(text: &Text, options: &ReadOptions) -> Result<Self, InputError> {
        Self::read_each(text, std::slice::from_ref(options)).remove(0)
    }

    /// Reads one file under each of several `options`, which name different weights. An edge that one
    /// of those closes is left out of all.
    #[doc(hidden)]
    pub fn read_each(text: &Text, options: &[ReadOptions]) -> Vec<Result<Self, InputError>> {
        let listed = Vec::from_iter(options.iter().map(|options| detect::read(text, options)));
        let closed = closed::edges(listed.iter().flatten());
        let finish = |(graph, options): (Result<Self, InputError>, &ReadOptions)| {
            let mut graph = graph?;
            graph.notes.splice(..0, text.notes.iter().cloned());
            graph.directions_add_up = options.directions_add_up;
            graph.reading.encoding = Some(text.encoding);
            graph.close(&closed, options, text)?;
            if options.two_sided && graph.has_undirected_edges() {
                return graph.into_bipartite();
            }
            Ok(graph)
        };
        let graphs = listed.into_iter().zip(options).map(finish);
        graphs.map(|graph| graph.map_err(|error| error.within(&text.name))).collect()
    }

    fn new(vertices: usize, names: Names, listing: Listing, reading: Reading) -> Self {
        Self {
            vertices,
            names,
            edges: listing.edges,
            weights: Some(listing.weights).filter(|weights| !weights.is_empty()),
            kinds: listing.kinds,
            undirected: reading.direction == Some(Direction::Undirected),
            reading,
            ..Self::default()
        }
    }

    /// Like [`new`](Self::new), where names that differ only in their spelling are one vertex.
    fn named(
        table: NameTable<'_>,
        mut listing: Listing,
        reading: Reading,
        dialect: &Dialect,
    ) -> Result<Self, Fault> {
        let count = table.len();
        let (vertices, names) = table.finish().merged(count, &mut listing.edges, dialect.names)?;
        Ok(Self::new(vertices, names, listing, reading))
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
        self.weight_doubt.clone().map_or(Ok(self.weights()), Err)
    }

    /// How the file was read. For a graph from no file, the format's name is empty.
    pub fn reading(&self) -> &Reading {
        &self.reading
    }

    /// Whether the file itself says that edges have no direction.
    pub fn is_undirected(&self) -> bool {
        self.undirected
    }

    /// The file's own name for `vertex`.
    pub fn name(&self, vertex: u32) -> Cow<'_, str> {
        self.names.get(vertex)
    }

    /// The vertex that the file calls `name`, in any Unicode normalisation. Failing that, it is the one
    /// with another spelling of a number or a space, as `2` finds `2.0e+00`.
    pub fn vertex(&self, name: &str) -> Option<u32> {
        self.names.find(name).filter(|&vertex| (vertex as usize) < self.vertices)
    }

    /// A vertex whose name differs from `name` only in case or in spaces, for a message.
    #[doc(hidden)]
    pub fn lookalike(&self, name: &str) -> Option<u32> {
        self.names.alike(name, spelling::caseless).next()
    }

    /// What was skipped, merged or assumed on the way here, for the user to be told.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    fn kind(&self, edge: usize) -> Kind {
        self.kinds.get(edge).copied().unwrap_or(Kind::Arc)
    }

    /// Keeps the edges at the positions that are `kept`.
    fn retain(&mut self, kept: impl Fn(usize) -> bool) {
        fn filter<T>(list: &mut Vec<T>, kept: impl Fn(usize) -> bool) {
            let mut positions = 0..;
            list.retain(|_| positions.next().is_some_and(&kept));
        }
        filter(&mut self.edges, &kept);
        filter(&mut self.kinds, &kept);
        if let Some(weights) = &mut self.weights {
            filter(weights, &kept);
        }
    }
}
