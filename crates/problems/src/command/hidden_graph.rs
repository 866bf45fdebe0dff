//! The input of cut problems, where the very edges are hidden from the solver.

use cmpopt::cuts::{Constants, KnownGraph, SamplingOptions};
use cmpopt::instances::graph::EdgeList;
use cmpopt::kernels::cut::{CutGraph, VertexSet};
use serde_json::{Value, json};

use super::graph::{GraphFlags, Shape};
use super::{Context, Cost, Setup, Shown};
use crate::{Refusal, Simulated};

#[derive(clap::Args)]
pub(crate) struct HiddenGraphFlags {
    #[command(flatten)]
    pub source: GraphFlags,

    /// The number of vertices, in place of a file, when an outside judge holds the graph
    #[arg(long, value_name = "N", conflicts_with_all = ["graph", "generate", "core", "format", "header", "ends", "weight", "direction"])]
    pub vertices: Option<usize>,
}

impl HiddenGraphFlags {
    /// The simple graph, with its simulated judge's kernel.
    pub fn load(&self, context: &Context) -> Result<HiddenGraph, Refusal> {
        let mut graph = self.load_as(context, Shape::Simple)?;
        if let Some(listed) = graph.hidden_edges(context) {
            graph.kernel = Some(CutGraph::new(listed.vertices(), listed.edges())?);
        }
        Ok(graph)
    }

    /// The graph in another shape, with no kernel.
    pub fn load_as(&self, context: &Context, shape: Shape) -> Result<HiddenGraph, Refusal> {
        if let Some(vertices) = self.vertices {
            return Ok(HiddenGraph { vertices, listed: None, kernel: None });
        }
        let listed = self.source.load(context, shape)?;
        Ok(HiddenGraph { vertices: listed.vertices(), listed: Some(listed), kernel: None })
    }
}

pub(crate) struct HiddenGraph {
    pub vertices: usize,
    /// Gives the names, even if an outside judge has the last word on the edges.
    pub listed: Option<EdgeList>,
    pub kernel: Option<CutGraph>,
}

impl HiddenGraph {
    /// The listed graph, if it is the one that the judge holds.
    pub fn hidden_edges(&self, context: &Context) -> Option<&EdgeList> {
        self.listed.as_ref().filter(|_| context.is_simulated())
    }

    /// Poses questions about cuts.
    pub fn setup(&self, context: &Context) -> Setup<'_> {
        let mut setup = Setup::new(context, "group of vertices").facts([self.vertices]);
        setup.cost = Cost::Cut { vertices: self.vertices };
        if let Some(listed) = &self.listed {
            setup = setup.graph_facts(listed);
        }
        self.with_sizes(context, setup)
            .asking("is cheaper to cut off")
            .named(|vertex| self.name(vertex))
            .judged_by(self.kernel.as_ref().map(KnownGraph::new).map(Simulated::Graph))
    }

    pub fn with_sizes<'a>(&self, context: &Context, setup: Setup<'a>) -> Setup<'a> {
        let edges = self.hidden_edges(context).map(|listed| listed.edges().len());
        setup.size("vertices", self.vertices).size("edges", edges)
    }

    pub fn name(&self, vertex: u32) -> String {
        self.listed.as_ref().map_or_else(|| vertex.to_string(), |listed| listed.name(vertex).into())
    }

    pub fn labels(&self, vertices: &[u32]) -> Value {
        vertices.iter().map(|&vertex| self.name(vertex)).collect()
    }

    pub fn show_vertices(&self, vertices: &[u32], value: impl Into<Value>) -> Shown {
        Shown { elements: json!(vertices), labels: self.labels(vertices), value: value.into() }
    }

    /// A set of edges, valued by their number.
    pub fn show_edges(&self, edges: &[[u32; 2]]) -> Shown {
        Shown {
            elements: json!(edges),
            labels: edges.iter().map(|edge| self.labels(edge)).collect(),
            value: self.kernel.is_some().then_some(edges.len()).into(),
        }
    }

    /// One side of a cut, valued by the edges that leave it.
    pub fn show_cut(&self, side: &[u32]) -> Shown {
        let value = self.kernel.as_ref().map(|kernel| {
            kernel.cut_value(&VertexSet::from_members(self.vertices, side.iter().copied()))
        });
        self.show_vertices(side, value)
    }
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum ConstantsFlag {
    /// Small, with a measured failure rate
    Practical,
    /// Those of the proofs, which read every edge of all but huge graphs
    Proven,
}

impl From<ConstantsFlag> for Constants {
    fn from(constants: ConstantsFlag) -> Self {
        match constants {
            ConstantsFlag::Practical => Self::Practical,
            ConstantsFlag::Proven => Self::Proven,
        }
    }
}

#[derive(clap::Args)]
pub(crate) struct SamplingFlags {
    #[command(flatten)]
    pub input: HiddenGraphFlags,

    /// The relative error that sampling may add
    #[arg(long, value_name = "E", default_value_t = SamplingOptions::default().epsilon)]
    epsilon: f64,

    /// The constants in the sampling rates
    #[arg(long, default_value = "practical")]
    constants: ConstantsFlag,
}

impl SamplingFlags {
    pub fn options(&self, context: &Context) -> SamplingOptions {
        SamplingOptions::default()
            .epsilon(self.epsilon)
            .constants(self.constants.into())
            .seed(context.seed)
    }
}
