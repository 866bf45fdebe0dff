//! The flags that give a command its graph.

use std::path::PathBuf;

use cmpopt::instances::graph::{EdgeList, Format, ReadOptions};
use cmpopt::instances::{InputError, generate};

use super::Context;
use super::input::{HEADING, TextFlags};
use crate::Refusal;

/// The heaviest edge of a generated graph, where weights are needed and none were specified.
pub(crate) const GENERATED_WEIGHTS: u64 = 1000;

/// The names of the graph formats.
#[derive(Clone, Copy, clap::ValueEnum)]
#[allow(missing_docs)]
pub enum FormatFlag {
    #[value(alias = "csv", alias = "tsv", alias = "snap")]
    Edgelist,
    #[value(alias = "col", alias = "clq", alias = "gr", alias = "dimacs-gr", alias = "pace")]
    Dimacs,
    Metis,
    #[value(alias = "matrix-market")]
    Mtx,
    Graphml,
    Gml,
    #[value(alias = "net")]
    Pajek,
    #[value(alias = "tsp")]
    Tsplib,
    #[value(alias = "stp")]
    Steinlib,
    #[value(alias = "adjlist")]
    AdjacencyList,
    #[value(alias = "matrix")]
    AdjacencyMatrix,
}

impl From<FormatFlag> for Format {
    fn from(format: FormatFlag) -> Self {
        match format {
            FormatFlag::Edgelist => Self::EdgeList,
            FormatFlag::Dimacs => Self::Dimacs,
            FormatFlag::Metis => Self::Metis,
            FormatFlag::Mtx => Self::MatrixMarket,
            FormatFlag::Graphml => Self::GraphMl,
            FormatFlag::Gml => Self::Gml,
            FormatFlag::Pajek => Self::Pajek,
            FormatFlag::Tsplib => Self::Tsplib,
            FormatFlag::Steinlib => Self::SteinLib,
            FormatFlag::AdjacencyList => Self::AdjacencyList,
            FormatFlag::AdjacencyMatrix => Self::AdjacencyMatrix,
        }
    }
}

/// What a problem makes of a listed graph.
#[derive(Clone, Copy)]
pub(crate) enum Shape {
    /// No weights, loops or repeats.
    Simple,
    /// One weight for each pair of vertices, with or without its sign.
    Merged { abs: bool },
    /// Every weighted edge as it is listed.
    Listed,
    /// The same, with first ends on one side and second ends on the other.
    TwoSided,
}

impl Shape {
    /// The heaviest edge that a generator is to give, or zero for no weights.
    pub fn generated_weights(self) -> u64 {
        match self {
            Self::Simple => 0,
            Self::Merged { .. } | Self::Listed | Self::TwoSided => GENERATED_WEIGHTS,
        }
    }

    /// Shapes `graph`, and takes its `core`.
    pub fn apply(self, graph: EdgeList, core: Option<usize>) -> Result<EdgeList, InputError> {
        let graph = match self {
            Self::Simple => graph.into_simple(),
            Self::Merged { abs } => graph.into_weighted(abs)?,
            Self::Listed | Self::TwoSided => graph,
        };
        Ok(match core {
            Some(k) => graph.into_core(k),
            None => graph,
        })
    }
}

#[derive(clap::Args)]
pub(crate) struct GraphFlags {
    /// A graph in any format of --format, compressed or not; - is standard input
    pub graph: Option<PathBuf>,

    /// Generate the graph instead, such as planted:n=4096,p=0.5,cut=200 (see `cmpopt help generate`)
    #[arg(long, value_name = "SPEC", conflicts_with_all = ["graph", "format", "header", "ends", "weight"])]
    generate: Option<String>,

    /// Keep only the largest component of the K-core
    #[arg(long, value_name = "K")]
    core: Option<usize>,

    /// The file's format
    #[arg(long, help_heading = HEADING)]
    format: Option<FormatFlag>,

    /// The two columns that hold an edge's ends, by name or by number from 1
    #[arg(long, value_name = "A,B", value_parser = two_columns, help_heading = HEADING)]
    ends: Option<[String; 2]>,

    /// The column or attribute that holds an edge's weight
    #[arg(long, value_name = "COLUMN", help_heading = HEADING)]
    weight: Option<String>,

    #[command(flatten)]
    text: TextFlags,
}

fn two_columns(names: &str) -> Result<[String; 2], &'static str> {
    let names: Vec<String> = names.split(',').map(String::from).collect();
    names.try_into().map_err(|_| "expected two columns, with a comma between them")
}

impl GraphFlags {
    /// Reads or generates the graph.
    pub fn load(&self, context: &Context, shape: Shape) -> Result<EdgeList, Refusal> {
        let graph = match (&self.graph, &self.generate) {
            (Some(path), _) => {
                let options = ReadOptions::default()
                    .format(self.format.map(Format::from))
                    .header(self.text.header)
                    .ends(self.ends.clone())
                    .weight(self.weight.clone())
                    .dialect(self.text.dialect())
                    .two_sided(matches!(shape, Shape::TwoSided));
                EdgeList::read(&*self.text.open(context.open, path)?, &options)?
            }
            (None, Some(spec)) => {
                generate::weighted_graph(spec, context.seed, shape.generated_weights())?
            }
            (None, None) => return Err("give a graph file, or --generate SPEC".into()),
        };
        let graph = shape.apply(graph, self.core)?;
        match &self.graph {
            Some(path) => context.tell(path, graph.reading(), graph.notes()),
            None => (context.note)(graph.notes()),
        }
        Ok(graph)
    }
}
