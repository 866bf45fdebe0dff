//! The flags that give a command its graph.

use std::path::PathBuf;

use clap::builder::BoolishValueParser;
use cmpopt::instances::graph::{EdgeList, Format, ReadOptions};
use cmpopt::instances::{InputError, generate};

use super::Context;
use crate::Refusal;

/// The heaviest edge of a generated graph, where weights are needed and none were specified.
pub(crate) const GENERATED_WEIGHTS: u64 = 1000;

/// The names of the graph formats.
#[derive(Clone, Copy, clap::ValueEnum)]
#[allow(missing_docs)]
pub enum FormatFlag {
    #[value(alias = "csv", alias = "tsv", alias = "snap")]
    Edgelist,
    #[value(alias = "col", alias = "clq", alias = "gr", alias = "dimacs-gr")]
    Dimacs,
    Metis,
    #[value(alias = "matrix-market")]
    Mtx,
}

impl From<FormatFlag> for Format {
    fn from(format: FormatFlag) -> Self {
        match format {
            FormatFlag::Edgelist => Self::EdgeList,
            FormatFlag::Dimacs => Self::Dimacs,
            FormatFlag::Metis => Self::Metis,
            FormatFlag::Mtx => Self::MatrixMarket,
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
}

impl Shape {
    /// The heaviest edge that a generator is to give, or zero for no weights.
    pub fn generated_weights(self) -> u64 {
        match self {
            Self::Simple => 0,
            Self::Merged { .. } | Self::Listed => GENERATED_WEIGHTS,
        }
    }

    /// Shapes `graph`, and takes its `core`.
    pub fn apply(self, graph: EdgeList, core: Option<usize>) -> Result<EdgeList, InputError> {
        let graph = match self {
            Self::Simple => graph.into_simple(),
            Self::Merged { abs } => graph.into_weighted(abs)?,
            Self::Listed => graph,
        };
        Ok(match core {
            Some(k) => graph.into_core(k),
            None => graph,
        })
    }
}

#[derive(clap::Args)]
pub(crate) struct GraphFlags {
    /// An edge list, DIMACS, METIS or Matrix Market file, gzipped or not; - is standard input
    pub graph: Option<PathBuf>,

    /// Generate the graph instead, such as planted:n=4096,p=0.5,cut=200 (see `cmpopt help generate`)
    #[arg(long, value_name = "SPEC", conflicts_with_all = ["graph", "format", "header"])]
    generate: Option<String>,

    /// Keep only the largest component of the K-core
    #[arg(long, value_name = "K")]
    core: Option<usize>,

    /// The file's format [default: told from its content and name]
    #[arg(long)]
    format: Option<FormatFlag>,

    /// Whether an edge list's first row is a header [default: told from its cells]
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    header: Option<bool>,
}

impl GraphFlags {
    /// Reads or generates the graph.
    pub fn load(&self, context: &Context, shape: Shape) -> Result<EdgeList, Refusal> {
        let graph = match (&self.graph, &self.generate) {
            (Some(path), _) => {
                let format = self.format.map(Format::from);
                let options = ReadOptions::default().format(format).header(self.header);
                EdgeList::read(&*(context.open)(path)?, &options)?
            }
            (None, Some(spec)) => {
                generate::weighted_graph(spec, context.seed, shape.generated_weights())?
            }
            (None, None) => return Err("give a graph file, or --generate SPEC".into()),
        };
        let graph = shape.apply(graph, self.core)?;
        (context.note)(graph.notes());
        Ok(graph)
    }
}
