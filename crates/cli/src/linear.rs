//! What the commands share whose cost is a sum of hidden weights.

use std::path::{Path, PathBuf};

use cmpopt::instances::graph::EdgeList;
use cmpopt::instances::matrix::Matrix;
use cmpopt::instances::simulated::Linear;
use cmpopt::instances::{Decimal, Values, Weights};
use cmpopt::kernels::smith::IntMatrix;
use cmpopt::matroids::{Goal, Intersection, IntersectionOptions};
use cmpopt::oracle::{Feasible, Reversed};
use serde_json::{Value, json};

use crate::exit::Exit;
use crate::graph_input::{GraphArgs, with_graph};
use crate::judge::{Judge, RunArgs, Subject};
use crate::report::{Report, Solution, Solved};
use crate::terminal;

#[derive(clap::Args)]
pub struct LinearArgs {
    /// Seek the greatest total weight instead of the least
    #[arg(long)]
    maximize: bool,

    /// Take the weights' absolute values
    #[arg(long)]
    abs: bool,

    #[command(flatten)]
    pub run: RunArgs,
}

impl LinearArgs {
    /// The weights to hide, unless an outside judge has its own.
    pub fn weights(&self, numbers: Option<&[Decimal]>) -> Result<Option<Weights>, Exit> {
        let Some(numbers) = numbers.filter(|_| !self.run.is_outside()) else { return Ok(None) };
        Ok(Some(if self.abs {
            Weights::new(&numbers.iter().map(|number| number.abs()).collect::<Vec<_>>())
        } else {
            Weights::new(numbers)
        }?))
    }

    pub fn judge<'a, F: Feasible>(
        &'a self,
        weights: Option<&'a Weights>,
        family: F,
        subject: Subject<'a>,
    ) -> Result<Reversed<Judge<'a, Linear<'a>, F>>, Exit> {
        let subject = subject
            .weights(weights)
            .asking(if self.maximize { "is worth more" } else { "costs less" }, self.maximize);
        Ok(Reversed::when(
            self.maximize,
            self.run.judge(weights.map(Linear::new), family, subject)?,
        ))
    }
}

/// `elements`, each under its `label`, with their total weight.
pub fn describe(
    elements: &[u32],
    weights: Option<&Weights>,
    label: impl Fn(u32) -> Value,
) -> Solution {
    let value = weights.map(|weights| weights.total(elements).to_string());
    Solution {
        elements: json!(elements),
        labels: elements.iter().map(|&element| label(element)).collect(),
        value,
    }
}

/// A graph whose edges are known, in file order, and whose weights are hidden.
pub struct WeightedGraph {
    pub listed: EdgeList,
    pub weights: Option<Weights>,
}

impl WeightedGraph {
    pub fn load(graph: &GraphArgs, args: &LinearArgs) -> Result<Self, Exit> {
        let listed = graph.load(args.run.seed, true, Ok)?;
        let weights =
            args.weights(listed.weights().or(listed.edges().is_empty().then_some(&[])))?;
        Ok(Self { listed, weights })
    }

    pub fn report<'a>(&self, problem: &'static str, args: &'a LinearArgs) -> Report<'a> {
        Report::new(problem, &args.run)
            .size("vertices", self.listed.vertices())
            .size("edges", self.listed.edges().len())
    }

    pub fn subject(&self, noun: &'static str, args: &LinearArgs) -> Subject<'_> {
        let name = |edge: u32| {
            format!(
                "{} (edge {edge})",
                self.listed.edges()[edge as usize].map(|end| self.listed.name(end)).join(" – ")
            )
        };
        with_graph(args.run.subject(noun), &self.listed).named(name)
    }

    pub fn describe(&self, edges: &[u32]) -> Solution {
        describe(edges, self.weights.as_ref(), |edge| {
            json!(self.listed.edges()[edge as usize].map(|end| self.listed.name(end)))
        })
    }
}

pub fn read_matrix(path: &Path) -> Result<Matrix, Exit> {
    let matrix = Matrix::read(&*crate::terminal::open(path)?)?;
    terminal::note(matrix.notes());
    Ok(matrix)
}

/// Adds a matrix's shape and entries to what identifies an instance.
pub fn with_matrix<'a>(subject: Subject<'a>, matrix: &IntMatrix) -> Subject<'a> {
    let entries = (0..matrix.rows()).flat_map(|row| {
        matrix.entries(row).map(move |(column, entry)| format!("{row} {column} {entry}"))
    });
    subject.facts([matrix.rows(), matrix.columns()]).facts(entries)
}

pub fn read_values(path: &Path) -> Result<Values, Exit> {
    let values = Values::read(&*crate::terminal::open(path)?)?;
    terminal::note(&values.notes);
    Ok(values)
}

#[derive(clap::Args)]
pub struct ColumnWeights {
    /// One weight for each column, for the simulated judge
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,
}

impl ColumnWeights {
    pub fn load(&self, matrix: &Matrix, args: &LinearArgs) -> Result<Option<Weights>, Exit> {
        let Some(path) = &self.weights else { return Ok(None) };
        args.run.pass_over("--weights", true);
        let numbers = read_values(path)?.numbers;
        if numbers.len() != matrix.columns() {
            return Err(Exit::usage(format!(
                "{}: {} weights for {} columns",
                path.display(),
                numbers.len(),
                matrix.columns()
            )));
        }
        args.weights(Some(&numbers))
    }
}

#[derive(clap::Args)]
pub struct GoalArgs {
    /// The best of those of the largest size, instead of the best of any size
    #[arg(long)]
    max_size: bool,

    /// Add `by_size`: the best of each size, from zero up
    #[arg(long)]
    each_size: bool,
}

impl GoalArgs {
    pub fn options(&self) -> IntersectionOptions {
        IntersectionOptions::default().goal(Goal::new(self.max_size, self.each_size))
    }

    pub fn solved(&self, found: &Intersection, describe: impl Fn(&[u32]) -> Solution) -> Solved {
        let solved = Solved::new(describe(&found.solution), found.comparisons, found.guarantee);
        let sets = found.by_size.iter().map(|set| describe(set));
        if self.each_size { solved.with_sets(["by_size", "by_size_labels"], sets) } else { solved }
    }
}
