//! How a study's cell asks for an instance.

use std::cell::{Cell, RefCell};
use std::path::PathBuf;

use cmpopt::cuts::{Constants, SamplingOptions};
use cmpopt::instances::graph::EdgeList;
use cmpopt::instances::{Decimal, Weights, generate};
use cmpopt::oracle::driver::Method;
use cmpopt::subspace::{LearnMethod, LearnOptions};

use super::SimpleGraph;
use crate::Refusal;
use crate::command::files;
use crate::command::graph::GraphFlags;
use crate::command::hidden_graph::UNEQUAL;
use crate::command::shape::{Shape, Weighing};
use crate::outside::SolverProgram;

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
    /// [`Recipe::constants`].
    Constants,
    /// [`Recipe::unweighted`].
    Unweighted,
    /// [`Recipe::undirected`].
    Undirected,
    /// [`Recipe::hide_edges`].
    HideEdges,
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
    /// The command's flags for reading the file.
    pub reading: &'a [String],
    /// The k-core that a graph is reduced to.
    pub core: Option<usize>,
    /// How many items or edges are wanted.
    pub k: Option<usize>,
    /// The relative error that sampling may add.
    pub epsilon: Option<f64>,
    /// The constants in the sampling rates.
    pub constants: Constants,
    /// The judge's batch width.
    pub batch: Option<usize>,
    /// Whether a cut passes over the weights.
    pub unweighted: bool,
    /// Whether a cut takes one-way arcs as edges.
    pub undirected: bool,
    /// Whether the solver of a weighted cut is told no edges.
    pub hide_edges: bool,
    /// A program that is to solve it in place of the method.
    pub solver: Option<SolverProgram>,
    /// The number of edges, once a graph has been made.
    pub edges: Cell<Option<usize>>,
    /// What was skipped or assumed in making the instance.
    pub notices: RefCell<Vec<String>>,
}

impl Recipe<'_> {
    pub(crate) fn note(&self, notes: &[String]) {
        self.notices.borrow_mut().extend_from_slice(notes);
    }

    fn graph(&self, shape: Shape) -> Result<EdgeList, Refusal> {
        let graph = match &self.file {
            Some(path) => {
                let flags: GraphFlags = files::parse(self.reading)?;
                let options = flags.options(shape);
                let header = options.header.or(self.header);
                let listed = flags.read(files::open, path, shape, &options.header(header))?;
                self.core.into_iter().fold(listed, EdgeList::into_core)
            }
            None => shape.generate(self.generator, self.seed, self.core)?,
        };
        if graph.vertices() < 4 {
            return Err("a study needs at least four vertices".into());
        }
        self.note(graph.notes());
        self.edges.set(Some(graph.edges().len()));
        Ok(graph)
    }

    pub(crate) fn graph_to_cut(&self, weighing: Weighing) -> Result<EdgeList, Refusal> {
        self.graph(Shape::Cut { weighing, undirected: self.undirected })
    }

    /// The edges, for a problem that is about those alone.
    pub(crate) fn edges(&self) -> Result<SimpleGraph, Refusal> {
        SimpleGraph::new(self.graph(Shape::Simple)?)
    }

    /// The graph for a problem that needs all edges to count alike in a cut.
    pub(crate) fn simple_graph(&self) -> Result<SimpleGraph, Refusal> {
        let weighing = if self.unweighted {
            Weighing::Unweighted
        } else {
            Weighing::AsDeclared { abs: false }
        };
        let graph = self.graph_to_cut(weighing)?;
        if graph.common_weight().is_none() {
            return Err(format!(
                "{UNEQUAL}, which this problem cannot use; --unweighted passes them over"
            )
            .into());
        }
        SimpleGraph::new(graph)
    }

    pub(crate) fn weighted_graph(&self, shape: Shape) -> Result<(EdgeList, Weights), Refusal> {
        let graph = self.graph(shape)?;
        let weights = self.rounded(graph.certain_weights()?.ok_or("the graph has no weights")?)?;
        Ok((graph, weights))
    }

    pub(crate) fn values(&self) -> Result<Weights, Refusal> {
        let Some(path) = &self.file else {
            return Ok(generate::values(self.generator, self.seed)?);
        };
        let values = files::values(path, self.reading)?;
        self.note(&values.notes);
        self.rounded(&values.numbers)
    }

    /// `numbers` in machine words, which the references need.
    pub(crate) fn rounded(&self, numbers: &[Decimal]) -> Result<Weights, Refusal> {
        let weights = Weights::nearest(numbers)?;
        if let Some(step) = weights.rounding() {
            self.note(&[format!("the numbers are rounded to multiples of 1e{}", step.parts().1)]);
        }
        Ok(weights)
    }

    pub(crate) fn sampling(&self) -> SamplingOptions {
        let options = SamplingOptions::default().constants(self.constants).seed(self.seed);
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
