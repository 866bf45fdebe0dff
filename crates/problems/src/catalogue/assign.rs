//! The assignment problem.

use std::path::PathBuf;

use cmpopt::instances::Text;
use cmpopt::instances::matrix::Matrix;
use cmpopt::paths::{AssignMethod, AssignOptions, PerfectMatchings, assign};

use super::prelude::*;
use crate::command::linear::LinearFlags;
use crate::command::method;

const NAME: &str = "assign";

/// A column for each row, at the least cost. The solution holds the cells `row * size + column`.
pub struct Assign {
    /// The number of rows, and of columns.
    pub size: usize,
    /// The algorithm.
    pub method: AssignMethod,
}

impl Problem for Assign {
    type Solution = Vec<Element>;

    fn elements(&self) -> usize {
        self.size.saturating_mul(self.size)
    }

    fn method(&self) -> Option<&'static str> {
        Some(self.method.name())
    }

    fn family(&self) -> impl Feasible {
        PerfectMatchings::new(self.size)
    }

    fn solve<E>(&self, judge: impl Judge<E>) -> Result<Solved<Self::Solution>, Failure<E>> {
        let found = assign(self.size, judge, &AssignOptions::default().method(self.method))?;
        Ok(solved!(found, found.solution))
    }
}

/// Give each row its own column at the least cost, by comparing perfect matchings
#[derive(clap::Args)]
pub struct Flags {
    /// A square matrix: plain rows, CSV, Matrix Market, SMS or OR-Library; - is standard input
    #[arg(required_unless_present = "size")]
    costs: Option<PathBuf>,

    /// The number of rows, in place of a file, when an outside judge holds the costs
    #[arg(long, value_name = "N", conflicts_with = "costs")]
    size: Option<usize>,

    /// The algorithm
    #[arg(long, default_value_t, value_parser = method::parser::<AssignMethod>())]
    method: AssignMethod,

    #[command(flatten)]
    linear: LinearFlags,
}

impl Command for Flags {
    const NAME: &'static str = NAME;

    fn run<R: Runner>(&self, context: &Context, runner: R) -> Result<R::Ending, Refusal> {
        let mut matrix = None;
        if let Some(path) = &self.costs {
            let read = matrix.insert(Matrix::read_costs(&*(context.open)(path)?)?);
            (context.note)(read.notes());
        }
        let costs = matrix.as_ref().map(Matrix::costs).transpose()?;
        let weights = self.linear.weights(context, costs.as_deref())?;
        let size = matrix.as_ref().map(Matrix::rows).or(self.size).unwrap_or_default();
        let names = |cell: Element| {
            let row = cell as usize / size;
            let column = cell as usize % size;
            match &matrix {
                Some(matrix) => vec![matrix.row_name(row), matrix.column_name(column)],
                None => vec![row.to_string(), column.to_string()],
            }
        };
        let show = |cells: &[Element]| Shown::sum(cells, weights.as_ref(), names);
        let posed = Posed::new(context, "assignment")
            .facts([size])
            .facts(costs.iter().flatten())
            .size("size", size)
            .named(|cell| names(cell).join(" → "))
            .if_stopped(show);
        let posed = self.linear.hide(weights.as_ref(), posed);
        Ok(runner.solve(&Assign { size, method: self.method }, posed, |cells| show(&cells).into()))
    }
}

impl Studied for Assign {
    const NAME: &'static str = NAME;
    const INPUT: Input = Input::Values;
    type Truth = Weights;

    fn methods() -> Vec<String> {
        names::<AssignMethod>()
    }

    fn make(recipe: &Recipe<'_>) -> Result<(Self, Weights), Refusal> {
        let costs = match &recipe.file {
            Some(path) => Weights::new(&Matrix::read_costs(&Text::open(path)?)?.costs()?)?,
            None => recipe.values()?,
        };
        let size = costs.scaled().len().isqrt();
        if size * size != costs.scaled().len() {
            return Err("the number of costs must be a square, such as {n*n}".into());
        }
        Ok((Self { size, method: recipe.method.parse()? }, costs))
    }

    fn verify(&self, costs: &Weights, found: &Solved<Vec<Element>>) -> Result<(), String> {
        let cost = |row, column| costs.scaled()[row * self.size + column];
        let least = reference::assignment(self.size, cost);
        reference::is_optimal(self.family(), costs, &found.solution, least)
    }

    fn bound(_: &str) -> Bound {
        Bound { text: "n¹²", formula: |s| s.n.powi(12) }
    }

    fn scale(&self, _: &Weights, _: &Vec<Element>) -> Scale {
        let ln_results = (1..=self.size).map(|row| (row as f64).ln()).sum();
        Scale { n: self.size as f64, ln_results, ..Scale::default() }
    }
}
