//! The arguments that give a command its graph.

use std::path::PathBuf;

use cmpopt::cuts::{KnownGraph, NonTrivialCuts};
use cmpopt::instances::generate;
use cmpopt::instances::graph::{EdgeList, Format, ReadOptions};
use cmpopt::kernels::cut::CutGraph;
use serde_json::{Value, json};

use crate::exit::Exit;
use crate::judge::{Judge, RunArgs, Subject};
use crate::report::{Report, Solution};
use crate::terminal;

/// The heaviest edge of a generated graph, where weights are needed and none were specified.
const GENERATED_WEIGHTS: u64 = 1000;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum FormatArg {
    #[value(alias = "csv", alias = "tsv", alias = "snap")]
    Edgelist,
    #[value(alias = "col", alias = "clq", alias = "gr", alias = "dimacs-gr")]
    Dimacs,
    Metis,
    #[value(alias = "matrix-market")]
    Mtx,
}

impl From<FormatArg> for Format {
    fn from(format: FormatArg) -> Self {
        match format {
            FormatArg::Edgelist => Self::EdgeList,
            FormatArg::Dimacs => Self::Dimacs,
            FormatArg::Metis => Self::Metis,
            FormatArg::Mtx => Self::MatrixMarket,
        }
    }
}

#[derive(clap::Args)]
pub struct GraphArgs {
    /// An edge list, DIMACS, METIS or Matrix Market file, gzipped or not; - is standard input
    graph: Option<PathBuf>,

    /// Generate the graph instead, such as planted:n=4096,p=0.5,cut=200 (see `cmpopt help generate`)
    #[arg(long, value_name = "SPEC", conflicts_with_all = ["graph", "format", "header"])]
    generate: Option<String>,

    /// Keep only the largest component of the K-core
    #[arg(long, value_name = "K")]
    core: Option<usize>,

    /// The file's format [default: told from its content and name]
    #[arg(long)]
    format: Option<FormatArg>,

    /// Whether an edge list's first row is a header [default: told from its cells]
    #[arg(long, value_name = "yes|no", value_parser = clap::builder::BoolishValueParser::new(), hide_possible_values = true)]
    header: Option<bool>,
}

impl GraphArgs {
    pub fn path(&self) -> Option<&std::path::Path> {
        self.graph.as_deref()
    }

    /// Reads or generates the graph, passes it through `shape`, and takes its core.
    pub fn load(
        &self,
        seed: u64,
        weighted: bool,
        shape: impl FnOnce(EdgeList) -> Result<EdgeList, Exit>,
    ) -> Result<EdgeList, Exit> {
        let graph = match (&self.graph, &self.generate) {
            (Some(path), _) => {
                let options = ReadOptions::default()
                    .format(self.format.map(Format::from))
                    .header(self.header);
                EdgeList::read(&*crate::terminal::open(path)?, &options)?
            }
            (None, Some(spec)) => {
                generate::weighted_graph(spec, seed, if weighted { GENERATED_WEIGHTS } else { 0 })?
            }
            (None, None) => return Err(Exit::usage("give a graph file, or --generate SPEC")),
        };
        let graph = shape(graph)?;
        terminal::note(graph.notes());
        Ok(match self.core {
            Some(k) => graph.into_core(k),
            None => graph,
        })
    }
}

/// The graph of a cut problem, whose very edges are hidden from the solver.
#[derive(clap::Args)]
pub struct HiddenGraphArgs {
    #[command(flatten)]
    pub graph: GraphArgs,

    /// The number of vertices, in place of a file, when an outside judge holds the graph
    #[arg(long, value_name = "N", conflicts_with_all = ["graph", "generate", "core", "format", "header"])]
    pub vertices: Option<usize>,
}

pub struct HiddenGraph {
    pub vertices: usize,
    /// Gives the names, even if an outside judge has the last word on the edges.
    pub listed: Option<EdgeList>,
    pub simulated: Option<CutGraph>,
}

impl HiddenGraphArgs {
    pub fn load(&self, run: &RunArgs) -> Result<HiddenGraph, Exit> {
        if let Some(vertices) = self.vertices {
            return Ok(HiddenGraph { vertices, listed: None, simulated: None });
        }
        let listed = self.graph.load(run.seed, false, |graph| Ok(graph.into_simple()))?;
        let simulated =
            (!run.is_outside()).then(|| CutGraph::new(listed.vertices(), listed.edges()));
        let simulated = simulated.transpose().map_err(Exit::usage)?;
        Ok(HiddenGraph { vertices: listed.vertices(), listed: Some(listed), simulated })
    }
}

impl HiddenGraph {
    pub fn judge<'a>(
        &'a self,
        run: &'a RunArgs,
    ) -> Result<Judge<'a, KnownGraph<'a>, NonTrivialCuts>, Exit> {
        run.judge(
            self.simulated.as_ref().map(KnownGraph::new),
            NonTrivialCuts::new(self.vertices),
            self.subject(run),
        )
    }

    pub fn subject<'a>(&'a self, run: &RunArgs) -> Subject<'a> {
        let subject = run
            .subject("group of vertices")
            .asking("is cheaper to cut off", false)
            .facts([self.vertices]);
        self.listed.iter().fold(subject, with_graph).named(|vertex| self.name(vertex))
    }

    pub fn report<'a>(&self, problem: &'static str, run: &'a RunArgs) -> Report<'a> {
        let edges =
            self.listed.as_ref().filter(|_| !run.is_outside()).map(|listed| listed.edges().len());
        Report::new(problem, run).size("vertices", self.vertices).size("edges", edges)
    }

    pub fn name(&self, vertex: u32) -> String {
        self.listed.as_ref().map_or_else(|| vertex.to_string(), |listed| listed.name(vertex).into())
    }

    pub fn labels(&self, vertices: &[u32]) -> Value {
        vertices.iter().map(|&vertex| self.name(vertex)).collect()
    }

    pub fn vertex_set(&self, vertices: &[u32], value: Option<String>) -> Solution {
        Solution { elements: json!(vertices), labels: self.labels(vertices), value }
    }

    /// The number of edges stands for the value of a set of them.
    pub fn edge_set(&self, edges: &[[u32; 2]]) -> Solution {
        let labels = edges.iter().map(|edge| self.labels(edge)).collect();
        let value = self.simulated.as_ref().map(|_| edges.len().to_string());
        Solution { elements: json!(edges), labels, value }
    }

    /// One side of a cut, valued by the edges that leave it.
    pub fn cut(&self, side: &[u32]) -> Solution {
        let set =
            || cmpopt::kernels::cut::VertexSet::from_members(self.vertices, side.iter().copied());
        self.vertex_set(
            side,
            self.simulated.as_ref().map(|graph| graph.cut_value(&set()).to_string()),
        )
    }
}

/// Adds a graph's names and edges to what identifies an instance.
pub fn with_graph<'a>(subject: Subject<'a>, graph: &EdgeList) -> Subject<'a> {
    subject
        .facts((0..graph.vertices() as u32).map(|vertex| graph.name(vertex)))
        .facts(graph.edges().as_flattened())
}
