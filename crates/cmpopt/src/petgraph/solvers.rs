//! The solvers of a [`Network`].

use std::collections::HashSet;

use petgraph::visit::{GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};

use super::Network;
use crate::cuts::{self, MinCutOptions};
use crate::matroids::{self, IntersectionOptions};
use crate::oracle::Marginal;
use crate::paths::{self, Walks};
use crate::{Error, Failure, Guarantee, Oracle};

/// A result in the graph's own ids.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Found<T> {
    /// What was found.
    pub solution: T,
    /// The comparisons asked.
    pub comparisons: u64,
    /// How many times the solver waited for answers.
    pub rounds: u64,
    /// What it promises.
    pub guarantee: Guarantee,
}

/// A [`paths::Route`] in the graph's own ids.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Route<E> {
    /// The edges of a shortest path, in the order of travel.
    Path(Vec<E>),
    /// Those of a negative cycle on the way.
    NegativeCycle(Vec<E>),
}

type Outcome<T, E> = Result<Found<T>, Failure<E>>;

/// The costs and the guarantee of `$result`, with this solution.
macro_rules! found {
    ($result:ident, $solution:expr) => {
        Ok(Found {
            solution: $solution,
            comparisons: $result.comparisons,
            rounds: $result.rounds,
            guarantee: $result.guarantee,
        })
    };
}

fn invalid<E>(why: &str) -> Failure<E> {
    Error::Invalid(why.into()).into()
}

impl<G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable> Network<G> {
    /// The smaller side of a minimum cut, by [`cuts::min_cut`]. The solver sees only the nodes.
    ///
    /// Cuts are undirected, so a directed graph is refused unless each arc has its reverse.
    pub fn min_cut<O: Oracle>(
        &self,
        oracle: O,
        options: &MinCutOptions,
    ) -> Outcome<Vec<G::NodeId>, O::Error>
    where
        G: GraphProp,
    {
        self.refuse_one_way_arcs()?;
        let cut = cuts::min_cut(self.vertices(), oracle, options)?;
        found!(cut, self.nodes(&cut.side))
    }

    /// The same under weights, by [`cuts::weighted::by_marginals`].
    pub fn weighted_min_cut<O: Oracle<Marginal>>(
        &self,
        oracle: O,
    ) -> Outcome<Vec<G::NodeId>, O::Error>
    where
        G: GraphProp,
    {
        self.refuse_one_way_arcs()?;
        let cut = cuts::weighted::by_marginals(self.vertices(), oracle)?;
        found!(cut, self.nodes(&cut.side))
    }

    fn refuse_one_way_arcs<E>(&self) -> Result<(), Failure<E>>
    where
        G: GraphProp,
    {
        if !self.graph.is_directed() {
            return Ok(());
        }
        let arcs = HashSet::<[u32; 2]>::from_iter(self.ends.iter().copied());
        if self.ends.iter().all(|&[u, v]| arcs.contains(&[v, u])) {
            return Ok(());
        }
        Err(invalid(
            "the graph has a one-way arc, and cuts are undirected: pass an undirected graph",
        ))
    }

    /// The pairs of nodes that the judge's graph joins, by [`cuts::reconstruct`].
    pub fn reconstruct<O: Oracle>(&self, oracle: O) -> Outcome<Vec<[G::NodeId; 2]>, O::Error> {
        let graph = cuts::reconstruct(self.vertices(), oracle)?;
        let ids = |ends: &[u32; 2]| ends.map(|end| self.node_ids[end as usize]);
        found!(graph, graph.edges.iter().map(ids).collect())
    }

    /// A minimum spanning forest, by [`matroids::spanning_forest`].
    pub fn spanning_forest<O: Oracle>(&self, oracle: O) -> Outcome<Vec<G::EdgeId>, O::Error> {
        let forest = matroids::spanning_forest(self.vertices(), &self.ends, oracle)?;
        found!(forest, self.edges(&forest.solution))
    }

    /// A lightest matching, by [`matroids::bipartite_matching`]. Each edge must have exactly one end that
    /// `is_left`.
    pub fn bipartite_matching<O: Oracle>(
        &self,
        is_left: impl FnMut(G::NodeId) -> bool,
        oracle: O,
        options: &IntersectionOptions,
    ) -> Outcome<Vec<G::EdgeId>, O::Error> {
        let sides = Vec::from_iter(self.node_ids.iter().copied().map(is_left));
        let left_first = |&[u, v]: &[u32; 2]| match [u, v].map(|end| sides[end as usize]) {
            [true, false] => Ok([u, v]),
            [false, true] => Ok([v, u]),
            _ => Err(invalid("an edge has both ends on one side")),
        };
        let edges = self.ends.iter().map(left_first).collect::<Result<Vec<_>, _>>()?;
        let matching = matroids::bipartite_matching([self.vertices(); 2], &edges, oracle, options)?;
        found!(matching, self.edges(&matching.solution))
    }

    /// A shortest walk, by [`paths::shortest_walk`]. It follows the edges' direction, if they have one.
    pub fn shortest_walk<O: Oracle>(
        &self,
        source: G::NodeId,
        target: G::NodeId,
        oracle: O,
    ) -> Outcome<Route<G::EdgeId>, O::Error>
    where
        G: GraphProp,
    {
        let source = self.number(source).ok_or_else(|| invalid("the graph lacks the source"))?;
        let target = self.number(target).ok_or_else(|| invalid("the graph lacks the target"))?;
        let walks = if self.graph.is_directed() { Walks::directed } else { Walks::undirected };
        let walk =
            paths::shortest_walk(&walks(self.vertices(), &self.ends, source, target), oracle)?;
        let route = match &walk.route {
            paths::Route::Path(arcs) => Route::Path(self.edges(arcs)),
            paths::Route::NegativeCycle(arcs) => Route::NegativeCycle(self.edges(arcs)),
        };
        found!(walk, route)
    }
}
