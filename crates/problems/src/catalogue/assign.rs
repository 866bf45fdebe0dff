//! The assignment problem.

use std::path::{Path, PathBuf};

use cmpopt::instances::matrix::{Absent, CostOptions, Costs, Matrix};
use cmpopt::paths::{AssignMethod, AssignOptions, Assignments, assign_among};

use super::prelude::*;
use crate::Numbers;
use crate::command::MatrixFlags;
use crate::command::criteria::{CriteriaFlags, Sought};
use crate::command::files;
use crate::command::graph::{GraphFlags, two_columns};
use crate::command::input::HEADING;
use crate::command::linear::LinearFlags;
use crate::command::method::{self, OrSearch};
use crate::command::shape::refuse;

const NAME: &str = "assign";

/// The assignment of least cost. The solution holds the cells `row * columns + column`.
pub struct Assign {
    /// The shape, and the forbidden cells.
    pub assignments: Assignments,
    /// The algorithm.
    pub method: AssignMethod,
}

impl Problem for Assign {
    type Solution = Vec<Element>;

    fn elements(&self) -> usize {
        self.assignments.rows().saturating_mul(self.assignments.columns())
    }

    fn method(&self) -> Option<&'static str> {
        Some(self.method.name())
    }

    fn family(&self) -> impl Feasible {
        &self.assignments
    }

    fn brief(&self) -> Option<Brief<Self::Solution>> {
        let all = &self.assignments;
        let forbidden = Vec::from_iter(all.forbidden());
        let facts = json!({"problem": NAME, "rows": all.rows(), "columns": all.columns(), "forbidden": forbidden});
        Some(Brief::of_sets(facts))
    }

    fn solve<E>(&self, judge: impl Judge<E>) -> Result<Solved<Self::Solution>, Failure<E>> {
        let options = AssignOptions::default().method(self.method);
        let found = assign_among(&self.assignments, judge, &options)?;
        Ok(solved!(found, found.solution, found.phases))
    }
}

/// Give each row its own column at the least cost, by comparing whole assignments
///
/// With more rows than columns, each column gets its own row. A cost of inf forbids a cell.
/// With --criteria the file lists the allowed cells, each as its row, its column and its criteria.
#[derive(clap::Args)]
pub struct Flags {
    /// A matrix of costs, or for an outside judge a grid of names; - is standard input
    #[arg(required_unless_present = "size")]
    costs: Option<PathBuf>,

    /// The number of rows, in place of a file, when an outside judge holds the costs
    #[arg(long, value_name = "N", conflicts_with = "costs")]
    size: Option<usize>,

    /// The number of columns, if it is not that of --size
    #[arg(long, value_name = "M", requires = "size")]
    columns: Option<usize>,

    /// What a cell means that the file leaves out [default: zero, with a notice]
    #[arg(long, conflicts_with = "size")]
    absent: Option<AbsentFlag>,

    /// The algorithm [default: insertion; guided or robust with --criteria]
    #[arg(long, value_parser = method::parser::<OrSearch<AssignMethod>>())]
    method: Option<OrSearch<AssignMethod>>,

    #[command(flatten)]
    linear: LinearFlags,

    #[command(flatten)]
    reading: MatrixFlags,

    /// With --criteria: the two columns of the list that name a cell's row and column
    #[arg(long, value_name = "A,B", value_parser = two_columns, requires = "criteria", help_heading = HEADING)]
    ends: Option<[String; 2]>,

    #[command(flatten)]
    criteria: CriteriaFlags,

    #[command(flatten)]
    solver: SolverFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum AbsentFlag {
    Zero,
    Forbidden,
}

impl Flags {
    fn absent(&self) -> Option<Absent> {
        self.absent.map(|absent| match absent {
            AbsentFlag::Zero => Absent::Zero,
            AbsentFlag::Forbidden => Absent::Forbidden,
        })
    }

    fn costs<'m>(&self, context: &Context, matrix: &'m Matrix) -> Result<Costs<'m>, Refusal> {
        let method = method::split(self.method, false)?.0.unwrap_or_default();
        let rows = matrix.rows();
        let columns = matrix.columns();
        let limit = method.max_side();
        if rows.max(columns) > limit {
            let cause = format!(
                "{rows} by {columns} is past the limit of {limit} a side for the {method} method"
            );
            return Err(cause.into());
        }
        let options = CostOptions::default()
            .absent(self.absent())
            .maximize(self.linear.maximize)
            .names_only(!context.is_simulated());
        let costs = Costs::new(matrix, &options)?;
        (context.note)(costs.notes());
        Ok(costs)
    }
}

impl Command for Flags {
    const NAME: &'static str = NAME;

    fn solver(&self) -> Option<&SolverFlags> {
        Some(&self.solver)
    }

    fn run<R: Runner>(&self, context: &Context, runner: R) -> Result<R::Ending, Refusal> {
        let (own, search) = method::split(self.method, self.criteria.are_given())?;
        if self.criteria.are_given() {
            self.linear.refuse_with_criteria()?;
            refuse("--size", self.size.is_some())?;
            refuse("--absent", self.absent.is_some())?;
            refuse("a matrix's --format or --row-names", self.reading.describes_a_matrix())?;
            let list =
                GraphFlags::edge_list(self.costs.clone(), self.ends.clone(), &self.reading.text);
            return self.criteria.run(context, runner, search, &list, &Sought::Assignment);
        }
        let matrix =
            self.costs.as_ref().map(|path| self.reading.load(context, path, true)).transpose()?;
        let costs = matrix.as_ref().map(|matrix| self.costs(context, matrix)).transpose()?;
        let hidden = costs.as_ref().filter(|_| context.is_simulated());
        let weights = match hidden.map(|costs| (costs, costs.weights(self.linear.abs))) {
            None => None,
            Some((_, Ok(weights))) => Some(Numbers::Narrow(weights)),
            Some((costs, Err(_))) => self.linear.weights(context, Some(&costs.list()?))?,
        };
        let rows = matrix.as_ref().map(Matrix::rows).or(self.size).unwrap_or_default();
        let columns = matrix.as_ref().map(Matrix::columns).or(self.columns).unwrap_or(rows);
        let forbidden = || costs.iter().flat_map(Costs::forbidden).map(|cell| cell as Element);
        let assignments = Assignments::new(rows, columns).forbid(forbidden());

        let names = |cell: Element| {
            let row = cell as usize / columns;
            let column = cell as usize % columns;
            match &matrix {
                Some(matrix) => vec![matrix.row_name(row), matrix.column_name(column)],
                None => vec![row.to_string(), column.to_string()],
            }
        };
        let show = |cells: &[Element]| Shown::sum(cells, weights.as_ref(), names);
        // A square with no forbidden cell has its size as the one fact of its shape.
        let shape = [rows].into_iter().chain((rows != columns).then_some(columns));
        let setup = Setup::new(context, "assignment")
            .facts(
                shape
                    .map(|side| side.to_string())
                    .chain(forbidden().map(|cell| format!("not {cell}"))),
            )
            .facts(costs.iter().flat_map(Costs::numbers))
            .size("size", rows.min(columns))
            .size("rows", rows)
            .size("columns", columns)
            .named(|cell| names(cell).join(" → "))
            .if_stopped(show);
        let setup = self.linear.hide(weights.as_ref(), setup);
        Ok(runner.solve(&Assign { assignments, method: own.unwrap_or_default() }, setup, |cells| {
            show(&cells).into()
        }))
    }
}

/// The costs of a study, whose reference needs a square in which every cell is allowed.
fn square_costs(path: &Path, recipe: &Recipe<'_>) -> Result<Weights, Refusal> {
    let flags: Flags = files::parse(&[recipe.reading, &["--".into(), "-".into()]].concat())?;
    let matrix = flags.reading.read(files::open, path, true)?;
    let costs = Costs::new(&matrix, &CostOptions::default().absent(flags.absent()))?;
    if matrix.rows() != matrix.columns() || costs.forbidden().next().is_some() {
        return Err("a study needs square costs with no forbidden cell".into());
    }
    recipe.note(matrix.notes());
    recipe.note(costs.notes());
    recipe.rounded(&costs.list()?)
}

impl Studied for Assign {
    const NAME: &'static str = NAME;
    const INPUT: Input = Input::Values;
    const STAND_IN: Option<&'static str> = Some("insertion");
    type Truth = Weights;

    fn methods() -> Vec<String> {
        names::<AssignMethod>()
    }

    fn make(recipe: &Recipe<'_>) -> Result<(Self, Weights), Refusal> {
        let costs = match &recipe.file {
            Some(path) => square_costs(path, recipe)?,
            None => recipe.values()?,
        };
        let size = costs.scaled().len().isqrt();
        if size * size != costs.scaled().len() {
            return Err("the number of costs must be a square, such as {n*n}".into());
        }
        Ok((
            Self { assignments: Assignments::new(size, size), method: recipe.method.parse()? },
            costs,
        ))
    }

    fn verify(&self, costs: &Weights, found: &Solved<Vec<Element>>) -> Result<(), String> {
        let size = self.assignments.rows();
        let cost = |row, column| costs.scaled()[row * size + column];
        let least = reference::assignment(size, cost);
        reference::is_optimal(self.family(), costs, &found.solution, least)
    }

    fn bound(_: &str) -> Bound {
        Bound { text: "n¹²", formula: |s| s.n.powi(12) }
    }

    fn scale(&self, _: &Weights, _: &Vec<Element>) -> Scale {
        let size = self.assignments.rows();
        let ln_results = (1..=size).map(|row| (row as f64).ln()).sum();
        Scale { n: size as f64, ln_results, ..Scale::default() }
    }

    fn figures(&self, costs: &Weights, cells: &Self::Solution) -> Figures {
        Figures::of_sum(costs, cells)
    }
}
