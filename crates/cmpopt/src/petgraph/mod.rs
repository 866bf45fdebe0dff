//! Solvers on petgraph's graphs, with the graph's own node and edge ids in questions and results.
//!
//! A [`Network`] takes any graph through its visitor traits, and reads none of its weights. It makes judges,
//! which go under any wrapper, and runs solvers. Forests pay no heed to direction.
//!
//! ```
//! use cmpopt::petgraph::Network;
//! use petgraph::graph::{EdgeIndex, UnGraph};
//!
//! let graph = UnGraph::<(), u32>::from_edges([(0, 1, 4), (1, 2, 1), (0, 2, 7)]);
//! let network = Network::new(&graph);
//! let length = |edges: &[EdgeIndex]| edges.iter().map(|&edge| graph[edge]).sum::<u32>();
//! let tree = network.spanning_forest(network.edge_judge(|a, b| length(a).cmp(&length(b))))?;
//! assert_eq!(length(&tree.solution), 5);
//! # Ok::<(), cmpopt::Failure>(())
//! ```

mod solvers;

use std::cmp::Ordering;
use std::convert::Infallible;

use petgraph::visit::{EdgeRef, GraphBase, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};

use crate::instances::Weights;
use crate::kernels::cut::CutGraph;
use crate::{Element, Oracle, from_fn};
pub use solvers::{Found, Route};

/// A graph whose nodes and edges are numbered from 0 without holes, in the order in which it lists them.
///
/// Other oracles, transcripts and [`Failure::best`](crate::Failure::best) see those numbers. With
/// [`ends`](Self::ends), [`nodes`](Self::nodes) and [`edges`](Self::edges) they serve any other solver too.
pub struct Network<G: GraphBase> {
    graph: G,
    node_ids: Vec<G::NodeId>,
    edge_ids: Vec<G::EdgeId>,
    ends: Vec<[Element; 2]>,
}

impl<G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable> Network<G> {
    /// Numbers `graph`, which is mostly a reference.
    pub fn new(graph: G) -> Self {
        let node_ids = Vec::from_iter(graph.node_identifiers());
        let mut numbers = vec![None; graph.node_bound()];
        for (&node, number) in node_ids.iter().zip(0..) {
            numbers[graph.to_index(node)] = Some(number);
        }
        let number = |node| numbers[graph.to_index(node)].expect("an edge ends at listed nodes");
        let listed = |edge: G::EdgeRef| (edge.id(), [edge.source(), edge.target()].map(number));
        let (edge_ids, ends) = graph.edge_references().map(listed).unzip();
        Self { graph, node_ids, edge_ids, ends }
    }

    /// How many nodes there are.
    pub fn vertices(&self) -> usize {
        self.node_ids.len()
    }

    /// The numbers of each edge's ends.
    pub fn ends(&self) -> &[[Element; 2]] {
        &self.ends
    }

    /// The number of `node`, if the graph has it. Takes time linear in the graph.
    pub fn number(&self, node: G::NodeId) -> Option<Element> {
        self.node_ids.iter().position(|&other| other == node).map(|at| at as Element)
    }

    /// The nodes with these numbers. Panics on a number that none has.
    pub fn nodes(&self, numbers: &[Element]) -> Vec<G::NodeId> {
        numbers.iter().map(|&number| self.node_ids[number as usize]).collect()
    }

    /// The edges with these numbers. Panics on a number that none has.
    pub fn edges(&self, numbers: &[Element]) -> Vec<G::EdgeId> {
        numbers.iter().map(|&number| self.edge_ids[number as usize]).collect()
    }

    /// A judge of cuts, each given as the nodes of one side.
    pub fn cut_judge(
        &self,
        mut compare: impl FnMut(&[G::NodeId], &[G::NodeId]) -> Ordering,
    ) -> impl Oracle<Error = Infallible> {
        from_fn(move |a, b| compare(&self.nodes(a), &self.nodes(b)))
    }

    /// A judge of forests, matchings or walks, each given as its edges.
    pub fn edge_judge(
        &self,
        mut compare: impl FnMut(&[G::EdgeId], &[G::EdgeId]) -> Ordering,
    ) -> impl Oracle<Error = Infallible> {
        from_fn(move |a, b| compare(&self.edges(a), &self.edges(b)))
    }

    /// The graph without loops and repeated edges, for the simulated judge
    /// [`KnownGraph`](crate::cuts::KnownGraph).
    pub fn simple_graph(&self) -> CutGraph {
        CutGraph::new(self.vertices(), &self.ends).expect("the ends are numbered nodes")
    }

    /// Each edge's weight, for the [simulated judges](crate::instances::simulated).
    pub fn weights(&self, weight: impl FnMut(G::EdgeRef) -> i64) -> Weights {
        self.graph.edge_references().map(weight).collect()
    }
}
