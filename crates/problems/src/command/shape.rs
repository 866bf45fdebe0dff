//! What a problem makes of a listed graph.

use cmpopt::instances::graph::{EdgeList, ReadOptions};
use cmpopt::instances::{InputError, Weights};

use crate::Refusal;

/// The heaviest edge of a generated graph, where weights are needed and none were specified.
pub(crate) const GENERATED_WEIGHTS: u64 = 1000;

#[derive(Clone, Copy)]
pub(crate) enum Shape {
    /// The edges alone, with no weights, loops or repeats.
    Simple,
    /// An undirected graph that is to be cut. One-way arcs are refused, unless they are to count as `undirected`.
    Cut { weighing: Weighing, undirected: bool },
    /// Every weighted edge as it is listed, to be taken either way.
    Listed,
    /// The same, with an arc for each way that an edge leads.
    Arcs,
    /// The same, with first ends on one side and second ends on the other.
    TwoSided,
    /// The same, with each edge turned so that no vertex is on both sides.
    Bipartite,
}

/// What the edges count for in a cut.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Weighing {
    /// Each pair of neighbours counts once.
    Unweighted,
    /// Each pair has one weight, with or without its sign, if the graph has weights or declares parallel edges.
    AsDeclared { abs: bool },
    /// The same in any graph. A generator is asked for weights.
    Weighted { abs: bool },
    /// Each edge stays as it is listed, for its criteria.
    ByCriteria,
}

impl Shape {
    pub fn of_walks(undirected: bool) -> Self {
        if undirected { Self::Listed } else { Self::Arcs }
    }

    pub fn of_matchings(undirected: bool) -> Self {
        if undirected { Self::Bipartite } else { Self::TwoSided }
    }

    /// What a reader is to know of it.
    pub fn options(self) -> ReadOptions {
        let undirected = match self {
            Self::Cut { undirected, .. } => undirected,
            Self::Arcs | Self::TwoSided => false,
            Self::Simple | Self::Listed | Self::Bipartite => true,
        };
        // An infinite edge is the last that a cut would take, so it must not vanish as a closed road does.
        let is_cut = matches!(self, Self::Cut { .. });
        ReadOptions::default()
            .two_sided(matches!(self, Self::TwoSided))
            .undirected(undirected)
            .keep_closed(is_cut)
            .capacities(is_cut)
    }

    /// The graph that `spec` describes, in this shape. Its edges have no direction, so it has two sides only if it
    /// is bipartite.
    pub fn generate(
        self,
        spec: &str,
        seed: u64,
        core: Option<usize>,
    ) -> Result<EdgeList, InputError> {
        let heaviest = match self {
            Self::Simple
            | Self::Cut { weighing: Weighing::Unweighted | Weighing::AsDeclared { .. }, .. } => 0,
            _ => GENERATED_WEIGHTS,
        };
        let graph = cmpopt::instances::generate::weighted_graph(spec, seed, heaviest)?;
        if !matches!(self, Self::TwoSided | Self::Bipartite) {
            return self.apply(graph, core);
        }
        Self::Bipartite.apply(graph, core).map_err(|mut error| {
            error.cause += "; bipartite:left=A,right=B,degree=D makes a random one that is";
            error
        })
    }

    /// Shapes `graph`, and takes its `core`.
    pub fn apply(self, graph: EdgeList, core: Option<usize>) -> Result<EdgeList, InputError> {
        let graph = match self {
            Self::Simple => graph.into_simple(),
            Self::Cut { weighing, undirected } => {
                graph.refuse_terminals()?;
                if !undirected {
                    graph.refuse_one_way_arcs(weighing != Weighing::Unweighted)?;
                }
                weighing.apply(graph)?
            }
            Self::Listed | Self::Arcs | Self::TwoSided => graph,
            Self::Bipartite => graph.into_bipartite()?,
        };
        Ok(match core {
            Some(k) => graph.into_core(k),
            None => graph,
        })
    }
}

impl Weighing {
    fn apply(self, graph: EdgeList) -> Result<EdgeList, InputError> {
        match self {
            Self::AsDeclared { abs } if graph.has_weights_or_parallel_edges() => {
                graph.into_weighted(abs).map_err(|mut error| {
                    error.cause += "; --unweighted passes over the weights";
                    error
                })
            }
            Self::Unweighted | Self::AsDeclared { .. } => Ok(graph.into_simple()),
            Self::Weighted { abs } => graph.into_weighted(abs),
            Self::ByCriteria => Ok(graph),
        }
    }
}

/// Fails if `flag`, which a search over criteria has no use for, is given.
pub(crate) fn refuse(flag: &str, is_given: bool) -> Result<(), Refusal> {
    if is_given { Err(format!("{flag} cannot be used with --criteria").into()) } else { Ok(()) }
}

/// A criterion of a generated graph. Stored studies depend on this stream.
pub(crate) fn seeded_column(edges: usize, column: usize, seed: u64) -> Weights {
    let mut rng = fastrand::Rng::with_seed(seed ^ ((column as u64 + 1) << 48));
    (0..edges).map(|_| rng.u64(1..=GENERATED_WEIGHTS) as i64).collect()
}
