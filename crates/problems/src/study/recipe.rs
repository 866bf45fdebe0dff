//! How a study's cell asks for an instance.

use std::path::PathBuf;

use cmpopt::cuts::SamplingOptions;
use cmpopt::instances::graph::EdgeList;
use cmpopt::instances::{Text, Values, Weights, generate};
use cmpopt::oracle::driver::Method;
use cmpopt::subspace::{LearnMethod, LearnOptions};

use super::SimpleGraph;
use crate::Refusal;
use crate::command::graph::Shape;

/// What marks a method of the sum problems as asking about equality alone.
const EQUALITY: &str = "-equality";

/// The kind of generator, or file, that a problem's instances come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    /// A graph.
    Graph,
    /// A list of numbers.
    Values,
    /// Generated Boolean points.
    Boolean,
    /// Generated columns.
    Columns,
}

impl Input {
    /// Whether a file can stand in for a generator.
    pub fn has_files(self) -> bool {
        matches!(self, Self::Graph | Self::Values)
    }

    /// Its name, as [`generate::kind`] gives it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Graph => "graph",
            Self::Values => "values",
            Self::Boolean => "boolean",
            Self::Columns => "columns",
        }
    }
}

/// A key of a profile that only some problems take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    /// [`Recipe::k`].
    K,
    /// [`Recipe::epsilon`].
    Epsilon,
}

/// An instance and a method.
#[derive(Default)]
pub struct Recipe<'a> {
    /// The file to read, if there is no generator.
    pub file: Option<PathBuf>,
    /// The generator's specification.
    pub generator: &'a str,
    /// One of the problem's methods.
    pub method: &'a str,
    /// For the generator and the solver.
    pub seed: u64,
    /// Whether an edge list starts with a header.
    pub header: Option<bool>,
    /// The k-core that a graph is reduced to.
    pub core: Option<usize>,
    /// How many items or edges are wanted.
    pub k: Option<usize>,
    /// The relative error that sampling may add.
    pub epsilon: Option<f64>,
    /// The judge's batch width.
    pub batch: Option<usize>,
}

impl Recipe<'_> {
    pub(crate) fn graph(&self, shape: Shape) -> Result<EdgeList, Refusal> {
        let graph = match &self.file {
            Some(path) => EdgeList::read(&Text::open(path)?, &shape.options().header(self.header))?,
            None => generate::weighted_graph(self.generator, self.seed, shape.generated_weights())?,
        };
        let graph = shape.apply(graph, self.core)?;
        if graph.vertices() < 4 {
            return Err("a study needs at least four vertices".into());
        }
        Ok(graph)
    }

    pub(crate) fn simple_graph(&self) -> Result<SimpleGraph, Refusal> {
        SimpleGraph::new(self.graph(Shape::Simple)?)
    }

    pub(crate) fn weighted_graph(&self, shape: Shape) -> Result<(EdgeList, Weights), Refusal> {
        let graph = self.graph(shape)?;
        let weights =
            Weights::nearest(graph.certain_weights()?.ok_or("the graph has no weights")?)?;
        Ok((graph, weights))
    }

    pub(crate) fn values(&self) -> Result<Weights, Refusal> {
        Ok(match &self.file {
            Some(path) => Weights::nearest(&Values::read(&Text::open(path)?)?.numbers)?,
            None => generate::values(self.generator, self.seed)?,
        })
    }

    pub(crate) fn sampling(&self) -> SamplingOptions {
        let options = SamplingOptions::default().seed(self.seed);
        let epsilon = self.epsilon.unwrap_or(options.epsilon);
        options.epsilon(epsilon)
    }

    /// The options for one of the [`sum_methods`](Self::sum_methods).
    pub(crate) fn learning(&self) -> Result<LearnOptions, Refusal> {
        let method = self.method.strip_suffix(EQUALITY).unwrap_or(self.method);
        Ok(LearnOptions::default().method(method.parse()?).seed(self.seed))
    }

    /// Each method of subspace learning by comparisons, then each by equality tests.
    pub(crate) fn sum_methods() -> Vec<String> {
        let named = |suffix| LearnMethod::all().map(move |method| format!("{method}{suffix}"));
        named("").chain(named(EQUALITY)).collect()
    }

    pub(crate) fn is_by_equality(method: &str) -> bool {
        method.ends_with(EQUALITY)
    }
}
