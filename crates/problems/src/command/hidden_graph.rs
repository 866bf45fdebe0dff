//! The input of cut problems, where the very edges are hidden from the solver.

use cmpopt::criteria::decimal;
use cmpopt::cuts::{Constants, KnownGraph, SamplingOptions};
use cmpopt::instances::Decimal;
use cmpopt::instances::graph::EdgeList;
use cmpopt::kernels::cut::{CutGraph, VertexSet};
use serde_json::{Value, json};

use super::certificates::Notes;
use super::graph::GraphFlags;
use super::shape::{Shape, Weighing};
use super::{Context, Cost, Setup, Shown, number};
use crate::{Numbers, Refusal, Simulated};

#[derive(clap::Args)]
pub(crate) struct HiddenGraphFlags {
    #[command(flatten)]
    pub source: GraphFlags,

    /// The number of vertices, in place of a file, when an outside judge holds the graph
    #[arg(long, value_name = "N", conflicts_with_all = ["graph", "generate", "core", "format", "header", "ends", "weight", "direction"])]
    pub vertices: Option<usize>,
}

impl HiddenGraphFlags {
    /// The edges of the graph, for a problem that is about those alone.
    pub fn load_edges(&self, context: &Context) -> Result<HiddenGraph, Refusal> {
        self.load(context, Shape::Simple)?.with_kernel(context)
    }

    fn load(&self, context: &Context, shape: Shape) -> Result<HiddenGraph, Refusal> {
        if let Some(vertices) = self.vertices {
            return Ok(HiddenGraph { vertices, listed: None, kernel: None });
        }
        let listed = self.source.load(context, shape)?;
        Ok(HiddenGraph { vertices: listed.vertices(), listed: Some(listed), kernel: None })
    }
}

/// The input of a problem whose result depends on what the edges count for in a cut.
#[derive(clap::Args)]
pub(crate) struct CutFlags {
    #[command(flatten)]
    pub graph: HiddenGraphFlags,

    /// Pass over the file's weights, and count each pair of neighbours once
    #[arg(long, conflicts_with = "weight")]
    pub unweighted: bool,

    /// Take one-way arcs as edges
    #[arg(long)]
    pub undirected: bool,
}

impl CutFlags {
    /// The graph with its weights as `weighing` says, unless they are to be passed over. It has no kernel yet.
    pub fn load(&self, context: &Context, weighing: Weighing) -> Result<HiddenGraph, Refusal> {
        let weighing = if self.unweighted { Weighing::Unweighted } else { weighing };
        self.graph.load(context, Shape::Cut { weighing, undirected: self.undirected })
    }

    /// The graph for a `solver` that needs all edges to count alike.
    pub fn load_simple(&self, context: &Context, solver: &str) -> Result<HiddenGraph, Refusal> {
        let graph = self.load(context, Weighing::AsDeclared { abs: false })?;
        if graph.is_weighted() {
            return Err(format!(
                "{UNEQUAL}, which {solver} cannot use; --unweighted passes them over"
            )
            .into());
        }
        graph.with_kernel(context)
    }

    /// The flags that a certificate keeps, so that its check finds the same graph.
    pub fn notes(&self, context: &Context) -> Notes {
        let mut notes = self.graph.source.notes(context);
        notes.extend(cut_note(&self.graph.source, self.undirected));
        notes
    }
}

/// Why a graph needs a weighted method.
pub(crate) const UNEQUAL: &str = "the graph has unequal weights or parallel edges";

/// What a certificate of a cut keeps of `--undirected`: only that a file's marks of direction were read.
pub(crate) fn cut_note(graph: &GraphFlags, undirected: bool) -> Option<(String, String)> {
    (graph.graph.is_some() && !undirected).then(|| ("undirected".into(), false.to_string()))
}

/// The edges that a certificate of a cut with these `notes` is about.
pub(crate) fn certified_shape(notes: &Notes) -> Shape {
    Shape::of_walks(notes.get("undirected").is_none_or(|flag| flag != "false"))
}

pub(crate) struct HiddenGraph {
    pub vertices: usize,
    /// Gives the names, even if an outside judge has the last word on the edges.
    pub listed: Option<EdgeList>,
    kernel: Option<CutGraph>,
}

impl HiddenGraph {
    /// Adds the simulated judge's kernel, for a graph that is not [weighted](Self::is_weighted).
    pub fn with_kernel(mut self, context: &Context) -> Result<Self, Refusal> {
        if let Some(listed) = self.hidden_edges(context) {
            self.kernel = Some(CutGraph::new(listed.vertices(), listed.edges())?);
        }
        Ok(self)
    }

    /// Whether its edges have weights, which may all be equal.
    pub fn has_weights(&self) -> bool {
        self.listed.as_ref().is_some_and(|listed| listed.weights().is_some())
    }

    /// Whether some edges count for more than others.
    pub fn is_weighted(&self) -> bool {
        self.listed.as_ref().is_some_and(|listed| listed.common_weight().is_none())
    }

    /// The weight of so many edges, in a graph that is not [weighted](Self::is_weighted).
    pub fn weight_of(&self, edges: u64) -> String {
        let each =
            self.listed.as_ref().and_then(EdgeList::common_weight).unwrap_or(Decimal::new(1, 0));
        decimal(&(Numbers::exact(&[each]).fractions().remove(0) * edges))
    }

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
        self.show_vertices(side, value.map(|edges| number(self.weight_of(edges))))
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
    pub input: CutFlags,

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
