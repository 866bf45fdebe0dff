//! Instances that are ready to solve, for studies and for the criterion suites.

mod check;
mod problem;
mod reference;
mod solve;
mod timed;

use std::error::Error;
use std::path::Path;

use cmpopt::conic::Points;
use cmpopt::instances::graph::{EdgeList, ReadOptions};
use cmpopt::instances::matrix::Matrix;
use cmpopt::instances::{Decimal, Text, Values, Weights, generate};
use cmpopt::kernels::cut::CutGraph;
use cmpopt::kernels::smith::IntMatrix;

use crate::{Cell, StudyError};
pub use problem::Problem;
pub use solve::Answer;
pub use timed::peak_bytes;

/// A cell's instance, generated or read.
pub struct Workload {
    cell: Cell,
    instance: Instance,
    /// The hidden weights, unless it is the edges themselves that are hidden.
    weights: Weights,
}

enum Instance {
    Hidden(EdgeList, CutGraph),
    Graph(EdgeList),
    Columns(IntMatrix),
    Points(Points),
    Values,
}

impl Workload {
    /// Makes the instance. A file's path is relative to `folder`.
    pub fn new(cell: &Cell, folder: &Path) -> Result<Self, StudyError> {
        let (instance, weights) =
            make(cell, folder).map_err(|error| StudyError(error.to_string()))?;
        Ok(Self { cell: cell.clone(), instance, weights })
    }

    /// The side of a square of costs.
    fn side(&self) -> usize {
        self.weights.scaled().len().isqrt()
    }

    /// The two lists of a sumset are the halves of the values.
    fn halves(&self) -> [usize; 2] {
        let count = self.weights.scaled().len();
        [count / 2, count - count / 2]
    }

    fn k(&self) -> usize {
        self.cell.k.unwrap_or(3)
    }

    /// Zero for k-SUM, and for subset sum the total of every third value.
    fn target(&self) -> Decimal {
        let chosen = self
            .weights
            .scaled()
            .iter()
            .step_by(3)
            .filter(|_| self.cell.problem == Problem::SubsetSum);
        self.weights.unscale(chosen.sum())
    }
}

fn make(cell: &Cell, folder: &Path) -> Result<(Instance, Weights), Box<dyn Error>> {
    let (spec, seed, problem) = (cell.instance.as_str(), cell.seed, cell.problem);
    let text = cell.is_file.then(|| Text::open(folder.join(spec))).transpose()?;
    if problem.has_graph() {
        let hidden = matches!(problem, Problem::Mincut | Problem::Reconstruct);
        let graph = match &text {
            Some(text) => EdgeList::read(text, &ReadOptions::default().header(cell.header))?,
            None => generate::weighted_graph(spec, seed, if hidden { 0 } else { 1000 })?,
        };
        let graph = if let Some(k) = cell.core { graph.into_core(k) } else { graph };
        if graph.vertices() < 4 {
            return Err("a study needs at least four vertices".into());
        }
        if hidden {
            let simple = graph.into_simple();
            let kernel = CutGraph::new(simple.vertices(), simple.edges())?;
            return Ok((Instance::Hidden(simple, kernel), Weights::default()));
        }
        let weights = Weights::new(graph.weights().ok_or("the graph has no weights")?)?;
        return Ok((Instance::Graph(graph), weights));
    }
    Ok(match (problem, text) {
        (Problem::Basis, _) => {
            let columns = generate::columns(spec, seed)?;
            (
                Instance::Columns(
                    IntMatrix::from_rows(columns.dimension, columns.vectors)?.transpose(),
                ),
                columns.weights,
            )
        }
        (Problem::Choose, _) => {
            let masks = generate::boolean_points(spec, seed)?;
            let members = |&mask: &u64| (0..64).filter(move |bit| mask >> bit & 1 == 1);
            (
                Instance::Points(Points::boolean(
                    masks.dimension,
                    masks.vectors.iter().map(members),
                )?),
                masks.weights,
            )
        }
        (Problem::Assign, Some(text)) => {
            (Instance::Values, Weights::new(&Matrix::read_costs(&text)?.costs()?)?)
        }
        (_, Some(text)) => (Instance::Values, Weights::new(&Values::read(&text)?.numbers)?),
        (_, None) => match generate::values(spec, seed)? {
            costs
                if problem == Problem::Assign
                    && costs.scaled().len().isqrt().pow(2) != costs.scaled().len() =>
            {
                return Err("the number of costs must be a square, such as {n*n}".into());
            }
            values => (Instance::Values, values),
        },
    })
}
